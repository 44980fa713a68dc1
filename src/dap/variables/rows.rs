//! Formats each variable as a *row*: the name and the value that the editor shows on one line.

use serde_json::{Value, json};

use super::NO_CHILDREN;
use crate::console::wording;
use crate::debugger::Debugger;
use crate::lang::BitOrder;
use crate::source::printable;
use crate::vm::{Bits, CellIndex, StreamKind};

/// A stream's text starts at most this many bytes before the current position, and is at most twice
/// this long.
const TEXT_CONTEXT_BYTES: usize = 200;

/// A row that the user can change. `expression` is what the editor uses to watch it.
fn settable_row(name: String, value: String, expression: &str) -> Value {
    json!({ "name": name, "value": value, "evaluateName": expression, "variablesReference": NO_CHILDREN })
}

fn read_only_row(name: &str, value: impl ToString) -> Value {
    let hint = json!({ "attributes": ["readOnly"] });
    json!({ "name": name, "value": value.to_string(), "presentationHint": hint, "variablesReference": NO_CHILDREN })
}

/// The number, with its character if it has one to show.
pub fn cell_value(value: u32) -> String {
    match char::from_u32(value).filter(|symbol| !symbol.is_control()) {
        Some(symbol) => printable(&format!("{value} '{symbol}'")),
        None => value.to_string(),
    }
}

/// The rows of the Machine scope.
pub fn machine_rows(debugger: &Debugger) -> Vec<Value> {
    let state = debugger.state();
    let mut rows = vec![
        read_only_row("step", state.step),
        settable_row("pointer".to_owned(), state.pointer.to_string(), "pointer"),
        settable_row("cell".to_owned(), cell_value(state.cell), "cell"),
        read_only_row("status", wording::status(state.status)),
    ];
    if let Some(comparison) = state.comparison {
        rows.push(read_only_row("expected output", wording::comparison(comparison)));
    }
    rows
}

/// A cell's row. Its name is the cell's index in brackets, and then any name that it has.
pub fn cell_row(index: CellIndex, debugger: &Debugger) -> Value {
    let machine = debugger.machine();
    let label =
        debugger.labels().display_name(index).map(|label| format!(" {label}")).unwrap_or_default();
    let pointer_marker = if index == machine.registers.pointer { " ← pointer" } else { "" };
    settable_row(
        format!("[{index}]{label}"),
        cell_value(machine.tape.get(index)) + pointer_marker,
        &format!("cell[{index}]"),
    )
}

/// The cell that a name from [`cell_row`] stands for.
pub fn parse_cell_name(name: &str) -> Option<CellIndex> {
    let (index, _label) = name.strip_prefix('[')?.split_once(']')?;
    CellIndex::checked(index.parse().ok()?)
}

/// The input that is known, or the output so far.
pub struct Stream<'a> {
    bits: &'a Bits,
    /// How many of the bits are shown. Output from after the current step is not.
    length: usize,
    /// How many bits have been read or written.
    position: usize,
    kind: StreamKind,
    /// Which end of each byte comes first in the stream.
    order: BitOrder,
}

impl<'a> Stream<'a> {
    pub fn new(kind: StreamKind, debugger: &'a Debugger) -> Self {
        let streams = debugger.streams();
        let position = kind.position(&debugger.machine().registers);
        let (bits, length) = match kind {
            StreamKind::Input => (&streams.input.bits, streams.input.bits.len()),
            StreamKind::Output => (&streams.output, position),
        };
        Self { bits, length, position, kind, order: debugger.bit_order() }
    }

    pub fn byte_count(&self) -> usize {
        self.length.div_ceil(8)
    }

    /// The named rows: the stream as text, and the position in it.
    pub fn summary_rows(&self) -> Vec<Value> {
        let start = (self.position / 8).saturating_sub(TEXT_CONTEXT_BYTES);
        let end = (self.length / 8).min(start + 2 * TEXT_CONTEXT_BYTES).max(start);
        let bytes: Vec<u8> = (start..end).map(|index| self.byte_at(index)).collect();
        let ellipsis_if = |is_cut| if is_cut { "…" } else { "" };
        let text = format!(
            "{}{:?}{}",
            ellipsis_if(start > 0),
            String::from_utf8_lossy(&bytes),
            ellipsis_if(end < self.length / 8)
        );
        let position_name =
            if self.kind == StreamKind::Input { "bits read" } else { "bits written" };
        vec![read_only_row("text", printable(&text)), read_only_row(position_name, self.position)]
    }

    /// A byte's row: its value, and its bits from the most (`msb`) and from the least (`lsb`)
    /// significant. In an incomplete byte, `·` stands for the bits to come.
    pub fn byte_row(&self, index: usize) -> Value {
        let mut digits = ['·'; 8];
        for bit in 8 * index..self.length.min(8 * index + 8) {
            digits[self.order.place_in_byte(bit)] =
                if self.bits.get(bit) == Some(true) { '1' } else { '0' };
        }
        let low_first: String = digits.iter().collect();
        let high_first: String = digits.iter().rev().collect();
        let value =
            if digits.contains(&'·') { "…".to_owned() } else { byte_value(self.byte_at(index)) };
        let unread = if 8 * index >= self.position { ", unread" } else { "" };
        read_only_row(
            &format!("[{index}]"),
            format!("{value}  msb {high_first}  lsb {low_first}{unread}"),
        )
    }

    fn byte_at(&self, index: usize) -> u8 {
        self.order.reorder_bits(self.bits.padded_bytes()[index])
    }
}

/// The number, with its character if it is ASCII. A higher byte is only a part of a character.
fn byte_value(byte: u8) -> String {
    if byte.is_ascii() { cell_value(byte.into()) } else { byte.to_string() }
}
