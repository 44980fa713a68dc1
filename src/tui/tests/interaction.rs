//! Prompts, selections and the mouse.

use crossterm::event::MouseEventKind::{Down, Drag, ScrollDown};
use crossterm::event::{KeyCode, MouseButton};

use super::screen::Screen;
use crate::tui::chrome::{Rows, Timeline};
use crate::tui::keys::*;
use crate::tui::panes::{code, streams};
use crate::vm::{Bits, Input};

#[test]
fn input_is_asked_for_in_every_format_and_only_once() {
    let mut screen = Screen::open("a.b", ",[.,]", Input::default());
    screen.press(&[CONTINUE]).shows("input as text").enter(r"a\x62").paste("c\\\rd").control('d');
    screen.key(KeyCode::Tab).enter("656").shows("odd number").enter("6");
    screen.key(KeyCode::Tab).enter("11100110").key(KeyCode::Tab).enter("1101000");
    assert_eq!(screen.control('d').shows("halted").output(), b"ab\nc\\\ndefgh");
    assert_eq!(screen.press(&[RESTART, CONTINUE]).shows("halted").output(), b"ab\nc\\\ndefgh");
}

#[test]
fn the_prompt_completes_remembers_and_keeps_a_mistake_to_mend() {
    let mut screen = Screen::open("a.b", "++++++", Input::default());
    screen
        .press(&[COMMAND])
        .type_text("rev")
        .key(KeyCode::Tab)
        .shows("reverse-iterate  reverse-finish");
    screen.key(KeyCode::Esc).command("stp 2").shows("did you mean `step`?");
    assert_eq!(screen.press(&[LEFT; 3]).enter("e").step(), 2);
    assert_eq!(screen.press(&[COMMAND, UP]).enter("").step(), 4);
}

#[test]
fn selections_feed_breakpoints_run_to_and_origin() {
    let mut screen = Screen::example("hello.boop", Bits::default());
    screen.press(&[code::SEARCH]).enter("comma").shows("found at 13:");
    screen.press(&[code::BREAK]).shows("break 14:1").press(&[CONTINUE]).shows("breakpoint 1");
    screen
        .press(&[code::SEARCH])
        .enter("+.")
        .press(&[RIGHT, code::RUN_TO])
        .shows("😽 writes 119 ('w')");
    screen
        .focus("Output")
        .press(&[LEFT, LEFT, ORIGIN])
        .shows("origin: 😽 at 12:4 writes output byte 4");
    screen.focus("Tape").press(&[LEFT, ORIGIN]).shows("changes cell 1 from 71 to 72");
}

#[test]
fn the_mouse_selects_breaks_scrolls_and_drags_the_timeline() {
    let mut screen = Screen::example("hello.boop", Bits::default());
    screen.click("  3  ", 1).shows("1 break 3:1").click("  3  ", 1).shows("deleted stop 1");
    screen.click("  4  ", 8).shows("selected 4:3").click("     5     6", 5).shows("Tape · cell 5");
    screen.mouse(ScrollDown, (20, 4)).mouse(ScrollDown, (20, 4)).shows("Now write");
    screen.press(&[CONTINUE]).click(" 12 ", 5).shows("selected byte 12");
    let bar = Timeline::within(Rows::of(screen.buffer().area).header).bar;
    assert_eq!(screen.mouse(Down(MouseButton::Left), (bar.x, 0)).step(), 0);
    let middle = (bar.x + bar.width / 2, 3);
    assert!((200..260).contains(&screen.mouse(Drag(MouseButton::Left), middle).step()));
    assert_eq!(screen.mouse(Drag(MouseButton::Left), (79, 0)).step(), 454);
}

#[test]
fn the_padded_last_byte_is_text_once_the_program_has_ended() {
    let mut screen = Screen::open("a.boof", "+;+;;;;+;;+;+;+;;;;+;", Input::default());
    screen.press(&[CONTINUE]).shows("\"a!\"").press(&[BACK]).shows("\"a\"");
    screen.press(&[STEP, streams::FORMAT]).shows("│a!");
}

#[test]
fn a_fault_and_a_first_negative_cell_are_pointed_out() {
    let mut screen = Screen::open("a.boop", "😾😸", Input::default());
    screen.press(&[CONTINUE]).shows("· fault").shows("😸 faults: cell -1 is outside");
    Screen::open("a.b", "+<+", Input::default())
        .press(&[CONTINUE])
        .shows("step 3 used a cell left of 0");
}

#[test]
fn a_boolshit_input_can_be_changed_at_any_moment() {
    let mut screen = Screen::example("drifts.bsh", Bits::default());
    screen.shows("answer \"0\", proved").focus("Input").press(&[OPEN]).enter("2").shows("'2'");
    screen.key(KeyCode::Esc).press(&[OPEN]).paste(&"0".repeat(200)).enter("");
    screen.shows("1606938044258990275541962092341162").shows("answer \"11\", proved");
    Screen::example("undecided.bsh", Bits::default()).shows("Output · undecided");
}
