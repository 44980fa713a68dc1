//! The one place where long work is done, a slice of time at a time.

use std::time::{Duration, Instant};

use super::{Debugger, Job, Profiling};
use crate::debugger::event::{Activity, Event, Progress};
use crate::debugger::moves::MoveJob;
use crate::debugger::setup::Eagerness;
use crate::debugger::source::{
    Debuggee, LostBreakpoint, Opened, Reloaded, Reloader, Revision, SourceChange, WATCH_INTERVAL,
};
use crate::debugger::state::Status;
use crate::debugger::stops::{StopKind, StopPoint, StopReason};
use crate::debugger::timeline::Supply;
use crate::vm::Step;

/// An eager session reads a pipe this far ahead of the program, to show what is coming.
const READ_AHEAD_BITS: usize = 8 << 12;
const READ_AHEAD_WAIT: Duration = Duration::from_millis(1);
/// How often to look at a pipe, or at a load on another thread.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

impl Debugger {
    /// Whether there is work that has to end before the next command of a script.
    pub fn is_busy(&self) -> bool {
        self.job.is_some() || self.supply.has_queue()
    }

    pub fn is_waiting_for_input(&self) -> bool {
        self.is_starved
    }

    /// How long the caller may sleep before the next poll. `None` is until it calls a method.
    pub fn poll_timeout(&self) -> Option<Duration> {
        if self.can_work_on_job() || self.is_profile_due() || self.is_proof_due() {
            return Some(Duration::ZERO);
        }
        if self.reloader.as_ref().is_some_and(Reloader::is_loading)
            || self.needs_pipe()
            || self.reads_ahead()
        {
            return Some(POLL_INTERVAL);
        }
        self.reloader.as_ref().map(|_| WATCH_INTERVAL)
    }

    /// Works until there is something to report, or until the deadline.
    pub fn poll(&mut self, deadline: Instant) -> Event {
        if let Some(event) = self.poll_reload().or_else(|| self.poll_pipe(deadline)) {
            return event;
        }
        if self.can_work_on_job() {
            return self.work_on_job(deadline);
        }
        if self.is_profile_due() {
            self.profiler.work(&self.present, &mut self.history, deadline);
        } else if self.is_proof_due() {
            self.proof_search.work(&mut self.history, deadline);
        } else {
            return Event::Idle;
        }
        Event::Worked
    }

    /// How far the job has got, or else the live profile while it is behind.
    pub fn progress(&self) -> Option<Progress> {
        let profiling = Progress { activity: Activity::Profiling, step: self.profiler.step() };
        match &self.job {
            Some(Job::Move(job)) => Some(job.progress(&self.present)),
            Some(Job::Profile) => Some(profiling),
            Some(Job::Proof) => {
                Some(Progress { activity: Activity::Proving, step: self.proof_search.step() })
            }
            None => self.is_profile_due().then_some(profiling),
        }
    }

    fn can_work_on_job(&self) -> bool {
        self.job.is_some() && !self.is_starved && !self.supply.has_queue()
    }

    fn is_profile_due(&self) -> bool {
        self.profiling == Profiling::Live && !self.profiler.is_at(&self.present)
    }

    fn is_proof_due(&self) -> bool {
        self.eagerness == Eagerness::Ahead && self.has_answer() && !self.proof_search.is_over()
    }

    fn work_on_job(&mut self, deadline: Instant) -> Event {
        let event = match &mut self.job {
            Some(Job::Move(job)) => {
                let is_run = matches!(job, MoveJob::Run(_));
                match job.work(&mut self.present, &mut self.history, &self.stops, deadline) {
                    Event::Stopped(StopReason::Arrived) if is_run => Event::Stopped(self.arrival()),
                    event => event,
                }
            }
            Some(Job::Profile) => {
                self.profiler.work(&self.present, &mut self.history, deadline);
                if self.profiler.is_at(&self.present) { Event::Profiled } else { Event::Worked }
            }
            Some(Job::Proof) => {
                self.proof_search.work(&mut self.history, deadline);
                if self.proof_search.is_over() { Event::Answered } else { Event::Worked }
            }
            None => Event::Idle,
        };
        match &event {
            Event::Worked => {}
            Event::NeedsInput => {
                self.is_starved = true;
                if self.supply.is_piped() {
                    return Event::Worked;
                }
            }
            Event::Stopped(reason) => (self.job, self.last_stop) = (None, Some(reason.clone())),
            _ => self.job = None,
        }
        event
    }

    /// Arriving where nothing more can happen is worth saying.
    fn arrival(&self) -> StopReason {
        match self.status() {
            Status::Halted => StopReason::Halted,
            Status::Fault(fault) => StopReason::Fault(fault),
            _ if self.present.now.step >= self.history.step_limit() => StopReason::StepLimit,
            _ => StopReason::Arrived,
        }
    }

    fn needs_pipe(&self) -> bool {
        self.supply.is_piped() && (self.is_starved || self.supply.has_queue())
    }

    fn reads_ahead(&self) -> bool {
        let input = &self.streams().input;
        let is_short =
            !input.ended && input.bits.len() < self.present.now.input_bits + READ_AHEAD_BITS;
        self.eagerness == Eagerness::Ahead && self.supply.is_piped() && is_short
    }

    fn poll_pipe(&mut self, deadline: Instant) -> Option<Event> {
        let deadline = match (self.needs_pipe(), self.reads_ahead()) {
            // Background work gets its time too, while the pipe is silent.
            (true, _) if self.poll_timeout() != Some(Duration::ZERO) => deadline,
            (false, false) => return None,
            _ => deadline.min(Instant::now() + READ_AHEAD_WAIT),
        };
        match self.supply.pull(&mut self.history.streams.input, deadline) {
            Ok(false) => None,
            Ok(true) => {
                self.input_changed();
                Some(Event::Worked)
            }
            Err(error) => {
                self.interrupt();
                Some(Event::PipeFailed(error))
            }
        }
    }

    fn poll_reload(&mut self) -> Option<Event> {
        let revision = match self.reloader.as_mut()?.poll(&self.history.debuggee)? {
            Ok(revision) => revision,
            Err(error) => return Some(Event::NotReloaded(error)),
        };
        let Some(change) = revision.change else { return Some(Event::SourceUnchanged) };
        let lost = self.move_breakpoints(&revision);
        let Revision { opened: Opened { debuggee, notices, .. }, input, .. } = revision;
        if let Some(input) = input {
            (self.history.streams.input, self.supply) = (input, Supply::new(None));
        }
        match change {
            SourceChange::Comments => self.history.adopt_text(debuggee),
            SourceChange::Commands | SourceChange::Input => self.restart_with(debuggee),
        }
        Some(Event::Reloaded(Reloaded { change, notices, lost }))
    }

    fn move_breakpoints(&mut self, revision: &Revision) -> Vec<LostBreakpoint> {
        let (old, mut lost) = (&self.history.debuggee.program, Vec::new());
        self.stops.points.retain_mut(|StopPoint { kind, condition, .. }| {
            let StopKind::Break(pc) = kind else { return true };
            let moved = revision.follow(*pc);
            match moved {
                Some(moved) => *pc = moved,
                None => lost.push(LostBreakpoint {
                    position: old.position(*pc),
                    condition: condition.take(),
                }),
            }
            moved.is_some()
        });
        lost
    }

    /// Keeps the input, the labels and the stops.
    fn restart_with(&mut self, debuggee: Debuggee) {
        self.interrupt();
        self.history.restart_with(debuggee);
        self.history_changed();
        self.present = self.history.machine_near(Step::START);
        self.last_stop = None;
        self.given_notices.clear();
    }
}
