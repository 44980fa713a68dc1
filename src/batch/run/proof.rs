//! `bfdbg run` for Boolshit: searches for a proof of the program's answer, and prints the answer.
//!
//! A Boolshit program has no output, and need not halt. Its tape is read as a list of bit strings,
//! and its input chooses which string is the answer. That string counts only once it is proved that
//! it will never change, and until then it is *provisional*. [`crate::boolshit`] has the details.

use super::runner::Runner;
use crate::batch::printer::{Failure, TIME_SLICE};
use crate::boolshit::{
    Answer, CellSequence, DEFAULT_MAX_STEPS, ProofRequest, Prover, Reason, StringIndex,
};
use crate::debugger::Setup;
use crate::host::clock::Instant;
use crate::judge::Verdict;
use crate::source::Diagnostic;
use crate::vm::{DumpPolicy, Input, OutputEncoder, OutputFormat, Step, Streams, with_commas};

/// A provisional string is cut to this many bits.
const MAX_PROVISIONAL_BITS: usize = 4096;

/// Prints the answer once it is proved. It fails if no proof is found, if the string is never
/// completed, if the program faults, or if an assertion is false.
pub fn prove_answer(runner: &mut Runner, setup: &Setup) -> Result<(), Failure> {
    let string_index = StringIndex::from_input(&setup.input.bits);
    let mut prover = Prover::new(ProofRequest {
        program: runner.program.clone(),
        machine: runner.trial.machine.clone(),
        string_index: string_index.clone(),
        limit: setup.max_steps.unwrap_or(DEFAULT_MAX_STEPS),
        engine: setup.engine,
        dump_policy: runner.options.dump_policy,
    });
    while prover.is_searching() && !runner.signal.has_arrived() {
        prover.search(Some(Instant::now() + TIME_SLICE));
        for dump in prover.take_dumps() {
            runner.printer.remark(&dump.line(&runner.program));
        }
        check_assertions(runner, prover.machine().registers.step)?;
        let steps = with_commas(prover.machine().registers.step.0);
        runner.printer.show_progress(&format!("looking for a proof: {steps} steps"));
    }
    // The statistics and the error messages are read from the runner's own machine.
    runner.trial.machine = prover.machine().clone();
    let error = match prover.answer() {
        Answer::Proved { proof, string } => {
            let format = runner.options.output_format.unwrap_or(OutputFormat::Bits);
            let encoded = string
                .map(|string| OutputEncoder::new(format, setup.debuggee.rules).finish(string));
            runner.printer.write(&encoded.unwrap_or_default())?;
            runner.printer.remark(&format!("proved: {}", proof.reason));
            match (string, proof.reason) {
                (None, _) => Diagnostic::new(format!(
                    "the program never answers: string {string_index} is never completed"
                ))
                .help("the debugger shows which strings are completed, if any"),
                (_, Reason::Faults(_, fault)) => {
                    let streams = Streams::new(Input::default());
                    runner.failure_error(&runner.diagnosis(Verdict::Fault(fault), &streams))
                }
                _ => return Ok(()),
            }
        }
        Answer::ResourceLimit(limit) => {
            undecided_error(runner, &string_index, &limit.to_string(), "--tape-limit")
        }
        Answer::NoProofWithin(step) | Answer::Searching(step) => undecided_error(
            runner,
            &string_index,
            &format!("no proof within {step} steps"),
            "--max-steps",
        ),
    };
    Err(Failure::Error(prover.answer().into(), error))
}

/// Checks the assertions in the program's comments. The run may be endless, so they are checked as
/// far as the search for a proof has got, and a little further. The prover does not check them, so
/// this uses the runner's own run of the program.
fn check_assertions(runner: &mut Runner, searched_to: Step) -> Result<(), Failure> {
    const EXTRA_STEPS: u64 = 1 << 16;
    if runner.program.assertions().is_empty() {
        return Ok(());
    }
    let mut streams = Streams::new(Input::default());
    streams.dump_policy = DumpPolicy::Nothing;
    match runner.trial.run(&mut streams, searched_to.plus(EXTRA_STEPS).into()) {
        Some(verdict @ Verdict::FalseAssertion(_)) => Err(Failure::Error(
            verdict.into(),
            runner.failure_error(&runner.diagnosis(verdict, &streams)),
        )),
        _ => Ok(()),
    }
}

/// The error for a search that ended with no proof. `option` is the limit that the user can raise.
fn undecided_error(
    runner: &Runner,
    string_index: &StringIndex,
    why: &str,
    option: &str,
) -> Diagnostic {
    // Read the tape as it stands. The endless zeros after the used cells complete any string.
    let mut string = CellSequence::from_tape(&runner.trial.machine.tape)
        .string(string_index)
        .unwrap_or_default();
    let ellipsis = if string.len() > MAX_PROVISIONAL_BITS { "…" } else { "" };
    string.truncate(MAX_PROVISIONAL_BITS);
    let help = format!(
        "string {string_index} now stands as \"{string}{ellipsis}\", which is provisional; a higher {option} searches further"
    );
    Diagnostic::new(format!("undecided: {why}")).help(help)
}
