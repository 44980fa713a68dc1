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

use crate::console::wording;
use crate::debugger::{Debugger, Direction, Status};
use crate::tui::paint::{BOLD, DIM, Theme, clipped, compact, drawable};
use crate::tui::player::Player;
use crate::vm::{Step, grouped};

/// Room for the length of the run, which stays the same so that the timeline never moves.
const TOTAL_WIDTH: u16 = 8;

pub fn draw_header(
    buffer: &mut Buffer,
    area: Rect,
    debugger: &Debugger,
    player: &Player,
    theme: Theme,
) {
    let bar = Timeline::within(area).bar;
    let (now, history) = (debugger.machine().now.step, debugger.history());
    let step = Line::from(vec![
        Span::styled(" step ", DIM),
        Span::styled(grouped(now.0), BOLD),
        " ".into(),
    ]);

    let (status, style) = status(debugger, player, theme);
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
    let total = match history.end() {
        Some(end) if end.0 < 100_000 => grouped(end.0),
        Some(end) => compact(end.0),
        None => format!("{}+", compact(furthest)),
    };
    let total = Span::styled(format!(" {total}"), DIM);
    let line: Line = timeline(bar.width, debugger, theme).into_iter().chain([total]).collect();
    line.render(Rect { width: area.right() - bar.x, ..bar }, buffer);
}

/// The run so far, with a mark for output, dumps, the first wrong output and a fault.
fn timeline(width: u16, debugger: &Debugger, theme: Theme) -> Vec<Span<'static>> {
    let (history, streams) = (debugger.history(), debugger.streams());
    let last = u128::from(width.max(1) - 1);
    let column = |step: Step| {
        (u128::from(step.0) * last).checked_div(history.furthest().0.into()).unwrap_or(0).min(last)
    };
    let present = column(debugger.machine().now.step);
    let (wrong, fault) = (debugger.wrong_step().map(column), history.fault_step().map(column));
    let mark = |here: u128| {
        let (dumps, writes) = (streams.dumps(), streams.write_steps());
        let dump =
            dumps.get(dumps.partition_point(|dump| column(dump.step) < here)).map(|dump| dump.step);
        let write = writes.get(writes.partition_point(|&step| column(step) < here)).copied();
        let (is_past, style) = if here < present { (true, theme.accent()) } else { (false, DIM) };
        match Some(here) {
            _ if here == present => Span::styled("●", theme.accent()),
            here if here == wrong => Span::styled("✗", theme.bad()),
            here if here == fault => Span::styled("!", theme.bad()),
            here if here == dump.map(column) => Span::styled("#", style),
            here if here == write.map(column) => {
                Span::styled(if is_past { "┷" } else { "┴" }, style)
            }
            _ => Span::styled(if is_past { "━" } else { "─" }, style),
        }
    };
    (0..=last).map(mark).collect()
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

/// The bar that stands for the run so far.
#[derive(Clone, Copy)]
pub struct Timeline {
    pub bar: Rect,
}

impl Timeline {
    pub fn within(header: Rect) -> Self {
        let width = match header.width {
            narrow @ ..60 => narrow / 10,
            wide => (wide - 52).min(wide / 2) * 2 / 3,
        };
        Self {
            bar: Rect { x: header.right().saturating_sub(width + TOTAL_WIDTH), width, ..header },
        }
    }

    pub fn step_at(self, x: u16, furthest: Step) -> Step {
        let last = self.bar.width.max(2) - 1;
        let along = u128::from(x.saturating_sub(self.bar.x).min(last));
        Step((u128::from(furthest.0) * along).div_ceil(last.into()) as u64)
    }
}
