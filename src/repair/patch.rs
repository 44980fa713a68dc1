//! A change to a list of commands, and the same change in the source.

use std::collections::VecDeque;
use std::ops::Range;

use crate::lang::{Brackets, Dialect, Op, Pc, Program, Syntax, Written, parse};
use crate::source::{Source, Splice, spliced_text};

/// Commands that take the place of some others, or of none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hunk {
    pub removed: Range<usize>,
    pub added: Vec<Op>,
    pub anchor: Anchor,
}

/// Which neighbour an insertion is written beside, where a comment or a line end parts the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Previous,
    Next,
}

/// Its hunks are in order, and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch(pub Vec<Hunk>);

impl Hunk {
    pub fn before(at: Pc, added: impl IntoIterator<Item = Op>) -> Self {
        Self {
            removed: at.index()..at.index(),
            added: added.into_iter().collect(),
            anchor: Anchor::Next,
        }
    }

    /// `end` is just past the commands that it follows.
    pub fn after(end: Pc, added: impl IntoIterator<Item = Op>) -> Self {
        Self { anchor: Anchor::Previous, ..Self::before(end, added) }
    }

    /// Cancels the opposites that meet at its seams, as far as `room` allows.
    fn tidy(&mut self, ops: &[Op], room: Range<usize>, dialect: Dialect) {
        let cancel = |one: Option<&Op>, other: Option<&Op>| {
            one.zip(other).is_some_and(|(&one, &other)| undoing(one, dialect) == Some(other))
        };
        let mut added = VecDeque::from(std::mem::take(&mut self.added));
        let Range { start, end } = &mut self.removed;
        loop {
            let previous = ops[room.start..*start].last();
            let next = ops[*end..room.end].first();
            if cancel(previous, added.front()) {
                added.pop_front();
                *start -= 1;
            } else if cancel(added.back(), next) {
                added.pop_back();
                *end += 1;
            } else if added.is_empty() && cancel(previous, next) {
                *start = *start - 1;
                *end = *end + 1;
            } else {
                break;
            }
        }
        self.added = added.into();
    }

    fn splices(&self, written: &Written, program: &Program) -> Vec<Splice> {
        let dialect = program.dialect();
        let spell =
            |ops: &[Op]| -> String { ops.iter().filter_map(|&op| dialect.spell(op)).collect() };
        let span = |index: usize| program.span_from(written.offsets[index]);
        if self.removed.is_empty() {
            let at = self.removed.start;
            let follows = |&previous: &usize| {
                self.anchor == Anchor::Previous
                    || at == written.ops.len()
                    || self.added.first() == Some(&written.ops[previous])
            };
            let offset = match at.checked_sub(1).filter(follows) {
                _ if let Some(&offset) = written.insertion_points.get(&Pc(at as u32)) => offset,
                Some(previous) => span(previous).end,
                None => written.offsets.get(at).copied().unwrap_or(program.code_end()),
            };
            return vec![Splice { range: offset..offset, text: spell(&self.added) }];
        }
        // Each new command takes the place of an old one, and the last place takes the rest.
        let mut added = &self.added[..];
        let replace = |index: usize| {
            let share =
                if index + 1 == self.removed.end { added.len() } else { added.len().min(1) };
            let own;
            (own, added) = added.split_at(share);
            // A comment between 👉 and its partner stays.
            let comment = program
                .source()
                .slice(span(index))
                .replace(|symbol| dialect.is_significant(symbol), "");
            Splice { range: span(index), text: spell(own) + &comment }
        };
        self.removed.clone().map(replace).collect()
    }
}

/// The command that takes another back.
pub fn undoing(op: Op, dialect: Dialect) -> Option<Op> {
    match op {
        Op::Increment if dialect.spell(Op::Decrement).is_none() => Some(op),
        Op::Increment | Op::Decrement | Op::Left | Op::Right => op.opposite(),
        _ => None,
    }
}

impl Patch {
    /// So that deleting the second `+` of `[>+>+<<-]` leaves `[>+<-]`. It can only spare a run
    /// steps and faults, so whatever passed still does.
    pub fn tidied(mut self, ops: &[Op], dialect: Dialect) -> Self {
        let mut floor = 0;
        for index in 0..self.0.len() {
            let ceiling = self.0.get(index + 1).map_or(ops.len(), |next| next.removed.start);
            self.0[index].tidy(ops, floor..ceiling, dialect);
            floor = self.0[index].removed.end;
        }
        self
    }

    /// Whether it puts a command in the place of a comment's punctuation, which may only be deleted.
    pub fn garbles_a_comment(&self, written: &Written, program: &Program) -> bool {
        let replacing = self.0.iter().filter(|hunk| !hunk.added.is_empty());
        let mut replaced = replacing.flat_map(|hunk| &written.offsets[hunk.removed.clone()]);
        replaced.any(|&offset| program.is_punctuation(offset))
    }

    pub fn apply(&self, ops: &[Op]) -> Vec<Op> {
        let mut patched = Vec::with_capacity(ops.len() + 8);
        let mut copied = 0;
        for hunk in &self.0 {
            patched.extend(&ops[copied..hunk.removed.start]);
            patched.extend(&hunk.added);
            copied = hunk.removed.end;
        }
        patched.extend(&ops[copied..]);
        patched
    }

    /// `None` if brackets are left unmatched, or an assertion is spoilt.
    pub fn program(&self, written: &Written, original: &Program) -> Option<Program> {
        if original.assertions().is_empty() {
            return Program::of_ops(original.dialect(), self.apply(&written.ops).into_iter());
        }
        // Only the text says on which side of an assertion each command is.
        let text = spliced_text(original.source().text(), &self.splices(written, original));
        let syntax = Syntax { brackets: Brackets::Matched, ..original.syntax() };
        let edited = parse(Source::new("", text), syntax).ok()?.program;
        let claims = |own: &Program| {
            own.assertions().iter().map(|own| (own.cell, own.value)).collect::<Vec<_>>()
        };
        (claims(&edited) == claims(original)).then_some(edited)
    }

    /// Where a command that the patch leaves alone is afterwards.
    pub fn moved(&self, pc: Pc) -> Pc {
        let earlier = self.0.iter().filter(|hunk| hunk.removed.start < pc.index());
        Pc(earlier.fold(pc.index(), |index, hunk| index + hunk.added.len() - hunk.removed.len())
            as u32)
    }

    pub fn splices(&self, written: &Written, program: &Program) -> Vec<Splice> {
        self.0.iter().flat_map(|hunk| hunk.splices(written, program)).collect()
    }
}
