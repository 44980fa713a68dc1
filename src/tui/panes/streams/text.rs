//! A stream as plain text, which is what a program that draws wants.

use std::ops::Range;

use memchr::{memchr_iter, memrchr};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::stream::{StreamView, TextLayout};
use crate::tui::paint::{CURRENT, DIM, SELECTED, columns, put_character};
use crate::vm::Side;

const TAB_STOP: u16 = 8;
/// Where there is no line break to start from, rows start from a multiple of this.
const ANCHOR_BYTES: usize = 1 << 12;

/// Even unwrapped text starts a new row after this many columns.
const WIDEST_ROW: u16 = 1_000;

#[derive(Clone, Copy)]
struct StreamGlyph {
    /// Its byte in the stream. For echoed input, the byte of output that comes after it.
    byte: usize,
    symbol: char,
    x: u16,
    is_typed: bool,
}

type GlyphRow = Vec<StreamGlyph>;

/// The characters of some bytes, with typed lines in their places.
fn characters<'a>(
    stream: &'a StreamView,
    bytes: Range<usize>,
) -> impl Iterator<Item = StreamGlyph> + 'a {
    let written = stream.finished()[bytes.clone()].utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|character| (Some(character), character.len_utf8()));
        valid.chain(chunk.invalid().iter().map(|_| (Some(char::REPLACEMENT_CHARACTER), 1)))
    });
    let mut next = bytes.start;
    written.chain([(None, 0)]).flat_map(move |(character, length)| {
        let byte = next;
        next += length;
        let glyph = move |symbol, is_typed| StreamGlyph { byte, symbol, x: 0, is_typed };
        let typed: Vec<StreamGlyph> =
            stream.typed_before(byte).chars().map(|symbol| glyph(symbol, true)).collect();
        typed.into_iter().chain(character.map(|symbol| glyph(symbol, false)))
    })
}

fn row_width(stream: &StreamView) -> u16 {
    if stream.text_layout == TextLayout::Wrapped { stream.area.width.max(2) } else { WIDEST_ROW }
}

/// Enough bytes to fill the pane.
fn reach(stream: &StreamView) -> usize {
    4 * usize::from(row_width(stream)) * usize::from(stream.area.height + 1)
}

/// No row is empty.
fn in_rows(glyphs: impl Iterator<Item = StreamGlyph>, width: u16) -> Vec<GlyphRow> {
    let mut rows = Vec::<GlyphRow>::new();
    let mut x = width;
    for glyph in glyphs {
        let (symbol, advance) = match glyph.symbol {
            '\n' => (' ', 0),
            '\t' => (' ', TAB_STOP - x % TAB_STOP),
            other => (other, columns(other)),
        };
        if x + advance > width || rows.is_empty() {
            rows.push(Vec::new());
            x = 0;
        }
        rows.last_mut().into_iter().for_each(|row| row.push(StreamGlyph { symbol, x, ..glyph }));
        x = if glyph.symbol == '\n' { width + 1 } else { x + advance };
    }
    rows
}

/// The rows round a byte, and which of them holds it.
fn rows_round(stream: &StreamView, focus: usize) -> (Vec<GlyphRow>, usize) {
    let length = stream.finished().len();
    let reach = reach(stream);
    let anchor = focus.min(length).saturating_sub(reach) / ANCHOR_BYTES * ANCHOR_BYTES;
    let rows = in_rows(characters(stream, anchor..length.min(focus + reach)), row_width(stream));
    let row = rows.partition_point(|row| row[0].byte <= focus).saturating_sub(1);
    (rows, row)
}

/// The rows round what the pane follows, and which of them is at the pane's top.
fn scrolled_rows(stream: &StreamView) -> (Vec<GlyphRow>, usize) {
    let height = usize::from(stream.area.height);
    let (rows, focus) = rows_round(stream, stream.selection.unwrap_or(stream.position) / 8);
    // What is expected next may be on the row below the last.
    let length = rows.len() + usize::from(stream.is_more_expected() && height > 1);
    (rows, focus.saturating_sub(height / 2).min(length.saturating_sub(height)))
}

