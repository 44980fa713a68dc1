//! The interpreter for superinstructions, whose loop is small enough to keep its state in
//! registers.
//!
//! It does only their usual cases, and never leaves compiled code. For anything else it returns a
//! [`Fallback`], the instruction at which [`super::general`] takes over.
//!
//! `Enter` is a loop's `[`, `Repeat` is its `]`, and `Join` is the `]` of a loop that never
//! repeats. A *store* sets a cell or adds to it, and the digit in `Enter2` is how many come first.
//! A *clear* is a transfer to no cell, such as `[-]`.

use super::cells::CellStorage;
use super::superinstruction::{
    BoundsCheck, Fallback, FusedJump, FusedScan, FusedTransfer, Repeat, Store, Superinstruction,
};
use crate::engine::frame::Frame;
use crate::engine::offsets::Offset;

/// A scan tests this many cells one by one, before it changes to a method that suits long scans.
const SINGLE_TEST_COUNT: usize = 16;

struct FusedInterpreter<'a, C: ?Sized> {
    cells: &'a mut C,
    /// For each depth of nesting, the turn that the running loop is on.
    turns: &'a mut [u64],
    /// For each probe, how many more times it is passed before the code leaves there.
    countdowns: &'a mut [i32],
    pointer: i64,
    fuel: i64,
    /// The lowest and the highest cell in use.
    used: [i64; 2],
}

/// Runs from the superinstruction `first`, and returns the index of the first instruction that it
/// cannot do.
#[inline(never)]
pub fn run<C: CellStorage + ?Sized>(
    code: &[Superinstruction],
    first: usize,
    cells: &mut C,
    frame: &mut Frame,
) -> usize {
    let mut interpreter = FusedInterpreter {
        cells,
        turns: frame.turns,
        countdowns: frame.countdowns,
        pointer: frame.pointer,
        fuel: frame.fuel,
        used: frame.used,
    };
    let fallback = interpreter.execute(code, first);
    frame.pointer = interpreter.pointer;
    frame.fuel = interpreter.fuel;
    fallback as usize
}

