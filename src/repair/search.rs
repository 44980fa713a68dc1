//! A search as resumable work. A host's workers share it, or else its caller does it in slices.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::task::Poll;
use std::time::Duration;

use super::agenda::{Agenda, Assignment, Ruling};
use super::audition::{Audition, ExampleStreams};
use super::problem::{Findings, Problem, Tally};
use super::survey::Surveyor;
use crate::host::Host;
use crate::host::clock::Instant;

/// A worker with nothing to do looks at the clock this often.
const IDLE_WAIT: Duration = Duration::from_millis(10);

struct Shared {
    problem: Problem,
    agenda: Mutex<Agenda>,
    /// Told when the survey is ready, and when the search may be over.
    news: Condvar,
}

/// A search that is under way. Dropping it ends it.
pub struct Search {
    shared: Arc<Shared>,
    /// For a host that has no workers.
    own_worker: Option<Box<Worker>>,
}

impl Search {
    pub fn start(problem: Problem, host: &dyn Host) -> Self {
        Self::with_agenda(Agenda::new(&problem), problem, host)
    }

    pub(super) fn with_agenda(agenda: Agenda, problem: Problem, host: &dyn Host) -> Self {
        let shared = Arc::new(Shared { problem, agenda: Mutex::new(agenda), news: Condvar::new() });
        for _ in 0..host.workers() {
            let shared = Arc::clone(&shared);
            host.spawn(Box::new(move || {
                let mut worker = Worker::new(shared);
                while worker.work() {}
            }));
        }
        let own_worker = (host.workers() == 0).then(|| Box::new(Worker::new(Arc::clone(&shared))));
        Self { shared, own_worker }
    }

    pub fn tally(&self) -> Tally {
        self.shared.agenda().tally
    }

    /// What the search would report if it ended now.
    pub fn findings_so_far(&self) -> Findings {
        self.shared.agenda().findings(&self.shared.problem)
    }

    /// Works or waits until there are findings, or until the deadline.
    pub fn poll(&mut self, deadline: Instant) -> Option<Findings> {
        if let Some(worker) = &mut self.own_worker {
            while worker.work() && Instant::now() < deadline {}
        }
        let mut agenda = self.shared.agenda();
        if self.own_worker.is_none() && !agenda.is_over() {
            let timeout = deadline.min(agenda.ends_at).saturating_duration_since(Instant::now());
            agenda = self.shared.wait(agenda, timeout);
        }
        assert!(!agenda.has_lost_worker, "a worker in the search for repairs has panicked");
        agenda.is_over().then(|| agenda.findings(&self.shared.problem))
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        self.shared.agenda().ends_at = Instant::now();
    }
}

impl Shared {
    fn agenda(&self) -> MutexGuard<'_, Agenda> {
        self.agenda.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(
        &self,
        agenda: MutexGuard<'a, Agenda>,
        timeout: Duration,
    ) -> MutexGuard<'a, Agenda> {
        self.news.wait_timeout(agenda, timeout).unwrap_or_else(PoisonError::into_inner).0
    }
}

struct Worker {
    shared: Arc<Shared>,
    streams: ExampleStreams,
    task: Option<Errand>,
}

enum Errand {
    Survey(Box<Surveyor>),
    Try(Box<Audition>),
}

impl Worker {
    fn new(shared: Arc<Shared>) -> Self {
        Self { streams: ExampleStreams::new(&shared.problem), shared, task: None }
    }

    /// Does one short piece of the search, and says whether there is any more to do.
    fn work(&mut self) -> bool {
        let shared = Arc::clone(&self.shared);
        let mut agenda = shared.agenda();
        if agenda.is_over() {
            shared.news.notify_all();
            return false;
        }
        if self.task.is_some() {
            drop(agenda);
            self.carry_on();
        } else if let Some(assignment) = agenda.assign() {
            drop(agenda);
            self.begin(assignment);
        } else {
            drop(shared.wait(agenda, IDLE_WAIT));
        }
        true
    }

    fn begin(&mut self, assignment: Assignment) {
        self.task = match assignment {
            Assignment::Survey => Some(Errand::Survey(Box::new(Surveyor::new()))),
            Assignment::Try(attempt, survey) => {
                let audition = Audition::new(attempt, survey, &self.shared.problem);
                if audition.is_none() {
                    self.shared.agenda().report(attempt, Ruling::Wrong, Duration::ZERO);
                }
                audition.map(Box::new).map(Errand::Try)
            }
        };
    }

    fn carry_on(&mut self) {
        let problem = &self.shared.problem;
        match &mut self.task {
            Some(Errand::Survey(surveyor)) => {
                let Poll::Ready((survey, candidates)) = surveyor.work(problem) else { return };
                self.shared.agenda().report_survey(survey, candidates);
                self.shared.news.notify_all();
            }
            Some(Errand::Try(audition)) => {
                let Some(ruling) = audition.work(&mut self.streams, problem) else { return };
                self.shared.agenda().report(audition.attempt, ruling, audition.began.elapsed());
            }
            None => {}
        }
        self.task = None;
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let mut agenda = self.shared.agenda();
        agenda.has_lost_worker |= !agenda.is_over();
    }
}
