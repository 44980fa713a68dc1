//! The usual case of the commonest instructions, in a loop small enough to stay in registers.
//!
//! A dispatch costs more than most instructions do, so each [`Quick`] does a whole run of them.
//! It never leaves compiled code: an unusual instruction goes back to the general interpreter.

use super::cells::Cells;
use crate::engine::closed::{Scan, Sweep};
use crate::engine::compile::{Options, Profiling};
use crate::engine::ir::{Frame, Inst, Rel, RunsOn, Test, Transfer};

/// Some joins, a bounds check, some stores, and one more instruction. Any may be missing.
pub struct Quick {
    joined_steps: i32,
    joined_stride: Rel,
    /// The lowest and highest cell reached, and the index of that check.
    reach: Option<([Rel; 2], u32)>,
    stores: [Store; 2],
    store_count: u8,
    last: Last,
    last_index: u32,
}

/// `cell = (cell & keep) + amount`, which both adds and sets.
#[derive(Clone, Copy, Default)]
struct Store {
    at: Rel,
    keep: u32,
    amount: u32,
}

#[derive(Clone, Copy)]
struct Repeat {
    at: Rel,
    depth: u32,
    steps: i32,
    stride: Rel,
    head: u32,
}

/// A transfer to `N` cells, and the closing bracket after it if one follows at once.
#[derive(Clone, Copy)]
struct Move<const N: usize> {
    counter: Rel,
    turns_factor: u32,
    turn_steps: u32,
    leaves: u32,
    reach: [Rel; 2],
    targets: [(Rel, u32); N],
    repeat: Option<Repeat>,
}

#[derive(Clone, Copy)]
#[repr(u8)]
enum Last {
    Enter {
        at: Rel,
        depth: u32,
        skip: u32,
        /// How many instructions on the first turn begins.
        length: u32,
    },
    Repeat(Repeat),
    Probe {
        mask: u16,
        depth: u32,
    },
    Clear(Move<0>),
    MoveToOne(Move<1>),
    MoveToTwo(Move<2>),
    Scan {
        from: Rel,
        form: Scan,
    },
    /// A whole sweep from its `Enter`, which is followed by a `Sweep`, an `Add` and a `Repeat`.
    Sweep {
        at: Rel,
        depth: u32,
        skip: u32,
        form: Sweep,
    },
    /// The next run starts here.
    Nothing,
    Unusual,
}

impl Quick {
    /// The run that starts at an index.
    pub fn of(insts: &[Inst], mut index: usize, options: &Options) -> Self {
        const MOST_JOINS: usize = 16;
        /// Far enough inwards to pass any check.
        const UNCHECKED: Rel = Rel::MAX;
        let (mut joined_steps, mut joined_stride, start) = (0, 0, index);
        while let Inst::Join { steps, stride } = insts[index]
            && index < start + MOST_JOINS
        {
            (joined_steps, joined_stride, index) =
                (joined_steps + steps, joined_stride + stride, index + 1);
        }
        let mut reach = None;
        if let Inst::Reach { bounds, .. } = insts[index] {
            reach = Some((
                [bounds.low.unwrap_or(UNCHECKED), bounds.high.unwrap_or(-UNCHECKED)],
                index as u32,
            ));
            index += 1;
        }
        let (mut stores, mut store_count) = ([Store::default(); 2], 0);
        for slot in &mut stores {
            *slot = match insts[index] {
                Inst::Add { at, amount } => Store { at, keep: u32::MAX, amount },
                Inst::Set { at, value } => Store { at, keep: 0, amount: value },
                _ => break,
            };
            (store_count, index) = (store_count + 1, index + 1);
        }
        let last = Last::of(&insts[index..], options);
        Self {
            joined_steps,
            joined_stride,
            reach,
            stores,
            store_count,
            last,
            last_index: index as u32,
        }
    }
}

impl Last {
    fn of(insts: &[Inst], options: &Options) -> Self {
        let is_unobserved =
            options.profiling == Profiling::Off && options.traps.watched_count() == 0;
        match *insts {
            [Inst::Join { .. } | Inst::Reach { .. } | Inst::Add { .. } | Inst::Set { .. }, ..] => {
                Self::Nothing
            }
            [
                Inst::Enter { test, skip },
                Inst::Sweep(ref sweep),
                Inst::Add { .. },
                Inst::Repeat { .. },
                ..,
            ] => Self::Sweep { at: test.at, depth: test.depth, skip: skip.0, form: sweep.form },
            [
                Inst::Enter { test: Test { at, runs_on: RunsOn::NonZero, depth }, skip },
                ref next,
                ..,
            ] => {
                // No probe leaves on the first turn.
                Self::Enter {
                    at,
                    depth,
                    skip: skip.0,
                    length: 1 + u32::from(matches!(next, Inst::Probe { .. })),
                }
            }
            [Inst::Transfer(ref transfer), ref next, ..] if is_unobserved => {
                (Move::of(transfer, next).map(Self::Clear))
                    .or(Move::of(transfer, next).map(Self::MoveToOne))
                    .or(Move::of(transfer, next).map(Self::MoveToTwo))
                    .unwrap_or(Self::Unusual)
            }
            [Inst::Probe { mask, depth, .. }, ..] => Self::Probe { mask, depth },
            [Inst::Scan(ref scan), ..] if is_unobserved => {
                Self::Scan { from: scan.from, form: scan.form }
            }
            _ => Repeat::of(&insts[0]).map_or(Self::Unusual, Self::Repeat),
        }
    }
}

