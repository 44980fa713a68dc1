//! The subcommands that start a debugging session: `bfdbg FILE`, `bfdbg edit` and `bfdbg dap`.

use std::ffi::OsString;

use clap::Parser;

use super::args::{Cli, DebugArgs};
use super::from_args::{self, StdinUse};
use crate::batch::{self, Failure};
use crate::dap;
use crate::debugger::SessionOptions;
use crate::launch::{DebugOptions, Launch, ProgramSource};
use crate::source::Diagnostic;
use crate::tui::{self, ScreenSetup, StartView};

/// Debugs a program on the screen, or with `--batch` without one.
pub fn debug(args: DebugArgs, start_view: StartView) -> Result<(), Failure> {
    // Each `--ex` is a debugger command to start with.
    let has_commands = args.restore.is_some() || !args.script.is_empty() || !args.ex.is_empty();
    if start_view == StartView::Editor && args.batch {
        let mistake = "the editor needs the screen, which --batch leaves out";
        if !has_commands {
            return Err(Diagnostic::new(mistake).help("leave out --batch").into());
        }
        batch::write_to_stderr(format!("note: {mistake}, so only the commands are done"));
    }
    let (source, options) =
        from_args::program_source(&args.program, &args.language, args.translation)?;
    // A draft is a file that need not exist or parse yet.
    let source = match source {
        ProgramSource::File(path) if start_view == StartView::Editor => ProgramSource::Draft(path),
        source => source,
    };
    let session_options =
        if args.batch { SessionOptions::FOR_A_SCRIPT } else { SessionOptions::FOR_A_SCREEN };
    let debug_options = from_args::debug_options(&args, session_options)?;
    // Piped input is read either way. At a terminal, the input is empty or is asked for as needed.
    let stdin_use = if args.batch { StdinUse::PipeOrEmpty } else { StdinUse::PipeOrAsk };
    let examples_folder = args.examples.folder.as_deref();
    let launch = from_args::launch((source, options), &args.execution, examples_folder, stdin_use)?;
    if args.batch {
        return batch::debug(launch, &debug_options);
    }
    let mut notices = Vec::new();
    let console = launch.debug(&debug_options, &mut notices)?;
    let screen_setup = ScreenSetup::new(console, from_args::glyphs(&args.screen));
    Ok(tui::run(ScreenSetup {
        notices,
        start_view,
        input_format: args.execution.input_format,
        ..screen_setup
    })?)
}

/// Debugs for an editor, over the Debug Adapter Protocol.
pub fn serve_dap() -> Result<(), Failure> {
    dap::serve(parse_dap_launch).map_err(|error| {
        Diagnostic::new(format!("cannot use standard input and output: {error}")).into()
    })
}

/// Parses the program and the options of an editor's launch, as if they followed `bfdbg`.
fn parse_dap_launch(words: Vec<OsString>) -> Result<(Launch, DebugOptions), Diagnostic> {
    let command_line = std::iter::once("bfdbg".into()).chain(words);
    let args = Cli::try_parse_from(command_line).map_err(|error| dap_args_error(&error))?.debug;
    let program = from_args::program_source(&args.program, &args.language, args.translation)?;
    let examples_folder = args.examples.folder.as_deref();
    let launch = from_args::launch(program, &args.execution, examples_folder, StdinUse::Never)?;
    let debug_options = from_args::debug_options(&args, SessionOptions::FOR_A_SCRIPT)?;
    Ok((launch, debug_options))
}

/// Clap's error on one line, for an editor to show. `args` is the list of options in the editor's
/// launch configuration.
fn dap_args_error(error: &clap::Error) -> Diagnostic {
    let cause = match error.to_string().strip_prefix("error: ") {
        Some(message) => {
            let first_paragraph = message.split("\n\n").next().unwrap_or_default();
            first_paragraph.split_whitespace().collect::<Vec<_>>().join(" ")
        }
        None => "`args` cannot ask for the help or the version".to_owned(),
    };
    Diagnostic::new(cause).help("`bfdbg --help` lists the options that `args` can have")
}
