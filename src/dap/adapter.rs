//! Dispatches the editor's requests, and takes a session through launching, configuring and
//! restarting.
//!
//! *Configuring* is the protocol's word for the time in which the editor sends its breakpoints. It
//! begins with the `initialized` event, and ends with the `configurationDone` request. The program
//! starts once it has been both launched and configured.

use std::time::Duration;

use serde_json::{Value, json};

use super::arguments::{self, Access, parse};
use super::breakpoints::{BreakpointRequest, Breakpoints, Group, Target, locations};
use super::client::{Client, NO_BODY, Response, THREAD_ID};
use super::coordinates::{ColumnUnit, Coordinates};
use super::paths::WorkingFolder;
use super::run::ActiveRun;
use super::session::{EditorSession, LaunchParser, Phase};
use super::stack::stack_trace;
use super::variables::Variables;
use super::wire::{Request, RequestId};
use crate::debugger::Direction::{Backwards, Forwards};
use crate::debugger::{Move, WhichLoop};
use crate::host::clock::Instant;
use crate::source::Diagnostic;

/// The requests that set the program running.
const MOVE_REQUESTS: [&str; 6] =
    ["continue", "reverseContinue", "next", "stepBack", "stepIn", "stepOut"];

/// How long to wait, after a restart, for the editor to send its breakpoints again.
const RECONFIGURATION_TIMEOUT: Duration = Duration::from_secs(2);

/// How long a request may wait for a launch's *startup commands*: the debugger commands of `--ex`
/// and `--script`, which may never end. It counts from when those commands began.
const STARTUP_TIMEOUT: Duration = Duration::from_secs(2);

/// Whether the editor has sent its breakpoints for this run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Configuration {
    Awaited,
    /// After a restart. The editor need not send them again, so the run starts anyway at this time.
    AwaitedUntil(Instant),
    Done,
}

/// All the state of a connection to an editor.
///
/// ```ignore
/// let mut adapter = Adapter::new(Client::new(output), parse_launch);
/// adapter.handle(request); // for each request that arrives
/// adapter.work(); // after each request, and whenever `poll_timeout` has passed
/// ```
pub struct Adapter {
    client: Client,
    parse_launch: LaunchParser,
    folder: WorkingFolder,
    breakpoints: Breakpoints,
    /// `None` until a program has been launched.
    session: Option<EditorSession>,
    configuration: Configuration,
    /// When the launch's startup commands began to run.
    startup_began_at: Instant,
}

