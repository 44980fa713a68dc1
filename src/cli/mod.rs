//! The command line: arguments, and what each subcommand hands to a front end.

mod args;
mod debug;
mod describe;
mod learn;
mod manual;
mod run;
mod values;

use std::path::Path;

use clap::{CommandFactory, Parser};

use crate::batch::{Exit, conclude, tell};
use crate::source::{Diagnostic, visible_lines};
use args::{Cli, Subcommand};

pub fn main() -> Exit {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => {
            if let Some(mistake) = mistyped_subcommand() {
                return conclude(Err(mistake.into()));
            }
            // It quotes the arguments, which are the user's text.
            tell(visible_lines(error.to_string().trim_end()));
            return Exit::Usage;
        }
        Err(help) => {
            let _ = help.print();
            return Exit::Done;
        }
    };
    conclude(match cli.subcommand {
        None => debug::debug(cli.debug),
        Some(Subcommand::Run(args)) => return run::run(args),
        Some(Subcommand::Convert(args)) => run::convert(&args),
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
