//! What has been proved about a run: which cells are final, what they hold, and why. A cell is
//! *final* once it will never be flipped again.

use std::fmt;

use bitvec::prelude::{BitVec, Lsb0, bitvec};

use super::strings::CellSequence;
use crate::vm::{CellIndex, Fault, Machine, Step, with_commas};

/// The kind of proof. It displays as a clause for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Halts(Step),
    Faults(Step, Fault),
    /// The whole state repeats every `period` steps. No cell left of `lowest_flip` changes again,
    /// and if that is `None`, no cell does.
    Cycles {
        period: u64,
        lowest_flip: Option<CellIndex>,
    },
    /// The state repeats every `period` steps, each time `shift` cells further right.
    Drifts {
        period: u64,
        shift: usize,
    },
    /// The first `cells` cells are never flipped again, whatever else the run does. Others may be
    /// final too. `may_fault` is true if the proof could not rule out a fault.
    PrefixIsFinal {
        cells: usize,
        may_fault: bool,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Halts(step) => write!(formatter, "it halts at step {step}"),
            Self::Faults(step, _) => write!(formatter, "it faults at step {step}"),
            Self::Cycles { period, lowest_flip: Some(cell) } => {
                write!(formatter, "it cycles from cell {cell} on, period {}", with_commas(period))
            }
            Self::Cycles { period, lowest_flip: None } => {
                write!(formatter, "it cycles with no flips, period {}", with_commas(period))
            }
            Self::Drifts { period, shift } => {
                write!(formatter, "it drifts right by {shift} every {period} steps")
            }
            Self::PrefixIsFinal { cells: ..=1, .. } => {
                formatter.write_str("cell 0 never flips again")
            }
            Self::PrefixIsFinal { cells, .. } => {
                write!(formatter, "cells 0 to {} never flip again", with_commas(cells as u64 - 1))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Proof {
    pub reason: Reason,
    /// The step from which it holds.
    pub step: Step,
    /// The final cells are `prefix`, and then `pattern` repeated for ever, if that is not empty.
    prefix: BitVec,
    pattern: BitVec,
}

impl Proof {
    /// A proof that no cell of this machine's tape changes again.
    pub(super) fn whole_tape(reason: Reason, machine: &Machine) -> Self {
        let prefix = machine.tape.bits_from_zero().to_bitvec();
        let endless_zeros = bitvec![0];
        Self { reason, step: machine.registers.step, prefix, pattern: endless_zeros }
    }

    /// A proof that the machine's first `length` cells are final.
    pub(super) fn first_cells(reason: Reason, machine: &Machine, length: usize) -> Self {
        let pattern_length = 0;
        Self::repeating(reason, machine, length, pattern_length)
    }

    /// A proof that the final cells are the machine's first `prefix_length` cells, and then its
    /// next `pattern_length` cells repeated for ever.
    pub(super) fn repeating(
        reason: Reason,
        machine: &Machine,
        prefix_length: usize,
        pattern_length: usize,
    ) -> Self {
        let mut cells = machine.tape.bits_from_zero().to_bitvec();
        cells.resize(prefix_length + pattern_length, false);
        Self {
            reason,
            step: machine.registers.step,
            pattern: cells.split_off(prefix_length),
            prefix: cells,
        }
    }

    /// Whether it covers every final cell, so that no later proof could add any.
    pub fn is_complete(&self) -> bool {
        !matches!(self.reason, Reason::PrefixIsFinal { .. })
    }

    /// Whether the proof leaves it open that the run goes on to move left of cell 0.
    pub(super) fn may_still_fault(&self) -> bool {
        matches!(self.reason, Reason::PrefixIsFinal { may_fault: true, .. })
    }

    /// The final prefix, as far as it is proved.
    pub fn cells(&self) -> CellSequence<'_> {
        CellSequence { prefix: &self.prefix, pattern: &self.pattern }
    }
}
