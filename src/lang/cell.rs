//! The index of a cell on the tape. It is here and not in `vm` because comments can name cells.

use std::fmt;
use std::ops::{Add, AddAssign, Sub};

/// A place on the tape. The pointer starts at 0, and places to the left of that are negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellIndex(pub i64);

impl CellIndex {
    /// How far from 0 the pointer may be put at once, as by Boop's command that doubles it. No run
    /// is long enough to overflow the index by single moves from there.
    pub const MAX_DISTANCE: i64 = 1 << 60;

    /// `None` if the index is too far from 0.
    pub fn checked(index: i64) -> Option<Self> {
        (-Self::MAX_DISTANCE..=Self::MAX_DISTANCE).contains(&index).then_some(Self(index))
    }
}

impl Add<i64> for CellIndex {
    type Output = Self;

    fn add(self, cells: i64) -> Self {
        Self(self.0 + cells)
    }
}

impl AddAssign<i64> for CellIndex {
    fn add_assign(&mut self, cells: i64) {
        self.0 += cells;
    }
}

impl Sub for CellIndex {
    type Output = i64;

    fn sub(self, other: Self) -> i64 {
        self.0 - other.0
    }
}

impl fmt::Display for CellIndex {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
