//! The ways in which a command can fail.

use super::{CellIndex, Machine};
use crate::lang::Program;
use crate::source::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("cell {cell} is outside the tape, which has cells 0 to {last}")]
    OutsideTape { cell: CellIndex, last: CellIndex },
    #[error("the pointer cannot move left of cell 0")]
    LeftOfStart,
    #[error("using cell {cell} would take the tape past its limit of {limit} cells")]
    TapeLimit { cell: CellIndex, limit: u64 },
    #[error("there is no memory left to grow the tape to cell {0}")]
    OutOfMemory(CellIndex),
    #[error("the pointer is negative ({0}), so it cannot be shifted")]
    NegativeShift(CellIndex),
    #[error("the pointer ({0}) is too large to double")]
    PointerOverflow(CellIndex),
    #[error("the input has ended")]
    EndOfInput,
    #[error("the input is not UTF-8: the byte {0:#04x} starts no valid character here")]
    NotUtf8(u8),
    #[error("expected a decimal integer in the input, but found {0:?}")]
    NotANumber(char),
    #[error("the value read is too large for a cell of {0} bits")]
    TooLarge(u32),
}

impl Fault {
    pub fn way_out(self) -> &'static str {
        match self {
            Self::OutsideTape { cell, .. } if cell.0 < 0 => "the pointer went too far left",
            Self::OutsideTape { .. } => "--tape-size gives it more cells",
            Self::LeftOfStart => "a Boolshit tape only grows to the right",
            Self::TapeLimit { .. } => "if this is no runaway loop, raise --tape-limit",
            Self::OutOfMemory(_) => "a lower --tape-limit stops a runaway sooner",
            Self::NegativeShift(_) => "move the pointer back to 0 or beyond first",
            Self::PointerOverflow(_) => "look for a loop that keeps doubling it",
            Self::EndOfInput => "give more input, or choose another --eof",
            Self::NotUtf8(_) => "give the input as UTF-8",
            Self::NotANumber(_) => "give digits with white space between numbers",
            Self::TooLarge(32) => "give a smaller value",
            Self::TooLarge(_) => "give a smaller value, or raise --cell-bits",
        }
    }

    /// The fault marked in the source, for a machine that stands just before it.
    pub fn diagnose(self, program: &Program, machine: &Machine) -> Diagnostic {
        Diagnostic::new(format!("fault at step {}: {self}", machine.now.step))
            .at(program.source(), program.span(machine.now.pc))
            .help(self.way_out())
    }
}
