//! The command line: arguments, and what each subcommand hands to a front end.

pub(super) mod args;
mod dap;
mod debug;
pub(super) mod describe;
mod learn;
mod manual;
mod parse;
mod run;

use args::Subcommand;
use parse::Unparsed;

use crate::batch::{conclude, tell};
use crate::process::Exit;
use crate::source::visible_lines;
use crate::tui::Opening;

pub fn main() -> Exit {
    let args: Vec<_> = std::env::args_os().collect();
    if args.len() < 2 {
        tell(manual::WELCOME);
        return Exit::Usage;
    }
    let cli = match parse::parse(&args) {
        Ok(cli) => cli,
        Err(Unparsed::Mistake(mistake)) => return conclude(Err(mistake.into())),
        Err(Unparsed::Clap(error)) if error.use_stderr() => {
            // It quotes the arguments, which are the user's text.
            tell(visible_lines(error.to_string().trim_end()));
            return Exit::Usage;
        }
        Err(Unparsed::Clap(help)) => return conclude(manual::help(&help)),
    };
    let failed = |failure| conclude(Err(failure));
    conclude(match cli.subcommand {
        None => debug::debug(cli.debug, Opening::Debugger),
        Some(Subcommand::Edit(args)) => debug::debug(args, Opening::Editor),
        Some(Subcommand::Run(args)) => return run::run(args),
        Some(Subcommand::Test(args)) => return run::test(args).unwrap_or_else(failed),
        Some(Subcommand::Fix(args)) => return run::fix(&args).unwrap_or_else(failed),
        Some(Subcommand::Check(args)) => return run::check(args),
        Some(Subcommand::Convert(args)) => run::convert(&args),
        Some(Subcommand::Learn(args)) => learn::learn(&args),
        Some(Subcommand::Dap) => dap::serve(),
        Some(Subcommand::Completions { shell }) => manual::completions(shell),
        Some(Subcommand::Man) => manual::man(),
    })
}
