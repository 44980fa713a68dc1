//! From wrong output to the bug.

use super::screen::Screen;
use crate::tui::keys::*;
use crate::tui::panes::streams;
use crate::vm::{Bits, Input};

fn countdown() -> Screen {
    let mut screen = Screen::example("broken-countdown.b", Bits::default());
    screen.command(r"expect 3 2 1 \n");
    screen
}

#[test]
fn wrong_output_is_shown_beside_what_is_expected_with_its_writer_marked() {
    let mut screen = countdown();
    screen.shows("✗").shows("as expected so far");
    insta::assert_snapshot!("wrong_output", screen.press(&[CONTINUE]).text());
    screen.press(&[streams::FORMAT]).shows("│38                 │3 2 1");
}

#[test]
fn a_value_is_followed_to_the_loop_that_spoilt_it() {
    let mut screen = countdown();
    screen.press(&[CONTINUE, FOLLOW]).shows("cell 3 goes 0 → 56 by [>++++++++<-] from cell 2");
    insta::assert_snapshot!("history", screen.press(&[HISTORY, DOWN]).text());
    screen.press(&[OPEN]).shows("Code · 5:4");
}

#[test]
fn repairs_are_a_page_that_goes_to_where_each_first_runs() {
    let mut screen = Screen::open("a.b", "+++[>++<-]\n>+++.", Input::default());
    screen
        .press(&[FIX])
        .shows(":expect")
        .enter(r"\x08")
        .press(&[FIX])
        .wait_for("Repairs")
        .shows("this one example");
    assert_eq!(screen.shows("▷ 2:2 delete").press(&[OPEN]).step(), 23);
    screen.press(&[FIX]).wait_for("Repairs").type_text("a").shows("did not come from a file");
}

#[test]
fn drift_shows_in_the_loops_and_in_the_code() {
    let mut screen = Screen::open("a.b", ">+[>+]\n[>+<]", Input::default());
    screen.shows("1 »>+[").shows("2  [>+<]").command("goto 12").shows("turn 4 ▼1→4 +3");
    screen.focus("Loops").press(&[ZOOM]).shows("began at cell 1, and this turn at 4: drifted +3");
}

#[test]
fn the_timeline_has_its_true_length_and_its_marks_from_the_start() {
    let text = crate::testing::cats("++++.++++#++++<+");
    let header =
        Screen::open("a.boop", &text, Input::default()).text().lines().next().unwrap().to_owned();
    assert!(header.ends_with("step 0 ●────┴─────#─────! 15"), "{header}");
}
