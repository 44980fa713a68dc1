//! Skips the turns of a loop that are each too long for the engine to count.
//!
//! Cells steer a run only through the tests of brackets. So if a turn leaves every cell that inner
//! loops test as it was, each later turn takes the same path, and adds the same to the other cells.

use std::collections::{BTreeMap, BTreeSet};

use super::summary::inverse;
use crate::lang::{LoopId, Op, Overflow, Pc, Program};
use crate::vm::{DumpPolicy, Machine};

/// Only this many of the innermost running loops are watched.
const MAX_LOOPS: usize = 64;
/// A loop of more weight is not looked into.
const HEAVIEST_LOOP: u32 = 20_000;
/// Stopping at a loop's head is slow. It is given up after so many stops that saved less than this.
const MOST_IDLE_STOPS: u32 = 8;
const WORTHWHILE_STEPS: u128 = 1 << 48;

/// The loops that are watched, by their heads.
#[derive(Default)]
pub struct LikeTurns(BTreeMap<Pc, WatchedLoop>);

struct WatchedLoop {
    depth: usize,
    /// By their distance from the loop's own cell.
    stored: BTreeSet<i64>,
    tested: BTreeSet<i64>,
    last_seen: Option<TurnStart>,
    idle_stops: u32,
}

struct TurnStart {
    turn: u64,
    steps: u128,
    /// The values of the cells that a turn stores to.
    cells: BTreeMap<i64, u32>,
}

impl LikeTurns {
    pub fn watch_running_loops(&mut self, machine: &Machine, program: &Program, dumps: DumpPolicy) {
        if machine.rules().overflow == Overflow::Faults || machine.tape.ring().is_some() {
            return;
        }
        for id in program
            .enclosing(machine.now.pc)
            .take(MAX_LOOPS)
            .filter(|&id| program.has_inner_loops(id))
        {
            if let Some(watched) = WatchedLoop::analyse(id, program, dumps) {
                self.0.entry(program.loop_at(id).head()).or_insert(watched);
            }
        }
    }

    /// The run must call [`Self::skip`] whenever it gets to one of these.
    pub fn heads(&self) -> BTreeSet<Pc> {
        self.0.keys().copied().collect()
    }

    /// Does all but the last of a loop's remaining turns, if the machine is at a watched head and
    /// they are alike. `steps` is the run's whole count. Gives the steps skipped, which the machine
    /// does not count.
    pub fn skip(&mut self, machine: &mut Machine, steps: u128) -> u128 {
        let Some(watched) = self.0.get_mut(&machine.now.pc) else { return 0 };
        let skipped = watched.skip(machine, steps).unwrap_or(0);
        watched.idle_stops = if skipped < WORTHWHILE_STEPS { watched.idle_stops + 1 } else { 0 };
        if watched.idle_stops > MOST_IDLE_STOPS {
            self.0.remove(&machine.now.pc);
        }
        skipped
    }
}

impl WatchedLoop {
    /// `None` unless it only moves, adds and loops, and every loop in it keeps the pointer's place.
    fn analyse(id: LoopId, program: &Program, dumps: DumpPolicy) -> Option<Self> {
        let brackets = program.loop_at(id);
        let is_plain = program.op(brackets.open) == Some(Op::Open)
            && !program.is_heavier(brackets.body(), HEAVIEST_LOOP)
            && !program.assertions().iter().any(|own| {
                own.value.is_some() && (brackets.head()..=brackets.close).contains(&own.pc)
            });
        (is_plain && program.turn_shift(id) == Some(0)).then_some(())?;
        let mut at = 0;
        let mut stored = BTreeSet::new();
        let mut tested = BTreeSet::new();
        for (_, op, length) in program.runs(brackets.body()) {
            match op {
                Op::Left | Op::Right => at += op.shift() * i64::from(length),
                Op::Increment | Op::Decrement => _ = stored.insert(at),
                Op::Open | Op::Close => _ = tested.insert(at),
                Op::DumpCells if !dumps.keeps(op) => {}
                _ => return None,
            }
        }
        Some(Self {
            depth: brackets.depth as usize,
            stored,
            tested,
            last_seen: None,
            idle_stops: 0,
        })
    }

    fn skip(&mut self, machine: &mut Machine, steps: u128) -> Option<u128> {
        let pointer = machine.now.pointer;
        let mask = machine.tape.width().max();
        let turn = machine.turns[self.depth];
        let cells: BTreeMap<i64, u32> =
            self.stored.iter().map(|&at| (at, machine.tape.get(pointer + at))).collect();
        let before = self
            .last_seen
            .replace(TurnStart { turn, steps, cells: cells.clone() })
            .filter(|last| last.turn + 1 == turn)?;
        let deltas =
            cells.iter().map(|(&at, value)| (at, value.wrapping_sub(before.cells[&at]) & mask));
        let deltas: BTreeMap<i64, u32> = deltas.filter(|&(_, delta)| delta != 0).collect();
        deltas.keys().all(|at| !self.tested.contains(at)).then_some(())?;
        let turns = turns_to_zero(machine.cell(), *deltas.get(&0)?, mask)? - 1;
        for (at, delta) in deltas {
            machine.tape.set(pointer + at, cells[&at].wrapping_add(delta.wrapping_mul(turns)));
        }
        machine.turns[self.depth] += u64::from(turns);
        self.last_seen = None;
        Some((steps - before.steps).saturating_mul(turns.into()))
    }
}

/// `None` if adding the gain again and again never makes the cell zero.
fn turns_to_zero(cell: u32, delta: u32, mask: u32) -> Option<u32> {
    let twos = delta.trailing_zeros();
    let turns = (cell.wrapping_neg() >> twos).wrapping_mul(inverse((delta >> twos).into()) as u32)
        & mask >> twos;
    (cell.trailing_zeros() >= twos).then_some(turns)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use proptest::prelude::*;

    use super::*;
    use crate::lang::Dialect;
    use crate::testing::{Case, seeded};
    use crate::vm::Step;

    #[test]
    fn skipping_leaves_the_tape_and_the_count_that_single_steps_would() {
        const STEPS: u128 = 30_000;
        let inner = r"(>\+{1,3}\[-{1,3}(>\+<|>>-<<|>\+\+\[-\]<)?\]<|>>\+<<|>>\[->\+<\]<<|>>>-<<<|>\[<\+>-\]<)";
        let skips = Cell::new(0);
        proptest!(seeded(400), |(text in prop::string::string_regex(&format!(r"\+{{4,12}}\[(-|--|---|\+){inner}{{1,3}}\]>\.")).unwrap())| {
            let mut slow = Case::new(Dialect::Brainfuck, &text, b"").start();
            let mut fast = slow.clone();
            let mut like_turns = LikeTurns::default();
            let mut skipped = 0;
            let steps = |machine: &Machine, skipped: u128| u128::from(machine.now.step.0) + skipped;
            while steps(&fast.machine, skipped) < STEPS && fast.machine.step(&fast.program, &mut fast.streams).is_ok() {
                like_turns.watch_running_loops(&fast.machine, &fast.program, DumpPolicy::Nothing);
                let now = steps(&fast.machine, skipped);
                skipped += like_turns.skip(&mut fast.machine, now);
            }
            fast.machine.now.step = Step(steps(&fast.machine, skipped) as u64);
            slow.run_to(fast.machine.now.step);
            slow.assert_same(&fast.machine);
            skips.update(|count| count + usize::from(skipped > 0));
        });
        assert!(skips.get() > 100, "only {} programs had turns skipped", skips.get());
    }
}
