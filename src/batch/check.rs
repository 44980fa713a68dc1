//! `bfdbg check`: prints each program's warnings, with the source lines that they are about.

use super::printer::Printer;
use crate::console::wording;
use crate::debugger::{DebuggeeOptions, LoadedDebuggee};
use crate::lang::LoadNotice;
use crate::launch::ProgramSource;
use crate::process::{Exit, SystemHost};
use crate::source::Diagnostic;

/// Checks every program, even after one that cannot be opened, and returns the highest exit status.
pub fn check(programs: Vec<Result<(ProgramSource, DebuggeeOptions), Diagnostic>>) -> Exit {
    let mut printer = Printer::new();
    let has_several_programs = programs.len() > 1;
    let open = |(source, options): (ProgramSource, DebuggeeOptions)| {
        let file = source.read(&SystemHost)?;
        options.open(&file).map_err(|error| {
            let mut error = wording::open_error(error);
            // An error with a position names its file already.
            if has_several_programs && error.position().is_none() {
                error.message = format!("{}: {}", file.name, error.message);
            }
            error
        })
    };
    let statuses = programs.into_iter().map(|program| match program.and_then(open) {
        Ok(opened) => show_warnings(&opened, &mut printer),
        Err(error) => {
            printer.print_diagnostic(&error);
            Exit::Usage
        }
    });
    statuses.max_by_key(|&status| status as u8).unwrap_or(Exit::Done)
}

/// Prints the notices from loading the program, such as a guess at its language, and then its
/// warnings. Any warning gives the same exit status as a fault, which is a runtime error.
fn show_warnings(opened: &LoadedDebuggee, printer: &mut Printer) -> Exit {
    let program = &opened.debuggee.program;
    for notice in &opened.notices {
        // A file in another form of Brainfuck gets a warning below, so its notice is left out.
        if !matches!(notice, LoadNotice::UnsupportedVariant(_)) {
            printer.note(&wording::load_notice(notice, program));
        }
    }
    for warning in program.warnings() {
        printer.print_diagnostic(&wording::warning(warning, program));
    }
    if program.warnings().is_empty() { Exit::Done } else { Exit::Fault }
}
