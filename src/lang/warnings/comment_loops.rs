//! Recognises brackets that are there to keep a comment's punctuation from running.

use super::prose::is_only_prose;
use crate::lang::{Op, Pc, Program};

/// How many commands to look back for a use of a cell.
const REACH: usize = 200;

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

    /// Whether the cell at the pointer was changed, printed or tested since a loop last cleared it.
    fn is_cell_in_use(&self, pc: Pc) -> bool {
        let mut distance = 0;
        let mut at_loop_ends = Vec::new();
        for &op in self.ops()[..pc.index()].iter().rev().take(REACH) {
            distance += op.shift();
            if distance == 0 && op == Op::Close {
                return false;
            }
            if distance == 0 && (op.stores_to_cell() || op.writes() || op == Op::Open) {
                return true;
            }
            if op.closes_loop() {
                at_loop_ends.push(distance);
            } else if op.opens_loop() && at_loop_ends.pop().is_some_and(|end| end != distance) {
                // The loop moves the pointer, so the commands before it are on unknown cells.
                return false;
            }
        }
        false
    }
}
