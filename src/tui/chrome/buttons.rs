//! The clickable places outside the panes, which let a mouse or a finger do without keys.

use ratatui::layout::Rect;

use crate::tui::events::{KeyCode, KeyPress, Modifier};
use crate::tui::keymap::all_keys;

/// Each button of the latest frame, and where it was drawn.
pub type Buttons = Vec<(Rect, Button)>;

/// Something that can be clicked.
#[derive(Clone, Copy)]
pub enum Button {
    /// A hint on the bottom line. A click on it presses this key.
    Key(KeyPress),
    /// A menu's item, by its index.
    MenuItem(usize),
}

impl Button {
    /// The button for a hint's key name, such as `s` or `Ctrl-Z`. Returns `None` if the name is not
    /// that of a single key, as with `↑↓`.
    pub fn for_hint(label: &str) -> Option<Self> {
        if let Some(letter) = label.strip_prefix("Ctrl-") {
            let code = KeyCode::Char(letter.to_ascii_lowercase().parse().ok()?);
            return Some(Self::Key(KeyPress::new(code, Modifier::Control)));
        }
        let code = match label {
            "Space" => KeyCode::Char(' '),
            "F1" | "F2" => KeyCode::F(label[1..].parse().ok()?),
            _ if let Ok(symbol) = label.parse() => KeyCode::Char(symbol),
            _ => all_keys().find(|key| key.name() == label)?.codes[0],
        };
        Some(Self::Key(code.into()))
    }
}
