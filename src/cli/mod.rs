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

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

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
            if let Some(mistake) = mistyped_subcommand() {
                return conclude(Err(mistake.into()));
            }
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

/// Clap takes `bfdbg rnu a.b` for a file called rnu, and blames the second word.
fn mistyped_subcommand() -> Option<Diagnostic> {
    let word =
        std::env::args_os().nth(1)?.into_string().ok().filter(|word| !Path::new(word).exists())?;
    let command = Cli::command();
    let mut names = command.get_subcommands().map(|subcommand| subcommand.get_name());
    let meant =
        names.find(|name| (1..=name.len() / 3).contains(&strsim::osa_distance(&word, name)))?;
    Some(
        Diagnostic::new(format!("`{word}` is neither a file nor a subcommand"))
            .help(format!("did you mean `{meant}`?")),
    )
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
