//! A *steady path*: one way through the body of a loop that branches, on which every turn changes
//! the cells by the same amounts. [`crate::engine::leap`] finds it, and `compile/steady.rs`
//! compiles it.

use super::affine::Affine;
use crate::engine::offsets::{Bounds, Offset};

/// The path's conditions and effect. Offsets are from the cell that the loop tests.
#[derive(Clone, Debug)]
pub struct SteadyPath {
    /// A turn takes the path only if all of these are zero. They are still zero after it.
    pub must_be_zero: Vec<Affine>,
    /// A turn takes the path only if none of these is zero.
    pub must_be_non_zero: Vec<Progression>,
    /// What one turn adds to each cell that it changes.
    pub deltas: Vec<(Offset, u32)>,
    /// The steps of one turn, without the turns of inner loops.
    pub base_steps: u64,
    /// How many turns each inner loop takes, with the steps of one of them.
    pub inner: Vec<(Progression, u64)>,
    /// Every cell that a turn may read or write.
    pub cells: Vec<Offset>,
    /// The range of the cells that a turn reads or writes.
    pub accessed_cells: Bounds,
    /// The range of the cells that the pointer passes over.
    pub pointer_span: Bounds,
}

/// A formula for a value on the current turn, and the `slope` that each turn adds to that value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progression {
    pub value: Affine,
    pub slope: i32,
}
