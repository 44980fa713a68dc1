//! Loops that do the same to each record of an array, such as `[->>]`. A column is the cells at
//! one place in every record.

use std::collections::BTreeMap;

use super::affine::Affine;
use super::context::ProgramContext;
use super::scan::MAX_STRIDE;
use super::turn::{CellFormulas, InnerLoop, SymbolicTurn};
use crate::engine::offsets::{Bounds, Offset};
use crate::lang::Loop;

/// Keeps the steps of a vector's worth of turns within 32 bits.
const LONGEST_LOOP: u32 = 1 << 12;

/// Places are relative to the cell that is tested. No turn goes beyond the next such cell.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub stride: Offset,
    /// Without the turns of `shift`.
    pub base_steps: u32,
    /// What a turn adds to the next cell to be tested, as `[->+]` does while it looks for a -1.
    pub lead: u32,
    /// The other gains. That of cell 0 includes the `lead` that the turn before gave it.
    pub deltas: Vec<(Offset, u32)>,
    pub shift: Option<ColumnShift>,
    pub reach: Bounds,
}

/// An inner loop that moves a cell to the record before, where the last turn emptied it.
#[derive(Clone, Debug)]
pub struct ColumnShift {
    pub to: Offset,
    pub inner: InnerLoop,
}

impl Sweep {
    pub(super) fn recognise(brackets: &Loop, context: &ProgramContext) -> Option<Self> {
        let stride = SymbolicTurn::stride_of(brackets, context)
            .filter(|stride| (1..=MAX_STRIDE).contains(&stride.abs()))?;
        let turn = SymbolicTurn::run(brackets, context, &CellFormulas::new())?;
        let ahead = if stride > 0 { turn.reach.high? } else { -turn.reach.low? };
        let shift = match &turn.inner[..] {
            [] => None,
            [inner] => Some(ColumnShift::recognise(&turn, inner)?),
            _ => return None,
        };
        let is_shifted =
            |at: Offset| shift.as_ref().is_some_and(|shift| (at - shift.to) % stride == 0);
        let is_moved =
            |at: Offset| shift.as_ref().is_some_and(|shift| [0, stride].contains(&(at - shift.to)));
        let mut deltas = BTreeMap::new();
        for &at in turn.cells.keys().filter(|&&at| !is_moved(at)) {
            let delta = turn.delta(at, &Affine::cell(at));
            (delta.terms.is_empty() && !is_shifted(at)).then_some(())?;
            deltas.insert(at, delta.constant);
        }
        let lead = deltas.remove(&stride).unwrap_or(0);
        let own = deltas.entry(0).or_default();
        *own = own.wrapping_add(lead) & turn.mask;
        let deltas = deltas.into_iter().filter(|&(_, delta)| delta != 0).collect();
        (lead == 0 || shift.is_none()).then_some(())?;
        (brackets.length() <= LONGEST_LOOP && ahead <= stride.abs()).then_some(())?;
        Some(Self { stride, base_steps: turn.base_steps, lead, deltas, shift, reach: turn.reach })
    }

    /// The cells that a turn leaves with new values, once the next has filled what it emptied.
    pub fn written(&self) -> impl Iterator<Item = Offset> {
        self.deltas.iter().map(|delta| delta.0).chain(self.shift.as_ref().map(|shift| shift.to))
    }
}

impl ColumnShift {
    fn recognise(turn: &SymbolicTurn, inner: &InnerLoop) -> Option<Self> {
        let from = inner.turns.cells().next().filter(|&from| inner.turns == Affine::cell(from))?;
        let to = from - turn.stride;
        let is_move =
            turn.cells.get(&from)?.is_zero() && turn.delta(to, &Affine::cell(to)) == inner.turns;
        // Emptying the next cell to be tested would end the loop.
        (is_move && to != 0).then(|| Self { to, inner: inner.clone() })
    }
}
