//! `bfdbg FILE` and `bfdbg edit`: a session, on the screen or as a batch.

use super::args::DebugArgs;
use super::describe::{self, Keyboard};
use crate::batch::{self, Failure};
use crate::debugger::SessionOptions;
use crate::launch::ProgramSource;
use crate::source::Diagnostic;
use crate::tui::{self, Opening, Session};

pub fn debug(args: DebugArgs, opening: Opening) -> Result<(), Failure> {
    let has_commands = args.restore.is_some() || !args.script.is_empty() || !args.ex.is_empty();
    if opening == Opening::Editor && args.batch {
        let mistake = "the editor needs the screen, which --batch leaves out";
        if !has_commands {
            return Err(Diagnostic::new(mistake).help("leave out --batch").into());
        }
        batch::tell(format!("note: {mistake}, so only the commands are done"));
    }
    let program =
        match (describe::program(&args.program, &args.language, args.translation)?, opening) {
            ((ProgramSource::File(path), options), Opening::Editor) => {
                (ProgramSource::Draft(path), options)
            }
            (program, _) => program,
        };
    let session_options =
        if args.batch { SessionOptions::FOR_A_SCRIPT } else { SessionOptions::FOR_A_SCREEN };
    let debugging = describe::debugging(&args, session_options)?;
    if args.batch {
        return batch::debug(
            describe::launch(
                program,
                &args.running,
                args.examples.folder.as_deref(),
                Keyboard::Ignore,
            )?,
            &debugging,
        );
    }
    let mut notices = Vec::new();
    let console =
        describe::launch(program, &args.running, args.examples.folder.as_deref(), Keyboard::Ask)?
            .debug(&debugging, &mut notices)?;
    let session = Session::new(console, describe::glyphs(&args.screen));
    Ok(tui::run(Session { notices, opening, input_format: args.running.input_format, ..session })?)
}
