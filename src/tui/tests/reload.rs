//! Tests of reloading the program when another editor saves its file.
//!
//! `Screen` is an app that draws in memory: `shows` and `lacks` assert on its text, `step` is the
//! current step's number, and names in capitals are key bindings.

use super::harness::ScreenWithFile;
use crate::testing::boop_from_ascii;
use crate::tui::keys::{CONTINUE, OPEN_EDITOR, STEP};

#[test]
fn a_broken_save_keeps_the_old_program_and_shows_the_error() {
    let mut fixture = ScreenWithFile::open("a.b", "+++");
    fixture.screen.press(&[STEP]);
    assert_eq!(
        fixture
            .save("+[+ ")
            .wait_for("not reloaded")
            .press(&[STEP])
            .shows("a.b:1:2: unmatched [")
            .step(),
        2
    );
    // After a reload, the message says that breakpoints and the like "are kept".
    fixture.save("-+").wait_for("are kept").press(&[STEP]).shows("= 255").lacks("not reloaded");
    fixture.save("+").wait_for("are kept");
    fixture.save("[[").wait_for("not reloaded").lacks("are kept");
}

#[test]
fn breakpoints_outlive_an_empty_save_and_lost_ones_are_named() {
    let mut fixture = ScreenWithFile::open("a.b", "+\n-\n>");
    fixture.screen.command("break 2").command("break 3");
    fixture.save("").wait_for("has no commands");
    fixture.save("+\n-\n").wait_for("`break 3:1` is gone").shows("1 break 2:1");
}

#[test]
fn a_save_of_comments_keeps_the_step_and_set_values_and_updates_positions() {
    let mut fixture = ScreenWithFile::open("a.boop", &boop_from_ascii("+#+\n+"));
    fixture.screen.command("break 2").command("set cell 0 = 40").press(&[CONTINUE]);
    let screen = fixture
        .save(&boop_from_ascii("Hello\n+ a # b +\nand\n+"))
        .wait_for("only comments changed");
    assert_eq!(screen.shows("cell 0 = 41").shows("1 break 4:1").shows("at 2:1").step(), 2);
    // A value that the user has set is part of the run.
    screen.command("restart").shows("cell 0 = 40");
}

#[test]
fn input_after_an_exclamation_mark_is_reloaded_with_the_file() {
    let mut fixture = ScreenWithFile::open("a.b", ",[.,]!old");
    assert_eq!(
        fixture.save(",[.,]!newer").wait_for("new input").press(&[CONTINUE]).output(),
        b"newer"
    );
    fixture.save(",[.,]").wait_for("new input").press(&[CONTINUE]).shows("input as text");
}

#[test]
fn reloading_outlives_a_replaced_folder() {
    let mut fixture = ScreenWithFile::open("a.b", "+");
    let folder = fixture.path.parent().unwrap().to_owned();
    std::fs::remove_dir_all(&folder).unwrap();
    fixture.screen.wait_for("cannot read");
    std::fs::create_dir(&folder).unwrap();
    fixture.save("+ second +").wait_for("second");
    fixture.save("+ third ++").wait_for("third");
}

#[test]
#[cfg(unix)]
fn reloading_follows_a_retargeted_link() {
    let mut fixture = ScreenWithFile::open("a.b", "+");
    for (name, text) in [("one", "+ second +"), ("two", "+ thirds -")] {
        std::fs::write(fixture.path.with_file_name(name), text).unwrap();
        std::fs::remove_file(&fixture.path).unwrap();
        std::os::unix::fs::symlink(name, &fixture.path).unwrap();
        fixture.screen.wait_for(text);
    }
}

#[test]
fn a_repair_is_applied_to_the_file_only_when_asked() {
    let mut fixture = ScreenWithFile::open("a.b", "two\r\n+++.\r\n");
    // `fix` lists edits that give the expected output, and `a` applies the selected one.
    fixture.screen.command(r"expect \x02").command("fix").wait_for("Repairs");
    assert_eq!(std::fs::read(&fixture.path).unwrap(), b"two\r\n+++.\r\n");
    fixture
        .screen
        .type_text("a")
        .shows("made and saved")
        .press(&[CONTINUE])
        .shows("with the expected output");
    assert_eq!(std::fs::read(&fixture.path).unwrap(), b"two\r\n++.\r\n");
    fixture.screen.press(&[OPEN_EDITOR]).control('z').shows("+++.");
}
