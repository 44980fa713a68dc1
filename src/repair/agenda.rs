//! What a search has still to do and what it has found, shared by all of its workers.

use std::sync::Arc;
use std::time::Duration;

use super::baseline::Baseline;
use super::candidates::{Candidate, Candidates};
use super::edit::Edit;
use super::listing::{RIVALRY, Success, listed};
use super::odds::Cost;
use super::problem::{Findings, Goal, Problem, Tally, Thoroughness};
use super::queue::{Attempt, AttemptQueue};
use super::survey::Survey;
use crate::host::clock::Instant;
use crate::judge::{Diagnosis, Silence};

const FIRST_PATIENCE: Duration = Duration::from_micros(120);
/// A try with 8 times the patience waits as if it were 8 times less likely. That shares the time
/// out by the odds.
const PATIENCE_GROWTH: u32 = 8;
const COST_OF_PATIENCE: Cost = Cost(3);
const COST_OF_PROMISING_PATIENCE: Cost = Cost(1);
/// A wrong guess about digits fails at the first of them, so it is cheap to try early.
const DIGITS_HEAD_START: Cost = Cost(-4);
/// A candidate has had a fair try once it has been this much more silent than an example is long.
const FAIR_PATIENCE: Silence = Silence { time: Duration::from_micros(400), steps: 20_000 };
/// Once there is a repair, another may be silent this many times as long as that one was.
const SLOWER_RIVAL: u64 = 4;
/// After its first repair, a search goes on for this long, or for as long again as it has taken.
const SHORTEST_AFTERMATH: Duration = Duration::from_millis(300);

/// How an attempt ended.
pub enum Ruling {
    Right(Success),
    Wrong,
    /// It ran out of patience, but had got further than the program as it is.
    Promising,
    /// It ran out of patience, after this many steps with no output.
    Silent {
        steps: u64,
    },
}

pub enum Assignment {
    Survey,
    Try(Attempt, Arc<Survey>),
}

pub struct Agenda {
    goal: Goal,
    began: Instant,
    pub ends_at: Instant,
    is_survey_taken: bool,
    survey: Option<Arc<Survey>>,
    waiting: AttemptQueue,
    /// Assignments that workers have taken, and not yet reported on.
    under_way: usize,
    found: Vec<Success>,
    /// A larger edit that costs more than this would not be shown, and so is not tried.
    pub ceiling: Cost,
    fair_patience: Silence,
    is_cut_short: bool,
    pub tally: Tally,
    /// A worker has gone with its assignment unfinished, which only a panic can cause.
    pub has_lost_worker: bool,
}

impl Agenda {
    pub fn new(problem: &Problem) -> Self {
        let began = Instant::now();
        Self {
            goal: problem.goal,
            began,
            ends_at: began + problem.time,
            is_survey_taken: false,
            survey: None,
            waiting: AttemptQueue::default(),
            under_way: 0,
            found: Vec::new(),
            ceiling: Cost(i32::MAX),
            fair_patience: FAIR_PATIENCE,
            is_cut_short: false,
            tally: Tally::default(),
            has_lost_worker: false,
        }
    }

    pub fn is_over(&self) -> bool {
        let is_done =
            self.survey.is_some() && self.waiting.least_patience().is_none() && self.under_way == 0;
        is_done || Instant::now() >= self.ends_at
    }

    /// `None` if all that is left is with other workers.
    pub fn assign(&mut self) -> Option<Assignment> {
        let assignment = match std::mem::replace(&mut self.is_survey_taken, true) {
            false => Assignment::Survey,
            true => Assignment::Try(self.waiting.pop()?, self.survey.clone()?),
        };
        self.under_way += 1;
        Some(assignment)
    }

    pub fn report_survey(&mut self, survey: Survey, candidates: Candidates) {
        let patience = Silence { time: FIRST_PATIENCE, steps: u64::MAX };
        let attempt = |candidate: Candidate| {
            let head_start = if matches!(candidate.edit, Edit::Digits { .. }) {
                DIGITS_HEAD_START
            } else {
                Cost(0)
            };
            Attempt { candidate, patience, is_last: false, cost: candidate.cost + head_start }
        };
        self.tally.total = candidates.list.len();
        self.is_cut_short = candidates.is_cut_short;
        for candidate in candidates.list {
            self.waiting.push(attempt(candidate));
        }
        self.fair_patience.time +=
            survey.baselines.iter().map(|own| own.time).max().unwrap_or_default();
        self.fair_patience.steps +=
            survey.baselines.iter().map(Baseline::steps).max().unwrap_or(0).min(u64::MAX / 2);
        self.survey = Some(Arc::new(survey));
        self.under_way -= 1;
        self.drop_those_over_the_ceiling();
    }

