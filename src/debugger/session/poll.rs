//! The one place where long work is done, a slice of time at a time.

use std::time::Duration;

use super::{Debugger, Job, Profiling};
use crate::debugger::event::{Activity, Event, Progress};
use crate::debugger::moves::{MoveJob, Slice};
use crate::debugger::setup::{Eagerness, FileSaves};
use crate::debugger::source::Reloader;
use crate::debugger::state::Status;
use crate::debugger::stops::StopReason;
use crate::host::clock::Instant;
use crate::repair::{Search, Tally};

/// An eager session reads a pipe this far ahead of the program, to show what is coming.
const READ_AHEAD_BITS: usize = 8 << 12;
const READ_AHEAD_WAIT: Duration = Duration::from_millis(1);
/// How often to look at a pipe.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// Work that nobody is waiting for, most urgent first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Chore {
    Profile,
    Drifts,
    Proof,
    Lookahead,
    Examples,
}

impl Debugger {
    /// Whether there is work that has to end before the next command of a script.
    pub fn is_busy(&self) -> bool {
        self.job.is_some() || self.supply.awaits_pipe()
    }

    pub fn is_waiting_for_input(&self) -> bool {
        self.is_starved
    }

    /// How long the caller may sleep before the next poll. `None` is until it calls a method.
    pub fn poll_timeout(&self) -> Option<Duration> {
        if self.can_work_on_job() || self.due_chore().is_some() {
            return Some(Duration::ZERO);
        }
        if self.needs_pipe() || self.reads_ahead() {
            return Some(POLL_INTERVAL);
        }
        self.reloader
            .as_ref()
            .filter(|_| self.session_options.file_saves == FileSaves::Followed)
            .map(Reloader::poll_interval)
    }

    /// Works until there is something to report, or until the deadline.
    pub fn poll(&mut self, deadline: Instant) -> Event {
        if let Some(event) = self.poll_reload().or_else(|| self.poll_pipe(deadline)) {
            return event;
        }
        if self.can_work_on_job() {
            return self.work_on_job(deadline);
        }
        let Some(chore) = self.due_chore() else { return Event::Idle };
        let Self { analyses, present, history, examples, .. } = self;
        match chore {
            Chore::Examples => analyses.marking.work(examples, history, deadline),
            Chore::Profile => analyses.profiler.work(present, history, deadline),
            Chore::Drifts => analyses.drifts.work(present, history, deadline),
            Chore::Proof => analyses.proof.work(history, deadline),
            Chore::Lookahead => analyses.lookahead.work(history, deadline),
        }
        Event::Worked
    }

    /// How far the job has got, or else the live profile while it is behind.
    pub fn progress(&self) -> Option<Progress> {
        let now = self.present.now.step;
        let (activity, step) = match &self.job {
            Some(Job::Move(job)) => job
                .replay_step()
                .map_or((Activity::Running, now), |step| (Activity::GoingBack, step)),
            None if self.due_chore() != Some(Chore::Profile) => return None,
            Some(Job::Profile(_)) | None => (Activity::Profiling, self.analyses.profiler.step()),
            Some(Job::Proof) => (Activity::Proving, self.analyses.proof.step()),
            Some(Job::CellHistory(search)) => (Activity::LookingBack, search.step()),
            Some(Job::Drifts) => (Activity::LookingBack, now),
            Some(Job::Examples) => {
                let tally = Tally {
                    decided: self.analyses.marking.results.len(),
                    total: self.examples.len(),
                };
                (Activity::Testing(tally), now)
            }
            Some(Job::Repair { search, .. }) => {
                (Activity::Repairing(search.as_ref().map(Search::tally).unwrap_or_default()), now)
            }
        };
        Some(Progress { activity, step })
    }

    fn can_work_on_job(&self) -> bool {
        self.job.is_some() && !self.is_starved && !self.supply.awaits_pipe()
    }

