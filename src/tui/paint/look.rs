//! The choices that hold for the whole screen.

use super::theme::Theme;
use crate::lang::ascii_for_cat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Unicode,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cats {
    Emoji,
    Ascii,
}

/// Whether to show what is still to come. A lesson hides that while it asks about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Future {
    Shown,
    Hidden,
    /// While a program is being written, Output shows all that it writes.
    WholeOutput,
}

#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub theme: Theme,
    pub glyphs: Glyphs,
    pub cats: Cats,
    pub future: Future,
}

impl Look {
    pub fn new(theme: Theme, glyphs: Glyphs) -> Self {
        Self {
            theme,
            glyphs,
            future: Future::Shown,
            cats: if glyphs == Glyphs::Ascii { Cats::Ascii } else { Cats::Emoji },
        }
    }

    pub fn toggle_cats(&mut self) {
        self.cats = if self.cats == Cats::Emoji { Cats::Ascii } else { Cats::Emoji };
    }

    /// bfdbg's own words, with cats as the user has chosen to see them.
    pub fn with_cats(self, text: &str) -> String {
        let stand_in = |symbol| ascii_for_cat(symbol).unwrap_or(symbol);
        match self.cats {
            Cats::Emoji => text.to_owned(),
            Cats::Ascii => text.replace('🫵', "boop!").chars().map(stand_in).collect(),
        }
    }
}
