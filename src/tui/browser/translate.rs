//! Converts a browser's keyboard and mouse events to the app's own.

use ratatui::layout::Position;
use wasm_bindgen::JsCast;

use crate::tui::events::{
    KeyCode, KeyPress, Modifier, MouseAction, MouseButton, MouseEvent, Shift,
};

/// The letters that the app takes with Ctrl. The browser keeps the rest, to reload, paste, open a
/// tab and so on.
const CONTROL_LETTERS: &str = "abcdefghjkosuxyz";

/// Returns `None` for a key that is left to the browser.
pub fn key(event: &web_sys::KeyboardEvent) -> Option<KeyPress> {
    let shift = shift(event.shift_key());
    let code = key_code(&event.key(), shift)?;
    // A Mac has Command (`meta`) for Ctrl. AltGr, which types symbols in many layouts, is reported
    // by Windows as Ctrl and Alt, and by a Mac as Alt.
    let is_control_held = event.ctrl_key() || event.meta_key();
    let is_alt_held = event.alt_key();
    let modifier = match (code, is_control_held, is_alt_held) {
        (KeyCode::Char(typed), _, true) if !typed.is_ascii_alphanumeric() && !event.meta_key() => {
            Modifier::AltGr
        }
        // Alt-Backspace deletes a word on a Mac, which the app does for Ctrl-Backspace.
        (KeyCode::Backspace, _, true) => Modifier::Control,
        (_, _, true) => return None,
        // With Ctrl, these switch between the browser's tabs.
        (KeyCode::Tab | KeyCode::BackTab | KeyCode::PageUp | KeyCode::PageDown, true, _) => {
            return None;
        }
        (KeyCode::Char(typed), true, _) => return control_key(typed, event),
        (_, true, _) => Modifier::Control,
        _ => Modifier::None,
    };
    Some(KeyPress { code, modifier, shift })
}

/// Ctrl with a character, or `None` if that is left to the browser. On a keyboard with no Latin
/// letters, the key's physical position says which letter is meant.
fn control_key(typed: char, event: &web_sys::KeyboardEvent) -> Option<KeyPress> {
    let letter =
        if typed.is_ascii() { typed } else { event.code().strip_prefix("Key")?.parse().ok()? };
    let letter = match (letter.to_ascii_lowercase(), event.shift_key()) {
        // Most editors redo with Ctrl-Shift-Z, and the app does with Ctrl-Y.
        ('z', true) => 'y',
        (letter, false) if CONTROL_LETTERS.contains(letter) => letter,
        _ => return None,
    };
    Some(KeyPress::new(KeyCode::Char(letter), Modifier::Control))
}

pub fn key_for_character(typed: char) -> KeyPress {
    if typed == '\n' { KeyCode::Enter } else { KeyCode::Char(typed) }.into()
}

/// The key with this browser's name, or `None` for one that the app has no use for.
fn key_code(name: &str, shift: Shift) -> Option<KeyCode> {
    let code = match name {
        "Enter" => KeyCode::Enter,
        "Escape" => KeyCode::Esc,
        "Tab" if shift == Shift::Held => KeyCode::BackTab,
        "Tab" => KeyCode::Tab,
        "Backspace" => KeyCode::Backspace,
        "Delete" => KeyCode::Delete,
        "ArrowLeft" => KeyCode::Left,
        "ArrowRight" => KeyCode::Right,
        "ArrowUp" => KeyCode::Up,
        "ArrowDown" => KeyCode::Down,
        "Home" => KeyCode::Home,
        "End" => KeyCode::End,
        "PageUp" => KeyCode::PageUp,
        "PageDown" => KeyCode::PageDown,
        "F1" | "F2" | "F3" => KeyCode::F(name[1..].parse().ok()?),
        _ => KeyCode::Char(name.parse().ok()?),
    };
    Some(code)
}

/// Returns `None` for an unknown kind of event. The page's JavaScript passes on only the left
/// button, and movement only while that is held.
pub fn mouse(event: &web_sys::MouseEvent, at: Position) -> Option<MouseEvent> {
    let action = match &*event.type_() {
        "mousedown" => MouseAction::Down(MouseButton::Left),
        "mousemove" => MouseAction::Drag(MouseButton::Left),
        "mouseup" => MouseAction::Up(MouseButton::Left),
        _ => {
            let wheel = event.dyn_ref::<web_sys::WheelEvent>()?;
            if wheel.delta_y() < 0.0 { MouseAction::ScrollUp } else { MouseAction::ScrollDown }
        }
    };
    Some(MouseEvent { action, at, shift: shift(event.shift_key()) })
}

fn shift(is_held: bool) -> Shift {
    if is_held { Shift::Held } else { Shift::Released }
}
