//! A parsed program: a flat list of commands with their positions, and its loops.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::OnceLock;

use super::comments::{Annotations, Statements};
use super::parse::after_shebang;
use super::runs::LongRun;
use super::{Abridged, Dialect, Op, Syntax, Warning, boop};
use crate::source::{Offset, Position, Source};

/// The index of a command. One past the last command means that the program has halted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pc(pub u32);

impl Pc {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    pub fn previous(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }

    /// The commands from this one up to, but not including, `end`.
    pub fn up_to(self, end: Self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.0..end.0).map(Self)
    }
}

/// Loops are numbered in the order in which they open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LoopId(pub u32);

impl LoopId {
    /// Stands for no loop. An `Option` would double the tables that have an entry for each command.
    pub(super) const NONE: Self = Self(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    fn present(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loop {
    pub open: Pc,
    pub close: Pc,
    /// How many loops enclose this one.
    pub depth: u32,
    pub(super) parent: LoopId,
}

impl Loop {
    pub fn parent(&self) -> Option<LoopId> {
        self.parent.present()
    }

    /// The first command of every turn.
    pub fn head(&self) -> Pc {
        self.open.next()
    }

    pub fn after(&self) -> Pc {
        self.close.next()
    }

    /// The commands of one turn, the closing bracket included.
    pub fn length(&self) -> u32 {
        self.close.0 - self.open.0
    }

    /// The commands between its brackets.
    pub fn body(&self) -> Range<Pc> {
        self.head()..self.close
    }
}

#[derive(Debug)]
pub struct Program {
    pub(super) source: Source,
    pub(super) syntax: Syntax,
    pub(super) ops: Vec<Op>,
    pub(super) offsets: Vec<Offset>,
    /// A bracket's own loop; for any other command, the innermost loop round it.
    pub(super) owners: Vec<LoopId>,
    pub(super) loops: Vec<Loop>,
    pub(super) set_aside: Vec<(Offset, Op)>,
    pub(super) max_depth: u32,
    pub(super) code_end: Offset,
    pub(super) is_translation: bool,
    pub(super) derived: Derived,
}

/// Each is worked out when it is first needed.
#[derive(Debug, Default)]
pub(super) struct Derived {
    pub distinct_ops: OnceLock<BTreeSet<Op>>,
    pub long_runs: OnceLock<Vec<LongRun>>,
    pub warnings: OnceLock<Vec<Warning>>,
    pub annotations: OnceLock<Annotations>,
    pub statements: OnceLock<Statements>,
    pub abridged: OnceLock<Option<Abridged>>,
}

/// The commands as they stand in the text, in which every closing bracket is [`Op::Close`].
pub struct Written {
    pub ops: Vec<Op>,
    pub offsets: Vec<Offset>,
    /// Whether these are the program's own commands, with no brackets set aside.
    pub is_matched: bool,
    /// Where in the text to insert before a command, if there is an assertion to mind.
    pub insertion_points: BTreeMap<Pc, Offset>,
}

impl Program {
    pub fn as_written(&self) -> Written {
        let plain =
            self.ops.iter().map(|&op| if op == Op::CloseWhileZero { Op::Close } else { op });
        let mut all: Vec<(Offset, Op)> =
            self.offsets.iter().copied().zip(plain).chain(self.set_aside.iter().copied()).collect();
        all.sort();
        let (offsets, ops) = all.into_iter().unzip();
        Written {
            ops,
            offsets,
            is_matched: self.set_aside.is_empty(),
            insertion_points: BTreeMap::new(),
        }
    }

    /// Whether no brackets have been set aside.
    pub fn is_matched(&self) -> bool {
        self.set_aside.is_empty()
    }

    /// Whether bfdbg made it from a program in another language.
    pub fn is_translation(&self) -> bool {
        self.is_translation
    }

    pub fn is_boolshit(&self) -> bool {
        self.dialect() == Dialect::Boolshit
    }

    /// The `!` that ended the program, else the end of the text.
    pub fn code_end(&self) -> Offset {
        self.code_end
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The text without a `#!` line, and without any input after a `!`.
    pub fn code_span(&self) -> Range<Offset> {
        Offset::new(after_shebang(self.source.text()))..self.code_end
    }

    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    pub fn dialect(&self) -> Dialect {
        self.syntax.dialect
    }

    pub fn ops(&self) -> &[Op] {
        &self.ops
    }

    /// Whether any command is of this kind.
    pub fn has(&self, is_wanted: fn(Op) -> bool) -> bool {
        let distinct = || {
            let mut seen = [None; 32];
            self.runs(Pc(0)..self.end()).for_each(|(_, op, _)| seen[op as usize] = Some(op));
            seen.into_iter().flatten().collect()
        };
        self.derived.distinct_ops.get_or_init(distinct).iter().copied().any(is_wanted)
    }

    pub fn end(&self) -> Pc {
        Pc(self.ops.len() as u32)
    }

    #[inline]
    pub fn op(&self, pc: Pc) -> Option<Op> {
        self.ops.get(pc.index()).copied()
    }

    pub fn loops(&self) -> &[Loop] {
        &self.loops
    }

    #[inline]
    pub fn loop_at(&self, id: LoopId) -> &Loop {
        &self.loops[id.index()]
    }

    /// The most loops that are ever open at once.
    pub fn max_depth(&self) -> usize {
        self.max_depth as usize
    }

    /// The loop that the bracket at `pc` opens or closes.
    #[inline]
    pub fn bracket_loop(&self, pc: Pc) -> LoopId {
        self.owners[pc.index()]
    }

    /// The innermost loop that is running when `pc` is the next command.
    pub fn innermost(&self, pc: Pc) -> Option<LoopId> {
        let owner = self.owners.get(pc.index())?.present()?;
        if self.ops[pc.index()].opens_loop() { self.loop_at(owner).parent() } else { Some(owner) }
    }

    /// The loops that are running when `pc` is the next command, innermost first.
    pub fn enclosing(&self, pc: Pc) -> impl Iterator<Item = LoopId> {
        std::iter::successors(self.innermost(pc), |&id| self.loop_at(id).parent())
    }

    /// How many loops are running when `pc` is the next command.
    pub fn depth(&self, pc: Pc) -> usize {
        self.innermost(pc).map_or(0, |id| self.loop_at(id).depth as usize + 1)
    }

    /// The other bracket of a pair.
    pub fn partner(&self, pc: Pc) -> Option<Pc> {
        self.op(pc).filter(|op| op.is_bracket())?;
        let pair = self.loop_at(self.bracket_loop(pc));
        Some(if pair.open == pc { pair.close } else { pair.open })
    }

    /// Where a command starts; for the end of the program, the end of the text.
    pub fn offset(&self, pc: Pc) -> Offset {
        self.offsets.get(pc.index()).copied().unwrap_or(self.source.end())
    }

    pub fn position(&self, pc: Pc) -> Position {
        self.source.position(self.offset(pc))
    }

    /// A command's text. A booped pair reaches from the 👉 to the end of its partner.
    pub fn span(&self, pc: Pc) -> Range<Offset> {
        self.span_from(self.offset(pc))
    }

    pub fn span_from(&self, start: Offset) -> Range<Offset> {
        let rest = &self.source.text()[start.index()..];
        let symbols = if rest.starts_with(boop::BOOP) { 2 } else { 1 };
        let mut significant =
            rest.char_indices().filter(|&(_, c)| self.dialect().is_significant(c));
        let length = significant.nth(symbols - 1).map_or(0, |(at, c)| at + c.len_utf8());
        start..Offset::new(start.index() + length)
    }

    /// The first command that starts at or after `offset`; else the end.
    pub fn command_from(&self, offset: Offset) -> Pc {
        Pc(self.offsets.partition_point(|&start| start < offset) as u32)
    }

    /// A command as it is written, without any comment inside a booped pair.
    pub fn spell(&self, pc: Pc) -> String {
        self.op(pc).and_then(|op| self.dialect().spell(op)).unwrap_or_default()
    }
}
