//! The display choices that hold for the whole screen.
//!
//! The commands of the Boop language are emoji, most of them cat faces, so they are called *cats*.
//! Each has an ASCII equivalent: `😸` is `+`.

use super::theme::Theme;
use crate::lang::ascii_for_boop_symbol;

/// Which characters the terminal can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Unicode,
    Ascii,
}

/// Whether Boop's commands are drawn as emoji or as their ASCII equivalents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CatStyle {
    Emoji,
    Ascii,
}

/// Whether the panes show what will happen after the current step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FutureVisibility {
    Shown,
    /// A lesson is asking a question, and the coming steps would give the answer away.
    Hidden,
    /// The editor is open, so the Output pane shows the output of the whole run.
    WholeOutput,
}

/// How the screen is to be drawn. Everything that draws gets a copy.
#[derive(Clone, Copy, Debug)]
pub struct Appearance {
    pub theme: Theme,
    pub glyphs: Glyphs,
    pub cats: CatStyle,
    pub future: FutureVisibility,
}

impl Appearance {
    pub fn new(theme: Theme, glyphs: Glyphs) -> Self {
        Self {
            theme,
            glyphs,
            future: FutureVisibility::Shown,
            cats: if glyphs == Glyphs::Ascii { CatStyle::Ascii } else { CatStyle::Emoji },
        }
    }

    pub fn toggle_cats(&mut self) {
        self.cats = if self.cats == CatStyle::Emoji { CatStyle::Ascii } else { CatStyle::Emoji };
    }

    /// Converts the emoji in one of bfdbg's own messages to ASCII, if the user has chosen that.
    pub fn with_cat_style(self, text: &str) -> String {
        let to_ascii = |symbol| ascii_for_boop_symbol(symbol).unwrap_or(symbol);
        match self.cats {
            CatStyle::Emoji => text.to_owned(),
            // Boop's command `👉👉` prints `🫵`, which is no command and so has no ASCII symbol.
            CatStyle::Ascii => text.replace('🫵', "boop!").chars().map(to_ascii).collect(),
        }
    }
}
