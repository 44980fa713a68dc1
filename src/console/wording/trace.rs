//! A table of moments, in Markdown that also reads well as plain text.

use unicode_width::UnicodeWidthStr;

use super::next::next_command;
use crate::debugger::Debugger;
use crate::source::visible;

#[derive(Clone, Copy)]
enum Align {
    Left,
    Right,
}

const COLUMNS: [(&str, Align); 6] = [
    ("step", Align::Right),
    ("at", Align::Left),
    ("command", Align::Left),
    ("pointer", Align::Right),
    ("cell", Align::Right),
    ("next", Align::Left),
];

type Row = [String; COLUMNS.len()];

#[derive(Default)]
pub struct TraceTable {
    rows: Vec<Row>,
}

impl TraceTable {
    pub fn add_present(&mut self, debugger: &Debugger) {
        let (program, state) = (debugger.program(), debugger.state());
        let words = next_command(debugger).unwrap_or_else(|| "the program has ended".to_owned());
        self.rows.push([
            state.step.0.to_string(),
            state.next.map(|pc| program.position(pc).to_string()).unwrap_or_default(),
            state.next.map(|pc| program.spell(pc)).unwrap_or_default(),
            state.pointer.to_string(),
            state.cell.to_string(),
            escaped(&words),
        ]);
    }

    pub fn text(&self) -> String {
        const SHORTEST_RULE: usize = 3;
        let header: Row = COLUMNS.map(|column| column.0.to_owned());
        let widest = |column: usize| {
            self.rows
                .iter()
                .chain([&header])
                .map(|row| row[column].width())
                .fold(SHORTEST_RULE, usize::max)
        };
        // The last column is left ragged, so that only its long rows wrap.
        let widths: [usize; COLUMNS.len()] = std::array::from_fn(|column| {
            if column + 1 < COLUMNS.len() { widest(column) } else { header[column].len() }
        });
        let rule: Row = std::array::from_fn(|column| match COLUMNS[column].1 {
            Align::Left => "-".repeat(widths[column]),
            Align::Right => "-".repeat(widths[column] - 1) + ":",
        });
        let line = |row: &Row| {
            let fields = row.iter().zip(widths).zip(COLUMNS).map(|((text, width), (_, align))| {
                let gap = " ".repeat(width.saturating_sub(text.width()));
                match align {
                    Align::Left => format!("| {text}{gap} "),
                    Align::Right => format!("| {gap}{text} "),
                }
            });
            fields.collect::<String>() + "|"
        };
        [&header, &rule].into_iter().chain(&self.rows).map(line).collect::<Vec<_>>().join("\n")
    }
}

/// The sentence can quote a character of the user's, or a label.
fn escaped(text: &str) -> String {
    let backslash = |character| r"\|`*_<&[~$".contains(character).then_some('\\');
    visible(text)
        .chars()
        .flat_map(|character| backslash(character).into_iter().chain([character]))
        .collect()
}
