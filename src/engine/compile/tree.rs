//! A region as a tree of loops. The tree is written flat, as blocks that end in opening and
//! closing brackets, so that no pass recurses however deep the loops nest.

use std::ops::{Range, RangeInclusive};

use crate::engine::assertions::Claim;
use crate::engine::ir::{CellCondition, FuelCheck};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::options::Options;
use crate::engine::summary::{Counted, RoundTrip, Scan, SteadyPath, Sweep};
use crate::lang::{CellWidth, LoopId, Op, Pc};

/// Look-ups of cells are linear, so blocks are kept this short.
pub const MAX_CELLS: usize = 32;

/// Commands that only move and add, and then one thing that does more. The straight commands run
/// whole or not at all: their guards come first, and leave at `start`.
///
/// Distances are from the pointer at `start`, and in `end` from the pointer at `end_pc`.
#[derive(Clone, Debug)]
pub struct Block {
    pub start: Pc,
    pub straight: StraightCode,
    pub end_pc: Pc,
    pub end: End,
    /// What is known to be used on arrival, and what has to be checked then.
    pub assumes: Bounds,
    pub bounds_check: Bounds,
    pub fuel_check: FuelCheck,
}

#[derive(Clone, Debug, Default)]
pub struct StraightCode {
    pub steps: i64,
    pub stride: Offset,
    pub changes: Vec<CellChange>,
    pub reach: Bounds,
    /// The turns of loops that have been folded into it.
    pub tallies: Vec<(LoopId, u32)>,
}

/// All that straight commands add to one cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct CellChange {
    pub at: Offset,
    pub total: i64,
    /// The lowest and highest that the total has been: where the cell could wrap.
    pub lowest: i64,
    pub highest: i64,
    /// What the cell holds afterwards, if that is known.
    pub result: Option<u32>,
}

#[derive(Clone, Debug)]
pub enum End {
    /// The next block goes straight on.
    Nothing,
    Double,
    Halve,
    /// Leaves before the command, unless the cell has one of these values.
    Breakpoint(Option<RangeInclusive<u32>>),
    /// Leaves before the command, unless the claim holds.
    Check {
        claim: Claim,
        /// Whether the cell is sure to lie within the tape's memory.
        is_readable: bool,
    },
    /// Leaves the command to the single-step machine. `None` is the end of the region.
    HandOver(Option<Op>),
    Open(Box<LoopHead>),
    Close(LoopTail),
    Transfer(Box<Transfer>),
    Scan(ScanLoop),
    /// Distances are from its home: the bit at which it ends, just left of where it starts.
    RoundTrip {
        summary: RoundTrip,
        base_steps: i64,
        home_check: Bounds,
    },
}

#[derive(Clone, Debug)]
pub struct LoopHead {
    pub id: LoopId,
    pub runs_while: CellCondition,
    pub repeats: bool,
    pub shortcut: Option<Shortcut>,
    /// Cells that are checked once before the loop, so that no turn has to check them.
    pub guess: Bounds,
    /// Whether a run that skips the loop can also skip the bounds check after it.
    pub skips_next_check: bool,
}

/// A way to do many turns at once. Where it does not apply, the loop's ordinary code runs.
#[derive(Clone, Debug)]
pub enum Shortcut {
    Counted(Counted),
    Sweep(Sweep),
    /// A probe, and the path that earlier leaps have taken most, if there is one.
    Leap(Option<SteadyPath>),
}

#[derive(Clone, Copy, Debug)]
pub struct LoopTail {
    pub id: LoopId,
    /// What has to be checked once the loop has ended.
    pub bounds_check: Bounds,
}

/// A whole loop such as `[->+>++<<]`, which needs no ordinary code.
#[derive(Clone, Debug)]
pub struct Transfer {
    pub id: LoopId,
    pub summary: Counted,
    /// The cells that it adds to which are known to start at zero.
    pub empty: Vec<Offset>,
    pub fuel_check: FuelCheck,
}

#[derive(Clone, Copy, Debug)]
pub struct ScanLoop {
    pub id: LoopId,
    pub summary: Scan,
    pub fuel_check: FuelCheck,
}

impl Block {
    pub fn new(start: Pc, straight: StraightCode, end_pc: Pc, end: End) -> Self {
        let (assumes, bounds_check) = Default::default();
        Self { start, straight, end_pc, end, assumes, bounds_check, fuel_check: FuelCheck::Covered }
    }

    pub fn closes(&self, id: LoopId) -> bool {
        matches!(self.end, End::Close(tail) if tail.id == id)
    }
}

impl End {
    /// The steps that compiled code takes for it, without the turns of a summarised loop.
    pub fn base_steps(&self) -> i64 {
        match self {
            Self::Nothing | Self::Breakpoint(_) | Self::Check { .. } | Self::HandOver(_) => 0,
            Self::RoundTrip { base_steps, .. } => *base_steps,
            _ => 1,
        }
    }

    /// Whether a run can come in at the next block, with cells that the user may have edited.
    pub fn leads_to_entry_point(&self, width: CellWidth) -> bool {
        match self {
            Self::Breakpoint(_) | Self::HandOver(_) | Self::Open(_) => true,
            // A long scan over bits is finished outside compiled code.
            Self::Scan(_) => width == CellWidth::One,
            _ => false,
        }
    }
}

