//! The commands that write and read scripts.
//!
//! A *saved* script is one that `save` or `save-all` wrote, as its first line shows. The *host* is
//! the interface through which files are reached.

use std::path::Path;

use crate::console::command::{Access, Command, Completion, ParseResult, action};
use crate::console::error::CommandError;
use crate::console::reply::{Confirmation, Reply};
use crate::console::saved;
use crate::console::script::Script;
use crate::console::syntax::Arguments;
use crate::debugger::Debugger;
use crate::host::FileKind;
use crate::lang::Dialect;
use crate::source::{self, Diagnostic, parse_typed_path, save_error};

pub const SAVE: Command =
    Command::new("save", "FILE", "write stops and labels as a script", |arguments| {
        save(arguments, saved::stops_script)
    })
    .completes(Completion::Nothing)
    .needs(Access::Files);

pub const SAVE_ALL: Command =
    Command::new("save-all", "FILE", "write the whole session as a script", |arguments| {
        save(arguments, saved::session_script)
    })
    .completes(Completion::Nothing)
    .needs(Access::Files);

pub const SOURCE: Command =
    Command::new("source", "FILE", "do the commands in a script", |arguments| {
        let name = parse_file_name(arguments)?;
        action(move |debugger| {
            let host = debugger.host();
            Ok(Reply::RunScript(Script::open(&parse_typed_path(&name, host), host)?))
        })
    })
    .completes(Completion::Nothing)
    .needs(Access::Files);

fn parse_file_name(arguments: &mut Arguments) -> Result<String, CommandError> {
    let (name, _) = arguments.rest_of_line("a file name")?;
    Ok(name.to_owned())
}

/// Parses `save` or `save-all`. The action asks first if it would replace a file that is not a
/// saved script.
fn save(arguments: &mut Arguments, make_script: fn(&Debugger) -> String) -> ParseResult {
    let name = parse_file_name(arguments)?;
    action(move |debugger| {
        let host = debugger.host();
        let path = parse_typed_path(&name, host);
        check_may_overwrite(&path, debugger)?;
        let replaces_other_file = host.file_info(&path).length > 0
            && !Script::open(&path, host).is_ok_and(|script| script.is_saved());
        let question = format!("{} is not a script that bfdbg saved. Replace it?", path.display());
        let write = move |debugger: &mut Debugger| {
            source::save(&path, make_script(debugger).as_bytes(), host)
                .map_err(|error| error.help("choose another name or folder"))?;
            let notice = replaces_other_file
                .then(|| "that replaced a file that was no saved script".to_owned());
            let message =
                format!("saved {}; `bfdbg PROGRAM --restore FILE` opens it", path.display());
            Ok(Reply::Note(message).with_notice(notice))
        };
        if replaces_other_file {
            Ok(Reply::Confirm(Confirmation { question, action: Box::new(write) }))
        } else {
            write(debugger)
        }
    })
}

/// Refuses a file that must not be written, before the user is asked to confirm anything.
fn check_may_overwrite(path: &Path, debugger: &Debugger) -> Result<(), Diagnostic> {
    let host = debugger.host();
    let target = host.file_info(path);
    let program = host.file_info(Path::new(debugger.program().source().name()));
    let extension =
        target.real_path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let reason = if program.is_file() && target == program {
        "that is the program being debugged"
    } else if extension.is_some_and(|extension| Dialect::from_extension(&extension).is_some()) {
        "that is a program's ending"
    } else {
        match target.kind {
            FileKind::Folder | FileKind::Special => "it is not an ordinary file",
            FileKind::ReadOnlyFile => "it is read-only",
            FileKind::Missing | FileKind::File => return Ok(()),
        }
    };
    Err(save_error(path, reason).help("choose another name, such as stops.bfdbg"))
}
