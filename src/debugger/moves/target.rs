//! What ends a move in either direction, and how to run a machine until that happens. A move
//! forwards ends the first time, and a search backwards looks for the last time.

use super::lines::Jump;
use super::plan::Route;
use crate::debugger::stops::{Hit, StopFilter, StopPoints, StopReason};
use crate::debugger::timeline::History;
use crate::engine::{Outcome, TrapEvent, Traps};
use crate::host::clock::Instant;
use crate::lang::Pc;
use crate::vm::{Blocked, Effect, Machine, Step};

/// The parts of a [`Route`] that become traps for the engine.
#[derive(Clone)]
pub struct MoveTarget {
    /// The move ends when any of these commands is next.
    pub goals: Vec<Pc>,
    jumps: Vec<Jump>,
    filter: StopFilter,
}

/// Why [`MoveTarget::advance`] returned.
pub enum AdvanceOutcome {
    /// The machine is at a goal, or has hit a stop point.
    Stopped(StopReason),
    /// Time ran out, or the traps have to be set again.
    Unfinished,
    ReachedLastStep,
    Blocked(Blocked),
}

/// Which steps could end a move. The others can be skipped without running them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PossibleStops {
    None,
    /// Only dumps and the first wrong output, which the history has a record of.
    Logged,
    Any,
}

impl From<Route> for MoveTarget {
    fn from(Route { goals, jumps, filter, .. }: Route) -> Self {
        Self { goals, jumps, filter }
    }
}

impl MoveTarget {
    /// Whether stop points, wrong output and false assertions can end the move.
    pub fn obeys_stops(&self) -> bool {
        self.filter != StopFilter::Nothing
    }

    pub fn possible_stops(&self, stops: &StopPoints, history: &History) -> PossibleStops {
        if !self.goals.is_empty() || !self.jumps.is_empty() {
            PossibleStops::Any
        } else if !self.obeys_stops() {
            PossibleStops::None
        } else if stops.points.is_empty() && history.debuggee.program.assertions().is_empty() {
            PossibleStops::Logged
        } else {
            PossibleStops::Any
        }
    }

    pub fn stops_at_dumps(&self, stops: &StopPoints) -> bool {
        stops.stops_at_dumps(self.filter)
    }

    /// Runs to the next trap, or to step `until`, and says whether the move ends there.
    pub fn advance(
        &self,
        machine: &mut Machine,
        history: &mut History,
        stops: &StopPoints,
        until: Step,
        deadline: Instant,
    ) -> AdvanceOutcome {
        let from = machine.registers.step;
        let from_pc = machine.registers.pc;
        let mut armed = stops.arm(self.filter, machine);
        self.add_traps(&mut armed.traps, history);

        let mut last = until.min(armed.valid_until);
        // An edit can change anything, so conditions are evaluated again there.
        if let Some(edit) = history.next_edit(from) {
            last = last.min(edit);
        }
        // At the bracket of a jump, a single step shows which way it goes.
        let is_at_jump = self.jumps.iter().any(|jump| jump.bracket == from_pc);
        if is_at_jump {
            last = last.min(from.plus(1));
        }

        let trapped_effect = match history.advance(machine, last, &armed.traps, deadline) {
            Outcome::Trapped(effect) => Some(effect),
            Outcome::Arrived => None,
            Outcome::OutOfTime => return AdvanceOutcome::Unfinished,
            Outcome::Blocked(blocked) => return AdvanceOutcome::Blocked(blocked),
        };

        let now = &machine.registers;
        if now.step > from && self.obeys_stops() {
            let effect = trapped_effect.unwrap_or(Effect::None);
            let mut hits = stops.hits(self.filter, effect, &armed.when_values, machine);
            if let Some(assertion) = machine.false_assertion(&history.debuggee.program) {
                hits.push(Hit::FalseAssertion(assertion));
            }
            if !hits.is_empty() {
                return AdvanceOutcome::Stopped(StopReason::Hit(hits));
            }
        }
        let is_at_goal = trapped_effect.is_some() && self.goals.contains(&now.pc);
        let has_jumped = now.step == from.plus(1)
            && self.jumps.contains(&Jump { bracket: from_pc, landing: now.pc });
        if is_at_goal || has_jumped {
            AdvanceOutcome::Stopped(StopReason::Arrived)
        } else if now.step >= until {
            AdvanceOutcome::ReachedLastStep
        } else {
            AdvanceOutcome::Unfinished
        }
    }

    /// Adds the traps for everything but the stop points.
    fn add_traps(&self, traps: &mut Traps, history: &History) {
        let brackets = self.jumps.iter().map(|jump| jump.bracket);
        for pc in self.goals.iter().copied().chain(brackets) {
            traps.breakpoints.insert(pc);
            // This trap must always fire, even if a conditional breakpoint shares the command.
            traps.passing_values.remove(&pc);
        }
        if self.obeys_stops() {
            if history.streams.expectation().is_some() {
                traps.events.insert(TrapEvent::WrongOutput);
            }
            if !history.debuggee.program.assertions().is_empty() {
                traps.events.insert(TrapEvent::FalseAssertion);
            }
        }
    }
}
