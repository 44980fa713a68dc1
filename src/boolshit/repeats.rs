//! The decider that proves that a run repeats.
//!
//! In a *cycle* the whole state comes round again: `~[>~<]` is as it was every 8 steps. In a
//! *drift* the state comes round shifted to the right: every 3 steps, `~[>~]` is at the same
//! command one cell further on, with only zeros ahead.
//!
//! Both searches use Brent's algorithm: compare every state with one saved state, and save a new
//! one each time that the search has doubled in length. So however long they run, they need only
//! three tapes: the running one, and a saved one for each search.

use bitvec::prelude::BitVec;

use super::decider::{Decider, DeciderInput, Decision, RunCopy, WORK_PER_CALL};
use super::proof::{Proof, Reason};
use crate::lang::Pc;
use crate::vm::{CellIndex, Effect, Machine, Step};

/// The search for a drift may compare this many cells for each step taken, which keeps it linear.
const COMPARED_BITS_PER_STEP: u64 = 32;

/// An earlier state, which later ones are compared with.
struct SavedState {
    step: Step,
    pc: Pc,
    pointer: CellIndex,
    cells: BitVec,
    /// The step at which a newer state replaces it.
    expires: Step,
}

impl SavedState {
    /// `start` is the step at which the search began.
    fn new(machine: &Machine, start: Step) -> Self {
        let registers = &machine.registers;
        Self {
            step: registers.step,
            pc: registers.pc,
            pointer: registers.pointer,
            cells: machine.tape.bits_from_zero().to_bitvec(),
            expires: registers.step.plus(registers.step.since(start) + 1),
        }
    }

    fn bit(&self, cell: CellIndex) -> u32 {
        self.cells.get(cell.0 as usize).is_some_and(|bit| *bit).into()
    }
}

struct CycleSearch {
    saved: SavedState,
    /// How many cells differ from the saved state's. Keeping count saves comparing whole tapes.
    differences: u64,
    /// The leftmost cell that has been flipped since the saved state.
    lowest_flip: Option<CellIndex>,
}

/// Compares only states in which the pointer is further right than ever, with only zeros ahead.
struct DriftSearch {
    saved: SavedState,
    /// The leftmost cell that the pointer has been on since the saved state.
    lowest_pointer: CellIndex,
}

struct RepeatDecider {
    run: RunCopy,
    /// The step at which the search began.
    start: Step,
    cycle: CycleSearch,
    /// `None` until the pointer first goes further right than ever.
    drift: Option<DriftSearch>,
    /// No cell right of this one has been used.
    rightmost_cell: CellIndex,
    /// How many cells the search for a drift has compared in all.
    compared_bits: u64,
}

pub fn new_decider(input: &DeciderInput) -> Box<dyn Decider> {
    let machine = input.machine;
    let start = input.machine.registers.step;
    Box::new(RepeatDecider {
        run: RunCopy::new(input),
        start,
        cycle: CycleSearch::new(machine, start),
        drift: None,
        rightmost_cell: machine.tape.used().high.max(machine.registers.pointer),
        compared_bits: 0,
    })
}

impl Decider for RepeatDecider {
    fn work(&mut self) -> Decision {
        for _ in 0..WORK_PER_CALL {
            let Some(effect) = self.run.step() else { return Decision::GaveUp };
            if let Some(proof) = self.find_cycle(effect).or_else(|| self.find_drift()) {
                return Decision::Proved(proof);
            }
        }
        Decision::Unfinished
    }
}

impl RepeatDecider {
    /// Takes account of a step with this effect. Returns a proof if the saved state has come again.
    #[inline(always)]
    fn find_cycle(&mut self, effect: Effect) -> Option<Proof> {
        let registers = &self.run.machine.registers;
        let search = &mut self.cycle;
        if let Some(flip) = effect.change() {
            let is_as_saved = flip.new == search.saved.bit(flip.cell);
            search.differences =
                if is_as_saved { search.differences - 1 } else { search.differences + 1 };
            search.lowest_flip =
                Some(search.lowest_flip.map_or(flip.cell, |cell| cell.min(flip.cell)));
        }
        let saved = &search.saved;
        if search.differences == 0 && registers.pc == saved.pc && registers.pointer == saved.pointer
        {
            let period = registers.step.since(saved.step);
            let lowest_flip = search.lowest_flip;
            let reason = Reason::Cycles { period, lowest_flip };
            return Some(match lowest_flip {
                Some(cell) => Proof::first_cells(reason, &self.run.machine, cell.0 as usize),
                None => Proof::whole_tape(reason, &self.run.machine),
            });
        }
        if registers.step >= saved.expires {
            self.cycle = CycleSearch::new(&self.run.machine, self.start);
        }
        None
    }

    /// If all the cells that the run has visited since the saved state now appear again further
    /// right, it will do the same there, and so on for ever.
    #[inline(always)]
    fn find_drift(&mut self) -> Option<Proof> {
        let registers = &self.run.machine.registers;
        if let Some(search) = &mut self.drift {
            search.lowest_pointer = search.lowest_pointer.min(registers.pointer);
        }
        if registers.pointer <= self.rightmost_cell {
            return None;
        }
        self.rightmost_cell = registers.pointer;
        if let Some(DriftSearch { saved, lowest_pointer }) = &self.drift {
            // The *window* is the saved cells that the run has gone back over: from its lowest
            // pointer since then up to the saved pointer.
            let window_start = lowest_pointer.0 as usize;
            let shift = (registers.pointer - saved.pointer) as usize;
            let window_length = (saved.pointer - *lowest_pointer) as u64;
            let allowed_bits =
                COMPARED_BITS_PER_STEP.saturating_mul(registers.step.since(self.start));
            if registers.pc == saved.pc && self.compared_bits + window_length <= allowed_bits {
                self.compared_bits += window_length;
                if matches_shifted(&saved.cells, window_start, &self.run.machine, shift) {
                    let period = registers.step.since(saved.step);
                    let reason = Reason::Drifts { period, shift };
                    return Some(Proof::repeating(reason, &self.run.machine, window_start, shift));
                }
            }
        }
        if self.drift.as_ref().is_none_or(|search| registers.step >= search.saved.expires) {
            self.drift = Some(DriftSearch {
                saved: SavedState::new(&self.run.machine, self.start),
                lowest_pointer: registers.pointer,
            });
        }
        None
    }
}

impl CycleSearch {
    fn new(machine: &Machine, start: Step) -> Self {
        Self { saved: SavedState::new(machine, start), differences: 0, lowest_flip: None }
    }
}

/// Whether the old cells from `from` on equal the machine's cells `shift` further right. Both go
/// on with zeros past their ends.
fn matches_shifted(old: &BitVec, from: usize, machine: &Machine, shift: usize) -> bool {
    let old = old.get(from..).unwrap_or_default();
    let new = machine.tape.bits_from_zero().get(from + shift..).unwrap_or_default();
    let shared = old.len().min(new.len());
    old[..shared] == new[..shared] && old[shared..].not_any() && new[shared..].not_any()
}
