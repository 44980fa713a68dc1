//! The answers to questions that take time, for front ends that show them as lines of text.

use super::examples::{example_rows, examples_score};
use super::past::{history_remark, history_rows, running_loops};
use super::profile::{profile_table, statement_rows};
use super::repairs::{before_repairs, repair_in_source, repair_line, search_remarks};
use super::run::answer;
use crate::debugger::{Debugger, Event};
use crate::lang::Program;
use crate::repair::Findings;
use crate::source::Diagnostic;

pub enum Line {
    /// What was asked for.
    Result(String),
    Remark(String),
    /// Marked in its source for people, and as a line for scripts if it has one.
    Repair(Diagnostic, Option<String>),
}

impl Line {
    /// For an editor, which has the source in view.
    pub fn into_text(self) -> String {
        match self {
            Self::Result(text) | Self::Remark(text) => text,
            Self::Repair(marked, _) => marked.summary(),
        }
    }
}

/// There are no lines for an event that answers no question.
pub fn report(event: &Event, debugger: &Debugger) -> Vec<Line> {
    match event {
        Event::Answered => vec![Line::Result(answer(debugger.answer()))],
        Event::DriftsFound => vec![Line::Result(running_loops(debugger))],
        Event::Profiled => {
            let table =
                debugger.profile().map(|profile| profile_table(profile, debugger.program()));
            vec![Line::Result(table.unwrap_or_default())]
        }
        Event::StatementsProfiled if let Some(profile) = debugger.profile() => {
            let rows = profile.by_statement(debugger.program());
            vec![Line::Result(
                statement_rows(&rows, profile, debugger.program(), |steps| steps.to_string())
                    .join("\n"),
            )]
        }
        Event::CellHistory(history) => {
            let rows = history_rows(history, debugger, |step| step.to_string())
                .into_iter()
                .map(Line::Result);
            rows.chain(history_remark(history, debugger).map(Line::Remark)).collect()
        }
        Event::ExamplesMarked => {
            let rows = example_rows(debugger).into_iter().map(Line::Result);
            rows.chain(examples_score(debugger).map(Line::Remark)).collect()
        }
        Event::Repairs(found) => repairs(found, debugger.file_program()),
        _ => Vec::new(),
    }
}

pub fn repairs(found: &Findings, program: &Program) -> Vec<Line> {
    let mut lines: Vec<Line> = before_repairs(found).into_iter().map(Line::Remark).collect();
    for repair in &found.repairs {
        lines.push(Line::Repair(repair_in_source(repair, program), repair_line(repair, program)));
    }
    lines.extend(search_remarks(found, program).into_iter().map(Line::Remark));
    lines
}
