//! Skips the turns of a loop when each is too long for the engine to count, which happens past 2^63
//! steps.
//!
//! Cells steer a run only through the tests of brackets. So if a turn leaves every cell that its
//! inner loops test as it was, each later turn takes the same path, and adds the same amounts to
//! the other cells.
//!
//! For example, with 32-bit cells each turn of the outer loop of `-[>-[>-[-]<-]<-]` takes about
//! 2^65 steps. A turn leaves cells 1 and 2 at zero, as it found them, and takes 1 from cell 0.
//! Comparing the starts of two turns shows that, and so how many turns are left, and their steps.

use std::collections::{BTreeMap, BTreeSet};

use super::summary::inverse;
use crate::lang::{LoopId, Op, Overflow, Pc, Program};
use crate::vm::{DumpPolicy, Machine};

/// Only this many of the innermost running loops are watched.
const MAX_WATCHED_LOOPS: usize = 64;
/// A heavier loop is not analysed. Weight counts commands, and a long row of one command as one.
const MAX_LOOP_WEIGHT: u32 = 20_000;
/// The run stops at each watched loop's head. That is slow, so a loop is no longer watched after
/// more than this many useless stops in a row.
const MAX_USELESS_STOPS: u32 = 8;
/// A stop that skips fewer steps than this is useless.
const WORTHWHILE_STEPS: u128 = 1 << 48;

/// Watches the heads of running loops, and skips a loop's remaining turns once they must all be
/// alike.
#[derive(Default)]
pub struct HugeLoopSkipper {
    /// The loops that are watched, by their heads.
    loops: BTreeMap<Pc, WatchedLoop>,
}

struct WatchedLoop {
    depth: usize,
    /// The cells that a turn may change, by their offset from the cell that the loop tests.
    stored_offsets: BTreeSet<i64>,
    /// The cells that inner loops test, in the same way.
    tested_offsets: BTreeSet<i64>,
    previous_turn: Option<TurnStart>,
    useless_stops: u32,
}

/// The state at the head of a watched loop.
struct TurnStart {
    /// Which turn of the loop it is.
    turn: u64,
    /// The run's total steps so far.
    steps: u128,
    /// The values of the cells that a turn stores to.
    cells: BTreeMap<i64, u32>,
}

impl HugeLoopSkipper {
    /// Starts to watch those loops round the current command whose turns could be skipped. None can
    /// be if wrapping is a fault, or the tape's ends are joined.
    pub fn watch_running_loops(&mut self, machine: &Machine, program: &Program, dumps: DumpPolicy) {
        if machine.rules().overflow == Overflow::Faults || machine.tape.ring_cells().is_some() {
            return;
        }
        let running_loops = program.enclosing_loops(machine.registers.pc).take(MAX_WATCHED_LOOPS);
        for id in running_loops.filter(|&id| program.has_inner_loops(id)) {
            if let Some(watched) = WatchedLoop::analyse(id, program, dumps) {
                self.loops.entry(program.loop_by_id(id).body_start()).or_insert(watched);
            }
        }
    }

    /// The heads of the watched loops. The run must call [`Self::skip`] whenever it gets to one.
    pub fn watched_heads(&self) -> BTreeSet<Pc> {
        self.loops.keys().copied().collect()
    }

    /// If the machine is at a watched head and the loop's remaining turns are alike, does all but
    /// the last of them. `steps` is the run's total so far. Returns the steps skipped, which are
    /// not added to the machine's count.
    pub fn skip(&mut self, machine: &mut Machine, steps: u128) -> u128 {
        let Some(watched) = self.loops.get_mut(&machine.registers.pc) else { return 0 };
        let skipped = watched.skip(machine, steps).unwrap_or(0);
        watched.useless_stops =
            if skipped < WORTHWHILE_STEPS { watched.useless_stops + 1 } else { 0 };
        if watched.useless_stops > MAX_USELESS_STOPS {
            self.loops.remove(&machine.registers.pc);
        }
        skipped
    }
}

impl WatchedLoop {
    /// `None` unless the loop only moves, adds and loops, and it and every loop in it leave the
    /// pointer where they found it. Also `None` if it is too heavy, or asserts a cell's value.
    fn analyse(id: LoopId, program: &Program, dumps: DumpPolicy) -> Option<Self> {
        let brackets = program.loop_by_id(id);
        if program.op(brackets.open) != Some(Op::Open)
            || program.weight_exceeds(brackets.body(), MAX_LOOP_WEIGHT)
        {
            return None;
        }
        let asserts_a_value = program.assertions().iter().any(|assertion| {
            assertion.value.is_some()
                && (brackets.body_start()..=brackets.close).contains(&assertion.pc)
        });
        if asserts_a_value || program.shift_per_turn(id) != Some(0) {
            return None;
        }
        let mut at = 0;
        let mut stored_offsets = BTreeSet::new();
        let mut tested_offsets = BTreeSet::new();
        for (_, op, length) in program.runs(brackets.body()) {
            match op {
                Op::Left | Op::Right => at += op.pointer_shift() * i64::from(length),
                Op::Increment | Op::Decrement => _ = stored_offsets.insert(at),
                Op::Open | Op::Close => _ = tested_offsets.insert(at),
                Op::DumpCells if !dumps.keeps(op) => {}
                _ => return None,
            }
        }
        Some(Self {
            depth: brackets.depth as usize,
            stored_offsets,
            tested_offsets,
            previous_turn: None,
            useless_stops: 0,
        })
    }

