//! ```text
//! ╭ Lesson · Loops · 2 of 7 ─────────────╮
//! │ Press s three times, and watch the   │
//! │ first cell count up.                 │
//! ╰ keys: s s s ─────────────────────────╯
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::{border, on_border, put_lines, title, with_cats, wrapped};
use crate::tui::app::App;
use crate::tui::view::Pane;

pub fn draw(buffer: &mut Buffer, app: &App) {
    let outline = app.layout.guide;
    let Some(guide) = app.guide.as_ref().filter(|_| outline.height >= 2) else {
        return;
    };
    border(buffer, app, outline, false);
    title(buffer, outline, Span::styled("Lesson", app.theme.good()), &guide.heading());
    let area = outline.inner(Margin::new(2, 1));
    put_lines(
        buffer,
        area,
        wrapped(&with_cats(app, guide.text()), area.width, area.height.into())
            .into_iter()
            .map(Line::from),
    );
    let is_cramped = outline.height < guide.height(outline.width)
        || (!guide.hides_streams()
            && app.layout.inner(Pane::Output).is_empty()
            && !app.view.is_zoomed);
    let advice = match is_cramped {
        true => Span::styled("enlarge the terminal to 80x24", app.theme.bad()),
        false => Span::styled(guide.advice(&app.debugger), app.theme.good()),
    };
    on_border(buffer, Rect { y: outline.bottom() - 1, ..outline }, vec![advice]);
}
