//! Draws a stream as plain text, and finds which byte is drawn where.
//!
//! Output can be very long, so only the bytes around the selection or the current step are wrapped
//! into rows. Wrapping starts from an *anchor*, a multiple of [`ANCHOR_BYTES`], so that the rows
//! do not shift with every byte that is written. In the output, lines that the user typed are shown
//! where they were read, as a terminal would echo them. A stream's `position` is the next bit to be
//! read or written.

use std::ops::Range;

use memchr::{memchr_iter, memrchr};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::view::{StreamView, TextLayout, is_continuation_byte};
use crate::tui::paint::{DIM, HIGHLIGHT, SELECTED, char_width, draw_character};
use crate::vm::StreamKind;

const TAB_STOP: u16 = 8;
const ANCHOR_BYTES: usize = 4096;

/// Even unwrapped text starts a new row after this many columns.
const MAX_ROW_WIDTH: u16 = 1_000;

/// A character as it is drawn.
#[derive(Clone, Copy)]
struct StreamGlyph {
    /// Its byte in the stream. For echoed input, the byte of output that comes after it.
    byte: usize,
    symbol: char,
    x: u16,
    /// Whether it is echoed input.
    is_typed: bool,
}

type GlyphRow = Vec<StreamGlyph>;

/// The characters of some bytes, with typed lines in their places. Their `x` is not yet set.
fn glyphs_of<'a>(
    stream: &'a StreamView,
    bytes: Range<usize>,
) -> impl Iterator<Item = StreamGlyph> + 'a {
    let characters = stream.complete_bytes()[bytes.clone()].utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|character| (Some(character), character.len_utf8()));
        valid.chain(chunk.invalid().iter().map(|_| (Some(char::REPLACEMENT_CHARACTER), 1)))
    });
    let mut next = bytes.start;
    // The empty item at the end brings in any line that was typed after the last byte.
    characters.chain([(None, 0)]).flat_map(move |(character, length)| {
        let byte = next;
        next += length;
        let written_glyph = move |symbol| StreamGlyph { byte, symbol, x: 0, is_typed: false };
        let typed_glyph = |symbol| StreamGlyph { is_typed: true, ..written_glyph(symbol) };
        let typed: Vec<StreamGlyph> =
            stream.lines_typed_before(byte).chars().map(typed_glyph).collect();
        typed.into_iter().chain(character.map(written_glyph))
    })
}

/// The width to wrap at. It is at least 2, so that a wide character fits.
fn row_width(stream: &StreamView) -> u16 {
    if stream.text_layout == TextLayout::Wrapped { stream.area.width.max(2) } else { MAX_ROW_WIDTH }
}

/// Enough bytes to fill the pane.
fn bytes_to_fill(stream: &StreamView) -> usize {
    char::MAX_LEN_UTF8 * usize::from(row_width(stream)) * usize::from(stream.area.height + 1)
}

/// Breaks glyphs into rows, and sets their `x`. No row is empty: a line break is kept as a space.
fn wrap_into_rows(glyphs: impl Iterator<Item = StreamGlyph>, width: u16) -> Vec<GlyphRow> {
    let mut rows = Vec::<GlyphRow>::new();
    let mut x = width;
    for glyph in glyphs {
        let (symbol, advance) = match glyph.symbol {
            '\n' => (' ', 0),
            '\t' => (' ', TAB_STOP - x % TAB_STOP),
            other => (other, char_width(other)),
        };
        match rows.last_mut() {
            Some(row) if x + advance <= width => row.push(StreamGlyph { symbol, x, ..glyph }),
            _ => {
                x = 0;
                rows.push(vec![StreamGlyph { symbol, x, ..glyph }]);
            }
        }
        // After a line break, `x` is past the edge, so that the next glyph starts a row.
        x = if glyph.symbol == '\n' { width + 1 } else { x + advance };
    }
    rows
}

/// The rows around the byte `centre`, and the index of the one that holds it.
fn rows_around(stream: &StreamView, centre: usize) -> (Vec<GlyphRow>, usize) {
    let length = stream.complete_bytes().len();
    let bytes_to_fill = bytes_to_fill(stream);
    let anchor = centre.min(length).saturating_sub(bytes_to_fill) / ANCHOR_BYTES * ANCHOR_BYTES;
    let rows = wrap_into_rows(
        glyphs_of(stream, anchor..length.min(centre + bytes_to_fill)),
        row_width(stream),
    );
    let row = rows.partition_point(|row| row[0].byte <= centre).saturating_sub(1);
    (rows, row)
}

/// How many rows the whole text takes. For a long text, it is only some number above the pane's
/// height.
pub fn row_count(stream: &StreamView) -> usize {
    let length = stream.complete_bytes().len();
    if length > bytes_to_fill(stream) {
        return usize::MAX;
    }
    let (rows, _) = rows_around(stream, length);
    rows.len()
}

