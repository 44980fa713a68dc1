//! A table of moments, as plain columns or in Markdown.

use unicode_width::UnicodeWidthStr;

use super::next::next_move;
use super::stops::value;
use crate::debugger::{Debugger, Move};
use crate::source::visible;

#[derive(Clone, Copy)]
enum Align {
    Left,
    Right,
}

/// Each display's column follows these, and the words for the next move come last.
const FIRST_COLUMNS: [(&str, Align); 5] = [
    ("step", Align::Right),
    ("at", Align::Left),
    ("command", Align::Left),
    ("pointer", Align::Right),
    ("cell", Align::Right),
];

type Row = Vec<String>;

pub struct TraceTable {
    header: Row,
    aligns: Vec<Align>,
    rows: Vec<Row>,
}

impl TraceTable {
    pub fn new(debugger: &Debugger) -> Self {
        let displays = debugger
            .displays()
            .iter()
            .map(|expr| (visible(&expr.text(debugger.labels())), Align::Right));
        let named = |(name, align): (&str, Align)| (name.to_owned(), align);
        let columns = FIRST_COLUMNS
            .into_iter()
            .map(named)
            .chain(displays)
            .chain([named(("next", Align::Left))]);
        let (header, aligns) = columns.unzip();
        Self { header, aligns, rows: Vec::new() }
    }

    /// For a trace whose moves are of this kind.
    pub fn add_present(&mut self, kind: Move, debugger: &Debugger) {
        let program = debugger.program();
        let state = debugger.state();
        let (code, words) = next_move(kind, debugger)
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
        row.push(visible(&words));
        self.rows.push(row);
    }

    /// The header and each row: its aligned columns, and then the words for the next move.
    pub fn plain_rows(&self) -> impl Iterator<Item = (String, &str)> {
        let widths = self.widths(&self.header);
        [&self.header]
            .into_iter()
            .chain(&self.rows)
            .map(move |row| (self.padded(row, &widths).join("  ") + "  ", &*row[widths.len()]))
    }

    pub fn markdown(&self) -> String {
        let header: Row = self.header.iter().map(|name| name.replace('|', r"\|")).collect();
        let widths = self.widths(&header);
        let dashes = |(width, align): (&usize, &Align)| match align {
            Align::Left => "-".repeat(*width),
            Align::Right => "-".repeat(width - 1) + ":",
        };
        let rule: Row =
            widths.iter().zip(&self.aligns).map(dashes).chain(["----".to_owned()]).collect();
        // Displays come last here, so that a script finds the other columns in fixed places.
        let words = |row: &Row| escaped(&row[widths.len()]);
        let widest = self.rows.iter().map(|row| words(row).width()).max();
        let room = widest.filter(|_| widths.len() > FIRST_COLUMNS.len()).unwrap_or(0);
        let line = |row: &Row| {
            let mut fields = self.padded(row, &widths);
            let words = words(row);
            let gap = " ".repeat(room.saturating_sub(words.width()));
            fields.insert(FIRST_COLUMNS.len(), words + &gap);
            format!("| {} |", fields.join(" | "))
        };
        [&header, &rule].into_iter().chain(&self.rows).map(line).collect::<Vec<_>>().join("\n")
    }

    /// Of all columns but the last, which is left ragged so that only its long rows wrap.
    fn widths(&self, header: &Row) -> Vec<usize> {
        const SHORTEST_RULE: usize = 3;
        let widest = |column: usize| {
            self.rows
                .iter()
                .chain([header])
                .map(|row| row[column].width())
                .fold(SHORTEST_RULE, usize::max)
        };
        (0..header.len() - 1).map(widest).collect()
    }

    fn padded(&self, row: &Row, widths: &[usize]) -> Vec<String> {
        let field = |((text, width), align): ((&String, &usize), &Align)| {
            let gap = " ".repeat(width - text.width());
            match align {
                Align::Left => format!("{text}{gap}"),
                Align::Right => format!("{gap}{text}"),
            }
        };
        row.iter().zip(widths).zip(&self.aligns).map(field).collect()
    }
}

/// The sentence can quote a character of the user's, or a label.
fn escaped(text: &str) -> String {
    let backslash = |character| r"\|`*_<&[~$".contains(character).then_some('\\');
    text.chars().flat_map(|character| backslash(character).into_iter().chain([character])).collect()
}
