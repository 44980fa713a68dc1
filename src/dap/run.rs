//! Starts moves, carries them on, and tells the editor where they end.

use std::time::Duration;

use serde_json::json;

use super::arguments;
use super::breakpoints::Breakpoints;
use super::client::{Client, NO_BODY, Response};
use super::output::send_text;
use super::session::{EditorSession, Phase};
use super::stop::{Stop, StopCause};
use crate::boolshit;
use crate::console::{Update, wording};
use crate::debugger::{Direction, Event, Move, Question, Status, StopReason};
use crate::host::clock::Instant;
use crate::process::Exit;
use crate::source::{Diagnostic, visible_lines};

/// A request waits this long at most, while the program runs.
const SLICE: Duration = Duration::from_millis(8);

/// A launched program, with all that a request about it needs.
pub struct Run<'a> {
    pub session: &'a mut EditorSession,
    pub breakpoints: &'a mut Breakpoints,
    pub client: &'a mut Client,
}

impl Run<'_> {
    pub fn start_move(&mut self, wanted: Move) -> Response {
        let debugger = &mut self.session.console.debugger;
        let is_at_the_end = matches!(debugger.status(), Status::Halted | Status::Fault(_));
        if wanted == Move::Continue(Direction::Forwards) && is_at_the_end {
            self.finish();
        } else {
            debugger.start_move(wanted).map_err(wording::move_error)?;
            self.answer_question(Some("that was abandoned for a move"));
            self.session.phase = Phase::Running;
            self.session.stop = None;
        }
        Ok(NO_BODY)
    }

    pub fn step_over(&mut self, wanted: &arguments::Step, direction: Direction) -> Response {
        self.start_move(wanted.towards(direction, &self.session.console.debugger))
    }

    /// Neovim takes the program to be running once it has asked for a move, even a refused one.
    pub fn stay_stopped(&mut self, refusal: &Diagnostic) {
        if self.session.phase == Phase::Paused {
            let stop =
                Stop { text: Some(visible_lines(&refusal.summary())), ..StopCause::Step.into() };
            self.client.event("stopped", stop.event());
        }
    }

    pub fn pause(&mut self) -> Response {
        self.session.console.interrupt();
        self.answer_question(Some("that was interrupted"));
        self.session.phase = Phase::Running;
        self.session.stop = Some(StopCause::Pause.into());
        Ok(NO_BODY)
    }

    /// Notes a move that the editor did not ask for.
    pub fn follow_move(&mut self) {
        self.answer_question(None);
        if self.session.phase == Phase::Paused {
            self.session.phase = Phase::Running;
            self.session.stop = None;
            self.client.announce_running();
        }
    }

    /// Does one slice of whatever is under way.
    pub fn work(&mut self) {
        if matches!(self.session.phase, Phase::Configuring | Phase::Over) {
            return;
        }
        let update = self.session.console.poll(Instant::now() + SLICE);
        self.session.feed.catch_up(&self.session.console.debugger, self.client);
        match update {
            Update::Replied(reply) => {
                self.breakpoints.put_back(self.session, self.client);
                self.take_reply(reply).unwrap_or_else(|error| self.tell(error.summary()))
            }
            Update::Refused(error) => self.tell(format!("error: {}", error.summary())),
            Update::Event(event) => self.take_event(event),
        }
        if !self.session.console.is_busy() {
            self.settle();
        }
    }

    /// Adds to the answer that the console is waiting for, or else just says it.
    pub fn tell(&mut self, text: String) {
        match &mut self.session.question {
            Some(question) => question.lines.push(text),
            None => self.client.say(&text),
        }
    }

    pub fn answer_question(&mut self, last_words: Option<&str>) {
        if let Some(mut question) = self.session.question.take() {
            question.lines.extend(last_words.map(str::to_owned));
            let result = visible_lines(&question.lines.join("\n"));
            self.client.respond(
                &question.request,
                Ok(json!({ "result": result, "variablesReference": 0 })),
            );
        }
    }

    pub fn finish(&mut self) {
        self.session.console.interrupt();
        self.answer_question(None);
        if std::mem::replace(&mut self.session.phase, Phase::Over) != Phase::Over {
            self.client.event("exited", json!({ "exitCode": self.exit() as u8 }));
            self.client.event("terminated", json!({}));
        }
    }

    /// The status that `bfdbg run` would end with here.
    fn exit(&self) -> Exit {
        let debugger = &self.session.console.debugger;
        match debugger.answer() {
            proved @ boolshit::Answer::Proved { .. } => proved.into(),
            _ => debugger.verdict().map_or(Exit::Undecided, Exit::from),
        }
    }

    fn take_event(&mut self, event: Event) {
        let is_debugging = self.session.is_debugging();
        let console = &mut self.session.console;
        match event {
            Event::Stopped(reason) => self.take_stop(reason),
            Event::Passed(mut hits) => {
                _ = self.breakpoints.take_hits(&mut hits, &mut console.debugger, self.client)
            }
            Event::NeedsInput if !is_debugging => console.debugger.end_input(),
            Event::NeedsInput => {
                console.interrupt();
                let text = "the program needs input: type `input TEXT` or `eof` in the debug console, and continue";
                self.client.say(text);
                self.session.stop =
                    Some(Stop { text: Some(text.to_owned()), ..StopCause::NeedsInput.into() });
            }
            Event::Answered
                if !is_debugging
                    && let boolshit::Answer::Proved { string: Some(string), .. } =
                        console.debugger.answer() =>
            {
                send_text(format!("{string}\n"), self.client);
            }
            Event::PipeFailed(error) => {
                self.tell(format!("error: {}", wording::pipe_error(error).summary()))
            }
            other => wording::report(&other, &console.debugger)
                .into_iter()
                .map(wording::Line::into_text)
                .for_each(|line| self.tell(line)),
        }
    }

    fn take_stop(&mut self, mut reason: StopReason) {
        let is_debugging = self.session.is_debugging();
        let debugger = &mut self.session.console.debugger;
        let breakpoints = match &mut reason {
            StopReason::Hit(hits) => self.breakpoints.take_hits(hits, debugger, self.client),
            _ => Vec::new(),
        };
        let stop = Stop { breakpoints, ..Stop::new(&reason, debugger) };
        let is_plain_end =
            !is_debugging && stop.cause == StopCause::End && debugger.comparison().is_none();
        // The editor shows where a breakpoint is, and a dump has been written out already.
        let goes_without_saying =
            is_plain_end || stop.cause == StopCause::Dump || reason.is_at_plain_breakpoints();
        let notices: Vec<_> = std::iter::from_fn(|| debugger.take_notice()).collect();
        let notices = notices
            .into_iter()
            .map(|notice| format!("note: {}", wording::notice(notice, debugger.file_program())));
        let lines: Vec<String> =
            notices.chain(stop.text.clone().filter(|_| !goes_without_saying)).collect();
        lines.iter().chain(&wording::displays(debugger)).for_each(|line| self.client.say(line));
        self.session.stop = Some(stop);
    }

    /// Nothing is under way any more.
    fn settle(&mut self) {
        let has_commanded = self.session.question.is_some() || self.session.phase != Phase::Paused;
        self.answer_question(None);
        if has_commanded {
            self.breakpoints.reconcile(self.session, self.client);
        }
        match self.session.phase {
            Phase::Starting => self.begin(),
            Phase::Running if !self.session.is_debugging() => self.finish(),
            Phase::Running => {
                self.session.phase = Phase::Paused;
                self.session.variables.forget_ranges();
                self.client.event(
                    "stopped",
                    self.session.stop.get_or_insert(StopCause::Pause.into()).event(),
                );
            }
            Phase::Configuring | Phase::Paused | Phase::Over => {}
        }
    }

    fn begin(&mut self) {
        self.session.phase = Phase::Running;
        let is_debugging = self.session.is_debugging();
        if !is_debugging {
            self.session.remove_stops();
        } else if self.session.launch.stop_on_entry == Some(true) {
            self.session.stop.get_or_insert(StopCause::Entry.into());
        }
        if self.session.stop.is_none() {
            // No step arrives at the first command, but its breakpoint has to count.
            let hits = self.session.console.debugger.take_hits_at_rest();
            self.take_stop(StopReason::Hit(hits));
            self.session.stop.take_if(|stop| stop.cause == StopCause::Step);
        }
        let debugger = &mut self.session.console.debugger;
        match self.session.stop {
            _ if !is_debugging && debugger.program().is_boolshit() => debugger.ask(Question::Proof),
            Some(_) if is_debugging => self.settle(),
            _ => debugger
                .start_move(Move::Continue(Direction::Forwards))
                .expect("a run can always go on"),
        }
    }
}
