//! Shows that a run never flips the first cells again, by the closed position sets of busy-beaver
//! research.
//!
//! A *view* is the next command, the bit under the pointer, and the n cells on each side of it. For
//! what lies further off, only the n-grams that have been seen on that side are kept. Stepping
//! from every view, with every cell that could come into sight, covers all that the real run can
//! do. If that makes no new view or n-gram and never flips a first cell, those cells are final.
//!
//! The first cells themselves are known exactly, so a visit to them is simply run.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use bitvec::prelude::BitVec;

use crate::lang::{Op, Pc, Program};

/// How much a view shows.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    pub cells: u32,
    pub tags: Tags,
}

/// Whether a cell also shows the command that last left it. That tells apart rows of equal bits
/// which different loops have passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tags {
    Hidden,
    Shown,
}

/// A real moment of the run, split where the cells that are to be proved final end.
pub struct SplitMoment<'a> {
    pub pc: Pc,
    pub first_cells: BitVec,
    /// The cells after `first_cells`, up to the last that is used. The pointer is on one of them.
    pub cells: &'a [Cell],
    pub pointer: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    pub bit: bool,
    pub left_by: Option<Pc>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exploration {
    Unfinished,
    /// A first cell might be flipped, or the sets have grown too large.
    Failed,
    Closed {
        may_fault: bool,
    },
}

/// Symbols side by side, with the one nearest the pointer lowest.
type Gram = u128;

