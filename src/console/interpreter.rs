//! [`Console`], which runs commands: those that the user types, and those in scripts.

use std::collections::VecDeque;
use std::time::Duration;

use super::commands;
use super::error::CommandError;
use super::repeated_move::RepeatedMove;
use super::reply::{Confirmation, Reply};
use super::script::{Script, ScriptLine};
use super::wording::TraceTable;
use crate::debugger::{Debugger, Event, SourceChange};
use crate::host::clock::Instant;
use crate::source::Diagnostic;

/// How deeply scripts may run each other with `source`.
const MAX_SCRIPT_DEPTH: u32 = 16;

/// A debugger that is driven by commands, with the scripts that it has still to run.
///
/// ```ignore
/// let mut console = Console::new(debugger, Vec::new());
/// console.execute("break 2")?; // Done at once. The reply is the note "stop 1: break 2:1".
/// console.execute("continue")?; // Only starts the move.
/// while console.is_busy() {
///     let deadline = Instant::now() + Duration::from_millis(8);
///     if let Update::Event(Event::Stopped(reason)) = console.poll(deadline) {
///         // Some("stop 1 (breakpoint) at 2:1")
///         let message = wording::stop_reason(&reason, &console.debugger);
///     }
/// }
/// ```
pub struct Console {
    pub debugger: Debugger,
    /// The script at the front is the one that is running.
    scripts: VecDeque<Script>,
    /// The command that makes several moves, if one is under way. That may be `next 5`, or `trace`,
    /// which also makes a table with a row for each move.
    repeated_move: Option<RepeatedMove>,
    /// The table of a `trace` that has just ended. One poll reports why the last move stopped, and
    /// the next hands over this.
    finished_trace: Option<TraceTable>,
}

/// The outcome of one poll.
pub enum Update {
    /// A line of a script was run, or a `trace` has its table ready.
    Replied(Reply),
    /// A line of a script failed, and all the scripts have been dropped.
    ScriptFailed(Diagnostic),
    /// What polling the debugger gave.
    Event(Event),
}

impl Console {
    pub fn new(debugger: Debugger, scripts: Vec<Script>) -> Self {
        Self { debugger, scripts: scripts.into(), repeated_move: None, finished_trace: None }
    }

    /// Parses and runs one command. Work that takes time is only started, and [`Self::poll`] does
    /// it.
    pub fn execute(&mut self, line: &str) -> Result<Reply, CommandError> {
        match commands::execute(&mut self.debugger, line)? {
            Reply::RepeatStarted(repeated_move) => {
                self.repeated_move = Some(repeated_move);
                Ok(Reply::MoveStarted)
            }
            Reply::RunScript(mut script) => {
                script.depth = self.scripts.front().map_or(0, |caller| caller.depth + 1);
                if script.depth > MAX_SCRIPT_DEPTH {
                    let error = Diagnostic::new("scripts source each other too deeply");
                    return Err(error.help("look for one that sources itself").into());
                }
                self.scripts.push_front(script);
                Ok(Reply::Pending)
            }
            reply => Ok(reply),
        }
    }

    /// Runs an action that the user has agreed to. If it fails, the scripts are dropped.
    pub fn confirm(&mut self, confirmation: Confirmation) -> Result<Reply, CommandError> {
        (confirmation.action)(&mut self.debugger).inspect_err(|_| self.scripts.clear())
    }

    /// Whether any command is under way or still to come.
    pub fn is_busy(&self) -> bool {
        self.debugger.is_busy() || !self.scripts.is_empty() || self.finished_trace.is_some()
    }

    /// How long the caller may sleep before the next poll. `None` means that there is nothing to do
    /// until it gives a command.
    pub fn poll_timeout(&self) -> Option<Duration> {
        if self.is_script_due() || self.finished_trace.is_some() {
            Some(Duration::ZERO)
        } else {
            self.debugger.poll_timeout()
        }
    }

    /// Runs the next line of a script if the debugger is free, and otherwise polls the debugger.
    pub fn poll(&mut self, deadline: Instant) -> Update {
        if let Some(table) = self.finished_trace.take() {
            return Update::Replied(Reply::Table(table));
        }
        while self.is_script_due() {
            if let Some(line) = self.scripts[0].next_line() {
                return self.run_script_line(line);
            }
            self.scripts.pop_front();
        }
        self.poll_debugger(deadline)
    }

    /// Runs a line of the script at the front.
    fn run_script_line(&mut self, line: ScriptLine) -> Update {
        let is_written_by_save = self.scripts[0].is_saved();
        match self.execute(&line.text) {
            // The notes of a script that bfdbg wrote itself are hidden, since one such as "deleted
            // every stop" would alarm the user.
            Ok(Reply::Note(_)) if is_written_by_save => Update::Replied(Reply::Pending),
            Ok(Reply::Confirm(Confirmation { question, action })) => {
                // If the action fails later, its error must still point at this line.
                let action = Box::new(move |debugger: &mut Debugger| {
                    action(debugger).map_err(|error| line.locate(error).into())
                });
                Update::Replied(Reply::Confirm(Confirmation { question, action }))
            }
            Ok(reply) => Update::Replied(reply),
            Err(error) => {
                self.scripts.clear();
                Update::ScriptFailed(line.locate(error))
            }
        }
    }

    /// Polls the debugger. If one move of a repeated move ends and another is due, starts that, and
    /// reports only that work was done.
    fn poll_debugger(&mut self, deadline: Instant) -> Update {
        let event = self.debugger.poll(deadline);
        if let Event::Stopped(reason) = &event
            && let Some(mut repeated_move) = self.repeated_move.take()
            && repeated_move.is_latest_job(&self.debugger)
        {
            if repeated_move.start_next(reason, &mut self.debugger) {
                self.repeated_move = Some(repeated_move);
                return Update::Event(Event::Worked);
            }
            self.finished_trace = repeated_move.into_table();
        }
        // A reload restarts the run unless only comments changed. After that, or once piped input
        // has failed, the rest of a script no longer applies.
        let has_restarted = matches!(&event, Event::Reloaded(reloaded) if reloaded.change != SourceChange::Comments);
        if has_restarted || matches!(event, Event::PipeFailed(_)) {
            self.scripts.clear();
        }
        Update::Event(event)
    }

    /// Abandons the scripts and the debugger's long-running job. Returns whether there was a job.
    pub fn interrupt(&mut self) -> bool {
        self.scripts.clear();
        self.debugger.interrupt()
    }

    /// Whether a script is waiting, and the debugger is free to run its next line.
    fn is_script_due(&self) -> bool {
        !self.scripts.is_empty() && !self.debugger.is_busy()
    }
}
