//! Sums of cells times constants, in wrapping arithmetic.

use smallvec::{SmallVec, smallvec};

use crate::engine::assertions::Claim;
use crate::engine::offsets::Offset;

/// `constant + Σ factor × cell`, with every number already wrapped to the cell width.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Affine {
    pub constant: u32,
    /// Sorted by cell, with no zero factors.
    pub terms: SmallVec<[(Offset, u32); 2]>,
}

impl Affine {
    pub fn constant(constant: u32) -> Self {
        Self { constant, terms: SmallVec::new() }
    }

    pub fn cell(at: Offset) -> Self {
        Self::multiple(at, 1)
    }

    pub fn multiple(at: Offset, factor: u32) -> Self {
        Self { constant: 0, terms: smallvec![(at, factor)] }
    }

    pub fn is_zero(&self) -> bool {
        self.constant == 0 && self.terms.is_empty()
    }

    pub fn cells(&self) -> impl Iterator<Item = Offset> {
        self.terms.iter().map(|term| term.0)
    }

    /// Adds `factor × other`.
    pub fn add(&mut self, other: &Self, factor: u32, mask: u32) {
        let sum = |own: u32, added: u32| own.wrapping_add(added.wrapping_mul(factor)) & mask;
        self.constant = sum(self.constant, other.constant);
        for &(at, added) in &other.terms {
            match self.terms.binary_search_by_key(&at, |term| term.0) {
                Ok(index) => self.terms[index].1 = sum(self.terms[index].1, added),
                Err(index) => self.terms.insert(index, (at, sum(0, added))),
            }
        }
        if !other.terms.is_empty() {
            self.terms.retain(|term| term.1 != 0);
        }
    }
}

impl Claim {
    /// A formula that is zero just when a claim about this cell's value holds, if there can be one.
    pub fn difference(self, mut cell: Affine, mask: u32) -> Option<Affine> {
        let Self::Value(value) = self else { return None };
        cell.add(&Affine::constant(value), u32::MAX, mask);
        (value <= mask).then_some(cell)
    }
}

/// The number that an odd number must be multiplied by to give 1, in wrapping arithmetic.
pub fn inverse(odd: u64) -> u64 {
    // Newton's method: each round doubles the number of correct low bits.
    (0..5).fold(odd, |guess, _| guess.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(guess))))
}
