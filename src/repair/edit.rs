//! The kinds of edit that a search can make. Each is named for the bug that it mends, and can be
//! turned into a [`Patch`].
//!
//! A *run* here is one command repeated, such as `+++`. To shorten a run, an edit inserts the
//! opposite command beside it, and the patch then cancels the two.
//!
//! Edits apply to a program's [`SourceCommands`]: its commands as they stand in the text, with any
//! unmatched brackets. A [`Pc`] is an index into those.

use std::iter::repeat_n;

use super::patch::{Hunk, Patch, inverse_command};
use super::single_edit::{SingleEdit, SingleEditKind};
use crate::lang::{Op, Pc, Program, SourceCommands};
use crate::source::Offset;

/// The character code of the digit 0, which is 48.
pub const DIGIT_ZERO: u8 = b'0';

/// A run: one command, `length` times over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RepeatedOp {
    pub op: Op,
    pub length: u8,
}

/// A subset of a program's read commands, or of its write commands. Bit `n` stands for the one with
/// index `n` among them, and the highest bit also stands for all the later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct IndexSet(pub u32);

/// Where an edit subtracts 48, to turn a digit that has been read into its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conversion {
    RightAfterRead,
    /// After any `+`, `-`, `[` and `.` that follow the read, which may test the digit or write it
    /// out.
    AfterUse,
}

/// A rule for which commands are really part of a comment, as the `,` in `Add one, then stop` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InComment {
    /// Those that end a word or join two words, and those that bfdbg warns may be punctuation.
    Punctuation,
    /// Those with a letter before them on their line.
    AfterWords,
}

/// A change to a program. All but the first kind are called larger edits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    Single(SingleEdit),
    /// Comments have commands in them by accident. Deletes all of those.
    Comments(InComment),
    /// A digit's character was confused with its number. Subtracts 48 after these reads, and adds
    /// 48 before these writes.
    Digits {
        reads: IndexSet,
        writes: IndexSet,
        conversion: Conversion,
    },
    /// A constant or a distance is wrong. Inserts `run` before `at`.
    Constant {
        at: Pc,
        run: RepeatedOp,
    },
    /// A cell was not cleared. Inserts, before `at`, the moves to that cell, `[-]`, and the moves
    /// back.
    Clear {
        at: Pc,
        moves_to_cell: RepeatedOp,
    },
    /// The commands from `at` up to `end` act on the wrong cell. Inserts the moves to the correct
    /// cell before them, and the moves back after them.
    WrongCell {
        at: Pc,
        end: Pc,
        moves_to_cell: RepeatedOp,
    },
    /// A move of the pointer and the run after it are both missing, such as `>+++`. Inserts them
    /// before `at`.
    LostMove {
        at: Pc,
        moves: RepeatedOp,
        run: RepeatedOp,
    },
    /// Two runs each have a slightly wrong length. Inserts a short run at each of the two places.
    TwoLengths([(Pc, RepeatedOp); 2]),
}

impl RepeatedOp {
    /// The run of `+` or `-` that adds this amount.
    pub(super) fn adding(amount: i32) -> Self {
        Self::signed(amount, Op::Increment, Op::Decrement)
    }

    /// The run of `>` or `<` that moves this many cells to the right.
    pub(super) fn moving(cells: i32) -> Self {
        Self::signed(cells, Op::Right, Op::Left)
    }

    /// A run of `positive` or of `negative`, by the sign of `amount`, whose size must be below 256.
    fn signed(amount: i32, positive: Op, negative: Op) -> Self {
        Self {
            op: if amount < 0 { negative } else { positive },
            length: amount.unsigned_abs() as u8,
        }
    }

    /// How many cells to the right it moves the pointer. It is 0 for a run of `+` or `-`.
    pub fn shift(self) -> i64 {
        self.op.pointer_shift() * i64::from(self.length)
    }

    fn ops(self) -> impl Iterator<Item = Op> {
        repeat_n(self.op, self.length.into())
    }

    /// The moves that undo this run of `>` or `<`.
    fn moves_back(self) -> impl Iterator<Item = Op> {
        Self::moving(-self.shift() as i32).ops()
    }
}

impl IndexSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    /// Picks the members of this set out of all the reads, or all the writes.
    pub(super) fn select(self, all: &[Pc]) -> impl Iterator<Item = Pc> {
        const HIGHEST_BIT: u32 = u32::BITS - 1;
        let Self(bits) = self;
        let contains = move |index: u32| (bits >> index.min(HIGHEST_BIT)) & 1 == 1;
        // Unless the highest bit is set, no later command is a member, so the search can end there.
        let count_to_examine = if contains(HIGHEST_BIT) { all.len() } else { u32::BITS as usize };
        let indexed = all.iter().take(count_to_examine).zip(0..);
        indexed.filter(move |&(_, index)| contains(index)).map(|(&pc, _)| pc)
    }
}