    /// Compares this turn's start with the previous one, and skips turns if they must be alike.
    /// Returns the steps skipped, or `None` if it skipped nothing.
    fn skip(&mut self, machine: &mut Machine, steps: u128) -> Option<u128> {
        let pointer = machine.registers.pointer;
        let mask = machine.tape.width().max();
        let turn = machine.turns[self.depth];
        let cells: BTreeMap<i64, u32> =
            self.stored_offsets.iter().map(|&at| (at, machine.tape.get(pointer + at))).collect();
        let this_turn = TurnStart { turn, steps, cells: cells.clone() };
        let previous = self.previous_turn.replace(this_turn)?;
        if previous.turn + 1 != turn {
            return None;
        }
        let deltas =
            cells.iter().map(|(&at, value)| (at, value.wrapping_sub(previous.cells[&at]) & mask));
        let deltas: BTreeMap<i64, u32> = deltas.filter(|&(_, delta)| delta != 0).collect();
        if deltas.keys().any(|at| self.tested_offsets.contains(at)) {
            return None;
        }
        // The counter is the cell that the loop tests.
        let counter_delta = *deltas.get(&0)?;
        // The last turn is left to run normally.
        let turns = turns_to_zero(machine.cell(), counter_delta, mask)? - 1;
        for (at, delta) in deltas {
            machine.tape.set(pointer + at, cells[&at].wrapping_add(delta.wrapping_mul(turns)));
        }
        machine.turns[self.depth] += u64::from(turns);
        self.previous_turn = None;
        Some((steps - previous.steps).saturating_mul(turns.into()))
    }
}

/// How often `delta` must be added to the cell to make it zero. `None` if that never happens.
/// `mask` is the largest value of a cell.
fn turns_to_zero(cell: u32, delta: u32, mask: u32) -> Option<u32> {
    let zero_bits = delta.trailing_zeros();
    if cell.trailing_zeros() < zero_bits {
        return None;
    }
    // Solves `cell + turns × delta = 0`. Without its factors of two, the delta has a modular
    // inverse.
    let delta_inverse = inverse((delta >> zero_bits).into()) as u32;
    Some((cell.wrapping_neg() >> zero_bits).wrapping_mul(delta_inverse) & (mask >> zero_bits))
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use proptest::prelude::*;

    use super::*;
    use crate::lang::Dialect;
    use crate::testing::{Case, seeded_config};
    use crate::vm::Step;

    #[test]
    fn skipping_leaves_the_tape_and_the_count_that_single_steps_would() {
        const STEPS: u128 = 30_000;
        let inner_loop_pattern = r"(>\+{1,3}\[-{1,3}(>\+<|>>-<<|>\+\+\[-\]<)?\]<|>>\+<<|>>\[->\+<\]<<|>>>-<<<|>\[<\+>-\]<)";
        let skips = Cell::new(0);
        proptest!(seeded_config(400), |(text in prop::string::string_regex(&format!(r"\+{{4,12}}\[(-|--|---|\+){inner_loop_pattern}{{1,3}}\]>\.")).unwrap())| {
            let mut slow = Case::new(Dialect::Brainfuck, &text, b"").start();
            let mut fast = slow.clone();
            let mut skipper = HugeLoopSkipper::default();
            let mut skipped = 0;
            let steps = |machine: &Machine, skipped: u128| u128::from(machine.registers.step.0) + skipped;
            while steps(&fast.machine, skipped) < STEPS && fast.machine.step(&fast.program, &mut fast.streams).is_ok() {
                skipper.watch_running_loops(&fast.machine, &fast.program, DumpPolicy::Nothing);
                let steps_so_far = steps(&fast.machine, skipped);
                skipped += skipper.skip(&mut fast.machine, steps_so_far);
            }
            fast.machine.registers.step = Step(steps(&fast.machine, skipped) as u64);
            slow.run_to(fast.machine.registers.step);
            slow.assert_same(&fast.machine);
            skips.update(|count| count + usize::from(skipped > 0));
        });
        assert!(skips.get() > 100, "only {} programs had turns skipped", skips.get());
    }
}
