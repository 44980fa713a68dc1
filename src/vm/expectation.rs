//! Compares a run's output with the output that it should give, bit by bit as the run writes it.

use std::sync::Arc;

use super::{Bits, StreamData};
use crate::lang::BitOrder;

/// The expected output, and how far the output log agrees with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    /// The expected output as the user gave it.
    original: Arc<StreamData>,
    /// The same, as bits in the order in which they should be written.
    expected_bits: Arc<Bits>,
    /// How many bits of output are known to be right.
    matched_bits: usize,
    /// Whether the bit after those has been written, and is wrong.
    has_diverged: bool,
}

/// How the output at one step compares with what is expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// The output is right so far, and the run is unfinished, or has faulted after writing it all.
    Matching,
    /// The bit at this position differs, or is more than was expected.
    Wrong(usize),
    /// The output is right so far, but the run has ended before writing it all.
    TooShort,
    /// The program has halted with just the expected output.
    Complete,
}

/// Whether a run has ended, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunProgress {
    Unfinished,
    Halted,
    Faulted,
}

impl Expectation {
    pub(super) fn new(original: StreamData, order: BitOrder) -> Self {
        let expected_bits = Arc::new(original.to_bits(order));
        Self { original: Arc::new(original), expected_bits, matched_bits: 0, has_diverged: false }
    }

    /// The expected output as the user gave it.
    pub fn original_data(&self) -> &StreamData {
        &self.original
    }

    /// The expected output as bits, in the order in which they should be written.
    pub fn expected_bits(&self) -> &Bits {
        &self.expected_bits
    }

    /// The position of the first wrong bit in the output log, if there is one. A machine that has
    /// been rewound may not have written it yet.
    pub fn first_wrong(&self) -> Option<usize> {
        self.has_diverged.then_some(self.matched_bits)
    }

    /// The comparison for a machine that has written this many bits.
    pub fn compare(&self, written_bits: usize, progress: RunProgress) -> Comparison {
        let length = self.expected_bits.len();
        // An unfinished last byte is padded with zeros, which may be just what is expected.
        let is_completed_by_padding = || {
            length.is_multiple_of(8)
                && length - written_bits < 8
                && self.expected_bits.as_slice()[written_bits..].not_any()
        };
        match (self.first_wrong().filter(|&bit| bit < written_bits), progress) {
            (Some(bit), _) => Comparison::Wrong(bit),
            (_, RunProgress::Halted) if written_bits == length || is_completed_by_padding() => {
                Comparison::Complete
            }
            (_, RunProgress::Halted | RunProgress::Faulted) if written_bits < length => {
                Comparison::TooShort
            }
            _ => Comparison::Matching,
        }
    }

    /// Compares the part of the output that is new. Its first `dropped_bits` bits are no longer in
    /// `output`.
    pub(super) fn check(&mut self, output: &Bits, dropped_bits: usize) {
        let written_bits = dropped_bits + output.len();
        while !self.has_diverged && self.matched_bits < written_bits {
            let byte_index = self.matched_bits / 8;
            let is_whole_byte_right = self.matched_bits.is_multiple_of(8)
                && (output.whole_bytes().get(byte_index - dropped_bits / 8)).is_some_and(
                    |actual| self.expected_bits.whole_bytes().get(byte_index) == Some(actual),
                );
            if is_whole_byte_right {
                self.matched_bits += 8;
            } else if self.expected_bits.get(self.matched_bits)
                == output.get(self.matched_bits - dropped_bits)
            {
                self.matched_bits += 1;
            } else {
                self.has_diverged = true;
            }
        }
    }

    /// Forgets all output after so many bits.
    pub(super) fn truncate(&mut self, written_bits: usize) {
        if written_bits <= self.matched_bits {
            self.matched_bits = written_bits;
            self.has_diverged = false;
        }
    }

    /// Takes it on trust that this many bits have been written, and are right.
    pub(super) fn assume_matched(&mut self, written_bits: usize) {
        self.matched_bits = written_bits;
        self.has_diverged = false;
    }
}
