//! A move that is under way.

use super::backwards::{Destination, Rewind};
use super::cell_history::HistorySearch;
use super::forwards::{ForwardRun, Slice};
use super::plan::{Direction, Move, MoveError, MovePlan};
use super::target::MoveTarget;
use crate::debugger::stops::{StopPoints, StopReason};
use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::vm::{Machine, Step};

pub enum MoveJob {
    Run(ForwardRun),
    /// To a stop of this target, or else to the destination.
    Retreat(Box<Rewind>, MoveTarget, Destination),
    Rewind(Box<Rewind>),
    /// To the start of the first row that it finds.
    Follow(Box<HistorySearch>),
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
            MovePlan::Travel(Direction::Forwards, route) => {
                let limit = history.step_limit();
                return Ok(Self::Run(ForwardRun {
                    until: route.steps.map_or(limit, |steps| now.ahead(steps).min(limit)).max(now),
                    gives_up_at: None,
                    first_repeat: None,
                    goals_from: now.ahead(route.lead_in + 1),
                    target: route.into(),
                }));
            }
            MovePlan::Travel(Direction::Backwards, route) => {
                let step = route.steps.map_or(Step::START, |steps| now.back(steps));
                let reason =
                    if step == Step::START { StopReason::Start } else { StopReason::Arrived };
                let target = MoveTarget::from(route);
                let otherwise = Destination { step, reason };
                let rewind = Rewind::to_stop(
                    target.clone(),
                    stops,
                    &present.now,
                    otherwise.clone(),
                    history,
                );
                return Ok(Self::Retreat(Box::new(rewind), target, otherwise));
            }
            MovePlan::FindChange(cell) => Rewind::to_change(cell, now, history),
            MovePlan::FindRow(cell) => {
                return Ok(Self::Follow(Box::new(HistorySearch::new(cell, now, history))));
            }
            MovePlan::FindBit(side, bit) => Rewind::to_bit(side, bit, history),
            MovePlan::FindCommand(pc) => Rewind::to_first_arrival(pc, history),
        };
        Ok(Self::Rewind(Box::new(rewind)))
    }

    pub fn work(
        &mut self,
        present: &mut Machine,
        history: &mut History,
        stops: &StopPoints,
        deadline: Instant,
    ) -> Slice {
        let (reason, replay) = match self {
            Self::Run(run) => return run.work(present, history, stops, deadline),
            Self::Rewind(rewind) | Self::Retreat(rewind, ..) => {
                (rewind.work(history, stops, deadline), &mut rewind.replay)
            }
            Self::Follow(search) => {
                search.work(history, deadline);
                let cell = search.found.cell;
                if search.found.is_whole {
                    return Slice::Stopped(StopReason::NoOrigin(cell));
                }
                (
                    search.found.rows.first().map(|&row| StopReason::RowOrigin(cell, row)),
                    search.machine(),
                )
            }
        };
        reason.map_or(Slice::Unfinished, |reason| {
            std::mem::swap(present, replay);
            Slice::Stopped(reason)
        })
    }

    /// Goes on from a stop that is to be ignored, unless the move was to end there anyway.
    pub fn pass_stop(
        &mut self,
        present: &Machine,
        history: &mut History,
        stops: &StopPoints,
    ) -> Slice {
        match self {
            Self::Run(run) if run.is_at_goal(present) => {
                return Slice::Stopped(StopReason::Arrived);
            }
            Self::Retreat(_, target, _) if target.goals.contains(&present.now.pc) => {
                return Slice::Stopped(StopReason::Arrived);
            }
            Self::Retreat(rewind, target, otherwise) => {
                **rewind = Rewind::to_stop(
                    target.clone(),
                    stops,
                    &present.now,
                    otherwise.clone(),
                    history,
                );
            }
            _ => {}
        }
        Slice::Unfinished
    }

    /// Makes a run that heeds stops end where it is.
    pub fn stay_if_stoppable(&mut self, now: Step) {
        if let Self::Run(run) = self
            && run.target.heeds_stops()
        {
            run.until = now;
        }
    }

    /// Makes a run towards a command give up at `step`, after which no new command is reached.
    pub fn give_up_at(&mut self, step: Step) {
        if let Self::Run(run) = self
            && !run.target.goals.is_empty()
        {
            run.gives_up_at = Some(step).filter(|&step| step < run.until);
        }
    }

    /// The step that the replay has reached, for a move that searches on a second machine.
    pub fn replay_step(&self) -> Option<Step> {
        match self {
            Self::Run(_) => None,
            Self::Rewind(rewind) | Self::Retreat(rewind, ..) => Some(rewind.replay.now.step),
            Self::Follow(search) => Some(search.step()),
        }
    }
}
