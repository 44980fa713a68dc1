//! Each byte's bits as they travel, beside what they make.
//!
//! ```text
//! │   low first →   in binary  hex char│      │   bits →    low first  high first│
//! │ 0 01000110      01100010   62  b   │      │ 0 01001011  d2         4b K      │
//! │▶1 110▁····      ····▁011   03  …   │      │▶1 110▁····  03 …       c0 …      │
//! ```

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::stream::StreamView;
use crate::lang::BitOrder;
use crate::tui::paint::{BOLD, CURRENT, DIM, SELECTED, character, put};
use crate::vm::Side;

/// The column of what is expected, after the hex and the character.
const EXPECTED_WIDTH: u16 = 9;
const HEX_WIDTH: u16 = 7;
const READING_WIDTH: u16 = 11;

/// What stands beside the travelling bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Beside {
    /// The byte in binary, in hex and as a character.
    Byte,
    /// What they would make under each order.
    BothOrders,
}

/// Where the rows are. Wide panes have several columns of them.
struct Grid {
    digits: u16,
    /// Where each field starts within a column, and the column's width.
    travel: u16,
    binary: u16,
    hex: u16,
    width: u16,
    is_roomy: bool,
    rows: usize,
    bytes: Range<usize>,
}

impl Grid {
    fn new(stream: &StreamView) -> Self {
        // A bit stream shows the byte that its next bit will go to.
        let has_open_byte = stream.side == Side::Output && stream.moves_bits && !stream.has_halted;
        let count = (stream.length + usize::from(has_open_byte))
            .div_ceil(8)
            .max(stream.expected.as_ref().map_or(0, |expected| expected.0.len()));
        let beside = if stream.expected.is_some() { EXPECTED_WIDTH } else { 0 };
        let focus = stream.selection.unwrap_or(stream.position) / 8;
        // Room for the numbers in view, and not for those of bytes that are far ahead.
        let digits = count.min(focus + stream.area.area() as usize / 16).max(1).ilog10() as u16 + 1;
        let travel = digits + 2;
        let is_roomy = stream.area.width >= travel + 33 + beside;
        let binary = travel + if is_roomy { 14 } else { 9 };
        let hex = binary + if is_roomy { 11 } else { 9 };
        let width = hex + 10 + beside;
        let rows = usize::from(stream.area.height.saturating_sub(1));
        let capacity = rows * usize::from(((stream.area.width + 2) / width).max(1));
        // A single row is better spent on the byte just written than on an empty one.
        let is_behind = capacity == 1 && stream.side == Side::Output && stream.selection.is_none();
        let focus = if is_behind { stream.position.saturating_sub(1) / 8 } else { focus };
        let first = focus.saturating_sub(capacity / 2).min(count.saturating_sub(capacity));
        Self {
            digits,
            travel,
            binary,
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

/// The width that one column of rows needs, with its full headings.
pub fn roomy_width(stream: &StreamView) -> u16 {
    38 + if stream.expected.is_some() { EXPECTED_WIDTH } else { 0 }
}

pub fn draw(buffer: &mut Buffer, stream: &StreamView, beside: Beside) {
    let grid = Grid::new(stream);
    for column in 0..grid.bytes.len().div_ceil(grid.rows.max(1)).max(1) as u16 {
        for (x, heading, style) in headings(stream, &grid, beside) {
            put(buffer, stream.area, (column * grid.width + x, 0), heading, style);
        }
    }
    for byte in grid.bytes.clone() {
        let (x, y) = grid.place(byte);
        let mut put = |at, text: &str, style| put(buffer, stream.area, (x + at, y), text, style);
        let marker = [(selected(stream), "▷"), (current(stream), "▶")]
            .into_iter()
            .find(|(bits, _)| !bits.is_empty() && bits.start / 8 == byte);
        put(0, marker.map_or("", |marker| marker.1), stream.theme.accent());
        put(1, &format!("{byte:>0$}", grid.digits.into()), DIM);
        for bit in 8 * byte..8 * byte + 8 {
            let (digit, style) = digit(stream, bit);
            put(grid.travel + bit as u16 % 8, digit, style);
            if beside == Beside::Byte {
                put(grid.binary + 7 - stream.order.place(bit) as u16, digit, style);
            }
        }
        for (at, text, style) in readings(stream, &grid, beside, byte) {
            put(at, &text, style);
        }
    }
}

fn headings(stream: &StreamView, grid: &Grid, beside: Beside) -> Vec<(u16, &'static str, Style)> {
    let [low, high] = match grid.is_roomy {
        true => ["low first →", "high first →"],
        false => ["low →", "high →"],
    };
    if beside == Beside::BothOrders {
        let names = both_orders(stream, grid).into_iter().zip(["low first", "high first"]);
        let names = names.map(|((x, _, style), name)| (x, name, style));
        return [(grid.travel, "bits →", DIM)].into_iter().chain(names).collect();
    }
    let mut headings = vec![
        (grid.travel, if stream.order == BitOrder::LowFirst { low } else { high }, DIM),
        (grid.binary, if grid.is_roomy { "in binary" } else { "binary" }, DIM),
        (grid.hex, if grid.is_roomy { "hex char" } else { "hex" }, DIM),
    ];
    headings.extend(stream.expected.is_some().then(|| (grid.expected(), " expected", DIM)));
    headings
}

/// Where each order's reading goes. The one in force stands out.
fn both_orders(stream: &StreamView, grid: &Grid) -> [(u16, BitOrder, Style); 2] {
    [(1, BitOrder::LowFirst), (2, BitOrder::HighFirst)].map(|(column, order)| {
        (
            grid.travel + column * READING_WIDTH - 1,
            order,
            if order == stream.order { BOLD } else { DIM },
        )
    })
}

fn readings(
    stream: &StreamView,
    grid: &Grid,
    beside: Beside,
    byte: usize,
) -> Vec<(u16, String, Style)> {
    let is_begun = 8 * byte < stream.length;
    let is_final = byte < stream.finished().len();
    let unless_open = |text: &dyn Fn() -> String| if is_final { text() } else { "…".to_owned() };
    if beside == Beside::BothOrders {
        let reading = |(x, order, style)| {
            let value = stream.value(byte, order);
            let text = unless_open(&|| character_at(&[value], 0));
            (x, format!("{value:02x} {text}"), style)
        };
        return both_orders(stream, grid).into_iter().filter(|_| is_begun).map(reading).collect();
    }
    let actual = is_begun.then(|| {
        let value = stream.value(byte, stream.order);
        let text = unless_open(&|| character_at(stream.finished(), byte));
        (grid.hex, format!("{value:02x}  {text}"), Style::new())
    });
    let expected = stream.expected.as_ref().map(|(expected, _)| {
        let wanted =
            expected.get(byte).map(|value| format!("{value:02x} {}", character_at(expected, byte)));
        let is_wrong = stream.wrong_byte() == Some(byte);
        let (mark, style) = if is_wrong { ("✗", stream.theme.bad()) } else { (" ", DIM) };
        (grid.expected(), format!("{mark}{}", wanted.as_deref().unwrap_or("the end")), style)
    });
    actual.into_iter().chain(expected).collect()
}

/// A byte stream's current unit is a whole byte: the next of input, the last of output.
fn current(stream: &StreamView) -> Range<usize> {
    match (stream.moves_bits, stream.side) {
        (true, _) => stream.position..stream.position + 1,
        (false, Side::Input) => stream.position..stream.position + 8,
        (false, _) => stream.position.saturating_sub(8)..stream.position,
    }
}

fn selected(stream: &StreamView) -> Range<usize> {
    let unit = |bit: usize| if stream.moves_bits { bit..bit + 1 } else { bit & !7..(bit | 7) + 1 };
    stream.selection.map_or(0..0, unit)
}

fn digit(stream: &StreamView, bit: usize) -> (&'static str, Style) {
    let is_next_out = bit == stream.position && stream.side == Side::Output && !stream.has_halted;
    let Some(is_one) = stream.bit(bit) else {
        return if is_next_out { ("▁", stream.theme.accent()) } else { ("·", DIM) };
    };
    let style = match bit {
        _ if selected(stream).contains(&bit) => SELECTED.patch(CURRENT),
        _ if current(stream).contains(&bit) && stream.moves_bits => CURRENT,
        _ if current(stream).contains(&bit) => stream.theme.accent(),
        _ if stream.side == Side::Input && bit < stream.position => DIM,
        _ => Style::new(),
    };
    (if is_one { "1" } else { "0" }, style)
}

/// A character of several bytes is shown at its first.
fn character_at(bytes: &[u8], byte: usize) -> String {
    let bytes = &bytes[byte..bytes.len().min(byte + 4)];
    let first = bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    first.map_or(String::new(), |first| character(first.into()))
}

pub fn bit_at(stream: &StreamView, Position { x, y }: Position) -> Option<usize> {
    let grid = Grid::new(stream);
    let byte = grid.bytes.clone().find(|&byte| grid.place(byte) == (x - x % grid.width, y))?;
    let from = |field: u16| (x % grid.width).checked_sub(field).filter(|&place| place < 8);
    let in_binary = from(grid.binary).map(|digit| stream.order.place(7 - usize::from(digit)));
    let place = from(grid.travel).map(usize::from).or(in_binary).unwrap_or(7);
    Some((8 * byte + place).min(stream.length.checked_sub(1)?))
}
