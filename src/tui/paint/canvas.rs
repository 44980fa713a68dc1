//! Draws borders and text on a frame. Whatever does not fit is cut off.
//!
//! An `outline` is a box's rectangle, with its border included.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::symbols::merge::MergeStrategy;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};
use unicode_width::UnicodeWidthStr;

use super::text::{clipped, drawable_char, sanitized};
use super::theme::{DIM, Theme};

/// The columns of a border that its text cannot use: a corner and a space at each end.
const BORDER_MARGINS: u16 = 4;

/// A box's border, which is thick and coloured while the box has the keyboard focus.
#[derive(Clone, Copy)]
pub enum Border {
    Plain,
    Focused(Theme),
}

/// Draws a border, and joins it to any others that it touches.
pub fn draw_border(buffer: &mut Buffer, outline: Rect, kind: Border) {
    let (border_type, style) = match kind {
        Border::Plain => (BorderType::Rounded, DIM),
        Border::Focused(theme) => (BorderType::Thick, theme.accent().not_dim()),
    };
    Block::bordered()
        .border_type(border_type)
        .border_style(style)
        .merge_borders(MergeStrategy::Fuzzy)
        .render(outline, buffer);
}

/// Draws ` name · detail ` on the top border. The detail may be empty.
pub fn draw_title(buffer: &mut Buffer, outline: Rect, name: Span, detail: &str) {
    let detail =
        if detail.is_empty() { String::new() } else { format!(" · {}", sanitized(detail)) };
    let detail_width =
        usize::from(outline.width).saturating_sub(name.width() + usize::from(BORDER_MARGINS));
    draw_on_top_edge(buffer, outline, vec![name, clipped(&detail, detail_width).into()]);
}

pub fn draw_on_bottom_border(buffer: &mut Buffer, outline: Rect, text: Span) {
    let clipped_text = clipped(&text.content, outline.width.saturating_sub(BORDER_MARGINS).into());
    let from_bottom_row = Rect { y: outline.bottom() - 1, ..outline };
    draw_on_top_edge(buffer, from_bottom_row, vec![text.content(clipped_text)]);
}

/// Draws spans on the outline's top row, with a space on each side. They inherit nothing of the
/// border's style.
fn draw_on_top_edge(buffer: &mut Buffer, outline: Rect, spans: Vec<Span>) {
    let spans = [vec![" ".into()], spans, vec![" ".into()]].concat();
    let line: Line = spans
        .into_iter()
        .map(|span| Span::styled(span.content, Style::reset().patch(span.style)))
        .collect();
    buffer.set_line(outline.x + 1, outline.y, &line, outline.width.saturating_sub(2));
}

/// Draws text at a position that is relative to the area's top left corner.
pub fn draw_text(buffer: &mut Buffer, area: Rect, (x, y): (u16, u16), text: &str, style: Style) {
    if x < area.width && y < area.height {
        buffer.set_stringn(area.x + x, area.y + y, text, (area.width - x).into(), style);
    }
}

/// Sanitizes and draws one character of a user's text. A combining mark, such as an accent, joins
/// the character to the left of the position.
pub fn draw_character(
    buffer: &mut Buffer,
    area: Rect,
    (x, y): (u16, u16),
    character: char,
    style: Style,
) {
    /// A terminal may draw a tall stack of combining marks over other rows, so stacks are cut.
    const MAX_CHARS_PER_CELL: usize = 6;
    match drawable_char(character) {
        // The number is the width, which is 0 for a combining mark.
        Some((mark, 0)) if (1..=area.width).contains(&x) && y < area.height => {
            let to_the_left = |distance: u16| (area.x + x - distance, area.y + y);
            let is_after_wide = x >= 2 && buffer[to_the_left(2)].symbol().width() == 2;
            let base = &mut buffer[to_the_left(if is_after_wide { 2 } else { 1 })];
            let joined = format!("{}{mark}", base.symbol());
            if joined.chars().count() <= MAX_CHARS_PER_CELL
                && joined.width() == base.symbol().width()
            {
                base.set_symbol(&joined);
            }
        }
        Some((symbol, 1..)) => {
            draw_text(buffer, area, (x, y), symbol.encode_utf8(&mut [0; 4]), style)
        }
        _ => {}
    }
}

/// Draws lines from the top of an area.
pub fn draw_lines<'a>(buffer: &mut Buffer, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
    for (line, y) in lines.into_iter().zip(area.top()..area.bottom()) {
        buffer.set_line(area.x, y, &line, area.width);
    }
}
