//! ```text
//!  reverse.boof · Boolfuck · paused           step 427 ━━━━━━━━━━━●───────── 717
//! ```

mod timeline;

use std::path::Path;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

pub use self::timeline::Timeline;
use crate::console::wording;
use crate::debugger::{Debugger, Direction, Status};
use crate::tui::paint::{BOLD, DIM, Theme, clipped, compact, drawable};
use crate::tui::player::Player;
use crate::vm::grouped;

/// `remark` follows the file's name.
pub fn draw_header(
    buffer: &mut Buffer,
    area: Rect,
    debugger: &Debugger,
    player: &Player,
    remark: &'static str,
    theme: Theme,
) {
    let timeline = Timeline::within(area);
    let bar = timeline.bar;
    let now = debugger.machine().now.step;
    let history = debugger.history();
    let step = Line::from(vec![
        Span::styled(" step ", DIM),
        Span::styled(grouped(now.0), BOLD),
        " ".into(),
    ]);

    let (status, style) = status(debugger, player, theme);
    let room = usize::from(bar.x - area.x)
        .saturating_sub(step.width() + status.width() + remark.width() + 4);
    let name = debugger.program().source().name();
    let name =
        drawable(&Path::new(name).file_name().map_or(name.into(), |name| name.to_string_lossy()));
    let dialect = format!(" · {}", debugger.program().dialect());
    let dialect =
        if name.width().min(16) + dialect.width() <= room { dialect } else { String::new() };
    let name = Span::styled(clipped(&name, room - dialect.width()), BOLD);
    let left = Rect { width: bar.x - area.x, ..area };
    Line::from(vec![
        " ".into(),
        name,
        Span::styled(remark, theme.loops()),
        dialect.into(),
        " · ".into(),
        Span::styled(status, style),
    ])
    .render(left, buffer);
    step.right_aligned().render(left, buffer);

    let furthest = history.furthest().0;
    let total = match history.end() {
        Some(end) if end.0 < 100_000 => grouped(end.0),
        Some(end) => compact(end.0),
        None => format!("{}+", compact(furthest)),
    };
    let total = Span::styled(format!(" {total}"), DIM);
    let line: Line = timeline.marks(debugger, theme).into_iter().chain([total]).collect();
    line.render(Rect { width: area.right() - bar.x, ..bar }, buffer);
}

fn status(debugger: &Debugger, player: &Player, theme: Theme) -> (String, Style) {
    let job = debugger.progress().filter(|_| debugger.is_busy());
    let (words, style) = match (player.direction(), job, debugger.status()) {
        _ if debugger.is_waiting_for_input() && debugger.is_input_piped() => {
            ("waiting for the pipe", theme.accent())
        }
        _ if debugger.is_waiting_for_input() => ("needs input", theme.accent()),
        (Some(Direction::Forwards), ..) => {
            return (format!("playing {}", player.rate), theme.good());
        }
        (Some(Direction::Backwards), ..) => {
            return (format!("playing back {}", player.rate), theme.good());
        }
        (_, Some(job), _) => (wording::activity(job.activity), theme.good()),
        (.., Status::NeedsInput) => ("needs input", theme.accent()),
        (.., status @ Status::Fault(_)) => (wording::status(status), theme.bad()),
        (.., status @ Status::Halted) => (wording::status(status), theme.good()),
        (.., status @ Status::Paused) => (wording::status(status), Style::new()),
    };
    (words.to_owned(), style)
}
