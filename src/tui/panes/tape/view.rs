//! What drawing a tape of cells and a tape of bits have in common.

use std::num::NonZeroU16;

use ratatui::style::Style;

use super::format::TapeFormat;
use crate::debugger::StopKind;
use crate::tui::paint::{BOLD, DIM, HIGHLIGHT, SELECTED};
use crate::tui::pane::PaneContext;
use crate::vm::{CellIndex, Tape};

/// A strip is one row of cells. On the screen it has a row of indices, a row of values and a
/// row of captions.
pub const STRIP_HEIGHT: u16 = 3;

/// At least this many cells are shown after the last one that has been used.
pub const MARGIN_CELLS: u16 = 2;

/// Where a cell is drawn, within the pane.
#[derive(Clone, Copy, Debug)]
pub struct CellSlot {
    pub cell: CellIndex,
    pub x: u16,
    pub y: u16,
    pub width: u16,
}

/// The tape with the pane's settings. One is made for each frame or key.
#[derive(Clone, Copy)]
pub struct TapeView<'a> {
    pub context: PaneContext<'a>,
    pub format: TapeFormat,
    pub selection: Option<CellIndex>,
    /// How many cells the user wants in a strip, so that data which repeats at that interval lines
    /// up. `None` means as many as fit.
    pub row_width: Option<NonZeroU16>,
}

impl<'a> TapeView<'a> {
    pub fn tape(&self) -> &'a Tape {
        &self.context.debugger.machine().tape
    }

    /// The name that the cell has been given, if any.
    pub fn label(&self, cell: CellIndex) -> Option<&'a str> {
        self.context.debugger.labels().display_name(cell)
    }

    /// The view starts at a multiple of this, where it can. By default it is how many cells the
    /// format groups together, such as 8 bits for a byte.
    pub fn alignment(&self) -> i64 {
        self.row_width.map_or(self.format.group_size(), |width| width.get().into())
    }

    fn pointer(&self) -> CellIndex {
        self.context.debugger.machine().registers.pointer
    }

    /// The cell that keys act on, and that the pane follows.
    pub fn target_cell(&self) -> CellIndex {
        self.selection.unwrap_or(self.pointer())
    }

    /// The sign above a cell that has the pointer, the selection or a watch (which stops the run
    /// when the cell changes).
    pub fn marker(&self, cell: CellIndex) -> Option<(&'static str, Style)> {
        let PaneContext { debugger, appearance, .. } = self.context;
        if cell == self.pointer() {
            Some(("▼", appearance.theme.accent()))
        } else if Some(cell) == self.selection {
            Some(("▽", BOLD))
        } else if debugger.stops().find(StopKind::Watch(cell)).is_some() {
            Some(("●", appearance.theme.bad()))
        } else {
            None
        }
    }

    pub fn value_style(&self, cell: CellIndex) -> Style {
        let style = if self.is_just_stored(cell) {
            self.context.appearance.theme.good()
        } else if self.tape().get(cell) == 0 && cell != self.pointer() {
            DIM
        } else {
            Style::new()
        };
        if cell == self.pointer() {
            style.patch(HIGHLIGHT)
        } else if Some(cell) == self.selection {
            style.patch(SELECTED)
        } else {
            style
        }
    }

    /// Whether the last step stored to the cell. A store never jumps or moves the pointer, so it
    /// would be the command just before the next one, and the pointer would still be on the cell.
    pub fn is_just_stored(&self, cell: CellIndex) -> bool {
        let debugger = self.context.debugger;
        let previous_op =
            debugger.machine().registers.pc.previous().and_then(|pc| debugger.program().op(pc));
        cell == self.pointer() && previous_op.is_some_and(|op| op.stores_to_cell())
    }

    /// The slots without the last strips, if those are well beyond every cell that has been used,
    /// named or marked. A chosen row width asks for a full grid, so then all are kept.
    pub fn without_unused_strips(&self, mut slots: Vec<CellSlot>) -> Vec<CellSlot> {
        if self.row_width.is_some() {
            return slots;
        }
        let last_cell = self.tape().used().high.max(self.target_cell()) + i64::from(MARGIN_CELLS);
        let is_wanted = |cell: CellIndex| {
            cell <= last_cell || self.marker(cell).is_some() || self.label(cell).is_some()
        };
        let last_y = slots.iter().rfind(|slot| is_wanted(slot.cell)).map_or(0, |slot| slot.y);
        slots.retain(|slot| slot.y <= last_y);
        slots
    }

    /// Places as many cells as fit in the pane, from `first` on. There is always one strip.
    /// A strip ends between two of the format's groups, such as bytes.
    pub fn lay_out(&self, first: CellIndex, width_of: impl Fn(CellIndex) -> u16) -> Vec<CellSlot> {
        const LEFT_MARGIN: u16 = 1;
        /// A pane with room for fewer groups shows parts of them, since it could not otherwise keep
        /// the cells on both sides of the pointer in view.
        const MIN_WHOLE_GROUPS: u16 = 3;
        let area = self.context.area();
        let group_size = self.format.group_size();
        let group_width: u16 = (0..group_size).map(|cell| width_of(CellIndex(cell))).sum();
        let groups_per_strip = area.width.saturating_sub(LEFT_MARGIN) / group_width;
        let strip_count = (area.height / STRIP_HEIGHT).max(1);
        let keeps_groups_whole = group_size > 1
            && self.row_width.is_none()
            && groups_per_strip.saturating_mul(strip_count) >= MIN_WHOLE_GROUPS;
        let mut slots = Vec::new();
        let mut cell = first;
        let mut x = LEFT_MARGIN;
        let mut y = 0;
        loop {
            let width = width_of(cell);
            let starts_strip = self.row_width.is_some() && cell.0.rem_euclid(self.alignment()) == 0;
            let starts_whole_group = keeps_groups_whole && cell.0.rem_euclid(group_size) == 0;
            let width_needed = if starts_whole_group { group_width } else { width };
            if (starts_strip || x + width_needed > area.width) && x > LEFT_MARGIN {
                x = LEFT_MARGIN;
                y += STRIP_HEIGHT;
                if y + STRIP_HEIGHT > area.height {
                    return slots;
                }
            }
            slots.push(CellSlot { cell, x, y, width });
            x += width;
            cell += 1;
        }
    }
}
