//! Proves that the run repeats, in place or further right.
//!
//! Both searches are Brent's: compare every moment with one saved moment, and save a new one each
//! time the search has doubled. So memory is three tapes, however long the search.

use bitvec::prelude::BitVec;

use super::decider::{Decider, Decision, ProofQuestion, RunCopy, SLICE};
use super::proof::{Proof, Reason};
use crate::lang::Pc;
use crate::vm::{CellIndex, Effect, Machine, Step};

/// The most bits that are compared for each step taken, which keeps the search linear.
const COMPARED_BITS_PER_STEP: u64 = 32;

/// A saved moment.
struct Landmark {
    step: Step,
    pc: Pc,
    pointer: CellIndex,
    cells: BitVec,
    /// When to save a newer one.
    expires: Step,
}

impl Landmark {
    fn new(machine: &Machine, start: Step) -> Self {
        let now = &machine.now;
        Self {
            step: now.step,
            pc: now.pc,
            pointer: now.pointer,
            cells: machine.tape.bits_from_zero().to_bitvec(),
            expires: now.step.ahead(now.step.since(start) + 1),
        }
    }

    fn bit(&self, cell: CellIndex) -> u32 {
        self.cells.get(cell.0 as usize).is_some_and(|bit| *bit).into()
    }
}

struct CycleSearch {
    landmark: Landmark,
    /// How many cells differ from the landmark's, so that a comparison takes no time.
    differences: u64,
    lowest_flip: Option<CellIndex>,
}

/// Only looks at moments when the pointer is further right than ever, with only zeros ahead.
struct DriftSearch {
    landmark: Landmark,
    lowest_pointer: CellIndex,
}

struct Repeats {
    run: RunCopy,
    start: Step,
    cycle: CycleSearch,
    drift: Option<DriftSearch>,
    frontier: CellIndex,
    compared_bits: u64,
}

pub fn begin(question: &ProofQuestion) -> Box<dyn Decider> {
    let machine = question.machine;
    let start = question.machine.now.step;
    Box::new(Repeats {
        run: RunCopy::new(question),
        start,
        cycle: CycleSearch::new(machine, start),
        drift: None,
        frontier: machine.tape.used().high.max(machine.now.pointer),
        compared_bits: 0,
    })
}

impl Decider for Repeats {
    fn work(&mut self) -> Decision {
        for _ in 0..SLICE {
            let Some(effect) = self.run.step() else { return Decision::GaveUp };
            if let Some(proof) = self.find_cycle(effect).or_else(|| self.find_drift()) {
                return Decision::Proved(proof);
            }
        }
        Decision::Unfinished
    }
}

impl Repeats {
    #[inline(always)]
    fn find_cycle(&mut self, effect: Effect) -> Option<Proof> {
        let now = &self.run.machine.now;
        let search = &mut self.cycle;
        if let Some(flip) = effect.change() {
            let is_restored = flip.new == search.landmark.bit(flip.cell);
            search.differences =
                if is_restored { search.differences - 1 } else { search.differences + 1 };
            search.lowest_flip =
                Some(search.lowest_flip.map_or(flip.cell, |cell| cell.min(flip.cell)));
        }
        let landmark = &search.landmark;
        if search.differences == 0 && now.pc == landmark.pc && now.pointer == landmark.pointer {
            let period = now.step.since(landmark.step);
            let lowest_flip = search.lowest_flip;
            let reason = Reason::Cycles { period, lowest_flip };
            return Some(match lowest_flip {
                Some(cell) => Proof::repeating(reason, &self.run.machine, cell.0 as usize, 0),
                None => Proof::frozen(reason, &self.run.machine),
            });
        }
        if now.step >= landmark.expires {
            self.cycle = CycleSearch::new(&self.run.machine, self.start);
        }
        None
    }

    /// If all that the run has looked at since the landmark now stands again further right, it
    /// will do the same there, and so on for ever.
    #[inline(always)]
    fn find_drift(&mut self) -> Option<Proof> {
        let now = &self.run.machine.now;
        if let Some(search) = &mut self.drift {
            search.lowest_pointer = search.lowest_pointer.min(now.pointer);
        }
        if now.pointer <= self.frontier {
            return None;
        }
        self.frontier = now.pointer;
        if let Some(DriftSearch { landmark, lowest_pointer }) = &self.drift {
            let behind = lowest_pointer.0 as usize;
            let shift = (now.pointer - landmark.pointer) as usize;
            let length = (landmark.pointer - *lowest_pointer) as u64;
            let earned = COMPARED_BITS_PER_STEP.saturating_mul(now.step.since(self.start));
            if now.pc == landmark.pc && self.compared_bits + length <= earned {
                self.compared_bits += length;
                if matches_shifted(&landmark.cells, behind, &self.run.machine, shift) {
                    let period = now.step.since(landmark.step);
                    let reason = Reason::Drifts { period, shift };
                    return Some(Proof::repeating(reason, &self.run.machine, behind, shift));
                }
            }
        }
        if self.drift.as_ref().is_none_or(|search| now.step >= search.landmark.expires) {
            self.drift = Some(DriftSearch {
                landmark: Landmark::new(&self.run.machine, self.start),
                lowest_pointer: now.pointer,
            });
        }
        None
    }
}

impl CycleSearch {
    fn new(machine: &Machine, start: Step) -> Self {
        Self { landmark: Landmark::new(machine, start), differences: 0, lowest_flip: None }
    }
}

/// Whether the old cells from `from` on equal the present ones `shift` further right.
fn matches_shifted(old: &BitVec, from: usize, machine: &Machine, shift: usize) -> bool {
    let old = old.get(from..).unwrap_or_default();
    let new = machine.tape.bits_from_zero().get(from + shift..).unwrap_or_default();
    let shared = old.len().min(new.len());
    old[..shared] == new[..shared] && old[shared..].not_any() && new[shared..].not_any()
}
