//! The side column.
//!
//! ```text
//! ╭ Loops ─────────────╮
//! │ 7:37  turn 1       │
//! ├ Stops ─────────────┤
//! │▶1 break 8:1        │
//! ├ Dumps ─────────────┤
//! │ # 9:4 step 80: [1] │
//! ╰────────────────────╯
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{clipped, compact, put_lines, with_cats, wrapped};
use crate::debugger::{DumpStops, Profile};
use crate::lang::{Dialect, LoopId};
use crate::tui::app::App;
use crate::tui::theme::{BOLD, DIM, SELECTED};
use crate::tui::view::Pane;
use crate::tui::wrap::drawable;
use crate::vm::grouped;

impl App {
    fn heat(&self) -> Option<&Profile> {
        self.debugger.profile().filter(|_| self.view.shows_heat)
    }

    /// The running loops, innermost first; with the heat map, the hottest.
    pub fn listed_loops(&self) -> Box<dyn Iterator<Item = LoopId> + '_> {
        match self.heat() {
            Some(profile) => Box::new(profile.hottest.iter().map(|row| row.id)),
            None => Box::new(self.debugger.program().enclosing(self.debugger.machine().now.pc)),
        }
    }

    pub fn loop_rows(&self) -> usize {
        let running = self.debugger.program().depth(self.debugger.machine().now.pc);
        self.heat().map_or(running, |profile| profile.hottest.len())
    }
}

/// Returns the detail for the title.
pub fn draw(buffer: &mut Buffer, app: &App, pane: Pane) -> String {
    let (area, debugger) = (app.layout.inner(pane), &app.debugger);
    let lines = lines(app, pane);
    let (count, nothing) = match pane {
        Pane::Loops if app.heat().is_some() => (0, "no loop has run"),
        Pane::Loops => (app.loop_rows(), "not in a loop"),
        Pane::Stops => (debugger.stops().points.len(), "b sets a breakpoint"),
        _ if debugger.program().dialect() == Dialect::Boop => {
            (debugger.dumps().len(), "💩 dumps here")
        }
        _ => (debugger.dumps().len(), "# dumps here"),
    };
    let placeholder =
        lines.is_empty().then(|| Line::styled(format!(" {}", with_cats(app, nothing)), DIM));
    put_lines(buffer, area, lines.into_iter().map(|line| line.1).chain(placeholder));
    match pane {
        Pane::Loops if app.heat().is_some() => "hottest".to_owned(),
        Pane::Dumps if debugger.stops().at_dumps == DumpStops::Off => format!("{count}, no stop"),
        _ if count > 1 => count.to_string(),
        _ => String::new(),
    }
}

pub fn row_at(app: &App, pane: Pane, at: Position) -> Option<usize> {
    lines(app, pane).get(usize::from(at.y - app.layout.inner(pane).y)).map(|line| line.0)
}

/// The lines that fit, each with the number of its row.
fn lines(app: &App, pane: Pane) -> Vec<(usize, Line<'static>)> {
    let (area, debugger, selected) = (app.layout.inner(pane), &app.debugger, &app.view.selected);
    let (program, height, width) =
        (debugger.program(), usize::from(area.height), area.width.saturating_sub(1));
    let is_focused = app.view.focus == pane;
    let line = |row: usize, focus: usize, marker: &'static str, text: &str, style: Style| {
        let (marker, style) = if is_focused && row == focus {
            (marker.replace(' ', "▷"), style.patch(SELECTED))
        } else {
            (marker.to_owned(), style)
        };
        (
            row,
            Line::from(vec![
                Span::styled(marker, app.theme.accent()),
                Span::styled(clipped(text, width.into()), style),
            ]),
        )
    };
    let window = |focus: usize| (focus + 1).saturating_sub(height);
    match pane {
        Pane::Loops => {
            let focus = selected.loops.unwrap_or(0);
            let loops = app.listed_loops().enumerate().skip(window(focus)).take(height);
            let row = |(row, id): (usize, LoopId)| {
                let pair = program.loop_at(id);
                let place = program.position(pair.open).to_string();
                let text = match app.heat().map(|profile| (profile, profile.hottest[row])) {
                    Some((profile, hot)) => format!(
                        "{place:<7} {:>6} ×{}",
                        profile.share(hot.own_steps),
                        compact(hot.turns)
                    ),
                    None => {
                        let turn = debugger.machine().turns[pair.depth as usize];
                        let exact = Some(format!("{place:<6} turn {}", grouped(turn)))
                            .filter(|text| text.len() <= width.into());
                        exact.unwrap_or(format!("{place:<6} turn {}", compact(turn)))
                    }
                };
                line(row, focus, " ", &text, if row == 0 { BOLD } else { Style::new() })
            };
            loops.map(row).collect()
        }
        Pane::Stops => {
            let points = &debugger.stops().points;
            let is_hit = |row: usize| {
                app.last_stop.as_ref().is_some_and(|stop| stop.involves(points[row].id))
            };
            let last = points.len().saturating_sub(1);
            let focus = selected
                .stop
                .or((0..points.len()).find(|&row| is_hit(row) && !is_focused))
                .unwrap_or(if is_focused { 0 } else { last })
                .min(last);
            let row = |row: usize| {
                let text = drawable(&format!(
                    "{} {}",
                    points[row].id,
                    points[row].command(program, debugger.labels())
                ));
                if is_hit(row) {
                    line(row, focus, "▶", &text, BOLD)
                } else {
                    line(row, focus, " ", &text, Style::new())
                }
            };
            (window(focus)..points.len()).take(height).map(row).collect()
        }
        _ => {
            // The selected dump, or the latest, is shown from its start, with earlier ones above it.
            let dumps = debugger.dumps();
            let focus = selected.dump.unwrap_or(usize::MAX).min(dumps.len().saturating_sub(1));
            let entry = |row: usize| {
                let text =
                    if width < 40 { dumps[row].text.to_string() } else { dumps[row].line(program) };
                let style = if row == focus { Style::new() } else { DIM };
                let rows = wrapped(&with_cats(app, &text), width, height).into_iter().enumerate();
                rows.map(|(index, text)| {
                    line(row, if index == 0 { focus } else { usize::MAX }, " ", &text, style)
                })
                .collect::<Vec<_>>()
            };
            let mut earlier: Vec<_> = (0..dumps.len().min(focus + 1))
                .rev()
                .flat_map(|row| entry(row).into_iter().rev())
                .take(height)
                .collect();
            earlier.reverse();
            earlier
                .into_iter()
                .chain((focus + 1..dumps.len()).flat_map(entry))
                .take(height)
                .collect()
        }
    }
}
