//! What both kinds of `bfdbg run`, streaming and proving, work with.

use std::path::PathBuf;
use std::sync::Arc;

use super::interruption::Interruption;
use super::printer::Printer;
use crate::console::wording;
use crate::debugger::{Original, Setup};
use crate::host::clock::Instant;
use crate::judge::{Conditions, Diagnosis, SuspectCode, Trial, Verdict, reached_by};
use crate::lang::Program;
use crate::source::Diagnostic;
use crate::vm::{DumpPolicy, OutputFormat, Step, Streams};

pub struct RunOptions {
    /// By default, the one that suits the language.
    pub output_format: Option<OutputFormat>,
    pub dump_policy: DumpPolicy,
    pub statistics: Statistics,
    /// The program's file, for messages that say how to debug it.
    pub file: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistics {
    Printed,
    Omitted,
}

pub struct Runner {
    pub options: RunOptions,
    pub program: Arc<Program>,
    /// What `program` is a translation of, or else the same.
    pub in_file: Arc<Program>,
    original: Option<Arc<Original>>,
    pub conditions: Conditions,
    pub trial: Trial,
    pub began: Instant,
    pub printer: Printer,
    /// The steps before the machine's own count last started again from 0.
    pub earlier_steps: u128,
    pub interruption: Interruption,
}

impl Runner {
    pub fn new(setup: &Setup, options: RunOptions, printer: Printer) -> Self {
        let interruption = match options.statistics {
            Statistics::Printed => Interruption::catch(),
            Statistics::Omitted => Interruption::default(),
        };
        let program = Arc::clone(&setup.debuggee.program);
        Self {
            options,
            conditions: setup.conditions(),
            trial: Trial::new(&program, setup.conditions()),
            began: Instant::now(),
            program,
            in_file: Arc::clone(setup.debuggee.as_in_file().0),
            original: setup.debuggee.original.clone(),
            printer,
            earlier_steps: 0,
            interruption,
        }
    }

    pub fn steps(&self) -> u128 {
        self.earlier_steps.saturating_add(self.trial.machine.now.step.0.into())
    }

    /// The error for a run that has failed: where, what is known of why, and the next step.
    pub fn failure(&self, diagnosis: &Diagnosis) -> Diagnostic {
        let program = &self.program;
        let now = &diagnosis.moment;
        let (culprit, step) = match diagnosis.verdict {
            Verdict::Wrong => (now.pc.previous().map(|pc| program.span(pc)), self.steps() - 1),
            Verdict::Short => (None, self.steps()),
            Verdict::FalseAssertion(found) => (Some(found.assertion.span()), self.steps()),
            Verdict::Endless(id) => (Some(program.span(program.loop_at(id).open)), self.steps()),
            _ => (Some(program.span(now.pc)), self.steps()),
        };
        let next = match diagnosis.verdict {
            Verdict::StepLimit if diagnosis.shows_no_end() => self.how_to_open(step),
            Verdict::StepLimit if now.step == Step::NEVER => {
                "--max-steps goes no higher; leave it out to run on".to_owned()
            }
            Verdict::StepLimit => "if this is no endless loop, raise --max-steps".to_owned(),
            Verdict::Fault(_) => self.how_to_open(step),
            _ => format!("{}; `bfdbg fix` looks for a repair", self.how_to_open(step)),
        };
        let message = match diagnosis.verdict {
            // The count may have passed what a machine can hold.
            Verdict::Fault(fault) if step == u128::MAX => {
                format!("fault, too late for its step to be counted: {fault}")
            }
            Verdict::Fault(fault) => format!("fault at step {step}: {fault}"),
            Verdict::FalseAssertion(found) => {
                format!("false assertion at step {step}: {}", wording::false_claim(found, program))
            }
            _ => wording::symptom(diagnosis, program),
        };
        let help = [wording::advice(diagnosis, program, &self.in_file), vec![next]].concat();
        let error = Diagnostic::new(message).help(help.join("\n"));
        culprit.into_iter().fold(error, |error, span| error.at(program.source(), span))
    }

    /// What the run shows by itself.
    pub fn diagnosis(&self, verdict: Verdict, streams: &Streams) -> Diagnosis {
        let machine = &self.trial.machine;
        Diagnosis {
            suspect_code: self.suspect_code(streams),
            ..Diagnosis::of(verdict, &self.program, machine, streams, self.conditions.engine)
        }
    }

    fn suspect_code(&self, streams: &Streams) -> SuspectCode {
        let anywhere = SuspectCode::of(&self.in_file, |_| true);
        if anywhere.is_empty() {
            return anywhere;
        }
        let last_step = self.trial.machine.now.step;
        let was_reached =
            reached_by(last_step, &self.program, self.conditions, streams.for_replay());
        SuspectCode::of(&self.in_file, |pc| match &self.original {
            Some(original) => was_reached(original.translation.expansion_start(pc)),
            None => was_reached(pc),
        })
    }

    /// The command that opens the debugger at a step of this run.
    fn how_to_open(&self, step: u128) -> String {
        let name = self
            .options
            .file
            .as_deref()
            .map_or("FILE".to_owned(), |path| wording::shell_word(&path.to_string_lossy()));
        match step > Step::NEVER.0.into() {
            true => "the debugger cannot count that far".to_owned(),
            false => {
                format!("`bfdbg {name} --ex 'goto {step}'`, with the same options, opens on it")
            }
        }
    }
}
