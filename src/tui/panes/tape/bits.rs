//! Draws a tape of one-bit cells. The bits are in groups, such as bytes or Boolshit's strings, and
//! a caption under each group says what it stands for.
//!
//! The picture shows the format `GuardedBytes`, for a Brainfuck program translated into Boolfuck.
//! That stores each Brainfuck cell as a *guard bit*, which is zero between commands, and then eight
//! bits with the low one first. The number in brackets is the index of the Brainfuck cell.
//!
//! ```text
//! │ 9                     18        ▼           │
//! │ 0 │ 0 1 0 0 0 1 1 0 │ 0 │ 1 1 0 0 0 1 1 0 │ │
//! │     [1] 98 0x62 b         [2] 99 0x63 c     │
//! ```
//!
//! Boolshit reads its tape as numbered *strings*: each bit comes after a 1, and a 0 ends the
//! string, so the cells `1 0 1 1 0` are "01". The input *picks* one string as the answer.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::format::TapeFormat;
use super::view::{CellSlot, TapeView};
use crate::lang::BitOrder;
use crate::tui::paint::{BOLD, DIM, clipped, draw_text, quoted_character, sanitized};
use crate::tui::panes::boolshit::queries::{
    MAX_CELLS_PER_FRAME, current_cells, final_cell_count, picked_string_index,
};
use crate::vm::CellIndex;

/// Strings are looked for this many cells to each side of the selection or the pointer.
const STRING_SEARCH_RADIUS: usize = 8 * 1024;

/// A caption is made from no more of a string's cells than this.
const MAX_CAPTION_CELLS: usize = 400;
/// In the format `Strings`, every cell whose index is a multiple of this has its index shown.
const NUMBERED_CELL_INTERVAL: i64 = 5;
/// A bit and a space.
const BIT_WIDTH: u16 = 2;
/// The last bit of a group also has a `│` and a space.
const LAST_BIT_WIDTH: u16 = 4;

/// One of Boolshit's strings, as it lies on the tape.
struct TapeString {
    cells: Range<usize>,
    number: usize,
}

/// Divides the tape into groups, according to the view's format.
struct Grouping<'a> {
    view: TapeView<'a>,
    /// The strings near the cells in view. It is empty unless the format is `Strings`.
    strings: Vec<TapeString>,
}

impl<'a> Grouping<'a> {
    fn new(view: TapeView<'a>) -> Self {
        let mut strings = Vec::new();
        let centre = view.target_cell().0.max(0) as usize;
        // Strings can only be decoded from cell 0 on, so none are shown beyond the cells that one
        // frame may read.
        if view.format == TapeFormat::Strings && centre < MAX_CELLS_PER_FRAME {
            strings = current_cells(view.context.debugger)
                .spans()
                .enumerate()
                .map(|(number, cells)| TapeString { cells, number })
                .skip_while(|string| string.cells.end + STRING_SEARCH_RADIUS < centre)
                .take_while(|string| string.cells.start < centre + STRING_SEARCH_RADIUS)
                .collect();
        }
        Self { view, strings }
    }

    fn string_at(&self, cell: CellIndex) -> Option<&TapeString> {
        let cell = usize::try_from(cell.0).ok()?;
        self.strings.get(self.strings.partition_point(|string| string.cells.end <= cell))
    }

    fn ends_group(&self, cell: CellIndex) -> bool {
        match self.view.format {
            TapeFormat::Bytes => cell.0.rem_euclid(8) == 7,
            // The guard bit is a group of its own.
            TapeFormat::GuardedBytes => matches!(cell.0.rem_euclid(9), 0 | 8),
            TapeFormat::Strings => {
                self.string_at(cell).is_some_and(|string| string.cells.end as i64 == cell.0 + 1)
            }
            _ => false,
        }
    }

    /// Whether the cell's index is shown above it.
    fn is_numbered(&self, cell: CellIndex) -> bool {
        cell.0.rem_euclid(self.view.format.group_size()) == 0
            && (self.view.format != TapeFormat::Strings || cell.0 % NUMBERED_CELL_INTERVAL == 0)
    }

    /// What the group that holds a cell stands for. `None` if the group has no caption.
    fn caption(&self, cell: CellIndex) -> Option<(String, Style)> {
        let format = self.view.format;
        match format {
            TapeFormat::Strings => Some(self.string_caption(self.string_at(cell)?)),
            // The guard bit has none.
            TapeFormat::GuardedBytes if cell.0.rem_euclid(format.group_size()) == 0 => None,
            TapeFormat::Bytes | TapeFormat::GuardedBytes => Some(self.byte_caption(cell)),
            _ => None,
        }
    }

