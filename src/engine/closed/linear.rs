//! Loops that count a cell down to zero while adding the same amounts to others on every turn.
//!
//! One turn is run on symbols. A loop with inner loops often differs on its first turn, which
//! clears scratch cells; what that turn leaves behind becomes a requirement of the form.

use std::collections::BTreeMap;

use super::{Affine, Setting, inverse};
use crate::engine::ir::{Bounds, Rel};
use crate::lang::{Loop, LoopId, Op, TapeShape};

/// Keeps the analysis, and the code made from it, small.
const MAX_CELLS: usize = 48;
/// How many turns a loop may take to settle.
const MAX_ROUNDS: usize = 4;

/// Places are relative to the counter. Every cell that an [`Affine`] names stays unchanged.
#[derive(Clone, Debug)]
pub struct Linear {
    /// What one turn adds to the counter; never 0.
    pub counter_step: u32,
    /// The form holds once these cells have these values.
    pub requires: Vec<(Rel, Affine)>,
    /// What one turn adds to each cell that it changes, the counter aside.
    pub gains: Vec<(Rel, Affine)>,
    /// The steps of one turn, without the turns of inner loops.
    pub own_steps: u32,
    pub inner: Vec<InnerLoop>,
    /// Every cell that a turn may store to, even if it ends up as it was.
    pub stores: Vec<Rel>,
    pub reach: Bounds,
    pub mask: u32,
}

#[derive(Clone, Debug)]
pub struct InnerLoop {
    pub id: LoopId,
    pub turns: Affine,
    pub turn_steps: u32,
}

type Cells = BTreeMap<Rel, Affine>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nesting {
    Allowed,
    Refused,
}

impl Linear {
    pub(super) fn of(pair: &Loop, setting: &Setting) -> Option<Self> {
        Self::analyse(pair, setting, Nesting::Allowed)
    }

    fn analyse(pair: &Loop, setting: &Setting, nesting: Nesting) -> Option<Self> {
        let mut assumed = Cells::new();
        for _ in 0..MAX_ROUNDS {
            let turn = Turn::run(pair, setting, &assumed, nesting)?;
            let settled: Vec<_> = turn.newly_settled(&assumed).collect();
            if settled.is_empty() {
                return turn.into_form(assumed);
            }
            assumed.extend(settled);
        }
        None
    }

    /// If the counter's step is odd, the counter times this is the number of turns.
    pub fn turns_factor(&self) -> Option<u32> {
        let factor = || inverse(self.counter_step.wrapping_neg().into()) as u32 & self.mask;
        (self.counter_step % 2 == 1).then(factor)
    }

    /// The turns until the counter is zero; `None` if it never will be.
    pub fn turns(&self, counter: u32) -> Option<u32> {
        let twos = self.counter_step.trailing_zeros();
        let factor = inverse((self.counter_step >> twos).wrapping_neg().into()) as u32;
        (counter.trailing_zeros() >= twos)
            .then(|| (counter >> twos).wrapping_mul(factor) & self.mask >> twos)
    }

    /// With no inner loops, every gain is a constant and nothing is required.
    pub fn constant_gains(&self) -> Option<impl Iterator<Item = (Rel, u32)> + Clone> {
        let gains = self.gains.iter().map(|(at, gain)| (*at, gain.constant));
        self.inner.is_empty().then_some(gains)
    }

    /// The steps of each remaining turn, if the cells meet the requirements.
    pub fn turn_steps(&self, cell: impl Fn(Rel) -> u32 + Copy) -> Option<u64> {
        let is_met = |(at, value): &(Rel, Affine)| cell(*at) == value.value(cell, self.mask);
        let steps = |inner: &InnerLoop| {
            u64::from(inner.turns.value(cell, self.mask)) * u64::from(inner.turn_steps)
        };
        let total = || u64::from(self.own_steps) + self.inner.iter().map(steps).sum::<u64>();
        self.requires.iter().all(is_met).then(total)
    }
}

/// One turn, run on symbols: each cell in terms of the cells at the start of the turn.
struct Turn {
    cells: Cells,
    own_steps: u32,
    inner: Vec<InnerLoop>,
    reach: Bounds,
    mask: u32,
}

