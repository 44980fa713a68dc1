//! Proves, in some simple cases, that a run goes on for ever without input or output.
//!
//! The check runs the machine on from where it is, and notes each cell that it uses: the value that
//! the cell had at first, and whether a bracket has *tested* it. Each time that the run is back at
//! the command where it began, the steps so far may be a *period*, which repeats for ever. The
//! *shift* is how far they have moved the pointer.
//!
//! - With no shift, they are a period if every tested cell has its first value again. Cells affect
//!   the path only through tests, so the run will take the same path whatever the others hold.
//! - With a shift, they are a period if the tape from the used cells onwards, in the direction of
//!   the shift, is as it was but moved along by the shift.
//!
//! For example, check `+[>+<]` from its `>`. Four steps later the run is at the `>` again, with no
//! shift. Cell 1 has changed, but only cell 0 was tested and that is still 1, so the loop is
//! endless. In `+[>+]`, three steps give a shift of 1. They used cell 1, and the tape was all zeros
//! from there on. Now it is all zeros from cell 2 on, so this repeats too, until the tape's limit
//! is a fault.

use std::collections::BTreeMap;

use super::{CellIndex, Effect, Input, Machine, Streams};
use crate::lang::{LoopId, Op, Overflow, Program, TapeShape};

/// Comparing tapes gives up after this many cells.
const MAX_COMPARED_CELLS: i64 = 256;
/// A run that takes more steps than this to repeat itself is not proved endless.
pub const MAX_PERIOD: u64 = 1 << 14;

/// The proof that a run does the same again and again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repetition {
    /// The innermost loop that holds the whole period, and so is never left.
    pub loop_id: LoopId,
    /// Whether a fault or a false assertion may end the run after all, because the pointer or a
    /// cell keeps changing.
    pub may_fault: bool,
}

/// What the steps since the start of the check have done with one cell.
#[derive(Clone, Copy)]
struct CellUse {
    first_value: u32,
    is_tested: bool,
}

impl Machine {
    /// The loop that the run is proved never to leave from here on, not even by a fault. `None` if
    /// there is no proof. If there is one at some step, there is one at every later step too. The
    /// check runs on a copy of the machine.
    pub fn endless_loop(&self, program: &Program, streams: &Streams) -> Option<LoopId> {
        // The check reads no input, so it needs to know only whether any is left.
        let mut input = Input::default();
        input.ended = self.is_input_exhausted(streams);
        let mut scratch_streams = Streams::new(input);
        scratch_streams.dump_policy = streams.dump_policy;
        let mut copy = self.clone();
        // The scratch input is empty, so position 0 is its end.
        copy.registers.input_bits = 0;
        let repetition = copy.run_until_repetition(program, &mut scratch_streams, MAX_PERIOD)?;
        if repetition.may_fault { None } else { Some(repetition.loop_id) }
    }

    /// Runs this machine for up to `max_steps`, until it is proved to repeat itself. It gives up,
    /// and returns `None`, before any input, output or dump, at a false assertion, and outside all
    /// loops.
    pub fn run_until_repetition(
        &mut self,
        program: &Program,
        streams: &mut Streams,
        max_steps: u64,
    ) -> Option<Repetition> {
        let start = self.registers;
        let mut cell_uses = BTreeMap::new();
        // Every read past the end of the input does the same thing, so such reads can be part of a
        // period.
        let is_input_exhausted = self.is_input_exhausted(streams);
        // The innermost loop that holds every step so far.
        let mut enclosing_loop = program.innermost_loop(start.pc)?;
        // An overflow or an assertion can depend on a cell that no bracket tests.
        let mut values_can_stop_run = self.rules().overflow == Overflow::Faults;
        for _ in 0..max_steps {
            let assertions = program.assertions_at(self.registers.pc);
            values_can_stop_run |= assertions.iter().any(|assertion| assertion.value.is_some());
            let op = program.op(self.registers.pc)?;
            // Loops are numbered as they open, so the least is the one around all the others.
            enclosing_loop = enclosing_loop.min(program.innermost_loop(self.registers.pc)?);
            let uses_streams = (op.reads_input() && !is_input_exhausted)
                || op.writes_output()
                || (op.dumps() && streams.dump_policy.keeps(op));
            let scales_pointer = matches!(op, Op::DoublePointer | Op::HalvePointer);
            if uses_streams || scales_pointer || self.false_assertion(program).is_some() {
                return None;
            }

            let cell = self.registers.pointer;
            let first_value = self.cell();
            let effect = self.step(program, streams).ok()?;
            if !matches!(effect, Effect::None) {
                let cell_use =
                    cell_uses.entry(cell).or_insert(CellUse { first_value, is_tested: false });
                cell_use.is_tested |= matches!(effect, Effect::Tested(_));
            }

            let shift = self.registers.pointer - start.pointer;
            if self.registers.pc == start.pc && self.is_period(&cell_uses, shift) {
                let has_changed = |(&cell, cell_use): (&CellIndex, &CellUse)| {
                    cell_use.first_value != self.tape.get(cell)
                };
                let may_fault =
                    shift != 0 || (values_can_stop_run && cell_uses.iter().any(has_changed));
                return Some(Repetition { loop_id: enclosing_loop, may_fault });
            }
        }
        None
    }

    fn is_input_exhausted(&self, streams: &Streams) -> bool {
        streams.input.ended && self.registers.input_bits == streams.input.bits.len()
    }

    /// Whether the steps that made these uses of cells, and this shift, will repeat for ever.
    fn is_period(&self, cell_uses: &BTreeMap<CellIndex, CellUse>, shift: i64) -> bool {
        if shift == 0 {
            return cell_uses.iter().all(|(&cell, cell_use)| {
                !cell_use.is_tested || cell_use.first_value == self.tape.get(cell)
            });
        }
        // On a tape whose ends are joined, the pointer would come round to the cells that it has
        // left behind.
        if matches!(self.rules().tape, TapeShape::Ring(_)) {
            return false;
        }
        let (Some(&lowest), Some(&highest)) =
            (cell_uses.keys().next(), cell_uses.keys().next_back())
        else {
            return false;
        };
        // Compare in the direction of the shift: from the rearmost cell that these steps used, to
        // the last that the run has ever used. Beyond that, all is zero.
        let used = self.tape.used();
        let (rearmost, length) =
            if shift > 0 { (lowest, used.high - lowest) } else { (highest, highest - used.low) };
        if length > MAX_COMPARED_CELLS {
            return false;
        }
        let first_value = |cell| {
            cell_uses.get(&cell).map_or(self.tape.get(cell), |cell_use| cell_use.first_value)
        };
        let mut cells = (0..=length).map(|distance| rearmost + distance * shift.signum());
        cells.all(|cell| first_value(cell) == self.tape.get(cell + shift))
    }
}
