//! What the front ends with no screen share (`--batch`, and the debug adapter for editors): turning
//! replies into lines of text, and showing each dump once.

use super::interpreter::Console;
use super::reply::Reply;
use super::wording::{self, Line};
use crate::debugger::{Debugger, Direction, Move, Question};
use crate::source::Diagnostic;
use crate::vm::{Dump, Step};

/// What is left for the front end to do about a reply, besides showing its lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequel {
    Nothing,
    /// The session has changed, so what the front end has shown of it may be out of date.
    Changed,
    /// A move has started, and the front end must poll until it ends.
    Moving,
    /// The user asked to open the program in an external editor.
    Edit,
    Quit,
}

impl Console {
    /// Adds the reply's text to `lines`. If the reply asks for confirmation, that is taken as
    /// given.
    pub fn take_plainly(
        &mut self,
        reply: Reply,
        lines: &mut Vec<Line>,
    ) -> Result<Sequel, Diagnostic> {
        let (line, follow_up) = match reply {
            Reply::Started => (None, Sequel::Moving),
            Reply::Asked => (None, Sequel::Nothing),
            Reply::Edit => (None, Sequel::Edit),
            Reply::Quit => (None, Sequel::Quit),
            Reply::Note(note) => (Some(Line::Remark(note)), Sequel::Changed),
            Reply::Text(text) | Reply::Help(text) => (Some(Line::Result(text)), Sequel::Nothing),
            Reply::Table(table) => (Some(Line::Result(table.markdown())), Sequel::Nothing),
            Reply::Noted(reply, notice) => {
                (Some(Line::Remark(format!("note: {notice}"))), self.take_plainly(*reply, lines)?)
            }
            Reply::Confirm(confirmation) => {
                let reply = self.confirm(confirmation).map_err(|error| error.diagnostic)?;
                (None, self.take_plainly(reply, lines)?)
            }
            // With no screen to animate, `play` is the same as `continue`.
            Reply::Play(_) => {
                self.debugger
                    .start_move(Move::Continue(Direction::Forwards))
                    .map_err(wording::move_error)?;
                (None, Sequel::Moving)
            }
            Reply::Profile => {
                self.debugger.ask(Question::Profile);
                (None, Sequel::Nothing)
            }
            Reply::Series(_) | Reply::Source(_) => unreachable!("`execute` handles these"),
        };
        lines.extend(line);
        Ok(follow_up)
    }
}

/// Keeps track of the dumps (what the program's `#` records) that have been shown, so that each is
/// shown once, however often the user rewinds and runs over it.
#[derive(Default)]
pub struct NewDumps {
    shown_until: Step,
}

impl NewDumps {
    /// Returns the dumps up to the current step that have not been shown, and counts them as shown.
    pub fn take<'a>(&mut self, debugger: &'a Debugger) -> &'a [Dump] {
        self.forget_dropped(debugger);
        let already_shown = self.shown_until;
        let dumps = debugger.dumps();
        self.shown_until = already_shown.max(debugger.machine().registers.step);
        &dumps[dumps.partition_point(|dump| dump.step <= already_shown)..]
    }

    /// A change such as `set` discards the steps after the current one. This makes the dumps of
    /// those steps count as new again. Call it after the change, before the run goes on.
    pub fn forget_dropped(&mut self, debugger: &Debugger) {
        self.shown_until = self.shown_until.min(debugger.history().furthest_step());
    }
}
