//! Which string of the list an input picks.

use std::fmt;

use num_bigint::BigUint;

use crate::vm::Bits;

/// A longer index is shown as a formula: nobody reads it, and printing it is quadratic.
const MOST_BITS_SHOWN: u64 = 512;

/// 2^length − 1 + the input's value, read low bit first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Index(BigUint);

impl Index {
    pub fn of(input: &Bits) -> Self {
        let mut number = BigUint::from_bytes_le(input.padded());
        number.set_bit(input.len() as u64, true);
        Self(number - 1u8)
    }

    pub fn small(&self) -> Option<usize> {
        usize::try_from(&self.0).ok()
    }

    /// The lowest index with the same string, in a list that repeats from `start` with `period`.
    pub(super) fn reduced(&self, start: usize, period: usize) -> Option<usize> {
        match self.small() {
            Some(index) if index < start => Some(index),
            _ if period == 0 => None,
            _ => usize::try_from((&self.0 - start) % period).ok().map(|phase| start + phase),
        }
    }
}

impl fmt::Display for Index {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.bits() <= MOST_BITS_SHOWN {
            return self.0.fmt(formatter);
        }
        write!(formatter, "2^{} - 1 + the input's value", (&self.0 + 1u8).bits() - 1)
    }
}
