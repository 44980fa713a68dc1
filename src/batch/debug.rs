//! `--batch`: runs debugger commands with no screen, and then exits.
//!
//! Standard output gets only what the commands ask for. Why each *move* (a command such as `step`
//! or `continue`) stopped goes to standard error.

use super::printer::{Failure, Printer, TIME_SLICE};
use crate::console::{Console, DumpTracker, FollowUp, Reply, Update, wording};
use crate::debugger::{Event, StopReason};
use crate::host::clock::Instant;
use crate::launch::{DebugOptions, Launch};
use crate::source::Diagnostic;

/// A session whose replies and events are printed.
struct Batch {
    console: Console,
    printer: Printer,
    /// Keeps track of which dumps have been printed.
    dumps: DumpTracker,
}

/// Runs the startup commands of `debug_options`, up to the first that is refused.
pub fn debug(launch: Launch, debug_options: &DebugOptions) -> Result<(), Failure> {
    let mut printer = Printer::new();
    let console = printer.load_and_print_notices(|notices| launch.debug(debug_options, notices))?;
    let mut batch = Batch { console, printer, dumps: DumpTracker::default() };
    while batch.console.is_busy() {
        match batch.console.poll(Instant::now() + TIME_SLICE) {
            Update::Replied(Reply::Quit) => break,
            Update::Replied(reply) => batch.show_reply(reply)?,
            Update::ScriptFailed(error) => return Err(error.into()),
            Update::Event(event) => batch.show_event(event)?,
        }
    }
    Ok(())
}

impl Batch {
    fn show_reply(&mut self, reply: Reply) -> Result<(), Failure> {
        let mut lines = Vec::new();
        match self.console.render_reply(reply, &mut lines)? {
            FollowUp::Edit => {
                return Err(Diagnostic::new("`edit` needs the screen")
                    .help("leave out --batch")
                    .into());
            }
            // A change such as `set` discards the later steps, so their dumps must be printed anew.
            FollowUp::SessionChanged => self.dumps.forget_discarded_steps(&self.console.debugger),
            FollowUp::Nothing | FollowUp::MoveStarted | FollowUp::Quit => {}
        }
        self.printer.print_lines(lines)
    }

    fn show_event(&mut self, event: Event) -> Result<(), Failure> {
        let debugger = &mut self.console.debugger;
        match event {
            // A slice of time has passed, with nothing else to report.
            Event::Worked => {
                if !debugger.is_waiting_for_input()
                    && let Some(progress) = debugger.progress()
                {
                    self.printer.show_progress(&wording::progress(progress));
                }
            }
            Event::Stopped(reason) => {
                self.show_stop(&reason);
                // The values of the expressions that were given to `display`.
                for line in wording::displays(&self.console.debugger) {
                    self.printer.write_line(&line)?;
                }
            }
            // There is nobody to ask, so the program gets the end of its input.
            Event::NeedsInput => debugger.end_input(),
            Event::PipeFailed(error) => return Err(wording::pipe_error(error).into()),
            other => self.printer.print_lines(wording::report(&other, debugger))?,
        }
        Ok(())
    }

    /// Prints the dumps and the notices from a move that has ended, and then why it ended.
    fn show_stop(&mut self, reason: &StopReason) {
        let Self { console: Console { debugger, .. }, printer, dumps } = self;
        let new_dumps = dumps.take_new(debugger);
        let current_step = debugger.machine().registers.step;
        // A dump that stopped the run is printed below, as the reason for the stop.
        for dump in new_dumps.iter().filter(|dump| dump.step < current_step || !reason.is_at_dump())
        {
            printer.remark(&dump.line(debugger.program()));
        }
        while let Some(notice) = debugger.take_notice() {
            printer.note(&wording::notice(notice, debugger.untranslated_program()));
        }
        if let Some(reason) = wording::stop_reason(reason, debugger) {
            printer.remark(&format!("{}: {reason}", wording::current_location(debugger)));
        }
    }
}
