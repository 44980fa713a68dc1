//! Sums of cells times constants, in wrapping arithmetic.

use crate::engine::ir::Rel;

/// `constant + Σ factor × cell`, with every number already wrapped to the cell width.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Affine {
    pub constant: u32,
    /// Sorted by cell, with no zero factors.
    pub terms: Vec<(Rel, u32)>,
}

impl Affine {
    pub fn constant(constant: u32) -> Self {
        Self { constant, terms: Vec::new() }
    }

    pub fn cell(at: Rel) -> Self {
        Self { constant: 0, terms: vec![(at, 1)] }
    }

    pub fn is_zero(&self) -> bool {
        self.constant == 0 && self.terms.is_empty()
    }

    pub fn cells(&self) -> impl Iterator<Item = Rel> {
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
        self.terms.retain(|term| term.1 != 0);
    }

    pub fn value(&self, cell: impl Fn(Rel) -> u32, mask: u32) -> u32 {
        let add =
            |sum: u32, &(at, factor): &(Rel, u32)| sum.wrapping_add(cell(at).wrapping_mul(factor));
        self.terms.iter().fold(self.constant, add) & mask
    }
}
