//! From arguments to a launch. This is where standard input is given its use.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::args::{DebugArgs, ProgramArgs, RunningArgs, ScreenArgs};
use crate::cli::language::{self, LanguageArgs};
use crate::console::{Script, check_confined};
use crate::debugger::{DebuggeeOptions, SessionOptions};
use crate::engine::EngineKind;
use crate::lang::{Bang, Dialect};
use crate::launch::{Debugging, ExampleFiles, InputSource, Launch, ProgramSource, Restore};
use crate::process::{BackgroundReader, Blocking, System, read_at_most};
use crate::source::{Diagnostic, SourceFile};
use crate::tui::Glyphs;
use crate::vm::InputFormat;

const STANDARD_INPUT: &str = "<stdin>";

/// What to do about input when none is given and standard input is a terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyboard {
    Read,
    /// Leave the input open, for the debugger to ask.
    Ask,
    Ignore,
    /// Standard input has another use, whatever it is.
    Absent,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn program(
    ProgramArgs { file, code }: &ProgramArgs,
    args: &LanguageArgs,
    translation: Option<Dialect>,
) -> Result<(ProgramSource, DebuggeeOptions), Diagnostic> {
    let mut options = language::options(args, translation);
    let source = match file {
        Some(path) if is_standard_input(path) => {
            options.load.default_bang = Bang::StartsInput;
            ProgramSource::Text(SourceFile::read(STANDARD_INPUT.to_owned(), |most| {
                read_at_most(Blocking(io::stdin()), most)
            })?)
        }
        Some(path) => ProgramSource::File(path.clone()),
        None => ProgramSource::Text(SourceFile::new("<code>", code.clone().unwrap_or_default())),
    };
    Ok((source, options))
}

pub fn launch(
    (program, mut options): (ProgramSource, DebuggeeOptions),
    args: &RunningArgs,
    examples: Option<&Path>,
    keyboard: Keyboard,
) -> Result<Launch, Diagnostic> {
    let is_spent = matches!(&program, ProgramSource::Text(file) if file.name == STANDARD_INPUT);
    let reader = || Box::new(BackgroundReader::new(Blocking(io::stdin())));
    let standard_input = || match keyboard {
        _ if examples.is_some() => InputSource::Ask,
        Keyboard::Absent => InputSource::Ask,
        _ if !is_spent && !io::stdin().is_terminal() => InputSource::Pipe(reader()),
        Keyboard::Ask => InputSource::Ask,
        Keyboard::Read if !is_spent => InputSource::Keyboard(reader()),
        Keyboard::Read | Keyboard::Ignore => InputSource::Bytes(Vec::new()),
    };
    let input = match (&args.input, &args.input_file) {
        (Some(text), _) => Some(InputSource::Bytes(text.as_encoded_bytes().to_vec())),
        (_, Some(path)) if is_standard_input(path) => Some(standard_input()),
        (_, path) => path.clone().map(InputSource::File),
    };
    if input.is_some() {
        options.load.default_bang = Bang::Comment;
    }
    let expected = match (&args.expect, &args.expect_file) {
        (Some(text), _) => Some(text.as_encoded_bytes().to_vec()),
        (_, Some(path)) => Some(SourceFile::open(path, &System)?.bytes),
        (None, None) => None,
    };
    let examples = examples.map(|folder| ExampleFiles::in_folder(folder, &System));
    Ok(Launch {
        default_input: standard_input(),
        expected_format: args.expect_format.unwrap_or(InputFormat::Text),
        examples: examples.transpose()?.unwrap_or_default(),
        expected,
        options,
        input,
        input_format: args.input_format,
        engine: args.without.map_or(args.engine, EngineKind::Without),
        max_steps: args.max_steps,
        ..Launch::new(program, &System)
    })
}

pub fn debugging(
    args: &DebugArgs,
    session_options: SessionOptions,
) -> Result<Debugging, Diagnostic> {
    Ok(Debugging {
        restore: args.restore.as_deref().map(restore).transpose()?,
        scripts: args.script.clone(),
        commands: args.ex.clone(),
        keep_limit: usize::try_from(args.keep_limit).unwrap_or(usize::MAX),
        ..Debugging::new(session_options)
    })
}

fn restore(path: &Path) -> Result<Restore, Diagnostic> {
    let script = Script::open(path, &System)?;
    check_confined(&script)?;
    let options = language::read_saved(&script.saved_options()).map_err(|option| {
        Diagnostic::new(format!(
            "{} was saved under `{option}`, which is not understood",
            script.name()
        ))
        .help("mend its second line, or use a newer bfdbg")
    })?;
    Ok(Restore { script, options })
}

pub fn glyphs(args: &ScreenArgs) -> Glyphs {
    let lacks_emoji = |term: String| term == "linux" || term.starts_with("vt");
    if args.ascii || std::env::var("TERM").is_ok_and(lacks_emoji) {
        Glyphs::Ascii
    } else {
        Glyphs::Unicode
    }
}
