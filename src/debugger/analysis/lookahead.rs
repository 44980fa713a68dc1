//! Runs on ahead of the present, so that the timeline has its true length and its marks.

use std::time::Duration;

use crate::debugger::moves::Rewind;
use crate::debugger::stops::StopPoints;
use crate::debugger::timeline::History;
use crate::engine::{Outcome, Traps};
use crate::host::clock::Instant;
use crate::vm::{Expectation, Machine, Side, Step};

/// A longer run may be endless, and is left to the user.
const MOST_TIME: Duration = Duration::from_secs(3);
const PROBE_STEPS: u64 = 1 << 12;

#[derive(Default)]
pub struct Lookahead {
    machine: Option<Machine>,
    spent: Duration,
    is_over: bool,
    /// A wrong bit, and the moment just after it is written.
    wrong: Option<(usize, Step)>,
    finder: Option<(usize, Box<Rewind>)>,
}

fn first_wrong(history: &History) -> Option<usize> {
    history.streams.expectation().and_then(Expectation::first_wrong)
}

impl Lookahead {
    pub fn is_due(&self, history: &History) -> bool {
        !self.is_over || (first_wrong(history).is_some() && self.wrong_step(history).is_none())
    }

    pub fn wrong_step(&self, history: &History) -> Option<Step> {
        self.wrong.filter(|wrong| Some(wrong.0) == first_wrong(history)).map(|wrong| wrong.1)
    }

    /// For when there is more input, with which the run can get further.
    pub fn resume(&mut self) {
        self.is_over = false;
        self.spent = Duration::ZERO;
    }

    pub fn work(&mut self, history: &mut History, deadline: Instant) {
        match first_wrong(history).filter(|_| self.wrong_step(history).is_none()) {
            Some(bit) => self.find_write(bit, history, deadline),
            None => self.run(history, deadline),
        }
    }

    fn run(&mut self, history: &mut History, deadline: Instant) {
        let began = Instant::now();
        let furthest = history.furthest();
        let program = history.debuggee.program.clone();
        let machine = self.machine.get_or_insert_with(|| history.machine_near(furthest));
        history.approach(machine, furthest);
        let outcome = history.advance(machine, history.step_limit(), &Traps::default(), deadline);
        self.spent += began.elapsed();
        let steps = PROBE_STEPS.min(history.step_limit().since(machine.now.step));
        let is_past_edits = history.next_edit(machine.now.step).is_none();
        self.is_over = outcome != Outcome::OutOfTime
            || self.spent >= MOST_TIME
            || (is_past_edits
                && history.max_steps().is_none()
                && machine.probe_for_endless(&program, &mut history.streams, steps).is_some());
        if self.is_over {
            self.machine = None;
        }
    }

    fn find_write(&mut self, bit: usize, history: &mut History, deadline: Instant) {
        let kept = self.finder.take().filter(|finder| finder.0 == bit).map(|finder| finder.1);
        let mut finder =
            kept.unwrap_or_else(|| Box::new(Rewind::to_bit(Side::Output, bit, history)));
        match finder.work(history, &StopPoints::default(), deadline) {
            Some(_) => self.wrong = Some((bit, finder.replay.now.step.ahead(1))),
            None => self.finder = Some((bit, finder)),
        }
    }
}
