//! Tests of showing Brainfuck that a compiler has written. Its comments name cells and mark
//! statements (see `docs/comments.md`), and its long runs of one command are *abridged*, as in
//! `>×1200`.
//!
//! `Screen` is an app that draws in memory: `shows` and `lacks` assert on its text, `step` is the
//! current step's number, and names in capitals are key bindings.

use proptest::prelude::*;

use super::harness::{Screen, launched_screen_setup};
use crate::lang::Dialect;
use crate::source::Offset;
use crate::testing::{boop_from_ascii, program, seeded_config};
use crate::tui::events::KeyCode;
use crate::tui::keys::*;
use crate::tui::paint::{CatStyle, Theme};
use crate::tui::panes::code::LineWrapper;
use crate::tui::panes::dumps;
use crate::vm::Input;

/// `$A=0` names cell 0, a line that starts with `#` begins a statement, and `@A=0` is an assertion.
fn compiled_program() -> String {
    let right = ">".repeat(1200);
    let left = "<".repeat(1200);
    format!("$A=0 $B=1200\n# mov A 3\n+++\n# add B A\n[{right}+{left}-]\n# exit\n@A=0 .\n")
}

#[test]
fn a_compilers_output_is_stepped_by_statements() {
    let mut screen = Screen::new(launched_screen_setup("a.b", &compiled_program()), Theme::Colour);
    screen.shows("dumps are off").shows("1 assertion;").shows("[>×1200+<×1200-]");
    screen.press(&[NEXT_LINE]).shows("Code · 4:1").command("step 38");
    insta::assert_snapshot!("compiled", screen.text());
    screen.press(&[RIGHT]).shows("selected 5:1202").press(&[PREV_LINE]).shows("Code · 4:1");
    screen.press(&[CONTINUE]).shows("has ended").command("profile statements");
    screen.shows("▷ 4:1  99.9%  7,211  add B A").key(KeyCode::Enter).shows("selected 4:1");
    // A `#` normally dumps the tape. These three are comments, and dump only once that is turned
    // on.
    assert_eq!(screen.app.debugger().dumps().len(), 0);
    let last_step = screen.step();
    screen.press(&[dumps::TOGGLE]);
    assert_eq!((screen.app.debugger().dumps().len(), screen.step()), (3, last_step));
}

#[test]
fn runs_of_a_length_that_people_type_are_not_abridged() {
    Screen::open("a.b", &"+".repeat(200), Input::default()).shows(&"+".repeat(40)).lacks("×");
}

proptest! {
    #![proptest_config(seeded_config(60))]

    #[test]
    fn wrapped_rows_cover_the_text_and_break_no_abridged_run(
        text in r"(>{8,30}|<{250,300}|\+|é|\n| {1,200}){1,40}",
        width in 12..20u16,
        is_boop: bool,
    ) {
        let program = if is_boop {
            program(Dialect::Boop, &boop_from_ascii(&text))
        } else {
            program(Dialect::Brainfuck, &text)
        };
        let source = program.source();
        let wrapper = LineWrapper::new(source, program.dialect(), width, CatStyle::Emoji)
            .abridging(program.abridged());
        let first_row = wrapper.row(Offset(0));
        let rows: Vec<_> =
            std::iter::successors(Some(first_row), |row| wrapper.next(row)).take(5_000).collect();

        let covered: String = rows.iter().map(|row| source.slice(row.clone())).collect();
        prop_assert_eq!(covered, source.text().replace('\n', ""));

        let glyphs = rows.iter().flat_map(|row| wrapper.glyphs(row.clone()));
        let drawn: String = glyphs.map(|glyph| glyph.symbol).collect();
        let expected = program.abridged().map_or(source, |abridged| &abridged.source);
        prop_assert_eq!(drawn, expected.text().replace('\n', ""));

        for pair in rows.windows(2) {
            prop_assert_eq!(wrapper.previous(&pair[1]), Some(pair[0].clone()));
        }
    }
}
