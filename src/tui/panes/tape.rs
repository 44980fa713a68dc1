//! ```text
//! ╭ Tape · cell 1 = 72 0x48 H ───────────╮
//! │    0     ▼1      2      3            │
//! │    0 │   72*│    8 │    0 │          │
//! │           H  count                   │
//! ╰──────────────────────────────────────╯
//! ```
//!
//! `▼` is the pointer, `▽` the selection, and `*` the cell that the last step stored to.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::tape_groups::{self, Grouping};
use super::{clipped, put, quoted_character};
use crate::debugger::StopKind;
use crate::lang::CellWidth;
use crate::tui::app::App;
use crate::tui::theme::{BOLD, CURRENT, DIM, SELECTED};
use crate::tui::view::{Pane, TapeFormat};
use crate::tui::wrap::drawable;
use crate::vm::CellIndex;

/// Indices, values, and captions.
const STRIP_HEIGHT: u16 = 3;
const LONGEST_LABEL: usize = 10;

/// Where a cell is drawn, within the pane.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub cell: CellIndex,
    pub x: u16,
    pub y: u16,
    pub width: u16,
}

/// Returns the detail for the title.
pub fn draw(buffer: &mut Buffer, app: &App) -> String {
    let (area, slots) = (app.layout.inner(Pane::Tape), slots(app, app.view.first_cell));
    let (cell, tape) = (app.selected_cell(), &app.debugger.machine().tape);
    let (name, value) = (app.debugger.labels().describe(cell), tape.get(cell));
    let detail = match tape.width() {
        CellWidth::One => {
            tape_groups::draw(buffer, app, area, &slots);
            format!("{name} = {value}")
        }
        _ => {
            slots.iter().for_each(|&slot| draw_cell(buffer, app, area, slot));
            format!("{name} = {value} {value:#04x} {}", text_of(app, value))
        }
    };
    match app.view.tape_format {
        _ if !tape.has(cell) => format!("{name} is outside the tape"),
        TapeFormat::Decimal => detail.trim_end().to_owned(),
        format => format!("{} · {}", detail.trim_end(), format.name()),
    }
}

fn draw_cell(buffer: &mut Buffer, app: &App, area: Rect, Slot { cell, x, y, width }: Slot) {
    let (tape, room) = (&app.debugger.machine().tape, usize::from(width) - 2);
    let mut right_aligned = |row, text: &str, style| {
        put(buffer, area, (x + room.saturating_sub(text.width()) as u16, y + row), text, style);
    };
    let (marker, style) = marker(app, cell).unwrap_or(("", DIM));
    right_aligned(0, &format!("{marker}{cell}"), style);
    right_aligned(1, &format!("{:>1$}", "", room), value_style(app, cell));
    right_aligned(1, &value_text(app, cell), value_style(app, cell));
    match app.debugger.labels().of(cell) {
        Some(label) => right_aligned(2, &clipped(&drawable(label), room), app.theme.loops()),
        None if app.view.tape_format == TapeFormat::Character => {}
        None => right_aligned(2, &text_of(app, tape.get(cell)), DIM),
    }
    if is_just_stored(app, cell) {
        put(buffer, area, (x + width - 2, y + 1), "*", app.theme.good());
    }
    put(buffer, area, (x + width - 1, y + 1), "│", DIM);
}

pub fn marker(app: &App, cell: CellIndex) -> Option<(&'static str, Style)> {
    match cell {
        _ if cell == app.debugger.machine().now.pointer => Some(("▼", app.theme.accent())),
        _ if Some(cell) == app.view.selected.cell => Some(("▽", BOLD)),
        _ => app.debugger.stops().find(StopKind::Watch(cell)).map(|_| ("●", app.theme.bad())),
    }
}

pub fn value_style(app: &App, cell: CellIndex) -> Style {
    let machine = app.debugger.machine();
    let style = match cell {
        _ if is_just_stored(app, cell) => app.theme.good(),
        _ if machine.tape.get(cell) == 0 && cell != machine.now.pointer => DIM,
        _ => Style::new(),
    };
    match cell {
        _ if cell == machine.now.pointer => style.patch(CURRENT),
        _ if Some(cell) == app.view.selected.cell => style.patch(SELECTED),
        _ => style,
    }
}