    pub fn report(&mut self, attempt: Attempt, ruling: Ruling, time_taken: Duration) {
        self.under_way -= 1;
        self.waiting.record_time(attempt, time_taken);
        match ruling {
            Ruling::Right(success) => {
                self.tally.decided += 1;
                self.accept(success);
            }
            Ruling::Wrong => self.tally.decided += 1,
            Ruling::Promising => self.put_off(attempt, COST_OF_PROMISING_PATIENCE),
            // There are too many larger edits to give any more than a fair try.
            Ruling::Silent { steps }
                if attempt.candidate.edit.single().is_none()
                    && (attempt.is_last
                        || attempt.patience.time >= self.fair_patience.time
                            && steps >= self.fair_patience.steps) =>
            {
                self.tally.decided += 1;
            }
            Ruling::Silent { .. } => self.put_off(attempt, COST_OF_PATIENCE),
        }
    }

    /// A doubtful repair leaves more time for a better one. A larger repair never cuts the slips
    /// short, since scripts count on those.
    fn accept(&mut self, success: Success) {
        let Candidate { edit, cost, .. } = success.candidate;
        let is_doubtful = success.doubts.count() > 0;
        if edit.single().is_some() {
            let aftermath =
                SHORTEST_AFTERMATH.max(self.began.elapsed()) * if is_doubtful { 3 } else { 1 };
            self.ends_at = self.ends_at.min(Instant::now() + aftermath);
        }
        let ceiling = cost + RIVALRY + Cost(if is_doubtful { 8 } else { 0 });
        if ceiling < self.ceiling {
            self.ceiling = ceiling;
            self.drop_those_over_the_ceiling();
        }
        self.found.push(success);
    }

    fn drop_those_over_the_ceiling(&mut self) {
        let ceiling = self.ceiling;
        self.tally.total -= self.waiting.retain(|Attempt { candidate, .. }| {
            candidate.edit.single().is_some() || candidate.cost <= ceiling
        });
    }

    fn put_off(&mut self, attempt: Attempt, cost: Cost) {
        let heeds_only_slips =
            self.goal == Goal::EverySingleEdit && attempt.candidate.edit.single().is_some();
        let is_rival =
            |success: &&Success| !heeds_only_slips || success.candidate.edit.single().is_some();
        let rivals = self.found.iter().filter(is_rival);
        let rivals_silence = rivals.map(|rival| rival.longest_silence).max();
        let time = attempt.patience.time * PATIENCE_GROWTH;
        let patience = match rivals_silence {
            Some(steps) => {
                Silence { time: time * PATIENCE_GROWTH, steps: steps.saturating_mul(SLOWER_RIVAL) }
            }
            None => Silence { time, ..attempt.patience },
        };
        let is_last = rivals_silence.is_some();
        if !attempt.is_last {
            self.waiting.push(Attempt { patience, is_last, cost: attempt.cost + cost, ..attempt });
        }
    }

    pub fn findings(&self, problem: &Problem) -> Findings {
        let Some(survey) = &self.survey else { return Findings::default() };
        let failure = survey.failing().next().and_then(|baseline| {
            let diagnosis =
                Diagnosis { other_rules: survey.other_rules, ..baseline.diagnosis.clone()? };
            Some((problem.examples[baseline.example].name.clone(), diagnosis))
        });
        Findings {
            is_already_right: survey.failing().next().is_none(),
            examples: problem.examples.len(),
            is_by_assertions: problem.examples.iter().all(|own| own.expected.is_none()),
            repairs: listed(&self.found, &survey.written, problem),
            failure,
            tally: self.tally,
            thoroughness: self.thoroughness(),
        }
    }

    fn thoroughness(&self) -> Thoroughness {
        let fair_try = self.fair_patience.time * PATIENCE_GROWTH;
        if self.waiting.least_patience().is_some_and(|patience| patience <= fair_try) {
            Thoroughness::OutOfTime
        } else if self.is_cut_short {
            Thoroughness::TooManyToList
        } else if self.tally.decided < self.tally.total {
            Thoroughness::AllButSilent
        } else {
            Thoroughness::Complete
        }
    }
}
