//! Recognises sweeps: loops that do the same to each record of an array, such as `[->>]`.
//!
//! A *record* is the cells that one turn moves past, and a *column* is the cells at the same
//! position in every record. `[->>]` has records of two cells, and subtracts 1 from the first
//! column.

use std::collections::BTreeMap;

use super::affine::Affine;
use super::context::ProgramContext;
use super::scan::MAX_STRIDE;
use super::turn::{CellFormulas, InnerLoop, SymbolicTurn};
use crate::engine::offsets::{Bounds, Offset};
use crate::lang::Loop;

/// Native code does as many turns at once as fit in a vector register. This keeps their steps
/// within 32 bits.
const MAX_LOOP_LENGTH: u32 = 1 << 12;

/// The summary of a sweep. Offsets are from the cell that the turn tests. No turn goes beyond the
/// cell that the next one tests.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub stride: Offset,
    /// The steps of one turn, without the turns of the inner loop in `shift`.
    pub base_steps: u32,
    /// What a turn adds to the next cell to be tested, as `[->+]` does while it looks for a -1.
    pub next_cell_delta: u32,
    /// What a turn adds to its other cells. The delta of cell 0 includes the `next_cell_delta` from
    /// the turn before.
    pub deltas: Vec<(Offset, u32)>,
    pub shift: Option<ColumnShift>,
    /// The cells that are in use after a turn.
    pub reach: Bounds,
}

/// An inner loop that moves a cell's value to the same column of the record before, which the
/// previous turn has emptied.
#[derive(Clone, Debug)]
pub struct ColumnShift {
    /// The cell that gets the value. The one that is emptied is a stride further on.
    pub to: Offset,
    pub inner: InnerLoop,
}

impl Sweep {
    pub(super) fn recognise(brackets: &Loop, context: &ProgramContext) -> Option<Self> {
        let stride = SymbolicTurn::stride_if_simple(brackets, context)
            .filter(|stride| (1..=MAX_STRIDE).contains(&stride.abs()))?;
        let turn = SymbolicTurn::run(brackets, context, &CellFormulas::new())?;
        let furthest_ahead = if stride > 0 { turn.reach.high? } else { -turn.reach.low? };
        let shift = match &turn.inner[..] {
            [] => None,
            [inner] => Some(ColumnShift::recognise(&turn, inner)?),
            _ => return None,
        };
        let is_in_shifted_column =
            |at: Offset| shift.as_ref().is_some_and(|shift| (at - shift.to) % stride == 0);
        let is_shift_source_or_target =
            |at: Offset| shift.as_ref().is_some_and(|shift| [0, stride].contains(&(at - shift.to)));
        let mut deltas = BTreeMap::new();
        for &at in turn.cells.keys().filter(|&&at| !is_shift_source_or_target(at)) {
            let delta = turn.delta(at, &Affine::cell(at));
            if !delta.terms.is_empty() || is_in_shifted_column(at) {
                return None;
            }
            deltas.insert(at, delta.constant);
        }
        let next_cell_delta = deltas.remove(&stride).unwrap_or(0);
        let tested_delta = deltas.entry(0).or_default();
        *tested_delta = tested_delta.wrapping_add(next_cell_delta) & turn.mask;
        let deltas = deltas.into_iter().filter(|&(_, delta)| delta != 0).collect();
        if next_cell_delta != 0 && shift.is_some() {
            return None;
        }
        if brackets.length() > MAX_LOOP_LENGTH || furthest_ahead > stride.abs() {
            return None;
        }
        Some(Self {
            stride,
            base_steps: turn.base_steps,
            next_cell_delta,
            deltas,
            shift,
            reach: turn.reach,
        })
    }

    /// The cells that a turn leaves with new values. The cell that a shift empties is not listed,
    /// because the next turn fills it.
    pub fn written_cells(&self) -> impl Iterator<Item = Offset> {
        self.deltas.iter().map(|&(at, _)| at).chain(self.shift.as_ref().map(|shift| shift.to))
    }
}

impl ColumnShift {
    /// `None` unless the inner loop is such a move.
    fn recognise(turn: &SymbolicTurn, inner: &InnerLoop) -> Option<Self> {
        let from = inner.turns.cells().next().filter(|&from| inner.turns == Affine::cell(from))?;
        let to = from - turn.stride;
        let is_move =
            turn.cells.get(&from)?.is_zero() && turn.delta(to, &Affine::cell(to)) == inner.turns;
        // Emptying the next cell to be tested would end the loop.
        (is_move && to != 0).then(|| Self { to, inner: inner.clone() })
    }
}
