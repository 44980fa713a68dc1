//! `bfdbg run`, `bfdbg test`, `bfdbg fix`, `bfdbg check` and `bfdbg convert`.

use super::args::{CheckArgs, ConvertArgs, FixArgs, ProgramArgs, RunArgs, TestArgs};
use super::describe::{self, Keyboard};
use crate::batch::{self, Failure, MarkingScheme, RepairFormat, RunOptions, Statistics};
use crate::judge::Exam;
use crate::lang::Dialect;
use crate::launch::ExampleFormats;
use crate::process::Exit;
use crate::repair::Problem;
use crate::vm::{DumpPolicy, Step};

pub fn run(args: RunArgs) -> Exit {
    let launch = match describe::program(&args.program, &args.language, args.translation)
        .and_then(|program| describe::launch(program, &args.running, None, Keyboard::Read))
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

pub fn test(args: TestArgs) -> Result<Exit, Failure> {
    let scheme = MarkingScheme {
        options: crate::cli::language::options(&args.language, None),
        formats: ExampleFormats { input: args.input_format, expected: args.expect_format },
        engine: args.engine,
        step_limit: args.max_steps.unwrap_or(Step::NEVER),
        time: args.time.unwrap_or(Exam::DEFAULT_TIME),
    };
    batch::test(&args.files, args.examples, scheme, args.format)
}

pub fn fix(args: &FixArgs) -> Result<Exit, Failure> {
    let program = describe::program(&args.program, &args.language, None)?;
    batch::fix(
        describe::launch(
            program,
            &args.running,
            args.examples.folder.as_deref(),
            Keyboard::Ignore,
        )?,
        args.time.unwrap_or(Problem::DEFAULT_TIME),
        if args.diff { RepairFormat::Diff } else { RepairFormat::Lines },
    )
}

pub fn check(args: CheckArgs) -> Exit {
    let files = args.files.into_iter().map(|file| ProgramArgs { file: Some(file), code: None });
    let code = args.code.map(|code| ProgramArgs { file: None, code: Some(code) });
    let programs =
        files.chain(code).map(|program| describe::program(&program, &args.language, None));
    batch::check(programs.collect())
}

pub fn convert(args: &ConvertArgs) -> Result<(), Failure> {
    let (source, options) = describe::program(&args.program, &args.language, None)?;
    batch::convert(&source, options, args.to)
}
