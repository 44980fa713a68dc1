//! A bit tape, in groups that each have a caption.
//!
//! ```text
//! │ 9                     18        ▼          │
//! │ 0 │ 0 1 0 0 0 1 1 0 │ 0 │ 1 1 0 0 0 1 1 0 │ │
//! │     98 0x62 b             99 0x63 c         │
//! ```

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::format::TapeFormat;
use super::view::{CellSlot, TapeView};
use crate::lang::BitOrder;
use crate::tui::paint::{BOLD, DIM, clipped, drawable, put, quoted_character};
use crate::tui::panes::boolshit::reading::{CELLS_READ, picked, present_cells, settled_cells};
use crate::vm::CellIndex;

/// Strings are looked for this many cells to each side of what the pane follows.
const STRING_WINDOW: usize = 1 << 13;

struct Grouping<'a> {
    view: TapeView<'a>,
    /// The cells and the number of each escaped string near the window.
    strings: Vec<(Range<usize>, usize)>,
}

impl<'a> Grouping<'a> {
    fn new(view: TapeView<'a>) -> Self {
        let mut strings = Vec::new();
        let centre = view.target().0.max(0) as usize;
        if view.format == TapeFormat::Strings && centre < CELLS_READ {
            let numbered = present_cells(view.scene.debugger).spans().zip(0..);
            let near = numbered.skip_while(|(cells, _)| cells.end + STRING_WINDOW < centre);
            strings = near.take_while(|(cells, _)| cells.start < centre + STRING_WINDOW).collect();
        }
        Self { view, strings }
    }

    fn string_at(&self, cell: CellIndex) -> Option<&(Range<usize>, usize)> {
        let cell = usize::try_from(cell.0).ok()?;
        self.strings.get(self.strings.partition_point(|(cells, _)| cells.end <= cell))
    }

    fn ends_group(&self, cell: CellIndex) -> bool {
        match self.view.format {
            TapeFormat::Bytes => cell.0.rem_euclid(8) == 7,
            TapeFormat::GuardedBytes => matches!(cell.0.rem_euclid(9), 0 | 8),
            TapeFormat::Strings => {
                self.string_at(cell).is_some_and(|(cells, _)| cells.end as i64 == cell.0 + 1)
            }
            _ => false,
        }
    }

    fn is_numbered(&self, cell: CellIndex) -> bool {
        cell.0.rem_euclid(self.view.format.group_size()) == 0
            && (self.view.format != TapeFormat::Strings || cell.0 % 5 == 0)
    }

    /// What the group that holds a cell stands for.
    fn caption(&self, cell: CellIndex) -> Option<(String, Style)> {
        let debugger = self.view.scene.debugger;
        let size = self.view.format.group_size();
        let group = cell.0.div_euclid(size);
        let tape = &debugger.machine().tape;
        match self.view.format {
            TapeFormat::Strings => {
                let (cells, number) = self.string_at(cell)?;
                let is_picked = picked(debugger).small() == Some(*number);
                let bits = present_cells(debugger)
                    .unescape(cells.start..cells.end.min(cells.start + 400))
                    .bits;
                let text = if bits.is_empty() {
                    format!("#{number}")
                } else {
                    format!("#{number} \"{bits}\"")
                };
                Some(if is_picked {
                    (format!("▶{text}"), self.view.scene.look.theme.accent())
                } else {
                    (text, DIM)
                })
            }
            TapeFormat::GuardedBytes if cell.0.rem_euclid(size) == 0 => None,
            TapeFormat::Bytes | TapeFormat::GuardedBytes => {
                let first = CellIndex(group * size + size - 8);
                // A translation keeps its bytes low bit first, however they travel.
                let order = if self.view.format == TapeFormat::Bytes {
                    debugger.bit_order()
                } else {
                    BitOrder::LowFirst
                };
                let value: u32 =
                    (0..8).map(|bit| tape.get(first + bit as i64) << order.place(bit)).sum();
                let text = if value < 0x80 { quoted_character(value) } else { String::new() };
                let name = if self.view.format == TapeFormat::GuardedBytes {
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

pub fn slots(view: TapeView, first: CellIndex) -> Vec<CellSlot> {
    let grouping = Grouping::new(view);
    view.lay_out(first, |cell| if grouping.ends_group(cell) { 4 } else { 2 })
}

pub fn draw(buffer: &mut Buffer, view: TapeView, slots: &[CellSlot]) {
    let grouping = Grouping::new(view);
    let tape = view.tape();
    let area = view.scene.area();
    let theme = view.scene.look.theme;
    for group in slots.chunk_by(|left, right| left.y == right.y && !grouping.ends_group(left.cell))
    {
        let first = group[0];
        let room = group.iter().map(|slot| usize::from(slot.width)).sum::<usize>();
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
    for (index, &CellSlot { cell, x, y, width }) in slots.iter().enumerate() {
        let bit = if tape.has(cell) { tape.get(cell).to_string() } else { "·".to_owned() };
        let style = view.value_style(cell);
        let is_final =
            usize::try_from(cell.0).is_ok_and(|cell| cell < settled_cells(view.scene.debugger));
        put(buffer, area, (x, y + 1), &bit, if is_final { style.underlined() } else { style });
        if width > 2 {
            put(buffer, area, (x + 2, y + 1), "│", DIM);
        }
        if view.is_just_stored(cell) {
            put(buffer, area, (x + 1, y + 1), "*", theme.good());
        }
        // A marker comes first, and then whatever has room before the next marker or label.
        let label = view.label(cell).map(|label| (drawable(label), theme.loops()));
        let heading = label.or_else(|| grouping.is_numbered(cell).then(|| (cell.to_string(), DIM)));
        let (symbol, style) = view.marker(cell).unwrap_or(("", DIM));
        put(buffer, area, (x, y), symbol, style);
        let is_taken = |slot: &&CellSlot| {
            slot.y != y || view.marker(slot.cell).is_some() || view.label(slot.cell).is_some()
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
