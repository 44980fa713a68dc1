//! The help: one page of what a beginner needs, and the rest a key further, by topic.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::console::{COMMANDS, Command, EXPRESSIONS, wording};
use crate::lang::Dialect;
use crate::tui::keymap::{BASICS, EDITING, HUNTING, MOVING, SELECTING, Section, VIEWING};
use crate::tui::keys::Binding;
use crate::tui::paint::{BOLD, Look, Theme, wrapped};
use crate::tui::request::Topic;

const COLUMN_WIDTH: usize = 38;

/// Each has its number for a key.
pub const TOPICS: [(Topic, &str); 6] = [
    (Topic::Moving, "moving"),
    (Topic::Hunting, "finding bugs"),
    (Topic::Screen, "the screen"),
    (Topic::Editor, "the editor"),
    (Topic::Commands, "typed commands"),
    (Topic::Language, "the language"),
];

const MARKS: [&str; 7] = [
    "▲ next command    △ selection",
    "▼ pointer         * just stored",
    "● break, watch    ∅ not reached yet",
    "✗ wrong output    » « loop moves",
    "! a warning       >×99 a long run",
    "On the timeline:",
    "┴ output  # dump  ! fault  ┄ squeezed",
];

const MOUSE: &str =
    "The mouse selects, sets breakpoints in the gutter, scrolls, and drags the timeline.";

pub fn help(topic: Topic, dialect: Dialect, width: u16, look: Look) -> Vec<Line<'static>> {
    let lines = page(topic, dialect, width, look);
    lines.into_iter().flat_map(|line| fitted(line, width)).collect()
}

/// A line that is too long has its last part wrapped: beside the rest, or under it if that is too narrow.
fn fitted(mut line: Line<'static>, width: u16) -> Vec<Line<'static>> {
    const NARROWEST: usize = 16;
    if line.width() <= width.into() {
        return vec![line];
    }
    let words = line.spans.pop().unwrap_or_default().content;
    let is_beside = line.width() + NARROWEST <= width.into();
    let indent = if is_beside { line.width() } else { 2 };
    let mut rows = wrapped(&words, width.saturating_sub(indent as u16), words.len()).into_iter();
    if is_beside {
        line.spans.extend(rows.next().map(Span::raw));
    }
    let style = line.style;
    [line]
        .into_iter()
        .chain(rows.map(|row| Line::styled(" ".repeat(indent) + &row, style)))
        .collect()
}

fn page(topic: Topic, dialect: Dialect, width: u16, look: Look) -> Vec<Line<'static>> {
    let theme = look.theme;
    let has_columns = usize::from(width) >= 2 * COLUMN_WIDTH - 2;
    let columns =
        |left, right| if has_columns { beside(left, right) } else { [left, right].concat() };
    // Boop's booped commands have to wait for their topic.
    let plain_commands =
        || language(dialect, look).into_iter().take(dialect.symbols().count().min(9) + 1).collect();
    let note = |text: &str| wrapped(text, width, text.len()).into_iter().map(Line::from).collect();
    let parts: Vec<Vec<Line>> = match topic {
        Topic::Basics if has_columns => {
            vec![beside(section(&BASICS, theme), plain_commands()), topics(width, theme)]
        }
        Topic::Basics => return [section(&BASICS, theme), topics(width, theme)].concat(),
        Topic::Moving => vec![section(&MOVING, theme)],
        Topic::Hunting => vec![section(&HUNTING, theme)],
        Topic::Screen => {
            let keys = [section(&SELECTING, theme), section(&VIEWING, theme)].concat();
            vec![columns(keys, headed("Marks", MARKS.map(Line::from))), note(MOUSE)]
        }
        Topic::Editor => {
            let rows =
                EDITING.iter().copied().map(|(keys, meaning)| entry(keys, 15, meaning, theme));
            vec![columns(headed("In the editor", rows), plain_commands())]
        }
        Topic::Commands => {
            let row = |command: &Command| entry(&command.synopsis(), 33, command.meaning, theme);
            vec![
                headed("Commands, for : and --ex and --script", COMMANDS.iter().map(row)),
                note(EXPRESSIONS),
            ]
        }
        Topic::Language => vec![language(dialect, look)],
    };
    parts.join(&Line::default())
}

