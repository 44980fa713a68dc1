//! The command line: arguments, and a file for each subcommand.

mod answer;
mod args;
mod batch;
mod console;
mod convert;
mod debug;
mod learn;
mod manual;
mod open;
mod run;
mod values;

use std::process::ExitCode;

use clap::Parser;

use crate::source::{Diagnostic, visible_lines};
use args::{Cli, Subcommand};

/// The exit status, which scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    Fault = 1,
    Usage = 2,
    /// The step limit was reached; for Boolshit, with no proof.
    Undecided = 3,
    NeverAnswers = 4,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// Why a subcommand ended early.
#[derive(Debug)]
enum Failure {
    Error(Exit, Diagnostic),
    /// Whoever was reading the output has had enough, which is no error.
    OutputClosed,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Error(Exit::Usage, diagnostic)
    }
}

pub fn main() -> Exit {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => {
            // It quotes the arguments, which are the user's text.
            console::tell(visible_lines(error.to_string().trim_end()));
            return Exit::Usage;
        }
        Err(help) => {
            let _ = help.print();
            return Exit::Done;
        }
    };
    conclude(match cli.subcommand {
        None => debug::debug(cli.debug),
        Some(Subcommand::Run(args)) => return run::run(&args),
        Some(Subcommand::Convert(args)) => convert::convert(&args),
        Some(Subcommand::Learn(args)) => learn::learn(&args),
        Some(Subcommand::Completions { shell }) => manual::completions(shell),
        Some(Subcommand::Man) => manual::man(),
    })
}

/// Reports a failure, and gives the exit status.
fn conclude(result: Result<(), Failure>) -> Exit {
    match result {
        Ok(()) | Err(Failure::OutputClosed) => Exit::Done,
        Err(Failure::Error(exit, diagnostic)) => {
            console::tell(diagnostic);
            exit
        }
    }
}
