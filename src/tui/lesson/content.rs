//! What a lesson file holds.

use serde::Deserialize;

use crate::console::wording;
use crate::debugger::{DebuggeeOptions, Debugger, Setup};
use crate::lang::Dialect;
use crate::source::{Diagnostic, SourceFile};
use crate::vm::{Bits, CellIndex, Input, Step};

/// In the order in which they build on each other.
const FILES: [&str; 5] = [
    include_str!("loops.toml"),
    include_str!("read.toml"),
    include_str!("write.toml"),
    include_str!("carry.toml"),
    include_str!("boop.toml"),
];

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Lesson {
    pub name: String,
    pub summary: String,
    /// The program's name, whose ending gives its language.
    file: String,
    program: String,
    #[serde(default)]
    input: String,
    /// Names for the cells from 0 on.
    #[serde(default)]
    labels: Vec<String>,
    #[serde(default)]
    as_boolfuck: bool,
    #[serde(default)]
    pub hide_streams: bool,
    #[serde(rename = "stage")]
    pub stages: Vec<Stage>,
}

/// A stage with no `step` is only to be read, and ends with Enter.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    pub text: String,
    /// The stage is done when the run is at this step.
    step: Option<u64>,
    /// The keys that the text asks for. Tests play them.
    #[serde(default)]
    #[cfg_attr(not(test), expect(dead_code))]
    pub keys: String,
}

impl Lesson {
    pub fn all() -> Vec<Self> {
        FILES.iter().map(|file| toml::from_str(file).expect("tests read every lesson")).collect()
    }

    pub fn debugger(&self) -> Result<Debugger, Diagnostic> {
        let translation = self.as_boolfuck.then_some(Dialect::Boolfuck);
        let options = DebuggeeOptions { translation, ..DebuggeeOptions::default() };
        let opened = options
            .open(&SourceFile::new(&self.file, &*self.program))
            .map_err(wording::open_error)?;
        let input = Input::complete(Bits::from(self.input.as_bytes()));
        let mut debugger = Debugger::new(Setup::new(opened.debuggee, input));
        for (label, cell) in self.labels.iter().zip(0..) {
            debugger.set_label(CellIndex(cell), Some(label.clone()));
        }
        Ok(debugger)
    }
}

impl Stage {
    pub fn goal(&self) -> Option<Step> {
        self.step.map(Step)
    }
}
