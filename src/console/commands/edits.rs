//! The commands that change a cell or the pointer, and that give a cell a name (a *label*).

use crate::console::command::{Command, Completion, ParseResult, action};
use crate::console::error::CommandError;
use crate::console::reply::Reply;
use crate::console::syntax::{Arguments, KEYWORDS, Operand, is_word_character};
use crate::console::wording;
use crate::debugger::{Debugger, EditError};
use crate::vm::Fault;

pub const SET: Command =
    Command::new("set", "cell N|pointer = EXPR", "change a cell or the pointer", set)
        .completes(Completion::Words(&SET_TARGETS));

pub const FORGET_EDITS: Command = Command::new("forget-edits", "", "undo every `set`", |_| {
    action(|debugger| {
        // This also starts a move, which replays the run to the current step.
        debugger.forget_edits();
        Ok(Reply::MoveStarted)
    })
});

pub const NAME: Command =
    Command::new("name", "N [LABEL]", "label a cell, or remove its label", name);

const SET_TARGETS: [&str; 2] = ["cell", "pointer"];
const MAX_NAME_LENGTH: usize = 40;

/// What the words of [`SET_TARGETS`] mean.
#[derive(Clone, Copy)]
enum SetTarget {
    Cell,
    Pointer,
}

fn set(arguments: &mut Arguments) -> ParseResult {
    let cell = parse_set_target(arguments)?;
    arguments.expect_symbol("=")?;
    let value = arguments.operand()?;
    action(move |debugger| match cell {
        Some(cell) => set_cell(debugger, &cell, &value),
        None => set_pointer(debugger, &value),
    })
}

/// Parses the left side of `set`: the operand that names a cell, or `None` for the pointer.
fn parse_set_target(arguments: &mut Arguments) -> Result<Option<Operand>, CommandError> {
    let name = arguments.peek_name();
    let after_name = arguments.unread()[name.len()..].trim_start();
    // In `set cell = 1`, `set cell[2] = 1` and `set count = 1`, the first word is part of the
    // operand. In `set cell 2 = 1` it is a keyword that comes before the operand.
    let starts_operand = (name == "cell" && after_name.starts_with(['=', '[']))
        || arguments.labels.cell(name).is_some();
    if starts_operand {
        return arguments.operand().map(Some);
    }
    match arguments.choice(SET_TARGETS, [SetTarget::Cell, SetTarget::Pointer])? {
        SetTarget::Cell => arguments.operand().map(Some),
        SetTarget::Pointer => Ok(None),
    }
}

fn set_cell(
    debugger: &mut Debugger,
    target: &Operand,
    value: &Operand,
) -> Result<Reply, CommandError> {
    let cell = target.cell_index(debugger)?;
    let number = value.value(debugger)?;
    let stored = debugger.set_cell(cell, number).map_err(|error| match error {
        EditError::DoesNotFit { max } => value
            .error(format!("{number} does not fit in a cell"))
            .help(format!("a cell holds 0 to {max}, and -{max} to -1 wrap round")),
        EditError::Fault(fault) => fault_error(fault, target),
    })?;
    Ok(Reply::note(format!("{} is now {stored}", wording::cell(cell, debugger.labels()))))
}

fn set_pointer(debugger: &mut Debugger, value: &Operand) -> Result<Reply, CommandError> {
    let cell = value.value_as_index(debugger)?;
    debugger.set_pointer(cell).map_err(|fault| fault_error(fault, value))?;
    Ok(Reply::note(format!("the pointer is now at cell {}", debugger.machine().registers.pointer)))
}

/// The error for an edit that would be a fault (a runtime error, such as leaving the tape). It
/// points at the operand that is to blame.
fn fault_error(fault: Fault, operand: &Operand) -> CommandError {
    operand.error(fault.to_string()).help(wording::fault_advice(fault))
}

/// With no label, `name` removes the user's label. A name from the program's comments then remains.
fn name(arguments: &mut Arguments) -> ParseResult {
    let cell = arguments.cell_operand()?;
    let label = arguments.optional(parse_name)?;
    action(move |debugger| {
        let cell = cell.cell_index(debugger)?;
        debugger.labels_mut().set(cell, label.clone());
        Ok(Reply::Note(match (label, debugger.labels().display_name(cell)) {
            (Some(label), _) => format!("cell {cell} is now called {label}"),
            (None, Some(name)) => {
                format!("cell {cell} has only the name that the file gives it: {name}")
            }
            (None, None) => format!("cell {cell} has no label now"),
        }))
    })
}

/// Parses a new name for a cell (a label) or for a step (a mark).
pub fn parse_name(arguments: &mut Arguments) -> Result<String, CommandError> {
    let (label, span) = arguments.word();
    let problem = if KEYWORDS.contains(&label) || ["if", "start", "end"].contains(&label) {
        "it already has a meaning"
    } else if label.is_empty()
        || !label.chars().all(is_word_character)
        || label.starts_with(|first: char| first.is_ascii_digit())
    {
        "a label is letters, digits and _, and starts with no digit"
    } else if label.chars().count() > MAX_NAME_LENGTH {
        "it is too long"
    } else {
        return Ok(label.to_owned());
    };
    Err(CommandError::new(span, format!("`{label}` cannot be a label: {problem}"))
        .help("choose another name"))
}
