//! One turn of a loop, run on symbols: each cell in terms of the cells at the start of the turn.

use std::collections::BTreeMap;

use super::affine::{Affine, inverse};
use super::setting::Setting;
use crate::engine::place::{Bounds, Rel};
use crate::lang::{Loop, LoopId, Op};

/// Keeps the analysis, and the code made from it, small.
const MAX_CELLS: usize = 48;

pub type Cells = BTreeMap<Rel, Affine>;

pub struct Turn {
    /// Every cell that it may store to, even if that ends up as it was.
    pub cells: Cells,
    pub stride: Rel,
    /// Without the turns of inner loops.
    pub own_steps: u32,
    pub inner: Vec<InnerLoop>,
    pub reach: Bounds,
    pub mask: u32,
}

#[derive(Clone, Debug)]
pub struct InnerLoop {
    pub id: LoopId,
    pub turns: Affine,
    pub turn_steps: u32,
}

impl Turn {
    /// `None` unless the loop only moves, adds and transfers. It starts from the `assumed` cells.
    pub fn run(pair: &Loop, setting: &Setting, assumed: &Cells) -> Option<Self> {
        let mut turn = Self {
            cells: assumed.clone(),
            stride: 0,
            own_steps: 1,
            inner: Vec::new(),
            reach: Bounds::at(0),
            mask: setting.rules.width.max(),
        };
        let mut pc = pair.head();
        while pc < pair.close {
            match setting.program.op(pc)? {
                Op::Right => turn.stride += 1,
                Op::Left => turn.stride -= 1,
                Op::Increment => turn.add(turn.stride, &Affine::constant(1), 1)?,
                Op::Decrement => turn.add(turn.stride, &Affine::constant(1), u32::MAX)?,
                Op::Open => {
                    let id = setting.program.bracket_loop(pc);
                    (!setting.program.has_inner_loops(id)).then_some(())?;
                    let inner = setting.program.loop_at(id);
                    turn.transfer(id, &Self::run(inner, setting, &Cells::new())?)?;
                    pc = inner.close;
                }
                op if setting.is_silent(op) => {}
                _ => return None,
            }
            turn.reach = turn.reach.union(setting.reach_of_moves(Bounds::at(turn.stride)));
            turn.own_steps += 1;
            pc = pc.next();
        }
        Some(turn)
    }

    /// What the turn adds to a cell that started as `before`.
    pub fn gain(&self, at: Rel, before: &Affine) -> Affine {
        let mut gain = self.cells.get(&at).unwrap_or(before).clone();
        gain.add(before, u32::MAX, self.mask);
        gain
    }

    fn add(&mut self, at: Rel, amount: &Affine, factor: u32) -> Option<()> {
        self.reach = self.reach.union(Bounds::at(at));
        let cell = self.cells.entry(at).or_insert_with(|| Affine::cell(at));
        cell.add(amount, factor, self.mask);
        (self.cells.len() <= MAX_CELLS).then_some(())
    }

    /// Does all the turns of an inner loop, given one of them.
    fn transfer(&mut self, id: LoopId, inner: &Self) -> Option<()> {
        let (at, step) = (self.stride, inner.cells.get(&0)?.constant);
        (inner.stride == 0 && step % 2 == 1).then_some(())?;
        let counter = self.cells.get(&at).cloned().unwrap_or(Affine::cell(at));
        let mut turns = Affine::default();
        turns.add(&counter, turns_factor(step), self.mask);
        self.add(at, &counter, 0)?;
        if !turns.is_zero() {
            self.reach = self.reach.union(inner.reach.shifted(at));
            for (target, value) in &inner.cells {
                self.add(at + target, &turns, value.constant)?;
            }
        }
        self.inner.push(InnerLoop { id, turns, turn_steps: inner.own_steps });
        (self.inner.len() <= MAX_CELLS).then_some(())
    }
}

/// A counter times this is the number of turns that take it to zero by an odd step.
pub fn turns_factor(odd_step: u32) -> u32 {
    inverse(odd_step.wrapping_neg().into()) as u32
}
