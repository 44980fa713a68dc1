//! What the front ends with no screen share: they turn replies and dumps into lines of text.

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
    /// The session has changed.
    Changed,
    Moving,
    Edit,
    Quit,
}

impl Console {
    /// Adds the reply's words to `lines`. Anything that a screen would ask about goes ahead.
    pub fn take_plainly(
        &mut self,
        reply: Reply,
        lines: &mut Vec<Line>,
    ) -> Result<Sequel, Diagnostic> {
        let (line, sequel) = match reply {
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
            // With nothing to watch, playing is just running.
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
            Reply::Series(_) | Reply::Source(_) => unreachable!("`execute` sees to these"),
        };
        lines.extend(line);
        Ok(sequel)
    }
}

/// Gives each dump once, however often the run goes over it.
#[derive(Default)]
pub struct NewDumps {
    given_until: Step,
}

impl NewDumps {
    /// Those up to the present.
    pub fn take<'a>(&mut self, debugger: &'a Debugger) -> &'a [Dump] {
        self.forget_dropped(debugger);
        let from = self.given_until;
        let dumps = debugger.dumps();
        self.given_until = from.max(debugger.machine().now.step);
        &dumps[dumps.partition_point(|dump| dump.step <= from)..]
    }

    /// An edit drops the future that some were given from. This must come before the run goes on.
    pub fn forget_dropped(&mut self, debugger: &Debugger) {
        self.given_until = self.given_until.min(debugger.history().furthest());
    }
}
