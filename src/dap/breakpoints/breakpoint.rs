//! One of the editor's breakpoints: what was asked for, and the stop points that it has become.

use serde_json::{Value, json};

use super::options::ParsedOptions;
use crate::console::wording;
use crate::dap::arguments::{self, Access};
use crate::dap::client::Client;
use crate::dap::coordinates::Coordinates;
use crate::dap::documents::{Document, command_at, is_same_source, merge_objects};
use crate::dap::session::EditorSession;
use crate::debugger::{Debugger, Lifetime, StopId, StopKind};
use crate::source::Diagnostic;
use crate::vm::CellIndex;

/// The breakpoints that one request replaces: those of one source, or all the watches on cells.
#[derive(Clone)]
pub enum Group {
    Source(arguments::Source),
    Cells,
}

/// A breakpoint as the editor has asked for it.
#[derive(Clone, PartialEq)]
pub struct BreakpointRequest {
    pub target: Target,
    pub options: arguments::BreakpointOptions,
}

/// What a breakpoint is on.
#[derive(Clone, PartialEq)]
pub enum Target {
    Command {
        line: u32,
        column: Option<u32>,
    },
    /// `index` is the cell's number, as the text that the editor sent.
    Cell {
        index: String,
        access: Access,
    },
}

pub struct Breakpoint {
    /// The number by which the editor knows it.
    pub id: u64,
    pub group: Group,
    pub request: BreakpointRequest,
    /// Whether its line and column refer to a newer text than the one that is running.
    pub is_in_edited_text: bool,
    /// What it is in the debugger, or why it has not been placed.
    pub placement: Result<Placement, Diagnostic>,
}

/// What a breakpoint has become in the debugger.
pub struct Placement {
    /// A watch on both reads and writes takes two stop points. Any other breakpoint takes one.
    stop_ids: Vec<StopId>,
    pub options: ParsedOptions,
    /// The command's span in the protocol's form, or null for a watch.
    span: Value,
}

impl Group {
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Source(source), Self::Source(other)) => is_same_source(source, other),
            (Self::Cells, Self::Cells) => true,
            _ => false,
        }
    }
}

impl Target {
    /// The line and column that the editor asked for. They are sent back even for a breakpoint that
    /// is not placed, because the Helix editor moves one that has no line to the first line.
    fn requested_position(&self) -> Value {
        match self {
            Self::Command { line, column: Some(column) } => {
                json!({ "line": line, "column": column })
            }
            Self::Command { line, column: None } => json!({ "line": line }),
            Self::Cell { .. } => Value::Null,
        }
    }
}

impl Breakpoint {
    /// A breakpoint that has not been placed yet.
    pub fn new(id: u64, group: Group, request: BreakpointRequest, is_in_edited_text: bool) -> Self {
        Self { id, group, request, is_in_edited_text, placement: Err(not_launched()) }
    }

    /// Its stop points, of which there are none if it is not placed.
    pub fn stop_ids(&self) -> &[StopId] {
        self.placement.as_ref().map_or(&[], |placement| &placement.stop_ids)
    }

    /// Whether it was placed, but a debugger command has since deleted its stop points.
    pub fn is_deleted(&self, debugger: &Debugger) -> bool {
        self.placement.is_ok()
            && self.stop_ids().iter().all(|&id| debugger.stops().get(id).is_none())
    }

    /// Forgets its stop points, which no longer exist, so that it can be placed again.
    pub fn forget_placement(&mut self) {
        self.placement = Err(not_launched());
    }

    /// Tries to add its stop points to the debugger, unless it is placed already.
    pub fn place(&mut self, session: &mut EditorSession, coordinates: Coordinates) {
        if self.placement.is_err() {
            self.placement = self.add_stop_points(session, coordinates);
        }
    }

    fn add_stop_points(
        &self,
        session: &mut EditorSession,
        coordinates: Coordinates,
    ) -> Result<Placement, Diagnostic> {
        let (kinds, span) = self.resolve_target(session, coordinates)?;
        let debugger = &mut session.console.debugger;
        let options = ParsedOptions::parse(&self.request.options, debugger)?;
        let mut stop_ids = Vec::new();
        for kind in kinds {
            let id = debugger.stops_mut().push(Lifetime::Lasting, kind, options.condition.clone());
            debugger.stops_mut().change(id, |point| options.apply_to(point));
            stop_ids.push(id);
        }
        Ok(Placement { stop_ids, options, span })
    }

    /// The kinds of stop point that it needs, and the value for [`Placement::span`].
    fn resolve_target(
        &self,
        session: &EditorSession,
        coordinates: Coordinates,
    ) -> Result<(Vec<StopKind>, Value), Diagnostic> {
        if !session.is_debugging() {
            return Err(Diagnostic::new("this is a run without debugging"));
        }
        if self.is_in_edited_text {
            return Err(Diagnostic::new("the file has changed").help("restart to load it"));
        }
        let debugger = &session.console.debugger;
        // The text that it is in: the program's file, or its translation under `--as`.
        let document = match &self.group {
            Group::Source(source) => Document::from_source(source, &session.file, debugger),
            Group::Cells => None,
        };
        match (&self.request.target, document) {
            (&Target::Command { line, column }, Some(document)) => {
                let program = document.program(debugger);
                let source = program.source();
                let offset = coordinates.offset(source, line, column);
                let pc = command_at(program, offset);
                if pc >= program.end() {
                    return Err(wording::no_command_from(source.position(offset), program));
                }
                let kind = StopKind::Break(document.to_running_pc(pc, debugger));
                Ok((vec![kind], coordinates.span_json(source, program.span(pc))))
            }
            (Target::Command { .. }, None) => {
                Err(Diagnostic::new("this is not the file that is being debugged"))
            }
            (Target::Cell { index, access }, _) => {
                let Some(cell) = index.parse().ok().and_then(CellIndex::checked) else {
                    return Err(Diagnostic::new(format!("`{index}` is not the number of a cell")));
                };
                let kinds = match access {
                    Access::Write => vec![StopKind::Watch(cell)],
                    Access::Read => vec![StopKind::ReadWatch(cell)],
                    Access::ReadWrite => vec![StopKind::Watch(cell), StopKind::ReadWatch(cell)],
                };
                Ok((kinds, Value::Null))
            }
        }
    }

    /// Sends a `breakpoint` event. `reason` is the protocol's word for what has happened to it.
    pub fn announce(&self, reason: &str, client: &mut Client) {
        client
            .queue_event("breakpoint", json!({ "reason": reason, "breakpoint": self.describe() }));
    }

    /// `old_description` is what [`Self::describe`] gave earlier.
    pub fn announce_if_changed(&self, old_description: &Value, client: &mut Client) {
        if self.describe() != *old_description {
            self.announce("changed", client);
        }
    }

    /// The breakpoint in the protocol's form.
    pub fn describe(&self) -> Value {
        let details = match &self.placement {
            Ok(placement) => placement.span.clone(),
            Err(why) => merge_objects(
                json!({ "message": why.summary() }),
                self.request.target.requested_position(),
            ),
        };
        merge_objects(json!({ "id": self.id, "verified": self.placement.is_ok() }), details)
    }
}

fn not_launched() -> Diagnostic {
    Diagnostic::new("the program has not been launched yet")
}
