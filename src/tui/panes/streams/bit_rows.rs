//! Each byte's bits in travel order beside the same bits as people write them.
//!
//! ```text
//! │   write order → as written hex char│
//! │  0 01000110     01100010   62  b   │
//! │▶ 1 110▁····     ····▁011   03  …   │
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::stream::Stream;
use crate::tui::paint::{CURRENT, DIM, SELECTED, character, put};
use crate::vm::Side;

/// The column of what is expected, after the hex and the character.
const EXPECTED_WIDTH: u16 = 9;
const HEX_WIDTH: u16 = 7;

/// Where the rows are. Wide panes have several columns of them.
struct Grid {
    digits: u16,
    /// Where each field starts within a column, and the column's width.
    travel: u16,
    written: u16,
    hex: u16,
    width: u16,
    is_roomy: bool,
    rows: usize,
    bytes: std::ops::Range<usize>,
}

impl Grid {
    fn new(stream: &Stream) -> Self {
        // A bit stream shows the byte that its next bit will go to.
        let has_open_byte = stream.side == Side::Output && stream.moves_bits && !stream.has_halted;
        let count = (stream.length + usize::from(has_open_byte))
            .div_ceil(8)
            .max(stream.expected.map_or(0, |expected| expected.0.len()));
        let beside = if stream.expected.is_some() { EXPECTED_WIDTH } else { 0 };
        let digits = count.max(1).ilog10() as u16 + 1;
        let travel = digits + 2;
        let is_roomy = stream.area.width >= travel + 33 + beside;
        let written = travel + if is_roomy { 14 } else { 9 };
        let hex = written + if is_roomy { 11 } else { 9 };
        let (width, rows) = (hex + 10 + beside, usize::from(stream.area.height.saturating_sub(1)));
        let capacity = rows * usize::from(((stream.area.width + 2) / width).max(1));
        let focus = stream.selection.unwrap_or(stream.position) / 8;
        let first = focus.saturating_sub(capacity / 2).min(count.saturating_sub(capacity));
        Self {
            digits,
            travel,
            written,
            hex,
            width,
            is_roomy,
            rows,
            bytes: first..count.min(first + capacity),
        }
    }

    fn expected(&self) -> u16 {
        self.hex + HEX_WIDTH + if self.is_roomy { 2 } else { 0 }
    }

    fn place(&self, byte: usize) -> (u16, u16) {
        let index = byte - self.bytes.start;
        ((index / self.rows) as u16 * self.width, 1 + (index % self.rows) as u16)
    }
}

pub fn draw(buffer: &mut Buffer, stream: &Stream) {
    let grid = Grid::new(stream);
    let mut put = |at, text: &str, style| put(buffer, stream.area, at, text, style);
    let verb = if stream.side == Side::Input { "read" } else { "write" };
    for column in 0..grid.bytes.len().div_ceil(grid.rows.max(1)).max(1) as u16 {
        let (travel, written) = if grid.is_roomy {
            (format!("{verb} order →"), "as written")
        } else {
            (format!("{verb} →"), "written")
        };
        for (x, heading) in [
            (grid.travel, &*travel),
            (grid.written, written),
            (grid.hex, if grid.is_roomy { "hex char" } else { "hex" }),
        ] {
            put((column * grid.width + x, 0), heading, DIM);
        }
        if stream.expected.is_some() {
            put((column * grid.width + grid.expected(), 0), " expected", DIM);
        }
    }
    // A byte stream's current unit is a whole byte: the next of input, the last of output.
    let current = match (stream.moves_bits, stream.side) {
        (true, _) => stream.position..stream.position + 1,
        (false, Side::Input) => stream.position..stream.position + 8,
        (false, _) => stream.position.saturating_sub(8)..stream.position,
    };
    let selected = stream
        .selection
        .map_or(0..0, |bit| if stream.moves_bits { bit..bit + 1 } else { bit & !7..(bit | 7) + 1 });
    for byte in grid.bytes.clone() {
        let (x, y) = grid.place(byte);
        let marker = [(&selected, "▷"), (&current, "▶")]
            .into_iter()
            .find(|(bits, _)| !bits.is_empty() && bits.start / 8 == byte);
        put((x, y), marker.map_or("", |marker| marker.1), stream.theme.accent());
        put((x + 1, y), &format!("{byte:>0$}", grid.digits.into()), DIM);
        let mut value = 0;
        for (bit, place) in (8 * byte..).zip(0..8) {
            let (digit, style) = match stream.bit(bit) {
                None if bit == stream.position
                    && stream.side == Side::Output
                    && !stream.has_halted =>
                {
                    ("▁", stream.theme.accent())
                }
                None => ("·", DIM),
                Some(is_one) => {
                    value |= u32::from(is_one) << place;
                    let style = match bit {
                        _ if selected.contains(&bit) => SELECTED.patch(CURRENT),
                        _ if current.contains(&bit) && current.len() == 1 => CURRENT,
                        _ if current.contains(&bit) => stream.theme.accent(),
                        _ if stream.side == Side::Input && bit < stream.position => DIM,
                        _ => Style::new(),
                    };
                    (if is_one { "1" } else { "0" }, style)
                }
            };
            put((x + grid.travel + place, y), digit, style);
            put((x + grid.written + 7 - place, y), digit, style);
        }
        if 8 * byte < stream.length {
            let is_final = byte < stream.finished.len();
            let text = if is_final { character_at(stream.bytes, byte) } else { "…".to_owned() };
            put((x + grid.hex, y), &format!("{value:02x}  {text}"), Style::new());
        }
        if let Some((expected, _)) = stream.expected {
            let wanted = expected
                .get(byte)
                .map(|value| format!("{value:02x} {}", character_at(expected, byte)));
            let (mark, style) = if stream.wrong_byte() == Some(byte) {
                ("✗", stream.theme.bad())
            } else {
                (" ", DIM)
            };
            put(
                (x + grid.expected(), y),
                &format!("{mark}{}", wanted.as_deref().unwrap_or("the end")),
                style,
            );
        }
    }
}

/// A character of several bytes is shown at its first.
fn character_at(bytes: &[u8], byte: usize) -> String {
    let bytes = &bytes[byte..bytes.len().min(byte + 4)];
    let first = bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    first.map_or(String::new(), |first| character(first.into()))
}

pub fn bit_at(stream: &Stream, Position { x, y }: Position) -> Option<usize> {
    let grid = Grid::new(stream);
    let byte = grid.bytes.clone().find(|&byte| grid.place(byte) == (x - x % grid.width, y))?;
    let from = |field: u16| (x % grid.width).checked_sub(field).filter(|&place| place < 8);
    let place = from(grid.travel).or(from(grid.written).map(|place| 7 - place)).unwrap_or(7);
    Some((8 * byte + usize::from(place)).min(stream.length.checked_sub(1)?))
}
