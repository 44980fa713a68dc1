//! The scopes, and the pages that long ones are cut into.

use std::ops::Range;

use serde_json::{Value, json};

use super::rows::{self, Stream};
use crate::dap::arguments::{self, VariableKind};
use crate::debugger::Debugger;
use crate::source::Diagnostic;
use crate::vm::{CellIndex, Side};

/// A longer list is given as a few ranges, each of which opens to show more.
const LONGEST_LIST: i64 = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Machine,
    Tape,
    Stream(Side),
}

const SCOPES: [(&str, Scope); 4] = [
    ("Machine", Scope::Machine),
    ("Tape", Scope::Tape),
    ("Input", Scope::Stream(Side::Input)),
    ("Output", Scope::Stream(Side::Output)),
];

/// The references from 1 are the scopes, and then the ranges that have been handed out.
#[derive(Default)]
pub struct Variables {
    ranges: Vec<(Scope, Range<i64>)>,
}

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
                "namedVariables": scope.named(debugger).len(), "indexedVariables": (end - start).min(i32::MAX.into()),
            })
        };
        json!({ "scopes": SCOPES.into_iter().zip(1..).map(describe).collect::<Vec<_>>() })
    }

    pub fn list(
        &mut self,
        wanted: &arguments::Variables,
        debugger: &Debugger,
    ) -> Result<Value, Diagnostic> {
        let (scope, range) = self.find(wanted.variables_reference)?;
        let mut rows = match range {
            None if wanted.filter != Some(VariableKind::Indexed) => scope.named(debugger),
            _ => Vec::new(),
        };
        if wanted.filter != Some(VariableKind::Named) {
            let all = scope.indices(debugger);
            let range = range.unwrap_or(all.clone());
            let start = range.start + i64::from(wanted.start.unwrap_or(0));
            let end = wanted
                .count
                .filter(|&count| count > 0)
                .map_or(range.end, |count| start + i64::from(count));
            rows.extend(self.page(scope, start..end.min(range.end).min(all.end), debugger));
        }
        Ok(json!({ "variables": rows }))
    }

    /// What a row stands for, if it can be changed.
    pub fn settable(&self, reference: usize, name: &str, debugger: &Debugger) -> Option<Settable> {
        match (self.find(reference).ok()?.0, name) {
            (Scope::Tape, _) => rows::cell_named(name).map(Settable::Cell),
            (Scope::Machine, "cell") => Some(Settable::Cell(debugger.machine().now.pointer)),
            (Scope::Machine, "pointer") => Some(Settable::Pointer),
            _ => None,
        }
    }

    /// References need last only while the program is paused.
    pub fn forget_ranges(&mut self) {
        self.ranges.clear();
    }

    fn find(&self, reference: usize) -> Result<(Scope, Option<Range<i64>>), Diagnostic> {
        let scopes = SCOPES.into_iter().map(|(_, scope)| (scope, None));
        let mut all =
            scopes.chain(self.ranges.iter().map(|(scope, range)| (*scope, Some(range.clone()))));
        let found = reference.checked_sub(1).and_then(|index| all.nth(index));
        found.ok_or_else(|| {
            Diagnostic::new(format!("there are no variables with the reference {reference}"))
        })
    }

    fn page(&mut self, scope: Scope, indices: Range<i64>, debugger: &Debugger) -> Vec<Value> {
        let count = indices.end - indices.start;
        if count <= LONGEST_LIST {
            return indices.map(|index| scope.row(index, debugger)).collect();
        }
        let size = LONGEST_LIST.pow((count - 1).ilog(LONGEST_LIST));
        let starts = (0..)
            .map(|page| indices.start + page * size)
            .take_while(|start| indices.contains(start));
        let range = |start: i64| {
            let end = indices.end.min(start + size);
            self.ranges.push((scope, start..end));
            let reference = SCOPES.len() + self.ranges.len();
            json!({ "name": format!("[{start}..{}]", end - 1), "value": "", "variablesReference": reference })
        };
        starts.map(range).collect()
    }
}

impl Scope {
    fn named(self, debugger: &Debugger) -> Vec<Value> {
        match self {
            Self::Machine => rows::machine(debugger),
            Self::Tape => Vec::new(),
            Self::Stream(side) => Stream::new(side, debugger).summary(),
        }
    }

    fn indices(self, debugger: &Debugger) -> Range<i64> {
        match self {
            Self::Machine => 0..0,
            Self::Tape => {
                let machine = debugger.machine();
                let labelled = debugger.labels().iter().map(|label| label.0);
                let shown = labelled
                    .fold(machine.tape.used().including(machine.now.pointer), |shown, cell| {
                        shown.including(cell)
                    });
                shown.low.0..shown.high.0 + 1
            }
            Self::Stream(side) => 0..Stream::new(side, debugger).bytes() as i64,
        }
    }

    fn row(self, index: i64, debugger: &Debugger) -> Value {
        match self {
            Self::Machine | Self::Tape => rows::cell(CellIndex(index), debugger),
            Self::Stream(side) => Stream::new(side, debugger).byte(index as usize),
        }
    }
}
