//! What the past of a cell, and of the running loops, has been.

use super::comments::beside_statement;
use super::profile::excerpt;
use super::run::cell;
use crate::debugger::{CellHistory, ChangeKind, ChangeRow, Debugger, Drift};
use crate::lang::Pc;
use crate::vm::{Step, grouped};

/// The code of a row, and where its value came from.
pub fn change_cause(row: &ChangeRow, debugger: &Debugger) -> String {
    let program = debugger.program();
    let code = match row.kind {
        ChangeKind::Run { length } => excerpt(program, row.pc, Pc(row.pc.0 + length)),
        ChangeKind::Read => format!("{} from the input", program.spell(row.pc)),
        ChangeKind::Edit => return "set".to_owned(),
        ChangeKind::Loop { id, source } => {
            let source = source.map(|source| format!(" from {}", cell(source, debugger.labels())));
            excerpt(program, row.pc, program.loop_at(id).after()) + &source.unwrap_or_default()
        }
    };
    if row.old == row.new {
        code + ", whose changes cancel out or wrap all the way round"
    } else {
        code
    }
}

/// A line for each row, in columns.
pub fn history_rows(
    history: &CellHistory,
    debugger: &Debugger,
    spell: fn(Step) -> String,
) -> Vec<String> {
    let fields = |row: &ChangeRow| {
        [
            spell(row.step),
            debugger.program().position(row.pc).to_string(),
            row.old.to_string(),
            row.new.to_string(),
        ]
    };
    let table: Vec<[String; 4]> = history.rows.iter().map(fields).collect();
    let [a, b, c, d] =
        [0, 1, 2, 3].map(|column| table.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let line = |([step, place, old, new], row): (&[String; 4], _)| {
        let cause = beside_statement(change_cause(row, debugger), row.pc, debugger.program());
        format!("step {step:>a$}  {place:<b$}  {old:>c$} → {new:<d$}  {cause}")
    };
    table.iter().zip(&history.rows).map(line).collect()
}

/// What the rows leave unsaid.
pub fn history_remark(history: &CellHistory, debugger: &Debugger) -> Option<String> {
    match history.rows.last() {
        None => {
            Some(format!("no step so far has changed {}", cell(history.cell, debugger.labels())))
        }
        Some(_) if history.is_whole => None,
        Some(oldest) => {
            Some(format!("older changes are left out; ask again from step {}", oldest.step))
        }
    }
}

pub fn drift(drift: Drift) -> String {
    match drift.cells() {
        0 => format!("began at cell {}, no drift", drift.at_entry),
        cells => format!(
            "began at cell {}, and this turn at {}: drifted {cells:+}",
            drift.at_entry, drift.at_turn
        ),
    }
}

/// A line for each running loop, innermost first.
pub fn running_loops(debugger: &Debugger) -> String {
    let program = debugger.program();
    let machine = debugger.machine();
    let line = |id| {
        let pair = program.loop_at(id);
        let start = debugger.drift(pair.depth).map(|known| format!("; {}", drift(known)));
        let turn = grouped(machine.turns[pair.depth as usize]);
        let line =
            format!("{} turn {turn}{}", program.position(pair.open), start.unwrap_or_default());
        beside_statement(line, pair.open, program)
    };
    let lines: Vec<String> = program.enclosing(machine.now.pc).map(line).collect();
    if lines.is_empty() { "not in a loop".to_owned() } else { lines.join("\n") }
}
