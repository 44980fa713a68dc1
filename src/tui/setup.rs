//! What the screen is opened with.

use super::lesson::Course;
use super::paint::Glyphs;
use crate::console::Console;
use crate::host::Host;
use crate::vm::InputFormat;

/// What the user sees first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartView {
    Debugger,
    Editor,
}

/// All that the command line or a link hands to the screen when it opens it.
pub struct ScreenSetup {
    pub start_view: StartView,
    pub console: Console,
    pub glyphs: Glyphs,
    /// Messages to show at the start, such as a guess that was made while loading the program.
    pub notices: Vec<String>,
    /// The format that the input prompt starts in.
    pub input_format: Option<InputFormat>,
    /// The lessons, for `bfdbg learn`.
    pub course: Option<Course>,
}

impl ScreenSetup {
    pub fn new(console: Console, glyphs: Glyphs) -> Self {
        Self {
            start_view: StartView::Debugger,
            console,
            glyphs,
            notices: Vec::new(),
            input_format: None,
            course: None,
        }
    }

    pub fn for_course(course: Course, glyphs: Glyphs, host: &'static dyn Host) -> Self {
        let console = Console::new(course.first_debugger(host), Vec::new());
        Self { course: Some(course), ..Self::new(console, glyphs) }
    }
}
