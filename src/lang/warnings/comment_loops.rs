//! Recognises *comment loops*: brackets that are there only to keep a comment's punctuation from
//! running. They stand where the cell is zero, so the run skips them, as in `[-][Done, at last.]`.

use super::prose::is_only_prose;
use crate::lang::{Op, Pc, Program};

/// How many commands to look back for a use of a cell.
const LOOK_BACK_COMMANDS: usize = 200;

impl Program {
    /// Whether the loop that opens here holds only prose, and tests a cell that seems to be zero.
    /// In `+[add one]` the brackets hide nothing: the run enters them and never leaves.
    pub(super) fn is_comment_loop(&self, open: Pc) -> bool {
        let id = self.bracket_loop(open);
        let body = self.span(open).end..self.offset(self.loop_at(id).close);
        !self.has_inner_loops(id)
            && is_only_prose(self.source().slice(body), self.dialect())
            && !self.is_cell_in_use(open)
    }

    /// Whether the cell that is under the pointer at `pc` has been changed, printed or tested since
    /// a loop last ended on it, which would have left it zero.
    fn is_cell_in_use(&self, pc: Pc) -> bool {
        // Walking backwards, this is how far left of that cell the pointer is.
        let mut distance = 0;
        let mut distances_at_closes = Vec::new();
        for &op in self.ops()[..pc.index()].iter().rev().take(LOOK_BACK_COMMANDS) {
            distance += op.pointer_shift();
            if distance == 0 && op == Op::Close {
                return false;
            }
            if distance == 0 && (op.stores_to_cell() || op.writes() || op == Op::Open) {
                return true;
            }
            if op.closes_loop() {
                distances_at_closes.push(distance);
            } else if op.opens_loop()
                && distances_at_closes.pop().is_some_and(|end| end != distance)
            {
                // The loop moves the pointer, so the commands before it are on unknown cells.
                return false;
            }
        }
        false
    }
}
