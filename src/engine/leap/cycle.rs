//! Works out how many iterations a cycle of path runs has, and how many steps they take. A single
//! path run is handled as a cycle of one turn. The terms are defined in [`super`].
//!
//! In iteration `j`, at turn `k` of a path run, every formula has the value
//! `first + k × per_turn + j × per_iteration`. That is linear, so a test holds throughout if it
//! holds for the first and last `j` and `k`, and the steps are an arithmetic series.
//!
//! For example, a path needs a cell to be non-zero. In the first iteration the cell goes from 100
//! to 95 during the path's run, and each iteration takes 7 from it. It may fall by 94 more, so the
//! test holds for `94 / 7 + 1 = 14` iterations.

use super::path::Path;
use super::slots::{Formula, SlotValues};
use crate::lang::LoopId;

/// So that a loop that never ends still has a count.
const MAX_ITERATIONS: u64 = 1 << 32;

/// Turns in a row that take one path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PathRun {
    /// An index into the loop's known paths.
    pub path: usize,
    pub turns: u64,
}

/// Path runs that may repeat, starting from the cells `start`.
pub struct Cycle<'a> {
    pub paths: &'a [Path],
    pub path_runs: &'a [PathRun],
    pub start: &'a SlotValues,
    /// What each iteration is expected to add to the cells.
    pub change: &'a SlotValues,
}

/// How far a cycle can be followed.
pub struct Leap {
    max_iterations: u64,
    pub steps: ArithmeticSeries,
    after_one_iteration: SlotValues,
}

/// An amount that grows by the same from each iteration to the next.
#[derive(Clone, Copy, Default)]
pub struct ArithmeticSeries {
    first: i128,
    growth: i128,
}

/// A formula's values on the first and last turns of one path run in the first iteration, and what
/// each iteration adds to them.
struct FormulaRange {
    first: i64,
    last: i64,
    per_iteration: i64,
}

impl Cycle<'_> {
    /// Finds how far the cycle goes, and its steps. `None` if not even one iteration takes these
    /// paths. `tally` is called with the turns of each inner loop.
    #[inline(always)]
    pub fn measure(&self, tally: &mut impl FnMut(LoopId, ArithmeticSeries)) -> Option<Leap> {
        let mut cells = *self.start;
        let mut per_iteration = *self.change;
        let mut max_iterations = MAX_ITERATIONS;
        let mut steps = ArithmeticSeries::default();
        let max_cell_value = i64::from(cells.mask);
        for &PathRun { path, turns } in self.path_runs {
            let tests = &self.paths[path].tests;
            let turn = self.paths[path].turn.as_ref()?;
            let per_turn = turn.after(&cells).minus(&cells);
            // `propagate` gives what a difference in the cells has become after the turn.
            let per_iteration_after = turn.propagate(&per_iteration);
            // The run is linear only if a turn leaves `per_turn` and `per_iteration` as they were.
            if turns > 1
                && (turn.propagate(&per_turn) != per_turn || per_iteration_after != per_iteration)
            {
                return None;
            }
            let range_of =
                |formula| FormulaRange::new(formula, [&cells, &per_turn, &per_iteration], turns);
            for test in tests {
                let (low, high) = if test.is_zero { (0, 0) } else { (1, max_cell_value) };
                max_iterations =
                    max_iterations.min(range_of(&test.value).iterations_between(low, high)?);
            }
            let turns_each_iteration = ArithmeticSeries { first: turns.into(), growth: 0 };
            // `base_steps` leaves out the turns of inner loops that have a summary.
            steps.add(turns_each_iteration.times(turn.base_steps));
            for &id in &turn.traced_inner_turns {
                tally(id, turns_each_iteration);
            }
            for inner in &turn.summarised_loops {
                let range = range_of(&inner.turns);
                max_iterations = max_iterations.min(range.iterations_between(0, max_cell_value)?);
                steps.add(range.sum(turns).times(inner.turn_steps));
                for &(id, multiple) in &inner.loops {
                    tally(id, range.sum(turns).times(multiple.into()));
                }
            }
            cells = cells.plus(turns, &per_turn);
            per_iteration = per_iteration_after;
        }
        // Iterations are alike only if the first makes the expected change, and passes it on
        // unaltered.
        let is_steady = per_iteration == *self.change && cells.minus(self.start) == *self.change;
        Some(Leap {
            max_iterations: if is_steady { max_iterations } else { 1 },
            steps,
            after_one_iteration: cells,
        })
    }
}

impl Leap {
    /// The most iterations that fit in `budget` steps. `None` if not even one does.
    pub fn iterations_within(&self, budget: u64) -> Option<u64> {
        let fits = |iterations| self.steps.total(iterations) <= budget.into();
        if fits(self.max_iterations) {
            return Some(self.max_iterations);
        }
        let mut fitting = 0;
        let mut too_many = self.max_iterations;
        while too_many - fitting > 1 {
            let middle = fitting.midpoint(too_many);
            if fits(middle) {
                fitting = middle;
            } else {
                too_many = middle;
            }
        }
        (fitting > 0).then_some(fitting)
    }

    /// The cells after so many iterations.
    pub fn after(&self, iterations: u64, change: &SlotValues) -> SlotValues {
        self.after_one_iteration.plus(iterations - 1, change)
    }
}

impl ArithmeticSeries {
    /// The sum over the first so many iterations.
    pub fn total(self, iterations: u64) -> i128 {
        self.first * i128::from(iterations)
            + self.growth * i128::from(iterations * (iterations - 1) / 2)
    }

    fn add(&mut self, other: Self) {
        self.first += other.first;
        self.growth += other.growth;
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
        // `slope_of` is how much a change in the cells changes the formula, with its sign.
        let rise =
            if turns > 1 { per_turn.slope_of(formula) * (turns.cast_signed() - 1) } else { 0 };
        Self {
            first,
            last: first.saturating_add(rise),
            per_iteration: per_iteration.slope_of(formula),
        }
    }

    /// For how many iterations the formula stays within `low..=high`. `None` if it leaves that
    /// range in the first.
    #[inline(always)]
    fn iterations_between(&self, low: i64, high: i64) -> Option<u64> {
        let margin_below = self.first.min(self.last).saturating_sub(low);
        let margin_above = high.saturating_sub(self.first.max(self.last));
        let margin =
            if self.per_iteration < 0 { margin_below } else { margin_above }.cast_unsigned();
        (margin_below >= 0 && margin_above >= 0).then(|| match self.per_iteration.unsigned_abs() {
            0 => MAX_ITERATIONS,
            1 => margin + 1,
            rate => margin / rate + 1,
        })
    }

    /// The formula's sum over the turns of the path run, for each iteration.
    fn sum(&self, turns: u64) -> ArithmeticSeries {
        let turns = i128::from(turns);
        ArithmeticSeries {
            first: (turns * i128::from(self.first + self.last)) >> 1,
            growth: turns * i128::from(self.per_iteration),
        }
    }
}
