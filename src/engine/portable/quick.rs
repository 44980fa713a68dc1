//! The usual case of the commonest instructions, in a loop small enough to stay in registers.
//!
//! It never leaves compiled code: whatever is unusual it returns to the general interpreter,
//! having changed nothing.

use super::cells::Cells;
use crate::engine::closed::Scan;
use crate::engine::compile::{Options, Profiling};
use crate::engine::ir::{Bounds, Frame, Inst, Rel, RunsOn, Test, Transfer};

#[derive(Clone, Copy)]
pub struct Add {
    at: Rel,
    amount: u32,
}

#[derive(Clone, Copy)]
pub struct Enter {
    at: Rel,
    depth: u32,
    skip: u32,
}

#[derive(Clone, Copy)]
pub struct Repeat {
    at: Rel,
    depth: u32,
    steps: i32,
    stride: Rel,
    head: u32,
}

/// A transfer to `N` cells.
#[derive(Clone, Copy)]
pub struct Move<const N: usize> {
    counter: Rel,
    turns_factor: u32,
    turn_steps: u32,
    leaves: u32,
    /// The lowest and highest cell reached.
    reach: [Rel; 2],
    targets: [Add; N],
}

/// The pairs save a dispatch, which costs more than most instructions do.
#[derive(Clone, Copy)]
pub enum Quick {
    Add(Add),
    AddTwice(Add, Add),
    Set { at: Rel, value: u32 },
    ReachLow(Rel),
    ReachHigh(Rel),
    ReachBoth([Rel; 2]),
    Enter(Enter),
    AddEnter(Add, Enter),
    Repeat(Repeat),
    AddRepeat(Add, Repeat),
    Join { steps: i32, stride: Rel },
    Clear(Move<0>),
    MoveToOne(Move<1>),
    MoveToTwo(Move<2>),
    Scan { from: Rel, form: Scan },
    Sweep { add: Add, depth: u32, stride: Rel, turn_steps: u32 },
    Unusual,
}

impl Quick {
    pub fn of(insts: &[Inst], options: &Options) -> Self {
        let first = Self::single(&insts[0], options);
        match (first, insts.get(1).map(|second| Self::single(second, options))) {
            (Self::Add(add), Some(Self::Add(other))) => Self::AddTwice(add, other),
            (Self::Add(add), Some(Self::Enter(enter))) => Self::AddEnter(add, enter),
            (Self::Add(add), Some(Self::Repeat(repeat))) => Self::AddRepeat(add, repeat),
            _ => first,
        }
    }

    fn single(inst: &Inst, options: &Options) -> Self {
        let is_unobserved = options.profiling == Profiling::Off && options.traps.cells.is_empty();
        match *inst {
            Inst::Add { at, amount } => Self::Add(Add { at, amount }),
            Inst::Set { at, value } => Self::Set { at, value },
            Inst::Reach { bounds: Bounds { low, high }, .. } => match (low, high) {
                (Some(low), Some(high)) => Self::ReachBoth([low, high]),
                _ => low.map(Self::ReachLow).or(high.map(Self::ReachHigh)).unwrap_or(Self::Unusual),
            },
            Inst::Enter { test: Test { at, runs_on: RunsOn::NonZero, depth }, skip } => {
                Self::Enter(Enter { at, depth, skip: skip.0 })
            }
            Inst::Repeat {
                test: Test { at, runs_on: RunsOn::NonZero, depth },
                steps,
                stride,
                head,
                ..
            } => Self::Repeat(Repeat { at, depth, steps, stride, head: head.0 }),
            Inst::Join { steps, stride } => Self::Join { steps, stride },
            Inst::Transfer(ref transfer) if is_unobserved => (Move::of(transfer).map(Self::Clear))
                .or(Move::of(transfer).map(Self::MoveToOne))
                .or(Move::of(transfer).map(Self::MoveToTwo))
                .unwrap_or(Self::Unusual),
            Inst::Scan(ref scan) if is_unobserved => {
                Self::Scan { from: scan.from, form: scan.form }
            }
            Inst::Sweep(ref sweep) if is_unobserved => Self::Sweep {
                add: Add { at: sweep.test.at, amount: sweep.form.amount },
                depth: sweep.test.depth,
                stride: sweep.form.stride,
                turn_steps: sweep.form.turn_steps,
            },
            _ => Self::Unusual,
        }
    }
}

impl<const N: usize> Move<N> {
    fn of(transfer: &Transfer) -> Option<Self> {
        let targets = <&[_; N]>::try_from(&transfer.targets[..]).ok()?;
        Some(Self {
            counter: transfer.counter,
            turns_factor: transfer.turns_factor,
            turn_steps: transfer.turn_steps,
            leaves: transfer.leaves,
            reach: [transfer.reach.low, transfer.reach.high]
                .map(|at| at.unwrap_or(transfer.counter)),
            targets: targets.map(|target| Add { at: target.at, amount: target.gain }),
        })
    }
}

struct Registers<'a, C: ?Sized> {
    cells: &'a mut C,
    turns: &'a mut [u64],
    pointer: i64,
    fuel: i64,
    used: [i64; 2],
}

