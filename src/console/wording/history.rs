//! The results of `history` and `loops`: how a cell got its value, and which loops are running.
//!
//! A cell's history has one *row* for each change, where a whole run such as `+++`, or a simple
//! loop, counts as one change. A loop's *drift* is how far the pointer has moved between entering
//! the loop and starting the current turn (one pass through its body).

use super::comments::with_statement;
use super::profile::{column_widths, excerpt};
use super::run::cell;
use crate::debugger::{CellHistory, ChangeKind, ChangeRow, Debugger, Drift};
use crate::lang::Pc;
use crate::vm::{Step, with_commas};

/// The code that made a row's change, and where the value came from: `[->+<] from cell 0`.
pub fn change_cause(row: &ChangeRow, debugger: &Debugger) -> String {
    let program = debugger.program();
    let code = match row.kind {
        ChangeKind::Run { length } => excerpt(program, row.pc, Pc(row.pc.0 + length)),
        ChangeKind::Read => format!("{} from the input", program.spell(row.pc)),
        ChangeKind::Edit => return "set".to_owned(),
        ChangeKind::Loop { id, source: source_cell } => {
            let from = source_cell.map(|index| format!(" from {}", cell(index, debugger.labels())));
            excerpt(program, row.pc, program.loop_by_id(id).after()) + &from.unwrap_or_default()
        }
    };
    if row.old == row.new {
        code + ", whose changes cancel out or wrap all the way round"
    } else {
        code
    }
}

/// A line for each row, in columns, such as `step 3  1:4  0 → 3  [->+<] from cell 0`. Any comment
/// that describes the code (its *statement*) comes last.
pub fn history_rows(
    history: &CellHistory,
    debugger: &Debugger,
    format_step: fn(Step) -> String,
) -> Vec<String> {
    let fields = |row: &ChangeRow| {
        [
            format_step(row.step),
            debugger.program().position(row.pc).to_string(),
            row.old.to_string(),
            row.new.to_string(),
        ]
    };
    let table: Vec<[String; 4]> = history.rows.iter().map(fields).collect();
    let [step_width, position_width, old_width, new_width] = column_widths(&table);
    let line = |([step, position, old, new], row): (&[String; 4], _)| {
        let cause = with_statement(change_cause(row, debugger), row.pc, debugger.program());
        format!(
            "step {step:>step_width$}  {position:<position_width$}  {old:>old_width$} → {new:<new_width$}  {cause}"
        )
    };
    table.iter().zip(&history.rows).map(line).collect()
}

/// A remark for a history that is empty or incomplete. `None` for any other.
pub fn history_remark(history: &CellHistory, debugger: &Debugger) -> Option<String> {
    match history.rows.last() {
        None => {
            Some(format!("no step so far has changed {}", cell(history.cell, debugger.labels())))
        }
        Some(_) if history.reaches_start => None,
        Some(oldest) => {
            Some(format!("older changes are left out; ask again from step {}", oldest.step))
        }
    }
}

/// For example, `began at cell 0, and this turn at 2: drifted +2`.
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
        let brackets = program.loop_by_id(id);
        let drift_text =
            debugger.drift(brackets.depth).map(|loop_drift| format!("; {}", drift(loop_drift)));
        // `turns` has the current turn of each running loop, indexed by how deeply it is nested.
        let turn = with_commas(machine.turns[brackets.depth as usize]);
        let line = format!(
            "{} turn {turn}{}",
            program.position(brackets.open),
            drift_text.unwrap_or_default()
        );
        with_statement(line, brackets.open, program)
    };
    let lines: Vec<String> = program.enclosing_loops(machine.registers.pc).map(line).collect();
    if lines.is_empty() { "not in a loop".to_owned() } else { lines.join("\n") }
}
