//! What has been proved about a run's final cells.

use std::fmt;

use bitvec::prelude::{BitVec, Lsb0, bitvec};

use super::Cells;
use crate::vm::{CellIndex, Fault, Step, Tape, grouped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Halts(Step),
    Faults(Step, Fault),
    /// The whole state repeats. No cell left of `lowest_flip` changes again.
    Cycles {
        period: u64,
        lowest_flip: Option<CellIndex>,
    },
    /// The state repeats further right.
    Drifts {
        period: u64,
        shift: usize,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Halts(step) => write!(formatter, "it halts at step {}", grouped(step.0)),
            Self::Faults(step, _) => write!(formatter, "it faults at step {}", grouped(step.0)),
            Self::Cycles { period, lowest_flip: Some(cell) } => {
                write!(formatter, "it cycles from cell {cell} on, period {}", grouped(period))
            }
            Self::Cycles { period, lowest_flip: None } => {
                write!(formatter, "it cycles with no flips, period {}", grouped(period))
            }
            Self::Drifts { period, shift } => {
                write!(formatter, "it drifts right by {shift} every {} steps", grouped(period))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Proof {
    pub reason: Reason,
    prefix: BitVec<u64, Lsb0>,
    pattern: BitVec<u64, Lsb0>,
}

impl Proof {
    /// No cell changes again.
    pub(super) fn frozen(reason: Reason, tape: &Tape) -> Self {
        Self { reason, prefix: tape.bits_from_zero().to_bitvec(), pattern: bitvec![u64, Lsb0; 0] }
    }

    /// The first `prefix` cells are final, and the `pattern` cells after them repeat for ever.
    pub(super) fn repeating(reason: Reason, tape: &Tape, prefix: usize, pattern: usize) -> Self {
        let mut cells = tape.bits_from_zero().to_bitvec();
        cells.resize(prefix + pattern, false);
        Self { reason, pattern: cells.split_off(prefix), prefix: cells }
    }

    /// The final prefix.
    pub fn cells(&self) -> Cells<'_> {
        Cells { prefix: &self.prefix, pattern: &self.pattern }
    }
}
