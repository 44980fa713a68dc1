//! The *look ahead*: a run in the background that goes on past the current step. It lets the
//! screen show the run's true length, and where it faults or first writes wrong output.

use std::time::Duration;

use crate::debugger::moves::BackwardMove;
use crate::debugger::stops::StopPoints;
use crate::debugger::timeline::History;
use crate::engine::{Outcome, Traps};
use crate::host::clock::Instant;
use crate::vm::{Machine, Step, StreamKind};

/// A run that takes longer than this may be endless, so the look ahead gives up on it.
const TIME_LIMIT: Duration = Duration::from_secs(3);
/// After each slice of time, this many steps are spent on checking if the run is in an endless
/// loop.
const ENDLESS_CHECK_STEPS: u64 = 1 << 12;

#[derive(Default)]
pub struct Lookahead {
    /// Kept only while it is running, since a tape can be large.
    machine: Option<Machine>,
    time_spent: Duration,
    /// Whether the run has ended, needs input, or has been given up on.
    has_stopped_running: bool,
    /// The index of a wrong output bit, and the step that writes it.
    wrong_write: Option<(usize, Step)>,
    /// The index of a wrong output bit, and the unfinished search for that step.
    wrong_write_search: Option<(usize, Box<BackwardMove>)>,
}

impl Lookahead {
    pub fn is_done(&self, history: &History) -> bool {
        self.has_stopped_running && self.unlocated_wrong_bit(history).is_none()
    }

    /// The step that writes the first wrong output bit, once it has been found.
    pub fn wrong_output_step(&self, history: &History) -> Option<Step> {
        let (bit, step) = self.wrong_write?;
        // The expected output may have changed since.
        (history.first_wrong_bit() == Some(bit)).then_some(step)
    }

    /// Call this when there is more input, with which the run can get further.
    pub fn resume(&mut self) {
        self.has_stopped_running = false;
        self.time_spent = Duration::ZERO;
    }

    pub fn work(&mut self, history: &mut History, deadline: Instant) {
        match self.unlocated_wrong_bit(history) {
            Some(bit) => self.find_wrong_write(bit, history, deadline),
            None => self.run_ahead(history, deadline),
        }
    }

    /// The first wrong output bit, if there is one and its step is not known yet.
    fn unlocated_wrong_bit(&self, history: &History) -> Option<usize> {
        if self.wrong_output_step(history).is_some() { None } else { history.first_wrong_bit() }
    }

    fn run_ahead(&mut self, history: &mut History, deadline: Instant) {
        let began = Instant::now();
        let furthest = history.furthest_step();
        let program = history.debuggee.program.clone();
        let machine = self.machine.get_or_insert_with(|| history.machine_at_checkpoint(furthest));
        history.skip_to_checkpoint(machine, furthest);
        let outcome = history.advance(machine, history.step_limit(), &Traps::default(), deadline);
        self.time_spent += began.elapsed();
        let steps = ENDLESS_CHECK_STEPS.min(history.step_limit().since(machine.registers.step));
        // A later change to the machine by the user, or a step limit, may end a run that repeats.
        let could_be_endless =
            history.next_edit(machine.registers.step).is_none() && history.max_steps().is_none();
        // The check for repetition runs this machine on, which does no harm. Any repetition ends
        // the look ahead, even one that a fault would end at last.
        self.has_stopped_running = outcome != Outcome::OutOfTime
            || self.time_spent >= TIME_LIMIT
            || (could_be_endless
                && machine.run_until_repetition(&program, &mut history.streams, steps).is_some());
        if self.has_stopped_running {
            self.machine = None;
        }
    }

    fn find_wrong_write(&mut self, bit: usize, history: &mut History, deadline: Instant) {
        let mut search = match self.wrong_write_search.take() {
            Some((searched_bit, search)) if searched_bit == bit => search,
            _ => Box::new(BackwardMove::to_bit(StreamKind::Output, bit, history)),
        };
        if search.work(history, &StopPoints::default(), deadline).is_some() {
            // The search ends just before the write.
            self.wrong_write = Some((bit, search.replay.registers.step.plus(1)));
        } else {
            self.wrong_write_search = Some((bit, search));
        }
    }
}
