//! A Boolshit tape and its input, as far as a frame has time to read them.

use crate::boolshit::{Cells, Index};
use crate::debugger::Debugger;
use crate::tui::paint::clipped;
use crate::vm::Bits;

/// A frame reads no more of a tape than this.
pub const CELLS_READ: usize = 1 << 16;

/// The tape as it stands.
pub fn present_cells(debugger: &Debugger) -> Cells<'_> {
    Cells::of(&debugger.machine().tape).cut(CELLS_READ)
}

/// The string that the input picks.
pub fn picked(debugger: &Debugger) -> Index {
    Index::of(&debugger.streams().input.bits)
}

pub fn quoted(bits: &Bits, width: usize) -> String {
    let start: Bits = bits.as_slice().iter().by_vals().take(width).collect();
    clipped(&format!("\"{start}\""), width)
}
