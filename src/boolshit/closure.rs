//! Proves that a run never again flips any of its first cells, the *prefix*. The method is the
//! "n-gram closed position set" of busy-beaver research.
//!
//! The run has endlessly many states, so the proof works with *views*, of which there are finitely
//! many. A view is the next command, the bit under the pointer, and an *n-gram* on each side, which
//! is the nearest n cells. Of the cells further off, the proof remembers only which n-grams have
//! ever been seen on that side. When the pointer moves, a new cell comes into the view, and the
//! proof follows every value that the remembered n-grams allow. So the views cover all that the
//! real run can do, and perhaps more. The set of views is *closed* when stepping from each gives no
//! new view or n-gram. If no step has flipped a cell of the prefix by then, the real run never
//! does.
//!
//! For example, take `~>>~[>~]` just inside its loop, with cells 0 and 1 as the prefix and n = 1.
//! Write `P` for the prefix, and put the pointer's cell in parentheses. The first view is `P(1)0`
//! at the `>`. Only zeros have been seen on the right, so the next is `1(0)0` at the `~`. Then come
//! `1(1)0` at the `]`, and `1(1)0` at the `>`, which leads to `1(0)0` at the `~` again. Those four
//! views are closed, and none flips the prefix, so it is final.
//!
//! In a view, each cell is a *symbol*: its bit, and perhaps a *tag* (see [`Tags`]). The whole
//! prefix is one special symbol. Its cells are known exactly, so a *visit* to them is simply run.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use bitvec::prelude::BitVec;

use crate::lang::{Op, Pc, Program};

/// How much a view shows.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// The n of the n-grams: how many cells a view has on each side of the pointer.
    pub cells: u32,
    pub tags: Tags,
}

/// Whether a view shows each cell's *tag*: the `<` or `>` that last moved the pointer off it. That
/// tells apart rows of equal bits which different loops have passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tags {
    Hidden,
    Shown,
}

/// The real state of the run that the proof starts from.
pub struct StartState<'a> {
    pub pc: Pc,
    pub prefix: BitVec,
    /// The cells after the prefix, up to the last that is used.
    pub rest: &'a [Cell],
    /// An index into `rest`.
    pub pointer: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    pub bit: bool,
    /// The `<` or `>` that last moved the pointer off it. `None` if none has been seen to.
    pub tag: Option<Pc>,
}

/// How the search for a closed set of views stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exploration {
    Unfinished,
    /// The prefix might be flipped, or the allowed work has been used up.
    Failed,
    /// The prefix is final. `may_fault` is true if some view moves the pointer left of cell 0.
    Closed {
        may_fault: bool,
    },
}

/// Symbols packed side by side, with the one nearest the pointer in the lowest bits. A single
/// symbol has this type too.
type NGram = u128;

