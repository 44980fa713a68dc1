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
pub enum FollowUp {
    Nothing,
    /// The session has changed, so what the front end has shown of it may be out of date.
    SessionChanged,
    /// A move has started, and the front end must poll until it ends.
    MoveStarted,
    /// The user asked to open the program in an external editor.
    Edit,
    Quit,
}

impl Console {
    /// Adds the reply's text to `lines`. If the reply asks for confirmation, that is taken as
    /// given.
    pub fn render_reply(
        &mut self,
        reply: Reply,
        lines: &mut Vec<Line>,
    ) -> Result<FollowUp, Diagnostic> {
        let (last_line, follow_up) = match reply {
            Reply::MoveStarted | Reply::Restarted => (None, FollowUp::MoveStarted),
            Reply::Pending => (None, FollowUp::Nothing),
            Reply::Edit => (None, FollowUp::Edit),
            Reply::Quit => (None, FollowUp::Quit),
            Reply::Note(note) => (Some(Line::Remark(note)), FollowUp::SessionChanged),
            Reply::Text(text) | Reply::Help(text) => (Some(Line::Result(text)), FollowUp::Nothing),
            Reply::Table(table) => (Some(Line::Result(table.markdown())), FollowUp::Nothing),
            Reply::Options => {
                (Some(Line::Result(wording::option_list(&self.debugger))), FollowUp::Nothing)
            }
            Reply::WithNotice(reply, notice) => {
                let follow_up = self.render_reply(*reply, lines)?;
                (Some(Line::Remark(format!("note: {notice}"))), follow_up)
            }
            Reply::Confirm(confirmation) => {
                let reply = self.confirm(confirmation).map_err(|error| error.diagnostic)?;
                (None, self.render_reply(reply, lines)?)
            }
            // `play` steps at a speed that can be watched. With no screen, it is the same as
            // `continue`.
            Reply::Play(_) => {
                self.debugger
                    .start_move(Move::Continue(Direction::Forwards))
                    .map_err(wording::move_error)?;
                (None, FollowUp::MoveStarted)
            }
            Reply::Profile => {
                // This only starts to count how often each command has run. A later poll brings the
                // profile.
                self.debugger.ask(Question::Profile);
                (None, FollowUp::Nothing)
            }
            Reply::RepeatStarted(_) | Reply::RunScript(_) => {
                unreachable!("`execute` handles these")
            }
        };
        lines.extend(last_line);
        Ok(follow_up)
    }
}

/// Keeps track of the dumps (what the program's `#` records) that have been shown, so that each is
/// shown once, however often the user rewinds and runs over it.
#[derive(Default)]
pub struct DumpTracker {
    /// The dumps of every step up to and including this one have been shown.
    shown_until: Step,
}

impl DumpTracker {
    /// Returns the dumps up to the current step that have not been shown, and counts them as shown.
    pub fn take_new<'a>(&mut self, debugger: &'a Debugger) -> &'a [Dump] {
        self.forget_discarded_steps(debugger);
        let already_shown = self.shown_until;
        let dumps = debugger.dumps();
        self.shown_until = already_shown.max(debugger.machine().registers.step);
        &dumps[dumps.partition_point(|dump| dump.step <= already_shown)..]
    }

    /// A change such as `set` discards the steps after the current one. This makes the dumps of
    /// those steps count as new again. Call it after the change, before the run goes on.
    pub fn forget_discarded_steps(&mut self, debugger: &Debugger) {
        self.shown_until = self.shown_until.min(debugger.history().furthest_step());
    }
}
