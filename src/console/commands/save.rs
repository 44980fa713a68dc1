//! `save`: writes the stops and labels as a script.

use std::io;
use std::path::{Path, PathBuf};

use crate::console::command::{Command, Completion, Parsed, action};
use crate::console::reply::Reply;
use crate::console::script::header;
use crate::console::syntax::Arguments;
use crate::console::wording;
use crate::debugger::{Debugger, DumpStops};
use crate::lang::Dialect;
use crate::source::{Diagnostic, replace_atomically};

pub const SAVE: Command = Command::new("save", "FILE", "write stops and labels as a script", save)
    .completes(Completion::Nothing);

fn save(arguments: &mut Arguments) -> Parsed {
    let path = PathBuf::from(unquoted(arguments.rest("a file name")?.0.trim()));
    action(move |debugger| {
        write(debugger, &path)?;
        Ok(Reply::note(format!("saved {}", path.display())))
    })
}

fn unquoted(text: &str) -> &str {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(text)
}

fn script(debugger: &Debugger) -> String {
    let stops = debugger.stops();
    let mut lines = vec![header()];
    lines.extend(wording::label_commands(debugger.labels()));
    lines.extend(stops.points.iter().map(|point| wording::stop_command(point, debugger)));
    lines.extend((stops.at_dumps == DumpStops::Off).then(|| "dumps off".to_owned()));
    lines.join("\n") + "\n"
}

fn write(debugger: &Debugger, path: &Path) -> Result<(), Diagnostic> {
    // Through a link, the file that it points to is the one to replace.
    let target = path.canonicalize().unwrap_or(path.to_owned());
    let source = Path::new(debugger.program().source().name()).canonicalize();
    let failure = |why: &str| Diagnostic::new(format!("cannot save {}: {why}", path.display()));
    if source.is_ok_and(|source| source == target) {
        return Err(failure("that is the program being debugged").help("choose another name"));
    }
    let ending = target.extension().map(|ending| ending.to_string_lossy().to_lowercase());
    if ending.is_some_and(|ending| Dialect::from_ending(&ending).is_some()) {
        return Err(
            failure("that is a program's ending").help("choose another name, such as stops.bfdbg")
        );
    }
    if target.metadata().is_ok_and(|old| !old.is_file()) {
        return Err(failure("it is not an ordinary file").help("choose another name"));
    }
    replace_atomically(&target, script(debugger).as_bytes()).map_err(|error| {
        failure(&cause(&error)).help("choose a folder that exists and that you can write to")
    })
}

/// The system's words, without the name of the temporary file that they are about.
fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such folder".to_owned(),
        kind => kind.to_string(),
    }
}
