//! Each value as the editor shows it.

use serde_json::{Value, json};

use crate::console::wording;
use crate::debugger::Debugger;
use crate::lang::BitOrder;
use crate::source::visible;
use crate::vm::{Bits, CellIndex, Side};

/// A stream's text is cut to this many of its latest bytes.
const LONGEST_TEXT: usize = 200;

fn settable(name: String, value: String, expression: &str) -> Value {
    json!({ "name": name, "value": value, "evaluateName": expression, "variablesReference": 0 })
}

fn read_only(name: &str, value: impl ToString) -> Value {
    let hint = json!({ "attributes": ["readOnly"] });
    json!({ "name": name, "value": value.to_string(), "presentationHint": hint, "variablesReference": 0 })
}

/// The number, with its character if it has one to show.
pub fn cell_value(value: u32) -> String {
    match char::from_u32(value).filter(|symbol| !symbol.is_control()) {
        Some(symbol) => visible(&format!("{value} '{symbol}'")),
        None => value.to_string(),
    }
}

pub fn machine(debugger: &Debugger) -> Vec<Value> {
    let state = debugger.state();
    let mut rows = vec![
        read_only("step", state.step),
        settable("pointer".to_owned(), state.pointer.to_string(), "pointer"),
        settable("cell".to_owned(), cell_value(state.cell), "cell"),
        read_only("status", wording::status(state.status)),
    ];
    rows.extend(
        state
            .comparison
            .map(|comparison| read_only("expected output", wording::comparison(comparison))),
    );
    rows
}

/// Its name starts with its number in brackets.
pub fn cell(index: CellIndex, debugger: &Debugger) -> Value {
    let machine = debugger.machine();
    let label = debugger.labels().of(index).map(|label| format!(" {label}")).unwrap_or_default();
    let mark = if index == machine.now.pointer { " ← pointer" } else { "" };
    settable(
        format!("[{index}]{label}"),
        cell_value(machine.tape.get(index)) + mark,
        &format!("cell[{index}]"),
    )
}

pub fn cell_named(name: &str) -> Option<CellIndex> {
    CellIndex::checked(name.strip_prefix('[')?.split_once(']')?.0.parse().ok()?)
}

/// The input that is known, or the output so far.
pub struct Stream<'a> {
    bits: &'a Bits,
    length: usize,
    /// The bits that have been read or written.
    position: usize,
    side: Side,
    order: BitOrder,
}

impl<'a> Stream<'a> {
    pub fn new(side: Side, debugger: &'a Debugger) -> Self {
        let streams = debugger.streams();
        let position = side.position(&debugger.machine().now);
        let (bits, length) = match side {
            Side::Input => (&streams.input.bits, streams.input.bits.len()),
            Side::Output => (&streams.output, position),
        };
        Self { bits, length, position, side, order: debugger.bit_order() }
    }

    pub fn bytes(&self) -> usize {
        self.length.div_ceil(8)
    }

    pub fn summary(&self) -> Vec<Value> {
        let start = (self.position / 8).saturating_sub(LONGEST_TEXT);
        let end = (self.length / 8).min(start + 2 * LONGEST_TEXT).max(start);
        let bytes: Vec<u8> = (start..end).map(|index| self.value(index)).collect();
        let cut = |is_cut| if is_cut { "…" } else { "" };
        let text = format!(
            "{}{:?}{}",
            cut(start > 0),
            String::from_utf8_lossy(&bytes),
            cut(end < self.length / 8)
        );
        let done = if self.side == Side::Input { "bits read" } else { "bits written" };
        vec![read_only("text", visible(&text)), read_only(done, self.position)]
    }

    /// Its bits from either end. In a byte that is not whole, `·` stands for those to come.
    pub fn byte(&self, index: usize) -> Value {
        let mut digits = ['·'; 8];
        for bit in 8 * index..self.length.min(8 * index + 8) {
            digits[self.order.place(bit)] =
                if self.bits.get(bit) == Some(true) { '1' } else { '0' };
        }
        let (low_first, high_first): (String, String) =
            (digits.iter().collect(), digits.iter().rev().collect());
        let value =
            if digits.contains(&'·') { "…".to_owned() } else { byte_value(self.value(index)) };
        let unread = if 8 * index >= self.position { ", unread" } else { "" };
        read_only(
            &format!("[{index}]"),
            format!("{value}  msb {high_first}  lsb {low_first}{unread}"),
        )
    }

    fn value(&self, index: usize) -> u8 {
        self.order.arrange(self.bits.padded()[index])
    }
}

/// A byte above 127 is only a part of a character.
fn byte_value(byte: u8) -> String {
    if byte.is_ascii() { cell_value(byte.into()) } else { byte.to_string() }
}