fn in_view(stream: &StreamView, rows: &[GlyphRow]) -> Vec<GlyphRow> {
    let hidden = if let TextLayout::Unwrapped(columns) = stream.text_layout { columns } else { 0 };
    let shifted =
        |glyph: &StreamGlyph| Some(StreamGlyph { x: glyph.x.checked_sub(hidden)?, ..*glyph });
    let shown = rows.iter().take(stream.area.height.into());
    shown.map(|row| row.iter().filter_map(shifted).collect()).collect()
}

fn visible_rows(stream: &StreamView) -> Vec<GlyphRow> {
    let (rows, top) = scrolled_rows(stream);
    in_view(stream, &rows[top..])
}

/// The expected text does not scroll by itself: it starts where the actual text's top row does.
pub fn draw_expected(buffer: &mut Buffer, expected: &StreamView, actual: &StreamView) {
    let (rows, top) = scrolled_rows(actual);
    let top_byte = rows.get(top).map_or(0, |row| row[0].byte);
    let Some(start) = same_place(actual.finished(), top_byte, expected.finished()) else { return };
    let typed_above = rows[..top].iter().flatten().filter(|glyph| glyph.byte == top_byte).count();
    let end = expected.finished().len().min(start + reach(expected));
    let glyphs = characters(expected, start..end).enumerate();
    let shown = glyphs.skip_while(|(index, glyph)| glyph.is_typed && *index < typed_above);
    let rows = in_rows(shown.map(|(_, glyph)| glyph), row_width(expected));
    draw_rows(buffer, expected, &in_view(expected, &rows));
}

/// The byte of another text that is on the same line, and as far along it as the line allows.
fn same_place(text: &[u8], byte: usize, other: &[u8]) -> Option<usize> {
    let before = &text[..byte];
    let column = byte - memrchr(b'\n', before).map_or(0, |end| end + 1);
    let mut starts = std::iter::once(0).chain(memchr_iter(b'\n', other).map(|end| end + 1));
    let start = starts.nth(memchr_iter(b'\n', before).count())?;
    Some((start + column).min(starts.next().map_or(other.len(), |next| next - 1)))
}

pub fn draw(buffer: &mut Buffer, stream: &StreamView) {
    draw_rows(buffer, stream, &visible_rows(stream));
}

fn draw_rows(buffer: &mut Buffer, stream: &StreamView, rows: &[GlyphRow]) {
    for (row, y) in rows.iter().zip(0..) {
        for &StreamGlyph { byte, symbol, x, is_typed } in row {
            let holds = |bit: usize| {
                (byte..byte + symbol.len_utf8()).contains(&(bit / 8))
                    && (bit / 8 == byte || stream.bytes[bit / 8] & 0xc0 == 0x80)
            };
            let style = match stream.side {
                _ if is_typed => stream.theme.accent().underlined(),
                _ if stream.selection.is_some_and(holds) => SELECTED.patch(CURRENT),
                _ if stream.wrong_byte() == Some(byte) => stream.theme.bad().patch(CURRENT),
                Side::Input if byte == stream.position / 8 => CURRENT,
                Side::Input if byte < stream.position / 8 => DIM,
                _ => Style::new(),
            };
            put_character(buffer, stream.area, (x, y), symbol, style);
        }
    }
}

fn nearest(row: &[StreamGlyph], x: u16) -> Option<usize> {
    row.iter().rfind(|glyph| glyph.x <= x).map(|glyph| glyph.byte)
}

pub fn byte_at(stream: &StreamView, Position { x, y }: Position) -> Option<usize> {
    nearest(visible_rows(stream).get(usize::from(y))?, x)
}

fn x_in(row: &[StreamGlyph], byte: usize) -> u16 {
    row.iter().rfind(|glyph| glyph.byte <= byte).map_or(0, |glyph| glyph.x)
}

pub fn column_of(stream: &StreamView, byte: usize) -> u16 {
    let (rows, row) = rows_round(stream, byte);
    rows.get(row).map_or(0, |row| x_in(row, byte))
}

/// The byte that is drawn so many rows above or below another.
pub fn rows_away(stream: &StreamView, byte: usize, distance: isize) -> usize {
    let (rows, row) = rows_round(stream, byte);
    let x = rows.get(row).map_or(0, |row| x_in(row, byte));
    let target = rows.get(row.saturating_add_signed(distance)).or(rows.last());
    target.and_then(|row| nearest(row, x)).unwrap_or(byte)
}
