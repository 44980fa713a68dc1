//! An edit of one command.

use super::patch::{Hunk, Patch};
use crate::lang::{Op, Pc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SingleEditKind {
    Delete,
    /// Before the command.
    Insert(Op),
    /// With the next command.
    Swap,
    Replace(Op),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SingleEdit {
    pub at: Pc,
    pub kind: SingleEditKind,
}

impl SingleEdit {
    /// Every edit at one place, which may be the end.
    pub(super) fn all_at(at: Pc, ops: &[Op], alphabet: &[Op]) -> impl Iterator<Item = Self> {
        let has_own = at.index() < ops.len();
        let has_next = at.index() + 1 < ops.len();
        let insertions = alphabet.iter().map(|&op| SingleEditKind::Insert(op));
        let replacements =
            alphabet.iter().filter(move |_| has_own).map(|&op| SingleEditKind::Replace(op));
        let others =
            [has_own.then_some(SingleEditKind::Delete), has_next.then_some(SingleEditKind::Swap)];
        others
            .into_iter()
            .flatten()
            .chain(insertions)
            .chain(replacements)
            .map(move |kind| Self { at, kind })
    }

    pub(super) fn hunk(self, ops: &[Op]) -> Hunk {
        let at = self.at.index();
        let (removed, added) = match self.kind {
            SingleEditKind::Insert(op) => (0, vec![op]),
            SingleEditKind::Delete => (1, Vec::new()),
            SingleEditKind::Replace(op) => (1, vec![op]),
            SingleEditKind::Swap => (2, vec![ops[at + 1], ops[at]]),
        };
        Hunk { removed: at..at + removed, ..Hunk::before(self.at, added) }
    }

    /// Just as it says, with nothing tidied.
    pub(super) fn patch(self, ops: &[Op]) -> Patch {
        Patch(vec![self.hunk(ops)])
    }
}
