//! Runs one turn of a loop symbolically: it finds a formula for each cell, in terms of the cells at
//! the start of the turn. The only inner loops that it can follow are transfers.

use std::collections::BTreeMap;

use super::affine::{Affine, inverse};
use super::context::ProgramContext;
use super::scan::MAX_STRIDE;
use crate::engine::offsets::{Bounds, Offset};
use crate::lang::{Loop, LoopId, Op, Pc};

/// This and the next limit keep the analysis, and the code made from it, small.
const MAX_CELLS: usize = 48;
const MAX_INNER_LOOPS: usize = 48;

pub type CellFormulas = BTreeMap<Offset, Affine>;

/// What one turn does. Offsets are from the pointer at its start. A method returns `None` when the
/// turn cannot be described in this way.
pub struct SymbolicTurn {
    /// The formula of every cell that it may store to, even if that ends up as it was.
    pub cells: CellFormulas,
    /// How far the pointer has moved.
    pub stride: Offset,
    /// Its steps, without the turns of inner loops.
    pub base_steps: u32,
    pub inner: Vec<InnerLoop>,
    /// Its assertions about values hold if all of these are zero.
    pub claims: Vec<Affine>,
    /// The cells that are in use after it.
    pub reach: Bounds,
    /// The largest value of a cell.
    pub mask: u32,
}

/// A transfer inside a summarised loop, with the number of its turns in each outer turn, and the
/// steps of one of them.
#[derive(Clone, Debug)]
pub struct InnerLoop {
    pub id: LoopId,
    pub turns: Affine,
    pub turn_steps: u32,
}

impl SymbolicTurn {
    /// How far a turn moves the pointer, or `None` if the loop does more than move, add and run
    /// simple inner loops. That rules out most loops, far more quickly than [`Self::run`] would.
    pub fn stride_if_simple(brackets: &Loop, context: &ProgramContext) -> Option<Offset> {
        let mut at = 0;
        // While inside an inner loop, the offset of the cell that it tests.
        let mut inner_counter = None;
        // A run is a row of one command, such as `+++`.
        for (_, op, length) in context.program.runs(brackets.body()) {
            match op {
                Op::Right | Op::Left => at += op.pointer_shift() as Offset * length as Offset,
                Op::Increment | Op::Decrement => {}
                Op::Open if inner_counter.is_none() => inner_counter = Some(at),
                Op::Close if inner_counter == Some(at) => inner_counter = None,
                _ if context.is_no_op(op) => {}
                _ => return None,
            }
        }
        Some(at)
    }

    /// Runs one turn, starting with the `assumed` formulas in some cells. The loop must be one that
    /// [`Self::stride_if_simple`] accepts.
    pub fn run(brackets: &Loop, context: &ProgramContext, assumed: &CellFormulas) -> Option<Self> {
        let mut turn = Self {
            cells: assumed.clone(),
            stride: 0,
            // The closing bracket.
            base_steps: 1,
            inner: Vec::new(),
            claims: Vec::new(),
            reach: Bounds::at(0),
            mask: context.rules.width.max(),
        };
        let mut pc = brackets.body_start();
        let mut leftmost = 0;
        let mut rightmost = 0;
        while pc < brackets.close {
            turn.add_claims(pc, context)?;
            let length = context.checks.limit_to_next_check(pc, context.program.run_length(pc));
            match context.program.op(pc)? {
                op @ (Op::Right | Op::Left) => {
                    turn.stride += op.pointer_shift() as Offset * length as Offset
                }
                op @ (Op::Increment | Op::Decrement) => {
                    // `exact_result(0)` is 1 for `+` and -1 for `-`.
                    let mask = turn.mask;
                    let cell = turn.cell_mut(turn.stride)?;
                    cell.constant =
                        cell.constant.wrapping_add((op.exact_result(0) * i64::from(length)) as u32)
                            & mask;
                }
                Op::Open => {
                    let id = context.program.loop_of_bracket(pc);
                    let inner = context.program.loop_by_id(id);
                    turn.apply_inner_loop(id, &Self::run(inner, context, &CellFormulas::new())?)?;
                    pc = inner.close;
                }
                _ => {}
            }
            leftmost = leftmost.min(turn.stride);
            rightmost = rightmost.max(turn.stride);
            turn.base_steps += length;
            pc = Pc(pc.0 + length);
        }
        turn.add_claims(brackets.close, context)?;
        let pointer_span = Bounds { low: Some(leftmost), high: Some(rightmost) };
        turn.reach = turn.reach.union(context.bounds_needed_by_moves(pointer_span));
        Some(turn)
    }

