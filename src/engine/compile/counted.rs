//! Writes the IR for the summary of a counted loop. This is the only code that applies such a
//! summary: both back ends run these instructions, and so does [`crate::engine::partial`].
//!
//! The loop's *counter* is the cell that it counts to zero, and a *delta* is what one turn adds to
//! a cell. A summary's `base_steps` are the steps of one turn, without the turns of inner loops.

use super::tree::Transfer;
use super::writer::{SUM, UNRESOLVED, Writer};
use crate::engine::ir::{Condition, ExitId, FuelCheck, Inst, JumpTarget, Location, Temp, Value};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::options::Tallying;
use crate::engine::summary::{Affine, Counted, MAX_STRIDE};
use crate::lang::LoopId;

/// The temporary that holds how many turns are left.
pub const TURNS: Temp = Temp::A;
/// The temporary that holds the steps of one turn, and later of all of them.
pub const STEPS: Temp = Temp::B;

/// Writes the instructions for one counted loop, whose counter is at the offset `counter` from the
/// pointer register.
pub struct CountedLoop<'a> {
    pub writer: &'a mut Writer,
    pub summary: &'a Counted,
    pub counter: Offset,
}

impl<'a> CountedLoop<'a> {
    /// Writes a whole transfer. With no turns to do it adds zeros, which is quicker than a branch
    /// that may be mispredicted.
    pub fn emit_transfer(&mut self, transfer: &Transfer, exit: ExitId) {
        let start = self.writer.next_label();
        let summary = self.summary;
        self.compute_turns();
        // Even a zero must not be added beyond the tape's padding.
        let padding = Bounds { low: Some(-MAX_STRIDE), high: Some(MAX_STRIDE) };
        let is_beyond_padding = !summary.reach.beyond(padding).is_empty();
        if is_beyond_padding {
            self.writer.jump(Condition::Zero(Location::Temp(TURNS)), UNRESOLVED);
        }
        let mut steps = Value::Times(TURNS, summary.base_steps.cast_signed());
        if transfer.fuel_check == FuelCheck::Needed {
            self.writer.set(Location::Temp(STEPS), steps);
            // Takes more fuel from the budget if these steps need it, and leaves if it cannot.
            self.writer.emit(Inst::Refuel { steps: STEPS, exit });
            steps = Value::Times(STEPS, 1);
        }
        self.writer.jump_if_watched(self.stores(), Some(TURNS), JumpTarget::Exit(exit));
        self.writer.mark_used(summary.reach.shifted(self.counter), Some(TURNS), exit);
        self.writer.charge(steps);
        self.tally(transfer.id, TURNS);
        // The counter is cleared first: in `[>[->>+<<]<<<]` the next outer turn adds to it, and
        // should not have to wait for the store.
        self.writer.set(Location::Cell(self.counter), Value::Constant(0));
        self.add_deltas(&transfer.zero_cells);
        if is_beyond_padding {
            self.writer.resolve_jumps(start);
        }
    }

    /// Writes a *shortcut*: code for the loop's head that does all the remaining turns if the
    /// summary holds. It ends in a jump, which the caller must point past the loop. If the summary
    /// does not hold, the code after that jump runs.
    pub fn emit_shortcut(&mut self, id: LoopId, exit: ExitId) {
        let start = self.writer.next_label();
        self.measure(UNRESOLVED);
        self.writer.emit(Inst::Multiply { to: STEPS, by: TURNS, overflow: Some(exit) });
        self.writer.emit(Inst::RefuelAndCharge { steps: STEPS, exit });
        if self.writer.tallying == Tallying::On {
            // One less, as the current turn was tallied on entering the loop.
            self.writer.set(Location::Temp(SUM), Value::Constant(-1));
            self.writer.add(Location::Temp(SUM), Value::Times(TURNS, 1));
            self.tally(id, SUM);
        }
        self.add_deltas(&[]);
        self.writer.set(Location::Cell(self.counter), Value::Constant(0));
        // The exit is a placeholder, as `UNRESOLVED` would be resolved by the next line.
        self.writer.jump(Condition::Always, JumpTarget::Exit(exit));
        self.writer.resolve_jumps(start);
    }

