//! The menus of a cell's history, of statements, of examples and of repairs.

use super::menu::{Choice, Menu};
use crate::console::wording;
use crate::debugger::{CellHistory, ChangeRow, Debugger, HotStatement, Move};
use crate::judge::Example;
use crate::repair::{Findings, Repair};
use crate::tui::events::KeyCode;
use crate::tui::keys::{self, Binding};
use crate::tui::request::{Request, Selection};
use crate::tui::steps::with_grouped_steps;
use crate::vm::grouped;

pub const APPLY: Binding = Binding::new(&[KeyCode::Char('a')], "apply it");

pub fn history_menu(history: &CellHistory, debugger: &Debugger) -> Menu {
    let choice = |(line, row): (String, &ChangeRow)| Choice {
        lines: vec![line],
        actions: vec![(keys::OPEN.called("go there"), vec![Request::Go(Move::Goto(row.step))])],
    };
    Menu {
        name: "History",
        detail: format!("{}, newest first", wording::cell(history.cell, debugger.labels())),
        preface: Vec::new(),
        remarks: wording::history_remark(history, debugger)
            .as_deref()
            .map(with_grouped_steps)
            .into_iter()
            .collect(),
        plot: Some(history.rows.iter().map(|row| row.new.into()).collect())
            .filter(|_| !history.rows.is_empty()),
        choices: wording::history_rows(history, debugger, |step| grouped(step.0))
            .into_iter()
            .zip(&history.rows)
            .map(choice)
            .collect(),
        selected: 0,
        is_home: false,
    }
}

pub fn statements_menu(debugger: &Debugger) -> Menu {
    const MOST_ROWS: usize = 1_000;
    let program = debugger.program();
    let profile = debugger.profile().cloned().unwrap_or_default();
    let mut rows = profile.by_statement(program);
    rows.truncate(MOST_ROWS);
    let choice = |(line, row): (String, &HotStatement)| Choice {
        lines: vec![line],
        actions: vec![(
            keys::OPEN.called("show its code"),
            vec![Request::FocusHome, Request::Select(Selection::Code(program.offset(row.first)))],
        )],
    };
    let lines = wording::statement_rows(&rows, &profile, program, grouped).into_iter().skip(1);
    Menu {
        name: "Statements",
        detail: "their steps so far, hottest first".to_owned(),
        preface: Vec::new(),
        remarks: rows.is_empty().then(|| "nothing has run yet".to_owned()).into_iter().collect(),
        plot: None,
        choices: lines.zip(&rows).map(choice).collect(),
        selected: 0,
        is_home: false,
    }
}

pub fn examples_menu(debugger: &Debugger) -> Menu {
    let choice = |(line, (example, _)): (String, (&Example, _))| Choice {
        lines: vec![line],
        actions: vec![(
            keys::OPEN.called("open it"),
            vec![Request::OpenExample(example.name.clone())],
        )],
    };
    Menu {
        name: "Examples",
        detail: wording::examples_score(debugger).unwrap_or_default(),
        preface: Vec::new(),
        remarks: Vec::new(),
        plot: None,
        choices: wording::example_rows(debugger)
            .into_iter()
            .zip(debugger.examples())
            .map(choice)
            .collect(),
        selected: debugger.current_example().unwrap_or(0),
        is_home: false,
    }
}

pub fn repair_menu(findings: &Findings, debugger: &Debugger) -> Menu {
    const MOST_CHANGED_LINES: usize = 2;
    let program = debugger.file_program();
    let rows =
        |repair: &Repair| -> Vec<String> {
            let changes = wording::changed_lines(repair, program);
            let more = changes.len().checked_sub(MOST_CHANGED_LINES).filter(|&more| more > 0);
            let more = more.map(|more| format!(" (and {more} more lines)")).unwrap_or_default();
            let title = format!(
                "{}  {}{more}",
                program.source().position(repair.offset),
                wording::repair_title(repair, program)
            );
            let shown = changes.into_iter().take(MOST_CHANGED_LINES);
            [title]
                .into_iter()
                .chain(shown.flat_map(|line| {
                    [format!("  was  {}", line.old), format!("  now  {}", line.new)]
                }))
                .collect()
        };
    let height = findings.repairs.iter().map(|repair| rows(repair).len()).max().unwrap_or(0);
    let choice = |repair: &Repair| {
        let mut lines = rows(repair);
        let pc = debugger.command_in_file_from(repair.offset);
        lines.resize(height, String::new());
        Choice {
            lines,
            actions: vec![
                (
                    keys::OPEN.called("go to where it first runs"),
                    vec![Request::Go(Move::FirstArrival(pc))],
                ),
                (APPLY, vec![Request::Rewrite(repair.splices.clone())]),
            ],
        }
    };
    Menu {
        name: "Repairs",
        detail: if findings.repairs.len() > 1 {
            "likeliest first".to_owned()
        } else {
            String::new()
        },
        preface: wording::before_repairs(findings),
        remarks: wording::search_remarks(findings, program),
        plot: None,
        choices: findings.repairs.iter().map(choice).collect(),
        selected: 0,
        is_home: false,
    }
}
