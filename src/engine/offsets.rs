//! Cells as compiled code names them: by their offset from a pointer.
//!
//! The tape's *used* cells are one range, which grows as the program touches new cells. The *reach*
//! of some code is the range of cells that are in use once it has run. The reach of `>+>>+<<<` is
//! offsets 1 to 3.

/// A distance in cells, positive to the right. A variable called `at` is the offset of a cell.
pub type Offset = i32;

/// A range of cells that are in use, or must be. Each end is a separate claim: the cell at
/// `low` is not below the used cells, and the cell at `high` is not above them. `None` says nothing
/// about that side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub low: Option<Offset>,
    pub high: Option<Offset>,
}

impl Bounds {
    /// The bounds of one cell.
    pub fn at(cell: Offset) -> Self {
        Self { low: Some(cell), high: Some(cell) }
    }

    /// Whether it says nothing about either side.
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// Everything that either states: on each side, the end that is further out.
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.into_iter().chain(other.low).min(), high: self.high.max(other.high) }
    }

    /// Only what both state: on each side, the nearer end, or `None` if either has none.
    pub fn intersection(self, other: Self) -> Self {
        Self {
            low: self.low.zip(other.low).map(|(low, other_low)| low.max(other_low)),
            high: self.high.zip(other.high).map(|(high, other_high)| high.min(other_high)),
        }
    }

    /// The ends that do not follow from `known`, and so still need a check.
    pub fn beyond(self, known: Self) -> Self {
        Self {
            low: self.low.filter(|&low| known.low.is_none_or(|known_end| low < known_end)),
            high: self.high.filter(|&high| known.high.is_none_or(|known_end| high > known_end)),
        }
    }

    pub fn shifted(self, by: Offset) -> Self {
        Self { low: self.low.map(|low| low + by), high: self.high.map(|high| high + by) }
    }
}
