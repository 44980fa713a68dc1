//! Runs the program between requests, and tells the editor where it stops.
//!
//! A *move*, such as `continue` or a step, is only started by its request. [`ActiveRun::work`] then
//! carries it on, one slice of time per call. When the debugger has nothing left to do, the editor
//! gets a `stopped` event. [`Phase`] records how far this has got.
//!
//! `is_debugging` is false in the editor's "run without debugging", which stops only at the end.

use std::time::Duration;

use serde_json::json;

use super::arguments;
use super::breakpoints::Breakpoints;
use super::client::{Client, NO_BODY, Response};
use super::output::send_text;
use super::session::{EditorSession, Phase};
use super::stop::{StopCause, StopReport};
use super::variables::NO_CHILDREN;
use crate::boolshit;
use crate::console::{Update, wording};
use crate::debugger::{Direction, Event, Move, Question, Status, StopReason};
use crate::host::clock::Instant;
use crate::process::Exit;
use crate::source::{Diagnostic, printable_lines};

/// The program runs for this long at a time, so a request waits no longer than this.
const TIME_SLICE: Duration = Duration::from_millis(8);

/// A launched program, together with the parts of the adapter that a request about it needs.
pub struct ActiveRun<'a> {
    pub session: &'a mut EditorSession,
    pub breakpoints: &'a mut Breakpoints,
    pub client: &'a mut Client,
}

