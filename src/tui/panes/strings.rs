//! Boolshit's Input and Output panes.
//!
//! ```text
//! ╭ Input ───────────────────╮╭ Output · proved ─────────────╮
//! │ "0" picks string 1       ││    provisional   proved      │
//! │ 2^1 - 1 + 0 (its value)  ││  0 "1"           "1"         │
//! │                          ││ ▶1 ""            "0"         │
//! ╰──────────────────────────╯╰ it halts at step 6 ──────────╯
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::Margin;
use ratatui::text::{Line, Span};

use super::{clipped, compact, on_border, put, put_lines, wrapped};
use crate::boolshit::{Cells, Index, Verdict};
use crate::tui::app::App;
use crate::tui::theme::{BOLD, DIM, SELECTED};
use crate::tui::view::Pane;
use crate::vm::Bits;

/// A frame reads no more of a tape than this, and lists no more strings, so that it is quick.
pub const CELLS_READ: usize = 1 << 16;
pub const LISTED: usize = 1 << 12;

/// The tape as it stands.
pub fn present_cells(app: &App) -> Cells<'_> {
    Cells::of(&app.debugger.machine().tape).cut(CELLS_READ)
}

/// The string that the list is scrolled to.
pub fn focus(app: &App) -> usize {
    let picked =
        Index::of(&app.debugger.streams().input.bits).small().filter(|&index| index < LISTED);
    app.view.selected.output.or(picked).unwrap_or(0)
}

/// Returns the detail for the title.
pub fn draw(buffer: &mut Buffer, app: &App, pane: Pane) -> String {
    if pane == Pane::Input { draw_input(buffer, app) } else { draw_output(buffer, app) }
}

fn draw_input(buffer: &mut Buffer, app: &App) -> String {
    let (area, input) = (
        app.layout.inner(Pane::Input).inner(Margin::new(1, 0)),
        &app.debugger.streams().input.bits,
    );
    let (index, rows) = (Index::of(input), usize::from(area.height));
    let mut lines = vec![Line::from(quoted(input, area.width.into()))];
    let picks = wrapped(
        &format!("picks the tape's string #{index}"),
        area.width,
        rows.saturating_sub(2).max(1),
    );
    lines.extend(picks.into_iter().map(|row| Line::styled(row, BOLD)));
    if let Some(index) = index.small() {
        let (length, value) = (
            input.len(),
            index - (usize::MAX.checked_shr(usize::BITS - input.len() as u32).unwrap_or(0)),
        );
        lines.push(Line::styled(format!("2^length - 1 + value = 2^{length} - 1 + {value}"), DIM));
    }
    lines.push(Line::styled("Tab to here, then Enter, changes it", DIM));
    put_lines(buffer, area, lines);
    format!("{} bit{}", input.len(), if input.len() == 1 { "" } else { "s" })
}

fn draw_output(buffer: &mut Buffer, app: &App) -> String {
    let (area, debugger) = (app.layout.inner(Pane::Output), &app.debugger);
    let (picked, proved) = (Index::of(&debugger.streams().input.bits), debugger.proved());
    // A string too far down the list gets the last row to itself.
    let is_far = picked.small().is_none_or(|index| index >= LISTED);
    let rows = usize::from(area.height.saturating_sub(1 + u16::from(is_far)));
    let first = focus(app).saturating_sub(rows / 2);
    let (left, column) = (7, area.width.saturating_sub(7) / 2);
    let mut draw_row = |y, [number, now, last]: [Span; 3]| {
        for (x, span) in [(0, number), (left, now), (left + column, last)] {
            put(buffer, area, (x, y), &span.content, span.style);
        }
    };
    draw_row(0, ["".into(), Span::styled("provisional", DIM), Span::styled("proved", DIM)]);

    let room = usize::from(column.saturating_sub(1));
    let provisional =
        |string: Option<&Bits>| Span::raw(string.map_or("…".to_owned(), |bits| quoted(bits, room)));
    let final_text = |string: Option<&Bits>, is_known| match string {
        Some(bits) => Span::styled(quoted(bits, room), app.theme.good()),
        None if is_known => Span::styled("never ends", app.theme.bad()),
        None => Span::styled("?", DIM),
    };
    let mut present = present_cells(app).strings_from(first);
    let cells = proved.map(|(proof, _)| proof.cells());
    let mut last = cells.into_iter().flat_map(|cells| cells.cut(CELLS_READ).strings_from(first));
    let is_whole = cells.is_some_and(|cells| cells.prefix.len() <= CELLS_READ);
    for (index, y) in (first..first + rows).zip(1..) {
        let is_picked = picked.small() == Some(index);
        let style = if app.view.selected.output == Some(index) {
            SELECTED
        } else if is_picked {
            app.theme.accent()
        } else {
            DIM
        };
        let number = Span::styled(
            format!("{}{:>5}", if is_picked { "▶" } else { " " }, format!("#{index}")),
            style,
        );
        let (now, last) =
            (present.next().map(|string| string.bits), last.next().map(|string| string.bits));
        draw_row(y, [number, provisional(now.as_ref()), final_text(last.as_ref(), is_whole)]);
    }
    if is_far {
        let answer = final_text(proved.and_then(|(_, string)| string), proved.is_some());
        let now = provisional(present_cells(app).string(&picked).as_ref());
        draw_row(rows as u16 + 1, [Span::styled("▶pick", app.theme.accent()), now, answer]);
    }

    let searched = debugger.prover().map_or(0, |prover| prover.machine().now.step.0);
    let (detail, reason) = match (proved, debugger.prover().and_then(|prover| prover.verdict())) {
        (Some((proof, Some(string))), _) => {
            (format!("answer {}, proved", quoted(string, 12)), proof.reason.to_string())
        }
        (Some((proof, None)), _) => ("never answers, proved".to_owned(), proof.reason.to_string()),
        (_, Some(Verdict::OutOfRoom(_))) => {
            ("undecided".to_owned(), "no proof within the tape limit".to_owned())
        }
        _ if searched >= debugger.proof_limit().0 => {
            ("undecided".to_owned(), format!("no proof in {} steps", compact(searched)))
        }
        _ => ("not proved yet".to_owned(), format!("searching: {} steps", compact(searched))),
    };
    let outline = area.outer(Margin::new(1, 1));
    let reason = clipped(&reason, area.width.saturating_sub(2).into());
    on_border(buffer, ratatui::layout::Rect { y: area.bottom(), ..outline }, vec![reason.into()]);
    detail
}

fn quoted(bits: &Bits, width: usize) -> String {
    let start: Bits = bits.as_slice().iter().by_vals().take(width).collect();
    clipped(&format!("\"{start}\""), width)
}
