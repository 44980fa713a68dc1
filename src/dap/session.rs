//! The state of one launched program. A restart replaces it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::arguments;
use super::client::Client;
use super::documents::{Document, merge_objects};
use super::output::OutputForwarder;
use super::paths::program_file;
use super::stop::StopReport;
use super::variables::Variables;
use super::wire::RequestId;
use crate::console::{Console, wording};
use crate::launch::{DebugOptions, Launch};
use crate::source::{Diagnostic, printable};

/// The most warnings about the program that are printed at a launch.
const MAX_WARNINGS: usize = 20;

/// Parses a program's path and its options as a command line, into a description of what to load.
/// It is passed in, because only `cli` knows the command line.
pub type LaunchParser = fn(Vec<OsString>) -> Result<(Launch, DebugOptions), Diagnostic>;

/// A debugging session, and what the editor has been told about it.
pub struct EditorSession {
    /// The request that launched it, which a restart may use again.
    pub launch_request: arguments::Launch,
    /// The absolute path of the program.
    pub file: PathBuf,
    /// The debugger, and the interpreter of its commands. This is not the editor's debug console.
    pub console: Console,
    pub phase: Phase,
    pub output: OutputForwarder,
    pub variables: Variables,
    /// Why the latest move ended, unless another has begun.
    pub stop_report: Option<StopReport>,
    pub pending_command: Option<PendingCommand>,
    /// A command that has asked for confirmation, as `save` does before it overwrites a file. It is
    /// run only if it is typed again.
    pub unconfirmed_command: Option<String>,
}

/// What the editor takes the program to be doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// The editor is still sending its breakpoints.
    Configuring,
    /// The launch's startup commands, such as those of `--script` and `--ex`, are being run.
    Starting,
    Running,
    Paused,
    /// The editor has been told that the program has exited.
    Over,
}

/// A command from the debug console that is still being worked on, and its reply so far.
pub struct PendingCommand {
    pub request: RequestId,
    pub lines: Vec<String>,
}

impl EditorSession {
    /// Loads the program, and prints its notices and warnings. Paths are relative to `folder`.
    pub fn load(
        launch_request: arguments::Launch,
        folder: &Path,
        parse_launch: LaunchParser,
        client: &mut Client,
    ) -> Result<Self, Diagnostic> {
        let file = program_file(folder, &launch_request.program)?;
        let words = std::iter::once(file.clone().into())
            .chain(launch_request.command_line_options().map(OsString::from));
        let (launch, debug_options) = parse_launch(words.collect())?;
        let mut notices = Vec::new();
        let load_result = launch.debug(&debug_options, &mut notices);
        // The notices are printed even if loading has failed.
        for notice in &notices {
            client.print_to_console(&format!("note: {notice}"));
        }
        let console = load_result?;
        let session = Self {
            launch_request,
            file,
            console,
            phase: Phase::Configuring,
            output: OutputForwarder::default(),
            variables: Variables::default(),
            stop_report: None,
            pending_command: None,
            unconfirmed_command: None,
        };
        session.print_warnings(client);
        Ok(session)
    }

    /// False for the editor's "run without debugging", in which only the end stops the program.
    pub fn is_debugging(&self) -> bool {
        self.launch_request.no_debug != Some(true)
    }

    /// Removes every breakpoint, watch, `when` and catch, so that a run without debugging ignores
    /// any that its scripts have set.
    pub fn remove_stop_points(&mut self) {
        let debugger = &mut self.console.debugger;
        let ids: Vec<_> = debugger.stops().points.iter().map(|point| point.id).collect();
        for id in ids {
            _ = debugger.stops_mut().remove(id);
        }
    }

    fn print_warnings(&self, client: &mut Client) {
        let debugger = &self.console.debugger;
        let program = debugger.untranslated_program();
        for warning in program.warnings().iter().take(MAX_WARNINGS) {
            let warning = wording::warning(warning, program);
            let text = format!("warning: {}\n", printable(&warning.summary()));
            let location = warning.position().map(|position| {
                let line = position.line - 1 + client.coordinates.first_line;
                json!({ "source": Document::File.describe(&self.file, debugger), "line": line })
            });
            client.queue_event(
                "output",
                merge_objects(
                    json!({ "category": "console", "output": text }),
                    location.unwrap_or_default(),
                ),
            );
        }
        if program.warnings().len() > MAX_WARNINGS {
            client.print_to_console("`bfdbg check` lists the other warnings");
        }
        if debugger.program().is_boolshit() && self.is_debugging() {
            client.print_to_console("Boolshit writes no output; type `answer` here for its answer");
        }
    }
}
