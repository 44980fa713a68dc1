//! A page to read, over the panes: the help, or a command's long answer.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::{border, on_border, put_lines, title, with_cats, wrapped};
use crate::debugger::{COMMANDS, Usage};
use crate::tui::app::{App, Mode, Page};
use crate::tui::keys::{Binding, SECTIONS};
use crate::tui::theme::{BOLD, DIM};

const COLUMN_WIDTH: usize = 38;
/// A page is laid out on every frame, so a huge answer is cut.
const MOST_LINES: usize = 2_000;

pub fn draw(buffer: &mut Buffer, app: &App, page: &Page) {
    let (outline, area, lines) = (app.layout.body, text_area(app), lines(app));
    border(buffer, app, outline, true);
    title(
        buffer,
        outline,
        Span::styled(if page.text.is_some() { "Answer" } else { "Help" }, app.theme.accent()),
        "",
    );
    if page.top + usize::from(area.height) < lines.len() {
        on_border(
            buffer,
            Rect { y: outline.bottom() - 1, ..outline },
            vec![Span::styled("↓ more", BOLD)],
        );
    }
    put_lines(buffer, area, lines.into_iter().skip(page.top));
}

fn text_area(app: &App) -> Rect {
    app.layout.body.inner(Margin::new(2, 1))
}

pub fn lines(app: &App) -> Vec<Line<'static>> {
    let Mode::Page(Page { text: Some(text), .. }) = &app.mode else {
        return help(app);
    };
    let rows = text
        .lines()
        .flat_map(|line| wrapped(&with_cats(app, line), text_area(app).width, MOST_LINES));
    let mut lines: Vec<Line> = rows.take(MOST_LINES).map(Line::from).collect();
    if lines.len() == MOST_LINES {
        lines.push(Line::styled("There is more; --batch prints all of it.", DIM));
    }
    lines
}

fn help(app: &App) -> Vec<Line<'static>> {
    let section = |(heading, bindings): &(&'static str, &[Binding])| {
        // A binding with no meaning of its own shares the row before it.
        let rows = bindings.chunk_by(|_, next| next.meaning.is_empty()).map(|row| {
            let names: Vec<String> = row.iter().map(Binding::key_name).collect();
            let keys = Some(names.join(" "))
                .filter(|keys| keys.chars().count() < 8)
                .unwrap_or(names[0].clone());
            Line::from(vec![
                Span::styled(format!("{keys:<8}"), app.theme.accent()),
                Span::raw(row[0].meaning),
            ])
        });
        std::iter::once(Line::styled(*heading, BOLD)).chain(rows).collect::<Vec<Line>>()
    };
    let [mut lines, right] = [&SECTIONS[..2], &SECTIONS[2..]]
        .map(|sections| sections.iter().flat_map(section).collect::<Vec<Line>>());
    let legend = [
        "▲ next command    △ selection",
        "▼ pointer         * just stored",
        "● break, watch    × never reached",
    ];
    let legend = std::iter::once(Line::styled("Marks", BOLD)).chain(legend.map(Line::from));
    let right: Vec<Line> = right.into_iter().chain(legend).collect();
    if usize::from(text_area(app).width) < 2 * COLUMN_WIDTH - 2 {
        lines.extend(right);
    } else {
        lines.resize(lines.len().max(right.len()), Line::default());
        for (left, right) in lines.iter_mut().zip(right) {
            let styled = |line: Line<'static>| {
                line.spans.into_iter().map(move |span| span.patch_style(line.style))
            };
            let gap = Span::raw(" ".repeat(COLUMN_WIDTH.saturating_sub(left.width())));
            *left = styled(std::mem::take(left)).chain([gap]).chain(styled(right)).collect();
        }
    }
    lines.extend([Line::default(), Line::styled("Commands, for : and --ex and --script", BOLD)]);
    let command = |usage: &Usage| {
        Line::from(vec![
            Span::styled(format!("{:<29}", usage.synopsis()), app.theme.accent()),
            Span::raw(usage.meaning),
        ])
    };
    lines.extend(COMMANDS.iter().map(command));
    let notes = "EXPR has 72, 0x48, 0b101, 'H', cell, cell[EXPR], pointer, step, labels, and C's operators. \
                 The mouse selects, sets breakpoints in the gutter, scrolls, and drags the timeline.";
    lines.push(Line::default());
    lines.extend(wrapped(notes, text_area(app).width, MOST_LINES).into_iter().map(Line::from));
    lines
}