impl<C: CellStorage + ?Sized> FusedInterpreter<'_, C> {
    /// The code is walked with an iterator, and only a jump reads where to go next. So a processor
    /// can run ahead through straight code.
    #[inline(always)]
    fn execute(&mut self, code: &[Superinstruction], first: usize) -> Fallback {
        let mut rest = code[first..].iter();
        // These are macros, so that each case can jump or return by itself. As functions they
        // would pass their outcomes through registers, and test them again.
        macro_rules! require {
            ($condition:expr, $fallback:expr) => {
                if !$condition {
                    std::hint::cold_path();
                    return $fallback;
                }
            };
        }
        macro_rules! join {
            ($stores:expr, $jump:expr) => {{
                self.store($stores);
                rest = code[self.take_jump($jump)..].iter();
            }};
        }
        macro_rules! enter {
            ($stores:expr, $enter:expr) => {{
                self.store($stores);
                if self.get($enter.at) == 0 {
                    join!(&[], &$enter.skip)
                } else {
                    self.turns[$enter.depth as usize] = 1
                }
            }};
        }
        macro_rules! repeat {
            ($stores:expr, $repeat:expr) => {{
                self.store($stores);
                require!(self.end_turn($repeat), $repeat.fallback);
                if self.get($repeat.at) != 0 {
                    self.turns[$repeat.depth as usize] += 1;
                    rest = code[$repeat.head as usize..].iter();
                }
            }};
        }
        // Runs a loop to its end. Each `$condition` does a part of the body, and is false if it
        // could not. The turns are counted in a register, and stored however the loop is left.
        macro_rules! whole_loop {
            ($repeat:expr, $($condition:expr => $fallback:expr),*) => {{
                let mut turn = self.turns[$repeat.depth as usize];
                loop {
                    $(require!($condition, self.save_turn(&$repeat, turn, $fallback));)*
                    require!(self.end_turn(&$repeat), self.save_turn(&$repeat, turn, $repeat.fallback));
                    if self.get($repeat.at) == 0 {
                        break;
                    }
                    turn += 1;
                }
                self.turns[$repeat.depth as usize] = turn;
            }};
        }
        loop {
            match rest.next().expect("code ends by leaving") {
                Superinstruction::BoundsCheck(check) => {
                    require!(self.is_used(check), check.fallback)
                }
                Superinstruction::Stores1(stores) => self.store(stores),
                Superinstruction::Stores2(stores) => self.store(stores),
                Superinstruction::Enter0(enter) => enter!(&[], enter),
                Superinstruction::Enter1(stores, enter) => enter!(stores, enter),
                Superinstruction::Enter2(stores, enter) => enter!(stores, enter),
                Superinstruction::Repeat0(repeat) => repeat!(&[], repeat),
                Superinstruction::Repeat1(stores, repeat) => repeat!(stores, repeat),
                Superinstruction::Repeat2(stores, repeat) => repeat!(stores, repeat),
                Superinstruction::Join0(jump) => join!(&[], jump),
                Superinstruction::Join1(stores, jump) => join!(stores, jump),
                Superinstruction::Join2(stores, jump) => join!(stores, jump),
                Superinstruction::Scan0(scan) => require!(self.scan(scan), scan.fallback),
                Superinstruction::Scan1(stores, scan) => {
                    self.store(stores);
                    require!(self.scan(scan), scan.fallback);
                }
                Superinstruction::Clear(transfer) => {
                    require!(self.transfer(transfer), transfer.check.fallback)
                }
                Superinstruction::TransferToOne(transfer) => {
                    require!(self.transfer(transfer), transfer.check.fallback)
                }
                Superinstruction::TransferToTwo(transfer) => {
                    require!(self.transfer(transfer), transfer.check.fallback)
                }
                Superinstruction::TransferToThree(transfer) => {
                    require!(self.transfer(transfer), transfer.check.fallback)
                }
                &Superinstruction::StoreLoop(store, repeat) => {
                    // A store cannot fail, so its condition is always true.
                    whole_loop!(repeat, { self.store(&[store]); true } => repeat.fallback)
                }
                Superinstruction::TransferLoop(parts) => {
                    let (check, transfer, repeat) = **parts;
                    whole_loop!(repeat, self.is_used(&check) => check.fallback, self.transfer(&transfer) => transfer.check.fallback)
                }
                Superinstruction::Probe(probe, fallback) => {
                    require!(self.countdowns[probe.index()] > 1, *fallback);
                    self.countdowns[probe.index()] -= 1;
                }
                Superinstruction::NotFused(fallback) => return *fallback,
            }
        }
    }

    /// Charges and moves for a jump, and returns its target.
    #[inline(always)]
    fn take_jump(&mut self, jump: &FusedJump) -> usize {
        self.fuel -= i64::from(jump.steps);
        self.pointer += i64::from(jump.stride);
        jump.to as usize
    }

    /// Charges for a turn and moves the pointer. Returns false, with nothing done, if there is not
    /// the fuel.
    #[inline(always)]
    fn end_turn(&mut self, repeat: &Repeat) -> bool {
        let has_fuel = self.try_charge(repeat.steps.into());
        if has_fuel {
            self.pointer += i64::from(repeat.stride);
        }
        has_fuel
    }

    /// Stores the turn that a loop is on, and passes `fallback` through.
    #[inline(always)]
    fn save_turn(&mut self, repeat: &Repeat, turn: u64, fallback: Fallback) -> Fallback {
        self.turns[repeat.depth as usize] = turn;
        fallback
    }

    /// Does the transfer and returns true, or in an unusual case does nothing and returns false.
    #[inline(always)]
    fn transfer<const N: usize>(&mut self, transfer: &FusedTransfer<N>) -> bool {
        let turns = self.get(transfer.counter).wrapping_mul(transfer.turns_factor) & C::MASK;
        if !self.is_used(&transfer.check) {
            // With no turns, the cells beyond are not used, and there is nothing to do.
            return turns == 0 && transfer.final_value == 0;
        }
        if !self.try_charge(i64::from(turns) * i64::from(transfer.turn_steps)) {
            return false;
        }
        // Only a clear has another final value than zero. Testing `N` spares the others a load.
        self.cells.set(self.index(transfer.counter), if N == 0 { transfer.final_value } else { 0 });
        for &(at, delta) in &transfer.targets {
            self.cells.add(self.index(at), delta.wrapping_mul(turns));
        }
        true
    }

    /// Does the scan and returns true, or in an unusual case does nothing and returns false.
    #[inline(always)]
    fn scan(&mut self, &FusedScan { from, summary, .. }: &FusedScan) -> bool {
        let mut end = self.position(from);
        let mut steps = 0;
        let stride = i64::from(summary.stride);
        let turn_steps = i64::from(summary.turn_steps);
        // The turns after the single tests. For bits, which have no single tests, that is all of
        // them.
        let mut turns = 0;
        'found: {
            // `MASK` is a cell's largest value, so 1 means bits. Those may have to be flipped on
            // the way, so they go straight to the long scan.
            let single_tests = if C::MASK == 1 { 0 } else { SINGLE_TEST_COUNT };
            for _ in 0..single_tests {
                if self.cells.get(end as usize) == 0 {
                    break 'found;
                }
                end += stride;
                steps += turn_steps;
            }
            let max_distance = if stride > 0 { self.used[1] - end } else { end - self.used[0] };
            let Some(further) = self.cells.scan(end as usize, summary, max_distance) else {
                return false;
            };
            turns = further;
            end += turns.cast_signed() * stride;
            steps += turns.cast_signed() * turn_steps;
        }
        if end < self.used[0] || end > self.used[1] || !self.try_charge(steps) {
            return false;
        }
        self.cells.flip_scanned_bits(self.index(from), summary, turns);
        self.pointer = end;
        true
    }

    /// Takes steps from the fuel if it has enough, and returns whether it had.
    #[inline(always)]
    fn try_charge(&mut self, steps: i64) -> bool {
        let is_enough = steps <= self.fuel;
        if is_enough {
            self.fuel -= steps;
        }
        is_enough
    }

    #[inline(always)]
    fn store<const N: usize>(&mut self, stores: &[Store; N]) {
        for &Store { at, keep, amount } in stores {
            self.cells.set(self.index(at), (self.get(at) & keep).wrapping_add(amount));
        }
    }

    /// Whether the check's cells are all in use.
    #[inline(always)]
    fn is_used(&self, &BoundsCheck { ends: [low, high], .. }: &BoundsCheck) -> bool {
        self.position(low) >= self.used[0] && self.position(high) <= self.used[1]
    }

    #[inline(always)]
    fn get(&self, at: Offset) -> u32 {
        self.cells.get(self.index(at))
    }

    /// The place in the storage of the cell at an offset from the pointer register.
    #[inline(always)]
    fn position(&self, at: Offset) -> i64 {
        self.pointer + i64::from(at)
    }

    #[inline(always)]
    fn index(&self, at: Offset) -> usize {
        self.position(at) as usize
    }
}
