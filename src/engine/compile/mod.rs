//! Lowers a region of the program to IR, in one pass with no recursion.
//!
//! Along the way it tracks what is known: which cells are already used, so that most bounds
//! checks vanish; which cells hold constants; and how far the step count may have run past the
//! last look at the fuel, which must stay below the reserve.

mod block;
mod loops;
mod motion;

use std::ops::Range;

use block::{Block, Constants, MAX_CELLS, Sum};
use loops::OpenLoop;
use motion::{Motion, motions};

use super::Traps;
use super::closed::Setting;
use super::ir::{Bounds, Direction, ExitId, Gate, Inst, Label, Rel, Spot, Unit};
use crate::lang::{CellWidth, LoopId, Op, Pc, TapeShape};

/// Sizes that trade speed for memory and latency. Tests shrink them to reach every edge.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Compiled code runs fewer than this many steps past its fuel.
    pub reserve: i64,
    /// The fuel for one entry into compiled code, which bounds the time between clock readings.
    pub tank: i64,
    /// A longer loop is not compiled as one piece.
    pub longest_loop: u32,
    /// Compiling or analysing code costs about as much as single-stepping it this many times,
    /// so it waits until the code has run that often.
    pub warm_up: u32,
    /// Entering and leaving compiled code costs about as much as this many single steps.
    pub entry_cost: u64,
    /// The first turn of a loop at which a leap is tried. It is a power of two, from 2.
    pub first_probe: u64,
    /// Narrower cells count to too little for a leap to repay its probe.
    pub narrowest_leap: CellWidth,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            reserve: 1 << 16,
            tank: 1 << 22,
            longest_loop: 1 << 17,
            warm_up: 5,
            entry_cost: 10,
            first_probe: 8,
            narrowest_leap: CellWidth::Sixteen,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profiling {
    Off,
    On,
}

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub setting: Setting<'a>,
    pub traps: &'a Traps,
    pub profiling: Profiling,
    pub tuning: Tuning,
}

impl Options<'_> {
    /// Whether it is worth following the loop's turns, to leap over them. Without an inner loop
    /// there is just one path, which has a closed form if any leap can be made.
    pub fn may_leap(&self, id: LoopId) -> bool {
        const LONGEST_LOOP: u32 = 1_000;
        let (program, pair) = (self.setting.program, self.setting.program.loop_at(id));
        self.setting.rules.width.bits() >= self.tuning.narrowest_leap.bits()
            && pair.length() <= LONGEST_LOOP
            && program.has_inner_loops(id)
            && program.turn_shift(id).is_none_or(|shift| shift == 0)
    }

    /// Whether the single-step machine must take this bracket's jumps: the loop spans regions,
    /// or a 💩 needs to know which way the run came.
    fn is_left_to_the_machine(&self, bracket: Pc) -> bool {
        let program = self.setting.program;
        let pair = program.loop_at(program.bracket_loop(bracket));
        let is_dump = |pc| program.op(pc) == Some(Op::DumpWithLast);
        pair.length() > self.tuning.longest_loop || is_dump(pair.head()) || is_dump(pair.after())
    }
}

pub fn compile(region: Range<Pc>, options: Options) -> Unit {
    let start = Spot { pc: region.start, cursor: 0, pending: 0 };
    let mut compiler = Compiler {
        motions: motions(&region, &options),
        first: region.start,
        options,
        unit: Unit::default(),
        here: start,
        block: Block::new(start),
        known: Bounds::default(),
        constants: Constants::default(),
        unchecked: 0,
        open_loops: Vec::new(),
        open_transfer: None,
        skip_path: None,
    };
    compiler.gate();
    while compiler.here.pc < region.end {
        compiler.command();
    }
    compiler.leave();
    compiler.unit
}

struct Compiler<'a> {
    options: Options<'a>,
    motions: Vec<Motion>,
    first: Pc,
    unit: Unit,
    /// Just before the next command to compile.
    here: Spot,
    /// The commands up to `here` that have no code yet.
    block: Block,
    known: Bounds,
    /// As they are at the start of `block`.
    constants: Constants,
    /// The most that can have been charged since the fuel was last seen to suffice.
    unchecked: i64,
    open_loops: Vec<OpenLoop>,
    /// The transfer that `block` directly follows.
    open_transfer: Option<Label>,
    /// The `Enter` of the loop that closed last, and what is known when it skips that loop.
    skip_path: Option<(Label, Bounds)>,
}

