//! The first part of a search: it runs the program as it is, and lists the edits to try.

use std::collections::BTreeMap;
use std::task::Poll;
use std::time::Duration;

use super::baseline::{Baseline, Recorder};
use super::candidates::Candidates;
use super::odds::{Suspects, Tracker};
use super::problem::Problem;
use crate::host::clock::Instant;
use crate::judge::{Diagnosis, OtherRules, Verdict};
use crate::lang::{Pc, Program, Rules, Written};
use crate::source::Offset;
use crate::vm::{Machine, Step};

/// All that the trials of edits share.
pub struct Survey {
    pub written: Written,
    /// One for each example, in the order that they are tried in: the soonest failure is first.
    pub baselines: Vec<Baseline>,
    /// Rules under which the program is right as it is.
    pub other_rules: Option<Rules>,
}

impl Survey {
    pub fn failing(&self) -> impl Iterator<Item = &Baseline> {
        self.baselines.iter().take_while(|own| !own.passes())
    }

    pub fn diagnoses(&self) -> impl Iterator<Item = &Diagnosis> {
        self.failing().filter_map(|own| own.diagnosis.as_ref())
    }

    /// Whether the program as it is uses a cell left of 0.
    pub fn goes_left(&self) -> bool {
        self.baselines
            .iter()
            .flat_map(|own| &own.diagnosis)
            .any(|own| own.moment.first_negative_use.is_some())
    }
}

pub struct Surveyor {
    began: Instant,
    baselines: Vec<Baseline>,
    other_rules: Option<Rules>,
    stage: SurveyStage,
}

enum SurveyStage {
    NextExample,
    Recording(Box<Recorder>),
    TryingOtherRules(Box<OtherRules>),
    Tracking(Box<Tracker>),
}

/// New commands go after the assertions that have held, and before one that has not.
fn insertion_points(program: &Program, baselines: &[Baseline]) -> BTreeMap<Pc, Offset> {
    let assertions = program.assertions().iter().filter(|_| program.is_matched());
    let held = assertions.map(|own| (own.pc, program.offset(own.pc).min(program.code_end())));
    let failed = baselines.iter().filter_map(Baseline::false_assertion).map(|own| {
        let is_first = program.assertions_at(own.pc).first() == Some(&own);
        let previous = own.pc.previous().filter(|_| is_first);
        (own.pc, previous.map_or(own.span().start, |pc| program.span(pc).end))
    });
    held.chain(failed).collect()
}

impl Surveyor {
    pub fn new() -> Self {
        Self {
            began: Instant::now(),
            baselines: Vec::new(),
            other_rules: None,
            stage: SurveyStage::NextExample,
        }
    }

    /// Does one short piece of the survey.
    pub fn work(&mut self, problem: &Problem) -> Poll<(Survey, Candidates)> {
        let Problem { program, examples, conditions, time, .. } = problem;
        self.stage = match std::mem::replace(&mut self.stage, SurveyStage::NextExample) {
            SurveyStage::NextExample if !program.is_matched() => {
                let fresh = Machine::new(program, conditions.rules);
                let commands = program.as_written().ops.len();
                self.baselines = (0..examples.len())
                    .map(|example| Baseline::of_unmatched(example, fresh.clone(), commands))
                    .collect();
                return Poll::Ready(self.finish(problem, &Suspects::default()));
            }
            SurveyStage::NextExample if self.baselines.len() < examples.len() => {
                SurveyStage::Recording(Box::new(Recorder::new(problem, self.baselines.len())))
            }
            SurveyStage::NextExample if self.baselines.iter().all(Baseline::passes) => {
                return Poll::Ready(self.finish(problem, &Suspects::default()));
            }
            SurveyStage::NextExample => {
                self.baselines.sort_by_key(Baseline::rank);
                let time = (self.began.elapsed() * 16 + Duration::from_millis(50)).min(*time / 10);
                SurveyStage::TryingOtherRules(Box::new(OtherRules::new(
                    program,
                    examples,
                    *conditions,
                    time,
                )))
            }
            SurveyStage::Recording(mut recorder) => match recorder.work() {
                None if self.has_time_for(&recorder, problem) => SurveyStage::Recording(recorder),
                verdict => {
                    self.baselines.push(recorder.finish(verdict.unwrap_or(Verdict::TimeLimit)));
                    SurveyStage::NextExample
                }
            },
            SurveyStage::TryingOtherRules(mut search) => match search.work() {
                Poll::Pending => SurveyStage::TryingOtherRules(search),
                Poll::Ready(rules) => {
                    self.other_rules = rules;
                    let Some(tracker) = self.baselines[0].tracker(problem) else {
                        return Poll::Ready(self.finish(problem, &Suspects::default()));
                    };
                    SurveyStage::Tracking(Box::new(tracker))
                }
            },
            SurveyStage::Tracking(mut tracker) => match tracker.work() {
                Poll::Pending if self.began.elapsed() < *time / 2 => SurveyStage::Tracking(tracker),
                Poll::Pending => return Poll::Ready(self.finish(problem, &Suspects::default())),
                Poll::Ready(suspects) => return Poll::Ready(self.finish(problem, &suspects)),
            },
        };
        Poll::Pending
    }

    /// A run is worth a long wait only while the program may yet turn out to be right. Every
    /// example gets a short one, however long the earlier ones took.
    fn has_time_for(&self, recorder: &Recorder, problem: &Problem) -> bool {
        const SHORTEST_RUN: Step = Step(1 << 16);
        let may_be_right = self.baselines.iter().all(Baseline::passes);
        let is_worth_waiting = may_be_right || recorder.silence() < problem.time / 100;
        recorder.step() < SHORTEST_RUN
            || (is_worth_waiting && self.began.elapsed() < problem.time / 3)
    }

    fn finish(&mut self, problem: &Problem, suspects: &Suspects) -> (Survey, Candidates) {
        let mut written = problem.program.as_written();
        let baselines = std::mem::take(&mut self.baselines);
        written.insertion_points = insertion_points(&problem.program, &baselines);
        let survey = Survey { written, baselines, other_rules: self.other_rules };
        let candidates = match survey.failing().next() {
            Some(_) => Candidates::of(problem, &survey, suspects),
            None => Candidates::default(),
        };
        (survey, candidates)
    }
}
