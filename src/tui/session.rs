//! What the screen is opened with.

use super::lesson::Lesson;
use super::paint::Glyphs;
use crate::console::Console;
use crate::source::Diagnostic;
use crate::vm::InputFormat;

pub struct Session {
    pub console: Console,
    pub glyphs: Glyphs,
    pub notices: Vec<String>,
    /// The format that the input prompt starts in.
    pub input_format: Option<InputFormat>,
    pub lesson: Option<Lesson>,
}

impl Session {
    pub fn new(console: Console, glyphs: Glyphs) -> Self {
        Self { console, glyphs, notices: Vec::new(), input_format: None, lesson: None }
    }

    pub fn of_lesson(lesson: Lesson, glyphs: Glyphs) -> Result<Self, Diagnostic> {
        let console = Console::new(lesson.debugger()?, Vec::new());
        Ok(Self { lesson: Some(lesson), ..Self::new(console, glyphs) })
    }
}
