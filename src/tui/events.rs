//! Keys, mouse actions and other input from the user. `terminal` and `browser` each translate their
//! own events into these, so that the rest of the screen is the same for both.

use ratatui::layout::Position;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UserEvent {
    Key(KeyPress),
    Mouse(MouseEvent),
    Paste(String),
    /// The window now has this many columns and rows.
    Resize(u16, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyPress {
    pub code: KeyCode,
    pub modifier: Modifier,
    pub shift: Shift,
}

/// Which key was pressed. The hints and the help show most variants by their names here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(clippy::min_ident_chars, reason = "`F` is what the function keys are called")]
pub enum KeyCode {
    Char(char),
    Enter,
    Esc,
    Tab,
    /// Shift-Tab.
    BackTab,
    Backspace,
    Delete,
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    /// A function key, such as F1.
    F(u8),
    /// Any key that is not listed here. It does nothing, except to answer "press any other key".
    Other,
}

/// What is held down, apart from Shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    None,
    Control,
    /// A terminal also reports this when Esc and another key arrive together.
    Alt,
    /// The key that selects a third character, such as `[` on a German keyboard. The character
    /// is already in the key's code.
    AltGr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    Released,
    Held,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MouseEvent {
    pub action: MouseAction,
    /// The column and row of the screen, counted from 0.
    pub at: Position,
    pub shift: Shift,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseAction {
    Down(MouseButton),
    Drag(MouseButton),
    Up(MouseButton),
    ScrollUp,
    ScrollDown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseButton {
    Left,
    Middle,
    Right,
}

impl KeyPress {
    pub fn new(code: KeyCode, modifier: Modifier) -> Self {
        Self { code, modifier, shift: Shift::Released }
    }

    /// Whether this modifier is held, and Shift is not.
    pub fn has_only(self, modifier: Modifier) -> bool {
        self == Self::new(self.code, modifier)
    }

    /// Whether this is Ctrl and the letter, with nothing else held.
    pub fn is_control(self, letter: char) -> bool {
        self == Self::new(KeyCode::Char(letter), Modifier::Control)
    }

    pub fn character(self) -> Option<char> {
        if let KeyCode::Char(character) = self.code { Some(character) } else { None }
    }
}

impl From<KeyCode> for KeyPress {
    fn from(code: KeyCode) -> Self {
        Self::new(code, Modifier::None)
    }
}
