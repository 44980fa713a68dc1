//! What drawing a tape of cells and a tape of bits have in common.

use std::num::NonZeroU16;

use ratatui::style::Style;

use super::format::TapeFormat;
use crate::debugger::StopKind;
use crate::tui::paint::{BOLD, CURRENT, DIM, SELECTED};
use crate::tui::pane::Scene;
use crate::vm::{CellIndex, Tape};

/// Indices, values, and captions.
pub const STRIP_HEIGHT: u16 = 3;

/// Where a cell is drawn, within the pane.
#[derive(Clone, Copy, Debug)]
pub struct CellSlot {
    pub cell: CellIndex,
    pub x: u16,
    pub y: u16,
    pub width: u16,
}

#[derive(Clone, Copy)]
pub struct TapeView<'a> {
    pub scene: Scene<'a>,
    pub format: TapeFormat,
    pub selection: Option<CellIndex>,
    /// Rows start at multiples of this, so that records line up.
    pub row_width: Option<NonZeroU16>,
}

impl<'a> TapeView<'a> {
    pub fn tape(&self) -> &'a Tape {
        &self.scene.debugger.machine().tape
    }

    pub fn label(&self, cell: CellIndex) -> Option<&'a str> {
        self.scene.debugger.labels().of(cell)
    }

    /// The view starts at a multiple of this, where it can.
    pub fn alignment(&self) -> i64 {
        self.row_width.map_or(self.format.group_size(), |width| width.get().into())
    }

    fn pointer(&self) -> CellIndex {
        self.scene.debugger.machine().now.pointer
    }

    /// The cell that keys act on, and that the pane follows.
    pub fn target(&self) -> CellIndex {
        self.selection.unwrap_or(self.pointer())
    }

    pub fn marker(&self, cell: CellIndex) -> Option<(&'static str, Style)> {
        let Scene { debugger, look, .. } = self.scene;
        match cell {
            _ if cell == self.pointer() => Some(("▼", look.theme.accent())),
            _ if Some(cell) == self.selection => Some(("▽", BOLD)),
            _ => debugger.stops().find(StopKind::Watch(cell)).map(|_| ("●", look.theme.bad())),
        }
    }

    pub fn value_style(&self, cell: CellIndex) -> Style {
        let style = match cell {
            _ if self.is_just_stored(cell) => self.scene.look.theme.good(),
            _ if self.tape().get(cell) == 0 && cell != self.pointer() => DIM,
            _ => Style::new(),
        };
        match cell {
            _ if cell == self.pointer() => style.patch(CURRENT),
            _ if Some(cell) == self.selection => style.patch(SELECTED),
            _ => style,
        }
    }

    /// Whether the last step stored to the cell. A store never jumps or moves the pointer, so it
    /// would be the command just before the next one, and the pointer would still be on the cell.
    pub fn is_just_stored(&self, cell: CellIndex) -> bool {
        let debugger = self.scene.debugger;
        let last = debugger.machine().now.pc.previous().and_then(|pc| debugger.program().op(pc));
        cell == self.pointer() && last.is_some_and(|op| op.stores_to_cell())
    }

    /// The cells that fit in the pane when it starts with `first`.
    pub fn lay_out(&self, first: CellIndex, width_of: impl Fn(CellIndex) -> u16) -> Vec<CellSlot> {
        let area = self.scene.area();
        let mut x = 1;
        let mut y = 0;
        let place = |cell: CellIndex| {
            let width = width_of(cell);
            let starts_row = self.row_width.is_some() && cell.0.rem_euclid(self.alignment()) == 0;
            if (starts_row || x + width > area.width) && x > 1 {
                x = 1;
                y = y + STRIP_HEIGHT;
            }
            x += width;
            (y == 0 || y + STRIP_HEIGHT <= area.height).then_some(CellSlot {
                cell,
                x: x - width,
                y,
                width,
            })
        };
        (0..).map(|index| first + index).map_while(place).collect()
    }
}
