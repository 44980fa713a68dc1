//! Draws a stream as one row for each byte. A row has the bits in the order in which they are read
//! or written, and then the byte that they make. The second picture shows the other format,
//! which gives that byte for both bit orders. `▶` is the *marker* of the current byte, and `▁` is
//! the next bit to be written.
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

use super::view::StreamView;
use crate::lang::BitOrder;
use crate::tui::paint::{BOLD, DIM, HIGHLIGHT, SELECTED, character_label, draw_text};
use crate::vm::StreamKind;

/// The field for the expected byte, which comes after the hex and the character.
const EXPECTED_WIDTH: u16 = 9;
/// The hex and the character, up to where the expected byte can start.
const HEX_WIDTH: u16 = 7;
/// The hex and the character, with the gap before the next column of rows.
const HEX_WIDTH_WITH_GAP: u16 = 10;
/// The field for a byte's value under one of the two bit orders.
const ORDER_FIELD_WIDTH: u16 = 11;
/// Eight bits and a space.
const NARROW_FIELD_WIDTH: u16 = 9;
/// The two fields of bits in a wide row, where their headings are written in full.
const WIDE_BITS_WIDTH: u16 = 14;
const WIDE_BINARY_WIDTH: u16 = 11;
/// What a wide row needs after its marker and its index.
const WIDE_ROW_WIDTH: u16 = 33;
/// What a wide row needs in all, with the marker, an index of three digits and a space.
const FULL_WIDTH: u16 = WIDE_ROW_WIDTH + 5;
/// The same for a row with short headings.
const SHORT_WIDTH: u16 = 5 + 2 * NARROW_FIELD_WIDTH + HEX_WIDTH;
/// Three digits and two spaces.
const DECIMAL_WIDTH: u16 = 5;

/// How much a row can show, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowDetail {
    ShortHeadings,
    FullHeadings,
    WithDecimal,
}

/// What a row shows after its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitColumns {
    /// The byte in binary, in decimal if there is room, in hex and as a character.
    Byte,
    /// The byte that they would make under each bit order.
    BothOrders,
}

/// Where the rows are. A wide pane has several columns of them, side by side.
struct Grid {
    /// The digits of the highest byte index that may be in view.
    index_width: u16,
    /// Where the bits start, within a column.
    bits_x: u16,
    /// Where the byte in binary starts.
    binary_x: u16,
    /// Where the byte in decimal starts, if there is room for it.
    decimal_x: Option<u16>,
    /// Where the byte in hex starts.
    hex_x: u16,
    column_width: u16,
    /// Whether the fields are wide enough for their full headings.
    is_wide: bool,
    /// The number of rows in a column.
    rows: usize,
    /// The bytes in view.
    bytes: Range<usize>,
}

impl Grid {
    fn new(stream: &StreamView) -> Self {
        /// Every row is wider than this, which bounds how many can be in view.
        const MIN_ROW_WIDTH: usize = 16;
        // Output that is written bit by bit also shows the byte that its next bit will go to.
        let shows_next_bit =
            stream.kind == StreamKind::Output && stream.has_bit_io && !stream.has_halted;
        let stream_bytes = (stream.length + usize::from(shows_next_bit)).div_ceil(8);
        let expected_bytes = stream.expected.as_ref().map_or(0, |(bytes, _)| bytes.len());
        let byte_count = stream_bytes.max(expected_bytes);
        let followed_byte = stream.selection.unwrap_or(stream.position) / 8;

        // The indices get the width of those in view, and not of those that are far ahead.
        let max_in_view = stream.area.area() as usize / MIN_ROW_WIDTH;
        let index_width = byte_count.min(followed_byte + max_in_view).max(1).ilog10() as u16 + 1;
        let expected_width = if stream.expected.is_some() { EXPECTED_WIDTH } else { 0 };
        // The marker comes before the index, and a space after it.
        let bits_x = index_width + 2;
        let is_wide = stream.area.width >= bits_x + WIDE_ROW_WIDTH + expected_width;
        let binary_x = bits_x + if is_wide { WIDE_BITS_WIDTH } else { NARROW_FIELD_WIDTH };
        let binary_end = binary_x + if is_wide { WIDE_BINARY_WIDTH } else { NARROW_FIELD_WIDTH };
        let has_decimal = is_wide && stream.area.width >= width(stream, RowDetail::WithDecimal);
        let decimal_x = has_decimal.then_some(binary_end);
        let hex_x = binary_end + if has_decimal { DECIMAL_WIDTH } else { 0 };
        let column_width = hex_x + HEX_WIDTH_WITH_GAP + expected_width;

        // The headings take one row, and the last column needs no gap after it.
        let rows = usize::from(stream.area.height.saturating_sub(1));
        let capacity = rows * usize::from(((stream.area.width + 2) / column_width).max(1));
        // A single row is better spent on the byte just written than on an empty one.
        let shows_last_written =
            capacity == 1 && stream.kind == StreamKind::Output && stream.selection.is_none();
        let centre =
            if shows_last_written { stream.position.saturating_sub(1) / 8 } else { followed_byte };
        let first = centre.saturating_sub(capacity / 2).min(byte_count.saturating_sub(capacity));
        let bytes = first..byte_count.min(first + capacity);
        Self { index_width, bits_x, binary_x, decimal_x, hex_x, column_width, is_wide, rows, bytes }
    }

