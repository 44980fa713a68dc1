//! A file for each pane. Each draws from the state and changes nothing.

mod bit_rows;
pub mod code;
mod footer;
mod guide;
pub mod header;
pub mod lists;
pub mod page;
pub mod stream;
pub mod strings;
pub mod tape;
mod tape_groups;
pub mod text;

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::symbols::merge::MergeStrategy;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Paragraph, Widget, Wrap};
use unicode_width::UnicodeWidthStr;

use super::app::{App, Mode};
use super::layout::{Layout, SMALLEST};
use super::theme::{BOLD, DIM};
use super::view::{Cats, Pane};
use super::wrap::{drawable, shown};
use super::{Glyphs, ascii};
use crate::lang::{Dialect, ascii_for_cat};
use code::Listing;

pub fn draw(frame: &mut Frame, app: &mut App) {
    let area = frame.area();
    if area.width < SMALLEST.width || area.height < SMALLEST.height {
        app.layout = Layout::default();
        let (width, height) = (SMALLEST.width, SMALLEST.height);
        let text = format!("Terminal too small: bfdbg needs {width}x{height}. q quits.");
        return frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: true }), area);
    }
    follow(app, area);
    let (app, buffer) = (&*app, frame.buffer_mut());
    header::draw(buffer, app);
    if let Mode::Page(page) = &app.mode {
        page::draw(buffer, app, page);
    } else {
        guide::draw(buffer, app);
        code::draw_original(buffer, app);
        // The focused pane goes last, so that its border is whole where borders are shared.
        let (focused, others): (Vec<_>, Vec<_>) =
            app.layout.panes().partition(|shown| shown.0 == app.view.focus);
        others
            .iter()
            .chain(&focused)
            .for_each(|&(pane, area)| border(buffer, app, area, pane == app.view.focus));
        app.layout.panes().for_each(|(pane, area)| draw_pane(buffer, app, pane, area));
    }
    let cursor = footer::draw(buffer, app);
    if app.glyphs == Glyphs::Ascii {
        ascii::flatten(buffer);
    }
    if let Some(cursor) = cursor {
        frame.set_cursor_position(cursor);
    }
}

/// Lays the panes out, and scrolls each to what it follows.
fn follow(app: &mut App, area: Rect) {
    app.layout = Layout::new(area, app);
    if !app.layout.inner(Pane::Code).is_empty() {
        app.view.code_top = Listing::code(app).top_to_follow();
    }
    if let Some(original) = Listing::original(app) {
        app.view.original_top = original.top_to_follow();
    }
    app.view.first_cell = tape::first_to_follow(app);
}

fn draw_pane(buffer: &mut Buffer, app: &App, pane: Pane, area: Rect) {
    let detail = match pane {
        Pane::Code => code::draw(buffer, app),
        Pane::Tape => tape::draw(buffer, app),
        Pane::Input | Pane::Output if app.debugger.program().dialect() == Dialect::Boolshit => {
            strings::draw(buffer, app, pane)
        }
        Pane::Input | Pane::Output => stream::draw(buffer, app, pane, area),
        Pane::Loops | Pane::Stops | Pane::Dumps => lists::draw(buffer, app, pane),
    };
    let style = if pane == app.view.focus { app.theme.accent() } else { BOLD };
    title(buffer, area, Span::styled(format!("{pane:?}"), style), &detail);
}

fn border(buffer: &mut Buffer, app: &App, area: Rect, is_focused: bool) {
    let (kind, style) = if is_focused {
        (BorderType::Thick, app.theme.accent().not_dim())
    } else {
        (BorderType::Rounded, DIM)
    };
    Block::bordered()
        .border_type(kind)
        .border_style(style)
        .merge_borders(MergeStrategy::Fuzzy)
        .render(area, buffer);
}

/// A name, and any detail, on the top border.
fn title(buffer: &mut Buffer, area: Rect, name: Span, detail: &str) {
    let detail =
        if detail.is_empty() { String::new() } else { format!(" · {}", drawable(detail)) };
    let room = usize::from(area.width).saturating_sub(name.width() + 4);
    on_border(buffer, Rect { height: 1, ..area }, vec![name, clipped(&detail, room).into()]);
}

fn on_border(buffer: &mut Buffer, edge: Rect, spans: Vec<Span>) {
    let spans = [vec![" ".into()], spans, vec![" ".into()]].concat();
    let line: Line = spans
        .into_iter()
        .map(|span| Span::styled(span.content, Style::reset().patch(span.style)))
        .collect();
    buffer.set_line(edge.x + 1, edge.y, &line, edge.width.saturating_sub(2));
}

/// Draws text at a place within an area, as far as it fits.
fn put(buffer: &mut Buffer, area: Rect, (x, y): (u16, u16), text: &str, style: Style) {
    if x < area.width && y < area.height {
        buffer.set_stringn(area.x + x, area.y + y, text, (area.width - x).into(), style);
    }
}

/// Draws lines from the top of an area, as far as they fit.
fn put_lines<'a>(buffer: &mut Buffer, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
    for (line, y) in lines.into_iter().zip(area.top()..area.bottom()) {
        buffer.set_line(area.x, y, &line, area.width);
    }
}

/// The start of a text, with `…` if the rest does not fit.
fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let fits = |&character: &char| {
        used += usize::from(shown(character).1);
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// A text in rows of a width, broken between words. It stops after `most` rows.
pub fn wrapped(text: &str, width: u16, most: usize) -> Vec<String> {
    let width = usize::from(width.max(2));
    // No more of a huge text is looked at than could be shown.
    let text = &text[..text.floor_char_boundary(most.saturating_mul(width).saturating_mul(4))];
    let mut rows: Vec<String> =
        textwrap::wrap(&drawable(text), width).into_iter().map(String::from).collect();
    if rows.len() > most {
        rows.truncate(most);
        rows.last_mut().into_iter().for_each(|last| *last = clipped(&format!("{last} …"), width));
    }
    rows
}

/// bfdbg's own words, with cats as the user has chosen to see them.
fn with_cats(app: &App, text: &str) -> String {
    match app.view.cats {
        Cats::Emoji => text.to_owned(),
        Cats::Ascii => text
            .replace('🫵', "boop!")
            .chars()
            .map(|symbol| ascii_for_cat(symbol).unwrap_or(symbol))
            .collect(),
    }
}

/// A count in at most five characters: 950, 1.2k, 34.5M, 678G.
fn compact(count: u64) -> String {
    let thousands = count.max(1).ilog10() / 3;
    let (unit, scale) =
        (["", "k", "M", "G", "T", "P", "E"][thousands as usize], 1000u64.pow(thousands));
    match count / scale {
        whole @ ..100 if thousands > 0 => format!("{whole}.{}{unit}", count / (scale / 10) % 10),
        whole => format!("{whole}{unit}"),
    }
}

/// A byte or a code point as one or two columns, where it is text at all.
fn character(value: u32) -> String {
    match char::from_u32(value) {
        Some('\n') => r"\n".to_owned(),
        Some('\t') => r"\t".to_owned(),
        Some('\r') => r"\r".to_owned(),
        Some(' ') => "sp".to_owned(),
        Some(character) if !character.is_control() => drawable(&character.to_string()),
        _ => String::new(),
    }
}

/// A printable character in quotes, so that `'6'` is not taken for a number.
fn quoted_character(value: u32) -> String {
    match char::from_u32(value).filter(|character| !character.is_control()) {
        Some(character) => drawable(&format!("'{character}'")),
        None => String::new(),
    }
}
