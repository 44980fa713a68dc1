//! One path through a loop that branches, on which every turn changes the cells by the same.

use super::affine::Affine;
use crate::engine::offsets::{Bounds, Offset};

/// Places are relative to the cell that the loop tests.
#[derive(Clone, Debug)]
pub struct SteadyPath {
    /// A turn takes the path if all `zeros` are zero and no `non_zeros` are. It keeps the `zeros`.
    pub zeros: Vec<Affine>,
    pub non_zeros: Vec<Progression>,
    /// What one turn adds to each cell that it changes.
    pub deltas: Vec<(Offset, u32)>,
    /// The steps of one turn, without the turns of inner loops.
    pub base_steps: u64,
    /// How many turns each inner loop takes, with the steps of one of them.
    pub inner: Vec<(Progression, u64)>,
    /// Every cell that a turn may use.
    pub cells: Vec<Offset>,
    /// The cells that a turn uses, and those that the pointer passes over.
    pub touched: Bounds,
    pub visited: Bounds,
}

/// A formula's value on the present turn, and what each turn adds to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progression {
    pub value: Affine,
    pub slope: i32,
}
