//! Gives each request to the part that answers it.

use std::time::Duration;

use serde_json::{Value, json};

use super::arguments::{self, Access, read};
use super::breakpoints::{Breakpoints, Group, Target, Wish, locations};
use super::client::{Client, NO_BODY, Response, THREAD};
use super::columns::ColumnUnit;
use super::documents::Base;
use super::paths::WorkingFolder;
use super::run::Run;
use super::session::{Describe, EditorSession, Phase};
use super::stack::stack_trace;
use super::variables::Variables;
use super::wire::{Request, RequestId};
use crate::debugger::Direction::{Backwards, Forwards};
use crate::debugger::{Move, WhichLoop};
use crate::host::clock::Instant;
use crate::source::Diagnostic;

/// The requests that set the program running.
const MOVES: [&str; 6] = ["continue", "reverseContinue", "next", "stepBack", "stepIn", "stepOut"];

/// After a restart, a client that has not configured within this time is not going to.
const PATIENCE: Duration = Duration::from_secs(2);

/// Requests wait for a launch's own commands only this long after those begin, as they may never end.
const LONGEST_START: Duration = Duration::from_secs(2);

/// Whether the editor has sent its breakpoints for this run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Configuration {
    Awaited,
    /// After a restart. A client need not answer, so the run starts anyway at that time.
    AwaitedUntil(Instant),
    Done,
}

pub struct Adapter {
    client: Client,
    describe: Describe,
    folder: WorkingFolder,
    breakpoints: Breakpoints,
    session: Option<EditorSession>,
    configuration: Configuration,
    started: Instant,
}

impl Adapter {
    pub fn new(client: Client, describe: Describe) -> Self {
        Self {
            client,
            describe,
            folder: WorkingFolder::at_start(),
            breakpoints: Breakpoints::default(),
            session: None,
            configuration: Configuration::Awaited,
            started: Instant::now(),
        }
    }

    pub fn is_connected(&self) -> bool {
        self.client.is_connected
    }

    /// How long to wait for a request before there is work to do. `None` is for ever.
    pub fn poll_timeout(&self) -> Option<Duration> {
        let session = self.session.as_ref()?;
        match session.phase {
            Phase::Configuring if let Configuration::AwaitedUntil(end) = self.configuration => {
                Some(end.saturating_duration_since(Instant::now()))
            }
            Phase::Configuring | Phase::Over => None,
            Phase::Starting => Some(Duration::ZERO),
            Phase::Running | Phase::Paused => session.console.poll_timeout(),
        }
    }

    pub fn work(&mut self) {
        if matches!(self.configuration, Configuration::AwaitedUntil(end) if end <= Instant::now()) {
            self.keep_old_configuration();
        }
        if let Ok(mut run) = self.run() {
            run.work();
        }
        self.client.send_events();
    }

    pub fn handle(&mut self, Request { id, arguments }: Request) {
        let answer = arguments.and_then(|arguments| match &*id.command {
            "evaluate" => self.evaluate(&id, read(arguments)?),
            command => self.answer(command, arguments).map(Some),
        });
        if let Err(refusal) = &answer
            && MOVES.contains(&&*id.command)
            && let Ok(mut run) = self.run()
        {
            run.stay_stopped(refusal);
        }
        if let Some(answer) = answer.transpose() {
            self.client.respond(&id, answer);
        }
        self.client.send_events();
    }

