//! A growable list of bits, for input and output.
//!
//! The bits are in *stream order*, the order in which a program reads or writes them. They are
//! packed eight to a byte, with the first one lowest, so a program that handles whole bytes finds
//! its bytes stored as they are.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use bitvec::prelude::{BitSlice, Lsb0};
use bitvec::view::BitView;

use crate::lang::BitOrder;

/// Bits in stream order. The unused high bits of an unfinished last byte are always zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bits {
    bytes: Vec<u8>,
    /// In bits.
    length: usize,
}

impl Bits {
    pub fn len(&self) -> usize {
        self.length
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The bytes that these bits stand for in a bit order. An unfinished last one is padded with
    /// zeros.
    pub fn bytes(&self, order: BitOrder) -> Cow<'_, [u8]> {
        match order {
            BitOrder::LowFirst => Cow::Borrowed(&self.bytes),
            BitOrder::HighFirst => {
                self.bytes.iter().map(|&byte| order.reorder_bits(byte)).collect()
            }
        }
    }

    /// The bytes as they are packed, including an unfinished last one.
    pub fn padded_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bytes as they are packed, without an unfinished last one.
    pub fn whole_bytes(&self) -> &[u8] {
        &self.bytes[..self.length / 8]
    }

    pub fn as_slice(&self) -> &BitSlice<u8, Lsb0> {
        &self.bytes.view_bits()[..self.length]
    }

    pub fn get(&self, index: usize) -> Option<bool> {
        self.as_slice().get(index).map(|bit| *bit)
    }

    pub fn push(&mut self, bit: bool) {
        if self.length.is_multiple_of(8) {
            self.bytes.push(0);
        }
        self.bytes[self.length / 8] |= u8::from(bit) << (self.length % 8);
        self.length += 1;
    }

    pub fn push_bytes(&mut self, bytes: &[u8]) {
        if self.length.is_multiple_of(8) {
            self.bytes.extend_from_slice(bytes);
            self.length += 8 * bytes.len();
        } else {
            self.extend(bytes.view_bits::<Lsb0>().iter().by_vals());
        }
    }

    pub fn append(&mut self, other: &Self) {
        self.push_bytes(other.whole_bytes());
        let unfinished_byte = &other.as_slice()[other.length / 8 * 8..];
        self.extend(unfinished_byte.iter().by_vals());
    }

    /// Keeps at most the first `length` bits.
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
        self.bytes.truncate(self.length.div_ceil(8));
        self.bytes.view_bits_mut::<Lsb0>()[self.length..].fill(false);
    }

    /// Reverses each group of eight bits in a range, counting from the start of the range.
    pub(super) fn reverse_each_byte(&mut self, bits: Range<usize>) {
        for byte in self.bytes.view_bits_mut::<Lsb0>()[bits].chunks_mut(8) {
            byte.reverse();
        }
    }

    pub fn drop_leading_bytes(&mut self, count: usize) {
        self.bytes.drain(..count);
        self.length -= 8 * count;
    }
}

impl From<&[u8]> for Bits {
    fn from(bytes: &[u8]) -> Self {
        Self { bytes: bytes.to_vec(), length: 8 * bytes.len() }
    }
}

impl Extend<bool> for Bits {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        for bit in bits {
            self.push(bit);
        }
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut all = Self::default();
        all.extend(bits);
        all
    }
}

/// As 0s and 1s, in stream order.
impl fmt::Display for Bits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = |bit| if bit { '1' } else { '0' };
        formatter.write_str(&self.as_slice().iter().by_vals().map(digit).collect::<String>())
    }
}
