//! `bfdbg run`: runs a program as an interpreter would, and keeps no history.
//!
//! Most programs stream their input to their output, which is in `stream.rs`. A Boolshit program
//! writes nothing, and its answer has to be proved instead, which is in `proof.rs`. What the two
//! have in common is in `runner.rs`.

mod proof;
mod runner;
mod signal;
mod stream;

use proof::prove_answer;
use runner::Runner;
pub use runner::{RunOptions, Statistics};
use stream::stream;

use super::printer::{Printer, report_outcome};
use crate::host::clock::Instant;
use crate::lang::Dialect;
use crate::launch::Launch;
use crate::process::Exit;
use crate::vm::Step;

/// Runs the program, prints any error and then any statistics, and returns the exit status.
pub fn run(launch: Launch, options: RunOptions) -> Exit {
    let started = Instant::now();
    let mut printer = Printer::new();
    let setup = match printer.load_and_print_notices(|notices| launch.load(notices)) {
        Ok(setup) => setup,
        Err(error) => return report_outcome(Err(error.into())),
    };
    let mut runner = Runner::new(&setup, options, printer);
    let result = match runner.program.dialect() {
        Dialect::Boolshit => prove_answer(&mut runner, &setup),
        _ => stream(&mut runner, setup),
    };
    let has_statistics = runner.options.statistics == Statistics::Printed;
    if has_statistics || result.is_err() {
        runner.printer.start_fresh_line();
    }
    let exit = report_outcome(result);
    if has_statistics {
        print_statistics(&mut runner, started);
    }
    // A Ctrl-C has been held back until the statistics were printed.
    runner.signal.exit_if_arrived();
    exit
}

fn print_statistics(runner: &mut Runner, started: Instant) {
    let steps = runner.steps();
    // The total saturates at `u128::MAX`. `Step::NEVER` is as far as the debugger can count.
    let caveat = if steps == u128::MAX {
        " or more".to_owned()
    } else if steps > Step::NEVER.0.into() {
        format!(" (the count passed the debugger's limit of {})", Step::NEVER)
    } else {
        String::new()
    };
    runner.printer.remark(&format!("steps: {steps}{caveat}"));
    runner
        .printer
        .remark(&format!("cells used: {}", runner.trial.machine.tape.used().cell_count()));
    runner.printer.remark(&format!("time: {:.3} s", started.elapsed().as_secs_f64()));
}