impl Repeat {
    fn of(inst: &Inst) -> Option<Self> {
        let Inst::Repeat {
            test: Test { at, runs_on: RunsOn::NonZero, depth },
            steps,
            stride,
            head,
            ..
        } = *inst
        else {
            return None;
        };
        Some(Self { at, depth, steps, stride, head: head.0 })
    }
}

impl<const N: usize> Move<N> {
    fn of(transfer: &Transfer, next: &Inst) -> Option<Self> {
        let targets = <&[_; N]>::try_from(&transfer.targets[..]).ok()?;
        Some(Self {
            counter: transfer.counter,
            turns_factor: transfer.turns_factor,
            turn_steps: transfer.turn_steps,
            leaves: transfer.leaves,
            reach: [transfer.reach.low, transfer.reach.high]
                .map(|at| at.unwrap_or(transfer.counter)),
            targets: targets.map(|target| (target.at, target.gain)),
            repeat: Repeat::of(next),
        })
    }
}

struct Registers<'a, C: ?Sized> {
    cells: &'a mut C,
    turns: &'a mut [u64],
    probe_masks: &'a [u64],
    pointer: i64,
    fuel: i64,
    used: [i64; 2],
}

/// The index to go on at; as an error, that of an instruction which is not usual.
type Next = Result<u32, u32>;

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
        probe_masks: frame.probe_masks,
        pointer: frame.pointer,
        fuel: frame.fuel,
        used: frame.used,
    };
    let unusual = loop {
        match registers.execute(&code[next]) {
            Ok(after) => next = after as usize,
            Err(unusual) => break unusual,
        }
    };
    (frame.pointer, frame.fuel) = (registers.pointer, registers.fuel);
    unusual as usize
}

impl<C: Cells + ?Sized> Registers<'_, C> {
    #[inline(always)]
    fn execute(&mut self, quick: &Quick) -> Next {
        self.fuel -= i64::from(quick.joined_steps);
        self.pointer += i64::from(quick.joined_stride);
        if let Some((reach, index)) = &quick.reach
            && !self.is_used(reach)
        {
            return Err(*index);
        }
        if quick.store_count > 0 {
            self.store(&quick.stores[0]);
            if quick.store_count > 1 {
                self.store(&quick.stores[1]);
            }
        }
        let here = quick.last_index;
        match &quick.last {
            Last::Enter { at, skip, .. } | Last::Sweep { at, skip, .. } if self.get(*at) == 0 => {
                Ok(*skip)
            }
            Last::Enter { depth, length, .. } => {
                self.turns[*depth as usize] = 1;
                Ok(here + length)
            }
            Last::Sweep { at, depth, form, .. } => Ok(self.sweep(*at, *depth, form, here)),
            Last::Repeat(repeat) => self.repeat(repeat, here),
            Last::Probe { mask, depth }
                if self.turns[*depth as usize] & self.probe_masks[usize::from(*mask)] == 0 =>
            {
                Err(here)
            }
            Last::Probe { .. } => Ok(here + 1),
            Last::Clear(transfer) => self.transfer(transfer, here),
            Last::MoveToOne(transfer) => self.transfer(transfer, here),
            Last::MoveToTwo(transfer) => self.transfer(transfer, here),
            Last::Scan { from, form } => self.scan(*from, *form).map(|()| here + 1).ok_or(here),
            Last::Nothing => Ok(here),
            Last::Unusual => Err(here),
        }
    }

    #[inline(always)]
    fn repeat(&mut self, repeat: &Repeat, here: u32) -> Next {
        self.spend(repeat.steps.into()).ok_or(here)?;
        self.pointer += i64::from(repeat.stride);
        if self.get(repeat.at) == 0 {
            return Ok(here + 1);
        }
        self.turns[repeat.depth as usize] += 1;
        Ok(repeat.head)
    }

    #[inline(always)]
    fn transfer<const N: usize>(&mut self, transfer: &Move<N>, here: u32) -> Next {
        loop {
            let turns = self.get(transfer.counter).wrapping_mul(transfer.turns_factor) & C::MASK;
            let is_in_reach = self.is_used(&transfer.reach);
            (is_in_reach || turns == 0).then_some(()).ok_or(here)?;
            self.spend(i64::from(turns) * i64::from(transfer.turn_steps)).ok_or(here)?;
            if is_in_reach {
                for &(at, gain) in &transfer.targets {
                    self.cells.add(self.index(at), gain.wrapping_mul(turns));
                }
            }
            self.cells.set(self.index(transfer.counter), transfer.leaves);
            let next = transfer
                .repeat
                .as_ref()
                .map_or(Ok(here + 1), |repeat| self.repeat(repeat, here + 1))?;
            if next != here {
                return Ok(next);
            }
        }
    }

    /// Goes on past the loop, or at its head if the fuel runs short.
    #[inline(always)]
    fn sweep(&mut self, at: Rel, depth: u32, form: &Sweep, here: u32) -> u32 {
        let mut turn = 1;
        let next = loop {
            if self.spend(form.turn_steps.into()).is_none() {
                break here + 1;
            }
            self.cells.add(self.index(at), form.amount);
            self.pointer += i64::from(form.stride);
            if self.get(at) == 0 {
                break here + 4;
            }
            turn += 1;
        };
        self.turns[depth as usize] = turn;
        next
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
    fn store(&mut self, store: &Store) {
        self.cells.set(
            self.index(store.at),
            (self.get(store.at) & store.keep).wrapping_add(store.amount),
        );
    }

    #[inline(always)]
    fn is_used(&self, [low, high]: &[Rel; 2]) -> bool {
        self.place(*low) >= self.used[0] && self.place(*high) <= self.used[1]
    }

    #[inline(always)]
    fn get(&self, at: Rel) -> u32 {
        self.cells.get(self.index(at))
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
