//! Breaks a program's text into screen rows.
//!
//! A line can be millions of characters long, so wrapping cannot start from its beginning. Instead,
//! every so many characters of a line there is an *anchor*, where a row always starts. To find the
//! row that holds an offset, wrapping starts from the anchor before it. With rows of 80 columns,
//! anchors are at columns 1, 1281, 2561 and so on, and finding column 2000 reads from column 1281.
//!
//! In a large program, a long run of one command is drawn short, such as `+×200`. That is a *fold*,
//! and the text with its folds is the *abridged* text. Public methods take and return offsets in
//! the original text. Private ones work in the text that is drawn, which may be the abridged one.

use std::ops::Range;

use crate::lang::{Abridged, Dialect, ascii_for_boop_symbol};
use crate::source::{Offset, Position, Source};
use crate::tui::paint::{CatStyle, char_width};

/// Anchors are this many full rows of characters apart. If all characters are equally wide, a row
/// would start at each of them anyway.
const ROWS_PER_ANCHOR: u32 = 16;
const TAB_STOP: u16 = 4;

/// A character as it is drawn.
#[derive(Clone, Copy, Debug)]
pub struct SourceGlyph {
    pub offset: Offset,
    pub symbol: char,
    pub x: u16,
    pub width: u16,
}

/// The text of one row on the screen.
pub type SourceRow = Range<Offset>;

/// Finds the rows of a text at one width. It stores none of them, so it is cheap to make.
#[derive(Clone, Copy)]
pub struct LineWrapper<'a> {
    /// The text that is drawn, which is the abridged one if there is one.
    source: &'a Source,
    abridged: Option<&'a Abridged>,
    width: u16,
    /// Whether Boop's commands, which are cat emoji, are drawn as ASCII.
    cats: CatStyle,
}

impl<'a> LineWrapper<'a> {
    pub fn new(source: &'a Source, dialect: Dialect, width: u16, cats: CatStyle) -> Self {
        // The width is rounded down to even, so that emoji, two columns each, fill a row.
        Self {
            source,
            abridged: None,
            width: width.max(TAB_STOP) / 2 * 2,
            cats: if dialect == Dialect::Boop { cats } else { CatStyle::Emoji },
        }
    }

    /// Draws the abridged text, if there is one and a row is wide enough for any fold.
    pub fn abridging(self, abridged: Option<&'a Abridged>) -> Self {
        const MAX_FOLD_WIDTH: u16 = 12;
        match abridged {
            Some(text) if self.width >= MAX_FOLD_WIDTH => {
                Self { source: &text.source, abridged, ..self }
            }
            _ => self,
        }
    }

    fn to_drawn(self, offset: Offset) -> Offset {
        self.abridged.map_or(offset, |abridged| abridged.to_short(offset))
    }

    fn to_original(self, drawn: Offset) -> Offset {
        self.abridged.map_or(drawn, |abridged| abridged.to_original(drawn))
    }

    /// Moves an offset that is inside a fold to the fold's start, so that no row breaks within one.
    fn start_of_fold(self, drawn: Offset) -> Offset {
        self.to_drawn(self.to_original(drawn))
    }

    /// The glyphs from `range.start` that fit in one row. Those of a fold all have its offset.
    pub fn glyphs(self, range: SourceRow) -> impl Iterator<Item = SourceGlyph> {
        let glyphs = self.drawn_glyphs(self.to_drawn(range.start)..self.to_drawn(range.end));
        glyphs.map(move |glyph| SourceGlyph { offset: self.to_original(glyph.offset), ..glyph })
    }

    fn drawn_glyphs(self, range: SourceRow) -> impl Iterator<Item = SourceGlyph> {
        let shows_ascii = self.cats == CatStyle::Ascii;
        let mut x = 0;
        let characters = self.source.slice(range.clone()).char_indices();
        characters.map_while(move |(index, character)| {
            let (symbol, width) =
                if shows_ascii && let Some(ascii) = ascii_for_boop_symbol(character) {
                    (ascii, 1)
                } else if character == '\t' {
                    (' ', TAB_STOP - x % TAB_STOP)
                } else {
                    (character, char_width(character))
                };
            let glyph =
                SourceGlyph { offset: Offset::new(range.start.index() + index), symbol, x, width };
            x += width;
            (x <= self.width).then_some(glyph)
        })
    }

    /// The row that holds an offset. The end of a line belongs to its last row.
    pub fn row(self, offset: Offset) -> SourceRow {
        self.row_of_drawn(self.to_drawn(offset))
    }

    fn row_of_drawn(self, offset: Offset) -> SourceRow {
        let source = self.source;
        let Position { line, column } = source.position(offset);
        let line_end = source.line(line).end;
        let anchor_spacing = u32::from(self.width) * ROWS_PER_ANCHOR;
        // Columns count from 1. The end of a line goes with the character before it.
        let column = if offset == line_end { column.saturating_sub(1).max(1) } else { column };
        let anchor = (column - 1) / anchor_spacing * anchor_spacing + 1;
        let offset_of_column =
            |column| self.start_of_fold(source.offset(Position { line, column }));
        // A fold that lies across an anchor goes with what follows.
        let is_past_next_anchor =
            offset >= offset_of_column(anchor + anchor_spacing) && offset < line_end;
        let anchor = if is_past_next_anchor { anchor + anchor_spacing } else { anchor };
        let mut start = offset_of_column(anchor);
        let next_anchor_offset = offset_of_column(anchor + anchor_spacing);
        loop {
            let end = self.row_end(start..next_anchor_offset);
            if offset < end || end == next_anchor_offset {
                return self.to_original(start)..self.to_original(end);
            }
            start = end;
        }
    }

    /// Where the row that starts at `rest.start` ends. It ends before a word of a comment, and not
    /// within it, if that wastes little space.
    fn row_end(self, rest: SourceRow) -> Offset {
        const MAX_WASTED_BYTES: usize = 15;
        let text = self.source.slice(rest.clone());
        let fitting_count = self.drawn_glyphs(rest.clone()).count();
        let Some((mut end, next)) = text.char_indices().nth(fitting_count) else {
            return rest.end;
        };
        if let Some(space) = text[..end].rfind(' ') {
            let word = &text[space + 1..end];
            let splits_word = next.is_alphabetic() && word.chars().all(char::is_alphabetic);
            if splits_word && word.len() <= MAX_WASTED_BYTES {
                end = space + 1;
            }
        }
        self.start_of_fold(Offset::new(rest.start.index() + end))
    }

    /// The row below. `None` at the end of the text.
    pub fn next(self, row: &SourceRow) -> Option<SourceRow> {
        let text = self.source.text();
        let end = self.to_drawn(row.end).index();
        let start = end + usize::from(text[end..].starts_with('\n'));
        (start < text.len()).then(|| self.row_of_drawn(Offset::new(start)))
    }

    pub fn previous(self, row: &SourceRow) -> Option<SourceRow> {
        let before = self.to_drawn(row.start).index().checked_sub(1)?;
        Some(self.row_of_drawn(Offset::new(self.source.text().floor_char_boundary(before))))
    }

    /// The row that is `rows` below `row`, or above it if that is negative. It stops at the text's
    /// ends.
    pub fn row_at_distance(self, row: SourceRow, rows: i32) -> SourceRow {
        let neighbour =
            |row: &SourceRow| if rows < 0 { self.previous(row) } else { self.next(row) };
        let walk = std::iter::successors(Some(row.clone()), neighbour);
        walk.take(rows.unsigned_abs() as usize + 1).last().unwrap_or(row)
    }
}