/// The rows around the selection or the current step, and the index of the first one in view.
fn scrolled_rows(stream: &StreamView) -> (Vec<GlyphRow>, usize) {
    let height = usize::from(stream.area.height);
    let (rows, centre_row) = rows_around(stream, stream.selection.unwrap_or(stream.position) / 8);
    // Leave a row below the last, where the expected text beside this may go on.
    let row_count = rows.len() + usize::from(stream.is_more_expected() && height > 1);
    (rows, centre_row.saturating_sub(height / 2).min(row_count.saturating_sub(height)))
}

/// As many of the rows as fit, without the columns that are scrolled out of view on the left.
fn clip_to_pane(stream: &StreamView, rows: &[GlyphRow]) -> Vec<GlyphRow> {
    let hidden_columns =
        if let TextLayout::Unwrapped(columns) = stream.text_layout { columns } else { 0 };
    let shifted = |glyph: &StreamGlyph| {
        Some(StreamGlyph { x: glyph.x.checked_sub(hidden_columns)?, ..*glyph })
    };
    let shown = rows.iter().take(stream.area.height.into());
    shown.map(|row| row.iter().filter_map(shifted).collect()).collect()
}

fn visible_rows(stream: &StreamView) -> Vec<GlyphRow> {
    let (rows, top) = scrolled_rows(stream);
    clip_to_pane(stream, &rows[top..])
}

/// Draws the output that was expected. It starts where the actual text's top row does.
pub fn draw_expected(buffer: &mut Buffer, expected: &StreamView, actual: &StreamView) {
    let (rows, top) = scrolled_rows(actual);
    let top_byte = rows.get(top).map_or(0, |row| row[0].byte);
    let Some(start) =
        corresponding_byte(actual.complete_bytes(), top_byte, expected.complete_bytes())
    else {
        return;
    };
    // A typed line has the same byte as the output after it, and may begin above the top row.
    let typed_glyphs_above =
        rows[..top].iter().flatten().filter(|glyph| glyph.byte == top_byte).count();
    let end = expected.complete_bytes().len().min(start + bytes_to_fill(expected));
    let glyphs = glyphs_of(expected, start..end).enumerate();
    let shown = glyphs.skip_while(|(index, glyph)| glyph.is_typed && *index < typed_glyphs_above);
    let rows = wrap_into_rows(shown.map(|(_, glyph)| glyph), row_width(expected));
    draw_rows(buffer, expected, &clip_to_pane(expected, &rows));
}

/// The byte of `other` that has the same line and column as `byte` has in `text`, or else the end
/// of that line. `None` if `other` has too few lines.
fn corresponding_byte(text: &[u8], byte: usize, other: &[u8]) -> Option<usize> {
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
            // An invalid byte is drawn as `�`, whose length of 3 is not its length in the stream.
            // So a later byte belongs to the glyph only if it continues a character.
            let holds_bit = |bit: usize| {
                (byte..byte + symbol.len_utf8()).contains(&(bit / 8))
                    && (bit / 8 == byte || is_continuation_byte(stream.bytes[bit / 8]))
            };
            let is_input = stream.kind == StreamKind::Input;
            let style = if is_typed {
                stream.theme.accent().underlined()
            } else if stream.selection.is_some_and(holds_bit) {
                SELECTED.patch(HIGHLIGHT)
            } else if stream.wrong_byte() == Some(byte) {
                stream.theme.bad().patch(HIGHLIGHT)
            } else if is_input && byte == stream.position / 8 {
                HIGHLIGHT
            } else if is_input && byte < stream.position / 8 {
                DIM
            } else {
                Style::new()
            };
            draw_character(buffer, stream.area, (x, y), symbol, style);
        }
    }
}

fn byte_at_column(row: &[StreamGlyph], x: u16) -> Option<usize> {
    row.iter().rfind(|glyph| glyph.x <= x).map(|glyph| glyph.byte)
}

/// The byte that is drawn at a position in the pane, or else the last one before it in that row.
pub fn byte_at(stream: &StreamView, Position { x, y }: Position) -> Option<usize> {
    byte_at_column(visible_rows(stream).get(usize::from(y))?, x)
}

fn column_in_row(row: &[StreamGlyph], byte: usize) -> u16 {
    row.iter().rfind(|glyph| glyph.byte <= byte).map_or(0, |glyph| glyph.x)
}

/// The column at which a byte is drawn, before any scrolling to the side.
pub fn column_of(stream: &StreamView, byte: usize) -> u16 {
    let (rows, row) = rows_around(stream, byte);
    rows.get(row).map_or(0, |row| column_in_row(row, byte))
}

/// The byte that is drawn `distance` rows below another, or above it if that is negative.
pub fn byte_rows_away(stream: &StreamView, byte: usize, distance: isize) -> usize {
    let (rows, row) = rows_around(stream, byte);
    let x = rows.get(row).map_or(0, |row| column_in_row(row, byte));
    let target = rows.get(row.saturating_add_signed(distance)).or(rows.last());
    target.and_then(|row| byte_at_column(row, x)).unwrap_or(byte)
}