    /// Writes code that finds [`TURNS`] and the [`STEPS`] of each, or jumps to `otherwise` if the
    /// summary does not hold.
    pub fn measure(&mut self, otherwise: JumpTarget) {
        let summary = self.summary;
        if !summary.reach.is_empty() {
            self.writer.jump(Condition::AnyUnused(summary.reach.shifted(self.counter)), otherwise);
        }
        let unless_zero = None;
        self.writer.jump_if_watched(self.stores(), unless_zero, otherwise);
        self.writer.jump_unless_all_zero(&summary.must_be_zero, self.counter, otherwise);
        self.compute_turns();
        // The user may have set the counter to zero at the loop's head.
        self.writer.jump(Condition::Zero(Location::Temp(TURNS)), otherwise);
        let (fixed, varying): (Vec<_>, Vec<_>) =
            summary.inner.iter().partition(|inner| inner.turns.terms.is_empty());
        let fixed_steps =
            fixed.iter().map(|inner| i64::from(inner.turns.constant) * i64::from(inner.turn_steps));
        self.writer.set(
            Location::Temp(STEPS),
            Value::Constant(fixed_steps.sum::<i64>() + i64::from(summary.base_steps)),
        );
        for inner in varying {
            let turns = self.writer.evaluate(&inner.turns, self.counter);
            self.writer
                .add(Location::Temp(STEPS), Value::Times(turns, inner.turn_steps.cast_signed()));
        }
    }

    /// Writes code that does [`TURNS`] turns to the cells, which may be fewer than are left.
    pub fn apply_turns(&mut self) {
        self.add_deltas(&[]);
        let counter_delta = self.writer.signed(self.summary.counter_delta);
        self.writer.add(Location::Cell(self.counter), Value::Times(TURNS, counter_delta));
    }

    /// Writes code that works out [`TURNS`] from the counter.
    fn compute_turns(&mut self) {
        self.writer.emit(Inst::Load { to: TURNS, at: self.counter });
        if self.summary.turns_factor() != 1 {
            let factor = self.writer.signed(self.summary.turns_factor());
            self.writer.set(Location::Temp(TURNS), Value::Times(TURNS, factor));
            self.writer.emit(Inst::Wrap(TURNS));
        }
        let bits = self.summary.counter_delta.trailing_zeros() as u8;
        if bits > 0 {
            self.writer.emit(Inst::ShiftRight { temp: TURNS, bits });
        }
    }

    /// Writes what [`TURNS`] turns do to every cell but the counter. `zero_cells` are known to be
    /// zero.
    fn add_deltas(&mut self, zero_cells: &[Offset]) {
        let summary = self.summary;
        if self.writer.tallying == Tallying::On {
            for inner in &summary.inner {
                let turns = self.multiply_by_turns(&inner.turns);
                self.tally(inner.id, turns);
            }
        }
        for (at, delta) in &summary.deltas {
            let to = Location::Cell(self.counter + at);
            let value = if delta.terms.is_empty() {
                Value::Times(TURNS, self.writer.signed(delta.constant))
            } else {
                Value::Times(self.multiply_by_turns(delta), 1)
            };
            if zero_cells.contains(at) {
                self.writer.set(to, value)
            } else {
                self.writer.add(to, value)
            }
        }
    }

    /// Writes code for `formula × TURNS`, and returns the temporary that holds it.
    fn multiply_by_turns(&mut self, formula: &Affine) -> Temp {
        let total = self.writer.evaluate(formula, self.counter);
        self.writer.emit(Inst::Multiply { to: total, by: TURNS, overflow: None });
        total
    }

    /// The cells that a turn may store to, by their offsets from the pointer register.
    fn stores(&self) -> impl Iterator<Item = Offset> + use<'a> {
        let counter = self.counter;
        self.summary.stores.iter().map(move |at| counter + at)
    }

    fn tally(&mut self, id: LoopId, turns: Temp) {
        if self.writer.tallying == Tallying::On {
            self.writer.emit(Inst::Tally { id, turns });
        }
    }
}