/// Every place at which `ops` has this command.
pub fn positions_of(command: Op, ops: &[Op]) -> Vec<Pc> {
    (0..).map(Pc).zip(ops).filter(|&(_, &op)| op == command).map(|(pc, _)| pc).collect()
}

impl Conversion {
    /// The command before which the subtraction for this read goes.
    pub(super) fn place(self, read: Pc, ops: &[Op]) -> Pc {
        let after_read = read.next();
        if self == Self::RightAfterRead {
            return after_read;
        }
        let keeps_using_digit =
            |op: &&Op| matches!(op, Op::Increment | Op::Decrement | Op::Open | Op::Write);
        let use_count = ops[after_read.index()..].iter().take_while(keeps_using_digit).count();
        Pc((after_read.index() + use_count) as u32)
    }
}

impl InComment {
    /// The indices of the commands that are part of a comment by this rule.
    pub(super) fn find_commands(
        self,
        source_commands: &SourceCommands,
        program: &Program,
    ) -> Vec<usize> {
        let mut found = Vec::new();
        let mut is_after_words = false;
        let mut previous_offset = Offset(0);
        for (index, &offset) in source_commands.offsets.iter().enumerate() {
            for symbol in program.source().slice(previous_offset..offset).chars() {
                is_after_words = symbol != '\n' && (is_after_words || symbol.is_alphabetic());
            }
            previous_offset = offset;
            let is_in_comment = match self {
                Self::Punctuation => program.may_be_punctuation(offset),
                Self::AfterWords => is_after_words,
            };
            if is_in_comment {
                found.push(index);
            }
        }
        found
    }
}

impl Edit {
    /// The change to the commands that is tried. Most larger edits also remove the pairs such as
    /// `+-` that they leave behind. A single edit does not, since `bfdbg fix` reports it as an edit
    /// of one command.
    pub(super) fn patch(self, source_commands: &SourceCommands, program: &Program) -> Patch {
        let ops = &source_commands.ops;
        let dialect = program.dialect();
        // A hunk is one change in a patch. `Hunk::before(pc)` and `Hunk::after(pc)` both insert
        // before the command `pc`. In the text, the second is written beside the previous command.
        let hunks = match self {
            Self::Single(edit) => return edit.patch(ops),
            Self::Comments(rule) => {
                let delete = |index| {
                    SingleEdit { at: Pc(index as u32), kind: SingleEditKind::Delete }.hunk(ops)
                };
                let commands = rule.find_commands(source_commands, program);
                return Patch { hunks: commands.into_iter().map(delete).collect() };
            }
            Self::Digits { reads, writes, conversion } => {
                let digit_zero = i32::from(DIGIT_ZERO);
                let mut hunks = Vec::new();
                for read in reads.select(&positions_of(Op::Read, ops)) {
                    hunks.push(Hunk::after(
                        conversion.place(read, ops),
                        RepeatedOp::adding(-digit_zero).ops(),
                    ));
                }
                for write in writes.select(&positions_of(Op::Write, ops)) {
                    hunks.push(Hunk::before(write, RepeatedOp::adding(digit_zero).ops()));
                }
                hunks.sort_by_key(|hunk| hunk.removed.start);
                hunks
            }
            Self::Constant { at, run } => vec![Hunk::before(at, run.ops())],
            Self::Clear { at, moves_to_cell } => {
                // This is `-`, or `+` in a dialect whose cells are bits.
                let count_down = inverse_command(Op::Increment, dialect);
                let clear = [Some(Op::Open), count_down, Some(Op::Close)].into_iter().flatten();
                vec![Hunk::before(
                    at,
                    moves_to_cell.ops().chain(clear).chain(moves_to_cell.moves_back()),
                )]
            }
            Self::WrongCell { at, end, moves_to_cell } => {
                vec![
                    Hunk::before(at, moves_to_cell.ops()),
                    Hunk::after(end, moves_to_cell.moves_back()),
                ]
            }
            Self::LostMove { at, moves, run } => {
                vec![Hunk::before(at, moves.ops().chain(run.ops()))]
            }
            Self::TwoLengths(changes) => {
                changes.map(|(at, run)| Hunk::before(at, run.ops())).into()
            }
        };
        Patch { hunks }.cancel_opposites(ops, dialect)
    }

    /// Where a larger edit is made. `None` for a single edit, and for one that has several places.
    pub(super) fn place(self) -> Option<Pc> {
        match self {
            Self::Constant { at, .. }
            | Self::Clear { at, .. }
            | Self::WrongCell { at, .. }
            | Self::LostMove { at, .. } => Some(at),
            Self::Single(_) | Self::Comments(_) | Self::Digits { .. } | Self::TwoLengths(_) => None,
        }
    }

    /// `None` for a larger edit.
    pub fn as_single(self) -> Option<SingleEdit> {
        if let Self::Single(edit) = self { Some(edit) } else { None }
    }

    pub fn is_single(self) -> bool {
        matches!(self, Self::Single(_))
    }
}
