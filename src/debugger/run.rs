//! A move forwards, done a slice of time at a time.

use std::time::Instant;

use super::Stop;
use super::history::History;
use super::stops::{Heed, Stops};
use crate::engine::{Budget, Event, Outcome, Traps, has_passed};
use crate::lang::Pc;
use crate::vm::{Blocked, Effect, Machine, Step};

/// What ends a move in either direction.
pub struct Target {
    /// Arriving at any of these commands.
    goals: Vec<Pc>,
    heed: Heed,
    pub traps: Traps,
}

impl Target {
    pub fn new(goals: Vec<Pc>, heed: Heed, stops: &Stops) -> Self {
        let traps = Traps::default();
        let mut target = Self { goals, heed, traps };
        target.update(stops);
        target
    }

    pub fn update(&mut self, stops: &Stops) {
        self.traps = stops.traps(self.heed);
        self.traps.commands.extend(&self.goals);
    }

    /// Then the log of dumps tells which stretches of the known run have no stop.
    pub fn is_only_dumps(&self) -> bool {
        self.traps == Traps { events: [Event::Dump].into(), ..Traps::default() }
    }

    /// Whether the move ends for a machine that has just sprung a trap.
    pub fn stop(&self, stops: &Stops, effect: Effect, machine: &Machine) -> Option<Stop> {
        let hits = stops.hits(self.heed, effect, machine);
        if hits.is_empty() {
            self.goals.contains(&machine.now.pc).then_some(Stop::Arrived)
        } else {
            Some(Stop::Hit(hits))
        }
    }
}

pub struct Run {
    pub target: Target,
    pub until: Step,
    /// The first goal does not count before this moment.
    pub goals_from: Step,
}

pub enum Slice {
    Unfinished,
    NeedsInput,
    Finished(Stop),
}

impl Run {
    pub fn work(
        &self,
        machine: &mut Machine,
        history: &mut History,
        stops: &Stops,
        deadline: Option<Instant>,
    ) -> Slice {
        if self.target.traps.is_empty() {
            history.approach(machine, self.until);
        } else if self.target.is_only_dumps() {
            let next = history
                .streams
                .dumps()
                .get(machine.now.dumps)
                .map_or(Step::NEVER, |dump| dump.step.back(1));
            history.approach(machine, self.until.min(next));
        }
        let budget = Budget { until: self.until, deadline };
        loop {
            let stop = match history.advance(machine, budget, &self.target.traps, &mut []) {
                Outcome::Trapped(effect) => {
                    let stop = self.target.stop(stops, effect, machine);
                    let is_early = machine.now.step < self.goals_from
                        && Some(&machine.now.pc) == self.target.goals.first();
                    stop.filter(|stop| *stop != Stop::Arrived || !is_early)
                }
                Outcome::OutOfTime => return Slice::Unfinished,
                Outcome::Blocked(Blocked::NeedsInput) => return Slice::NeedsInput,
                Outcome::Blocked(Blocked::LogsFull) => Some(Stop::LogsFull),
                Outcome::Blocked(Blocked::Fault(fault)) => Some(Stop::Fault(fault)),
                Outcome::Blocked(Blocked::Halted) => Some(Stop::Halted),
                Outcome::Arrived => Some(Stop::Arrived),
            };
            match stop {
                Some(stop) => return Slice::Finished(stop),
                None if has_passed(deadline) => {
                    return Slice::Unfinished;
                }
                None => {}
            }
        }
    }
}