    fn answer(&mut self, command: &str, arguments: Value) -> Response {
        let base = self.client.base;
        Ok(match command {
            "initialize" => self.initialize(read(arguments)?)?,
            "launch" if self.session.is_some() => {
                return Err(
                    Diagnostic::new("a program has been launched already").help("use `restart`")
                );
            }
            "launch" => self.launch(read(arguments)?)?,
            "restart" => self.restart(read(arguments)?)?,
            "configurationDone" => {
                self.breakpoints.forget_those_set_aside();
                self.configuration = Configuration::Done;
                self.start_if_ready();
                NO_BODY
            }
            "terminate" => self.run().map(|mut run| run.finish()).map(|()| NO_BODY)?,
            "disconnect" => {
                self.client.is_connected = false;
                NO_BODY
            }

            "setBreakpoints" => self.set_breakpoints(read(arguments)?),
            "setDataBreakpoints" => self.set_data_breakpoints(read(arguments)?),
            "setExceptionBreakpoints" => {
                let arguments::SetExceptionBreakpoints { filters } = read(arguments)?;
                self.breakpoints.set_filters(filters, self.session.as_mut());
                json!({})
            }
            "breakpointLocations" => match &self.session {
                Some(session) => locations(&read(arguments)?, session, base),
                None => json!({ "breakpoints": [] }),
            },
            "dataBreakpointInfo" => self.run()?.data_breakpoint_info(&read(arguments)?),

            "continue" => {
                self.going()?.start_move(Move::Continue(Forwards))?;
                json!({ "allThreadsContinued": true })
            }
            "reverseContinue" => self.going()?.start_move(Move::Continue(Backwards))?,
            "stepIn" => self.going()?.start_move(Move::Steps(Forwards, 1))?,
            "stepOut" => self.going()?.start_move(Move::Finish(Forwards, WhichLoop::Innermost))?,
            "next" => self.going()?.step_over(&read(arguments)?, Forwards)?,
            "stepBack" => self.going()?.step_over(&read(arguments)?, Backwards)?,
            "pause" if self.run()?.session.phase == Phase::Starting => self.run()?.pause()?,
            "pause" => self.going()?.pause()?,

            "threads" => json!({ "threads": [{ "id": THREAD, "name": "program" }] }),
            "stackTrace" => stack_trace(&read(arguments)?, self.run()?.session, base),
            "scopes" => Variables::scopes(&self.run()?.session.console.debugger),
            "variables" => {
                let EditorSession { variables, console, .. } = self.run()?.session;
                variables.list(&read(arguments)?, &console.debugger)?
            }
            "setVariable" => self.going()?.set_variable(&read(arguments)?)?,
            "completions" => self.run()?.completions(&read(arguments)?),
            "source" => {
                json!({ "content": self.run()?.session.console.debugger.program().source().text() })
            }
            "exceptionInfo" => {
                let stop = self.run()?.session.stop.as_ref();
                stop.ok_or_else(|| Diagnostic::new("the program has not stopped"))?.exception()
            }
            _ => {
                return Err(Diagnostic::new(format!(
                    "bfdbg does not know the request `{command}`"
                )));
            }
        })
    }

    /// `None` if the answer is sent when it is ready.
    fn evaluate(
        &mut self,
        id: &RequestId,
        wanted: arguments::Evaluate,
    ) -> Result<Option<Value>, Diagnostic> {
        match wanted.context.as_deref() {
            None | Some("repl") => self.going()?.command(id, &wanted.expression).map(|()| None),
            Some(_) => self.run()?.evaluate(&wanted.expression).map(Some),
        }
    }