impl StraightCode {
    /// Adds to the cell at a distance from the start.
    pub fn add(&mut self, at: Offset, amount: i64) {
        let lowest = amount.min(0);
        let highest = amount.max(0);
        self.include(CellChange { at, total: amount, lowest, highest, result: None });
    }

    pub fn append(&mut self, later: Self) {
        for sum in later.changes {
            self.include(CellChange { at: self.stride + sum.at, ..sum });
        }
        self.touch(later.reach.shifted(self.stride));
        self.tallies.extend(later.tallies);
        self.steps += later.steps;
        self.stride += later.stride;
    }

    pub fn touch(&mut self, bounds: Bounds) {
        self.reach = self.reach.union(bounds);
    }

    fn include(&mut self, later: CellChange) {
        self.touch(Bounds::at(later.at));
        let index = self.changes.iter().rposition(|sum| sum.at == later.at);
        let earlier = index.map_or(CellChange::default(), |index| self.changes.remove(index));
        // The cell last changed goes last, where a test of it can reuse the processor's flags.
        self.changes.push(CellChange {
            total: earlier.total + later.total,
            lowest: earlier.lowest.min(earlier.total + later.lowest),
            highest: earlier.highest.max(earlier.total + later.highest),
            ..later
        });
    }
}

pub fn build(region: Range<Pc>, options: &Options) -> Vec<Block> {
    let mut builder = Builder {
        options,
        blocks: Vec::new(),
        start: region.start,
        straight: StraightCode::default(),
    };
    let mut pc = region.start;
    while pc < region.end {
        pc.0 += builder.commands(pc);
    }
    builder.finish(region.end, End::HandOver(None), region.end);
    builder.blocks
}

struct Builder<'a> {
    options: &'a Options<'a>,
    blocks: Vec<Block>,
    /// The block that is being gathered.
    start: Pc,
    straight: StraightCode,
}

impl Builder<'_> {
    /// Takes as much of the run at `pc` as fits in the block, and says how many commands that is.
    fn commands(&mut self, pc: Pc) -> u32 {
        let Options { context, traps, tuning, .. } = self.options;
        if traps.commands.contains(&pc) {
            self.finish(pc, End::Breakpoint(traps.passes.get(&pc).cloned()), pc);
        }
        for claim in context.checks.at(pc) {
            self.finish(pc, End::Check { claim, is_readable: false }, pc);
        }
        if self.straight.changes.len() >= MAX_CELLS
            || self.straight.steps >= tuning.max_unchecked_steps()
        {
            self.finish(pc, End::Nothing, pc);
        }
        let op = context.program.ops()[pc.index()];
        let at = self.straight.stride;
        let room = (tuning.max_unchecked_steps() - self.straight.steps) as u32;
        let length = self.options.limit_to_next_trap(pc, context.program.run_length(pc).min(room));
        match op {
            Op::Right | Op::Left => self.straight.stride += op.shift() as Offset * length as Offset,
            Op::Increment | Op::Decrement => {
                self.straight.add(at, op.arithmetic(0) * i64::from(length))
            }
            _ if context.is_no_op(op) => {}
            _ => {
                let end = self.end(op, pc);
                self.finish(pc, end, pc.next());
                return 1;
            }
        }
        if op == Op::Left || context.tracks_moves {
            let passed =
                Bounds::at(at + op.shift() as Offset).union(Bounds::at(self.straight.stride));
            self.straight.touch(context.reach_of_moves(passed));
        }
        self.straight.steps += i64::from(length);
        length
    }

    fn end(&mut self, op: Op, pc: Pc) -> End {
        let Options { context, traps, .. } = self.options;
        let end = match op {
            Op::ShiftLeft if !self.options.checks_wraps() => End::Double,
            Op::ShiftRight => End::Halve,
            _ if !op.is_bracket() || self.is_left_to_the_machine(pc) => {
                return End::HandOver(Some(op));
            }
            _ if op.opens_loop() => End::Open(Box::new(LoopHead {
                id: context.program.bracket_loop(pc),
                runs_while: if op.loops_on(0) {
                    CellCondition::Zero
                } else {
                    CellCondition::NonZero
                },
                repeats: true,
                shortcut: None,
                guess: Bounds::default(),
                skips_next_check: false,
            })),
            _ => End::Close(LoopTail {
                id: context.program.bracket_loop(pc),
                bounds_check: Bounds::default(),
            }),
        };
        if !op.is_bracket() || traps.has_read_watches() {
            // Adding 0 lists the cell in `changes`, so that the block leaves first if it is watched.
            self.straight.add(self.straight.stride, 0);
        }
        end
    }

    /// Whether the single-step machine must take this bracket's jumps: the loop spans regions,
    /// or a 💩 needs to know which way the run came.
    fn is_left_to_the_machine(&self, bracket: Pc) -> bool {
        let program = self.options.context.program;
        let brackets = program.loop_at(program.bracket_loop(bracket));
        let is_dump = |pc| program.op(pc) == Some(Op::DumpWithLast);
        program.is_heavier(brackets.body(), self.options.tuning.max_loop_weight)
            || is_dump(brackets.head())
            || is_dump(brackets.after())
    }

    fn finish(&mut self, end_pc: Pc, end: End, next_start: Pc) {
        let start = std::mem::replace(&mut self.start, next_start);
        self.blocks.push(Block::new(start, std::mem::take(&mut self.straight), end_pc, end));
    }
}
