//! What requests carry, as far as bfdbg has a use for it.

use std::path::PathBuf;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::debugger::{Debugger, Direction, Move};
use crate::source::Diagnostic;

pub fn read<T: DeserializeOwned>(arguments: Value) -> Result<T, Diagnostic> {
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
    pub no_debug: Option<bool>,
    pub input: Option<String>,
    pub input_file: Option<String>,
    pub expect: Option<String>,
    pub expect_file: Option<String>,
    pub args: Option<Vec<String>>,
}

impl Launch {
    /// The same, as options of the command line.
    pub fn options(&self) -> impl Iterator<Item = String> {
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
    pub source_modified: Option<bool>,
}

#[derive(Deserialize)]
pub struct SourceBreakpoint {
    pub line: u32,
    pub column: Option<u32>,
    #[serde(flatten)]
    pub terms: Terms,
}

/// When a breakpoint counts, and what it does then.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Terms {
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}

#[derive(Deserialize)]
pub struct SetDataBreakpoints {
    pub breakpoints: Vec<DataBreakpoint>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DataBreakpoint {
    pub data_id: String,
    pub access_type: Option<Access>,
    #[serde(flatten)]
    pub terms: Terms,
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

#[derive(Deserialize)]
pub struct Step {
    granularity: Option<String>,
}

impl Step {
    /// Step Over or Step Back. Some editors always ask for lines, and a line with none beyond it
    /// may be the whole program, so that one is crossed in smaller moves.
    pub fn towards(&self, direction: Direction, debugger: &Debugger) -> Move {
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
    pub levels: Option<usize>,
}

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

/// Without a reference, the name is an expression.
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
    pub context: Option<String>,
}

#[derive(Deserialize)]
pub struct Completions {
    pub text: String,
    pub column: u32,
}
