//! Draws a tape whose cells hold numbers, as Brainfuck's do.

use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

use super::format::TapeFormat;
use super::view::{CellSlot, TapeView};
use crate::tui::paint::{DIM, clipped, draw_text, quoted_character, sanitized};
use crate::vm::CellIndex;

/// A longer label does not make the cells any wider, and is clipped.
const LONGEST_LABEL: usize = 10;
const MIN_CELL_WIDTH: u16 = 6;
/// The columns after a cell's text, for its `*` and its `│`.
const SUFFIX_WIDTH: usize = 2;

/// Lays cells out from `first` on. They all get the least width in which every visible one fits.
pub fn slots(view: TapeView, first: CellIndex) -> Vec<CellSlot> {
    let width_needed = |slot: &CellSlot| {
        let label = view.label(slot.cell).map_or(0, |label| label.width().min(LONGEST_LABEL));
        let index_and_marker = slot.cell.to_string().len() + 1;
        SUFFIX_WIDTH + value_text(view, slot.cell).width().max(index_and_marker).max(label)
    };
    let mut layouts = (MIN_CELL_WIDTH..).map(|width| view.lay_out(first, |_| width));
    layouts
        .find(|slots| slots.iter().all(|slot| width_needed(slot) <= slot.width.into()))
        .unwrap_or_default()
}

pub fn draw(buffer: &mut Buffer, view: TapeView, CellSlot { cell, x, y, width }: CellSlot) {
    let area = view.context.area();
    let theme = view.context.appearance.theme;
    let text_width = usize::from(width) - SUFFIX_WIDTH;
    let mut right_aligned = |row, text: &str, style| {
        draw_text(
            buffer,
            area,
            (x + text_width.saturating_sub(text.width()) as u16, y + row),
            text,
            style,
        );
    };
    let (marker, style) = view.marker(cell).unwrap_or(("", DIM));
    right_aligned(0, &format!("{marker}{cell}"), style);
    right_aligned(1, &" ".repeat(text_width), view.value_style(cell));
    right_aligned(1, &value_text(view, cell), view.value_style(cell));
    match view.label(cell) {
        Some(label) => {
            right_aligned(2, &clipped(&sanitized(label), text_width), theme.second_accent())
        }
        None if view.format == TapeFormat::Character => {}
        None => right_aligned(2, &as_character(view, view.tape().get(cell)), DIM),
    }
    if view.is_just_stored(cell) {
        draw_text(buffer, area, (x + width - 2, y + 1), "*", theme.good());
    }
    draw_text(buffer, area, (x + width - 1, y + 1), "│", DIM);
}

/// The character that writing a value would output. It is empty if that is only part of one.
pub fn as_character(view: TapeView, value: u32) -> String {
    if view.tape().rules().io.is_whole_character(value) {
        quoted_character(value)
    } else {
        String::new()
    }
}

fn value_text(view: TapeView, cell: CellIndex) -> String {
    if !view.tape().has_cell(cell) {
        return "·".to_owned();
    }
    let value = view.tape().get(cell);
    match view.format {
        TapeFormat::Hex => format!("{value:02x}"),
        TapeFormat::Binary => format!("{value:08b}"),
        TapeFormat::Character => match as_character(view, value) {
            text if text.is_empty() => format!("\\x{value:02x}"),
            text => text,
        },
        _ => value.to_string(),
    }
}
