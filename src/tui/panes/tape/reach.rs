//! Works out from a program's text how much of the tape it can use. The layout needs that before
//! the run, since it must not change from step to step.

use crate::lang::{Op, Program};

/// A longer program is not looked at, as this is done for every frame.
const MAX_COMMANDS: usize = 8 * 1024;

/// The most cells that the pointer can visit. `None` if the text does not tell, as when a loop
/// moves the pointer further with each turn.
pub fn reachable_cell_count(program: &Program) -> Option<u16> {
    if program.ops().len() > MAX_COMMANDS {
        return None;
    }
    let mut pointer = 0;
    let mut lowest = 0;
    let mut highest = 0;
    let mut pointers_at_opens = Vec::new();
    for &op in program.ops() {
        if matches!(op, Op::DoublePointer | Op::HalvePointer) {
            return None;
        }
        if op.opens_loop() {
            pointers_at_opens.push(pointer);
        } else if op.closes_loop() && pointers_at_opens.pop() != Some(pointer) {
            return None;
        }
        pointer += op.pointer_shift();
        lowest = pointer.min(lowest);
        highest = pointer.max(highest);
    }
    u16::try_from(highest - lowest + 1).ok()
}
