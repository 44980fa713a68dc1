//! Recognises *comment loops*: brackets that are there only to keep a comment's punctuation from
//! running. They stand where the cell is zero, so the run skips them, as in `[-][Done, at last.]`.

use super::prose::is_only_prose;
use crate::lang::{Op, Pc, Program};

/// How many commands to look back for a use of a cell.
const MAX_COMMANDS_LOOKED_BACK: usize = 200;

impl Program {
    /// Whether the loop that opens here holds only prose, and tests a cell that seems to be zero.
    /// In `+[add one]` the brackets hide nothing: the run enters them and never leaves.
    pub(super) fn is_comment_loop(&self, open: Pc) -> bool {
        let id = self.loop_of_bracket(open);
        let body = self.span(open).end..self.offset(self.loop_by_id(id).close);
        !self.has_inner_loops(id)
            && is_only_prose(self.source().slice(body), self.dialect())
            && !self.is_cell_in_use(open)
    }

    /// Whether there is evidence that the cell under the pointer at `pc` is non-zero: it was
    /// changed, printed or tested after the last loop that ended on it. When unsure this says no,
    /// so a doubtful loop counts as a comment.
    fn is_cell_in_use(&self, pc: Pc) -> bool {
        // Walking backwards, this is how far left of that cell the pointer is.
        let mut distance = 0;
        // For each loop that the walk has entered by its closing bracket, the distance there.
        let mut distances_at_loop_ends = Vec::new();
        for &op in self.ops()[..pc.index()].iter().rev().take(MAX_COMMANDS_LOOKED_BACK) {
            distance += op.pointer_shift();
            // Only a plain loop ends on zero. Boop's `CloseWhileZero` ends on any other value.
            if distance == 0 && op == Op::Close {
                return false;
            }
            if distance == 0 && (op.stores_to_cell() || op.writes_output() || op == Op::Open) {
                return true;
            }
            if op.closes_loop() {
                distances_at_loop_ends.push(distance);
            } else if op.opens_loop()
                && distances_at_loop_ends
                    .pop()
                    .is_some_and(|distance_at_end| distance_at_end != distance)
            {
                // The loop moves the pointer, so the commands before it are on unknown cells.
                return false;
            }
        }
        false
    }
}
