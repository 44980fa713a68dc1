//! The machine as compiled code sees it.

use super::offsets::Bounds;
use super::options::Options;
use crate::vm::{CellIndex, Extent, Machine};

/// Cells are numbered from the start of `storage`.
pub struct Frame<'a> {
    pub storage: &'a mut [u64],
    /// The tape's own number for the first cell of `storage`.
    pub first_cell: CellIndex,
    pub pointer: i64,
    pub used: [i64; 2],
    pub headroom: [i64; 2],
    /// The steps that may be taken before the driver gets to read the clock.
    pub fuel: i64,
    /// The steps that may be taken beyond the fuel. A counted loop takes no time however many
    /// steps it is, so it may draw on these.
    pub budget: i64,
    pub watched: Vec<i64>,
    pub turns: &'a mut [u64],
    /// For each probe, how many more times it is passed before it leaves.
    pub countdowns: &'a mut [i32],
    /// Turns begun, for each loop. Empty unless there is a profile.
    pub tallies: &'a mut [u64],
}

impl<'a> Frame<'a> {
    /// With no fuel yet, and the pointer register on the true pointer.
    #[inline]
    pub fn new(machine: &'a mut Machine, options: &Options, tallies: &'a mut [u64]) -> Self {
        let Machine { now, tape, turns } = machine;
        let Options { traps, pointer_range, .. } = options;
        // With no headroom, compiled code leaves at any cell beyond the used ones. Narrowing those
        // therefore keeps the pointer in its range.
        let used = pointer_range.map_or(tape.used(), |range| range.within(tape.used()));
        let headroom =
            if options.checks_wraps() || pointer_range.is_some() { used } else { tape.headroom() };
        let (storage, first_cell) = tape.storage();
        let numbered = |extent: Extent| [extent.low - first_cell, extent.high - first_cell];
        let mut watched = Vec::new();
        if traps.watched_count() > 0 {
            watched.extend(traps.watched().map(|cell| cell - first_cell));
        }
        Self {
            storage,
            first_cell,
            pointer: now.pointer - first_cell,
            used: numbered(used),
            headroom: numbered(headroom),
            fuel: 0,
            budget: 0,
            watched,
            turns,
            countdowns: &mut [],
            tallies,
        }
    }

    /// Whether the cells within these bounds of the pointer register are all in use.
    #[inline(always)]
    pub fn is_used(&self, bounds: Bounds) -> bool {
        bounds.low.is_none_or(|at| self.pointer + i64::from(at) >= self.used[0])
            && bounds.high.is_none_or(|at| self.pointer + i64::from(at) <= self.used[1])
    }
}
