//! The commands that give a step a name (a *mark*), and that return to where a jump began.
//!
//! A *jump* is any move but a single step. The debugger keeps a list of where they began.

use super::edits::parse_name;
use crate::console::command::{Command, Completion, action};
use crate::console::reply::Reply;
use crate::console::syntax::Arguments;
use crate::source::Diagnostic;
use crate::vm::Step;

pub const MARK: Command =
    Command::new("mark", "NAME [STEP]", "name this moment, for goto", |arguments| {
        let name = parse_name(arguments)?;
        let step = arguments.optional(Arguments::operand)?;
        action(move |debugger| {
            let step = step.map(|step| step.unsigned_value(debugger)).transpose()?;
            let step = step.map_or(debugger.machine().registers.step, Step);
            let reply = Reply::note(format!("`goto {name}` now goes to step {step}"));
            debugger.marks_mut().set(name, step);
            Ok(reply)
        })
    })
    .completes(Completion::Nothing);

pub const JUMP_BACK: Command =
    Command::new("jump-back", "", "undo the last move that was not a step", |_| {
        action(|debugger| {
            // This starts the move back. It fails only if the list is empty.
            debugger.undo_jump().map_err(|_| {
                Diagnostic::new("there is no jump to undo").help("`back` undoes a step")
            })?;
            Ok(Reply::MoveStarted)
        })
    });
