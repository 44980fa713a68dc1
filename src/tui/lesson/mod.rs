//! Guided lessons. Each is a data file: a small program, and stages that wait for the learner.

use serde::Deserialize;

use super::panes::wrapped;
use super::{Glyphs, Session};
use crate::debugger::{Command, Debugger, Expr, Setup, Subject};
use crate::lang::{Dialect, LoadOptions, RuleOptions, load};
use crate::source::{Diagnostic, SourceFile};
use crate::vm::{Bits, Input};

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
    hide_streams: bool,
    #[serde(rename = "stage")]
    pub stages: Vec<Stage>,
}

/// A stage with no `step` is only to be read, and ends with Enter.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    text: String,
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

    pub fn into_session(self, glyphs: Glyphs) -> Result<Session, Diagnostic> {
        let program =
            load(&SourceFile::new(&self.file, &*self.program), LoadOptions::default())?.program;
        let subject = Subject::new(
            program,
            RuleOptions::default(),
            self.as_boolfuck.then_some(Dialect::Boolfuck),
        )?;
        let mut debugger =
            Debugger::new(Setup::new(subject, Input::complete(Bits::from(self.input.as_bytes()))));
        for (label, cell) in self.labels.iter().zip(0..) {
            debugger
                .execute(Command::Name(Expr::number(cell), Some(label.clone())))
                .map_err(|error| error.diagnostic)?;
        }
        Ok(Session { lesson: Some(self), ..Session::new(debugger, glyphs) })
    }
}

/// A learner's way through a lesson.
pub struct Guide {
    lesson: Lesson,
    stage: usize,
}

impl Guide {
    pub fn new(lesson: Lesson) -> Self {
        Self { lesson, stage: 0 }
    }

    fn stage(&self) -> &Stage {
        &self.lesson.stages[self.stage]
    }

    pub fn is_finished(&self) -> bool {
        self.stage + 1 == self.lesson.stages.len()
    }

    pub fn hides_streams(&self) -> bool {
        self.lesson.hide_streams
    }

    /// Room for the longest stage, so that the panes below stay put.
    pub fn height(&self, width: u16) -> u16 {
        let rows = self
            .lesson
            .stages
            .iter()
            .map(|stage| wrapped(&stage.text, width.saturating_sub(4), 12).len());
        rows.max().unwrap_or(0) as u16 + 2
    }

    pub fn heading(&self) -> String {
        format!("{} · {} of {}", self.lesson.name, self.stage + 1, self.lesson.stages.len())
    }

    pub fn text(&self) -> &str {
        &self.stage().text
    }

    /// The step at which this stage begins.
    fn start(&self) -> u64 {
        self.lesson.stages[..self.stage].iter().rev().find_map(|stage| stage.step).unwrap_or(0)
    }

    /// Whether the run is somewhere that the text is not true of.
    fn is_astray(&self, debugger: &Debugger) -> bool {
        let (start, now) = (self.start(), debugger.machine().now.step.0);
        let goal = self.stage().step.unwrap_or(start);
        !(start.min(goal)..=start.max(goal)).contains(&now)
            || !debugger.history().edits().is_empty()
    }

    pub fn advice(&self, debugger: &Debugger) -> String {
        match self.stage().step {
            _ if self.is_finished() => "lesson complete: explore, or leave with q".to_owned(),
            None => "Enter goes on".to_owned(),
            Some(_) if self.is_astray(debugger) => {
                "off the path: Enter starts this page again".to_owned()
            }
            Some(goal) => format!("your turn: the goal is step {goal}"),
        }
    }

    /// Turns a page that is only to be read, and gives the step at which the page begins.
    pub fn enter(&mut self) -> Option<u64> {
        if self.is_finished() {
            return None;
        }
        self.stage += usize::from(self.stage().step.is_none());
        Some(self.start())
    }

    pub fn check(&mut self, debugger: &Debugger) {
        let has_arrived = self.stage().step == Some(debugger.machine().now.step.0);
        self.stage += usize::from(has_arrived && !self.is_astray(debugger) && !self.is_finished());
    }
}
