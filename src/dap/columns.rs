//! What an editor counts in a line. The protocol says UTF-16 units, but not every editor obeys.

#[derive(Clone, Copy)]
pub enum ColumnUnit {
    Utf16,
    Byte,
    Character,
}

impl ColumnUnit {
    /// An editor has no way to say which it counts, so its name has to tell.
    pub fn of_client(id: Option<&str>) -> Self {
        match id {
            Some("neovim") => Self::Byte,
            Some("hx" | "dape") => Self::Character,
            _ => Self::Utf16,
        }
    }

    pub fn count(self, text: &str) -> usize {
        text.chars().map(|symbol| self.width(symbol)).sum()
    }

    /// The whole characters within so many units.
    pub fn prefix(self, text: &str, units: u32) -> &str {
        let mut seen = 0;
        let beyond = text.char_indices().find(|&(_, symbol)| {
            seen += self.width(symbol);
            seen > units as usize
        });
        beyond.map_or(text, |(index, _)| &text[..index])
    }

    fn width(self, symbol: char) -> usize {
        match self {
            Self::Utf16 => symbol.len_utf16(),
            Self::Byte => symbol.len_utf8(),
            Self::Character => 1,
        }
    }
}
