//! Streams input through a program to standard output.

use std::time::Duration;

use super::failure::Failure;
use super::printer::SLICE;
use super::runner::Runner;
use crate::console::wording;
use crate::debugger::{Notice, Pipe, Setup};
use crate::engine::{Budget, LikeTurns};
use crate::host::clock::Instant;
use crate::judge::{Conditions, Diagnosis, Example, OtherRules, Verdict, first_repeating_step};
use crate::lang::Rules;
use crate::vm::{Bits, Blocked, OutputEncoder, OutputFormat, Step, Streams, grouped};

/// Output is written when this much has gathered, or a slice of time has passed.
const BUFFER_BYTES: usize = 1 << 16;

struct Streaming<'a> {
    runner: &'a mut Runner,
    streams: Streams,
    pipe: Option<Pipe>,
    encoder: OutputEncoder,
    max_steps: Option<Step>,
    /// Idle until the run has passed the 2^63 steps that a machine can count.
    like_turns: LikeTurns,
}

pub fn stream(runner: &mut Runner, setup: Setup) -> Result<(), Failure> {
    let mut streams = Streams::new(setup.input);
    streams.capacity = BUFFER_BYTES;
    streams.dump_policy = runner.options.dump_policy;
    streams.expect(setup.expected);
    let format = runner.options.output_format.unwrap_or(OutputFormat::Text);
    let encoder = OutputEncoder::new(format, setup.debuggee.rules);
    let mut run = Streaming {
        runner,
        streams,
        pipe: setup.pipe,
        encoder,
        max_steps: setup.max_steps,
        like_turns: LikeTurns::default(),
    };
    let result = run.pump();
    if matches!(result, Err(Failure::OutputClosed)) {
        return result;
    }
    // However the run ended, an unfinished byte is not lost.
    let last = run.encoder.finish(&run.streams.output);
    result.and(run.runner.printer.write(&last))
}