fn topics(width: u16, theme: Theme) -> Vec<Line<'static>> {
    let room = (usize::from(width) / 3).max(18);
    let topic = |(number, (_, name)): (u32, (Topic, &str))| {
        [
            Span::styled(number.to_string(), theme.accent()),
            Span::raw(format!(" {name:<0$}", room - 2)),
        ]
    };
    let all: Vec<_> = (1..).zip(TOPICS).map(topic).collect();
    let rows = all.chunks((usize::from(width) / room).max(1)).map(|row| Line::from(row.concat()));
    headed("Press a number for more", rows)
}

fn language(dialect: Dialect, look: Look) -> Vec<Line<'static>> {
    let row = |op| {
        let symbols = look.with_cats(&dialect.spell(op).unwrap_or_default());
        entry(&symbols, 8, wording::meaning(op, dialect), look.theme)
    };
    headed(&format!("The commands of {dialect}"), dialect.ops().map(row))
}

fn section(section: &Section, theme: Theme) -> Vec<Line<'static>> {
    let row = |&(keys, meaning): &(&[Binding], &'static str)| {
        let all = keys.iter().map(|key| key.name()).collect::<Vec<_>>().join(" ");
        entry(&if all.width() < 8 { all } else { keys[0].name() }, 8, meaning, theme)
    };
    headed(section.heading, section.rows.iter().map(row))
}

fn headed(heading: &str, rows: impl IntoIterator<Item = Line<'static>>) -> Vec<Line<'static>> {
    [Line::styled(heading.to_owned(), BOLD)].into_iter().chain(rows).collect()
}

fn entry(term: &str, width: usize, meaning: &'static str, theme: Theme) -> Line<'static> {
    let gap = " ".repeat(width.saturating_sub(term.width()).max(1));
    Line::from(vec![Span::styled(format!("{term}{gap}"), theme.accent()), Span::raw(meaning)])
}

fn beside(mut lines: Vec<Line<'static>>, column: Vec<Line<'static>>) -> Vec<Line<'static>> {
    let styled =
        |line: Line<'static>| line.spans.into_iter().map(move |span| span.patch_style(line.style));
    lines.resize(lines.len().max(column.len()), Line::default());
    for (left, right) in lines.iter_mut().zip(column) {
        let gap = Span::raw(" ".repeat(COLUMN_WIDTH.saturating_sub(left.width()).max(1)));
        *left = styled(std::mem::take(left)).chain([gap]).chain(styled(right)).collect();
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::paint::Glyphs;

    fn rows(topic: Topic, dialect: Dialect, width: u16) -> Vec<String> {
        let look = Look::new(Theme::Colour, Glyphs::Unicode);
        help(topic, dialect, width, look).iter().map(Line::to_string).collect()
    }

    #[test]
    fn no_row_is_cut_off_at_any_width() {
        for topic in TOPICS.map(|topic| topic.0).into_iter().chain([Topic::Basics]) {
            for width in 36..100 {
                for row in rows(topic, Dialect::Boop, width) {
                    assert!(row.width() <= width.into(), "{width}: {row}");
                }
            }
        }
        let narrow = rows(Topic::Commands, Dialect::Boop, 36).concat().replace(' ', "");
        assert!(COMMANDS.iter().all(|command| narrow.contains(&command.meaning.replace(' ', ""))));
    }

    #[test]
    fn every_row_of_a_left_column_leaves_a_gap_before_the_right() {
        for topic in [Topic::Basics, Topic::Screen, Topic::Editor] {
            let page = rows(topic, Dialect::Boop, 76);
            for row in page.iter().take_while(|row| !row.is_empty()) {
                let end: String = row.chars().skip(COLUMN_WIDTH - 2).take(2).collect();
                assert!(end.trim().is_empty(), "{row}");
            }
        }
    }
}
