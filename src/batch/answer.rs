//! `bfdbg run` for Boolshit: an answer with its proof, or none.

use super::failure::Failure;
use super::runner::Runner;
use crate::boolshit::{Cells, DEFAULT_MAX_STEPS, Index, Prover, Reason, Verdict};
use crate::debugger::Setup;
use crate::process::Exit;
use crate::source::Diagnostic;
use crate::vm::{OutputEncoder, OutputFormat, grouped};

const STEPS_PER_SLICE: u64 = 1 << 16;
/// A provisional string is cut to this many bits.
const PROVISIONAL_BITS: usize = 4096;

pub fn answer(runner: &mut Runner, setup: &Setup) -> Result<(), Failure> {
    let limit = setup.max_steps.unwrap_or(DEFAULT_MAX_STEPS);
    let mut prover =
        Prover::new(runner.program.clone(), runner.machine.clone(), runner.options.dump_policy);
    loop {
        prover.search(prover.machine().now.step.ahead(STEPS_PER_SLICE).min(limit));
        for dump in prover.take_dumps() {
            runner.printer.tell(&dump.line(&runner.program));
        }
        let step = prover.machine().now.step;
        if prover.verdict().is_some() || step >= limit || runner.interruption.has_come() {
            break;
        }
        runner.printer.show_progress(&format!("looking for a proof: {} steps", grouped(step.0)));
    }
    runner.machine = prover.machine().clone();
    let index = Index::of(&setup.input.bits);
    let proof = match prover.verdict() {
        Some(Verdict::Proved(proof)) => proof,
        Some(Verdict::OutOfRoom(limit)) => {
            return Err(undecided(runner, &index, &limit.to_string(), "--tape-limit"));
        }
        None => {
            let why = format!("no proof within {} steps", grouped(runner.machine.now.step.0));
            return Err(undecided(runner, &index, &why, "--max-steps"));
        }
    };
    let Some(string) = proof.cells().string(&index) else {
        runner.printer.tell(&format!("proved: {}", proof.reason));
        let never = Diagnostic::new(format!(
            "the program never answers: string {index} is never completed"
        ))
        .help("the debugger shows which strings are completed, if any");
        return Err(Failure::Error(Exit::NeverAnswers, never));
    };
    let format = runner.options.output_format.unwrap_or(OutputFormat::Bits);
    runner.printer.write(&OutputEncoder::new(format, setup.debuggee.rules).finish(&string))?;
    runner.printer.tell(&format!("proved: {}", proof.reason));
    match proof.reason {
        Reason::Faults(_, fault) => Err(runner.fault(fault)),
        _ => Ok(()),
    }
}

fn undecided(runner: &Runner, index: &Index, why: &str, option: &str) -> Failure {
    // The zeros past the used cells finish every string.
    let mut string = Cells::of(&runner.machine.tape).string(index).unwrap_or_default();
    let cut = if string.len() > PROVISIONAL_BITS { "…" } else { "" };
    string.truncate(PROVISIONAL_BITS);
    let help = format!(
        "string {index} now stands as \"{string}{cut}\", which is provisional; a higher {option} searches further"
    );
    Failure::Error(Exit::Undecided, Diagnostic::new(format!("undecided: {why}")).help(help))
}