    /// What the turn adds to a cell that started as `before`.
    pub fn delta(&self, at: Offset, before: &Affine) -> Affine {
        let mut delta = self.cells.get(&at).unwrap_or(before).clone();
        delta.subtract(before, self.mask);
        delta
    }

    /// Records the claims of the assertions at `pc`. `None` if one cannot be put as a formula.
    fn add_claims(&mut self, pc: Pc, context: &ProgramContext) -> Option<()> {
        for claim in context.checks.at(pc) {
            let difference = claim.difference(self.read_cell(self.stride)?, self.mask)?;
            if !difference.is_zero() {
                self.claims.push(difference);
            }
        }
        Some(())
    }

    /// The formula of a cell that an assertion reads. That does not make the cell used, so it adds
    /// nothing to `reach`, unless it is too far away to lie in the zeros that pad the tape.
    fn read_cell(&mut self, at: Offset) -> Option<Affine> {
        match self.cells.get(&at) {
            None if at.abs() <= MAX_STRIDE => Some(Affine::cell(at)),
            _ => self.cell_mut(at).cloned(),
        }
    }

    /// The formula of a cell that is stored to. `None` if there are too many cells.
    fn cell_mut(&mut self, at: Offset) -> Option<&mut Affine> {
        if self.cells.len() > MAX_CELLS {
            return None;
        }
        self.reach = self.reach.union(Bounds::at(at));
        Some(self.cells.entry(at).or_insert_with(|| Affine::cell(at)))
    }

    /// Does all the turns of an inner loop, given what one of them does.
    fn apply_inner_loop(&mut self, id: LoopId, inner: &Self) -> Option<()> {
        let at = self.stride;
        let counter_delta = inner.cells.get(&0)?.constant;
        // With an even delta, the counter might never get to zero.
        if counter_delta % 2 == 0 {
            return None;
        }
        for claim in &inner.claims {
            let mut outer_claim = Affine::constant(claim.constant);
            for &(cell, factor) in &claim.terms {
                // The claim must mean the same on every turn of the inner loop.
                if inner.cells.get(&cell).is_some_and(|value| *value != Affine::cell(cell)) {
                    return None;
                }
                outer_claim.add(&self.read_cell(at + cell)?, factor, inner.mask);
            }
            if !outer_claim.is_zero() {
                self.claims.push(outer_claim);
            }
        }
        let counter = self.cells.get(&at).cloned().unwrap_or(Affine::cell(at));
        let mut turns = Affine::default();
        turns.add(&counter, turns_factor(counter_delta), self.mask);
        // Lists the counter as stored to, even if the loop takes no turn.
        self.cell_mut(at)?;
        if !turns.is_zero() {
            self.reach = self.reach.union(inner.reach.shifted(at));
            let mask = self.mask;
            for (target, value) in &inner.cells {
                self.cell_mut(at + target)?.add(&turns, value.constant, mask);
            }
        }
        self.inner.push(InnerLoop { id, turns, turn_steps: inner.base_steps });
        if self.inner.len() > MAX_INNER_LOOPS {
            return None;
        }
        Some(())
    }
}

/// A counter times this is the number of turns that take it to zero, if each adds `odd_delta`. It
/// is the modular inverse of `-odd_delta`.
pub fn turns_factor(odd_delta: u32) -> u32 {
    inverse(odd_delta.wrapping_neg().into()) as u32
}