/// A command that stores neither jumps nor moves, so the one before the next tells.
pub fn is_just_stored(app: &App, cell: CellIndex) -> bool {
    let now = &app.debugger.machine().now;
    let last = now.pc.previous().and_then(|pc| app.debugger.program().op(pc));
    cell == now.pointer && last.is_some_and(|op| op.stores_to_cell())
}

/// The character that writing a value would make, if it is a whole one.
fn text_of(app: &App, value: u32) -> String {
    let is_text = app.debugger.machine().rules().io.is_whole_character(value);
    if is_text { quoted_character(value) } else { String::new() }
}

fn value_text(app: &App, cell: CellIndex) -> String {
    let tape = &app.debugger.machine().tape;
    let value = tape.get(cell);
    match app.view.tape_format {
        _ if !tape.has(cell) => "·".to_owned(),
        TapeFormat::Hex => format!("{value:02x}"),
        TapeFormat::Binary => format!("{value:08b}"),
        TapeFormat::Character => match text_of(app, value) {
            text if text.is_empty() => format!("\\x{value:02x}"),
            text => text,
        },
        _ => value.to_string(),
    }
}

/// The cells that fit in the pane when it starts with `first`.
fn slots(app: &App, first: CellIndex) -> Vec<Slot> {
    let area = app.layout.inner(Pane::Tape);
    let lay_out = |width_of: &dyn Fn(CellIndex) -> u16| {
        let (mut x, mut y) = (1, 0);
        let place = |cell| {
            let width = width_of(cell);
            if x + width > area.width && x > 1 {
                (x, y) = (1, y + STRIP_HEIGHT);
            }
            x += width;
            (y == 0 || y + STRIP_HEIGHT <= area.height).then_some(Slot {
                cell,
                x: x - width,
                y,
                width,
            })
        };
        (0..).map(|index| first + index).map_while(place).collect::<Vec<Slot>>()
    };
    if app.debugger.machine().tape.width() == CellWidth::One {
        let grouping = Grouping::new(app);
        return lay_out(&|cell| if grouping.ends_group(cell) { 4 } else { 2 });
    }
    // All cells get the least width in which every visible one fits.
    let needed = |slot: &Slot| {
        let label =
            app.debugger.labels().of(slot.cell).map_or(0, |label| label.width().min(LONGEST_LABEL));
        2 + value_text(app, slot.cell).width().max(slot.cell.to_string().len() + 1).max(label)
    };
    let layouts = (6..).map(|width| lay_out(&|_| width));
    let mut fitting =
        layouts.filter(|slots| slots.iter().all(|slot| needed(slot) <= slot.width.into()));
    fitting.next().unwrap_or_default()
}

/// Keeps the window still while the target is well inside it.
pub fn first_to_follow(app: &App) -> CellIndex {
    let (target, tape) = (app.selected_cell(), &app.debugger.machine().tape);
    let lowest = tape.used().low.min(target);
    let group = group_size(app.view.tape_format);
    let shows_target = |first: CellIndex| {
        let slots = slots(app, first);
        let margin = i64::from(slots.len() > 4);
        (first + margin <= target || (first == target && target == lowest))
            && slots.last().is_some_and(|last| target + margin <= last.cell)
    };
    let centred = (target + -(slots(app, target).len() as i64 / 2)).max(lowest);
    let aligned = CellIndex(centred.0.div_euclid(group) * group);
    let kept = Some(app.view.first_cell).filter(|&first| first > lowest + -group);
    // The start of the tape is where most programs live, so that view comes first.
    let home = CellIndex(lowest.0.div_euclid(group) * group);
    [Some(home), kept, Some(aligned), Some(centred)]
        .into_iter()
        .flatten()
        .find(|&first| shows_target(first))
        .unwrap_or(target)
}

pub fn group_size(format: TapeFormat) -> i64 {
    match format {
        TapeFormat::Bytes | TapeFormat::Ungrouped => 8,
        TapeFormat::GuardedBytes => 9,
        _ => 1,
    }
}

pub fn cells_in_a_row(app: &App) -> i64 {
    slots(app, app.view.first_cell).iter().filter(|slot| slot.y == 0).count() as i64
}

pub fn cell_at(app: &App, at: Position) -> Option<CellIndex> {
    let area = app.layout.inner(Pane::Tape);
    let holds = |slot: &&Slot| {
        Rect::new(area.x + slot.x, area.y + slot.y, slot.width, STRIP_HEIGHT).contains(at)
    };
    slots(app, app.view.first_cell).iter().find(holds).map(|slot| slot.cell)
}
