//! A move forwards, done a slice of time at a time.

use std::time::Instant;

use super::target::Target;
use crate::debugger::event::Event;
use crate::debugger::stops::{StopPoints, StopReason};
use crate::debugger::timeline::History;
use crate::engine::Outcome;
use crate::vm::{Blocked, Machine, Step};

pub struct Run {
    pub target: Target,
    pub until: Step,
    /// The first goal does not count before this moment.
    pub goals_from: Step,
    /// If no goal has been reached by then, none ever is.
    pub gives_up_at: Option<Step>,
}

impl Run {
    pub fn work(
        &self,
        machine: &mut Machine,
        history: &mut History,
        stops: &StopPoints,
        deadline: Instant,
    ) -> Event {
        if self.target.traps.is_empty() {
            history.approach(machine, self.until);
        } else if self.target.is_only_dumps() {
            let next_dump = history.streams.dumps().get(machine.now.dumps);
            history.approach(
                machine,
                next_dump.map_or(self.until, |dump| dump.step.back(1).min(self.until)),
            );
        }
        let until = self.gives_up_at.unwrap_or(self.until);
        loop {
            let reason = match history.advance(machine, until, &self.target.traps, deadline) {
                Outcome::Trapped(effect) => {
                    let is_early = machine.now.step < self.goals_from
                        && Some(&machine.now.pc) == self.target.goals.first();
                    let reason = self.target.stop(stops, effect, machine);
                    reason.filter(|reason| *reason != StopReason::Arrived || !is_early)
                }
                Outcome::OutOfTime => return Event::Worked,
                Outcome::Blocked(Blocked::NeedsInput) => return Event::NeedsInput,
                Outcome::Blocked(Blocked::LogsFull) => Some(StopReason::LogsFull),
                Outcome::Blocked(Blocked::Fault(fault)) => Some(StopReason::Fault(fault)),
                Outcome::Blocked(Blocked::Halted) => Some(StopReason::Halted),
                Outcome::Arrived if self.gives_up_at.is_some() => Some(StopReason::Endless),
                Outcome::Arrived => Some(StopReason::Arrived),
            };
            match reason {
                Some(reason) => return Event::Stopped(reason),
                None if Instant::now() >= deadline => return Event::Worked,
                None => {}
            }
        }
    }
}
