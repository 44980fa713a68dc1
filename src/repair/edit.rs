//! The kinds of bug that a search can mend, and the change that each calls for.

use std::iter::repeat_n;

use super::patch::{Hunk, Patch, undoing};
use super::single_edit::{SingleEdit, SingleEditKind};
use crate::lang::{Op, Pc, Program, Written};
use crate::source::Offset;

/// The code of the digit 0.
pub const DIGIT_ZERO: u8 = b'0';

/// One command, so many times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repeated {
    pub op: Op,
    pub length: u8,
}

/// Some of a program's reads, or of its writes: a bit for each. The last bit is for all the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct IndexSet(pub u32);

/// When a digit that has been read is turned into its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conversion {
    AtOnce,
    /// Once it has been tested and echoed, and before the pointer leaves it.
    AfterUse,
}

/// Which commands are taken to be part of a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InComment {
    /// Those that end a word, join two, or are warned of.
    Punctuation,
    /// Those with a letter before them on their line.
    AfterWords,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    Single(SingleEdit),
    /// Comments have commands in them, and all of those go.
    Comments(InComment),
    /// A digit was taken for its number: these reads lose 48, and these writes gain it.
    Digits {
        reads: IndexSet,
        writes: IndexSet,
        conversion: Conversion,
    },
    /// A wrong constant or distance. The run may cancel some of the one before it.
    Constant {
        at: Pc,
        run: Repeated,
    },
    /// The cell at the end of `reach` was not cleared.
    Clear {
        at: Pc,
        reach: Repeated,
    },
    /// The commands from `at` up to `end` should act on the cell at the end of `reach`.
    WrongCell {
        at: Pc,
        end: Pc,
        reach: Repeated,
    },
    LostMove {
        at: Pc,
        moves: Repeated,
        run: Repeated,
    },
    /// Each is a small [`Self::Constant`].
    TwoLengths([(Pc, Repeated); 2]),
}

impl Repeated {
    pub(super) fn adding(amount: i32) -> Self {
        Self::signed(amount, Op::Increment, Op::Decrement)
    }

    pub(super) fn moving(cells: i32) -> Self {
        Self::signed(cells, Op::Right, Op::Left)
    }

    fn signed(amount: i32, up: Op, down: Op) -> Self {
        Self { op: if amount < 0 { down } else { up }, length: amount.unsigned_abs() as u8 }
    }

    /// How far it moves the pointer.
    pub fn shift(self) -> i64 {
        self.op.shift() * i64::from(self.length)
    }

    fn ops(self) -> impl Iterator<Item = Op> {
        repeat_n(self.op, self.length.into())
    }

    fn way_back(self) -> impl Iterator<Item = Op> {
        Self::moving(-self.shift() as i32).ops()
    }
}

impl IndexSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    /// Picks these out of all the reads, or all the writes.
    pub(super) fn of(self, all: &[Pc]) -> impl Iterator<Item = Pc> {
        let has = move |ordinal: u32| self.0 >> ordinal.min(u32::BITS - 1) & 1 == 1;
        let most = if has(u32::MAX) { all.len() } else { u32::BITS as usize };
        all.iter().take(most).zip(0..).filter(move |&(_, ordinal)| has(ordinal)).map(|(&pc, _)| pc)
    }
}

pub fn places_of(op: Op, ops: &[Op]) -> Vec<Pc> {
    (0..).map(Pc).zip(ops).filter(|&(_, &own)| own == op).map(|(pc, _)| pc).collect()
}

impl Conversion {
    pub(super) fn place(self, read: Pc, ops: &[Op]) -> Pc {
        let is_use = |op: &&Op| {
            self == Self::AfterUse
                && matches!(op, Op::Increment | Op::Decrement | Op::Open | Op::Write)
        };
        Pc(read.next().0 + ops[read.next().index()..].iter().take_while(is_use).count() as u32)
    }
}

impl InComment {
    pub(super) fn commands(self, written: &Written, program: &Program) -> Vec<usize> {
        let source = program.source();
        let mut is_after_words = false;
        let mut previous = Offset(0);
        let is_prose = |&index: &usize| {
            let offset = written.offsets[index];
            for symbol in source.slice(std::mem::replace(&mut previous, offset)..offset).chars() {
                is_after_words = symbol != '\n' && (is_after_words || symbol.is_alphabetic());
            }
            if self == Self::Punctuation {
                program.may_be_punctuation(offset)
            } else {
                is_after_words
            }
        };
        (0..written.ops.len()).filter(is_prose).collect()
    }
}

impl Edit {
    /// What is tried. A slip is not tidied, since scripts are told of it as one command.
    pub(super) fn patch(self, written: &Written, program: &Program) -> Patch {
        let ops = &written.ops;
        let dialect = program.dialect();
        let lengthen = |(at, run): (Pc, Repeated)| Hunk::before(at, run.ops());
        let hunks = match self {
            Self::Single(slip) => return slip.patch(ops),
            Self::Comments(prose) => {
                let deletion = |index| {
                    SingleEdit { at: Pc(index as u32), kind: SingleEditKind::Delete }.hunk(ops)
                };
                return Patch(prose.commands(written, program).into_iter().map(deletion).collect());
            }
            Self::Digits { reads, writes, conversion } => {
                let zero = i32::from(DIGIT_ZERO);
                let to_number =
                    |read| Hunk::after(conversion.place(read, ops), Repeated::adding(-zero).ops());
                let to_digit = |write| Hunk::before(write, Repeated::adding(zero).ops());
                let mut hunks: Vec<Hunk> = reads
                    .of(&places_of(Op::Read, ops))
                    .map(to_number)
                    .chain(writes.of(&places_of(Op::Write, ops)).map(to_digit))
                    .collect();
                hunks.sort_by_key(|hunk| hunk.removed.start);
                hunks
            }
            Self::Constant { at, run } => vec![lengthen((at, run))],
            Self::Clear { at, reach } => {
                let clear = [Some(Op::Open), undoing(Op::Increment, dialect), Some(Op::Close)];
                vec![Hunk::before(
                    at,
                    reach.ops().chain(clear.into_iter().flatten()).chain(reach.way_back()),
                )]
            }
            Self::WrongCell { at, end, reach } => {
                vec![Hunk::before(at, reach.ops()), Hunk::after(end, reach.way_back())]
            }
            Self::LostMove { at, moves, run } => {
                vec![Hunk::before(at, moves.ops().chain(run.ops()))]
            }
            Self::TwoLengths(both) => both.map(lengthen).into(),
        };
        Patch(hunks).tidied(ops, dialect)
    }

    /// The place whose cell the edit speaks of.
    pub(super) fn place(self) -> Option<Pc> {
        match self {
            Self::Constant { at, .. }
            | Self::Clear { at, .. }
            | Self::WrongCell { at, .. }
            | Self::LostMove { at, .. } => Some(at),
            Self::Single(_) | Self::Comments(_) | Self::Digits { .. } | Self::TwoLengths(_) => None,
        }
    }

    pub fn single(self) -> Option<SingleEdit> {
        if let Self::Single(slip) = self { Some(slip) } else { None }
    }
}
