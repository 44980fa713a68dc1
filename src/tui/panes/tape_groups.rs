//! A bit tape, in groups that each have a caption.
//!
//! ```text
//! │ 9                     18        ▼          │
//! │ 0 │ 0 1 0 0 0 1 1 0 │ 0 │ 1 1 0 0 0 1 1 0 │ │
//! │     98 0x62 b             99 0x63 c         │
//! ```

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::tape::{Slot, group_size, is_just_stored, marker, value_style};
use super::{clipped, put, quoted_character, strings};
use crate::boolshit::Index;
use crate::tui::app::App;
use crate::tui::theme::{BOLD, DIM};
use crate::tui::view::TapeFormat;
use crate::tui::wrap::drawable;
use crate::vm::CellIndex;

/// Strings are looked for this many cells to each side of what the pane follows.
const STRING_WINDOW: usize = 1 << 13;

pub struct Grouping<'a> {
    app: &'a App,
    format: TapeFormat,
    /// The cells and the number of each escaped string near the window.
    strings: Vec<(Range<usize>, usize)>,
}

impl<'a> Grouping<'a> {
    pub fn new(app: &'a App) -> Self {
        let (format, mut strings) = (app.view.tape_format, Vec::new());
        let centre = app.selected_cell().0.max(0) as usize;
        if format == TapeFormat::Strings && centre < strings::CELLS_READ {
            let numbered = strings::present_cells(app).spans().zip(0..);
            let near = numbered.skip_while(|(cells, _)| cells.end + STRING_WINDOW < centre);
            strings = near.take_while(|(cells, _)| cells.start < centre + STRING_WINDOW).collect();
        }
        Self { app, format, strings }
    }

    fn string_at(&self, cell: CellIndex) -> Option<&(Range<usize>, usize)> {
        let cell = usize::try_from(cell.0).ok()?;
        self.strings.get(self.strings.partition_point(|(cells, _)| cells.end <= cell))
    }

    pub fn ends_group(&self, cell: CellIndex) -> bool {
        match self.format {
            TapeFormat::Bytes => cell.0.rem_euclid(8) == 7,
            TapeFormat::GuardedBytes => matches!(cell.0.rem_euclid(9), 0 | 8),
            TapeFormat::Strings => {
                self.string_at(cell).is_some_and(|(cells, _)| cells.end as i64 == cell.0 + 1)
            }
            _ => false,
        }
    }

    fn is_numbered(&self, cell: CellIndex) -> bool {
        cell.0.rem_euclid(group_size(self.format)) == 0
            && (self.format != TapeFormat::Strings || cell.0 % 5 == 0)
    }

    /// What the group that holds a cell stands for.
    fn caption(&self, cell: CellIndex) -> Option<(String, Style)> {
        let (debugger, size) = (&self.app.debugger, group_size(self.format));
        let (group, tape) = (cell.0.div_euclid(size), &debugger.machine().tape);
        match self.format {
            TapeFormat::Strings => {
                let (cells, number) = self.string_at(cell)?;
                let is_picked = Index::of(&debugger.streams().input.bits).small() == Some(*number);
                let bits = strings::present_cells(self.app)
                    .unescape(cells.start..cells.end.min(cells.start + 400))
                    .bits;
                let text = if bits.is_empty() {
                    format!("#{number}")
                } else {
                    format!("#{number} \"{bits}\"")
                };
                Some(if is_picked {
                    (format!("▶{text}"), self.app.theme.accent())
                } else {
                    (text, DIM)
                })
            }
            TapeFormat::GuardedBytes if cell.0.rem_euclid(size) == 0 => None,
            TapeFormat::Bytes | TapeFormat::GuardedBytes => {
                let first = CellIndex(group * size + size - 8);
                let value: u32 = (0..8).map(|bit| tape.get(first + bit) << bit).sum();
                let text = if value < 0x80 { quoted_character(value) } else { String::new() };
                let name = if self.format == TapeFormat::GuardedBytes {
                    format!("[{group}] ")
                } else {
                    String::new()
                };
                Some((
                    format!("{name}{value} {value:#04x} {text}"),
                    if value == 0 { DIM } else { BOLD },
                ))
            }
            _ => None,
        }
    }
}

pub fn draw(buffer: &mut Buffer, app: &App, area: Rect, slots: &[Slot]) {
    let (grouping, tape) = (Grouping::new(app), &app.debugger.machine().tape);
    for group in slots.chunk_by(|left, right| left.y == right.y && !grouping.ends_group(left.cell))
    {
        let (first, room) =
            (group[0], group.iter().map(|slot| usize::from(slot.width)).sum::<usize>());
        if let Some((caption, style)) = grouping.caption(first.cell) {
            put(
                buffer,
                area,
                (first.x, first.y + 2),
                &clipped(caption.trim_end(), room - 1),
                style,
            );
        }
    }
    for (index, &Slot { cell, x, y, width }) in slots.iter().enumerate() {
        let bit = if tape.has(cell) { tape.get(cell).to_string() } else { "·".to_owned() };
        put(buffer, area, (x, y + 1), &bit, value_style(app, cell));
        if width > 2 {
            put(buffer, area, (x + 2, y + 1), "│", DIM);
        }
        if is_just_stored(app, cell) {
            put(buffer, area, (x + 1, y + 1), "*", app.theme.good());
        }
        // A marker comes first, and then whatever has room before the next marker or label.
        let label =
            app.debugger.labels().of(cell).map(|label| (drawable(label), app.theme.loops()));
        let heading = label.or_else(|| grouping.is_numbered(cell).then(|| (cell.to_string(), DIM)));
        let (symbol, style) = marker(app, cell).unwrap_or(("", DIM));
        put(buffer, area, (x, y), symbol, style);
        let is_taken = |slot: &&Slot| {
            slot.y != y
                || marker(app, slot.cell).is_some()
                || app.debugger.labels().of(slot.cell).is_some()
        };
        let start = x + symbol.width() as u16;
        let end = slots[index + 1..]
            .iter()
            .find(is_taken)
            .filter(|slot| slot.y == y)
            .map_or(area.width, |slot| slot.x);
        match heading {
            Some((number, DIM)) if usize::from(end.saturating_sub(start)) < number.width() => {}
            Some((text, style)) => put(
                buffer,
                area,
                (start, y),
                &clipped(&text, end.saturating_sub(start).into()),
                style,
            ),
            None => {}
        }
    }
}
