//! The output that a run should give, and where it first gives something else.

use std::sync::Arc;

use super::{Bits, Given};
use crate::lang::BitOrder;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    given: Arc<Given>,
    /// In order of travel.
    expected: Arc<Bits>,
    /// How many bits of output are known to be right.
    matched: usize,
    /// Whether the bit after those has been written, and is wrong.
    has_diverged: bool,
}

/// How the output compares at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Right so far.
    Matching,
    /// This bit differs, or is more than was expected.
    Wrong(usize),
    /// The run has ended too soon.
    Short,
    Met,
}

/// Whether a run can go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Unfinished,
    Halted,
    Faulted,
}

impl Expectation {
    pub(super) fn new(given: Given, order: BitOrder) -> Self {
        let expected = Arc::new(given.travelling(order));
        Self { given: Arc::new(given), expected, matched: 0, has_diverged: false }
    }

    pub fn given(&self) -> &Given {
        &self.given
    }

    pub fn expected(&self) -> &Bits {
        &self.expected
    }

    /// The first wrong bit that the run has written, however far it has been.
    pub fn first_wrong(&self) -> Option<usize> {
        self.has_diverged.then_some(self.matched)
    }

    /// For the moment at which so many bits have been written.
    pub fn compare(&self, written: usize, stage: Stage) -> Comparison {
        let length = self.expected.len();
        // An unfinished last byte is padded with zeros, which may be just what is expected.
        let is_padded = || {
            length.is_multiple_of(8)
                && length - written < 8
                && self.expected.as_slice()[written..].not_any()
        };
        match (self.first_wrong().filter(|&bit| bit < written), stage) {
            (Some(bit), _) => Comparison::Wrong(bit),
            (_, Stage::Halted) if written == length || is_padded() => Comparison::Met,
            (_, Stage::Halted | Stage::Faulted) if written < length => Comparison::Short,
            _ => Comparison::Matching,
        }
    }

    /// Looks at the new part of the output, of which the first `dropped` bits are gone.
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

    /// Takes it as given that so many bits have been written rightly.
    pub(super) fn assume(&mut self, written: usize) {
        self.matched = written;
        self.has_diverged = false;
    }
}
