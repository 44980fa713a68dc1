//! Recognises counted loops: those that count a cell to zero while every turn adds the same amounts
//! to other cells.
//!
//! A loop with inner loops often differs on its first turn, which clears scratch cells. A cell has
//! *settled* when a turn overwrites it with a value that later turns will not change. The analysis
//! assumes those values and runs the turn again, and they become conditions of the summary.
//!
//! For example, `[>[->+>+<<]>>[-<<+>>]<<<-]` multiplies. Its first turn moves whatever is in cell 3
//! to cell 1, and leaves cell 3 at zero. A turn that starts with cell 3 at zero only adds cell 1 to
//! cell 2. So the summary is "each turn adds cell 1 to cell 2, provided that cell 3 is zero".

use super::affine::Affine;
use super::context::ProgramContext;
use super::turn::{CellFormulas, InnerLoop, SymbolicTurn, turns_factor};
use crate::engine::offsets::{Bounds, Offset};
use crate::lang::Loop;

/// How many turns a loop may take to settle.
const MAX_ROUNDS: usize = 4;

/// The summary of a counted loop. Offsets are from its counter. No turn changes a cell that one of
/// the formulas reads.
#[derive(Clone, Debug)]
pub struct Counted {
    /// What one turn adds to the counter; never 0.
    pub counter_delta: u32,
    /// The summary's conditions: it holds only when all of these are zero.
    pub must_be_zero: Vec<Affine>,
    /// What one turn adds to each cell that it changes, the counter aside.
    pub deltas: Vec<(Offset, Affine)>,
    /// The steps of one turn, without the turns of inner loops.
    pub base_steps: u32,
    /// The transfers inside the loop.
    pub inner: Vec<InnerLoop>,
    /// Every cell that a turn may store to, even if it ends up as it was.
    pub stores: Vec<Offset>,
    /// The cells that are in use after a turn.
    pub reach: Bounds,
    /// The largest value of a cell.
    pub mask: u32,
}

impl Counted {
    pub(super) fn recognise(brackets: &Loop, context: &ProgramContext) -> Option<Self> {
        if SymbolicTurn::stride_if_simple(brackets, context)? != 0 {
            return None;
        }
        let mut assumed = CellFormulas::new();
        for _ in 0..MAX_ROUNDS {
            let turn = SymbolicTurn::run(brackets, context, &assumed)?;
            let settled: Vec<_> = newly_settled(&turn, &assumed).collect();
            if settled.is_empty() {
                return Self::from_settled_turn(turn, assumed);
            }
            assumed.extend(settled);
        }
        None
    }

    /// The number of turns is the counter times this, wrapped, and then shifted right by the
    /// trailing zeros of `counter_delta`. For `[-]` it is 1.
    pub fn turns_factor(&self) -> u32 {
        turns_factor(self.counter_delta >> self.counter_delta.trailing_zeros()) & self.mask
    }

    /// Whether the summary has no conditions, and every delta is a constant.
    pub fn is_transfer(&self) -> bool {
        self.inner.is_empty() && self.must_be_zero.is_empty()
    }

    /// The deltas of a transfer.
    pub fn constant_deltas(&self) -> impl Iterator<Item = (Offset, u32)> {
        self.deltas.iter().map(|(at, delta)| (*at, delta.constant))
    }

    /// The summary, if one turn from the assumed cells proves that all further turns are alike. The
    /// counter is at offset 0.
    fn from_settled_turn(turn: SymbolicTurn, assumed: CellFormulas) -> Option<Self> {
        let delta =
            |&at: &Offset| (at, turn.delta(at, assumed.get(&at).unwrap_or(&Affine::cell(at))));
        let mut deltas: CellFormulas =
            turn.cells.keys().map(delta).filter(|(_, delta)| !delta.is_zero()).collect();
        let inner_turns = turn.inner.iter().map(|inner| &inner.turns);
        let cells_read = deltas
            .values()
            .chain(assumed.values())
            .chain(inner_turns)
            .chain(&turn.claims)
            .flat_map(Affine::cells);
        // Turns are alike only if none changes a cell that its own effect depends on.
        let is_steady =
            cells_read.chain(assumed.keys().copied()).all(|at| !deltas.contains_key(&at));
        let counter_formula = deltas.remove(&0)?;
        if !is_steady || !counter_formula.terms.is_empty() {
            return None;
        }
        let counter_delta = counter_formula.constant;

        let difference = |(at, value): (&Offset, &Affine)| {
            let mut difference = Affine::cell(*at);
            difference.subtract(value, turn.mask);
            difference
        };
        let mut must_be_zero: Vec<Affine> =
            assumed.iter().map(difference).chain(turn.claims).collect();
        // With an even delta, the counter gets to zero only if its low bits are zero already. The
        // multiple of it below wraps to zero exactly when they are.
        let zero_bits = counter_delta.trailing_zeros();
        if zero_bits > 0 {
            must_be_zero.push(Affine::multiple(0, (turn.mask >> zero_bits) + 1));
        }
        Some(Self {
            counter_delta,
            must_be_zero,
            deltas: deltas.into_iter().collect(),
            base_steps: turn.base_steps,
            inner: turn.inner,
            stores: turn.cells.into_keys().collect(),
            reach: turn.reach,
            mask: turn.mask,
        })
    }
}

/// Cells that the turn overwrites with something that the next turn will not change.
fn newly_settled(
    turn: &SymbolicTurn,
    assumed: &CellFormulas,
) -> impl Iterator<Item = (Offset, Affine)> {
    let is_left_alone =
        |at: Offset| turn.cells.get(&at).is_none_or(|value| *value == Affine::cell(at));
    let is_settled = move |&(at, value): &(&Offset, &Affine)| {
        !assumed.contains_key(at) && value.cells().all(|cell| cell != *at && is_left_alone(cell))
    };
    turn.cells.iter().filter(is_settled).map(|(at, value)| (*at, value.clone()))
}