impl Adapter {
    pub fn new(client: Client, parse_launch: LaunchParser) -> Self {
        Self {
            client,
            parse_launch,
            folder: WorkingFolder::at_start(),
            breakpoints: Breakpoints::default(),
            session: None,
            configuration: Configuration::Awaited,
            startup_began_at: Instant::now(),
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

    /// Does one slice of any work that is under way, and sends the events that come of it.
    pub fn work(&mut self) {
        if matches!(self.configuration, Configuration::AwaitedUntil(end) if end <= Instant::now()) {
            self.keep_old_configuration();
        }
        if let Ok(mut run) = self.active_run() {
            run.work();
        }
        self.client.send_events();
    }

    /// Responds to a request. Only a command from the debug console may get its response later.
    pub fn handle(&mut self, Request { id, arguments }: Request) {
        let response = arguments.and_then(|arguments| match &*id.command {
            "evaluate" => self.evaluate(&id, parse(arguments)?),
            command => self.dispatch(command, arguments).map(Some),
        });
        if let Err(refusal) = &response
            && MOVE_REQUESTS.contains(&&*id.command)
            && let Ok(mut run) = self.active_run()
        {
            run.report_refused_move(refusal);
        }
        // `Ok(None)` means that the response will be sent later.
        if let Some(response) = response.transpose() {
            self.client.respond(&id, response);
        }
        self.client.send_events();
    }

    fn dispatch(&mut self, command: &str, arguments: Value) -> Response {
        let coordinates = self.client.coordinates;
        let body = match command {
            "initialize" => self.initialize(parse(arguments)?)?,
            "launch" if self.session.is_some() => {
                return Err(
                    Diagnostic::new("a program has been launched already").help("use `restart`")
                );
            }
            "launch" => self.launch(parse(arguments)?)?,
            "restart" => self.restart(parse(arguments)?)?,
            "configurationDone" => {
                // The source breakpoints that a restart has set aside are no longer needed.
                self.breakpoints.discard_set_aside();
                self.configuration = Configuration::Done;
                self.start_if_ready();
                NO_BODY
            }
            "terminate" => {
                self.active_run()?.finish();
                NO_BODY
            }
            "disconnect" => {
                self.client.is_connected = false;
                NO_BODY
            }

            "setBreakpoints" => self.set_breakpoints(parse(arguments)?),
            "setDataBreakpoints" => self.set_data_breakpoints(parse(arguments)?),
            "setExceptionBreakpoints" => {
                let arguments::SetExceptionBreakpoints { filters } = parse(arguments)?;
                self.breakpoints.set_filters(filters, self.session.as_mut());
                json!({})
            }
            "breakpointLocations" => match &self.session {
                Some(session) => locations(&parse(arguments)?, session, coordinates),
                None => json!({ "breakpoints": [] }),
            },
            "dataBreakpointInfo" => self.active_run()?.data_breakpoint_info(&parse(arguments)?),

            "continue" => {
                self.started_run()?.start_move(Move::Continue(Forwards))?;
                json!({ "allThreadsContinued": true })
            }
            "reverseContinue" => self.started_run()?.start_move(Move::Continue(Backwards))?,
            "stepIn" => self.started_run()?.start_move(Move::Steps(Forwards, 1))?,
            "stepOut" => {
                self.started_run()?.start_move(Move::Finish(Forwards, WhichLoop::Innermost))?
            }
            "next" => self.started_run()?.step_over(&parse(arguments)?, Forwards)?,
            "stepBack" => self.started_run()?.step_over(&parse(arguments)?, Backwards)?,
            // A pause interrupts the startup commands, where `started_run` would wait for them.
            "pause" if self.active_run()?.session.phase == Phase::Starting => {
                self.active_run()?.pause()?
            }
            "pause" => self.started_run()?.pause()?,

            "threads" => json!({ "threads": [{ "id": THREAD_ID, "name": "program" }] }),
            "stackTrace" => {
                stack_trace(&parse(arguments)?, self.active_run()?.session, coordinates)
            }
            "scopes" => Variables::scopes(&self.active_run()?.session.console.debugger),
            "variables" => {
                let EditorSession { variables, console, .. } = self.active_run()?.session;
                variables.list(&parse(arguments)?, &console.debugger)?
            }
            "setVariable" => self.started_run()?.set_variable(&parse(arguments)?)?,
            "completions" => self.active_run()?.completions(&parse(arguments)?),
            // The editor asks for a text that is in no file: the program as `--as` translated it.
            "source" => {
                json!({ "content": self.active_run()?.session.console.debugger.program().source().text() })
            }
            "exceptionInfo" => {
                let report = self.active_run()?.session.stop_report.as_ref();
                report
                    .ok_or_else(|| Diagnostic::new("the program has not stopped"))?
                    .exception_info()
            }
            _ => {
                return Err(Diagnostic::new(format!(
                    "bfdbg does not know the request `{command}`"
                )));
            }
        };
        Ok(body)
    }

    /// Runs a line from the debug console, or evaluates an expression for a watch or a hover.
    /// `None` means that [`ActiveRun::run_command`] sends the response, when it is ready.
    fn evaluate(
        &mut self,
        id: &RequestId,
        request: arguments::Evaluate,
    ) -> Result<Option<Value>, Diagnostic> {
        match request.context.as_deref() {
            None | Some("repl") => {
                self.started_run()?.run_command(id, &request.expression).map(|()| None)
            }
            Some(_) => self.active_run()?.evaluate(&request.expression).map(Some),
        }
    }

    /// The launched program, in any phase.
    fn active_run(&mut self) -> Result<ActiveRun<'_>, Diagnostic> {
        let session =
            self.session.as_mut().ok_or_else(|| Diagnostic::new("no program has been launched"))?;
        Ok(ActiveRun { session, breakpoints: &mut self.breakpoints, client: &mut self.client })
    }

    /// The launched program, if it can be moved or changed. This first lets its startup commands
    /// finish, for up to [`STARTUP_TIMEOUT`].
    fn started_run(&mut self) -> Result<ActiveRun<'_>, Diagnostic> {
        // A move after a restart shows that the editor is not going to send its breakpoints again.
        self.keep_old_configuration();
        let deadline = self.startup_began_at + STARTUP_TIMEOUT;
        let mut run = self.active_run()?;
        while run.session.phase == Phase::Starting && Instant::now() < deadline {
            run.work();
        }
        // If the stop at entry were sent after a move's response, the editor would take it for the
        // end of that move.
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
        // Lines and columns count from 1, unless the editor says that they count from 0.
        let first_number = |starts_at_one: Option<bool>| u32::from(starts_at_one != Some(false));
        self.client.coordinates = Coordinates {
            first_line: first_number(editor.lines_start_at1),
            first_column: first_number(editor.columns_start_at1),
            column_unit: ColumnUnit::for_client(editor.client_id.as_deref()),
        };
        self.client.supports_invalidated_event = editor.supports_invalidated_event == Some(true);
        self.client.queue_event("initialized", json!({}));
        Ok(capabilities())
    }

