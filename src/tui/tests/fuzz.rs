//! A property test that sends random keys, clicks and window sizes to the screen, on random
//! programs.

use proptest::prelude::*;

use super::harness::{Screen, debuggee, screen_setup_from};
use crate::debugger::{Debuggee, Setup};
use crate::lang::Dialect;
use crate::testing::{any_case, eager_engine, program, seeded_config};
use crate::tui::events::{
    KeyCode, KeyPress, Modifier, MouseAction, MouseButton, MouseEvent, Shift, UserEvent,
};
use crate::tui::keymap::all_bindings;
use crate::tui::paint::Theme;
use crate::vm::{Input, Step, StreamData};

fn any_event() -> impl Strategy<Value = UserEvent> {
    use MouseAction::{Down, Drag, ScrollDown, ScrollUp, Up};
    let keys_with_bindings: Vec<KeyCode> =
        all_bindings().flat_map(|key| key.codes).copied().collect();
    let action = prop::sample::select(vec![
        Down(MouseButton::Left),
        Down(MouseButton::Left),
        Drag(MouseButton::Left),
        Up(MouseButton::Left),
        ScrollUp,
        ScrollDown,
    ]);
    let modifier = prop::sample::select(vec![Modifier::None, Modifier::Control]);
    let shift = prop::sample::select(vec![Shift::Released, Shift::Held]);
    let commands = [
        "set pointer = -1 << 60",
        "set pointer = 1 << 60",
        "set cell 3 = 1",
        "name 2 幅の広いラベルです",
        "watch 1",
        "info",
        "dumps",
        "profile",
        "state",
        "goto end",
        "expect \\x01\\0é",
        "when pointer > 1",
        "loops",
    ];
    let usual_size = (38..130u16, 10..45u16);
    let tiny_size = (0..42u16, 0..14u16);
    let wide_size = (200..400u16, 12..90u16);
    let size = prop_oneof![3 => usual_size, 1 => tiny_size, 1 => wide_size];
    let press = |code: KeyCode| UserEvent::Key(code.into());
    let prompt_keys = vec![KeyCode::Enter, KeyCode::Tab, KeyCode::Esc, KeyCode::Backspace];
    let any_character = (any::<char>(), modifier, shift).prop_map(|(key, modifier, shift)| {
        UserEvent::Key(KeyPress { code: KeyCode::Char(key), modifier, shift })
    });
    let mouse = (action, (0..100u16, 0..30u16)).prop_map(|(action, at)| {
        UserEvent::Mouse(MouseEvent { action, at: at.into(), shift: Shift::Released })
    });
    // The test runs a paste that starts with `:` as a command.
    let command = prop::sample::select(commands.to_vec())
        .prop_map(|line| UserEvent::Paste(format!(":{line}")));
    // Each number is a weight.
    prop_oneof![
        20 => prop::sample::select(keys_with_bindings).prop_map(press),
        3 => prop::sample::select(prompt_keys).prop_map(press),
        1 => any_character,
        6 => mouse,
        1 => "(?s).{0,8}".prop_map(UserEvent::Paste),
        2 => command,
        3 => size.prop_map(|(width, height)| UserEvent::Resize(width, height)),
    ]
}

/// Whether a character can neither control a terminal nor change the width of the one before it.
fn is_safe(symbol: char) -> bool {
    const EMOJI_SELECTOR: char = '\u{fe0f}';
    crate::source::printable_char(symbol) == symbol && symbol != EMOJI_SELECTOR
}

proptest! {
    #![proptest_config(seeded_config(250))]

    #[test]
    fn no_keys_clicks_or_sizes_panic_or_draw_a_control_character(
        case in any_case(),
        comments in prop::collection::vec("[\x1b\u{9b}\t\n\0\u{fe0f}\u{202e}\u{301}漢 a🏽]{0,40}", 2),
        engine in eager_engine(),
        can_get_more_input: bool,
        is_translated in prop::bool::weighted(0.3),
        events in prop::collection::vec(any_event(), 1..60),
    ) {
        // `case` is a random program. Its comments, its name and its input all have characters that
        // could control a terminal. `engine` compiles at once, so that short runs use compiled
        // code.
        let text = format!("{}{}{}", comments[0], case.text, comments[1]);
        let debuggee = match case.dialect {
            Dialect::Brainfuck if is_translated => {
                debuggee("\x1b[2J.b", &text, Some(Dialect::Boolfuck))
            }
            _ => Debuggee { rules: case.rules, ..Debuggee::from(program(case.dialect, &text)) },
        };
        let mut input = Input::complete(StreamData::Bytes(comments[0].as_bytes().into()));
        input.ended = !can_get_more_input;
        let setup = Setup { engine, max_steps: Some(Step(3_000)), ..Setup::new(debuggee, input) };
        let mut screen = Screen::new(screen_setup_from(setup), Theme::Colour);
        for event in events {
            match event {
                UserEvent::Resize(width, height) => screen.resize(width, height),
                UserEvent::Paste(line)
                    if line.starts_with(':') && screen.app.keys_go_to_panes() =>
                {
                    screen.command(&line[1..])
                }
                other => screen.send(other),
            };
            let mut symbols = screen.buffer().content.iter().flat_map(|cell| cell.symbol().chars());
            prop_assert!(symbols.all(is_safe));
        }
    }
}
