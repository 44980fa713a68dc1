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
    /// Runs typed commands, and holds the debugger with its program.
    pub console: Console,
    /// Whether to draw with Unicode or only with ASCII.
    pub glyphs: Glyphs,
    /// Messages to show at the start, such as a guess that was made while loading the program.
    pub notices: Vec<String>,
    /// How the input prompt first reads what is typed. `None` means as text.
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
        let no_scripts = Vec::new();
        let console = Console::new(course.first_debugger(host), no_scripts);
        Self { course: Some(course), ..Self::new(console, glyphs) }
    }
}
