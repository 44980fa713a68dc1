//! The commands that change cells, the pointer and labels.

use crate::console::command::{Command, Completion, Parsed, action};
use crate::console::error::CommandError;
use crate::console::reply::Reply;
use crate::console::syntax::{Arguments, KEYWORDS, Operand, is_word_character};
use crate::console::wording;
use crate::debugger::{Debugger, EditError};
use crate::vm::Fault;

pub const SET: Command =
    Command::new("set", "cell N|pointer = EXPR", "change a cell or the pointer", set)
        .completes(Completion::Words(&SETTABLE));

pub const FORGET_EDITS: Command = Command::new("forget-edits", "", "undo every `set`", |_| {
    action(|debugger| {
        debugger.forget_edits();
        Ok(Reply::Started)
    })
});

pub const NAME: Command =
    Command::new("name", "N [LABEL]", "label a cell, or remove its label", name);

const SETTABLE: [&str; 2] = ["cell", "pointer"];
const LONGEST_LABEL: usize = 40;

fn set(arguments: &mut Arguments) -> Parsed {
    let name = arguments.peek_name();
    let is_bare_cell =
        name == "cell" && arguments.unread()[name.len()..].trim_start().starts_with(['=', '[']);
    let is_cell = is_bare_cell
        || arguments.labels.cell(name).is_some()
        || arguments.choice(SETTABLE, [true, false])?;
    let cell = is_cell.then(|| arguments.operand()).transpose()?;
    arguments.symbol("=")?;
    let value = arguments.operand()?;
    action(move |debugger| match cell {
        Some(cell) => set_cell(debugger, &cell, &value),
        None => set_pointer(debugger, &value),
    })
}

fn set_cell(
    debugger: &mut Debugger,
    which: &Operand,
    value: &Operand,
) -> Result<Reply, CommandError> {
    let cell = which.cell(debugger)?;
    let number = value.value(debugger)?;
    let stored = debugger.set_cell(cell, number).map_err(|error| match error {
        EditError::DoesNotFit { max } => value
            .error(format!("{number} does not fit in a cell"))
            .help(format!("a cell holds 0 to {max}, and -{max} to -1 wrap round")),
        EditError::Fault(fault) => refusal(fault, which),
    })?;
    Ok(Reply::note(format!("{} is now {stored}", wording::cell(cell, debugger.labels()))))
}

fn set_pointer(debugger: &mut Debugger, value: &Operand) -> Result<Reply, CommandError> {
    let cell = value.index(debugger)?;
    debugger.set_pointer(cell).map_err(|fault| refusal(fault, value))?;
    Ok(Reply::note(format!("the pointer is now at cell {}", debugger.machine().now.pointer)))
}

fn refusal(fault: Fault, culprit: &Operand) -> CommandError {
    culprit.error(fault.to_string()).help(wording::way_out(fault))
}

fn name(arguments: &mut Arguments) -> Parsed {
    let cell = arguments.cell()?;
    let label = arguments.optional(label)?;
    action(move |debugger| {
        let cell = cell.cell(debugger)?;
        debugger.labels_mut().set(cell, label.clone());
        Ok(Reply::Note(match (label, debugger.labels().of(cell)) {
            (Some(label), _) => format!("cell {cell} is now called {label}"),
            (None, Some(name)) => {
                format!("cell {cell} has only the name that the file gives it: {name}")
            }
            (None, None) => format!("cell {cell} has no label now"),
        }))
    })
}

/// A name for a cell, or for a moment.
pub fn label(arguments: &mut Arguments) -> Result<String, CommandError> {
    let (label, span) = arguments.word();
    let why = if KEYWORDS.contains(&label) || ["if", "start", "end"].contains(&label) {
        "it already has a meaning"
    } else if label.is_empty()
        || !label.chars().all(is_word_character)
        || label.starts_with(|c: char| c.is_ascii_digit())
    {
        "a label is letters, digits and _, and starts with no digit"
    } else if label.chars().count() > LONGEST_LABEL {
        "it is too long"
    } else {
        return Ok(label.to_owned());
    };
    Err(CommandError::new(span, format!("`{label}` cannot be a label: {why}"))
        .help("choose another name"))
}
