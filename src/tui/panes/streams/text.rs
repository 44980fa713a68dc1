//! A stream as plain text, which is what a program that draws wants.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::stream::{Stream, TextLayout};
use crate::tui::paint::{CURRENT, DIM, SELECTED, columns, put_character};
use crate::vm::Side;

const TAB_STOP: u16 = 8;
/// Where there is no line break to start from, rows start from a multiple of this.
const ANCHOR_BYTES: usize = 1 << 12;

/// Even unwrapped text starts a new row after this many columns.
const WIDEST_ROW: u16 = 1_000;

#[derive(Clone, Copy)]
struct Glyph {
    /// For what was typed, the byte that it stands before.
    byte: usize,
    symbol: char,
    x: u16,
    is_typed: bool,
}

/// The characters of some bytes, with typed lines in their places.
fn characters<'a>(stream: &'a Stream, bytes: Range<usize>) -> impl Iterator<Item = Glyph> + 'a {
    let written = stream.finished()[bytes.clone()].utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|character| (Some(character), character.len_utf8()));
        valid.chain(chunk.invalid().iter().map(|_| (Some(char::REPLACEMENT_CHARACTER), 1)))
    });
    let mut next = bytes.start;
    written.chain([(None, 0)]).flat_map(move |(character, length)| {
        let byte = next;
        next += length;
        let glyph = move |symbol, is_typed| Glyph { byte, symbol, x: 0, is_typed };
        let typed: Vec<Glyph> =
            stream.typed_before(byte).chars().map(|symbol| glyph(symbol, true)).collect();
        typed.into_iter().chain(character.map(|symbol| glyph(symbol, false)))
    })
}

/// The rows round a byte, and which of them holds it. No row is empty.
fn rows_round(stream: &Stream, focus: usize) -> (Vec<Vec<Glyph>>, usize) {
    let width = if stream.text_layout == TextLayout::Wrapped {
        stream.area.width.max(2)
    } else {
        WIDEST_ROW
    };
    let (length, reach) =
        (stream.finished().len(), 4 * usize::from(width) * usize::from(stream.area.height + 1));
    let anchor = focus.min(length).saturating_sub(reach) / ANCHOR_BYTES * ANCHOR_BYTES;
    let (mut rows, mut x) = (Vec::<Vec<Glyph>>::new(), width);
    for glyph in characters(stream, anchor..length.min(focus + reach)) {
        let (symbol, advance) = match glyph.symbol {
            '\n' => (' ', 0),
            '\t' => (' ', TAB_STOP - x % TAB_STOP),
            other => (other, columns(other)),
        };
        if x + advance > width || rows.is_empty() {
            rows.push(Vec::new());
            x = 0;
        }
        rows.last_mut().into_iter().for_each(|row| row.push(Glyph { symbol, x, ..glyph }));
        x = if glyph.symbol == '\n' { width + 1 } else { x + advance };
    }
    let row = rows.partition_point(|row| row[0].byte <= focus).saturating_sub(1);
    (rows, row)
}

fn visible_rows(stream: &Stream) -> Vec<Vec<Glyph>> {
    let height = usize::from(stream.area.height);
    let (rows, focus) = rows_round(stream, stream.selection.unwrap_or(stream.position) / 8);
    let first = focus.saturating_sub(height / 2).min(rows.len().saturating_sub(height));
    let hidden = if let TextLayout::Unwrapped(columns) = stream.text_layout { columns } else { 0 };
    let shifted = |glyph: Glyph| Some(Glyph { x: glyph.x.checked_sub(hidden)?, ..glyph });
    rows.into_iter()
        .skip(first)
        .take(height)
        .map(|row| row.into_iter().filter_map(shifted).collect())
        .collect()
}

pub fn draw(buffer: &mut Buffer, stream: &Stream) {
    for (row, y) in visible_rows(stream).iter().zip(0..) {
        for &Glyph { byte, symbol, x, is_typed } in row {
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

fn nearest(row: &[Glyph], x: u16) -> Option<usize> {
    row.iter().rfind(|glyph| glyph.x <= x).map(|glyph| glyph.byte)
}

pub fn byte_at(stream: &Stream, Position { x, y }: Position) -> Option<usize> {
    nearest(visible_rows(stream).get(usize::from(y))?, x)
}

fn x_in(row: &[Glyph], byte: usize) -> u16 {
    row.iter().rfind(|glyph| glyph.byte <= byte).map_or(0, |glyph| glyph.x)
}

pub fn column_of(stream: &Stream, byte: usize) -> u16 {
    let (rows, row) = rows_round(stream, byte);
    rows.get(row).map_or(0, |row| x_in(row, byte))
}

/// The byte that is drawn so many rows above or below another.
pub fn rows_away(stream: &Stream, byte: usize, distance: isize) -> usize {
    let (rows, row) = rows_round(stream, byte);
    let x = rows.get(row).map_or(0, |row| x_in(row, byte));
    let target = rows.get(row.saturating_add_signed(distance)).or(rows.last());
    target.and_then(|row| nearest(row, x)).unwrap_or(byte)
}
