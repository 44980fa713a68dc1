//! A stream as plain text, which is what a program that draws wants.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::stream::Stream;
use crate::tui::paint::{CURRENT, DIM, SELECTED, columns, put_character};
use crate::vm::Side;

const TAB_STOP: u16 = 8;
/// Where there is no line break to start from, rows start from a multiple of this.
const ANCHOR_BYTES: usize = 1 << 12;

#[derive(Clone, Copy)]
struct Glyph {
    byte: usize,
    symbol: char,
    x: u16,
}

/// The rows round a byte, and which of them holds it. No row is empty.
fn rows_round(stream: &Stream, focus: usize) -> (Vec<Vec<Glyph>>, usize) {
    let (bytes, width) = (stream.finished(), stream.area.width.max(2));
    let reach = 4 * usize::from(width) * usize::from(stream.area.height + 1);
    let anchor = focus.min(bytes.len()).saturating_sub(reach) / ANCHOR_BYTES * ANCHOR_BYTES;
    let (mut rows, mut x, mut byte) = (Vec::<Vec<Glyph>>::new(), width, anchor);
    for chunk in bytes[anchor..bytes.len().min(focus + reach)].utf8_chunks() {
        let valid = chunk.valid().chars().map(|character| (character, character.len_utf8()));
        for (character, length) in
            valid.chain(chunk.invalid().iter().map(|_| (char::REPLACEMENT_CHARACTER, 1)))
        {
            let (symbol, advance) = match character {
                '\n' => (' ', 0),
                '\t' => (' ', TAB_STOP - x % TAB_STOP),
                _ => (character, columns(character)),
            };
            if x + advance > width || rows.is_empty() {
                rows.push(Vec::new());
                x = 0;
            }
            rows.last_mut().into_iter().for_each(|row| row.push(Glyph { byte, symbol, x }));
            x = if character == '\n' { width + 1 } else { x + advance };
            byte += length;
        }
    }
    let row = rows.partition_point(|row| row[0].byte <= focus).saturating_sub(1);
    (rows, row)
}

fn visible_rows(stream: &Stream) -> Vec<Vec<Glyph>> {
    let height = usize::from(stream.area.height);
    let (rows, focus) = rows_round(stream, stream.selection.unwrap_or(stream.position) / 8);
    let first = focus.saturating_sub(height / 2).min(rows.len().saturating_sub(height));
    rows.into_iter().skip(first).take(height).collect()
}

pub fn draw(buffer: &mut Buffer, stream: &Stream) {
    for (row, y) in visible_rows(stream).iter().zip(0..) {
        for &Glyph { byte, symbol, x } in row {
            let holds = |bit: usize| {
                (byte..byte + symbol.len_utf8()).contains(&(bit / 8))
                    && (bit / 8 == byte || stream.bytes[bit / 8] & 0xc0 == 0x80)
            };
            let style = match stream.side {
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

/// The byte that is drawn so many rows above or below another.
pub fn rows_away(stream: &Stream, byte: usize, distance: isize) -> usize {
    let (rows, row) = rows_round(stream, byte);
    let x = rows
        .get(row)
        .and_then(|row| row.iter().rfind(|glyph| glyph.byte <= byte))
        .map_or(0, |glyph| glyph.x);
    let target = rows.get(row.saturating_add_signed(distance)).or(rows.last());
    target.and_then(|row| nearest(row, x)).unwrap_or(byte)
}