    fn expected_x(&self) -> u16 {
        self.hex_x + HEX_WIDTH + if self.is_wide { 2 } else { 0 }
    }

    /// The x and y at which a byte's row starts.
    fn row_start(&self, byte: usize) -> (u16, u16) {
        let index = byte - self.bytes.start;
        ((index / self.rows) as u16 * self.column_width, 1 + (index % self.rows) as u16)
    }
}

/// The width that one column of rows needs.
pub fn width(stream: &StreamView, detail: RowDetail) -> u16 {
    let row_width = match detail {
        RowDetail::ShortHeadings => SHORT_WIDTH,
        RowDetail::FullHeadings => FULL_WIDTH,
        RowDetail::WithDecimal => FULL_WIDTH + DECIMAL_WIDTH,
    };
    row_width + if stream.expected.is_some() { EXPECTED_WIDTH } else { 0 }
}

pub fn draw(buffer: &mut Buffer, stream: &StreamView, columns: BitColumns) {
    let grid = Grid::new(stream);
    for column in 0..grid.bytes.len().div_ceil(grid.rows.max(1)).max(1) as u16 {
        for (x, heading, style) in headings(stream, &grid, columns) {
            draw_text(buffer, stream.area, (column * grid.column_width + x, 0), heading, style);
        }
    }
    for byte in grid.bytes.clone() {
        let (x, y) = grid.row_start(byte);
        let mut put =
            |at, text: &str, style| draw_text(buffer, stream.area, (x + at, y), text, style);
        let starts_here = |bits: Range<usize>| !bits.is_empty() && bits.start / 8 == byte;
        if starts_here(selected_bits(stream)) {
            put(0, "▷", stream.theme.accent());
        } else if starts_here(current_bits(stream)) {
            put(0, "▶", stream.theme.accent());
        }
        put(1, &format!("{byte:>width$}", width = grid.index_width.into()), DIM);
        for bit in 8 * byte..8 * byte + 8 {
            let (digit, style) = styled_digit(stream, bit);
            put(grid.bits_x + bit as u16 % 8, digit, style);
            if columns == BitColumns::Byte {
                // In binary the high bit is always on the left. `place_in_byte` is 7 for that bit,
                // and 0 for the low one.
                put(grid.binary_x + 7 - stream.order.place_in_byte(bit) as u16, digit, style);
            }
        }
        for (at, text, style) in value_fields(stream, &grid, columns, byte) {
            put(at, &text, style);
        }
    }
}

/// The x, the text and the style of each heading.
fn headings(
    stream: &StreamView,
    grid: &Grid,
    columns: BitColumns,
) -> Vec<(u16, &'static str, Style)> {
    if columns == BitColumns::BothOrders {
        let mut headings = vec![(grid.bits_x, "bits →", DIM)];
        for (x, order, style) in order_fields(stream, grid) {
            let name = if order == BitOrder::LowFirst { "low first" } else { "high first" };
            headings.push((x, name, style));
        }
        return headings;
    }
    let [low, high] =
        if grid.is_wide { ["low first →", "high first →"] } else { ["low →", "high →"] };
    let mut headings = vec![
        (grid.bits_x, if stream.order == BitOrder::LowFirst { low } else { high }, DIM),
        (grid.binary_x, if grid.is_wide { "in binary" } else { "binary" }, DIM),
        (grid.hex_x, if grid.is_wide { "hex char" } else { "hex" }, DIM),
    ];
    if let Some(x) = grid.decimal_x {
        headings.push((x, "dec", DIM));
    }
    if stream.expected.is_some() {
        headings.push((grid.expected_x(), " expected", DIM));
    }
    headings
}

/// The x and the style of the field for each bit order. The order in use is bold.
fn order_fields(stream: &StreamView, grid: &Grid) -> [(u16, BitOrder, Style); 2] {
    [(1, BitOrder::LowFirst), (2, BitOrder::HighFirst)].map(|(field, order)| {
        let x = grid.bits_x + field * ORDER_FIELD_WIDTH - 1;
        (x, order, if order == stream.order { BOLD } else { DIM })
    })
}