/// A symbol is its tag's number, shifted left by one, with its bit below. A cell with no tag is
/// number 0, the prefix is number 1, and the commands are numbered from this on.
const FIRST_COMMAND_TAG: u32 = 2;
/// The symbol for the whole prefix: tag number 1, with a bit of 0.
const PREFIX: NGram = 1 << 1;
/// The symbol for a cell that has never been used: no tag, and a bit of 0.
const BLANK: NGram = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct View {
    pc: Pc,
    bit: bool,
    /// The n-grams, indexed by [`LEFT`] and [`RIGHT`].
    sides: [NGram; 2],
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// What is known about one *overlap*: the n − 1 symbols that two neighbouring n-grams share.
#[derive(Default)]
struct Continuations {
    /// The symbols that have been seen just beyond the overlap, on the side away from the pointer.
    symbols: Vec<NGram>,
    /// The views that end in the overlap and lack their furthest symbol. Each is completed with
    /// every one of `symbols`, including those that are found later.
    views: Vec<View>,
}

/// How a visit to the prefix ends.
#[derive(Clone, Copy)]
enum VisitEnd {
    /// The pointer leaves the prefix, and this command is next.
    Returns(Pc),
    Halts,
    Faults,
}

/// The views and n-grams found so far, in one attempt at a proof.
pub struct Closure {
    program: Arc<Program>,
    detail: Detail,
    /// The width of one symbol.
    symbol_bits: u32,
    prefix: BitVec,
    /// The visits that have been run, by their first command.
    visits: HashMap<Pc, VisitEnd>,
    views: HashSet<View>,
    /// The views that have not been stepped from yet.
    unexplored: Vec<View>,
    /// The n-grams seen on each side, by their overlap.
    continuations: [HashMap<NGram, Continuations>; 2],
    may_fault: bool,
    /// Bounds the time and the memory. Adding a view costs one, and so does each step of a visit.
    work_remaining: u64,
}

impl Closure {
    /// `None` if an n-gram with this much detail would not fit in an [`NGram`].
    pub fn new(
        program: Arc<Program>,
        start: StartState,
        detail: Detail,
        work_remaining: u64,
    ) -> Option<Self> {
        let command_tags = if detail.tags == Tags::Shown { program.end().0 } else { 0 };
        let highest_tag = FIRST_COMMAND_TAG + command_tags - 1;
        let tag_bits = highest_tag.ilog2() + 1;
        let symbol_bits = tag_bits + 1;
        if detail.cells * symbol_bits >= NGram::BITS {
            return None;
        }
        let mut closure = Self {
            program,
            detail,
            symbol_bits,
            prefix: start.prefix,
            visits: HashMap::new(),
            views: HashSet::new(),
            unexplored: Vec::new(),
            continuations: Default::default(),
            may_fault: false,
            work_remaining,
        };
        let (left, from_pointer) = start.rest.split_at(start.pointer);
        let left_ngram = closure.record_side(LEFT, PREFIX, left.iter());
        let right_ngram = closure.record_side(RIGHT, BLANK, from_pointer[1..].iter().rev());
        let sides = [left_ngram, right_ngram];
        closure.add_view(View { pc: start.pc, bit: from_pointer[0].bit, sides });
        Some(closure)
    }

    /// Explores up to so many views.
    pub fn work(&mut self, views: u64) -> Exploration {
        for _ in 0..views {
            let Some(view) = self.unexplored.pop() else {
                return Exploration::Closed { may_fault: self.may_fault };
            };
            if self.step(view).is_none() || self.work_remaining == 0 {
                return Exploration::Failed;
            }
        }
        Exploration::Unfinished
    }

    /// Records the n-grams on one side of the real tape, and returns the one next to the pointer.
    /// `cells` come furthest first, and beyond them `filler` repeats for ever.
    fn record_side<'a>(
        &mut self,
        side: usize,
        filler: NGram,
        cells: impl Iterator<Item = &'a Cell>,
    ) -> NGram {
        let mut ngram = 0;
        for _ in 0..self.detail.cells {
            ngram = ngram << self.symbol_bits | filler;
        }
        // Records that more filler can follow the filler.
        ngram = self.push_symbol(side, ngram, filler);
        for &cell in cells {
            ngram = self.push_symbol(side, ngram, self.symbol(cell));
        }
        ngram
    }

    /// Packs a cell's tag and bit into a symbol.
    fn symbol(&self, cell: Cell) -> NGram {
        let tag_number = match (self.detail.tags, cell.tag) {
            (Tags::Shown, Some(Pc(command))) => FIRST_COMMAND_TAG + command,
            _ => 0,
        };
        NGram::from(tag_number) << 1 | NGram::from(cell.bit)
    }

    /// Adds the views that can follow this one. `None` if the step might flip a cell of the prefix.
    fn step(&mut self, view: View) -> Option<()> {
        let next = View { pc: view.pc.next(), ..view };
        match self.program.op(view.pc) {
            // The program has halted, so no view follows.
            None => {}
            Some(Op::Increment) => self.add_view(View { bit: !view.bit, ..next }),
            Some(Op::Left) if self.nearest_symbol(view.sides[LEFT]) == PREFIX => {
                match self.visit_prefix(next.pc)? {
                    VisitEnd::Returns(pc) => self.add_view(View { pc, ..view }),
                    VisitEnd::Halts => {}
                    VisitEnd::Faults => self.may_fault = true,
                }
            }
            Some(Op::Left) => self.move_pointer(view, LEFT),
            Some(Op::Right) => self.move_pointer(view, RIGHT),
            Some(_) => {
                self.add_view(View { pc: self.command_after_test(view.pc, view.bit), ..view })
            }
        }
        Some(())
    }

    /// The command that runs after a bracket, or after a `#`, which does nothing here.
    fn command_after_test(&self, pc: Pc, bit: bool) -> Pc {
        let Some(partner) = self.program.matching_bracket(pc) else { return pc.next() };
        let is_closing_bracket = partner < pc;
        // `]` jumps on a 1, and `[` on a 0.
        if bit == is_closing_bracket { partner.next() } else { pc.next() }
    }

    /// Adds the views that can follow a move of the pointer towards `side_ahead`.
    fn move_pointer(&mut self, mut view: View, side_ahead: usize) {
        let side_behind = if side_ahead == LEFT { RIGHT } else { LEFT };
        let symbol = self.symbol(Cell { bit: view.bit, tag: Some(view.pc) });
        view.sides[side_behind] = self.push_symbol(side_behind, view.sides[side_behind], symbol);
        view.pc = view.pc.next();
        // The nearest symbol ahead comes under the pointer, and the rest of that side is an
        // overlap.
        view.bit = view.sides[side_ahead] & 1 == 1;
        view.sides[side_ahead] >>= self.symbol_bits;
        let continuations =
            self.continuations[side_ahead].entry(view.sides[side_ahead]).or_default();
        continuations.views.push(view);
        for symbol in continuations.symbols.clone() {
            self.add_completed_view(view, side_ahead, symbol);
        }
    }

    /// Puts a symbol at the near end of an n-gram, and returns the new n-gram. The old one's
    /// furthest symbol leaves the view, and is recorded as able to come back.
    fn push_symbol(&mut self, side: usize, ngram: NGram, symbol: NGram) -> NGram {
        let overlap = ngram & ((1 << self.overlap_bits()) - 1);
        let furthest = ngram >> self.overlap_bits();
        let continuations = self.continuations[side].entry(overlap).or_default();
        if !continuations.symbols.contains(&furthest) {
            continuations.symbols.push(furthest);
            for view in continuations.views.clone() {
                self.add_completed_view(view, side, furthest);
            }
        }
        overlap << self.symbol_bits | symbol
    }

    /// Adds a view that lacked its furthest symbol on one side.
    fn add_completed_view(&mut self, mut view: View, side: usize, furthest: NGram) {
        view.sides[side] |= furthest << self.overlap_bits();
        self.add_view(view);
    }

    /// Adds a view to be explored, unless it is known already or the work is used up.
    fn add_view(&mut self, view: View) {
        self.work_remaining = self.work_remaining.saturating_sub(1);
        if self.work_remaining > 0 && self.views.insert(view) {
            self.unexplored.push(view);
        }
    }

    /// Runs from the command `entry`, with the pointer on the prefix's last cell, until it leaves
    /// the prefix. `None` if that flips a cell, or takes too long.
    fn visit_prefix(&mut self, entry: Pc) -> Option<VisitEnd> {
        if let Some(&end) = self.visits.get(&entry) {
            return Some(end);
        }
        let mut pc = entry;
        let mut pointer = self.prefix.len() - 1;
        let end = loop {
            self.work_remaining = self.work_remaining.checked_sub(1)?;
            // Past its last cell, the pointer has left the prefix.
            let Some(bit) = self.prefix.get(pointer) else { break VisitEnd::Returns(pc) };
            match self.program.op(pc) {
                None => break VisitEnd::Halts,
                Some(Op::Increment) => return None,
                Some(Op::Left) if pointer == 0 => break VisitEnd::Faults,
                Some(Op::Left) => {
                    pointer -= 1;
                    pc = pc.next();
                }
                Some(Op::Right) => {
                    pointer += 1;
                    pc = pc.next();
                }
                Some(_) => pc = self.command_after_test(pc, *bit),
            }
        };
        self.visits.insert(entry, end);
        Some(end)
    }

    fn nearest_symbol(&self, ngram: NGram) -> NGram {
        ngram & ((1 << self.symbol_bits) - 1)
    }

    /// The width of n − 1 symbols.
    fn overlap_bits(&self) -> u32 {
        (self.detail.cells - 1) * self.symbol_bits
    }
}
