//! ```text
//!  reverse.boof · Boolfuck · paused           step 427 ━━━━━━━━━━━●───────── 717
//! ```

use std::path::Path;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::{clipped, compact};
use crate::debugger::{InputSupply, Status, Way};
use crate::tui::app::App;
use crate::tui::theme::{BOLD, DIM};
use crate::tui::wrap::drawable;
use crate::vm::{Step, grouped};

/// Room for the length of the run, which stays the same so that the timeline never moves.
const TOTAL_WIDTH: u16 = 8;

pub fn draw(buffer: &mut Buffer, app: &App) {
    let (area, bar, debugger) = (app.layout.header, timeline(app), &app.debugger);
    let (now, history) = (debugger.machine().now.step, debugger.history());
    let step = Line::from(vec![
        Span::styled(" step ", DIM),
        Span::styled(grouped(now.0), BOLD),
        " ".into(),
    ]);

    let (status, style) = status(app);
    let room = usize::from(bar.x - area.x).saturating_sub(step.width() + status.width() + 4);
    let name = debugger.program().source().name();
    let name =
        drawable(&Path::new(name).file_name().map_or(name.into(), |name| name.to_string_lossy()));
    let dialect = format!(" · {}", debugger.program().dialect());
    let dialect =
        if name.width().min(16) + dialect.width() <= room { dialect } else { String::new() };
    let name = Span::styled(clipped(&name, room - dialect.width()), BOLD);
    let left = Rect { width: bar.x - area.x, ..area };
    Line::from(vec![" ".into(), name, dialect.into(), " · ".into(), Span::styled(status, style)])
        .render(left, buffer);
    step.right_aligned().render(left, buffer);

    let furthest = history.furthest().0;
    let last = u128::from(bar.width.max(1) - 1);
    let done =
        (u128::from(now.0) * last).checked_div(furthest.into()).unwrap_or(0).min(last) as usize;
    let total = match history.end() {
        Some(end) if end.0 < 100_000 => grouped(end.0),
        Some(end) => compact(end.0),
        None => format!("{}+", compact(furthest)),
    };
    let line = Line::from(vec![
        Span::styled("━".repeat(done) + "●", app.theme.accent()),
        Span::styled("─".repeat(last as usize - done), DIM),
        Span::styled(format!(" {total}"), DIM),
    ]);
    line.render(Rect { width: area.right() - bar.x, ..bar }, buffer);
}

fn status(app: &App) -> (String, Style) {
    let (debugger, theme) = (&app.debugger, app.theme);
    let is_piped = debugger.input_supply() == InputSupply::Stream;
    match (app.playing, debugger.background_step(), debugger.status()) {
        _ if app.is_waiting_for_input && is_piped => {
            ("waiting for the pipe".to_owned(), theme.accent())
        }
        _ if app.is_waiting_for_input => ("needs input".to_owned(), theme.accent()),
        (Some(playing), ..) if playing.way == Way::Backwards => {
            (format!("playing back {}", app.rate), theme.good())
        }
        (Some(_), ..) => (format!("playing {}", app.rate), theme.good()),
        (_, Some((activity, _)), _) => (activity.to_owned(), theme.good()),
        _ if debugger.is_busy() => ("running".to_owned(), theme.good()),
        (.., Status::NeedsInput) => ("needs input".to_owned(), theme.accent()),
        (.., status @ Status::Fault(_)) => (status.name().to_owned(), theme.bad()),
        (.., status @ Status::Halted) => (status.name().to_owned(), theme.good()),
        (.., status) => (status.name().to_owned(), Style::new()),
    }
}

/// The bar that stands for the run so far.
pub fn timeline(app: &App) -> Rect {
    let area = app.layout.header;
    let width = if area.width < 60 {
        area.width / 10
    } else {
        (area.width - 52).min(area.width / 2) * 2 / 3
    };
    Rect { x: area.right().saturating_sub(width + TOTAL_WIDTH), width, ..area }
}

pub fn step_at(app: &App, x: u16) -> Step {
    let bar = timeline(app);
    let last = bar.width.max(2) - 1;
    let along = u128::from(x.saturating_sub(bar.x).min(last));
    Step((u128::from(app.debugger.history().furthest().0) * along).div_ceil(last.into()) as u64)
}
