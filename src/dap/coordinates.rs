//! Converts between offsets in a source, and lines and columns as the editor counts them.

use std::ops::Range;

use serde_json::{Value, json};

use crate::source::{Offset, Source};

/// How an editor numbers lines and columns.
#[derive(Clone, Copy)]
pub struct Coordinates {
    /// The number of the first line: 0 or 1.
    pub first_line: u32,
    /// The number of the first column: 0 or 1.
    pub first_column: u32,
    pub column_unit: ColumnUnit,
}

impl Default for Coordinates {
    fn default() -> Self {
        Self { first_line: 1, first_column: 1, column_unit: ColumnUnit::Utf16 }
    }
}

impl Coordinates {
    /// The offset of the character that a column falls in, or of the end of a shorter line. With
    /// no column, it is the start of the line.
    pub fn offset(self, source: &Source, line: u32, column: Option<u32>) -> Offset {
        let line_from_one = line.saturating_sub(self.first_line).saturating_add(1);
        let line_span = source.line(line_from_one);
        let line_start = line_span.start.index();
        let units = column.map_or(0, |column| column.saturating_sub(self.first_column));
        let before_column = self.column_unit.prefix(source.slice(line_span), units);
        Offset::new(line_start + before_column.len())
    }

    /// A span, as the four fields that stack frames, breakpoints and their locations all have.
    pub fn span_json(self, source: &Source, span: Range<Offset>) -> Value {
        let (line, column) = self.line_and_column(source, span.start);
        let (end_line, end_column) = self.line_and_column(source, span.end);
        json!({ "line": line, "column": column, "endLine": end_line, "endColumn": end_column })
    }

    fn line_and_column(self, source: &Source, offset: Offset) -> (u32, u32) {
        let line = source.position(offset).line;
        let units = self.column_unit.count(source.slice(source.line(line).start..offset));
        (line - 1 + self.first_line, units as u32 + self.first_column)
    }
}

/// What an editor's columns count. The protocol says UTF-16 units, but some editors differ.
#[derive(Clone, Copy)]
pub enum ColumnUnit {
    Utf16,
    Byte,
    Character,
}

impl ColumnUnit {
    /// The protocol gives an editor no way to say what it counts, so this goes by the editor's
    /// name.
    pub fn for_client(id: Option<&str>) -> Self {
        match id {
            Some("neovim") => Self::Byte,
            // Helix, and a client for Emacs.
            Some("hx" | "dape") => Self::Character,
            _ => Self::Utf16,
        }
    }

    /// The length of a text in this unit.
    pub fn count(self, text: &str) -> usize {
        text.chars().map(|symbol| self.width(symbol)).sum()
    }

    /// The longest start of `text` that has whole characters, and is at most `units` long.
    pub fn prefix(self, text: &str, units: u32) -> &str {
        let mut units_so_far = 0;
        for (index, symbol) in text.char_indices() {
            units_so_far += self.width(symbol);
            if units_so_far > units as usize {
                return &text[..index];
            }
        }
        text
    }

    fn width(self, symbol: char) -> usize {
        match self {
            Self::Utf16 => symbol.len_utf16(),
            Self::Byte => symbol.len_utf8(),
            Self::Character => 1,
        }
    }
}
