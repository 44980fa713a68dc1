//! The arguments of the editor's requests, as far as bfdbg uses them.
//!
//! Most types are named after their request, and their fields have the protocol's names.

use std::path::PathBuf;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::debugger::{Debugger, Direction, Move};
use crate::source::Diagnostic;

/// Parses a request's arguments. A request with none counts as having an empty object.
pub fn parse<T: DeserializeOwned>(arguments: Value) -> Result<T, Diagnostic> {
    let arguments = if arguments.is_null() { json!({}) } else { arguments };
    serde_json::from_value(arguments)
        .map_err(|error| Diagnostic::new(format!("wrong arguments: {error}")))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Initialize {
    /// Older versions of nvim-dap misspell it.
    #[serde(rename = "clientID", alias = "clientId")]
    pub client_id: Option<String>,
    pub lines_start_at1: Option<bool>,
    pub columns_start_at1: Option<bool>,
    pub path_format: Option<String>,
    pub supports_invalidated_event: Option<bool>,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    pub program: PathBuf,
    pub cwd: Option<PathBuf>,
    pub stop_on_entry: Option<bool>,
    /// True for the editor's "run without debugging".
    pub no_debug: Option<bool>,
    pub input: Option<String>,
    pub input_file: Option<String>,
    pub expect: Option<String>,
    pub expect_file: Option<String>,
    pub args: Option<Vec<String>>,
}

impl Launch {
    /// The input, the expected output and `args`, as command-line options.
    pub fn command_line_options(&self) -> impl Iterator<Item = String> {
        let named = [
            ("input", &self.input),
            ("input-file", &self.input_file),
            ("expect", &self.expect),
            ("expect-file", &self.expect_file),
        ];
        let named = named
            .into_iter()
            .filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)));
        named.chain(self.args.iter().flatten().cloned())
    }
}

#[derive(Deserialize)]
pub struct Restart {
    pub arguments: Option<Launch>,
}

/// A text in the editor: a file by its path, or a text that is in no file by a number from bfdbg.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Source {
    pub path: Option<PathBuf>,
    pub source_reference: Option<u64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SetBreakpoints {
    pub source: Source,
    pub breakpoints: Option<Vec<SourceBreakpoint>>,
    /// True if the file has been edited since the program was launched.
    pub source_modified: Option<bool>,
}

#[derive(Deserialize)]
pub struct SourceBreakpoint {
    pub line: u32,
    pub column: Option<u32>,
    #[serde(flatten)]
    pub options: BreakpointOptions,
}

/// When a breakpoint counts as hit, and whether it then logs a message instead of stopping.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BreakpointOptions {
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}

#[derive(Deserialize)]
pub struct SetDataBreakpoints {
    pub breakpoints: Vec<DataBreakpoint>,
}

/// A watch on a cell. Its `data_id` is the cell's index.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DataBreakpoint {
    pub data_id: String,
    pub access_type: Option<Access>,
    #[serde(flatten)]
    pub options: BreakpointOptions,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Access {
    Read,
    Write,
    ReadWrite,
}

#[derive(Deserialize)]
pub struct SetExceptionBreakpoints {
    pub filters: Vec<Filter>,
}

/// A kind of event to stop at, which the editor offers as an exception breakpoint. `Wrap` is a cell
/// that overflows or underflows.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Filter {
    Input,
    Output,
    Wrap,
    Dumps,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BreakpointLocations {
    pub source: Source,
    pub line: u32,
    pub column: Option<u32>,
    pub end_line: Option<u32>,
    pub end_column: Option<u32>,
}

/// The arguments of `next` (Step Over) and `stepBack`.
#[derive(Deserialize)]
pub struct Step {
    /// `statement`, `line` or `instruction`. Here a statement is what the `next` command steps
    /// over.
    granularity: Option<String>,
}

impl Step {
    /// The move to make. Some editors always ask to step by lines, which would run a one-line
    /// program to its end. So if there is no further line in that direction, this does as `next`
    /// does.
    pub fn to_move(&self, direction: Direction, debugger: &Debugger) -> Move {
        match self.granularity.as_deref() {
            Some("instruction") => Move::Steps(direction, 1),
            Some("line") if debugger.has_line_beyond(direction) => Move::Line(direction),
            _ => Move::Next(direction),
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StackTrace {
    pub start_frame: Option<usize>,
    /// How many frames to give. `None` and 0 both ask for all.
    pub levels: Option<usize>,
}

/// Asks for the children of the node that has the number `variables_reference`: `count` of them
/// from `start`, and only those of one kind if there is a `filter`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Variables {
    pub variables_reference: usize,
    pub filter: Option<VariableKind>,
    pub start: Option<u32>,
    pub count: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum VariableKind {
    Indexed,
    Named,
}

/// A row in the list that `variables_reference` stands for. With no reference, `name` is an
/// expression.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Variable {
    pub variables_reference: Option<usize>,
    pub name: String,
}

#[derive(Deserialize)]
pub struct SetVariable {
    #[serde(flatten)]
    pub variable: Variable,
    pub value: String,
}

#[derive(Deserialize)]
pub struct Evaluate {
    pub expression: String,
    /// Where the expression was typed: `repl` is the debug console, and others are `watch` and
    /// `hover`.
    pub context: Option<String>,
}

#[derive(Deserialize)]
pub struct Completions {
    pub text: String,
    pub column: u32,
}
