//! Tests of the views for long or unusual output and for large tapes: terminal emulation, unwrapped
//! text, and the zoomed tape. To *zoom* a pane is to make it fill the screen.
//!
//! `Screen` is an app that draws in memory: `shows` and `lacks` assert on its text, `step` is the
//! current step's number, and names in capitals are key bindings. `FORMAT` switches Input and
//! Output to their next view.

use super::harness::{Screen, debuggee, screen_setup};
use crate::tui::keys::*;
use crate::tui::paint::{Glyphs, Theme};
use crate::tui::panes::streams::FORMAT;
use crate::tui::setup::ScreenSetup;
use crate::vm::{Input, StreamData};

/// Runs a program that writes this text, and zooms the Output pane to show it as text.
fn screen_with_output(text: &str) -> Screen {
    let mut screen =
        Screen::open("cat.b", ",[.,]", Input::complete(StreamData::Bytes(text.into())));
    screen.press(&[CONTINUE]).focus("Output").press(&[ZOOM, FORMAT]);
    screen
}

#[test]
fn escape_sequences_draw_in_the_terminal_view_and_rewind() {
    let mut screen = screen_with_output("one\ntwo\x1b[1;2H\x1b[31mN\x1b]0;title\x07");
    screen.shows("␛[1;2H").press(&[FORMAT]).shows("┃oNe").shows("┃two").lacks("title");
    screen.command("goto 23").shows("┃one").shows("┃two").command("goto 8").shows("┃on ");
}

#[test]
fn text_can_be_left_unwrapped_and_searched() {
    let mut screen = screen_with_output(&format!("{}needle\nnext", "-".repeat(100)));
    screen
        .shows("needle")
        .press(&[WRAP])
        .lacks("needle")
        .press(&[RIGHT; 4])
        .shows("needle")
        .press(&[LEFT; 4]);
    screen.press(&[SEARCH]).enter("eedle").shows("byte 101").shows("-needle");
    screen.press(&[SEARCH]).enter("thread").shows("not in the output");
}

#[test]
fn typed_input_is_shown_in_the_output_where_it_was_read() {
    let mut screen = Screen::open("a.b", "++++++++[>++++++++<-]>-.>,>,>,<<.", Input::default());
    screen.press(&[FORMAT, CONTINUE]).enter("hi").shows("│?«hi» ").shows("│h  ");
    // This goes back to the read of the first byte of input.
    screen.command("origin input 0").lacks("«hi»");
}

#[test]
fn typed_input_with_no_newline_is_set_apart_from_the_output_after_it() {
    let adder = format!(",>,[<+>-]<{}.", "-".repeat(48));
    for (glyphs, text) in [(Glyphs::Unicode, "«34»7"), (Glyphs::Ascii, "<34>7")] {
        let setup = screen_setup(debuggee("a.b", &adder, None), Input::default());
        let mut screen = Screen::new(ScreenSetup { glyphs, ..setup }, Theme::Plain);
        screen.press(&[CONTINUE]).type_text("34").control('d').shows(text);
    }
}

#[test]
fn the_zoomed_tape_has_rows_of_a_chosen_width_and_goes_to_a_cell() {
    let mut screen = Screen::open("a.b", "+", Input::default());
    // On the tape, `WRAP` asks how many cells a row has, and `SEARCH` which cell to go to.
    screen.focus("Tape").press(&[ZOOM, WRAP]).enter("9").shows("┃    9 ").shows("┃   18 ");
    screen
        .press(&[DOWN])
        .shows("cell 9 =")
        .press(&[SEARCH])
        .enter("905")
        .shows("cell 905 =")
        .shows("┃  900 ");
}
