//! The index of the string that an input picks. It has as many bits as the input, so it can be
//! huge.

use std::fmt;

use num_bigint::BigUint;

use crate::vm::Bits;

/// A longer index is shown as a formula: nobody reads it, and printing it is quadratic.
const MOST_BITS_SHOWN: u64 = 512;

/// Numbers the inputs from 0, shortest first: the empty input, `0`, `1`, `00`, `10` and so on. That
/// is 2^length − 1 + the value of the input, read low bit first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StringIndex {
    number: BigUint,
}

impl StringIndex {
    pub fn from_input(input: &Bits) -> Self {
        let mut number = BigUint::from_bytes_le(input.padded_bytes());
        // Setting the bit above the input's adds 2^length.
        number.set_bit(input.len() as u64, true);
        Self { number: number - 1u8 }
    }

    /// `None` if it is too large.
    pub fn to_usize(&self) -> Option<usize> {
        usize::try_from(&self.number).ok()
    }

    /// The lowest index with the same string, in a list that repeats from `start` with `period`. A
    /// period of 0 means that the list ends before `start`, so from there on this gives `None`.
    pub(super) fn reduced_by_period(&self, start: usize, period: usize) -> Option<usize> {
        if let Some(index) = self.to_usize()
            && index < start
        {
            return Some(index);
        }
        if period == 0 {
            return None;
        }
        let offset = usize::try_from((&self.number - start) % period).ok()?;
        Some(start + offset)
    }
}

impl fmt::Display for StringIndex {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.number.bits() <= MOST_BITS_SHOWN {
            return self.number.fmt(formatter);
        }
        // The index plus one has one bit more than the input.
        write!(formatter, "2^{} - 1 + the input's value", (&self.number + 1u8).bits() - 1)
    }
}
