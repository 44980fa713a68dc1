//! A single edit: one that deletes, inserts, replaces or swaps one command.

use super::patch::{Hunk, Patch};
use crate::lang::{Op, Pc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SingleEditKind {
    Delete,
    /// Inserts this before the command.
    Insert(Op),
    /// Swaps the command with the next one.
    Swap,
    Replace(Op),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SingleEdit {
    /// The command that is edited. For an insertion, it may be the end of the program.
    pub at: Pc,
    pub kind: SingleEditKind,
}

impl SingleEdit {
    /// Every single edit at one place. `ops` is the program, and `alphabet` has the commands that
    /// may be put in.
    pub(super) fn all_at(at: Pc, ops: &[Op], alphabet: &[Op]) -> impl Iterator<Item = Self> {
        let has_command = at.index() < ops.len();
        let has_next = at.index() + 1 < ops.len();
        let deletion = has_command.then_some(SingleEditKind::Delete);
        let swap = has_next.then_some(SingleEditKind::Swap);
        let insertions = alphabet.iter().map(|&op| SingleEditKind::Insert(op));
        let replacing_ops = if has_command { alphabet } else { &[] };
        let replacements = replacing_ops.iter().map(|&op| SingleEditKind::Replace(op));
        let kinds = deletion.into_iter().chain(swap).chain(insertions).chain(replacements);
        kinds.map(move |kind| Self { at, kind })
    }

    /// This edit as a range of `ops` and the commands that replace it.
    pub(super) fn hunk(self, ops: &[Op]) -> Hunk {
        let at = self.at.index();
        let (removed_count, added) = match self.kind {
            SingleEditKind::Insert(op) => (0, vec![op]),
            SingleEditKind::Delete => (1, Vec::new()),
            SingleEditKind::Replace(op) => (1, vec![op]),
            SingleEditKind::Swap => (2, vec![ops[at + 1], ops[at]]),
        };
        Hunk { removed: at..at + removed_count, ..Hunk::before(self.at, added) }
    }

    /// A patch (a list of hunks) of exactly this edit. Any pair such as `+-` that it leaves behind
    /// stays in.
    pub(super) fn patch(self, ops: &[Op]) -> Patch {
        Patch { hunks: vec![self.hunk(ops)] }
    }
}
