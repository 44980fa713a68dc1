//! What the screen is opened with.

use std::path::PathBuf;

use super::Lesson;
use crate::debugger::{Debugger, Feed, Script, Subject};
use crate::source::Diagnostic;
use crate::vm::InputFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Unicode,
    Ascii,
}

/// Gives the program as it is saved now, and any notices about it.
pub type Load = Box<dyn Fn() -> Result<(Subject, Vec<String>), Diagnostic>>;

pub struct Reloader {
    pub path: PathBuf,
    pub load: Load,
}

pub struct Session {
    pub debugger: Debugger,
    pub glyphs: Glyphs,
    pub scripts: Vec<Script>,
    pub feed: Option<Feed>,
    pub reloader: Option<Reloader>,
    pub notices: Vec<String>,
    /// The format that the input prompt starts in.
    pub input_format: Option<InputFormat>,
    pub lesson: Option<Lesson>,
}

impl Session {
    pub fn new(debugger: Debugger, glyphs: Glyphs) -> Self {
        Self {
            debugger,
            glyphs,
            scripts: Vec::new(),
            feed: None,
            reloader: None,
            notices: Vec::new(),
            input_format: None,
            lesson: None,
        }
    }
}
