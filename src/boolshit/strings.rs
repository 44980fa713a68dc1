//! Reads cells as a list of bit strings: `10` adds a 0 to a string, `11` adds a 1, and `0` ends it.
//! So the cells `11 10 0 0` are the strings "10" and "".

use std::ops::Range;

use bitvec::prelude::{BitSlice, Lsb0, bits};

use super::index::StringIndex;
use crate::vm::{Bits, Tape};

/// A prefix, and then a pattern for ever. With an empty pattern the cells end after the prefix.
#[derive(Clone, Copy, Debug)]
pub struct CellSequence<'a> {
    pub prefix: &'a BitSlice,
    pub pattern: &'a BitSlice,
}

/// One string of the list, and where it was read from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodedString {
    pub bits: Bits,
    /// Its cells, the closing 0 included.
    pub cells: Range<usize>,
}

impl<'a> CellSequence<'a> {
    /// The tape as it stands, with its endless zeros.
    pub fn from_tape(tape: &'a Tape) -> Self {
        Self { prefix: tape.bits_from_zero(), pattern: bits![static 0] }
    }

    /// Keeps at most so many cells of the prefix. If that removes any, the pattern goes too.
    pub fn truncated(self, cells: usize) -> Self {
        match self.prefix.get(..cells).filter(|prefix| prefix.len() < self.prefix.len()) {
            Some(prefix) => Self { prefix, pattern: BitSlice::empty() },
            None => self,
        }
    }

    /// `None` if the cells end before this one.
    pub fn get(&self, cell: usize) -> Option<bool> {
        match cell.checked_sub(self.prefix.len()) {
            None => Some(self.prefix[cell]),
            Some(_) if self.pattern.is_empty() => None,
            Some(past_prefix) => Some(self.pattern[past_prefix % self.pattern.len()]),
        }
    }

    /// The cells of each finished string, in order.
    pub fn spans(self) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        std::iter::from_fn(move || {
            // A string that has not ended within two patterns past the prefix never will. It is
            // read in pairs of cells, and ends at the first pair that does not begin with a 1.
            let search_end = start.max(self.prefix.len()) + 2 * self.pattern.len() + 2;
            let end = (start..search_end).step_by(2).find(|&cell| self.get(cell) != Some(true))?;
            // If the cells have run out, the string is unfinished.
            self.get(end)?;
            let span = start..end + 1;
            start = span.end;
            Some(span)
        })
    }

    /// Decodes the string in one of the [`Self::spans`]. Its bits are the second cell of each pair.
    pub fn decode_string(&self, cells: Range<usize>) -> DecodedString {
        let bit_cells = (cells.start + 1..cells.end).step_by(2);
        DecodedString { bits: bit_cells.filter_map(|cell| self.get(cell)).collect(), cells }
    }

    /// The finished strings from the one numbered `first`.
    pub fn strings_from(self, first: usize) -> impl Iterator<Item = DecodedString> {
        self.spans().skip(first).map(move |cells| self.decode_string(cells))
    }

    /// The string at an index of any size; `None` if it is never finished.
    pub fn string(self, index: &StringIndex) -> Option<Bits> {
        // A string is read in pairs of cells, and a pattern's length may be odd. So the strings
        // repeat every two patterns, starting one pattern past the prefix.
        let repeats_from = self.prefix.len() + self.pattern.len();
        let first_period_end = repeats_from + 2 * self.pattern.len();
        let mut strings_before = 0;
        let mut strings_per_period = 0;
        for span in self.spans().take_while(|span| span.end <= first_period_end) {
            if span.end <= repeats_from { strings_before += 1 } else { strings_per_period += 1 }
        }
        // The first string to end in the repeating part may have begun before it, so the repeats
        // are counted from the next.
        let index = index.reduced_by_period(strings_before + 1, strings_per_period)?;
        Some(self.strings_from(index).next()?.bits)
    }
}
