//! One turn of a loop, run on symbols: each cell in terms of the cells at the start of the turn.

use std::collections::BTreeMap;

use super::affine::{Affine, inverse};
use super::context::ProgramContext;
use super::scan::MAX_STRIDE;
use crate::engine::offsets::{Bounds, Offset};
use crate::lang::{Loop, LoopId, Op, Pc};

/// Keeps the analysis, and the code made from it, small.
const MAX_CELLS: usize = 48;

pub type CellFormulas = BTreeMap<Offset, Affine>;

pub struct SymbolicTurn {
    /// Every cell that it may store to, even if that ends up as it was.
    pub cells: CellFormulas,
    pub stride: Offset,
    /// Without the turns of inner loops.
    pub base_steps: u32,
    pub inner: Vec<InnerLoop>,
    /// Its assertions about values hold if all of these are zero.
    pub claims: Vec<Affine>,
    pub reach: Bounds,
    pub mask: u32,
}

#[derive(Clone, Debug)]
pub struct InnerLoop {
    pub id: LoopId,
    pub turns: Affine,
    pub turn_steps: u32,
}

impl SymbolicTurn {
    /// How far a turn moves the pointer, if the loop could be one that only moves, adds and
    /// transfers. Most cannot, and this tells so far sooner than running a turn.
    pub fn stride_of(brackets: &Loop, context: &ProgramContext) -> Option<Offset> {
        let mut at = 0;
        let mut inner_counter = None;
        for (_, op, length) in context.program.runs(brackets.body()) {
            match op {
                Op::Right | Op::Left => at += op.shift() as Offset * length as Offset,
                Op::Increment | Op::Decrement => {}
                Op::Open if inner_counter.replace(at).is_none() => {}
                Op::Close if inner_counter.take() == Some(at) => {}
                _ if context.is_no_op(op) => {}
                _ => return None,
            }
        }
        Some(at)
    }

    /// One turn from the `assumed` cells, of a loop that has a [`Self::stride_of`].
    pub fn run(brackets: &Loop, context: &ProgramContext, assumed: &CellFormulas) -> Option<Self> {
        let mut turn = Self {
            cells: assumed.clone(),
            stride: 0,
            base_steps: 1,
            inner: Vec::new(),
            claims: Vec::new(),
            reach: Bounds::at(0),
            mask: context.rules.width.max(),
        };
        let mut pc = brackets.head();
        let mut visited = [0, 0];
        while pc < brackets.close {
            turn.note_claims(pc, context)?;
            let length = context.checks.limit_to_next_check(pc, context.program.run_length(pc));
            match context.program.op(pc)? {
                op @ (Op::Right | Op::Left) => {
                    turn.stride += op.shift() as Offset * length as Offset
                }
                op @ (Op::Increment | Op::Decrement) => {
                    let mask = turn.mask;
                    let cell = turn.cell(turn.stride)?;
                    cell.constant =
                        cell.constant.wrapping_add((op.arithmetic(0) * i64::from(length)) as u32)
                            & mask;
                }
                Op::Open => {
                    let id = context.program.bracket_loop(pc);
                    let inner = context.program.loop_at(id);
                    turn.transfer(id, &Self::run(inner, context, &CellFormulas::new())?)?;
                    pc = inner.close;
                }
                _ => {}
            }
            visited = [visited[0].min(turn.stride), visited[1].max(turn.stride)];
            turn.base_steps += length;
            pc = Pc(pc.0 + length);
        }
        turn.note_claims(brackets.close, context)?;
        let [low, high] = visited.map(Some);
        turn.reach = turn.reach.union(context.reach_of_moves(Bounds { low, high }));
        Some(turn)
    }

    /// What the turn adds to a cell that started as `before`.
    pub fn delta(&self, at: Offset, before: &Affine) -> Affine {
        let mut delta = self.cells.get(&at).unwrap_or(before).clone();
        delta.add(before, u32::MAX, self.mask);
        delta
    }

    fn note_claims(&mut self, pc: Pc, context: &ProgramContext) -> Option<()> {
        for claim in context.checks.at(pc) {
            let difference = claim.difference(self.looked_at(self.stride)?, self.mask)?;
            self.claims.extend((!difference.is_zero()).then_some(difference));
        }
        Some(())
    }

    /// Looking does not use a cell, so it is not reached. One near the counter is in the padding.
    fn looked_at(&mut self, at: Offset) -> Option<Affine> {
        match self.cells.get(&at) {
            None if at.abs() <= MAX_STRIDE => Some(Affine::cell(at)),
            _ => self.cell(at).cloned(),
        }
    }

    /// A cell to store to.
    fn cell(&mut self, at: Offset) -> Option<&mut Affine> {
        (self.cells.len() <= MAX_CELLS).then_some(())?;
        self.reach = self.reach.union(Bounds::at(at));
        Some(self.cells.entry(at).or_insert_with(|| Affine::cell(at)))
    }

    /// Does all the turns of an inner loop, given one of them.
    fn transfer(&mut self, id: LoopId, inner: &Self) -> Option<()> {
        let at = self.stride;
        let step = inner.cells.get(&0)?.constant;
        (step % 2 == 1).then_some(())?;
        for claim in &inner.claims {
            let mut outer = Affine::constant(claim.constant);
            for &(cell, factor) in &claim.terms {
                // The claim must mean the same on every turn of the inner loop.
                inner
                    .cells
                    .get(&cell)
                    .is_none_or(|value| *value == Affine::cell(cell))
                    .then_some(())?;
                outer.add(&self.looked_at(at + cell)?, factor, inner.mask);
            }
            self.claims.extend((!outer.is_zero()).then_some(outer));
        }
        let counter = self.cells.get(&at).cloned().unwrap_or(Affine::cell(at));
        let mut turns = Affine::default();
        turns.add(&counter, turns_factor(step), self.mask);
        self.cell(at)?;
        if !turns.is_zero() {
            self.reach = self.reach.union(inner.reach.shifted(at));
            let mask = self.mask;
            for (target, value) in &inner.cells {
                self.cell(at + target)?.add(&turns, value.constant, mask);
            }
        }
        self.inner.push(InnerLoop { id, turns, turn_steps: inner.base_steps });
        (self.inner.len() <= MAX_CELLS).then_some(())
    }
}

/// A counter times this is the number of turns that take it to zero by an odd step.
pub fn turns_factor(odd_step: u32) -> u32 {
    inverse(odd_step.wrapping_neg().into()) as u32
}
