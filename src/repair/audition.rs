//! One candidate, tried on one example after another until it fails or has passed them all.

use std::sync::Arc;
use std::time::Duration;

use super::agenda::Ruling;
use super::baseline::{Start, first_effects};
use super::listing::{Doubts, Success};
use super::patch::Patch;
use super::problem::Problem;
use super::queue::Attempt;
use super::survey::Survey;
use crate::engine::EngineKind;
use crate::host::clock::Instant;
use crate::judge::{Conditions, Example, Trial, Verdict};
use crate::lang::{Op, Pc, Program};
use crate::vm::{Expectation, Machine, Streams};

/// Native code repays its compiling only in trials that may run this long.
const WORTH_NATIVE_CODE: Duration = Duration::from_millis(4);

/// A worker's own streams, which serve one trial after another.
pub struct ExampleStreams {
    /// For each example.
    plain: Vec<Streams>,
    /// An example again, with the last newline that typing its input would add.
    with_newline: Option<Streams>,
}

pub struct Audition {
    pub attempt: Attempt,
    pub began: Instant,
    survey: Arc<Survey>,
    patch: Patch,
    edited: Arc<Program>,
    conditions: Conditions,
    /// How many of the survey's baselines it has passed, and its trial on the next.
    passed: usize,
    trial: Option<Trial>,
    /// The assertion that was false on this example, until the trial has got to it.
    unreached: Option<Pc>,
    longest_silence: u64,
    /// Whether a run has read past the end of its input, or has read a last newline.
    has_read_too_far: bool,
    doubts: Doubts,
}

impl ExampleStreams {
    pub fn new(problem: &Problem) -> Self {
        let order = problem.conditions.rules.bit_order;
        let reads = problem.program.has(Op::reads);
        let with_newline =
            problem.examples.iter().filter(|_| reads).find_map(Example::with_last_newline);
        Self {
            plain: problem.examples.iter().map(|example| example.streams(order)).collect(),
            with_newline: with_newline.map(|example| example.streams(order)),
        }
    }
}

impl Audition {
    /// `None` if the edit gives no program, or garbles a comment.
    pub fn new(attempt: Attempt, survey: Arc<Survey>, problem: &Problem) -> Option<Self> {
        let began = Instant::now();
        let patch = attempt.candidate.edit.patch(&survey.written, &problem.program);
        if patch.garbles_a_comment(&survey.written, &problem.program) {
            return None;
        }
        let edited = Arc::new(patch.program(&survey.written, &problem.program)?);
        let engine = match problem.conditions.engine {
            EngineKind::Jit(_) if attempt.patience.time < WORTH_NATIVE_CODE => EngineKind::Portable,
            chosen => chosen,
        };
        let conditions = Conditions { engine, ..problem.conditions };
        Some(Self {
            attempt,
            began,
            survey,
            patch,
            edited,
            conditions,
            passed: 0,
            trial: None,
            unreached: None,
            longest_silence: 0,
            has_read_too_far: false,
            doubts: Doubts::default(),
        })
    }

    /// Does one short piece of the audition.
    pub fn work(&mut self, all_streams: &mut ExampleStreams, problem: &Problem) -> Option<Ruling> {
        let survey = Arc::clone(&self.survey);
        let Some(baseline) = survey.baselines.get(self.passed) else {
            return self.try_with_newline(all_streams, problem);
        };
        let streams = &mut all_streams.plain[baseline.example];
        if self.trial.is_none() {
            let start = first_effects(&self.patch, &problem.program)
                .map_or(Some(Start::FIRST), |places| baseline.start_for(places));
            let Some(start) = start else {
                // The run never gets to the edit, and so ends as it did.
                self.passed += 1;
                return (!baseline.passes()).then_some(Ruling::Wrong);
            };
            let mut machine = baseline.machine(start).clone();
            machine.now.pc = self.patch.moved(machine.now.pc);
            machine.turns.resize(self.edited.max_depth(), 0);
            let failed = baseline.false_assertion();
            let ordinal = problem.program.assertions().iter().position(|own| Some(*own) == failed);
            self.unreached = ordinal.map(|ordinal| self.edited.assertions()[ordinal].pc);
            self.unreached.take_if(|pc| *pc == machine.now.pc);
            self.trial = Some(Trial::brief(&self.edited, machine, streams, self.conditions));
        }
        let trial = self.trial.as_mut()?;
        trial.pause_at(self.unreached.into_iter().collect());
        let verdict = trial.run_and_probe(streams);
        self.unreached.take_if(|_| trial.has_paused);
        match verdict {
            Some(Verdict::Pass) => {
                self.doubts.avoids_an_assertion |= self.unreached.is_some();
                self.longest_silence = self.longest_silence.max(trial.longest_silence);
                self.doubts.goes_left |=
                    trial.machine.now.first_negative_use.is_some() && !survey.goes_left();
                let now = &trial.machine.now;
                let input = &streams.input.bits;
                self.has_read_too_far |= now.reads_past_end > 0
                    || (now.input_bits == input.len() && input.padded().ends_with(b"\n"));
                self.passed = self.passed + 1;
                self.trial = None;
                None
            }
            Some(_) => Some(Ruling::Wrong),
            None if !trial.silence.exceeds(self.attempt.patience) => None,
            None if self.passed > 0 || baseline.is_outdone_by(&trial.machine) => {
                Some(Ruling::Promising)
            }
            None => Some(Ruling::Silent { steps: trial.silence.steps }),
        }
    }

    /// The newline may add to the output, but should not spoil it.
    fn try_with_newline(
        &mut self,
        all_streams: &mut ExampleStreams,
        problem: &Problem,
    ) -> Option<Ruling> {
        if let Some(streams) = &mut all_streams.with_newline {
            let Self { edited, conditions, .. } = self;
            let trial = self.trial.get_or_insert_with(|| {
                Trial::brief(edited, Machine::new(edited, conditions.rules), streams, *conditions)
            });
            let is_silent = trial.silence.steps / 16 > self.longest_silence.max(1 << 16);
            if !is_silent && trial.run_and_probe(streams).is_none() {
                return None;
            }
            let first_wrong = streams.expectation().and_then(Expectation::first_wrong);
            let right_bits = first_wrong.unwrap_or(trial.machine.now.output_bits);
            self.doubts.minds_a_newline =
                streams.expectation().is_some_and(|own| right_bits < own.expected().len());
        }
        let candidate = self.attempt.candidate;
        let survey = &self.survey;
        let gains = |is_counted: fn(Op) -> bool| {
            let count = |ops: &[Op]| ops.iter().filter(|&&op| is_counted(op)).count();
            count(self.edited.ops()) > count(&survey.written.ops)
        };
        let doubts = Doubts {
            // A read that takes real input was forgotten. Any other only fetches a lucky 0 or 10.
            adds_a_read: gains(Op::reads) && self.has_read_too_far,
            adds_a_jump: gains(|op| matches!(op, Op::DoublePointer | Op::HalvePointer)),
            ..self.doubts
        };
        let pointer =
            candidate.edit.place().and_then(|at| survey.baselines[0].pointer_at(at, problem));
        let longest_silence = self.longest_silence;
        Some(Ruling::Right(Success { candidate, doubts, pointer, longest_silence }))
    }
}
