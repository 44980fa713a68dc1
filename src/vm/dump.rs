//! What `#`, 💩 and 👉👉 put on the debug stream.

use std::fmt::Write;

use super::{CellIndex, Extent, Machine, Step};
use crate::lang::{Op, Pc, Program};

/// `#` shows this many cells from 0.
const FIRST_CELLS: i64 = 10;
/// …and this many on each side of a pointer that is elsewhere.
const NEIGHBOURS: i64 = 4;
/// 💩 writes a longer run of zeros as a count.
const LONGEST_ZERO_RUN: u64 = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dump {
    /// The moment just after the command.
    pub step: Step,
    pub pc: Pc,
    /// How much output came before it.
    pub output_bits: usize,
    cells: Box<str>,
    /// The command that 💩 names. Its position is looked up when shown, as an edit can move it.
    neighbour: Option<Pc>,
}

impl Dump {
    /// The dump that the machine's next command makes.
    pub(super) fn of(op: Op, machine: &Machine, program: &Program) -> Self {
        let pc = machine.now.pc;
        let (cells, neighbour) = match op {
            Op::BoopUser => ("🫵".to_owned(), None),
            Op::DumpWithLast => (memory(machine), machine.last_command(program)),
            Op::DumpWithNext => (memory(machine), Some(pc.next())),
            _ => (machine.first_cells(), None),
        };
        Self {
            step: machine.now.step.ahead(1),
            pc,
            output_bits: machine.now.output_bits,
            cells: cells.into(),
            neighbour: neighbour.filter(|&pc| pc < program.end()),
        }
    }

    pub(super) fn memory(&self) -> usize {
        const ALLOCATION_OVERHEAD: usize = 16;
        size_of::<Self>() + self.cells.len() + ALLOCATION_OVERHEAD
    }

    /// What was dumped, without where and when.
    pub fn text(&self, program: &Program) -> String {
        let role = if program.op(self.pc) == Some(Op::DumpWithLast) { "last" } else { "next" };
        let neighbour = |pc| format!("; {role} {} at {}", program.spell(pc), program.position(pc));
        format!("{}{}", self.cells, self.neighbour.map(neighbour).unwrap_or_default())
    }

    /// The line for the debug stream.
    pub fn line(&self, program: &Program) -> String {
        self.line_at(self.step.0.into(), program)
    }

    /// For a run whose count of steps is wider than a [`Step`].
    pub fn line_at(&self, step: u128, program: &Program) -> String {
        if program.op(self.pc) == Some(Op::BoopUser) {
            return self.text(program);
        }
        let command = program.spell(self.pc);
        let position = program.position(self.pc);
        format!("{command} {position} step {step}: {}", self.text(program))
    }
}

impl Machine {
    /// Those of these cells that the tape has, with the pointer's in brackets.
    pub fn cells(&self, cells: Extent) -> String {
        let present =
            (cells.low.0..=cells.high.0).map(CellIndex).filter(|&cell| self.tape.has(cell));
        let mut text = String::new();
        present.for_each(|cell| push_marked(&mut text, self, cell));
        text.split_off(text.len().min(1))
    }

    /// What `#` shows: the first cells, and those round the pointer if it is elsewhere.
    pub fn first_cells(&self) -> String {
        let pointer = self.now.pointer;
        let first = Extent { low: CellIndex(0), high: CellIndex(FIRST_CELLS - 1) };
        let mut text = self.cells(first);
        if !self.tape.has(pointer) {
            text += &format!("; pointer {pointer}, outside the tape");
        } else if !first.contains(pointer) {
            let mut before = (-NEIGHBOURS..0).map(|distance| pointer + distance);
            let low = before.find(|&cell| self.tape.has(cell)).unwrap_or(pointer);
            let near = self.cells(Extent { low, high: pointer + NEIGHBOURS });
            text += &format!("; pointer {pointer}, from cell {low}: {near}");
        }
        text
    }
}

/// Adds a space and the cell's value, which is in brackets if the pointer is there.
fn push_marked(text: &mut String, machine: &Machine, cell: CellIndex) {
    let value = machine.tape.get(cell);
    let _ = if cell == machine.now.pointer {
        write!(text, " [{value}]")
    } else {
        write!(text, " {value}")
    };
}

/// Memory up to the last non-zero cell or the pointer.
fn memory(machine: &Machine) -> String {
    let Extent { high, .. } = machine.tape.used();
    let pointer = machine.now.pointer;
    let non_zero = (0..=high.0).map(CellIndex).filter(|&cell| machine.tape.get(cell) != 0);
    let mut shown: Vec<CellIndex> = non_zero.collect();
    if let (true, Err(place)) = (machine.tape.has(pointer), shown.binary_search(&pointer)) {
        shown.insert(place, pointer);
    }
    let mut text = format!("pointer {pointer}; memory");
    let mut next = CellIndex(0);
    for &cell in &shown {
        match (cell - next) as u64 {
            zeros @ ..=LONGEST_ZERO_RUN => text += &" 0".repeat(zeros as usize),
            zeros => text += &format!(" ({zeros} zeros)"),
        }
        push_marked(&mut text, machine, cell);
        next = cell + 1;
    }
    if shown.is_empty() {
        text += " all zero";
    }
    text
}
