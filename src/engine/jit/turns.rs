//! Machine code that counts the turn that each running loop is on, which the debugger shows.
//!
//! The innermost loops turn most, so they count in registers. An entry point loads those, and an
//! exit stores them. A loop's *height* is how deep repeating loops nest inside it: 0 for an
//! innermost loop. It decides which register the loop gets, if any.

use std::collections::HashMap;

use dynasmrt::x64::Rq;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::asm::register;
use super::emit::Emitter;
use crate::engine::ir::{Inst, Label, LoopTest, RegionIr, Temp};
use crate::lang::CellWidth;

/// A loop's turn counter, while it is kept in a register.
struct RegisterCounter {
    register: Rq,
    /// The counter's byte offset in the `turns` array.
    counter_offset: i32,
    /// The first instruction past the loop.
    end: Label,
    /// A stub that stores this counter and those of the enclosing loops, and then leaves.
    exit_path: DynamicLabel,
}

/// Tracks where each loop's turn is counted, as the code is written. A loop is *open* from its
/// `Enter` instruction, the opening bracket, to its closing one. That is a `Repeat`, or a `Join` if
/// the loop never repeats.
pub struct TurnCounters {
    /// The height of each loop that repeats, by the index of its `Enter`.
    heights: HashMap<usize, usize>,
    /// The register for each height. They are those that the code has no other use for.
    registers: &'static [Rq],
    /// The counters of the open loops that have a register, outermost first.
    in_registers: Vec<RegisterCounter>,
    /// The label at the head of each open loop that repeats.
    heads: Vec<DynamicLabel>,
}

impl TurnCounters {
    pub fn new(ir: &RegionIr, width: CellWidth) -> Self {
        let mut heights = HashMap::new();
        // For each open loop: the index of its `Enter`, and its height so far.
        let mut open: Vec<(usize, usize)> = Vec::new();
        for (index, inst) in ir.insts.iter().enumerate() {
            match inst {
                Inst::Enter { .. } => open.push((index, 0)),
                Inst::Repeat { .. } | Inst::Join { .. } => {
                    let (enter, mut height) = open.pop().expect("every loop has its enter");
                    if matches!(inst, Inst::Repeat { .. }) {
                        heights.insert(enter, height);
                        height += 1;
                    }
                    if let Some((_, outer)) = open.last_mut() {
                        *outer = height.max(*outer);
                    }
                }
                _ => {}
            }
        }
        // On a bit tape, `r8` and `r10` hold the window and its address.
        let registers: &[Rq] =
            if width == CellWidth::One { &[Rq::R15] } else { &[Rq::R8, Rq::R10, Rq::R15] };
        Self { heights, registers, in_registers: Vec::new(), heads: Vec::new() }
    }

    /// Drops the counters of the loops that have ended by the instruction at `index`.
    pub fn forget_loops_ending_at(&mut self, index: usize) {
        self.in_registers.retain(|counter| counter.end.0 as usize > index);
    }

    /// Where the innermost repeating loop's closing bracket jumps to.
    pub fn pop_head(&mut self) -> DynamicLabel {
        self.heads.pop().expect("every repeat has its enter")
    }

    /// The counter of the innermost loop that repeats, if it has a register. If not, no outer loop
    /// has either.
    pub fn innermost(&self) -> Option<Rq> {
        self.in_registers.last().map(|counter| counter.register)
    }

    /// Where to go to leave from here, if there are counters to store first.
    pub fn exit_path(&self) -> Option<DynamicLabel> {
        self.in_registers.last().map(|counter| counter.exit_path)
    }
}

impl Emitter {
    /// Writes the start of the body of the loop whose `Enter` is at `index`, which counts the turn.
    /// `end` is the instruction past the loop.
    pub fn begin_loop_body(&mut self, index: usize, test: LoopTest, end: Label) {
        let counter_offset = test.depth as i32 * 8;
        // A loop that never repeats is always on turn 1.
        let Some(&height) = self.counters.heights.get(&index) else {
            return match i8::try_from(counter_offset) {
                Ok(near) => asm!(self; mov QWORD [BYTE turns + near], 1),
                Err(_) => asm!(self; mov QWORD [turns + counter_offset], 1),
            };
        };
        let head = self.new_label();
        self.register_cache.cached_cells.clear();
        self.counters.heads.push(head);
        // A loop too high to have a register counts in memory.
        let Some(&register) = self.counters.registers.get(height) else {
            return asm!(self; mov QWORD [turns + counter_offset], 0; =>head; inc QWORD [turns + counter_offset]);
        };
        asm!(self; xor Rd(register), Rd(register); =>head; inc Rq(register));
        let exit_path = self.new_label();
        let outer_exit_path = self.counters.exit_path().unwrap_or(self.leave);
        self.emit_stub(
            exit_path,
            move |emitter| asm!(emitter; mov [turns + counter_offset], Rq(register); jmp =>outer_exit_path),
        );
        self.counters.in_registers.push(RegisterCounter {
            register,
            counter_offset,
            end,
            exit_path,
        });
    }

    /// Adds to the turn that the loop at this depth is on.
    pub fn count_turns(&mut self, depth: u32, count: Temp) {
        let counter_offset = depth as i32 * 8;
        match self
            .counters
            .in_registers
            .last()
            .filter(|counter| counter.counter_offset == counter_offset)
        {
            Some(&RegisterCounter { register: turn, .. }) => {
                asm!(self; add Rq(turn), Rq(register(count)))
            }
            None => asm!(self; add [turns + counter_offset], Rq(register(count))),
        }
    }

    /// Returns a label at which a run can enter the code here. Its stub loads all that the
    /// registers are assumed to hold.
    pub fn entry_point(&mut self) -> DynamicLabel {
        let entry = self.new_label();
        let here = self.new_label();
        // The register cache records which cells the temporaries equal, and which cell set the zero
        // flag. The stub reloads the temporaries, but does not set the flag.
        self.bind_keeping_cache(here);
        self.register_cache.cell_in_flags = None;
        // Cells that were equal may have been edited before the run comes in, so each register is
        // kept for only the first of its cells.
        let all_cached = self.register_cache.cached_cells.clone();
        self.register_cache.cached_cells.retain(|&(at, temp)| {
            all_cached.iter().find(|&&(_, holder)| holder == temp) == Some(&(at, temp))
        });
        let cached_cells = self.register_cache.cached_cells.clone();
        let in_registers = self.counters.in_registers.iter();
        let loads: Vec<(Rq, i32)> =
            in_registers.map(|counter| (counter.register, counter.counter_offset)).collect();
        self.emit_stub(entry, move |emitter| {
            for (counter, counter_offset) in loads {
                asm!(emitter; mov Rq(counter), [turns + counter_offset]);
            }
            for (at, temp) in cached_cells {
                emitter.load(register(temp), at);
            }
            asm!(emitter; jmp =>here);
        });
        entry
    }
}