    fn due_chore(&self) -> Option<Chore> {
        let Self { analyses, present, history, .. } = self;
        Some(match self.session_options.eagerness {
            _ if self.profiling == Profiling::Live && !analyses.profiler.is_at(present) => {
                Chore::Profile
            }
            Eagerness::OnDemand => return None,
            _ if !analyses.drifts.is_at(present, self.program()) => Chore::Drifts,
            _ if self.program().is_boolshit() && !analyses.proof.is_over() => Chore::Proof,
            // A Boolshit run has nothing to mark, and the proof has said whether it ends.
            _ if self.program().is_boolshit() && !analyses.proof.shows_an_end() => return None,
            _ if analyses.lookahead.is_due(history) => Chore::Lookahead,
            _ if !analyses.marking.is_done(&self.examples) => Chore::Examples,
            _ => return None,
        })
    }

    fn work_on_job(&mut self, deadline: Instant) -> Event {
        let Some(mut job) = self.job.take() else { return Event::Idle };
        let Self { analyses, present, history, host, examples, session_options, .. } = self;
        let outcome = match &mut job {
            Job::Move(job) => self.work_on_move(job, deadline),
            Job::Profile(event) => {
                analyses.profiler.work(present, history, deadline);
                analyses.profiler.is_at(present).then(|| event.clone())
            }
            Job::Proof => {
                analyses.proof.work(history, deadline);
                analyses.proof.is_over().then_some(Event::Answered)
            }
            Job::Drifts => {
                analyses.drifts.work(present, history, deadline);
                analyses
                    .drifts
                    .is_at(present, &history.debuggee.program)
                    .then_some(Event::DriftsFound)
            }
            Job::Examples => {
                analyses.marking.work(examples, history, deadline);
                analyses.marking.is_done(examples).then_some(Event::ExamplesMarked)
            }
            Job::CellHistory(search) => {
                search.work(history, deadline);
                search.outcome().map(Event::CellHistory)
            }
            Job::Repair { time, search } => {
                let search = search.get_or_insert_with(|| {
                    Search::start(
                        history.problem(examples, *time, session_options.repair_goal),
                        *host,
                    )
                });
                search.poll(deadline).map(Box::new).map(Event::Repairs)
            }
        };
        if matches!(outcome, None | Some(Event::NeedsInput | Event::Passed(_))) {
            self.job = Some(job);
        }
        outcome.unwrap_or(Event::Worked)
    }

    fn work_on_move(&mut self, job: &mut MoveJob, deadline: Instant) -> Option<Event> {
        let mut slice = job.work(&mut self.present, &mut self.history, &self.stops, deadline);
        if let Slice::Stopped(StopReason::Hit(hits)) = &mut slice {
            self.stops.take_hits(hits);
            if self.stops.only_report(hits) {
                match job.pass_stop(&self.present, &mut self.history, &self.stops) {
                    onwards if hits.is_empty() => slice = onwards,
                    Slice::Unfinished => return Some(Event::Passed(std::mem::take(hits))),
                    _ => {}
                }
            }
        }
        let reason = match slice {
            Slice::Unfinished => return None,
            Slice::NeedsInput => {
                self.is_starved = true;
                return (!self.supply.is_piped()).then_some(Event::NeedsInput);
            }
            Slice::Stopped(StopReason::Arrived | StopReason::Start)
                if let Some(stop) = self.false_assertion() =>
            {
                stop
            }
            Slice::Stopped(StopReason::Halted)
                if let Some(stop) = self.untold_false_assertion() =>
            {
                stop
            }
            Slice::Stopped(StopReason::Arrived) if matches!(job, MoveJob::Run(_)) => self.arrival(),
            Slice::Stopped(reason) => reason,
        };
        let now = Some(self.present.now.step);
        self.told_at = now.filter(|_| reason.is_at_false_assertion() || self.told_at == now);
        self.last_stop = Some(reason.clone());
        Some(Event::Stopped(reason))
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
        self.supply.is_piped() && (self.is_starved || self.supply.awaits_pipe())
    }

    fn reads_ahead(&self) -> bool {
        let input = &self.streams().input;
        let is_short =
            !input.ended && input.bits.len() < self.present.now.input_bits + READ_AHEAD_BITS;
        self.session_options.eagerness == Eagerness::Ahead && self.supply.is_piped() && is_short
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
}
