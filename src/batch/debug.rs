//! `--batch`: the debugger with no screen. Standard output carries only what is asked for.

use super::failure::Failure;
use super::printer::{Printer, SLICE};
use crate::console::{Console, NewDumps, Reply, Sequel, Update, wording};
use crate::debugger::{Event, StopReason};
use crate::host::clock::Instant;
use crate::launch::{Debugging, Launch};
use crate::source::Diagnostic;

struct Batch {
    console: Console,
    printer: Printer,
    dumps: NewDumps,
}

pub fn debug(launch: Launch, debugging: &Debugging) -> Result<(), Failure> {
    let mut printer = Printer::new();
    let console = printer.noting(|notices| launch.debug(debugging, notices))?;
    let mut batch = Batch { console, printer, dumps: NewDumps::default() };
    while batch.console.is_busy() {
        match batch.console.poll(Instant::now() + SLICE) {
            Update::Replied(Reply::Quit) => break,
            Update::Replied(reply) => batch.show_reply(reply)?,
            Update::Refused(error) => return Err(error.into()),
            Update::Event(event) => batch.show_event(event)?,
        }
    }
    Ok(())
}

impl Batch {
    fn show_reply(&mut self, reply: Reply) -> Result<(), Failure> {
        let mut lines = Vec::new();
        match self.console.take_plainly(reply, &mut lines)? {
            Sequel::Edit => {
                return Err(Diagnostic::new("`edit` needs the screen")
                    .help("leave out --batch")
                    .into());
            }
            Sequel::Changed => self.dumps.forget_dropped(&self.console.debugger),
            Sequel::Nothing | Sequel::Moving | Sequel::Quit => {}
        }
        self.printer.report(lines)
    }

    fn show_event(&mut self, event: Event) -> Result<(), Failure> {
        let debugger = &mut self.console.debugger;
        match event {
            Event::Worked => {
                if let Some(progress) =
                    debugger.progress().filter(|_| !debugger.is_waiting_for_input())
                {
                    self.printer.show_progress(&wording::progress(progress));
                }
            }
            Event::Stopped(reason) => {
                self.show_stop(&reason);
                let displays = wording::displays(&self.console.debugger);
                displays.iter().try_for_each(|line| self.printer.write_line(line))?;
            }
            Event::NeedsInput => debugger.end_input(),
            Event::PipeFailed(error) => return Err(wording::pipe_error(error).into()),
            other => self.printer.report(wording::report(&other, debugger))?,
        }
        Ok(())
    }

    fn show_stop(&mut self, reason: &StopReason) {
        let Self { console: Console { debugger, .. }, printer, dumps } = self;
        let new = dumps.take(debugger);
        let now = debugger.machine().now.step;
        // A dump that stopped the run is told as the reason.
        for dump in new.iter().filter(|dump| dump.step < now || !reason.is_at_dump()) {
            printer.tell(&dump.line(debugger.program()));
        }
        while let Some(notice) = debugger.take_notice() {
            printer.note(&wording::notice(notice, debugger.file_program()));
        }
        if let Some(reason) = wording::stop_reason(reason, debugger) {
            printer.tell(&format!("{}: {reason}", wording::whereabouts(debugger)));
        }
    }
}
