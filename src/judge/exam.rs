//! One program on one example, within a limit of time.

use std::sync::Arc;
use std::time::Duration;

use super::diagnosis::Diagnosis;
use super::example::{Conditions, Example};
use super::first_repeat::first_repeating_step;
use super::trial::Trial;
use super::verdict::Verdict;
use crate::host::clock::Instant;
use crate::lang::Program;
use crate::vm::Streams;

pub struct Exam {
    program: Arc<Program>,
    conditions: Conditions,
    trial: Trial,
    streams: Streams,
    time_left: Duration,
}

impl Exam {
    pub const DEFAULT_TIME: Duration = Duration::from_secs(10);

    pub fn new(
        program: &Arc<Program>,
        example: &Example,
        conditions: Conditions,
        time: Duration,
    ) -> Self {
        Self {
            program: Arc::clone(program),
            conditions,
            trial: Trial::new(program, conditions),
            streams: example.streams(conditions.rules.bit_order),
            time_left: time,
        }
    }

    /// Does one short piece of the run.
    pub fn work(&mut self) -> Option<Diagnosis> {
        let began = Instant::now();
        let verdict = self.trial.run_and_probe(&mut self.streams);
        self.time_left = self.time_left.saturating_sub(began.elapsed());
        let verdict = verdict.or(self.time_left.is_zero().then_some(Verdict::TimeLimit))?;
        let diagnosis = Diagnosis::of(
            verdict,
            &self.program,
            &self.trial.machine,
            &self.streams,
            self.conditions.engine,
        );
        Some(diagnosis.preferring_proof())
    }

    /// Runs to the verdict. That of an endless run is dated to the step from which it repeats.
    pub fn finish(mut self) -> Diagnosis {
        let mut diagnosis = loop {
            if let Some(diagnosis) = self.work() {
                break diagnosis;
            }
        };
        if matches!(diagnosis.verdict, Verdict::Endless(_)) {
            let streams = self.streams.for_replay();
            diagnosis.moment.step = first_repeating_step(
                &self.program,
                self.conditions,
                streams,
                diagnosis.moment.step,
            );
        }
        diagnosis
    }
}
