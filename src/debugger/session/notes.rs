//! What the user has added to a session: stops, labels, marks and displays.

use super::Debugger;
use crate::debugger::expr::Expr;
use crate::debugger::labels::Labels;
use crate::debugger::marks::Marks;
use crate::debugger::moves::Move;
use crate::debugger::stops::{
    DumpStops, Hit, Lifetime, StopFilter, StopId, StopKind, StopPoint, StopPoints,
};
use crate::vm::{CellIndex, Effect, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoJump;

impl Debugger {
    pub fn stops(&self) -> &StopPoints {
        &self.stops
    }

    /// Adding the same stop twice gives the one that is there.
    pub fn add_stop(&mut self, kind: StopKind, condition: Option<Expr>) -> StopId {
        self.add_stop_for(Lifetime::Lasting, kind, condition)
    }

    pub fn add_stop_for(
        &mut self,
        lifetime: Lifetime,
        kind: StopKind,
        condition: Option<Expr>,
    ) -> StopId {
        self.stops.add(lifetime, kind, condition, &self.labels)
    }

    /// For a front end that keeps its own list, and removes just what it has added.
    pub fn add_separate_stop(&mut self, kind: StopKind, condition: Option<Expr>) -> StopId {
        self.stops.push(Lifetime::Lasting, kind, condition)
    }

    /// Counts the breakpoints on the next command as hit, as if a step had just arrived there.
    pub fn take_hits_at_rest(&mut self) -> Vec<Hit> {
        let armed = self.stops.arm(StopFilter::Points, &self.present);
        let mut hits =
            self.stops.hits(StopFilter::Points, Effect::None, &armed.conditions, &self.present);
        self.stops.take_hits(&mut hits);
        hits
    }

    pub fn change_stop(&mut self, id: StopId, change: impl Fn(&mut StopPoint)) {
        self.stops.points.iter_mut().filter(|point| point.id == id).for_each(change);
    }

    pub fn remove_stop(&mut self, id: StopId) -> Option<StopPoint> {
        self.stops.remove(id)
    }

    pub fn set_dump_stops(&mut self, choice: DumpStops) {
        self.stops.at_dumps = choice;
    }

    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    pub fn set_label(&mut self, cell: CellIndex, label: Option<String>) {
        self.labels.set(cell, label);
    }

    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    pub fn set_mark(&mut self, name: String, step: Step) {
        self.marks.set(name, step);
    }

    /// Makes the present a moment that a jump began at.
    pub fn note_jump(&mut self) {
        self.marks.note_jump(self.present.now.step);
    }

    /// Starts a move to where the latest jump began.
    pub fn undo_jump(&mut self) -> Result<(), NoJump> {
        let step = self.marks.take_jump(self.present.now.step).ok_or(NoJump)?;
        self.repeat_move(Move::Goto(step)).expect("any step can be gone to");
        Ok(())
    }

    /// The expressions that front ends show after every move.
    pub fn displays(&self) -> &[Expr] {
        &self.displays
    }

    pub fn displays_mut(&mut self) -> &mut Vec<Expr> {
        &mut self.displays
    }
}
