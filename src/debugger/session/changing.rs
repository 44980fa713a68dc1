//! Changing the run: its cells, its bit order and its input. Each drops the future that it changes.

use super::Debugger;
use crate::debugger::analysis::Analyses;
use crate::debugger::moves::Move;
use crate::debugger::timeline::{Addition, EndAlreadySeen, Supply, UserEdit};
use crate::lang::{BitOrder, Dialect};
use crate::vm::{CellIndex, Fault, Given, Input, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditError {
    /// Only `-max..=max` fits in a cell.
    DoesNotFit {
        max: i64,
    },
    Fault(Fault),
}

/// Only Boolfuck has a bit order, and the program is in this language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MovesNoBits(pub Dialect);

impl Debugger {
    /// Gives the value stored: a negative one wraps, as the program's own subtraction does.
    pub fn set_cell(&mut self, cell: CellIndex, value: i64) -> Result<u32, EditError> {
        let max = i64::from(self.present.tape.width().max());
        if !(-max..=max).contains(&value) {
            return Err(EditError::DoesNotFit { max });
        }
        let stored = (value & max) as u32;
        self.edit(UserEdit::Cell(cell, stored)).map_err(EditError::Fault)?;
        Ok(stored)
    }

    pub fn set_pointer(&mut self, cell: CellIndex) -> Result<(), Fault> {
        self.edit(UserEdit::Pointer(cell))
    }

    fn edit(&mut self, edit: UserEdit) -> Result<(), Fault> {
        self.history.edit(&mut self.present, edit)?;
        self.interrupt();
        self.history_changed();
        Ok(())
    }

    /// Undoes every edit, and starts a move back to the same step.
    pub fn forget_edits(&mut self) {
        let now = self.present.now.step;
        self.history.forget_edits();
        self.replay_to(now);
    }

    /// Starts a move to the same step of the run that the other order gives.
    pub fn set_bit_order(&mut self, order: BitOrder) -> Result<(), MovesNoBits> {
        if self.program().dialect() != Dialect::Boolfuck {
            return Err(MovesNoBits(self.program().dialect()));
        }
        self.history.set_bit_order(order);
        self.replay_to(self.present.now.step);
        Ok(())
    }

    pub(super) fn replay_to(&mut self, step: Step) {
        self.history_changed();
        self.present = self.history.machine_near(step);
        self.repeat_move(Move::Goto(step)).expect("any step can be gone to");
    }

    /// Input can follow an end of input, as long as the program has not yet seen that end.
    pub fn add_input(&mut self, given: Given) -> Result<(), EndAlreadySeen> {
        match self.history.streams.end_seen_at {
            Some(seen) if seen < self.present.now.step => return Err(EndAlreadySeen(seen)),
            Some(_) => {
                self.history.forget_future(&self.present);
                self.history_changed();
            }
            None => {}
        }
        let input = &mut self.history.streams.input;
        input.typed_from.get_or_insert(input.bits.len());
        self.supply.add(Addition::More(given), &mut self.history.streams.input);
        self.input_changed();
        Ok(())
    }

    pub fn end_input(&mut self) {
        self.supply.add(Addition::End, &mut self.history.streams.input);
        self.input_changed();
    }

    /// Drops the input that has not been read, its end, and any pipe that has more.
    pub fn forget_input(&mut self) -> Result<(), EndAlreadySeen> {
        if self.program().is_boolshit() {
            self.replace_input(Given::NOTHING);
            return Ok(());
        }
        self.history.forget_input(&self.present)?;
        self.supply = Supply::new(None);
        self.interrupt();
        self.history_changed();
        Ok(())
    }

    /// Boolshit's input only picks a string, so it can be changed at any moment.
    pub fn replace_input(&mut self, given: Given) {
        debug_assert!(self.program().is_boolshit());
        self.history.streams.input = Input::complete(given);
        self.input_changed();
    }

    pub(super) fn input_changed(&mut self) {
        self.is_starved = false;
        self.analyses.proof.input_changed(&self.history.streams.input.bits);
        self.analyses.lookahead.resume();
    }

    /// Drops what was worked out from a history that has now changed.
    pub(super) fn history_changed(&mut self) {
        self.analyses = Analyses::default();
        self.told_at = None;
    }
}
