//! The present moment in brief.

use crate::lang::Pc;
use crate::source::Position;
use crate::vm::{CellIndex, Comparison, Fault, Registers, Stage, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Paused,
    Halted,
    /// The next command would fault.
    Fault(Fault),
    NeedsInput,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub status: Status,
    pub step: Step,
    /// The next command, until the program has halted.
    pub next: Option<Pc>,
    /// In a translation, where the command is that the next one came from.
    pub original: Option<Position>,
    pub pointer: CellIndex,
    pub cell: u32,
    pub input_bits: usize,
    pub output_bits: usize,
    /// The turn that each running loop is on, outermost first.
    pub turns: Vec<u64>,
    pub dumps: usize,
    pub comparison: Option<Comparison>,
}

/// How the streams stand at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Outlook {
    pub now: Registers,
    pub stage: Stage,
    pub comparison: Option<Comparison>,
}
