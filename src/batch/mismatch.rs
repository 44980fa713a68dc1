//! The error of a `bfdbg run` whose output is not what was expected.

use std::time::{Duration, Instant};

use super::failure::Failure;
use super::runner::Runner;
use crate::console::wording::{self, Mismatch};
use crate::debugger::Pipe;
use crate::engine::{Budget, Engine, EngineKind, Traps};
use crate::process::Exit;
use crate::repair::{Example, other_rules};
use crate::source::Diagnostic;
use crate::vm::{Bits, Input, Step, Streams};

/// The run goes on unseen for this many bytes, or this long, to tell the usual causes apart.
const BYTES_AFTER: usize = 8;
const TIME_AFTER: Duration = Duration::from_millis(100);
/// Other rules get this long, and as long again as the run took.
const TIME_FOR_OTHER_RULES: Duration = Duration::from_secs(1);

/// What is left of a run that has just gone wrong, or ended too soon.
pub struct FailedRun<'a> {
    pub runner: &'a Runner,
    /// It must still have all of its input, and the output from the wrong byte on.
    pub streams: Streams,
    pub pipe: Option<&'a mut Pipe>,
    pub engine: EngineKind,
    pub took: Duration,
}

impl FailedRun<'_> {
    /// `wrong_bit` is `None` for output that is right as far as it goes.
    pub fn failure(mut self, expected: &Bits, wrong_bit: Option<usize>) -> Failure {
        let Runner { program, machine, .. } = self.runner;
        let (rules, dropped) = (*machine.rules(), self.streams.drained_bits());
        let bit = wrong_bit.unwrap_or(dropped + machine.now.output_bits);
        let deadline = Instant::now() + TIME_AFTER;
        while Instant::now() < deadline
            && self
                .pipe
                .as_mut()
                .is_some_and(|pipe| pipe.pull(&mut self.streams.input, TIME_AFTER) == Ok(true))
        {
        }

        self.streams.capacity = self.streams.output.len() / 8 + BYTES_AFTER;
        let budget = Budget { until: Step::NEVER, deadline: Some(Instant::now() + TIME_AFTER) };
        Engine::new(program.clone(), self.engine).advance(
            &mut machine.clone(),
            &mut self.streams,
            budget,
            &Traps::default(),
        );
        self.streams.output.drop_leading_bytes((bit - dropped) / 8);
        let mismatch = Mismatch { expected, bit, actual: &self.streams.output, rules };

        let example = Example {
            rules,
            input: Input::complete(self.streams.input.bits.clone()),
            expected: expected.clone(),
            step_limit: Step::NEVER,
        };
        let cause = mismatch.cause().map(str::to_owned).or_else(|| {
            let other =
                other_rules(program, &example, self.engine, TIME_FOR_OTHER_RULES + self.took)?;
            Some(wording::right_under(&other, &rules))
        });
        let error = Diagnostic::new(mismatch.words());
        let (error, step) = match machine.now.pc.previous().filter(|_| wrong_bit.is_some()) {
            Some(writer) => {
                (error.at(program.source(), program.span(writer)), self.runner.steps() - 1)
            }
            None => (error, self.runner.steps()),
        };
        let next = format!("{}; `bfdbg fix` looks for a slip", self.runner.how_to_open(step));
        Failure::Error(
            Exit::WrongOutput,
            error.help(cause.map_or(next.clone(), |cause| format!("{cause}\n{next}"))),
        )
    }
}
