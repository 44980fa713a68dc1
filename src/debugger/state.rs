//! Summaries of the current step, for front ends to show.

use crate::lang::Pc;
use crate::source::Position;
use crate::vm::{CellIndex, Comparison, Fault, Registers, RunProgress, Step};

/// Whether the run can go on from the current step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It can, or will once a pipe has supplied more input.
    Paused,
    Halted,
    /// The next command would fault.
    Fault(Fault),
    /// The next command reads, and the user has to give it input.
    NeedsInput,
}

/// The current step in brief.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub status: Status,
    pub step: Step,
    /// The next command. `None` once the program has halted.
    pub next: Option<Pc>,
    /// If the program is a translation, the position of the command that `next` was translated
    /// from.
    pub original: Option<Position>,
    pub pointer: CellIndex,
    /// The value of the cell under the pointer.
    pub cell: u32,
    /// How many bits have been read.
    pub input_bits: usize,
    /// How many bits have been written.
    pub output_bits: usize,
    /// The turn that each running loop is on, counted from 1, outermost first.
    pub turns: Vec<u64>,
    /// How many dumps have been made, by `#` or Boop's 💩.
    pub dumps: usize,
    /// How the output compares with what is expected. `None` if nothing is expected.
    pub comparison: Option<Comparison>,
}

/// How far the input and output have got at one step.
#[derive(Clone, Copy, Debug)]
pub struct StreamState {
    /// The machine's registers there, which include how many bits it has read and written.
    pub registers: Registers,
    /// Whether the run has halted or faulted there, or can go on.
    pub run_progress: RunProgress,
    /// How the output compares with what is expected. `None` if nothing is expected.
    pub comparison: Option<Comparison>,
}