/// The x, the text and the style of each field that gives a byte as a number or a character. A byte
/// that still lacks some bits has `…` for its character.
fn value_fields(
    stream: &StreamView,
    grid: &Grid,
    columns: BitColumns,
    byte: usize,
) -> Vec<(u16, String, Style)> {
    let has_some_bits = 8 * byte < stream.length;
    let is_finished = byte < stream.complete_bytes().len();
    let mut fields = Vec::new();
    if columns == BitColumns::BothOrders {
        if has_some_bits {
            for (x, order, style) in order_fields(stream, grid) {
                let value = stream.byte_value(byte, order);
                let text = if is_finished { character_at(&[value], 0) } else { "…".to_owned() };
                fields.push((x, format!("{value:02x} {text}"), style));
            }
        }
        return fields;
    }
    if has_some_bits {
        let value = stream.byte_value(byte, stream.order);
        let text = if is_finished {
            character_at(stream.complete_bytes(), byte)
        } else {
            "…".to_owned()
        };
        if let Some(x) = grid.decimal_x {
            fields.push((x, format!("{value:>3}"), Style::new()));
        }
        fields.push((grid.hex_x, format!("{value:02x}  {text}"), Style::new()));
    }
    if let Some((expected, _)) = &stream.expected {
        let text = match expected.get(byte) {
            Some(value) => format!("{value:02x} {}", character_at(expected, byte)),
            None => "the end".to_owned(),
        };
        let is_wrong = stream.wrong_byte() == Some(byte);
        let (mark, style) = if is_wrong { ("✗", stream.theme.bad()) } else { (" ", DIM) };
        fields.push((grid.expected_x(), format!("{mark}{text}"), style));
    }
    fields
}

/// The bits to mark as where the run is: the next bit or, in a language that reads and writes whole
/// bytes, the next byte of input or the last byte of output.
fn current_bits(stream: &StreamView) -> Range<usize> {
    let position = stream.position;
    if stream.has_bit_io {
        position..position + 1
    } else if stream.kind == StreamKind::Input {
        position..position + 8
    } else {
        position.saturating_sub(8)..position
    }
}

/// The selected bit or, in a language that reads and writes whole bytes, all the bits of its byte.
/// It is empty if nothing is selected.
fn selected_bits(stream: &StreamView) -> Range<usize> {
    let Some(bit) = stream.selection else { return 0..0 };
    let byte = bit / 8;
    if stream.has_bit_io { bit..bit + 1 } else { 8 * byte..8 * byte + 8 }
}

/// How one bit is drawn. One that is not there yet is a dot, or `▁` if it is the next to be
/// written.
fn styled_digit(stream: &StreamView, bit: usize) -> (&'static str, Style) {
    let is_next_to_write =
        bit == stream.position && stream.kind == StreamKind::Output && !stream.has_halted;
    let Some(is_one) = stream.bit(bit) else {
        return if is_next_to_write { ("▁", stream.theme.accent()) } else { ("·", DIM) };
    };
    let style = if selected_bits(stream).contains(&bit) {
        SELECTED.patch(HIGHLIGHT)
    } else if current_bits(stream).contains(&bit) {
        if stream.has_bit_io { HIGHLIGHT } else { stream.theme.accent() }
    } else if stream.kind == StreamKind::Input && bit < stream.position {
        DIM
    } else {
        Style::new()
    };
    (if is_one { "1" } else { "0" }, style)
}

/// The character that starts at a byte, or nothing if none does.
fn character_at(bytes: &[u8], byte: usize) -> String {
    let bytes = &bytes[byte..bytes.len().min(byte + char::MAX_LEN_UTF8)];
    let first = bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    first.map_or(String::new(), |first| character_label(first.into()))
}

/// The bit that a click selects. Outside the digits of a row, that is the last bit of its byte.
/// `None` if the click is on no row.
pub fn bit_at(stream: &StreamView, Position { x, y }: Position) -> Option<usize> {
    let grid = Grid::new(stream);
    let byte =
        grid.bytes.clone().find(|&byte| grid.row_start(byte) == (x - x % grid.column_width, y))?;
    let digit_in =
        |field_x: u16| (x % grid.column_width).checked_sub(field_x).filter(|&digit| digit < 8);
    let in_binary =
        digit_in(grid.binary_x).map(|digit| stream.order.place_in_byte(7 - usize::from(digit)));
    let bit_in_byte = digit_in(grid.bits_x).map(usize::from).or(in_binary).unwrap_or(7);
    Some((8 * byte + bit_in_byte).min(stream.length.checked_sub(1)?))
}
