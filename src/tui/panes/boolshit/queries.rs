//! What the Input, Output and Tape panes need to know about a Boolshit run.

use crate::boolshit::{CellSequence, StringIndex};
use crate::debugger::Debugger;
use crate::tui::paint::clipped;
use crate::vm::{Bits, with_commas};

/// Drawing a frame reads no more cells than this, so that it stays quick.
pub const MAX_CELLS_PER_FRAME: usize = 1 << 16;

/// The tape at the current step, up to [`MAX_CELLS_PER_FRAME`].
pub fn current_cells(debugger: &Debugger) -> CellSequence<'_> {
    CellSequence::from_tape(&debugger.machine().tape).truncated(MAX_CELLS_PER_FRAME)
}

/// The number of the string that the input picks as the answer.
pub fn picked_string_index(debugger: &Debugger) -> StringIndex {
    StringIndex::from_input(&debugger.streams().input.bits)
}

/// The bits in quotation marks, clipped to `width` columns.
pub fn quote_bits(bits: &Bits, width: usize) -> String {
    let first_bits: Bits = bits.as_slice().iter().by_vals().take(width).collect();
    clipped(&format!("\"{first_bits}\""), width)
}

/// How many cells, from cell 0 on, are proved never to change after the current step.
pub fn final_cell_count(debugger: &Debugger) -> usize {
    let proof = debugger.proof().filter(|proof| proof.step <= debugger.machine().registers.step);
    proof.map_or(0, |proof| proof.cells().prefix.len())
}

/// Says in words which cells the proof covers. Before the step that the proof starts from, they may
/// still change, and only their final values are known. `None` if no cell's final value is proved.
pub fn describe_proved_cells(debugger: &Debugger) -> Option<String> {
    let cells = debugger.proof()?.cells();
    let first_cells = |count: usize| format!("cells 0 to {}", with_commas(count as u64 - 1));
    match final_cell_count(debugger) {
        0 => {}
        1 => return Some("cell 0 no longer changes".to_owned()),
        count => return Some(format!("{} no longer change", first_cells(count))),
    }
    // A pattern repeats for ever, so it covers the rest of the tape.
    if !cells.pattern.is_empty() {
        return Some("each cell's end is proved".to_owned());
    }
    match cells.prefix.len() {
        0 => None,
        1 => Some("how cell 0 will end is proved".to_owned()),
        count => Some(format!("how {} will end is proved", first_cells(count))),
    }
}
