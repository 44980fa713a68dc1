//! What ends a move, in either direction.

use super::plan::Route;
use crate::debugger::stops::{Hit, StopFilter, StopPoints, StopReason};
use crate::debugger::timeline::History;
use crate::engine::{Outcome, TrapEvent, Traps};
use crate::host::clock::Instant;
use crate::lang::Pc;
use crate::vm::{Blocked, Effect, Machine, Step};

#[derive(Clone)]
pub struct MoveTarget {
    /// Arriving at any of these commands.
    pub goals: Vec<Pc>,
    jumps: Vec<(Pc, Pc)>,
    filter: StopFilter,
}

/// How one stretch of a move ended.
pub enum LegEnd {
    Stopped(StopReason),
    Unfinished,
    Arrived,
    Blocked(Blocked),
}

/// Which moments can end a move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PossibleStops {
    None,
    /// Only those that the logs tell of: dumps, and the first wrong output.
    Logged,
    Any,
}

impl From<Route> for MoveTarget {
    fn from(Route { goals, jumps, filter, .. }: Route) -> Self {
        Self { goals, jumps, filter }
    }
}

impl MoveTarget {
    pub fn heeds_stops(&self) -> bool {
        self.filter != StopFilter::Nothing
    }

    pub fn possible_stops(&self, stops: &StopPoints, history: &History) -> PossibleStops {
        match self.filter {
            _ if !self.goals.is_empty() || !self.jumps.is_empty() => PossibleStops::Any,
            StopFilter::Nothing => PossibleStops::None,
            _ if stops.points.is_empty() && history.debuggee.program.assertions().is_empty() => {
                PossibleStops::Logged
            }
            _ => PossibleStops::Any,
        }
    }

    pub fn stops_at_dumps(&self, stops: &StopPoints) -> bool {
        stops.passes_dumps(self.filter)
    }

    /// Runs to the next trap at the furthest, and says whether the move ends there.
    pub fn advance(
        &self,
        machine: &mut Machine,
        history: &mut History,
        stops: &StopPoints,
        until: Step,
        deadline: Instant,
    ) -> LegEnd {
        let from = machine.now.step;
        let armed = stops.arm(self.filter, machine);
        let mut traps: Traps = armed.traps;
        for &pc in self.goals.iter().chain(self.jumps.iter().map(|jump| &jump.0)) {
            traps.commands.insert(pc);
            traps.passes.remove(&pc);
        }
        if self.heeds_stops() {
            traps.events.extend(history.streams.expectation().map(|_| TrapEvent::WrongOutput));
            traps.events.extend(
                history.debuggee.program.assertions().first().map(|_| TrapEvent::FalseAssertion),
            );
        }
        // An edit can change anything, so conditions are looked at again there.
        let edit = history.next_edit(from);
        let source = machine.now.pc;
        let jump = self.jumps.iter().any(|jump| jump.0 == source).then(|| from.ahead(1));
        let last = edit.into_iter().chain(jump).fold(until.min(armed.until), Step::min);
        let effect = match history.advance(machine, last, &traps, deadline) {
            Outcome::Trapped(effect) => Some(effect),
            Outcome::Arrived => None,
            Outcome::OutOfTime => return LegEnd::Unfinished,
            Outcome::Blocked(blocked) => return LegEnd::Blocked(blocked),
        };
        let mut hits = Vec::new();
        if machine.now.step > from && self.heeds_stops() {
            hits =
                stops.hits(self.filter, effect.unwrap_or(Effect::None), &armed.conditions, machine);
            hits.extend(
                machine.false_assertion(&history.debuggee.program).map(Hit::FalseAssertion),
            );
        }
        let has_jumped =
            jump == Some(machine.now.step) && self.jumps.contains(&(source, machine.now.pc));
        match effect {
            _ if !hits.is_empty() => LegEnd::Stopped(StopReason::Hit(hits)),
            Some(_) if self.goals.contains(&machine.now.pc) => LegEnd::Stopped(StopReason::Arrived),
            _ if has_jumped => LegEnd::Stopped(StopReason::Arrived),
            _ if machine.now.step >= until => LegEnd::Arrived,
            _ => LegEnd::Unfinished,
        }
    }
}
