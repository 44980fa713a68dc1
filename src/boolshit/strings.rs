//! Reads cells as a list of bit strings: `1b` adds the bit b to a string, and `0` ends it.

use std::ops::Range;

use bitvec::prelude::{BitSlice, Lsb0, bits};

use super::index::Index;
use crate::vm::{Bits, Tape};

/// A prefix, and then a pattern for ever. With an empty pattern the cells end after the prefix.
#[derive(Clone, Copy, Debug)]
pub struct CellSequence<'a> {
    pub prefix: &'a BitSlice,
    pub pattern: &'a BitSlice,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Escaped {
    pub bits: Bits,
    /// Its cells, the closing 0 included.
    pub cells: Range<usize>,
}

impl<'a> CellSequence<'a> {
    /// The tape as it stands, with its endless zeros.
    pub fn of(tape: &'a Tape) -> Self {
        Self { prefix: tape.bits_from_zero(), pattern: bits![static 0] }
    }

    /// No more than so many cells of the prefix; if that is not all, nothing follows them.
    pub fn cut(self, cells: usize) -> Self {
        match self.prefix.get(..cells).filter(|prefix| prefix.len() < self.prefix.len()) {
            Some(prefix) => Self { prefix, pattern: BitSlice::empty() },
            None => self,
        }
    }

    pub fn get(&self, cell: usize) -> Option<bool> {
        match cell.checked_sub(self.prefix.len()) {
            None => Some(self.prefix[cell]),
            Some(past) => Some(self.pattern[past.checked_rem(self.pattern.len())?]),
        }
    }

    /// The cells of each finished string, in order.
    pub fn spans(self) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        std::iter::from_fn(move || {
            // Two patterns past the prefix, a string that has not ended never will.
            let hopeless = start.max(self.prefix.len()) + 2 * self.pattern.len() + 2;
            let end = (start..hopeless).step_by(2).find(|&cell| self.get(cell) != Some(true))?;
            self.get(end)?;
            Some(std::mem::replace(&mut start, end + 1)..end + 1)
        })
    }

    pub fn unescape(&self, cells: Range<usize>) -> Escaped {
        let data = (cells.start + 1..cells.end).step_by(2);
        Escaped { bits: data.filter_map(|cell| self.get(cell)).collect(), cells }
    }

    /// The finished strings from the one numbered `first`.
    pub fn strings_from(self, first: usize) -> impl Iterator<Item = Escaped> {
        self.spans().skip(first).map(move |cells| self.unescape(cells))
    }

    /// The string at an index of any size; `None` if it is never finished.
    pub fn string(self, index: &Index) -> Option<Bits> {
        // A string is read in pairs of cells, a flag and a bit. After one pattern, the reading is
        // at the same point of a pair every two patterns, so the strings repeat from there.
        let settled = self.prefix.len() + self.pattern.len();
        let repeated = settled + 2 * self.pattern.len();
        let mut before = 0;
        let mut period = 0;
        for span in self.spans().take_while(|span| span.end <= repeated) {
            if span.end <= settled { before += 1 } else { period += 1 }
        }
        // The first string to end in the repeating part may have begun in the prefix.
        let index = index.reduced(before + 1, period)?;
        Some(self.strings_from(index).next()?.bits)
    }
}
