//! The ways in which a command can fail.

use super::CellIndex;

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
    #[error("cell {cell} would become {value}, which does not fit in it")]
    Overflow { cell: CellIndex, value: i64 },
    #[error("the input has ended")]
    EndOfInput,
    #[error("the input is not UTF-8: the byte {0:#04x} starts no valid character here")]
    NotUtf8(u8),
    #[error("expected a decimal integer in the input, but found {0:?}")]
    NotANumber(char),
    #[error("the value read is too large for a cell of {0} bits")]
    TooLarge(u32),
}
