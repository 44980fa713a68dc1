//! Draws a tape whose cells hold numbers, as Brainfuck's do.

use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

use super::format::TapeFormat;
use super::view::{CellSlot, TapeView};
use crate::tui::paint::{DIM, clipped, draw_text, quoted_character, sanitized};
use crate::vm::CellIndex;

/// A longer label does not make the cells any wider, and is clipped.
const MAX_LABEL_WIDTH: usize = 10;
/// The rows of a cell, from the top.
const INDEX_ROW: u16 = 0;
const VALUE_ROW: u16 = 1;
const CAPTION_ROW: u16 = 2;

const MIN_CELL_WIDTH: u16 = 6;
/// The columns after a cell's text, for the `*` of a cell just stored to, and the `│`.
const SUFFIX_WIDTH: usize = 2;

/// Lays cells out from `first` on. They all get the least width in which every visible one fits.
pub fn slots(view: TapeView, first: CellIndex) -> Vec<CellSlot> {
    let width_needed = |slot: &CellSlot| {
        let label = view.label(slot.cell).map_or(0, |label| label.width().min(MAX_LABEL_WIDTH));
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
    let mut draw_right_aligned = |row, text: &str, style| {
        draw_text(
            buffer,
            area,
            (x + text_width.saturating_sub(text.width()) as u16, y + row),
            text,
            style,
        );
    };
    let (marker, style) = view.marker(cell).unwrap_or(("", DIM));
    draw_right_aligned(INDEX_ROW, &format!("{marker}{cell}"), style);
    // The spaces carry any highlight across the whole cell.
    draw_right_aligned(VALUE_ROW, &" ".repeat(text_width), view.value_style(cell));
    draw_right_aligned(VALUE_ROW, &value_text(view, cell), view.value_style(cell));
    match view.label(cell) {
        Some(label) => draw_right_aligned(
            CAPTION_ROW,
            &clipped(&sanitized(label), text_width),
            theme.second_accent(),
        ),
        None if view.format == TapeFormat::Character => {}
        None => draw_right_aligned(CAPTION_ROW, &as_character(view, view.tape().get(cell)), DIM),
    }
    if view.is_just_stored(cell) {
        draw_text(buffer, area, (x + width - 2, y + VALUE_ROW), "*", theme.good());
    }
    draw_text(buffer, area, (x + width - 1, y + VALUE_ROW), "│", DIM);
}

/// The character that writing a value would output. It is empty if the value is only one byte
/// of a longer character.
pub fn as_character(view: TapeView, value: u32) -> String {
    if view.tape().rules().io.is_whole_character(value) {
        quoted_character(value)
    } else {
        String::new()
    }
}

/// A cell's value in the view's format, or a dot for a cell beyond the tape's end.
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