    fn run(&mut self) -> Result<Run<'_>, Diagnostic> {
        let session =
            self.session.as_mut().ok_or_else(|| Diagnostic::new("no program has been launched"))?;
        Ok(Run { session, breakpoints: &mut self.breakpoints, client: &mut self.client })
    }

    /// A run that can be moved or changed, once the launch's own commands have had their turn.
    fn going(&mut self) -> Result<Run<'_>, Diagnostic> {
        self.keep_old_configuration();
        let end = self.started + LONGEST_START;
        let mut run = self.run()?;
        while run.session.phase == Phase::Starting && Instant::now() < end {
            run.work();
        }
        // A stop at entry that came after a move's response would pass for the move's end.
        run.client.send_events();
        match run.session.phase {
            Phase::Configuring => Err(Diagnostic::new("the program waits for `configurationDone`")),
            Phase::Over => Err(Diagnostic::new("the run is over").help("restart it")),
            Phase::Starting | Phase::Running | Phase::Paused => Ok(run),
        }
    }

    fn initialize(&mut self, editor: arguments::Initialize) -> Response {
        if editor.path_format.is_some_and(|format| format != "path") {
            return Err(Diagnostic::new("bfdbg takes paths, not URIs"));
        }
        let first = |starts_at_one: Option<bool>| u32::from(starts_at_one != Some(false));
        self.client.base = Base {
            line: first(editor.lines_start_at1),
            column: first(editor.columns_start_at1),
            unit: ColumnUnit::of_client(editor.client_id.as_deref()),
        };
        self.client.takes_invalidations = editor.supports_invalidated_event == Some(true);
        self.client.event("initialized", json!({}));
        Ok(capabilities())
    }

    fn launch(&mut self, launch: arguments::Launch) -> Response {
        let session = self.load(launch)?;
        self.adopt(session);
        Ok(NO_BODY)
    }

    /// A restart that fails leaves the old run as it was.
    fn restart(&mut self, wanted: arguments::Restart) -> Response {
        let again = self.run()?.session.launch.clone();
        let mut session = self.load(wanted.arguments.unwrap_or(again))?;
        let mut old = self.run()?;
        old.answer_question(Some("that was abandoned for a restart"));
        for (cell, label) in old.session.console.debugger.labels().own_only().iter() {
            session.console.debugger.labels_mut().set(cell, Some(label.to_owned()));
        }
        self.client.announce_running();
        // Edits may have moved the breakpoints. `initialized` has the editor send them again.
        self.breakpoints.set_aside_those_in_sources();
        self.configuration = Configuration::AwaitedUntil(Instant::now() + PATIENCE);
        self.client.event("initialized", json!({}));
        self.adopt(session);
        Ok(NO_BODY)
    }

    fn load(&mut self, launch: arguments::Launch) -> Result<EditorSession, Diagnostic> {
        self.folder.enter_for(launch.cwd.clone().as_deref(), |folder| {
            EditorSession::launch(launch, folder, self.describe, &mut self.client)
        })
    }

    fn adopt(&mut self, mut session: EditorSession) {
        self.breakpoints.move_to(&mut session, &mut self.client);
        self.session = Some(session);
        self.start_if_ready();
    }

    /// Stops waiting for the editor after a restart.
    fn keep_old_configuration(&mut self) {
        if let (Configuration::AwaitedUntil(_), Some(session)) =
            (self.configuration, &mut self.session)
            && session.phase == Phase::Configuring
        {
            self.breakpoints.take_back_those_set_aside(session, &mut self.client);
            self.configuration = Configuration::Done;
            self.start_if_ready();
        }
    }

    fn start_if_ready(&mut self) {
        if let Some(session) = &mut self.session
            && session.phase == Phase::Configuring
            && self.configuration == Configuration::Done
        {
            session.phase = Phase::Starting;
            self.started = Instant::now();
        }
    }

    fn set_breakpoints(&mut self, wanted: arguments::SetBreakpoints) -> Value {
        let wish = |arguments::SourceBreakpoint { line, column, terms }| Wish {
            target: Target::Command { line, column },
            terms,
        };
        let wishes = wanted.breakpoints.into_iter().flatten().map(wish).collect();
        let is_edited = wanted.source_modified == Some(true);
        self.breakpoints.set(
            Group::Source(wanted.source),
            wishes,
            is_edited,
            self.session.as_mut(),
            self.client.base,
        )
    }

    fn set_data_breakpoints(&mut self, wanted: arguments::SetDataBreakpoints) -> Value {
        let wish = |arguments::DataBreakpoint { data_id, access_type, terms }| Wish {
            target: Target::Cell { index: data_id, access: access_type.unwrap_or(Access::Write) },
            terms,
        };
        let wishes = wanted.breakpoints.into_iter().map(wish).collect();
        self.breakpoints.set(Group::Cells, wishes, false, self.session.as_mut(), self.client.base)
    }
}

fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsStepBack": true,
        "supportsSteppingGranularity": true,
        "supportsRestartRequest": true,
        "supportsTerminateRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsBreakpointLocationsRequest": true,
        "supportsDataBreakpoints": true,
        "supportsExceptionInfoRequest": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsSetVariable": true,
        "supportsEvaluateForHovers": true,
        "supportsCompletionsRequest": true,
        "exceptionBreakpointFilters": [
            { "filter": "input", "label": "Input", "description": "Stop after each read" },
            { "filter": "output", "label": "Output", "description": "Stop after each write" },
            { "filter": "wrap", "label": "Wrap", "description": "Stop when a cell wraps round" },
            { "filter": "dumps", "label": "Dumps", "description": "Stop after # and 💩", "default": true },
        ],
    })
}
