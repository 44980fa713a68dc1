//! Converts crossterm's events, which are `raw::` here, to the app's own [`UserEvent`]s.

use crossterm::event::{self as raw, KeyEventKind, KeyModifiers, MouseEventKind};
use ratatui::layout::Position;

use crate::tui::events::{
    KeyCode, KeyPress, Modifier, MouseAction, MouseButton, MouseEvent, Shift, UserEvent,
};

/// Returns `None` for an event that the app has no use for.
pub fn user_event(event: raw::Event) -> Option<UserEvent> {
    match event {
        // Windows also reports releases.
        raw::Event::Key(key) if key.kind == KeyEventKind::Release => None,
        raw::Event::Key(key) => Some(UserEvent::Key(KeyPress {
            code: key_code(key.code),
            modifier: modifier(key.modifiers),
            shift: shift(key.modifiers),
        })),
        raw::Event::Mouse(mouse) => Some(UserEvent::Mouse(MouseEvent {
            action: mouse_action(mouse.kind)?,
            at: Position::new(mouse.column, mouse.row),
            shift: shift(mouse.modifiers),
        })),
        raw::Event::Paste(text) => Some(UserEvent::Paste(text)),
        raw::Event::Resize(columns, rows) => Some(UserEvent::Resize(columns, rows)),
        raw::Event::FocusGained | raw::Event::FocusLost => None,
    }
}

fn key_code(code: raw::KeyCode) -> KeyCode {
    match code {
        raw::KeyCode::Char(character) => KeyCode::Char(character),
        raw::KeyCode::Enter => KeyCode::Enter,
        raw::KeyCode::Esc => KeyCode::Esc,
        raw::KeyCode::Tab => KeyCode::Tab,
        raw::KeyCode::BackTab => KeyCode::BackTab,
        raw::KeyCode::Backspace => KeyCode::Backspace,
        raw::KeyCode::Delete => KeyCode::Delete,
        raw::KeyCode::Left => KeyCode::Left,
        raw::KeyCode::Right => KeyCode::Right,
        raw::KeyCode::Up => KeyCode::Up,
        raw::KeyCode::Down => KeyCode::Down,
        raw::KeyCode::Home => KeyCode::Home,
        raw::KeyCode::End => KeyCode::End,
        raw::KeyCode::PageUp => KeyCode::PageUp,
        raw::KeyCode::PageDown => KeyCode::PageDown,
        raw::KeyCode::F(number) => KeyCode::F(number),
        _ => KeyCode::Other,
    }
}

fn modifier(held: KeyModifiers) -> Modifier {
    match (held.contains(KeyModifiers::CONTROL), held.contains(KeyModifiers::ALT)) {
        // Windows reports AltGr, the key that types symbols such as `[` in many layouts, as both.
        (true, true) => Modifier::AltGr,
        (true, false) => Modifier::Control,
        (false, true) => Modifier::Alt,
        (false, false) => Modifier::None,
    }
}

fn shift(held: KeyModifiers) -> Shift {
    if held.contains(KeyModifiers::SHIFT) { Shift::Held } else { Shift::Released }
}

fn mouse_action(kind: MouseEventKind) -> Option<MouseAction> {
    let mouse_button = |button| match button {
        raw::MouseButton::Left => MouseButton::Left,
        raw::MouseButton::Middle => MouseButton::Middle,
        raw::MouseButton::Right => MouseButton::Right,
    };
    match kind {
        MouseEventKind::Down(button) => Some(MouseAction::Down(mouse_button(button))),
        MouseEventKind::Drag(button) => Some(MouseAction::Drag(mouse_button(button))),
        MouseEventKind::Up(button) => Some(MouseAction::Up(mouse_button(button))),
        MouseEventKind::ScrollUp => Some(MouseAction::ScrollUp),
        MouseEventKind::ScrollDown => Some(MouseAction::ScrollDown),
        MouseEventKind::Moved | MouseEventKind::ScrollLeft | MouseEventKind::ScrollRight => None,
    }
}
