//! The machine as compiled code sees it. A [`Frame`] is filled in on each entry into compiled code,
//! and read back when the code leaves.

use super::offsets::Bounds;
use super::options::Options;
use crate::vm::{CellIndex, Extent, Machine};

/// The state that compiled code works on. Cells are numbered from the start of `storage`.
pub struct Frame<'a> {
    pub storage: &'a mut [u64],
    /// The tape's own number for the first cell of `storage`.
    pub first_cell: CellIndex,
    /// The pointer register. Compiled code puts off moves, so this may lag behind the true pointer:
    /// see [`super::ir`].
    pub pointer: i64,
    /// The lowest and the highest cell in use.
    pub used: [i64; 2],
    /// The lowest and the highest cell to which `used` may grow with no fault and no new storage.
    pub headroom: [i64; 2],
    /// The steps that may be taken before the code leaves, so that the clock can be read.
    pub fuel: i64,
    /// The rest of the call's budget. A counted loop takes no time however many steps it is, so it
    /// may draw on this when the fuel is too little.
    pub reserve_fuel: i64,
    /// The cells with a watch, whether for changes or for reads.
    pub watched: Vec<i64>,
    /// For each depth of nesting, the turn that the running loop is on.
    pub turns: &'a mut [u64],
    /// For each leap probe, how many more times it is passed before the code leaves there.
    pub countdowns: &'a mut [i32],
    /// Turns begun, for each loop. Empty unless there is a profile.
    pub tallies: &'a mut [u64],
}

impl<'a> Frame<'a> {
    /// A frame with no fuel or countdowns yet, and with the pointer register on the true pointer.
    #[inline]
    pub fn new(machine: &'a mut Machine, options: &Options, tallies: &'a mut [u64]) -> Self {
        let Machine { registers, tape, turns } = machine;
        let Options { traps, pointer_range, .. } = options;
        // If a trap or a circular tape keeps the pointer in a range, the code is told that only
        // cells in that range are used, and is given no headroom. So it leaves before it goes
        // outside.
        let used = pointer_range.map_or(tape.used(), |range| range.intersection(tape.used()));
        // A check that a cell's value does not wrap may leave after a bounds check has passed. So
        // with such checks, a bounds check must not mark new cells as used.
        let headroom =
            if options.checks_wraps() || pointer_range.is_some() { used } else { tape.headroom() };
        let (storage, first_cell) = tape.storage();
        let in_storage = |extent: Extent| [extent.low - first_cell, extent.high - first_cell];
        let mut watched = Vec::new();
        if traps.watched_count() > 0 {
            watched.extend(traps.watched().map(|cell| cell - first_cell));
        }
        Self {
            storage,
            first_cell,
            pointer: registers.pointer - first_cell,
            used: in_storage(used),
            headroom: in_storage(headroom),
            fuel: 0,
            reserve_fuel: 0,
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
