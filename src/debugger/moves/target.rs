//! What ends a move, in either direction.

use crate::debugger::stops::{StopFilter, StopPoints, StopReason};
use crate::engine::{Event, Traps};
use crate::lang::Pc;
use crate::vm::{Effect, Machine};

pub struct Target {
    /// Arriving at any of these commands.
    pub goals: Vec<Pc>,
    filter: StopFilter,
    pub traps: Traps,
}

impl Target {
    pub fn new(goals: Vec<Pc>, filter: StopFilter, stops: &StopPoints) -> Self {
        let mut target = Self { goals, filter, traps: Traps::default() };
        target.update(stops);
        target
    }

    pub fn update(&mut self, stops: &StopPoints) {
        self.traps = stops.traps(self.filter);
        self.traps.commands.extend(&self.goals);
    }

    /// Then the log of dumps tells which stretches of the known run have no stop.
    pub fn is_only_dumps(&self) -> bool {
        self.traps == Traps { events: [Event::Dump].into(), ..Traps::default() }
    }

    /// Whether the move ends for a machine that has just sprung a trap.
    pub fn stop(
        &self,
        stops: &StopPoints,
        effect: Effect,
        machine: &Machine,
    ) -> Option<StopReason> {
        let hits = stops.hits(self.filter, effect, machine);
        if hits.is_empty() {
            self.goals.contains(&machine.now.pc).then_some(StopReason::Arrived)
        } else {
            Some(StopReason::Hit(hits))
        }
    }
}
