//! Where a breakpoint can go: on any command.

use serde_json::{Value, json};

use crate::dap::arguments::BreakpointLocations;
use crate::dap::documents::{Base, Document};
use crate::dap::session::EditorSession;

/// A program may be one very long line, and editors draw a mark for each location.
const MOST_LOCATIONS: usize = 500;

pub fn locations(wanted: &BreakpointLocations, session: &EditorSession, base: Base) -> Value {
    let debugger = &session.console.debugger;
    let Some(document) = Document::named(&wanted.source, &session.file, debugger) else {
        return json!({ "breakpoints": [] });
    };
    let program = document.program(debugger);
    let source = document.program(debugger).source();
    let start = base.offset(source, wanted.line, wanted.column);
    let end = base.offset(
        source,
        wanted.end_line.unwrap_or(wanted.line),
        wanted.end_column.or(Some(u32::MAX)),
    );
    let commands = program
        .command_from(start)
        .up_to(program.end())
        .take_while(|&pc| program.offset(pc) <= end);
    let spans: Vec<Value> =
        commands.take(MOST_LOCATIONS).map(|pc| base.span(source, program.span(pc))).collect();
    json!({ "breakpoints": spans })
}
