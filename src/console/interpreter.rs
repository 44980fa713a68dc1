//! Does commands, one at a time or from scripts.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::commands::execute;
use super::reply::Reply;
use super::script::Script;
use crate::debugger::{Debugger, Event, SourceChange};
use crate::source::Diagnostic;

/// A session, and the scripts that it has still to do.
pub struct Console {
    pub debugger: Debugger,
    scripts: VecDeque<Script>,
}

/// The outcome of one poll.
pub enum Update {
    /// A line of a script was done.
    Replied(Reply),
    /// A line of a script was refused, and the rest have been dropped.
    Refused(Diagnostic),
    Event(Event),
}

impl Console {
    pub fn new(debugger: Debugger, scripts: Vec<Script>) -> Self {
        Self { debugger, scripts: scripts.into() }
    }

    /// Whether any command is under way or still to come.
    pub fn is_busy(&self) -> bool {
        self.debugger.is_busy() || !self.scripts.is_empty()
    }

    /// As [`Debugger::poll_timeout`].
    pub fn poll_timeout(&self) -> Option<Duration> {
        if self.is_script_due() { Some(Duration::ZERO) } else { self.debugger.poll_timeout() }
    }

    /// Does the next line of a script if its turn has come, and else polls the debugger.
    pub fn poll(&mut self, deadline: Instant) -> Update {
        while self.is_script_due() {
            let Some(line) = self.scripts[0].next_line() else {
                self.scripts.pop_front();
                continue;
            };
            let reply = execute(&mut self.debugger, &line.text).and_then(|reply| match reply {
                Reply::Confirm(confirmation) => (confirmation.action)(&mut self.debugger),
                reply => Ok(reply),
            });
            return reply.map(Update::Replied).unwrap_or_else(|error| {
                let refusal = self.scripts[0].locate(error, &line);
                self.scripts.clear();
                Update::Refused(refusal)
            });
        }
        let event = self.debugger.poll(deadline);
        let has_restarted = matches!(&event, Event::Reloaded(reloaded) if reloaded.change != SourceChange::Comments);
        if has_restarted || matches!(event, Event::PipeFailed(_)) {
            self.scripts.clear();
        }
        Update::Event(event)
    }

    /// Abandons the job and the scripts, and says whether there was a job.
    pub fn interrupt(&mut self) -> bool {
        self.scripts.clear();
        self.debugger.interrupt()
    }

    fn is_script_due(&self) -> bool {
        !self.scripts.is_empty() && !self.debugger.is_busy()
    }
}