/// Runs from `next`, and returns the index of the first instruction that is not usual.
#[inline(never)]
pub fn run<C: Cells + ?Sized>(
    code: &[Quick],
    mut next: usize,
    cells: &mut C,
    frame: &mut Frame,
) -> usize {
    let mut registers = Registers {
        cells,
        turns: frame.turns,
        pointer: frame.pointer,
        fuel: frame.fuel,
        used: frame.used,
    };
    while let Some(after) = registers.execute(&code[next], next) {
        next = after;
    }
    (frame.pointer, frame.fuel) = (registers.pointer, registers.fuel);
    next
}

impl<C: Cells + ?Sized> Registers<'_, C> {
    /// The index to go on at.
    #[inline(always)]
    fn execute(&mut self, quick: &Quick, here: usize) -> Option<usize> {
        match quick {
            Quick::Add(add) => self.add(add, 1),
            Quick::AddTwice(add, other) => {
                self.add(add, 1);
                self.add(other, 1);
                return Some(here + 2);
            }
            Quick::Set { at, value } => self.cells.set(self.index(*at), *value),
            Quick::ReachLow(at) => (self.place(*at) >= self.used[0]).then_some(())?,
            Quick::ReachHigh(at) => (self.place(*at) <= self.used[1]).then_some(())?,
            Quick::ReachBoth(reach) => self.is_used(reach).then_some(())?,
            Quick::Enter(enter) => return Some(self.enter(enter, here)),
            Quick::AddEnter(add, enter) => {
                self.add(add, 1);
                return Some(self.enter(enter, here + 1));
            }
            Quick::Repeat(repeat) => {
                self.spend(repeat.steps.into())?;
                return Some(self.repeat(repeat, here));
            }
            Quick::AddRepeat(add, repeat) => {
                self.spend(repeat.steps.into())?;
                self.add(add, 1);
                return Some(self.repeat(repeat, here + 1));
            }
            Quick::Join { steps, stride } => {
                self.fuel -= i64::from(*steps);
                self.pointer += i64::from(*stride);
            }
            Quick::Clear(transfer) => self.transfer(transfer)?,
            Quick::MoveToOne(transfer) => self.transfer(transfer)?,
            Quick::MoveToTwo(transfer) => self.transfer(transfer)?,
            Quick::Scan { from, form } => self.scan(*from, *form)?,
            Quick::Sweep { add, depth, stride, turn_steps } => {
                let mut turns = 0;
                while self.cells.get(self.index(add.at + stride)) != 0
                    && self.spend((*turn_steps).into()).is_some()
                {
                    self.add(add, 1);
                    self.pointer += i64::from(*stride);
                    turns += 1;
                }
                self.turns[*depth as usize] += turns;
            }
            Quick::Unusual => return None,
        }
        Some(here + 1)
    }

    #[inline(always)]
    fn enter(&mut self, enter: &Enter, here: usize) -> usize {
        if self.cells.get(self.index(enter.at)) == 0 {
            return enter.skip as usize;
        }
        self.turns[enter.depth as usize] = 1;
        here + 1
    }

    #[inline(always)]
    fn repeat(&mut self, repeat: &Repeat, here: usize) -> usize {
        self.pointer += i64::from(repeat.stride);
        if self.cells.get(self.index(repeat.at)) == 0 {
            return here + 1;
        }
        self.turns[repeat.depth as usize] += 1;
        repeat.head as usize
    }

    #[inline(always)]
    fn transfer<const N: usize>(&mut self, transfer: &Move<N>) -> Option<()> {
        let counter = self.index(transfer.counter);
        let turns = self.cells.get(counter).wrapping_mul(transfer.turns_factor) & C::MASK;
        let is_in_reach = self.is_used(&transfer.reach);
        (is_in_reach || turns == 0).then_some(())?;
        self.spend(i64::from(turns) * i64::from(transfer.turn_steps))?;
        if is_in_reach {
            transfer.targets.iter().for_each(|target| self.add(target, turns));
        }
        self.cells.set(counter, transfer.leaves);
        Some(())
    }

    #[inline(always)]
    fn scan(&mut self, from: Rel, form: Scan) -> Option<()> {
        let start = self.place(from);
        let room = if form.stride > 0 { self.used[1] - start } else { start - self.used[0] };
        let turns = self.cells.scan(start as usize, form, room)?;
        self.spend(turns.cast_signed() * i64::from(form.turn_steps))?;
        self.cells.finish_scan(start as usize, form, turns);
        self.pointer = start + turns.cast_signed() * i64::from(form.stride);
        Some(())
    }

    #[inline(always)]
    fn spend(&mut self, steps: i64) -> Option<()> {
        (steps <= self.fuel).then(|| self.fuel -= steps)
    }

    #[inline(always)]
    fn add(&mut self, add: &Add, times: u32) {
        self.cells.add(self.index(add.at), add.amount.wrapping_mul(times));
    }

    #[inline(always)]
    fn is_used(&self, [low, high]: &[Rel; 2]) -> bool {
        self.place(*low) >= self.used[0] && self.place(*high) <= self.used[1]
    }

    #[inline(always)]
    fn place(&self, at: Rel) -> i64 {
        self.pointer + i64::from(at)
    }

    #[inline(always)]
    fn index(&self, at: Rel) -> usize {
        self.place(at) as usize
    }
}
