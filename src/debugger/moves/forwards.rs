//! A move forwards, which runs the current machine itself.
//!
//! Where nothing can stop the move, it skips ahead to a checkpoint. If it is proved to be stuck in
//! an endless loop, it ends at the first step from which the run repeats.

use std::ops::RangeInclusive;

use super::plan::Route;
use super::target::{AdvanceOutcome, MoveTarget, PossibleStops};
use crate::debugger::stops::{StopPoints, StopReason};
use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::judge::FirstRepeatSearch;
use crate::lang::LoopId;
use crate::vm::{Blocked, Machine, Step, StreamKind};

/// The check for an endless loop copies the tape, so it is skipped if the tape is longer than this.
const MOST_CELLS_TO_COPY: u64 = 1 << 16;

pub struct ForwardMove {
    pub target: MoveTarget,
    /// The move ends at this step if nothing ends it sooner.
    pub until: Step,
    /// If no goal has been reached by this step, none ever will be.
    pub gives_up_at: Option<Step>,
    /// Arriving at the first of the goals does not count before this step.
    first_goal_counts_from: Step,
    /// Replaces the move once the run is proved endless.
    to_first_repeat: Option<Box<MoveToFirstRepeat>>,
}

/// Why a move cannot go on.
pub enum MoveOutcome {
    /// It can once there is more input.
    NeedsInput,
    Stopped(StopReason),
}

impl ForwardMove {
    pub fn new(route: Route, now: Step, step_limit: Step) -> Self {
        let until = route.steps.map_or(step_limit, |steps| now.plus(steps).min(step_limit));
        Self {
            until: until.max(now),
            gives_up_at: None,
            first_goal_counts_from: now.plus(route.first_goal_delay + 1),
            to_first_repeat: None,
            target: route.into(),
        }
    }

    /// Works until about the deadline. Returns `None` if the move is unfinished.
    pub fn work(
        &mut self,
        machine: &mut Machine,
        history: &mut History,
        stops: &StopPoints,
        deadline: Instant,
    ) -> Option<MoveOutcome> {
        if let Some(to_first_repeat) = &mut self.to_first_repeat {
            return to_first_repeat.work(machine, history, deadline).map(MoveOutcome::Stopped);
        }
        self.skip_known_steps(machine, history, stops);
        let until = self.gives_up_at.unwrap_or(self.until);
        let reason = loop {
            match self.target.advance(machine, history, stops, until, deadline) {
                AdvanceOutcome::Stopped(StopReason::Arrived) if !self.is_at_goal(machine) => {}
                AdvanceOutcome::Stopped(reason) => break reason,
                AdvanceOutcome::Unfinished if Instant::now() < deadline => {}
                AdvanceOutcome::Unfinished => {
                    if let Some(id) = self.endless_loop(machine, history, stops) {
                        let steps = self.first_goal_counts_from..=machine.registers.step;
                        self.to_first_repeat =
                            Some(Box::new(MoveToFirstRepeat::new(id, steps, history)));
                    }
                    return None;
                }
                AdvanceOutcome::Blocked(Blocked::NeedsInput) => {
                    return Some(MoveOutcome::NeedsInput);
                }
                AdvanceOutcome::Blocked(Blocked::LogsFull) => break StopReason::LogsFull,
                AdvanceOutcome::Blocked(Blocked::Fault(fault)) => break StopReason::Fault(fault),
                AdvanceOutcome::Blocked(Blocked::Halted) => break StopReason::Halted,
                AdvanceOutcome::ReachedLastStep if self.gives_up_at.is_some() => {
                    break StopReason::Endless;
                }
                AdvanceOutcome::ReachedLastStep => break StopReason::Arrived,
            }
        };
        Some(MoveOutcome::Stopped(reason))
    }

    pub fn is_at_goal(&self, machine: &Machine) -> bool {
        let goals = &self.target.goals;
        let now = &machine.registers;
        let is_too_early = now.step < self.first_goal_counts_from && goals.first() == Some(&now.pc);
        goals.contains(&now.pc) && !is_too_early
    }

    /// Restores the furthest checkpoint that can be reached without missing a stop.
    fn skip_known_steps(&self, machine: &mut Machine, history: &mut History, stops: &StopPoints) {
        let safe_until = match self.target.possible_stops(stops, history) {
            PossibleStops::None => self.until,
            PossibleStops::Logged => {
                self.until.min(self.before_next_logged_stop(machine, history, stops))
            }
            PossibleStops::Any => return,
        };
        history.skip_to_checkpoint(machine, safe_until);
    }

    /// A step before the next dump and the first wrong output, of those that are known.
    fn before_next_logged_stop(
        &self,
        machine: &Machine,
        history: &History,
        stops: &StopPoints,
    ) -> Step {
        let now = &machine.registers;
        let mut step = Step::NEVER;
        if self.target.stops_at_dumps(stops)
            && let Some(dump) = history.streams.dumps().get(now.dumps)
        {
            step = dump.step.minus(1);
        }
        if let Some(bit) = history.first_wrong_bit()
            && bit >= now.output_bits
        {
            let checkpoint = history.checkpoints().before_bit(StreamKind::Output, bit);
            step = step.min(checkpoint.step().max(now.step));
        }
        step
    }

    /// The loop that the machine is proved never to leave. This is checked only when some output is
    /// expected, and when nothing else could end the move.
    fn endless_loop(
        &self,
        machine: &Machine,
        history: &History,
        stops: &StopPoints,
    ) -> Option<LoopId> {
        let could_end_otherwise = self.until != Step::NEVER
            || self.target.possible_stops(stops, history) == PossibleStops::Any
            || history.next_edit(machine.registers.step).is_some();
        if could_end_otherwise
            || history.streams.expectation().is_none()
            || machine.tape.used().cell_count() > MOST_CELLS_TO_COPY
        {
            return None;
        }
        machine.endless_loop(&history.debuggee.program, &history.streams)
    }
}

/// Finds the first step from which an endless loop repeats, so that the move ends there and not
/// wherever the loop happened to be noticed.
struct MoveToFirstRepeat {
    endless_loop: LoopId,
    search: FirstRepeatSearch,
    replay: Machine,
}

impl MoveToFirstRepeat {
    /// `steps` are those of the move so far. The run is known to repeat from the last of them.
    fn new(endless_loop: LoopId, steps: RangeInclusive<Step>, history: &mut History) -> Self {
        // A proof knows nothing of the user's edits, so it holds only after the last one.
        let earliest = history.last_edit_or_start().max(*steps.start());
        let search = FirstRepeatSearch::new(earliest..=*steps.end());
        Self { endless_loop, replay: history.machine_at_checkpoint(search.step()), search }
    }

    /// Works until about the deadline. Returns `Some` once the current machine is at that step.
    fn work(
        &mut self,
        current: &mut Machine,
        history: &mut History,
        deadline: Instant,
    ) -> Option<StopReason> {
        while history.seek(&mut self.replay, self.search.step(), deadline) {
            if self.search.is_over() {
                std::mem::swap(current, &mut self.replay);
                return Some(StopReason::EndlessLoop(self.endless_loop));
            }
            self.search.narrow(&self.replay, &history.debuggee.program, &history.streams);
            if Instant::now() >= deadline {
                break;
            }
        }
        None
    }
}