impl Compiler<'_> {
    fn command(&mut self) {
        let Options { setting, traps, .. } = self.options;
        let (pc, cursor) = (self.here.pc, self.here.cursor);
        let op = setting.program.ops()[pc.index()];
        if traps.commands.contains(&pc) {
            self.breakpoint();
        }
        self.make_room(1);
        match op {
            Op::Right => self.here.cursor += 1,
            Op::Left => {
                self.here.cursor -= 1;
                if setting.rules.tape == TapeShape::GrowsRight {
                    self.block.touch(Bounds { low: Some(cursor - 1), high: None });
                }
            }
            Op::Increment => self.block.add(cursor, 1),
            Op::Decrement => self.block.add(cursor, -1),
            Op::ShiftLeft if !traps.catches_wraps() => return self.shift(Direction::Left),
            Op::ShiftRight => return self.shift(Direction::Right),
            _ if op.is_bracket() && !self.options.is_left_to_the_machine(pc) => {
                if traps.watches_tests() {
                    // Adding nothing gets the cell the guard that a store would have.
                    self.block.add(cursor, 0);
                }
                return if op.opens_loop() { self.open_loop() } else { self.close_loop() };
            }
            _ if setting.is_silent(op) => {}
            _ => return self.hand_over(op),
        }
        if setting.tracks_moves {
            self.block.touch(Bounds::at(self.here.cursor));
        }
        self.pass(1, pc.next());
    }

    /// Leaves here, unless the cell has a value that passes.
    fn breakpoint(&mut self) {
        self.flush();
        let (at, exit) = (self.here.cursor, self.exit(self.here));
        let is_readable = Bounds::at(at).beyond(self.known).is_empty() || self.can_peek();
        self.emit(match self.options.traps.passes.get(&self.here.pc).filter(|_| is_readable) {
            Some(values) => Inst::Within { at, low: *values.start(), high: *values.end(), exit },
            None => Inst::Leave(exit),
        });
        self.gate();
    }

    /// Moves `here` on by a number of steps.
    fn pass(&mut self, steps: i64, to: Pc) {
        self.here.pending += steps;
        self.here.pc = to;
    }

    fn shift(&mut self, direction: Direction) {
        let at = self.here.cursor;
        self.block.add(at, 0);
        self.pass(1, self.here.pc.next());
        self.flush();
        self.emit(Inst::Shift { at, direction });
        self.constants.forget(at);
    }

    /// Lets the single-step machine do one command, and come back after it.
    fn hand_over(&mut self, op: Op) {
        self.leave();
        if op.is_bracket() || matches!(op, Op::DoublePointer | Op::HalvePointer) {
            self.known = Bounds::default();
        } else if !op.dumps() {
            self.known = self.known.and(Bounds::at(self.here.cursor));
        }
        self.here.pc = self.here.pc.next();
        self.unchecked = 0;
        self.gate();
    }

    fn leave(&mut self) {
        self.flush();
        let exit = self.exit(self.here);
        self.emit(Inst::Leave(exit));
    }

    /// Lets the run enter here. The user may have edited cells, so no constant survives.
    fn gate(&mut self) {
        self.constants.clear();
        self.start_block();
        self.unit.gates.push(Gate {
            spot: self.here,
            assumes: self.known,
            label: self.next_label(),
        });
    }

    /// Looks at the fuel now, if so many more steps could otherwise eat up the reserve.
    fn make_room(&mut self, steps: i64) {
        if self.block.sums.len() >= MAX_CELLS {
            self.flush();
        }
        if self.here.pending + self.unchecked + steps >= self.options.tuning.reserve {
            self.flush();
            let steps = std::mem::take(&mut self.here.pending) as i32;
            let exit = self.exit(self.here);
            self.emit(Inst::Spend { steps, exit });
            self.unchecked = 0;
            self.start_block();
        }
    }

    /// Makes the code for the commands gathered so far.
    fn flush(&mut self) {
        let block = std::mem::replace(&mut self.block, Block::new(self.here));
        self.guard(&block);
        let mask = self.mask();
        // `[-]+` is one store, if nothing can leave or enter between its halves.
        let transfer = self.open_transfer.take().filter(|label| label.0 + 1 == self.next_label().0);
        for &Sum { at, total, .. } in &block.sums {
            let amount = total as u32 & mask;
            match self.constants.get(at) {
                _ if amount == 0 => {}
                Some(old) => {
                    let value = old.wrapping_add(amount) & mask;
                    self.constants.set(at, value);
                    match transfer.map(|label| &mut self.unit.insts[label.0 as usize]) {
                        Some(Inst::Transfer(transfer)) if transfer.counter == at => {
                            transfer.leaves = value
                        }
                        _ => self.emit(Inst::Set { at, value }),
                    }
                }
                None => self.emit(Inst::Add { at, amount }),
            }
        }
        if self.options.profiling == Profiling::On {
            for (id, turns) in block.tallies {
                self.emit(Inst::Tally { id, turns });
            }
        }
    }

    fn guard(&mut self, block: &Block) {
        let traps = self.options.traps;
        let bounds = block.reach.beyond(self.known);
        if bounds.is_empty() && traps.watched_count() == 0 && !traps.catches_wraps() {
            return;
        }
        let exit = self.exit(block.start);
        if traps.watched_count() > 0 {
            for sum in &block.sums {
                self.emit(Inst::Unwatched { at: sum.at, exit });
            }
        }
        // `Reach` counts cells as used, so the block must be sure to run once it has passed.
        // While wraps are caught there is no headroom, and it only checks.
        let reach = self.next_label();
        self.reach(bounds, exit);
        self.spare_skip_path(reach, bounds);
        if traps.catches_wraps() {
            for sum in &block.sums {
                let (at, highest) = (sum.at, i64::from(self.mask()) - sum.highest);
                self.emit(match (u32::try_from(-sum.lowest), u32::try_from(highest)) {
                    (Ok(low), Ok(high)) if low <= high => Inst::Within { at, low, high, exit },
                    _ => Inst::Leave(exit),
                });
            }
        }
    }

    fn reach(&mut self, bounds: Bounds, exit: ExitId) {
        if !bounds.is_empty() {
            self.emit(Inst::Reach { bounds, exit });
            self.known = self.known.and(bounds);
        }
    }

    /// A cell's value at `here`, if it is known.
    fn constant(&self, at: Rel) -> Option<u32> {
        Some(self.constants.get(at)?.wrapping_add(self.block.added_to(at)) & self.mask())
    }

    fn start_block(&mut self) {
        self.block = Block::new(self.here);
    }

    fn mask(&self) -> u32 {
        self.options.setting.rules.width.max()
    }

    fn exit(&mut self, spot: Spot) -> ExitId {
        self.unit.exits.push(spot);
        ExitId(self.unit.exits.len() as u32 - 1)
    }

    fn emit(&mut self, inst: Inst) {
        self.unit.insts.push(inst);
    }

    fn next_label(&self) -> Label {
        Label(self.unit.insts.len() as u32)
    }
}
