//! Saving the source while the screen is open.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::screen::Screen;
use crate::debugger::{DebuggeeOptions, SessionOptions};
use crate::engine::EngineKind;
use crate::lang::{Bang, LoadOptions};
use crate::launch::{Debugging, InputSource, Launch, ProgramSource};
use crate::testing::cats;
use crate::tui::keys::{CONTINUE, STEP, WRITE};
use crate::tui::paint::{Glyphs, Theme};
use crate::tui::{Opening, Session};

pub struct Edited {
    pub screen: Screen,
    pub path: PathBuf,
    _folder: TempDir,
}

pub fn session_on(path: &Path, opening: Opening) -> Session {
    let source =
        if opening == Opening::Editor { ProgramSource::Draft } else { ProgramSource::File };
    let load = LoadOptions { bang: Some(Bang::StartsInput), ..LoadOptions::default() };
    let launch = Launch {
        host: &crate::process::System,
        program: source(path.to_owned()),
        options: DebuggeeOptions { load, ..DebuggeeOptions::default() },
        input: None,
        default_input: InputSource::Ask,
        input_format: None,
        expected: None,
        expected_format: crate::vm::InputFormat::Text,
        examples: Vec::new(),
        engine: EngineKind::FASTEST,
        max_steps: None,
    };
    let debugging = Debugging {
        restore: None,
        scripts: Vec::new(),
        commands: Vec::new(),
        keep_limit: 1 << 20,
        session_options: SessionOptions::FOR_A_SCREEN,
    };
    let console = launch.debug(&debugging, &mut Vec::new()).unwrap();
    Session { opening, ..Session::new(console, Glyphs::Unicode) }
}

impl Edited {
    /// `!` starts the input.
    pub fn open(name: &str, text: &str) -> Self {
        Self::launch(name, Some(text), Opening::Debugger)
    }

    pub fn launch(name: &str, text: Option<&str>, opening: Opening) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("work").join(name);
        std::fs::create_dir(path.parent().unwrap()).unwrap();
        text.iter().for_each(|text| std::fs::write(&path, text).unwrap());
        let mut screen = Screen::of(session_on(&path, opening), Theme::Colour);
        screen.resize(200, 24);
        Self { screen, path, _folder: folder }
    }

    fn save(&mut self, text: &str) -> &mut Screen {
        std::fs::write(&self.path, text).unwrap();
        &mut self.screen
    }
}

#[test]
fn a_broken_save_keeps_the_old_program_and_shows_the_error() {
    let mut edited = Edited::open("a.b", "+++");
    edited.screen.press(&[STEP]);
    assert_eq!(
        edited
            .save("+[+ ")
            .wait_for("not reloaded")
            .press(&[STEP])
            .shows("a.b:1:2: unmatched [")
            .step(),
        2
    );
    edited.save("-+").wait_for("are kept").press(&[STEP]).shows("= 255").lacks("not reloaded");
    edited.save("+").wait_for("are kept");
    edited.save("[[").wait_for("not reloaded").lacks("are kept");
}

#[test]
fn breakpoints_outlive_an_empty_save_and_lost_ones_are_named() {
    let mut edited = Edited::open("a.b", "+\n-\n>");
    edited.screen.command("break 2").command("break 3");
    edited.save("").wait_for("has no commands");
    edited.save("+\n-\n").wait_for("`break 3:1` is gone").shows("1 break 2:1");
}

#[test]
fn a_save_of_comments_keeps_the_step_the_edits_and_true_positions() {
    let mut edited = Edited::open("a.boop", &cats("+#+\n+"));
    edited.screen.command("break 2").command("set cell 0 = 40").press(&[CONTINUE]);
    let screen = edited.save(&cats("Hello\n+ a # b +\nand\n+")).wait_for("only comments changed");
    assert_eq!(screen.shows("cell 0 = 41").shows("1 break 4:1").shows("at 2:1").step(), 2);
    screen.command("restart").shows("cell 0 = 40");
}

#[test]
fn input_after_a_bang_follows_the_file() {
    let mut edited = Edited::open("a.b", ",[.,]!old");
    assert_eq!(
        edited.save(",[.,]!newer").wait_for("new input").press(&[CONTINUE]).output(),
        b"newer"
    );
    edited.save(",[.,]").wait_for("new input").press(&[CONTINUE]).shows("input as text");
}

#[test]
fn reloading_outlives_a_replaced_folder() {
    let mut edited = Edited::open("a.b", "+");
    let folder = edited.path.parent().unwrap().to_owned();
    std::fs::remove_dir_all(&folder).unwrap();
    edited.screen.wait_for("cannot read");
    std::fs::create_dir(&folder).unwrap();
    edited.save("+ second +").wait_for("second");
    edited.save("+ third ++").wait_for("third");
}

#[test]
#[cfg(unix)]
fn reloading_follows_a_retargeted_link() {
    let mut edited = Edited::open("a.b", "+");
    for (name, text) in [("one", "+ second +"), ("two", "+ thirds -")] {
        std::fs::write(edited.path.with_file_name(name), text).unwrap();
        std::fs::remove_file(&edited.path).unwrap();
        std::os::unix::fs::symlink(name, &edited.path).unwrap();
        edited.screen.wait_for(text);
    }
}

#[test]
fn a_repair_is_applied_to_the_file_only_when_asked() {
    let mut edited = Edited::open("a.b", "two\r\n+++.\r\n");
    edited.screen.command(r"expect \x02").command("fix").wait_for("Repairs");
    assert_eq!(std::fs::read(&edited.path).unwrap(), b"two\r\n+++.\r\n");
    edited
        .screen
        .type_text("a")
        .shows("made and saved")
        .press(&[CONTINUE])
        .shows("with the expected output");
    assert_eq!(std::fs::read(&edited.path).unwrap(), b"two\r\n++.\r\n");
    edited.screen.press(&[WRITE]).control('z').shows("+++.");
}
