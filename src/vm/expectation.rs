//! Compares a run's output with the output that it should give, as it is written.

use std::sync::Arc;

use super::{Bits, StreamData};
use crate::lang::BitOrder;

/// The expected output, and how far the output log agrees with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    /// The expected output as the user gave it.
    original: Arc<StreamData>,
    /// The same, as bits in the order in which they should be written.
    expected: Arc<Bits>,
    /// How many bits of output are known to be right.
    matched: usize,
    /// Whether the bit after those has been written, and is wrong.
    has_diverged: bool,
}

/// How the output at one step compares with what is expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// The output is right so far, but the program has not halted.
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
        let expected = Arc::new(original.to_bits(order));
        Self { original: Arc::new(original), expected, matched: 0, has_diverged: false }
    }

    /// The expected output as the user gave it.
    pub fn data(&self) -> &StreamData {
        &self.original
    }

    pub fn expected(&self) -> &Bits {
        &self.expected
    }

    /// The position of the first wrong bit in the output log, which may be ahead of a given
    /// machine.
    pub fn first_wrong(&self) -> Option<usize> {
        self.has_diverged.then_some(self.matched)
    }

    /// The comparison for a machine that has written this many bits.
    pub fn compare(&self, written: usize, progress: RunProgress) -> Comparison {
        let length = self.expected.len();
        // An unfinished last byte is padded with zeros, which may be just what is expected.
        let is_padded = || {
            length.is_multiple_of(8)
                && length - written < 8
                && self.expected.as_slice()[written..].not_any()
        };
        match (self.first_wrong().filter(|&bit| bit < written), progress) {
            (Some(bit), _) => Comparison::Wrong(bit),
            (_, RunProgress::Halted) if written == length || is_padded() => Comparison::Complete,
            (_, RunProgress::Halted | RunProgress::Faulted) if written < length => {
                Comparison::TooShort
            }
            _ => Comparison::Matching,
        }
    }

    /// Compares the part of the output that is new. Its first `dropped` bits are no longer in
    /// `output`.
    pub(super) fn check(&mut self, output: &Bits, dropped: usize) {
        let written = dropped + output.len();
        while !self.has_diverged && self.matched < written {
            let byte = self.matched / 8;
            let is_whole_byte_right = self.matched.is_multiple_of(8)
                && (output.whole_bytes().get(byte - dropped / 8))
                    .is_some_and(|actual| self.expected.whole_bytes().get(byte) == Some(actual));
            if is_whole_byte_right {
                self.matched += 8;
            } else if self.expected.get(self.matched) == output.get(self.matched - dropped) {
                self.matched += 1;
            } else {
                self.has_diverged = true;
            }
        }
    }

    /// Forgets all output after so many bits.
    pub(super) fn truncate(&mut self, written: usize) {
        if written <= self.matched {
            self.matched = written;
            self.has_diverged = false;
        }
    }

    /// Takes it on trust that this many bits have been written, and are right.
    pub(super) fn assume_matched(&mut self, written: usize) {
        self.matched = written;
        self.has_diverged = false;
    }
}
