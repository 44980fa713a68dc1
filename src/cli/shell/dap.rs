//! `bfdbg dap`, whose launches are read as the debugger's own arguments are.

use std::ffi::OsString;

use clap::Parser;

use super::args::Cli;
use super::describe::{self, Keyboard};
use crate::batch::Failure;
use crate::dap;
use crate::debugger::SessionOptions;
use crate::launch::{Debugging, Launch};
use crate::source::Diagnostic;

pub fn serve() -> Result<(), Failure> {
    dap::serve(read_launch).map_err(|error| {
        Diagnostic::new(format!("cannot use standard input and output: {error}")).into()
    })
}

fn read_launch(words: Vec<OsString>) -> Result<(Launch, Debugging), Diagnostic> {
    let cli =
        Cli::try_parse_from(std::iter::once("bfdbg".into()).chain(words)).map_err(|error| {
            let cause = match error.to_string().strip_prefix("error: ") {
                Some(text) => text
                    .split("\n\n")
                    .next()
                    .unwrap_or_default()
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" "),
                None => "`args` cannot ask for the help or the version".to_owned(),
            };
            Diagnostic::new(cause).help("`bfdbg --help` lists the options that `args` can have")
        })?;
    let args = cli.debug;
    let program = describe::program(&args.program, &args.language, args.translation)?;
    Ok((
        describe::launch(
            program,
            &args.running,
            args.examples.folder.as_deref(),
            Keyboard::Absent,
        )?,
        describe::debugging(&args, SessionOptions::FOR_A_SCRIPT)?,
    ))
}
