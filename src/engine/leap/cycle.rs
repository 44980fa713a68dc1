//! Works out how often a cycle of paths repeats, and what that costs.
//!
//! A lap is once round the cycle. In lap `j`, at turn `k` of a stretch, every formula has the value
//! `first + k × per_turn + j × per_iteration`. That is linear, so a test holds throughout if it holds for
//! the first and last `j` and `k`, and costs are arithmetic series.

use super::path::Path;
use super::slots::{Formula, SlotValues};
use crate::lang::LoopId;

/// So that a loop that never ends still has a count.
const MAX_ITERATIONS: u64 = 1 << 32;

/// Turns in a row that take one path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PathRun {
    pub path: usize,
    pub turns: u64,
}

pub struct Cycle<'a> {
    pub paths: &'a [Path],
    pub path_runs: &'a [PathRun],
    pub start: &'a SlotValues,
    /// What each lap is thought to add to the cells.
    pub change: &'a SlotValues,
}

pub struct Leap {
    max_iterations: u64,
    pub steps: ArithmeticSeries,
    after_one_iteration: SlotValues,
}

/// An amount that grows by the same from each lap to the next.
#[derive(Clone, Copy, Default)]
pub struct ArithmeticSeries {
    first: i128,
    growth: i128,
}

/// A formula over one stretch of the first lap, and what each lap adds to it.
struct FormulaRange {
    first: i64,
    last: i64,
    per_iteration: i64,
}

impl Cycle<'_> {
    /// `None` if not even one lap takes these paths. `tally` is told each inner loop's turns.
    #[inline(always)]
    pub fn leap(&self, tally: &mut impl FnMut(LoopId, ArithmeticSeries)) -> Option<Leap> {
        let mut cells = *self.start;
        let mut per_iteration = *self.change;
        let mut max_iterations = MAX_ITERATIONS;
        let mut steps = ArithmeticSeries::default();
        let max = i64::from(cells.mask);
        for &PathRun { path, turns } in self.path_runs {
            let tests = &self.paths[path].tests;
            let turn = self.paths[path].turn.as_ref()?;
            let per_turn = turn.after(&cells).minus(&cells);
            let propagated = turn.propagate(&per_iteration);
            if turns > 1 && (turn.propagate(&per_turn) != per_turn || propagated != per_iteration) {
                return None;
            }
            let range =
                |formula| FormulaRange::new(formula, [&cells, &per_turn, &per_iteration], turns);
            for test in tests {
                let (low, high) = if test.is_zero { (0, 0) } else { (1, max) };
                max_iterations =
                    max_iterations.min(range(&test.value).iterations_between(low, high)?);
            }
            let each_iteration = ArithmeticSeries { first: turns.into(), growth: 0 };
            steps.add(each_iteration.times(turn.base_steps));
            turn.inner_turns.iter().for_each(|&id| tally(id, each_iteration));
            for run in &turn.summarised_loops {
                let range = range(&run.turns);
                max_iterations = max_iterations.min(range.iterations_between(0, max)?);
                steps.add(range.sum(turns).times(run.turn_steps));
                run.loops
                    .iter()
                    .for_each(|&(id, each)| tally(id, range.sum(turns).times(each.into())));
            }
            cells = cells.plus(turns, &per_turn);
            per_iteration = propagated;
        }
        let is_steady = per_iteration == *self.change && cells.minus(self.start) == *self.change;
        Some(Leap {
            max_iterations: if is_steady { max_iterations } else { 1 },
            steps,
            after_one_iteration: cells,
        })
    }
}

impl Leap {
    /// The most laps that take no more than so many steps, unless that is none.
    pub fn iterations_within(&self, budget: u64) -> Option<u64> {
        let fits = |iterations| self.steps.total(iterations) <= budget.into();
        if fits(self.max_iterations) {
            return Some(self.max_iterations);
        }
        let mut fitting = 0;
        let mut too_many = self.max_iterations;
        while too_many - fitting > 1 {
            let middle = fitting.midpoint(too_many);
            (fitting, too_many) = if fits(middle) { (middle, too_many) } else { (fitting, middle) };
        }
        Some(fitting).filter(|&iterations| iterations > 0)
    }

    pub fn after(&self, iterations: u64, change: &SlotValues) -> SlotValues {
        self.after_one_iteration.plus(iterations - 1, change)
    }
}

impl ArithmeticSeries {
    pub fn total(self, iterations: u64) -> i128 {
        self.first * i128::from(iterations)
            + self.growth * i128::from(iterations * (iterations - 1) / 2)
    }

    fn add(&mut self, other: Self) {
        self.first = self.first + other.first;
        self.growth = self.growth + other.growth;
    }

    fn times(self, factor: u64) -> Self {
        Self { first: self.first * i128::from(factor), growth: self.growth * i128::from(factor) }
    }
}

impl FormulaRange {
    #[inline(always)]
    fn new(
        formula: &Formula,
        [cells, per_turn, per_iteration]: [&SlotValues; 3],
        turns: u64,
    ) -> Self {
        let first = i64::from(cells.value_of(formula));
        let rise =
            if turns > 1 { per_turn.slope_of(formula) * (turns.cast_signed() - 1) } else { 0 };
        Self {
            first,
            last: first.saturating_add(rise),
            per_iteration: per_iteration.slope_of(formula),
        }
    }

    /// For how many laps it stays within a range, if it does for the first.
    #[inline(always)]
    fn iterations_between(&self, low: i64, high: i64) -> Option<u64> {
        let below = self.first.min(self.last).saturating_sub(low);
        let above = high.saturating_sub(self.first.max(self.last));
        let room = if self.per_iteration < 0 { below } else { above }.cast_unsigned();
        (below >= 0 && above >= 0).then(|| match self.per_iteration.unsigned_abs() {
            0 => MAX_ITERATIONS,
            1 => room + 1,
            stride => room / stride + 1,
        })
    }

    fn sum(&self, turns: u64) -> ArithmeticSeries {
        let turns = i128::from(turns);
        ArithmeticSeries {
            first: (turns * i128::from(self.first + self.last)) >> 1,
            growth: turns * i128::from(self.per_iteration),
        }
    }
}
