//! Saving the source while the screen is open.

use tempfile::TempDir;

use super::screen::{Screen, debuggee, session_of};
use crate::debugger::{DebuggeeOptions, Setup, SourcePath};
use crate::tui::keys::STEP;
use crate::tui::paint::Theme;
use crate::vm::Input;

struct Edited {
    screen: Screen,
    folder: TempDir,
}

impl Edited {
    fn open(text: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let path = Some(SourcePath {
            path: folder.path().join("a.b"),
            options: DebuggeeOptions::default(),
        });
        let setup = Setup { path, ..Setup::new(debuggee("a.b", text, None), Input::default()) };
        Self { screen: Screen::of(session_of(setup), Theme::Colour), folder }
    }

    fn save(&mut self, text: &str) -> &mut Screen {
        std::fs::write(self.folder.path().join("a.b"), text).unwrap();
        self.screen.app.source_saved();
        self.screen.settle()
    }
}

#[test]
fn a_broken_save_keeps_the_old_program_and_shows_the_error() {
    let mut edited = Edited::open("+++");
    edited.screen.press(&[STEP]);
    assert_eq!(
        edited
            .save("+[+")
            .press(&[STEP])
            .shows("not reloaded")
            .shows("a.b:1:2: unmatched [")
            .step(),
        2
    );
    edited.save("-+").press(&[STEP]).shows("= 255").lacks("not reloaded");
    edited.save("+").shows("are kept");
    edited.save("[").shows("not reloaded").lacks("are kept");
}

#[test]
fn breakpoints_outlive_an_empty_save_and_lost_ones_are_named() {
    let mut edited = Edited::open("+\n-\n>");
    edited.screen.command("break 2").command("break 3");
    edited.save("").shows("has no commands");
    edited.save("+\n-\n").shows("1 break 2:1").shows("`break 3:1` is gone");
}
