//! The clickable places outside the panes, which let a mouse or a finger do without keys.

use ratatui::layout::Rect;

use crate::tui::events::{KeyCode, KeyPress, Modifier};
use crate::tui::keymap::all_bindings;

/// Each button of the latest frame, and where it was drawn.
pub type Buttons = Vec<(Rect, Button)>;

/// Something that can be clicked.
#[derive(Clone, Copy)]
pub enum Button {
    /// A hint on the bottom line, or the header's title. A click on it presses this key.
    Key(KeyPress),
    /// A menu's item, by its index.
    MenuItem(usize),
}

impl Button {
    /// The button for a hint's key name, such as `s` or `Ctrl-Z`. Returns `None` if the name is not
    /// that of a single key, as with `↑↓`.
    pub fn for_hint(key_name: &str) -> Option<Self> {
        if let Some(letter) = key_name.strip_prefix("Ctrl-") {
            let code = KeyCode::Char(letter.to_ascii_lowercase().parse().ok()?);
            return Some(Self::Key(KeyPress::new(code, Modifier::Control)));
        }
        let code = match key_name {
            "Space" => KeyCode::Char(' '),
            "F1" | "F2" => KeyCode::F(key_name[1..].parse().ok()?),
            _ if let Ok(symbol) = key_name.parse() => KeyCode::Char(symbol),
            _ => all_bindings().find(|binding| binding.name() == key_name)?.codes[0],
        };
        Some(Self::Key(code.into()))
    }
}