impl ActiveRun<'_> {
    /// Starts a move. Continuing from the end of the program, or from a fault, ends the session.
    pub fn start_move(&mut self, requested: Move) -> Response {
        let debugger = &mut self.session.console.debugger;
        let is_at_the_end = matches!(debugger.status(), Status::Halted | Status::Fault(_));
        if requested == Move::Continue(Direction::Forwards) && is_at_the_end {
            self.finish();
        } else {
            debugger.start_move(requested).map_err(wording::move_error)?;
            self.finish_pending_command(Some("that was abandoned for a move"));
            self.session.phase = Phase::Running;
            self.session.stop_report = None;
        }
        Ok(NO_BODY)
    }

    pub fn step_over(&mut self, requested: &arguments::Step, direction: Direction) -> Response {
        self.start_move(requested.to_move(direction, &self.session.console.debugger))
    }

    /// Sends `stopped` again after a move has been refused. Neovim takes the program to be running
    /// as soon as it has asked for a move.
    pub fn report_refused_move(&mut self, refusal: &Diagnostic) {
        if self.session.phase == Phase::Paused {
            let report = StopReport {
                text: Some(printable_lines(&refusal.summary())),
                ..StopCause::Step.into()
            };
            self.client.queue_event("stopped", report.event_body());
        }
    }

    /// Interrupts the work. The phase becomes `Running`, even if it was `Paused`, so that the next
    /// [`Self::work`] sends the `stopped` event.
    pub fn pause(&mut self) -> Response {
        self.session.console.interrupt();
        self.finish_pending_command(Some("that was interrupted"));
        self.session.phase = Phase::Running;
        self.session.stop_report = Some(StopCause::Pause.into());
        Ok(NO_BODY)
    }

    /// Notes that a debugger command, and not a request, has started a move.
    pub fn note_console_move(&mut self) {
        self.finish_pending_command(None);
        if self.session.phase == Phase::Paused {
            self.session.phase = Phase::Running;
            self.session.stop_report = None;
            self.client.announce_running();
        }
    }

    /// Does one slice of whatever is under way.
    pub fn work(&mut self) {
        if matches!(self.session.phase, Phase::Configuring | Phase::Over) {
            return;
        }
        let update = self.session.console.poll(Instant::now() + TIME_SLICE);
        // Sends the editor any new output.
        self.session.output.catch_up(&self.session.console.debugger, self.client);
        match update {
            Update::Replied(reply) => {
                // A script's line has replied, and may have deleted the editor's breakpoints.
                self.breakpoints.restore_deleted(self.session, self.client);
                self.handle_reply(reply)
                    .unwrap_or_else(|error| self.add_reply_line(error.summary()))
            }
            Update::ScriptFailed(error) => {
                self.add_reply_line(format!("error: {}", error.summary()))
            }
            Update::Event(event) => self.handle_event(event),
        }
        if !self.session.console.is_busy() {
            self.handle_idle();
        }
    }

    /// Adds a line to the response of the *pending command*: one from the debug console that is
    /// still being worked on. If there is none, it prints the line.
    pub fn add_reply_line(&mut self, text: String) {
        match &mut self.session.pending_command {
            Some(command) => command.lines.push(text),
            None => self.client.print_to_console(&text),
        }
    }

    /// Sends the response to the pending command, if there is one, with `last_line` added.
    pub fn finish_pending_command(&mut self, last_line: Option<&str>) {
        if let Some(mut command) = self.session.pending_command.take() {
            command.lines.extend(last_line.map(str::to_owned));
            let result = printable_lines(&command.lines.join("\n"));
            self.client.respond(
                &command.request,
                Ok(json!({ "result": result, "variablesReference": NO_CHILDREN })),
            );
        }
    }

    /// Ends the session, and tells the editor the exit status.
    pub fn finish(&mut self) {
        self.session.console.interrupt();
        self.finish_pending_command(None);
        if self.session.phase != Phase::Over {
            self.session.phase = Phase::Over;
            self.client.queue_event("exited", json!({ "exitCode": self.exit_status() as u8 }));
            self.client.queue_event("terminated", json!({}));
        }
    }

    /// The status that `bfdbg run` would end with here.
    fn exit_status(&self) -> Exit {
        let debugger = &self.session.console.debugger;
        match debugger.answer() {
            proved @ boolshit::Answer::Proved { .. } => proved.into(),
            _ => debugger.verdict().map_or(Exit::Undecided, Exit::from),
        }
    }

    fn handle_event(&mut self, event: Event) {
        let is_debugging = self.session.is_debugging();
        let console = &mut self.session.console;
        match event {
            Event::Stopped(reason) => self.record_stop(reason),
            // Breakpoints with a log message have been hit, and the run goes on.
            Event::HitsReported(mut hits) => {
                _ = self.breakpoints.process_hits(&mut hits, &mut console.debugger, self.client)
            }
            Event::NeedsInput if !is_debugging => console.debugger.end_input(),
            Event::NeedsInput => {
                console.interrupt();
                let text = "the program needs input: type `input TEXT` or `eof` in the debug console, and continue";
                self.client.print_to_console(text);
                self.session.stop_report = Some(StopReport {
                    text: Some(text.to_owned()),
                    ..StopCause::NeedsInput.into()
                });
            }
            // A Boolshit program writes nothing, so its proved answer is shown as its output.
            Event::ProofSearchEnded
                if !is_debugging
                    && let boolshit::Answer::Proved { string: Some(string), .. } =
                        console.debugger.answer() =>
            {
                send_text(format!("{string}\n"), self.client);
            }
            Event::PipeFailed(error) => {
                self.add_reply_line(format!("error: {}", wording::pipe_error(error).summary()))
            }
            other => {
                for line in wording::report(&other, &console.debugger) {
                    self.add_reply_line(line.into_text());
                }
            }
        }
    }

    /// Prints why a move has ended, and keeps the reason for the `stopped` event.
    fn record_stop(&mut self, mut reason: StopReason) {
        let is_debugging = self.session.is_debugging();
        let debugger = &mut self.session.console.debugger;
        let breakpoint_ids = match &mut reason {
            StopReason::Hit(hits) => self.breakpoints.process_hits(hits, debugger, self.client),
            _ => Vec::new(),
        };
        let report = StopReport { breakpoint_ids, ..StopReport::new(&reason, debugger) };
        // With an expected output, the end is worth a line that says how the two compare.
        let is_normal_exit =
            !is_debugging && report.cause == StopCause::End && debugger.comparison().is_none();
        // The editor shows where a breakpoint is, and a dump has been written out already.
        let is_obvious =
            is_normal_exit || report.cause == StopCause::Dump || reason.is_only_at_breakpoints();
        while let Some(notice) = debugger.take_notice() {
            let notice = wording::notice(notice, debugger.untranslated_program());
            self.client.print_to_console(&format!("note: {notice}"));
        }
        if !is_obvious && let Some(text) = &report.text {
            self.client.print_to_console(text);
        }
        // The values of the expressions that were given to `display`.
        for line in wording::displays(debugger) {
            self.client.print_to_console(&line);
        }
        self.session.stop_report = Some(report);
    }

    /// Goes on to the next phase, now that the debugger has nothing left to do.
    fn handle_idle(&mut self) {
        let may_have_run_commands =
            self.session.pending_command.is_some() || self.session.phase != Phase::Paused;
        self.finish_pending_command(None);
        if may_have_run_commands {
            // Commands can delete breakpoints, or make it possible to set one that was waiting.
            self.breakpoints.reconcile(self.session, self.client);
        }
        match self.session.phase {
            Phase::Starting => self.start_program(),
            Phase::Running if !self.session.is_debugging() => self.finish(),
            Phase::Running => {
                self.session.phase = Phase::Paused;
                // The references to ranges of variables need last only until the program moves.
                self.session.variables.forget_ranges();
                self.client.queue_event(
                    "stopped",
                    self.session.stop_report.get_or_insert(StopCause::Pause.into()).event_body(),
                );
            }
            Phase::Configuring | Phase::Paused | Phase::Over => {}
        }
    }

    /// After the startup commands, such as those of `--ex`: either stops where the program is, or
    /// sets it running.
    fn start_program(&mut self) {
        self.session.phase = Phase::Running;
        let is_debugging = self.session.is_debugging();
        if !is_debugging {
            self.session.remove_stop_points();
        } else if self.session.launch_request.stop_on_entry == Some(true) {
            self.session.stop_report.get_or_insert(StopCause::Entry.into());
        }
        if self.session.stop_report.is_none() {
            // No step arrives at the first command, but its breakpoint has to count.
            let hits = self.session.console.debugger.count_hits_at_current_step();
            self.record_stop(StopReason::Hit(hits));
            // `Step` as the cause means that nothing was hit, or only breakpoints that log a
            // message. Then there is no reason to stop.
            self.session.stop_report.take_if(|report| report.cause == StopCause::Step);
        }
        let debugger = &mut self.session.console.debugger;
        if !is_debugging && debugger.program().is_boolshit() {
            // To run a Boolshit program is to search for a proof of its answer.
            debugger.ask(Question::Proof);
        } else if is_debugging && self.session.stop_report.is_some() {
            self.handle_idle();
        } else {
            debugger
                .start_move(Move::Continue(Direction::Forwards))
                .expect("a run can always go on");
        }
    }
}
