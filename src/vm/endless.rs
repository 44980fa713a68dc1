//! Proves, in some simple cases, that a run goes on for ever without input or output.
//!
//! Cells affect a run only through the tests of brackets. So if it comes back to the same command
//! with every tested cell as it was, it will take the same path again, whatever the other cells
//! have become. The same holds if it comes back further along, with the tape ahead the same.

use std::collections::BTreeMap;

use super::{CellIndex, Effect, Machine, Streams};
use crate::lang::{Op, Program, TapeShape};

/// Comparing tapes gives up after this many cells.
const FURTHEST_LOOK: i64 = 256;

/// What a stretch of the run did to one cell.
#[derive(Clone, Copy)]
struct Use {
    first_value: u32,
    is_tested: bool,
}

impl Machine {
    /// Takes up to `steps` steps, and says whether they prove the run endless. It stops short of
    /// any input, output or dump. A run that is only bound to fault counts as endless too.
    pub fn probe_for_endless(
        &mut self,
        program: &Program,
        streams: &mut Streams,
        steps: u64,
    ) -> bool {
        let (start, mut uses) = (self.now, BTreeMap::new());
        // Every read past the end does the same thing.
        let is_input_spent = streams.input.ended && start.input_bits == streams.input.bits.len();
        for _ in 0..steps {
            let Some(op) = program.op(self.now.pc) else { return false };
            let is_dump = op.dumps() && streams.dump_policy.keeps(op);
            if (op.reads() && !is_input_spent)
                || op.writes()
                || is_dump
                || matches!(op, Op::DoublePointer | Op::HalvePointer)
            {
                return false;
            }
            let (cell, first_value) = (self.now.pointer, self.cell());
            match self.step(program, streams) {
                Err(_) => return false,
                Ok(Effect::None) => {}
                Ok(effect) => {
                    let entry = uses.entry(cell).or_insert(Use { first_value, is_tested: false });
                    entry.is_tested |= matches!(effect, Effect::Tested(_));
                }
            }
            if self.now.pc == start.pc && self.repeats(&uses, self.now.pointer - start.pointer) {
                return true;
            }
        }
        false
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
