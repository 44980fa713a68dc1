//! Breaks source into screen rows, anywhere in it, without reading from the start of a line.

use std::ops::Range;

use crate::lang::{Abridged, Dialect, ascii_for_cat};
use crate::source::{Offset, Position, Source};
use crate::tui::paint::{Cats, columns};

/// A long line always starts a fresh row after this many rows' worth of characters, so that
/// wrapping can start from there. If all characters are equally wide, a row starts there anyway.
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

pub type SourceRow = Range<Offset>;

#[derive(Clone, Copy)]
pub struct Wrapper<'a> {
    /// The text that is drawn, which is the abridged one if there is one.
    source: &'a Source,
    abridged: Option<&'a Abridged>,
    width: u16,
    cats: Cats,
}

impl<'a> Wrapper<'a> {
    pub fn new(source: &'a Source, dialect: Dialect, width: u16, cats: Cats) -> Self {
        // The width is rounded down to even, so that emoji, two columns each, fill a row.
        Self {
            source,
            abridged: None,
            width: width.max(TAB_STOP) & !1,
            cats: if dialect == Dialect::Boop { cats } else { Cats::Emoji },
        }
    }

    /// Draws long runs short, if a row has room for one. Offsets are still those of the whole text.
    pub fn abridging(self, abridged: Option<&'a Abridged>) -> Self {
        const WIDEST_FOLD: u16 = 12;
        let abridged = abridged.filter(|_| self.width >= WIDEST_FOLD);
        Self { source: abridged.map_or(self.source, |own| &own.source), abridged, ..self }
    }

    fn to_drawn(self, offset: Offset) -> Offset {
        self.abridged.map_or(offset, |own| own.to_short(offset))
    }

    fn to_whole(self, drawn: Offset) -> Offset {
        self.abridged.map_or(drawn, |own| own.to_original(drawn))
    }

    /// No row breaks within a run that is drawn short.
    fn outside_folds(self, drawn: Offset) -> Offset {
        self.to_drawn(self.to_whole(drawn))
    }

    /// The glyphs from `range.start` that fit in one row. Those of a short run all have its offset.
    pub fn glyphs(self, range: SourceRow) -> impl Iterator<Item = SourceGlyph> {
        let glyphs = self.drawn_glyphs(self.to_drawn(range.start)..self.to_drawn(range.end));
        glyphs.map(move |glyph| SourceGlyph { offset: self.to_whole(glyph.offset), ..glyph })
    }

    fn drawn_glyphs(self, range: SourceRow) -> impl Iterator<Item = SourceGlyph> {
        let shows_stand_ins = self.cats == Cats::Ascii;
        let mut x = 0;
        let characters = self.source.slice(range.clone()).char_indices();
        characters.map_while(move |(index, character)| {
            let (symbol, width) = match ascii_for_cat(character).filter(|_| shows_stand_ins) {
                Some(stand_in) => (stand_in, 1),
                None if character == '\t' => (' ', TAB_STOP - x % TAB_STOP),
                None => (character, columns(character)),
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
        let spacing = u32::from(self.width) * ROWS_PER_ANCHOR;
        let column = if offset == line_end { column.saturating_sub(1).max(1) } else { column };
        let anchor = (column - 1) / spacing * spacing + 1;
        let at = |column| self.outside_folds(source.offset(Position { line, column }));
        // A fold that lies across an anchor goes with what follows.
        let is_past = offset >= at(anchor + spacing) && offset < line_end;
        let anchor = if is_past { anchor + spacing } else { anchor };
        let mut start = at(anchor);
        let limit = at(anchor + spacing);
        loop {
            let end = self.row_end(start..limit);
            if offset < end || end == limit {
                return self.to_whole(start)..self.to_whole(end);
            }
            start = end;
        }
    }

    /// Breaks comments between words, where that wastes little.
    fn row_end(self, rest: SourceRow) -> Offset {
        let text = self.source.slice(rest.clone());
        let fitting = self.drawn_glyphs(rest.clone()).count();
        let Some((end, next)) = text.char_indices().nth(fitting) else {
            return rest.end;
        };
        let word = text[..end].rfind(' ').map(|space| space + 1).filter(|&word| {
            next.is_alphabetic()
                && end - word < 16
                && text[word..end].chars().all(char::is_alphabetic)
        });
        self.outside_folds(Offset::new(rest.start.index() + word.unwrap_or(end)))
    }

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

    /// The row so many rows away, or as far as there are any.
    pub fn away(self, row: SourceRow, rows: i32) -> SourceRow {
        let neighbour =
            |row: &SourceRow| if rows < 0 { self.previous(row) } else { self.next(row) };
        let walk = std::iter::successors(Some(row.clone()), neighbour);
        walk.take(rows.unsigned_abs() as usize + 1).last().unwrap_or(row)
    }
}