/// The symbol that stands for the first cells. Any other cell's is twice its tag, plus its bit.
const FIRST_CELLS: Gram = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LocalView {
    pc: Pc,
    bit: bool,
    /// To the left, and to the right.
    sides: [Gram; 2],
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// The symbols seen just beyond some n-1 cells, and the views to extend with each new one.
#[derive(Default)]
struct Beyond {
    symbols: Vec<Gram>,
    views: Vec<LocalView>,
}

/// How a visit to the first cells ends.
#[derive(Clone, Copy)]
enum VisitEnd {
    Returns(Pc),
    Halts,
    Faults,
}

pub struct Closure {
    program: Arc<Program>,
    detail: Detail,
    symbol_bits: u32,
    first_cells: BitVec,
    visits: HashMap<Pc, VisitEnd>,
    views: HashSet<LocalView>,
    unexplored: Vec<LocalView>,
    beyond: [HashMap<Gram, Beyond>; 2],
    may_fault: bool,
    /// The work that is left, which bounds time and memory. A view or a step of a visit costs one.
    effort: u64,
}

impl Closure {
    /// `None` if a view of this program would not fit in its bits.
    pub fn new(
        program: Arc<Program>,
        start: SplitMoment,
        detail: Detail,
        effort: u64,
    ) -> Option<Self> {
        let tags = if detail.tags == Tags::Shown { program.end().0 } else { 0 };
        let symbol_bits = (tags + 1).ilog2() + 2;
        (detail.cells * symbol_bits < Gram::BITS).then_some(())?;
        let mut closure = Self {
            program,
            detail,
            symbol_bits,
            first_cells: start.first_cells,
            visits: HashMap::new(),
            views: HashSet::new(),
            unexplored: Vec::new(),
            beyond: Default::default(),
            may_fault: false,
            effort,
        };
        let (left, rest) = start.cells.split_at(start.pointer);
        let sides = [
            closure.lay_down(LEFT, FIRST_CELLS, left.iter()),
            closure.lay_down(RIGHT, 0, rest[1..].iter().rev()),
        ];
        closure.add(LocalView { pc: start.pc, bit: rest[0].bit, sides });
        Some(closure)
    }

    /// Explores up to so many views.
    pub fn work(&mut self, views: u64) -> Exploration {
        for _ in 0..views {
            let Some(view) = self.unexplored.pop() else {
                return Exploration::Closed { may_fault: self.may_fault };
            };
            if self.step(view).is_none() || self.effort == 0 {
                return Exploration::Failed;
            }
        }
        Exploration::Unfinished
    }

    /// Notes the n-grams of one side, from its endless far end inwards, and gives the nearest.
    fn lay_down<'a>(
        &mut self,
        side: usize,
        endless: Gram,
        cells: impl Iterator<Item = &'a Cell>,
    ) -> Gram {
        let far_end = (0..self.detail.cells).fold(0, |gram, _| gram << self.symbol_bits | endless);
        let far_end = self.push(side, far_end, endless);
        cells.fold(far_end, |gram, &cell| self.push(side, gram, self.symbol(cell)))
    }

    fn symbol(&self, cell: Cell) -> Gram {
        let tag = cell.left_by.filter(|_| self.detail.tags == Tags::Shown).map_or(0, |pc| pc.0 + 2);
        Gram::from(tag) << 1 | Gram::from(cell.bit)
    }

    /// `None` if the step might flip a first cell.
    fn step(&mut self, view: LocalView) -> Option<()> {
        let next = LocalView { pc: view.pc.next(), ..view };
        match self.program.op(view.pc) {
            None => {}
            Some(Op::Increment) => self.add(LocalView { bit: !view.bit, ..next }),
            Some(Op::Left) if self.nearest(view.sides[LEFT]) == FIRST_CELLS => {
                match self.visit(next.pc)? {
                    VisitEnd::Returns(pc) => self.add(LocalView { pc, ..view }),
                    VisitEnd::Halts => {}
                    VisitEnd::Faults => self.may_fault = true,
                }
            }
            Some(Op::Left) => self.move_pointer(view, LEFT),
            Some(Op::Right) => self.move_pointer(view, RIGHT),
            Some(_) => self.add(LocalView { pc: self.after_test(view.pc, view.bit), ..view }),
        }
        Some(())
    }

    /// The command after a bracket or a dump.
    fn after_test(&self, pc: Pc, bit: bool) -> Pc {
        let jumps = |partner: &Pc| bit == (*partner < pc);
        self.program.partner(pc).filter(jumps).unwrap_or(pc).next()
    }

    fn move_pointer(&mut self, mut view: LocalView, ahead: usize) {
        let behind = 1 - ahead;
        let symbol = self.symbol(Cell { bit: view.bit, left_by: Some(view.pc) });
        view.sides[behind] = self.push(behind, view.sides[behind], symbol);
        view.pc = view.pc.next();
        view.bit = view.sides[ahead] & 1 == 1;
        view.sides[ahead] >>= self.symbol_bits;
        let beyond = self.beyond[ahead].entry(view.sides[ahead]).or_default();
        beyond.views.push(view);
        for symbol in beyond.symbols.clone() {
            self.complete(view, ahead, symbol);
        }
    }

    /// Puts a symbol in front of an n-gram, whose furthest symbol then goes out of sight.
    fn push(&mut self, side: usize, gram: Gram, symbol: Gram) -> Gram {
        let nearer = gram & ((1 << self.nearer_bits()) - 1);
        let furthest = gram >> self.nearer_bits();
        let beyond = self.beyond[side].entry(nearer).or_default();
        if !beyond.symbols.contains(&furthest) {
            beyond.symbols.push(furthest);
            for view in beyond.views.clone() {
                self.complete(view, side, furthest);
            }
        }
        nearer << self.symbol_bits | symbol
    }

    /// Adds a view that lacked its furthest symbol on one side.
    fn complete(&mut self, mut view: LocalView, side: usize, furthest: Gram) {
        view.sides[side] |= furthest << self.nearer_bits();
        self.add(view);
    }

    fn add(&mut self, view: LocalView) {
        self.effort = self.effort.saturating_sub(1);
        if self.effort > 0 && self.views.insert(view) {
            self.unexplored.push(view);
        }
    }

    /// Runs from the last of the first cells. `None` if that flips one, or takes too long.
    fn visit(&mut self, entry: Pc) -> Option<VisitEnd> {
        if let Some(&visit) = self.visits.get(&entry) {
            return Some(visit);
        }
        let mut pc = entry;
        let mut at = self.first_cells.len() - 1;
        let visit = loop {
            self.effort = self.effort.checked_sub(1)?;
            let Some(bit) = self.first_cells.get(at) else { break VisitEnd::Returns(pc) };
            (pc, at) = match self.program.op(pc) {
                None => break VisitEnd::Halts,
                Some(Op::Increment) => return None,
                Some(Op::Left) if at == 0 => break VisitEnd::Faults,
                Some(Op::Left) => (pc.next(), at - 1),
                Some(Op::Right) => (pc.next(), at + 1),
                Some(_) => (self.after_test(pc, *bit), at),
            };
        };
        self.visits.insert(entry, visit);
        Some(visit)
    }

    fn nearest(&self, gram: Gram) -> Gram {
        gram & ((1 << self.symbol_bits) - 1)
    }

    fn nearer_bits(&self) -> u32 {
        (self.detail.cells - 1) * self.symbol_bits
    }
}