impl Turn {
    fn run(pair: &Loop, setting: &Setting, assumed: &Cells, nesting: Nesting) -> Option<Self> {
        let mut turn = Self {
            cells: assumed.clone(),
            own_steps: 1,
            inner: Vec::new(),
            reach: Bounds::at(0),
            mask: setting.rules.width.max(),
        };
        let (mut pc, mut at) = (pair.head(), 0);
        while pc < pair.close {
            match setting.program.op(pc)? {
                Op::Right => at += 1,
                Op::Left => {
                    at -= 1;
                    if setting.rules.tape == TapeShape::GrowsRight {
                        turn.reach.low = turn.reach.low.min(Some(at));
                    }
                }
                Op::Increment => turn.add(at, &Affine::constant(1), 1)?,
                Op::Decrement => turn.add(at, &Affine::constant(1), u32::MAX)?,
                Op::Open if nesting == Nesting::Allowed => {
                    let id = setting.program.bracket_loop(pc);
                    let inner = setting.program.loop_at(id);
                    turn.run_inner(id, &Linear::analyse(inner, setting, Nesting::Refused)?, at)?;
                    pc = inner.close;
                }
                op if setting.is_silent(op) => {}
                _ => return None,
            }
            if setting.tracks_moves {
                turn.reach = turn.reach.and(Bounds::at(at));
            }
            turn.own_steps += 1;
            pc = pc.next();
        }
        (at == 0).then_some(turn)
    }

    fn add(&mut self, at: Rel, amount: &Affine, factor: u32) -> Option<()> {
        self.reach = self.reach.and(Bounds::at(at));
        let cell = self.cells.entry(at).or_insert_with(|| Affine::cell(at));
        cell.add(amount, factor, self.mask);
        (self.cells.len() <= MAX_CELLS).then_some(())
    }

    fn run_inner(&mut self, id: LoopId, form: &Linear, at: Rel) -> Option<()> {
        let counter = self.cells.get(&at).cloned().unwrap_or(Affine::cell(at));
        let mut turns = Affine::default();
        turns.add(&counter, form.turns_factor()?, self.mask);
        self.add(at, &counter, u32::MAX)?;
        if !turns.is_zero() {
            self.reach = self.reach.and(form.reach.shifted(at));
            // A cell that ends each inner turn as it began was still stored to.
            for &stored in &form.stores {
                self.add(at + stored, &turns, 0)?;
            }
            for (target, gain) in form.constant_gains()? {
                self.add(at + target, &turns, gain)?;
            }
        }
        self.inner.push(InnerLoop { id, turns, turn_steps: form.own_steps });
        (self.inner.len() <= MAX_CELLS).then_some(())
    }

    fn leaves_alone(&self, at: Rel) -> bool {
        self.cells.get(&at).is_none_or(|value| *value == Affine::cell(at))
    }

    /// Cells that the turn overwrites with something that the next turn will not change.
    fn newly_settled(&self, assumed: &Cells) -> impl Iterator<Item = (Rel, Affine)> {
        let is_settled = move |&(at, value): &(&Rel, &Affine)| {
            !assumed.contains_key(at)
                && value.cells().all(|cell| cell != *at && self.leaves_alone(cell))
        };
        self.cells.iter().filter(is_settled).map(|(at, value)| (*at, value.clone()))
    }

    /// The form, if one turn from the assumed cells proves that all further turns are alike.
    fn into_form(self, assumed: Cells) -> Option<Linear> {
        let mut gains = Cells::new();
        for (&at, value) in &self.cells {
            let mut gain = value.clone();
            gain.add(assumed.get(&at).unwrap_or(&Affine::cell(at)), u32::MAX, self.mask);
            if !gain.is_zero() {
                gains.insert(at, gain);
            }
        }
        let inner_turns = self.inner.iter().map(|inner| &inner.turns);
        let mut formulas = gains.values().chain(assumed.values()).chain(inner_turns);
        let is_steady = formulas.all(|formula| formula.cells().all(|at| !gains.contains_key(&at)))
            && assumed.keys().all(|at| !gains.contains_key(at));
        drop(formulas);
        let counter = gains.remove(&0).filter(|gain| is_steady && gain.terms.is_empty())?;
        Some(Linear {
            counter_step: counter.constant,
            requires: assumed.into_iter().collect(),
            gains: gains.into_iter().collect(),
            own_steps: self.own_steps,
            inner: self.inner,
            stores: self.cells.into_keys().collect(),
            reach: self.reach,
            mask: self.mask,
        })
    }
}
