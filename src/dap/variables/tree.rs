//! Answers `scopes` and `variables`, and splits long lists into ranges.
//!
//! For example, a tape of 2,500 cells is listed as `[0..999]`, `[1000..1999]` and `[2000..2499]`.
//! Each of those gets a reference, by which the editor can ask for its cells. A *row* is one
//! variable in such a list.

use std::ops::Range;

use serde_json::{Value, json};

use super::rows::{self, Stream};
use crate::dap::arguments::{self, VariableKind};
use crate::debugger::Debugger;
use crate::source::Diagnostic;
use crate::vm::{CellIndex, StreamKind};

/// A longer list is given as a few ranges, each of which opens to show more.
const MAX_ROWS: i64 = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Machine,
    Tape,
    Stream(StreamKind),
}

const SCOPES: [(&str, Scope); 4] = [
    ("Machine", Scope::Machine),
    ("Tape", Scope::Tape),
    ("Input", Scope::Stream(StreamKind::Input)),
    ("Output", Scope::Stream(StreamKind::Output)),
];

/// Keeps track of what each reference stands for. References 1 to 4 are the scopes, and the rest
/// are the ranges that have been handed out, in order.
#[derive(Default)]
pub struct Variables {
    ranges: Vec<(Scope, Range<i64>)>,
}

/// A variable that the user can change.
#[derive(Clone, Copy)]
pub enum Settable {
    Cell(CellIndex),
    Pointer,
}

impl Variables {
    pub fn scopes(debugger: &Debugger) -> Value {
        let describe = |((name, scope), reference): ((&str, Scope), usize)| {
            let Range { start, end } = scope.indices(debugger);
            json!({
                "name": name, "variablesReference": reference, "expensive": false,
                "namedVariables": scope.named_rows(debugger).len(), "indexedVariables": (end - start).min(i32::MAX.into()),
            })
        };
        json!({ "scopes": SCOPES.into_iter().zip(1..).map(describe).collect::<Vec<_>>() })
    }

    /// The response to `variables`: the children of a scope or of a range.
    pub fn list(
        &mut self,
        request: &arguments::Variables,
        debugger: &Debugger,
    ) -> Result<Value, Diagnostic> {
        let (scope, range) = self.look_up(request.variables_reference)?;
        // Only a whole scope has named rows.
        let mut rows = if range.is_none() && request.filter != Some(VariableKind::Indexed) {
            scope.named_rows(debugger)
        } else {
            Vec::new()
        };
        if request.filter != Some(VariableKind::Named) {
            let scope_indices = scope.indices(debugger);
            let range = range.unwrap_or(scope_indices.clone());
            let start = range.start + i64::from(request.start.unwrap_or(0));
            // A count of 0 asks for all the rest.
            let end = request
                .count
                .filter(|&count| count > 0)
                .map_or(range.end, |count| start + i64::from(count));
            rows.extend(self.indexed_rows(
                scope,
                start..end.min(range.end).min(scope_indices.end),
                debugger,
            ));
        }
        Ok(json!({ "variables": rows }))
    }

    /// What a row stands for, if it can be changed.
    pub fn settable(&self, reference: usize, name: &str, debugger: &Debugger) -> Option<Settable> {
        let (scope, _) = self.look_up(reference).ok()?;
        match (scope, name) {
            (Scope::Tape, _) => rows::parse_cell_name(name).map(Settable::Cell),
            (Scope::Machine, "cell") => Some(Settable::Cell(debugger.machine().registers.pointer)),
            (Scope::Machine, "pointer") => Some(Settable::Pointer),
            _ => None,
        }
    }

    /// Forgets the ranges' references, which need last only until the program moves.
    pub fn forget_ranges(&mut self) {
        self.ranges.clear();
    }

    /// The scope that a reference stands for, and the range if it stands for only a part of it.
    fn look_up(&self, reference: usize) -> Result<(Scope, Option<Range<i64>>), Diagnostic> {
        let scopes = SCOPES.into_iter().map(|(_, scope)| (scope, None));
        let mut all =
            scopes.chain(self.ranges.iter().map(|(scope, range)| (*scope, Some(range.clone()))));
        let found = reference.checked_sub(1).and_then(|index| all.nth(index));
        found.ok_or_else(|| {
            Diagnostic::new(format!("there are no variables with the reference {reference}"))
        })
    }

    /// A row for each index or, if those are too many, a row for each range of them.
    fn indexed_rows(
        &mut self,
        scope: Scope,
        indices: Range<i64>,
        debugger: &Debugger,
    ) -> Vec<Value> {
        let count = indices.end - indices.start;
        if count <= MAX_ROWS {
            return indices.map(|index| scope.row(index, debugger)).collect();
        }
        // Each range covers 1,000 indices, or 1,000,000 and so on: the smallest power of `MAX_ROWS`
        // that gives at most `MAX_ROWS` ranges.
        let range_length = MAX_ROWS.pow((count - 1).ilog(MAX_ROWS));
        let mut rows = Vec::new();
        let mut start = indices.start;
        while start < indices.end {
            let end = indices.end.min(start + range_length);
            self.ranges.push((scope, start..end));
            let reference = SCOPES.len() + self.ranges.len();
            let name = format!("[{start}..{}]", end - 1);
            rows.push(json!({ "name": name, "value": "", "variablesReference": reference }));
            start = end;
        }
        rows
    }
}

impl Scope {
    fn named_rows(self, debugger: &Debugger) -> Vec<Value> {
        match self {
            Self::Machine => rows::machine_rows(debugger),
            Self::Tape => Vec::new(),
            Self::Stream(kind) => Stream::new(kind, debugger).summary_rows(),
        }
    }

    /// The indices of the indexed rows. Those of the tape cover the used cells, the pointer and
    /// every cell that has a name.
    fn indices(self, debugger: &Debugger) -> Range<i64> {
        match self {
            Self::Machine => 0..0,
            Self::Tape => {
                let machine = debugger.machine();
                let mut shown = machine.tape.used().including(machine.registers.pointer);
                for (cell, _) in debugger.labels().iter() {
                    shown = shown.including(cell);
                }
                shown.low.0..shown.high.0 + 1
            }
            Self::Stream(kind) => 0..Stream::new(kind, debugger).byte_count() as i64,
        }
    }

    fn row(self, index: i64, debugger: &Debugger) -> Value {
        match self {
            // The machine has no indexed rows, so only the tape gets here.
            Self::Machine | Self::Tape => rows::cell_row(CellIndex(index), debugger),
            Self::Stream(kind) => Stream::new(kind, debugger).byte_row(index as usize),
        }
    }
}