impl Streaming<'_> {
    fn pump(&mut self) -> Result<(), Failure> {
        let mut has_hinted = false;
        while !self.runner.interruption.has_come() {
            let budget = Budget { until: Step::NEVER, deadline: Some(Instant::now() + SLICE) };
            let verdict = self.runner.trial.run(&mut self.streams, budget);
            // This comes first, as a probe would step away from the loop's head.
            if verdict.is_none() {
                self.skip_like_turns();
            }
            // Without an expected output, running for ever may be just what is wanted.
            let trial = &mut self.runner.trial;
            let streams = &mut self.streams;
            let verdict = verdict
                .or_else(|| streams.expectation().is_some().then(|| trial.probe(streams))?);
            // This needs the output that is about to be written and dropped.
            let ending = verdict.and_then(|verdict| self.ending(verdict));
            self.flush()?;
            let runner = &mut *self.runner;
            if !has_hinted
                && !matches!(verdict, Some(Verdict::Wrong | Verdict::Short))
                && let Some(notice) =
                    Notice::of_reads_past_the_end(&runner.trial.machine, &runner.program)
            {
                has_hinted = true;
                runner.printer.note(&wording::notice(notice, &runner.in_file));
            }
            match (ending, runner.trial.obstacle, &mut self.pipe) {
                (Some(ending), ..) => return ending,
                (_, Some(Blocked::NeedsInput), Some(pipe)) => {
                    runner.printer.break_silence();
                    pipe.pull(&mut self.streams.input, SLICE).map_err(wording::pipe_error)?;
                }
                _ => runner
                    .printer
                    .show_progress(&format!("running: {} steps", grouped(runner.steps()))),
            }
        }
        Ok(())
    }

    fn skip_like_turns(&mut self) {
        let steps = self.runner.steps();
        let Runner { trial, earlier_steps, .. } = &mut *self.runner;
        *earlier_steps =
            earlier_steps.saturating_add(self.like_turns.skip(&mut trial.machine, steps));
        trial.pause_at(self.like_turns.heads());
    }

    /// `None` if the run goes on all the same.
    fn ending(&mut self, verdict: Verdict) -> Option<Result<(), Failure>> {
        let diagnosis = match verdict {
            Verdict::Pass => return Some(Ok(())),
            // The machine can count no further, so its count starts again.
            Verdict::StepLimit if self.max_steps.is_none() => {
                self.runner.earlier_steps = self.runner.steps();
                let machine = &mut self.runner.trial.machine;
                machine.now.step = Step::START;
                self.like_turns.watch_running_loops(
                    machine,
                    &self.runner.program,
                    self.streams.dump_policy,
                );
                self.runner.trial.pause_at(self.like_turns.heads());
                return None;
            }
            _ => self.diagnose(verdict),
        };
        Some(Err(Failure::Error(verdict.into(), self.runner.failure(&diagnosis))))
    }

    fn diagnose(&mut self, verdict: Verdict) -> Diagnosis {
        let running_time = self.runner.began.elapsed();
        if matches!(verdict, Verdict::Wrong | Verdict::Short | Verdict::Endless(_)) {
            self.take_waiting_input();
        }
        let mut diagnosis = self.runner.diagnosis(verdict, &self.streams);
        if self.streams.expectation().is_some() {
            diagnosis = diagnosis.preferring_proof();
        }
        if matches!(diagnosis.verdict, Verdict::Endless(_)) {
            self.count_to_first_repeat();
        }
        let is_about_output =
            matches!(diagnosis.verdict, Verdict::Wrong | Verdict::Short | Verdict::Endless(_));
        if is_about_output && diagnosis.cause.is_none() {
            diagnosis.other_rules = self.other_rules(running_time);
        }
        diagnosis
    }

    /// Takes the count of steps back to where an endless run began to repeat.
    fn count_to_first_repeat(&mut self) {
        let runner = &mut *self.runner;
        // A replay cannot count past the machine's limit.
        if runner.earlier_steps == 0 {
            let now = &mut runner.trial.machine.now;
            let streams = self.streams.for_replay();
            now.step = first_repeating_step(&runner.program, runner.conditions, streams, now.step);
        }
    }

    fn other_rules(&self, running_time: Duration) -> Option<Rules> {
        /// Other rules get this long, and as long again as the run took.
        const TIME_FOR_OTHER_RULES: Duration = Duration::from_secs(1);
        let expected = self.streams.expectation()?.expected().clone();
        let example = Example::unnamed(self.streams.input.bits.clone(), expected);
        // Wider cells may take more steps, and the time is limit enough.
        let conditions = Conditions { step_limit: Step::NEVER, ..self.runner.conditions };
        let time = TIME_FOR_OTHER_RULES + running_time;
        OtherRules::new(&self.runner.program, &[example], conditions, time).finish()
    }

    /// The cause of wrong output may show only with the rest of the input.
    fn take_waiting_input(&mut self) {
        const LONGEST_WAIT: Duration = Duration::from_millis(100);
        let (began, Some(pipe)) = (Instant::now(), &mut self.pipe) else { return };
        while began.elapsed() < LONGEST_WAIT
            && pipe.pull(&mut self.streams.input, LONGEST_WAIT) == Ok(true)
        {}
    }

    /// Writes output and dumps in the order in which the program made them.
    fn flush(&mut self) -> Result<(), Failure> {
        let Runner { trial, printer, program, earlier_steps, .. } = &mut *self.runner;
        let (output, dumps) = self.streams.drain(&mut trial.machine.now);
        let mut encode = |bytes| self.encoder.encode(&Bits::from(bytes));
        let mut written = 0;
        for dump in dumps {
            let before = &output[std::mem::replace(&mut written, dump.output_bits / 8)..written];
            printer.write(&encode(before))?;
            printer.tell(&dump.line_at(earlier_steps.saturating_add(dump.step.0.into()), program));
        }
        printer.write(&encode(&output[written..]))
    }
}
