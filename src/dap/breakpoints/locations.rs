//! Answers `breakpointLocations`: where in a range a breakpoint can go, which is on any command.

use serde_json::{Value, json};

use crate::dap::arguments::BreakpointLocations;
use crate::dap::coordinates::Coordinates;
use crate::dap::documents::Document;
use crate::dap::session::EditorSession;

/// A program may be one very long line, and editors draw a mark for each location.
const MAX_LOCATIONS: usize = 500;

pub fn locations(
    request: &BreakpointLocations,
    session: &EditorSession,
    coordinates: Coordinates,
) -> Value {
    let debugger = &session.console.debugger;
    // A document is the program's file, or its translation into another language.
    let Some(document) = Document::from_source(&request.source, &session.file, debugger) else {
        return json!({ "breakpoints": [] });
    };
    let program = document.program(debugger);
    let source = program.source();
    // `coordinates` is how the editor numbers lines and columns.
    let start = coordinates.offset(source, request.line, request.column);
    // With no end column, the range goes to the end of the line.
    let end = coordinates.offset(
        source,
        request.end_line.unwrap_or(request.line),
        Some(request.end_column.unwrap_or(u32::MAX)),
    );
    let commands = program
        .command_at_or_after(start)
        .up_to(program.end())
        .take_while(|&pc| program.offset(pc) <= end);
    let spans: Vec<Value> = commands
        .take(MAX_LOCATIONS)
        .map(|pc| coordinates.span_json(source, program.span(pc)))
        .collect();
    json!({ "breakpoints": spans })
}
