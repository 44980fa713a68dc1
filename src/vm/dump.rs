//! *Dumps*: the views of the tape that a program makes for debugging, apart from its output.
//!
//! Brainfuck's `#` shows the first cells, as in `1 [2] 0 0`, where the brackets mark the pointer.
//! Boop's 💩 and 👉💩 show all of the memory, and name the last or the next command. Its 👉👉 shows a 🫵.

use std::fmt::Write;

use super::{CellIndex, Extent, Machine, Step};
use crate::lang::{Op, Pc, Program};

/// `#` shows this many cells from 0.
const FIRST_CELL_COUNT: i64 = 10;
/// If the pointer is elsewhere, `#` also shows this many cells on each side of it.
const CELLS_EACH_SIDE: i64 = 4;
/// 💩 writes out up to this many zeros in a row. More are written as a count.
const LONGEST_ZERO_RUN: u64 = 16;

/// One dump, with where and when it was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dump {
    /// The step just after the command.
    pub step: Step,
    /// The command that made it.
    pub pc: Pc,
    /// How much output came before it.
    pub output_bits: usize,
    /// The text that shows the cells.
    contents: Box<str>,
    /// The last command for 💩, or the next for 👉💩, if there is one. Its position is looked up
    /// when shown, as an edit can move it.
    named_command: Option<Pc>,
}

impl Dump {
    /// The dump that the machine's next command makes.
    pub(super) fn capture(op: Op, machine: &Machine, program: &Program) -> Self {
        let pc = machine.registers.pc;
        let (contents, named_command) = match op {
            Op::BoopUser => ("🫵".to_owned(), None),
            Op::DumpWithLast => (format_memory(machine), machine.previous_command(program)),
            Op::DumpWithNext => (format_memory(machine), Some(pc.next())),
            _ => (machine.format_first_cells(), None),
        };
        Self {
            step: machine.registers.step.plus(1),
            pc,
            output_bits: machine.registers.output_bits,
            contents: contents.into(),
            named_command: named_command.filter(|&pc| pc < program.end()),
        }
    }

    /// Roughly how much memory this dump takes.
    pub(super) fn memory_bytes(&self) -> usize {
        const ALLOCATION_OVERHEAD: usize = 16;
        size_of::<Self>() + self.contents.len() + ALLOCATION_OVERHEAD
    }

    /// What was dumped, without where and when.
    pub fn text(&self, program: &Program) -> String {
        let last_or_next =
            if program.op(self.pc) == Some(Op::DumpWithLast) { "last" } else { "next" };
        let describe =
            |pc| format!("; {last_or_next} {} at {}", program.spell(pc), program.position(pc));
        format!("{}{}", self.contents, self.named_command.map(describe).unwrap_or_default())
    }

    /// The dump as it is printed: the command, its position, the step, and what was dumped.
    pub fn line(&self, program: &Program) -> String {
        self.line_with_step(self.step.0.into(), program)
    }

    /// As [`Self::line`], with another step number, for a run that is too long for a [`Step`] to
    /// count.
    pub fn line_with_step(&self, step: u128, program: &Program) -> String {
        if program.op(self.pc) == Some(Op::BoopUser) {
            return self.text(program);
        }
        let command = program.spell(self.pc);
        let position = program.position(self.pc);
        format!("{command} {position} step {step}: {}", self.text(program))
    }
}

impl Machine {
    /// The values in a range, as in `1 [2] 0`, with the pointer's cell in brackets. Cells that the
    /// tape does not have are left out.
    pub fn format_cells(&self, extent: Extent) -> String {
        let mut text = String::new();
        for cell in (extent.low.0..=extent.high.0).map(CellIndex) {
            if self.tape.has_cell(cell) {
                push_cell(&mut text, self, cell);
            }
        }
        text.trim_start().to_owned()
    }

    /// What `#` shows: the first cells, and those round the pointer if it is elsewhere.
    pub fn format_first_cells(&self) -> String {
        let pointer = self.registers.pointer;
        let first = Extent { low: CellIndex(0), high: CellIndex(FIRST_CELL_COUNT - 1) };
        let mut text = self.format_cells(first);
        if !self.tape.has_cell(pointer) {
            text += &format!("; pointer {pointer}, outside the tape");
        } else if !first.contains(pointer) {
            let mut before = (-CELLS_EACH_SIDE..0).map(|distance| pointer + distance);
            let low = before.find(|&cell| self.tape.has_cell(cell)).unwrap_or(pointer);
            let near = self.format_cells(Extent { low, high: pointer + CELLS_EACH_SIDE });
            text += &format!("; pointer {pointer}, from cell {low}: {near}");
        }
        text
    }
}

/// Adds a space and the cell's value, which is in brackets if the pointer is there.
fn push_cell(text: &mut String, machine: &Machine, cell: CellIndex) {
    let value = machine.tape.get(cell);
    let _ = if cell == machine.registers.pointer {
        write!(text, " [{value}]")
    } else {
        write!(text, " {value}")
    };
}

/// What 💩 shows: the pointer, and the cells up to it or to the last that is not zero.
fn format_memory(machine: &Machine) -> String {
    let Extent { high, .. } = machine.tape.used();
    let pointer = machine.registers.pointer;
    let non_zero = (0..=high.0).map(CellIndex).filter(|&cell| machine.tape.get(cell) != 0);
    let mut shown: Vec<CellIndex> = non_zero.collect();
    if machine.tape.has_cell(pointer)
        && let Err(index) = shown.binary_search(&pointer)
    {
        shown.insert(index, pointer);
    }
    let mut text = format!("pointer {pointer}; memory");
    let mut next = CellIndex(0);
    for &cell in &shown {
        match (cell - next) as u64 {
            zeros @ ..=LONGEST_ZERO_RUN => text += &" 0".repeat(zeros as usize),
            zeros => text += &format!(" ({zeros} zeros)"),
        }
        push_cell(&mut text, machine, cell);
        next = cell + 1;
    }
    if shown.is_empty() {
        text += " all zero";
    }
    text
}
