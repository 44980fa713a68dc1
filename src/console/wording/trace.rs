//! The table that `trace` makes, with the state after each move, as plain columns or in Markdown.

use unicode_width::UnicodeWidthStr;

use super::next::next_move;
use super::stops::value;
use crate::debugger::{Debugger, Move};
use crate::source::printable;

#[derive(Clone, Copy)]
enum Alignment {
    Left,
    Right,
}

/// The columns that every table has. After them comes one for each *display* (an expression that
/// the user has asked to see after every move). Last is the *description*, headed "next", which
/// says what the next move will do.
const FIRST_COLUMNS: [(&str, Alignment); 5] = [
    ("step", Alignment::Right),
    ("at", Alignment::Left),
    ("command", Alignment::Left),
    ("pointer", Alignment::Right),
    ("cell", Alignment::Right),
];

type Row = Vec<String>;

pub struct TraceTable {
    /// The name of each column.
    header: Row,
    alignments: Vec<Alignment>,
    rows: Vec<Row>,
}

impl TraceTable {
    /// A table with no rows, and a column for each of the debugger's displays.
    pub fn new(debugger: &Debugger) -> Self {
        let mut columns =
            Vec::from(FIRST_COLUMNS.map(|(name, alignment)| (name.to_owned(), alignment)));
        for expr in debugger.displays() {
            columns.push((printable(&expr.text(debugger.labels())), Alignment::Right));
        }
        columns.push(("next".to_owned(), Alignment::Left));
        let (header, alignments) = columns.into_iter().unzip();
        Self { header, alignments, rows: Vec::new() }
    }

    /// Adds a row for the current step. `movement` is the move that the trace repeats.
    pub fn add_row(&mut self, movement: Move, debugger: &Debugger) {
        let program = debugger.program();
        let state = debugger.state();
        // `code` is the part of the program that the next move will go over.
        let (code, description) = next_move(movement, debugger)
            .unwrap_or_else(|| (String::new(), "the program has ended".to_owned()));
        let mut row = vec![
            state.step.0.to_string(),
            state.next.map(|pc| program.position(pc).to_string()).unwrap_or_default(),
            code,
            state.pointer.to_string(),
            state.cell.to_string(),
        ];
        row.extend(debugger.displays().iter().map(|expr| value(expr, debugger)));
        // A display can be added or removed while a long trace is under way.
        row.resize(self.header.len() - 1, String::new());
        row.push(printable(&description));
        self.rows.push(row);
    }

    /// The header and then each row, in two parts: the aligned columns, and the description.
    pub fn plain_rows(&self) -> impl Iterator<Item = (String, &str)> {
        let widths = self.column_widths(&self.header);
        let description_column = widths.len();
        [&self.header].into_iter().chain(&self.rows).map(move |row| {
            let aligned = self.padded_fields(row, &widths).join("  ") + "  ";
            (aligned, row[description_column].as_str())
        })
    }

    /// The table in Markdown. Here the displays come after the description, so that a script finds
    /// the other columns in fixed places.
    pub fn markdown(&self) -> String {
        let header: Row = self.header.iter().map(|name| name.replace('|', r"\|")).collect();
        let widths = self.column_widths(&header);
        // In the separator row, a colon at the end aligns the column to the right.
        let dashes = |(width, alignment): (&usize, &Alignment)| match alignment {
            Alignment::Left => "-".repeat(*width),
            Alignment::Right => "-".repeat(width - 1) + ":",
        };
        let mut separator: Row = widths.iter().zip(&self.alignments).map(dashes).collect();
        // The description has no entry in `widths`, so its dashes are added here.
        separator.push("----".to_owned());

        let description_of = |row: &Row| escape_markdown(&row[widths.len()]);
        // The description needs padding only if displays follow it.
        let has_displays = widths.len() > FIRST_COLUMNS.len();
        let description_width = if has_displays {
            self.rows.iter().map(|row| description_of(row).width()).max().unwrap_or(0)
        } else {
            0
        };
        let line = |row: &Row| {
            let mut fields = self.padded_fields(row, &widths);
            let description = description_of(row);
            let gap = " ".repeat(description_width.saturating_sub(description.width()));
            fields.insert(FIRST_COLUMNS.len(), description + &gap);
            format!("| {} |", fields.join(" | "))
        };
        [&header, &separator].into_iter().chain(&self.rows).map(line).collect::<Vec<_>>().join("\n")
    }

    /// The width of every column but the description. That is not padded, so that only its long
    /// rows wrap on a narrow screen.
    fn column_widths(&self, header: &Row) -> Vec<usize> {
        // Markdown wants at least three characters in each column of the separator row.
        const MIN_WIDTH: usize = 3;
        let widest = |column: usize| {
            self.rows
                .iter()
                .chain([header])
                .map(|row| row[column].width())
                .fold(MIN_WIDTH, usize::max)
        };
        (0..header.len() - 1).map(widest).collect()
    }

    /// Every field of a row but the description, padded to its column's width.
    fn padded_fields(&self, row: &Row, widths: &[usize]) -> Vec<String> {
        let field = |((text, width), alignment): ((&String, &usize), &Alignment)| {
            let gap = " ".repeat(width - text.width());
            match alignment {
                Alignment::Left => format!("{text}{gap}"),
                Alignment::Right => format!("{gap}{text}"),
            }
        };
        row.iter().zip(widths).zip(&self.alignments).map(field).collect()
    }
}

/// Escapes a description. It can quote a cell's name or any character, which must not be taken for
/// markup.
fn escape_markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if r"\|`*_<&[~$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
