//! Cells as compiled code names them: by their distance from a pointer.

/// A distance in cells.
pub type Offset = i32;

/// A range of cells that are in use, or must be. Its ends are independent claims: the cell at `low`
/// is not below the used part of the tape, and the cell at `high` is not above it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub low: Option<Offset>,
    pub high: Option<Offset>,
}

impl Bounds {
    pub fn at(cell: Offset) -> Self {
        Self { low: Some(cell), high: Some(cell) }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// Everything that either claims.
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.into_iter().chain(other.low).min(), high: self.high.max(other.high) }
    }

    /// Only what both claim.
    pub fn intersection(self, other: Self) -> Self {
        Self {
            low: self.low.zip(other.low).map(|(a, b)| a.max(b)),
            high: self.high.zip(other.high).map(|(a, b)| a.min(b)),
        }
    }

    /// The claims that do not follow from `known`.
    pub fn beyond(self, known: Self) -> Self {
        Self {
            low: self.low.filter(|&low| known.low.is_none_or(|safe| low < safe)),
            high: self.high.filter(|&high| known.high.is_none_or(|safe| high > safe)),
        }
    }

    pub fn shifted(self, by: Offset) -> Self {
        Self { low: self.low.map(|low| low + by), high: self.high.map(|high| high + by) }
    }
}
