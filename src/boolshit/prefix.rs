//! Proves the first cells final, whatever the run goes on to do further right.
//!
//! It watches the run for a while, to see which cells are left alone, and then looks for a
//! [`Closure`] with views of more and more detail.

use super::closure::{Cell, Closure, Detail, Exploration, SplitMoment, Tags};
use super::decider::{Decider, Decision, ProofQuestion, RunCopy, SLICE};
use super::index::Index;
use super::proof::{Proof, Reason};
use super::strings::CellSequence;
use crate::lang::Op;

const DETAILS: [Detail; 7] = [
    Detail { cells: 1, tags: Tags::Shown },
    Detail { cells: 3, tags: Tags::Hidden },
    Detail { cells: 2, tags: Tags::Shown },
    Detail { cells: 6, tags: Tags::Hidden },
    Detail { cells: 4, tags: Tags::Shown },
    Detail { cells: 10, tags: Tags::Hidden },
    Detail { cells: 7, tags: Tags::Shown },
];

/// No proof is tried on a longer tape, or with more cells than this after the final ones.
const LONGEST_TAPE: usize = 1 << 21;
const LONGEST_REST: usize = 1 << 16;
/// A closure gets about as much effort as there were steps to watch, within these limits.
const EFFORT: (u64, u64) = (1 << 14, 1 << 18);

struct Prefix {
    run: RunCopy,
    wanted: Index,
    proved_cells: usize,
    effort: u64,
    /// The tape. Watching records which command last left each cell; the bits are filled in after.
    cells: Vec<Cell>,
    lowest_flip: usize,
    /// After watching: a stack of tries, each a number of cells to prove final and a detail.
    tries: Option<Vec<(usize, Detail)>>,
    closure: Option<(usize, Closure)>,
}

pub fn begin(question: &ProofQuestion) -> Box<dyn Decider> {
    Box::new(Prefix {
        run: RunCopy::new(question),
        wanted: question.wanted.clone(),
        proved_cells: question.proved_cells,
        effort: (question.until.since(question.machine.now.step) / 4).clamp(EFFORT.0, EFFORT.1),
        cells: Vec::new(),
        lowest_flip: usize::MAX,
        tries: None,
        closure: None,
    })
}

impl Decider for Prefix {
    fn work(&mut self) -> Decision {
        let decision = if self.tries.is_none() { self.watch() } else { self.search() };
        decision.unwrap_or(Decision::GaveUp)
    }
}

impl Prefix {
    fn watch(&mut self) -> Option<Decision> {
        for _ in 0..SLICE {
            let now = self.run.machine.now;
            let pointer =
                usize::try_from(now.pointer.0).ok().filter(|&cell| cell < LONGEST_TAPE)?;
            if pointer >= self.cells.len() {
                self.cells.resize(pointer + 1, Cell::default());
            }
            if self.run.has_arrived() {
                self.tries = Some(self.plan(pointer)?);
                break;
            }
            self.run.step()?;
            match self.run.program.op(now.pc) {
                Some(Op::Increment) => self.lowest_flip = self.lowest_flip.min(pointer),
                Some(Op::Left | Op::Right) => self.cells[pointer].left_by = Some(now.pc),
                _ => {}
            }
        }
        Some(Decision::Unfinished)
    }

    /// Tries for all the cells that were left alone, and then for just those of the answer.
    fn plan(&mut self, pointer: usize) -> Option<Vec<(usize, Detail)>> {
        let tape = &self.run.machine.tape;
        let bits = Some(tape.bits_from_zero()).filter(|bits| bits.len() <= LONGEST_TAPE)?;
        self.cells.resize(self.cells.len().max(bits.len()), Cell::default());
        self.cells.iter_mut().zip(bits).for_each(|(cell, bit)| cell.bit = *bit);

        let left_alone = self.lowest_flip.min(pointer);
        let mut ends =
            CellSequence::of(tape).spans().map(|span| span.end).take_while(|&end| end < left_alone);
        let needed = self.wanted.small().and_then(|index| ends.nth(index));
        let is_worthwhile = |&length: &usize| {
            length > self.proved_cells && self.cells.len() - length <= LONGEST_REST
        };
        let lengths = [Some(left_alone), needed].into_iter().flatten().filter(is_worthwhile);
        Some(lengths.flat_map(|length| DETAILS.map(|detail| (length, detail))).rev().collect())
    }

    fn search(&mut self) -> Option<Decision> {
        let Some((length, closure)) = &mut self.closure else {
            let (length, detail) = self.tries.as_mut()?.pop()?;
            let now = &self.run.machine.now;
            let (first, cells) = self.cells.split_at(length);
            let first_cells = first.iter().map(|cell| cell.bit).collect();
            let pointer = now.pointer.0 as usize - length;
            let start = SplitMoment { pc: now.pc, first_cells, cells, pointer };
            let closure = Closure::new(self.run.program.clone(), start, detail, self.effort);
            self.closure = closure.map(|closure| (length, closure));
            return Some(Decision::Unfinished);
        };
        match closure.work(SLICE) {
            Exploration::Unfinished => {}
            Exploration::Failed => self.closure = None,
            Exploration::Closed { may_fault } => {
                let reason = Reason::KeepsOff { cells: *length, may_fault };
                let proof = Proof::repeating(reason, &self.run.machine, *length, 0);
                return Some(Decision::Proved(proof));
            }
        }
        Some(Decision::Unfinished)
    }
}
