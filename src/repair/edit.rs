//! An edit of one command, in a list of commands and in the source.

use crate::lang::{Op, Pc, Program, Written, is_amid_prose};
use crate::source::{Offset, Splice};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EditKind {
    /// Before the command.
    Insert(Op),
    Delete,
    Replace(Op),
    /// With the next command.
    Swap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit {
    pub at: Pc,
    pub kind: EditKind,
}

/// How usual a slip is. The likeliest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likelihood {
    PunctuationInProse,
    Miscount,
    Opposite,
    StrayOrMissing,
    Other,
}

/// An edit that gives the expected output, and how to make it in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub edit: Edit,
    pub splices: Vec<Splice>,
}

impl Edit {
    /// How many commands it takes out from `at` on, and those that it puts there.
    pub(super) fn change(self, ops: &[Op]) -> (usize, [Option<Op>; 2]) {
        let at = self.at.index();
        match self.kind {
            EditKind::Insert(op) => (0, [Some(op), None]),
            EditKind::Delete => (1, [None, None]),
            EditKind::Replace(op) => (1, [Some(op), None]),
            EditKind::Swap => (2, [Some(ops[at + 1]), Some(ops[at])]),
        }
    }

    pub(super) fn apply(self, ops: &[Op]) -> impl Iterator<Item = Op> {
        let (at, (removed, added)) = (self.at.index(), self.change(ops));
        ops[..at]
            .iter()
            .copied()
            .chain(added.into_iter().flatten())
            .chain(ops[at + removed..].iter().copied())
    }

    /// Where a command that the edit leaves alone is afterwards.
    pub(super) fn moved(self, pc: Pc) -> Pc {
        match self.kind {
            EditKind::Insert(_) if pc > self.at => pc.next(),
            EditKind::Delete if pc > self.at => Pc(pc.0 - 1),
            _ => pc,
        }
    }

    pub(super) fn likelihood(self, written: &Written, program: &Program) -> Likelihood {
        let (ops, at) = (&written.ops, self.at.index());
        let before = at.checked_sub(1).map(|index| ops[index]);
        match self.kind {
            EditKind::Delete if is_amid_prose(program.source(), written.offsets[at]) => {
                Likelihood::PunctuationInProse
            }
            EditKind::Delete if [before, ops.get(at + 1).copied()].contains(&Some(ops[at])) => {
                Likelihood::Miscount
            }
            EditKind::Insert(op) if [before, ops.get(at).copied()].contains(&Some(op)) => {
                Likelihood::Miscount
            }
            EditKind::Replace(op) if op.opposite() == Some(ops[at]) => Likelihood::Opposite,
            EditKind::Delete | EditKind::Insert(_) | EditKind::Swap => Likelihood::StrayOrMissing,
            EditKind::Replace(_) => Likelihood::Other,
        }
    }

    pub(super) fn in_source(self, written: &Written, program: &Program) -> Repair {
        let at = self.at.index();
        let spell = |op| program.dialect().spell(op).unwrap_or_default();
        let span = |index: usize| program.span_from(written.offsets[index]);
        // A comment between 👉 and its partner stays.
        let replace = |index, text: String| {
            let comment = program
                .source()
                .slice(span(index))
                .replace(|symbol| program.dialect().is_significant(symbol), "");
            Splice { range: span(index), text: text + &comment }
        };
        let splices = match self.kind {
            EditKind::Insert(op) => {
                let offset = match at.checked_sub(1) {
                    Some(before) if at == written.ops.len() || written.ops[before] == op => {
                        span(before).end
                    }
                    _ => written.offsets.get(at).copied().unwrap_or(program.code_end()),
                };
                vec![Splice { range: offset..offset, text: spell(op) }]
            }
            EditKind::Delete => vec![replace(at, String::new())],
            EditKind::Replace(op) => vec![replace(at, spell(op))],
            EditKind::Swap => vec![
                replace(at, spell(written.ops[at + 1])),
                replace(at + 1, spell(written.ops[at])),
            ],
        };
        Repair { edit: self, splices }
    }
}

impl Repair {
    pub fn offset(&self) -> Offset {
        self.splices[0].range.start
    }
}
