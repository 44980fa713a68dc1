//! Guided lessons. Each is a data file: a small program, and stages that wait for the learner.

use crossterm::event::KeyCode;
use serde::Deserialize;

use super::panes::wrapped;
use super::{Glyphs, Session};
use crate::debugger::{Debugger, Script, Setup, Subject};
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
    /// Debugger commands to start with.
    #[serde(default)]
    setup: String,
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
        let debugger =
            Debugger::new(Setup::new(subject, Input::complete(Bits::from(self.input.as_bytes()))));
        Ok(Session {
            scripts: vec![Script::new(&self.name, &self.setup)],
            lesson: Some(self),
            ..Session::new(debugger, glyphs)
        })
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

    /// What to press now. A learner who has strayed is told the way back.
    pub fn advice(&self, debugger: &Debugger) -> String {
        let now = debugger.machine().now.step.0;
        let start =
            self.lesson.stages[..self.stage].iter().rev().find_map(|stage| stage.step).unwrap_or(0);
        match self.stage().step {
            _ if self.is_finished() => "lesson complete: q leaves".to_owned(),
            None => "Enter goes on".to_owned(),
            Some(goal) if (start.min(goal)..=start.max(goal)).contains(&now) => {
                format!("your turn: the goal is step {goal}")
            }
            Some(goal) => {
                format!("too far: g, {start} and Enter goes back to try again for step {goal}")
            }
        }
    }

    /// Whether the key was the guide's.
    pub fn press(&mut self, key: KeyCode) -> bool {
        let goes_on = key == KeyCode::Enter && self.stage().step.is_none() && !self.is_finished();
        self.stage += usize::from(goes_on);
        goes_on
    }

    pub fn check(&mut self, debugger: &Debugger) {
        self.stage += usize::from(
            self.stage().step == Some(debugger.machine().now.step.0) && !self.is_finished(),
        );
    }
}
