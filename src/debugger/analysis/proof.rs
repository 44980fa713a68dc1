//! The search for a Boolshit program's answer.

use std::cell::OnceCell;
use std::time::Instant;

use crate::boolshit::{DEFAULT_MAX_STEPS, Index, Proof, Prover, Reason, Verdict};
use crate::debugger::timeline::History;
use crate::vm::{Bits, DumpPolicy, Machine, Step};

/// The search looks at the clock after this many steps.
const STEPS_PER_SLICE: u64 = 50_000;

#[derive(Clone, Copy, Debug)]
pub enum Answer<'a> {
    Searching(Step),
    /// `string` is the one that the input picks, unless that is never completed.
    Proved {
        proof: &'a Proof,
        string: Option<&'a Bits>,
    },
    NoProofWithin(Step),
    OutOfTape,
}

#[derive(Default)]
pub struct ProofSearch {
    stage: Stage,
    /// The picked string, which can take a while to find.
    string: OnceCell<Option<Bits>>,
}

#[derive(Default)]
enum Stage {
    #[default]
    Waiting,
    /// On the way to the last edit, after which the program alone decides what happens.
    Seeking(Box<Machine>),
    Searching(Box<Prover>),
    Over(Box<Prover>),
}

impl ProofSearch {
    pub fn is_over(&self) -> bool {
        matches!(self.stage, Stage::Over(_))
    }

    pub fn step(&self) -> Step {
        match &self.stage {
            Stage::Waiting => Step::START,
            Stage::Seeking(machine) => machine.now.step,
            Stage::Searching(prover) | Stage::Over(prover) => prover.machine().now.step,
        }
    }

    /// For a run that is proved to repeat: a step by which it has been to every command that it
    /// goes to after `now`.
    pub fn repeats_by(&self, now: Step) -> Option<Step> {
        let Stage::Over(prover) = &self.stage else { return None };
        match prover.proof()?.reason {
            Reason::Cycles { period, .. } | Reason::Drifts { period, .. } => {
                Some(now.max(self.step()).ahead(period + 1))
            }
            Reason::Halts(_) | Reason::Faults(..) => None,
        }
    }

    pub fn shows_an_end(&self) -> bool {
        matches!(&self.stage, Stage::Over(prover) if prover.proof().is_some_and(|proof| matches!(proof.reason, Reason::Halts(_) | Reason::Faults(..))))
    }

    pub fn input_changed(&mut self) {
        self.string.take();
    }

    pub fn answer(&self, input: &Bits) -> Answer<'_> {
        let Stage::Over(prover) = &self.stage else {
            return Answer::Searching(self.step());
        };
        match prover.verdict() {
            Some(Verdict::Proved(proof)) => {
                let string = self.string.get_or_init(|| proof.cells().string(&Index::of(input)));
                Answer::Proved { proof, string: string.as_ref() }
            }
            Some(Verdict::OutOfRoom(_)) => Answer::OutOfTape,
            None => Answer::NoProofWithin(self.step()),
        }
    }

    pub fn work(&mut self, history: &mut History, deadline: Instant) {
        let start = history.edits().last().map_or(Step::START, |edit| edit.0);
        let limit = history.max_steps().unwrap_or(DEFAULT_MAX_STEPS);
        loop {
            self.stage = match std::mem::take(&mut self.stage) {
                Stage::Waiting => Stage::Seeking(Box::new(history.machine_near(start))),
                Stage::Seeking(mut machine) => match history.seek(&mut machine, start, deadline) {
                    true => {
                        let program = history.debuggee.program.clone();
                        Stage::Searching(Box::new(Prover::new(
                            program,
                            *machine,
                            DumpPolicy::SkipHash,
                        )))
                    }
                    false => Stage::Seeking(machine),
                },
                Stage::Searching(mut prover) => {
                    prover.search(prover.machine().now.step.ahead(STEPS_PER_SLICE).min(limit));
                    let is_over = prover.verdict().is_some() || prover.machine().now.step >= limit;
                    if is_over { Stage::Over(prover) } else { Stage::Searching(prover) }
                }
                over @ Stage::Over(_) => over,
            };
            if self.is_over() || Instant::now() >= deadline {
                return;
            }
        }
    }
}
