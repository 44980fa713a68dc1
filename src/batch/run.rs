//! `bfdbg run`: a run with no history, and its statistics.

use super::answer::answer;
use super::printer::{Printer, conclude};
use super::runner::{RunOptions, Runner, Statistics};
use super::stream::stream;
use crate::host::clock::Instant;
use crate::lang::Dialect;
use crate::launch::Launch;
use crate::process::Exit;
use crate::vm::Step;

pub fn run(launch: Launch, options: RunOptions) -> Exit {
    let began = Instant::now();
    let mut printer = Printer::new();
    let setup = match printer.noting(|notices| launch.load(notices)) {
        Ok(setup) => setup,
        Err(error) => return conclude(Err(error.into())),
    };
    let mut runner = Runner::new(&setup, options, printer);
    let result = match runner.program.dialect() {
        Dialect::Boolshit => answer(&mut runner, &setup),
        _ => stream(&mut runner, setup),
    };
    let has_statistics = runner.options.statistics == Statistics::Printed;
    if has_statistics || result.is_err() {
        runner.printer.make_way();
    }
    let exit = conclude(result);
    if has_statistics {
        let remark = match runner.steps() > Step::NEVER.0.into() {
            true if runner.steps() == u128::MAX => " or more".to_owned(),
            true => format!(" (the count passed the debugger's limit of {})", Step::NEVER),
            false => String::new(),
        };
        runner.printer.tell(&format!("steps: {}{remark}", runner.steps()));
        runner.printer.tell(&format!("cells used: {}", runner.trial.machine.tape.used().cells()));
        runner.printer.tell(&format!("time: {:.3} s", began.elapsed().as_secs_f64()));
    }
    runner.interruption.obey();
    exit
}