    fn string_caption(&self, TapeString { cells, number }: &TapeString) -> (String, Style) {
        let debugger = self.view.context.debugger;
        let end = cells.end.min(cells.start + MAX_CAPTION_CELLS);
        // Drop the 1 before each bit, and the closing 0.
        let bits = current_cells(debugger).decode_string(cells.start..end).bits;
        let text =
            if bits.is_empty() { format!("#{number}") } else { format!("#{number} \"{bits}\"") };
        if picked_string_index(debugger).to_usize() == Some(*number) {
            (format!("▶{text}"), self.view.context.appearance.theme.accent())
        } else {
            (text, DIM)
        }
    }

    fn byte_caption(&self, cell: CellIndex) -> (String, Style) {
        let is_guarded = self.view.format == TapeFormat::GuardedBytes;
        let size = self.view.format.group_size();
        let group = cell.0.div_euclid(size);
        // The byte is the last eight cells of the group.
        let first = CellIndex(group * size + size - 8);
        // A translation stores its bytes low bit first, whatever the order of input and output.
        let order =
            if is_guarded { BitOrder::LowFirst } else { self.view.context.debugger.bit_order() };
        let tape = self.view.tape();
        let value: u32 =
            (0..8).map(|bit| tape.get(first + bit as i64) << order.place_in_byte(bit)).sum();
        let is_ascii = value < 0x80;
        let character = if is_ascii { quoted_character(value) } else { String::new() };
        let original_cell = if is_guarded { format!("[{group}] ") } else { String::new() };
        let text = format!("{original_cell}{value} {value:#04x} {character}");
        (text, if value == 0 { DIM } else { BOLD })
    }
}

/// Lays cells out from `first` on.
pub fn slots(view: TapeView, first: CellIndex) -> Vec<CellSlot> {
    let grouping = Grouping::new(view);
    view.lay_out(first, |cell| if grouping.ends_group(cell) { LAST_BIT_WIDTH } else { BIT_WIDTH })
}

pub fn draw(buffer: &mut Buffer, view: TapeView, slots: &[CellSlot]) {
    let grouping = Grouping::new(view);
    let in_same_group =
        |left: &CellSlot, right: &CellSlot| left.y == right.y && !grouping.ends_group(left.cell);
    for group in slots.chunk_by(in_same_group) {
        let first = group[0];
        let width: usize = group.iter().map(|slot| usize::from(slot.width)).sum();
        if let Some((caption, style)) = grouping.caption(first.cell) {
            let caption = clipped(caption.trim_end(), width - 1);
            draw_text(buffer, view.context.area(), (first.x, first.y + 2), &caption, style);
        }
    }
    for (index, &slot) in slots.iter().enumerate() {
        draw_bit(buffer, view, slot);
        draw_heading(buffer, &grouping, slot, &slots[index + 1..]);
    }
}

/// Draws one bit. In Boolshit, one that is proved never to change again is underlined.
fn draw_bit(buffer: &mut Buffer, view: TapeView, CellSlot { cell, x, y, width }: CellSlot) {
    let tape = view.tape();
    let area = view.context.area();
    let bit = if tape.has_cell(cell) { tape.get(cell).to_string() } else { "·".to_owned() };
    let style = view.value_style(cell);
    let is_final =
        usize::try_from(cell.0).is_ok_and(|cell| cell < final_cell_count(view.context.debugger));
    draw_text(buffer, area, (x, y + 1), &bit, if is_final { style.underlined() } else { style });
    if width == LAST_BIT_WIDTH {
        draw_text(buffer, area, (x + BIT_WIDTH, y + 1), "│", DIM);
    }
    if view.is_just_stored(cell) {
        draw_text(buffer, area, (x + 1, y + 1), "*", view.context.appearance.theme.good());
    }
}

/// Draws what is above a bit: any marker, such as the pointer's `▼`, and then its label or its
/// index. That may run on over the following cells, up to the next marker or label. A label that
/// does not fit is clipped, and an index that does not fit is left out.
fn draw_heading(buffer: &mut Buffer, grouping: &Grouping, slot: CellSlot, following: &[CellSlot]) {
    let CellSlot { cell, x, y, .. } = slot;
    let view = grouping.view;
    let area = view.context.area();
    let (marker, marker_style) = view.marker(cell).unwrap_or(("", DIM));
    draw_text(buffer, area, (x, y), marker, marker_style);

    let start = x + marker.width() as u16;
    let end = following
        .iter()
        .take_while(|next| next.y == y)
        .find(|next| view.marker(next.cell).is_some() || view.label(next.cell).is_some())
        .map_or(area.width, |next| next.x);
    let width = usize::from(end.saturating_sub(start));
    if let Some(label) = view.label(cell) {
        let style = view.context.appearance.theme.second_accent();
        draw_text(buffer, area, (start, y), &clipped(&sanitized(label), width), style);
    } else if grouping.is_numbered(cell) {
        let index = cell.to_string();
        if index.width() <= width {
            draw_text(buffer, area, (start, y), &index, DIM);
        }
    }
}
