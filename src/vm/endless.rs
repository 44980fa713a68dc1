//! Proves, in some simple cases, that a run goes on for ever without input or output.
//!
//! Cells affect a run only through the tests of brackets. So if it comes back to the same command
//! with every tested cell as it was, it will take the same path again, whatever the other cells
//! have become. The same holds if it comes back further along, with the tape ahead the same.

use std::collections::BTreeMap;

use super::{CellIndex, Effect, Input, Machine, Streams};
use crate::lang::{LoopId, Op, Overflow, Program, TapeShape};

/// Comparing tapes gives up after this many cells.
const FURTHEST_LOOK: i64 = 256;
/// A run that takes more steps than this to repeat itself is not proved endless.
pub const LONGEST_PERIOD: u64 = 1 << 14;

/// The proof that a run does the same again and again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repetition {
    /// The loop that is never left.
    pub id: LoopId,
    /// Whether a fault or a false assertion may end it after all, as the pointer or a cell changes.
    pub may_fault: bool,
}

/// What a stretch of the run did to one cell.
#[derive(Clone, Copy)]
struct Use {
    first_value: u32,
    is_tested: bool,
}

impl Machine {
    /// The loop that the run is proved never to leave from this moment on, not even by a fault.
    /// Once there is one, there is at every later moment too.
    pub fn endless_loop(&self, program: &Program, streams: &Streams) -> Option<LoopId> {
        // The probe takes no input, so it needs to know only whether any is left.
        let mut input = Input::default();
        input.ended = self.is_input_spent(streams);
        let mut scratch = Streams::new(input);
        scratch.dump_policy = streams.dump_policy;
        let mut copy = self.clone();
        copy.now.input_bits = 0;
        let repetition = copy.probe_for_endless(program, &mut scratch, LONGEST_PERIOD)?;
        if repetition.may_fault { None } else { Some(repetition.id) }
    }

    /// Takes up to `steps` steps, in search of a proof that the run is endless. It stops short of
    /// any input, output or dump, and at a false assertion.
    pub fn probe_for_endless(
        &mut self,
        program: &Program,
        streams: &mut Streams,
        steps: u64,
    ) -> Option<Repetition> {
        let start = self.now;
        let mut uses = BTreeMap::new();
        // Every read past the end does the same thing.
        let is_input_spent = self.is_input_spent(streams);
        // Loops are numbered as they open, so the least is the one round all the others.
        let mut id = program.innermost(start.pc)?;
        let mut minds_values = self.rules().overflow == Overflow::Faults;
        for _ in 0..steps {
            minds_values |=
                program.assertions_at(self.now.pc).iter().any(|own| own.value.is_some());
            let op = program.op(self.now.pc)?;
            id = id.min(program.innermost(self.now.pc)?);
            let is_dump = op.dumps() && streams.dump_policy.keeps(op);
            if (op.reads() && !is_input_spent)
                || op.writes()
                || is_dump
                || self.false_assertion(program).is_some()
                || matches!(op, Op::DoublePointer | Op::HalvePointer)
            {
                return None;
            }
            let cell = self.now.pointer;
            let first_value = self.cell();
            match self.step(program, streams).ok()? {
                Effect::None => {}
                effect => {
                    let entry = uses.entry(cell).or_insert(Use { first_value, is_tested: false });
                    entry.is_tested |= matches!(effect, Effect::Tested(_));
                }
            }
            let shift = self.now.pointer - start.pointer;
            if self.now.pc == start.pc && self.repeats(&uses, shift) {
                let changes =
                    |(&cell, used): (&CellIndex, &Use)| used.first_value != self.tape.get(cell);
                let may_fault = shift != 0 || (minds_values && uses.iter().any(changes));
                return Some(Repetition { id, may_fault });
            }
        }
        None
    }

    fn is_input_spent(&self, streams: &Streams) -> bool {
        streams.input.ended && self.now.input_bits == streams.input.bits.len()
    }

    fn repeats(&self, uses: &BTreeMap<CellIndex, Use>, shift: i64) -> bool {
        let before = |cell| uses.get(&cell).map_or(self.tape.get(cell), |used| used.first_value);
        if shift == 0 {
            return uses
                .iter()
                .all(|(&cell, used)| !used.is_tested || used.first_value == self.tape.get(cell));
        }
        if matches!(self.rules().tape, TapeShape::Ring(_)) {
            return false;
        }
        let (Some(&low), Some(&high)) = (uses.keys().next(), uses.keys().next_back()) else {
            return false;
        };
        let tape = self.tape.used();
        let (from, length) =
            if shift > 0 { (low, tape.high - low) } else { (high, high - tape.low) };
        let mut ahead = (0..=length).map(|distance| from + distance * shift.signum());
        length <= FURTHEST_LOOK && ahead.all(|cell| before(cell) == self.tape.get(cell + shift))
    }
}
