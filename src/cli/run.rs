//! `bfdbg run`, `bfdbg fix`, `bfdbg check` and `bfdbg convert`.

use super::args::{CheckArgs, ConvertArgs, FixArgs, RunArgs};
use super::describe::{self, Keyboard};
use crate::batch::{self, Failure, RunOptions, Statistics};
use crate::lang::Dialect;
use crate::process::Exit;
use crate::repair::Problem;
use crate::vm::DumpPolicy;

pub fn run(args: RunArgs) -> Exit {
    let launch = match describe::program(&args.program, &args.language, args.translation)
        .and_then(|program| describe::launch(program, &args.running, Keyboard::Read))
    {
        Ok(launch) => launch,
        Err(error) => return batch::conclude(Err(error.into())),
    };
    let options = RunOptions {
        output_format: args.output_format,
        dump_policy: match args.translation {
            _ if args.dump => DumpPolicy::Everything,
            // These 💩 were written as `#`.
            Some(Dialect::Boop) => DumpPolicy::Nothing,
            _ => DumpPolicy::SkipHash,
        },
        statistics: if args.stats { Statistics::Printed } else { Statistics::Omitted },
        file: args.program.file.filter(|file| !describe::is_standard_input(file)),
    };
    batch::run(launch, options)
}

pub fn fix(args: &FixArgs) -> Result<Exit, Failure> {
    let program = describe::program(&args.program, &args.language, None)?;
    batch::fix(
        describe::launch(program, &args.running, Keyboard::Ignore)?,
        args.time.unwrap_or(Problem::DEFAULT_TIME),
    )
}

pub fn check(args: &CheckArgs) -> Result<Exit, Failure> {
    let (source, options) = describe::program(&args.program, &args.language, None)?;
    batch::check(&source, options)
}

pub fn convert(args: &ConvertArgs) -> Result<(), Failure> {
    let (source, options) = describe::program(&args.program, &args.language, None)?;
    batch::convert(&source, options, args.to)
}
