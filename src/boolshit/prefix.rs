//! The decider that proves the first cells final, whatever the run goes on to do further right.
//!
//! It first *watches* the run for a while, to guess which cells are never flipped. Then it makes a
//! series of *attempts* to prove the guess with a [`Closure`], which explores every state that the
//! run might reach, seeing only the cells near the pointer. Each attempt sees more [`Detail`] than
//! the last: more cells, or their *tags*. A tag is the `<` or `>` that last moved the pointer off
//! the cell.

use super::closure::{Cell, Closure, Detail, Exploration, StartState, Tags};
use super::decider::{Decider, DeciderInput, Decision, RunCopy, WORK_PER_CALL};
use super::index::StringIndex;
use super::proof::{Proof, Reason};
use super::strings::CellSequence;
use crate::lang::Op;

/// The details to try, cheapest first.
const DETAILS: [Detail; 7] = [
    Detail { cells: 1, tags: Tags::Shown },
    Detail { cells: 3, tags: Tags::Hidden },
    Detail { cells: 2, tags: Tags::Shown },
    Detail { cells: 6, tags: Tags::Hidden },
    Detail { cells: 4, tags: Tags::Shown },
    Detail { cells: 10, tags: Tags::Hidden },
    Detail { cells: 7, tags: Tags::Shown },
];

/// No proof is tried on a longer tape.
const LONGEST_TAPE: usize = 1 << 21;
/// No proof is tried with more cells than this after those that are to be proved final.
const MOST_CELLS_AFTER_PREFIX: usize = 1 << 16;
/// Each attempt may do one unit of work, which is about one state explored, for this many steps
/// watched. The two constants below are the limits of that.
const STEPS_PER_UNIT_OF_WORK: u64 = 4;
const LEAST_WORK: u64 = 1 << 14;
const MOST_WORK: u64 = 1 << 18;

/// One try at proving that the first `prefix_length` cells are final.
#[derive(Clone, Copy)]
struct Attempt {
    prefix_length: usize,
    detail: Detail,
}

struct PrefixDecider {
    run: RunCopy,
    /// Which of the tape's strings is the answer.
    string_index: StringIndex,
    /// How many cells were proved final before. Only longer prefixes are tried.
    proved_cells: usize,
    work_limit: u64,
    /// The tape. Watching records each cell's tag, and the bits are filled in afterwards.
    cells: Vec<Cell>,
    /// The leftmost cell that was flipped during watching, or `usize::MAX` if none was.
    lowest_flip: usize,
    /// A stack of the attempts still to be made. `None` until watching is over.
    attempts: Option<Vec<Attempt>>,
    /// The attempt that is under way.
    current: Option<(Attempt, Closure)>,
}

pub fn new_decider(input: &DeciderInput) -> Box<dyn Decider> {
    let steps_to_watch = input.until.since(input.machine.registers.step);
    Box::new(PrefixDecider {
        run: RunCopy::new(input),
        string_index: input.string_index.clone(),
        proved_cells: input.proved_cells,
        work_limit: (steps_to_watch / STEPS_PER_UNIT_OF_WORK).clamp(LEAST_WORK, MOST_WORK),
        cells: Vec::new(),
        lowest_flip: usize::MAX,
        attempts: None,
        current: None,
    })
}

impl Decider for PrefixDecider {
    fn work(&mut self) -> Decision {
        let decision = if self.attempts.is_none() { self.watch() } else { self.work_on_attempt() };
        decision.unwrap_or(Decision::GaveUp)
    }
}

impl PrefixDecider {
    /// Watches some more steps. `None` if the run ends, or its tape is too long.
    fn watch(&mut self) -> Option<Decision> {
        for _ in 0..WORK_PER_CALL {
            // A copy, from before the step.
            let registers = self.run.machine.registers;
            let pointer =
                usize::try_from(registers.pointer.0).ok().filter(|&cell| cell < LONGEST_TAPE)?;
            if pointer >= self.cells.len() {
                self.cells.resize(pointer + 1, Cell::default());
            }
            if self.run.has_used_its_steps() {
                self.attempts = Some(self.plan_attempts(pointer)?);
                break;
            }
            self.run.step()?;
            match self.run.program.op(registers.pc) {
                // This is `~`.
                Some(Op::Increment) => self.lowest_flip = self.lowest_flip.min(pointer),
                Some(Op::Left | Op::Right) => self.cells[pointer].tag = Some(registers.pc),
                _ => {}
            }
        }
        Some(Decision::Unfinished)
    }

    /// Plans attempts for two prefixes: all the cells that are left of both the pointer and the
    /// leftmost flip, and then just enough of those to hold the answer. `None` if the tape is too
    /// long.
    fn plan_attempts(&mut self, pointer: usize) -> Option<Vec<Attempt>> {
        let tape = &self.run.machine.tape;
        let bits = tape.bits_from_zero();
        if bits.len() > LONGEST_TAPE {
            return None;
        }
        self.cells.resize(self.cells.len().max(bits.len()), Cell::default());
        for (cell, bit) in self.cells.iter_mut().zip(bits) {
            cell.bit = *bit;
        }

        let unflipped_length = self.lowest_flip.min(pointer);
        let mut string_ends = CellSequence::from_tape(tape)
            .spans()
            .map(|span| span.end)
            .take_while(|&end| end < unflipped_length);
        let answer_end = self.string_index.to_usize().and_then(|index| string_ends.nth(index));
        let mut attempts = Vec::new();
        for prefix_length in [Some(unflipped_length), answer_end].into_iter().flatten() {
            if prefix_length > self.proved_cells
                && self.cells.len() - prefix_length <= MOST_CELLS_AFTER_PREFIX
            {
                attempts.extend(DETAILS.map(|detail| Attempt { prefix_length, detail }));
            }
        }
        attempts.reverse();
        Some(attempts)
    }

    /// Goes on with the current attempt, or starts the next. `None` if there are no more.
    fn work_on_attempt(&mut self) -> Option<Decision> {
        let Some((attempt, closure)) = &mut self.current else {
            let attempt = self.attempts.as_mut()?.pop()?;
            self.current = self.start_closure(attempt).map(|closure| (attempt, closure));
            return Some(Decision::Unfinished);
        };
        match closure.work(WORK_PER_CALL) {
            Exploration::Unfinished => {}
            Exploration::Failed => self.current = None,
            Exploration::Closed { may_fault } => {
                let cells = attempt.prefix_length;
                let reason = Reason::PrefixIsFinal { cells, may_fault };
                let proof = Proof::first_cells(reason, &self.run.machine, cells);
                return Some(Decision::Proved(proof));
            }
        }
        Some(Decision::Unfinished)
    }

    /// Starts an attempt from where watching ended. `None` if its detail is too much to store.
    fn start_closure(&self, Attempt { prefix_length, detail }: Attempt) -> Option<Closure> {
        let registers = &self.run.machine.registers;
        let (prefix, rest) = self.cells.split_at(prefix_length);
        let start = StartState {
            pc: registers.pc,
            prefix: prefix.iter().map(|cell| cell.bit).collect(),
            rest,
            pointer: registers.pointer.0 as usize - prefix_length,
        };
        Closure::new(self.run.program.clone(), start, detail, self.work_limit)
    }
}
