//! A program's text, with quick look-ups between byte offsets and line:column.

use std::fmt;
use std::ops::Range;

/// A byte offset into a [`Source`]'s text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Offset(pub u32);

impl Offset {
    /// Sources are capped far below 4 GiB, so every index fits.
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Line and column, both from 1. Columns count Unicode scalar values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// The most bytes between two entries of a source's index. A look-up scans on from the nearest
/// entry, so it is quick however long the file or the line is.
const INDEX_SPACING: usize = 256;

/// A place in the text whose position has been worked out in advance.
#[derive(Clone, Copy, Debug)]
struct IndexEntry {
    offset: Offset,
    position: Position,
}

/// Text whose line breaks are all `\n`, with the name of its file.
///
/// ```ignore
/// let source = Source::new("a.b", "+\r\n-.");
/// assert_eq!(source.position(Offset(3)), Position { line: 2, column: 2 });
/// assert_eq!(source.slice(source.line(2)), "-.");
/// ```
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    /// The positions of places at intervals through the text. The first is its start.
    position_index: Vec<IndexEntry>,
}

/// The text with each CRLF, and each carriage return by itself, turned into a line feed.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            text = with_line_feeds(&text);
        }
        let mut last_entry =
            IndexEntry { offset: Offset(0), position: Position { line: 1, column: 1 } };
        let mut position_index = vec![last_entry];
        while last_entry.offset.index() + INDEX_SPACING < text.len() {
            let end = text.floor_char_boundary(last_entry.offset.index() + INDEX_SPACING);
            last_entry = IndexEntry {
                offset: Offset::new(end),
                position: position_after(
                    last_entry.position,
                    &text[last_entry.offset.index()..end],
                ),
            };
            position_index.push(last_entry);
        }
        Self { name: name.into(), text, position_index }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn end(&self) -> Offset {
        Offset::new(self.text.len())
    }

    pub fn position(&self, offset: Offset) -> Position {
        let next_entry = self.position_index.partition_point(|entry| entry.offset <= offset);
        let from = self.position_index[next_entry - 1];
        position_after(from.position, &self.text[from.offset.index()..offset.index()])
    }

    /// The offset of a position, clamped to the end of its line, or of the text.
    pub fn offset(&self, position: Position) -> Offset {
        let next_entry = self.position_index.partition_point(|entry| entry.position <= position);
        let from = self.position_index[next_entry.saturating_sub(1)];
        let mut current = from.position;
        for (index, character) in self.text[from.offset.index()..].char_indices() {
            if current >= position || (current.line == position.line && character == '\n') {
                return Offset::new(from.offset.index() + index);
            }
            current = match character {
                '\n' => Position { line: current.line + 1, column: 1 },
                _ => Position { column: current.column + 1, ..current },
            };
        }
        self.end()
    }

    /// Where a line starts and ends, without its line break. Lines count from 1.
    pub fn line(&self, line: u32) -> Range<Offset> {
        let offset_of_column = |column| self.offset(Position { line, column });
        // A column past the end of the line is clamped to that end.
        offset_of_column(1)..offset_of_column(u32::MAX)
    }

    /// A final line break ends the last line; it does not start another.
    pub fn line_count(&self) -> u32 {
        self.position(self.end()).line - u32::from(self.text.ends_with('\n'))
    }

    pub fn slice(&self, range: Range<Offset>) -> &str {
        &self.text[range.start.index()..range.end.index()]
    }
}

/// The position at the end of `text`, which begins at `start`.
fn position_after(start: Position, text: &str) -> Position {
    match text.rsplit_once('\n') {
        None => Position { line: start.line, column: start.column + text.chars().count() as u32 },
        Some((before, last_line)) => Position {
            line: start.line + 1 + memchr::memchr_iter(b'\n', before.as_bytes()).count() as u32,
            column: 1 + last_line.chars().count() as u32,
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_break_counts_once() {
        let source = Source::new("x", "a\r\nb\rc\nd\n");
        assert_eq!(source.text(), "a\nb\nc\nd\n");
        assert_eq!(source.line_count(), 4);
    }

    #[test]
    fn offsets_and_positions_agree_across_index_entries() {
        let source = Source::new("x", format!("{0}\n\n{0}é", "😺+".repeat(300)).repeat(2));
        let mut expected = Position { line: 1, column: 1 };
        for (index, character) in source.text().char_indices() {
            assert_eq!(source.position(Offset::new(index)), expected);
            assert_eq!(source.offset(expected), Offset::new(index));
            expected.column += 1;
            if character == '\n' {
                expected = Position { line: expected.line + 1, column: 1 };
            }
        }
    }

    #[test]
    fn a_position_past_the_end_is_clamped() {
        let source = Source::new("x", "ab\ncd");
        assert_eq!(source.slice(source.line(1)), "ab");
        assert_eq!(source.offset(Position { line: 9, column: 1 }), source.end());
    }
}