    fn launch(&mut self, request: arguments::Launch) -> Response {
        let session = self.load(request)?;
        self.install_session(session);
        Ok(NO_BODY)
    }

    /// A restart that fails leaves the old run as it was.
    fn restart(&mut self, request: arguments::Restart) -> Response {
        let previous_request = self.active_run()?.session.launch_request.clone();
        let mut session = self.load(request.arguments.unwrap_or(previous_request))?;
        let mut old_run = self.active_run()?;
        old_run.finish_pending_command(Some("that was abandoned for a restart"));
        // The names that the user has given to cells carry over.
        for (cell, label) in old_run.session.console.debugger.labels().user_labels_only().iter() {
            session.console.debugger.labels_mut().set(cell, Some(label.to_owned()));
        }
        self.client.announce_running();
        // Edits may have moved the breakpoints. `initialized` has the editor send them again.
        self.breakpoints.set_aside_source_breakpoints();
        self.configuration = Configuration::AwaitedUntil(Instant::now() + RECONFIGURATION_TIMEOUT);
        self.client.queue_event("initialized", json!({}));
        self.install_session(session);
        Ok(NO_BODY)
    }

    fn load(&mut self, request: arguments::Launch) -> Result<EditorSession, Diagnostic> {
        self.folder.load_in(request.cwd.clone().as_deref(), |folder| {
            EditorSession::load(request, folder, self.parse_launch, &mut self.client)
        })
    }

    fn install_session(&mut self, mut session: EditorSession) {
        self.breakpoints.install_in(&mut session, &mut self.client);
        self.session = Some(session);
        self.start_if_ready();
    }

    /// After a restart, stops waiting for the editor's breakpoints, and uses the old ones.
    fn keep_old_configuration(&mut self) {
        if let (Configuration::AwaitedUntil(_), Some(session)) =
            (self.configuration, &mut self.session)
            && session.phase == Phase::Configuring
        {
            self.breakpoints.restore_set_aside(session, &mut self.client);
            self.configuration = Configuration::Done;
            self.start_if_ready();
        }
    }

    /// Starts the program if it has been both launched and configured.
    fn start_if_ready(&mut self) {
        if let Some(session) = &mut self.session
            && session.phase == Phase::Configuring
            && self.configuration == Configuration::Done
        {
            session.phase = Phase::Starting;
            self.startup_began_at = Instant::now();
        }
    }

    fn set_breakpoints(&mut self, request: arguments::SetBreakpoints) -> Value {
        let mut breakpoints = Vec::new();
        for arguments::SourceBreakpoint { line, column, options } in
            request.breakpoints.unwrap_or_default()
        {
            breakpoints
                .push(BreakpointRequest { target: Target::Command { line, column }, options });
        }
        let is_in_edited_text = request.source_modified == Some(true);
        self.breakpoints.set(
            Group::Source(request.source),
            breakpoints,
            is_in_edited_text,
            self.session.as_mut(),
            self.client.coordinates,
        )
    }

    fn set_data_breakpoints(&mut self, request: arguments::SetDataBreakpoints) -> Value {
        let mut breakpoints = Vec::new();
        for arguments::DataBreakpoint { data_id, access_type, options } in request.breakpoints {
            let access = access_type.unwrap_or(Access::Write);
            let target = Target::Cell { index: data_id, access };
            breakpoints.push(BreakpointRequest { target, options });
        }
        let is_in_edited_text = false;
        self.breakpoints.set(
            Group::Cells,
            breakpoints,
            is_in_edited_text,
            self.session.as_mut(),
            self.client.coordinates,
        )
    }
}

/// The response to `initialize`: which optional parts of the protocol bfdbg has.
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
        // These are check boxes in the editor. 💩 is Boop's command to dump cells.
        "exceptionBreakpointFilters": [
            { "filter": "input", "label": "Input", "description": "Stop after each read" },
            { "filter": "output", "label": "Output", "description": "Stop after each write" },
            { "filter": "wrap", "label": "Wrap", "description": "Stop when a cell wraps round" },
            { "filter": "dumps", "label": "Dumps", "description": "Stop after # and 💩", "default": true },
        ],
    })
}
