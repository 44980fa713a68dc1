//! A move that is under way.

use std::time::Instant;

use super::backwards::{Destination, Rewind};
use super::forwards::Run;
use super::plan::{Direction, Move, MoveError, Plan};
use super::target::Target;
use crate::debugger::event::{Activity, Event, Progress};
use crate::debugger::stops::{StopPoints, StopReason};
use crate::debugger::timeline::History;
use crate::vm::{Machine, Step};

pub enum MoveJob {
    Run(Run),
    Rewind(Box<Rewind>),
}

impl MoveJob {
    pub fn new(
        wanted: Move,
        present: &Machine,
        history: &mut History,
        stops: &StopPoints,
    ) -> Result<Self, MoveError> {
        let now = present.now.step;
        let rewind = match wanted.plan(&present.now, history)? {
            Plan::Travel(Direction::Forwards, route) => {
                let limit = history.step_limit();
                return Ok(Self::Run(Run {
                    until: route.steps.map_or(limit, |steps| now.ahead(steps).min(limit)).max(now),
                    gives_up_at: None,
                    goals_from: now.ahead(route.lead_in + 1),
                    target: Target::new(route.goals, route.filter, stops),
                }));
            }
            Plan::Travel(Direction::Backwards, route) => {
                let step = route.steps.map_or(Step::START, |steps| now.back(steps));
                let reason =
                    if step == Step::START { StopReason::Start } else { StopReason::Arrived };
                let target = Target::new(route.goals, route.filter, stops);
                Rewind::to_stop(target, now, Destination { step, reason }, history)
            }
            Plan::FindChange(cell) => Rewind::to_change(cell, now, history),
            Plan::FindBit(side, bit) => Rewind::to_bit(side, bit, history),
        };
        Ok(Self::Rewind(Box::new(rewind)))
    }

    pub fn work(
        &mut self,
        present: &mut Machine,
        history: &mut History,
        stops: &StopPoints,
        deadline: Instant,
    ) -> Event {
        match self {
            Self::Run(run) => run.work(present, history, stops, deadline),
            Self::Rewind(rewind) => match rewind.work(history, stops, deadline) {
                Some(reason) => {
                    std::mem::swap(present, &mut rewind.replay);
                    Event::Stopped(reason)
                }
                None => Event::Worked,
            },
        }
    }

    /// Tells a run towards some command that all that will ever be executed is by then.
    pub fn give_up_at(&mut self, step: Step) {
        if let Self::Run(run) = self
            && !run.target.goals.is_empty()
        {
            run.gives_up_at = Some(step).filter(|&step| step < run.until);
        }
    }

    /// Lets a run follow the stops as they are now.
    pub fn update_stops(&mut self, stops: &StopPoints) {
        if let Self::Run(run) = self {
            run.target.update(stops);
        }
    }

    pub fn progress(&self, present: &Machine) -> Progress {
        match self {
            Self::Run(_) => Progress { activity: Activity::Running, step: present.now.step },
            Self::Rewind(rewind) => {
                Progress { activity: Activity::GoingBack, step: rewind.replay.now.step }
            }
        }
    }
}
