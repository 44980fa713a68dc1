//! The paths that one loop has been seen to take, and which of them is worth compiling.

use super::path::Path;
use super::slots::{Formula, SlotMap, SlotValues};
use crate::engine::feedback::{Observation, TimeCost};
use crate::engine::options::{Options, Tallying};
use crate::engine::summary::{Affine, Progression, SteadyPath};

const MAX_PATHS: usize = 12;
/// Counting down a probe so many times takes about as long as one turn.
const COUNTDOWNS_PER_TURN: TimeCost = 4;
/// After this many failed attempts in a row, a loop's probe is reported as useless.
const FAILURES_BEFORE_GIVING_UP: u64 = 24;
/// An attempt that saves less than this has failed.
const MIN_USEFUL_SAVING: TimeCost = 16;

/// What is known about one loop, from earlier attempts to leap.
#[derive(Default)]
pub struct KnownPaths {
    pub slots: SlotMap,
    pub paths: Vec<Path>,
    /// The time that may be spent on tracing: how long the loop has run in compiled code, less what
    /// has been spent already.
    pub tracing_allowance: TimeCost,
    hottest: HottestPath,
    /// How many attempts in a row have failed.
    failures: u64,
    /// The turns since the previous attempt, until a vote counts them.
    turns_not_voted: TimeCost,
    /// The time that the latest attempt took, with the countdown before it.
    last_attempt_cost: TimeCost,
}

/// The path that is most worth compiling, chosen by a running majority vote.
#[derive(Default)]
enum HottestPath {
    #[default]
    None,
    /// Long runs of this path, with this change on each turn, have outvoted all others by `lead`.
    /// Votes are weighed in time, so that is also what compiling the path would have saved.
    Candidate { path: usize, change: SlotValues, lead: TimeCost },
    /// It has been handed to the compiler, and the vote is over.
    Compiled { path: usize },
}

impl KnownPaths {
    pub fn is_full(&self) -> bool {
        self.paths.len() >= MAX_PATHS
    }

    /// Forgets everything but the count of failures.
    pub fn forget_paths(&mut self) {
        *self = Self { failures: self.failures, ..Self::default() };
    }

    /// `turns_since_last` is how many turns the loop has taken since the previous attempt.
    pub fn begin_attempt(&mut self, turns_since_last: TimeCost) {
        self.turns_not_voted = turns_since_last;
        self.tracing_allowance += turns_since_last;
    }

    pub fn end_attempt(&mut self, cost: TimeCost, time_saved: TimeCost) {
        self.failures = if time_saved < MIN_USEFUL_SAVING { self.failures + 1 } else { 0 };
        self.last_attempt_cost = cost + self.turns_not_voted / COUNTDOWNS_PER_TURN;
    }

    /// Whether compiled code does a run of the path with this index at once. It never does while a
    /// profile is being made.
    pub fn is_compiled(&self, index: usize, options: &Options) -> bool {
        options.tallying == Tallying::Off
            && matches!(self.hottest, HottestPath::Compiled { path } if path == index)
    }

    /// Records the vote of a long path run, which counts for as much as the run cost. An attempt is
    /// a sample of the turns since the previous one, so its first vote counts for those too.
    pub fn vote_for_path(&mut self, index: usize, per_turn: SlotValues, cost: TimeCost) {
        let weight = cost + std::mem::take(&mut self.turns_not_voted);
        match &mut self.hottest {
            HottestPath::Compiled { .. } => {}
            HottestPath::Candidate { path, change, lead }
                if (*path, *change) == (index, per_turn) =>
            {
                *lead += weight
            }
            HottestPath::Candidate { lead, .. } if *lead > weight => *lead -= weight,
            other => {
                *other = HottestPath::Candidate { path: index, change: per_turn, lead: weight }
            }
        }
    }

    /// Reports the hottest path once its lead would pay for compiling it, or else that attempts
    /// keep failing. Each comes with the time that was lost without that knowledge.
    pub fn take_observation(
        &mut self,
        compiling_cost: TimeCost,
    ) -> Option<(Observation, TimeCost)> {
        match self.hottest {
            HottestPath::Candidate { path, change, lead } if lead >= compiling_cost => {
                self.hottest = HottestPath::Compiled { path };
                Some((Observation::Steady(self.steady_path(&self.paths[path], &change)?), lead))
            }
            _ => (self.failures >= FAILURES_BEFORE_GIVING_UP)
                .then_some((Observation::NoLeaps, self.last_attempt_cost)),
        }
    }

    /// Converts a *steady* path, whose turns each add the same `change` to the cells, to the form
    /// that the compiler takes.
    fn steady_path(&self, path: &Path, change: &SlotValues) -> Option<SteadyPath> {
        let turn = path.turn.as_ref()?;
        let offsets = self.slots.offsets();
        let to_affine = |formula: &Formula| formula.with_offsets(offsets, change.mask);
        // A formula's value on this turn, and the `slope` that each turn adds to it.
        let progression = |formula: &Formula| Progression {
            value: to_affine(formula),
            slope: change.slope_of(formula) as i32,
        };
        let (must_be_zero, must_be_non_zero): (Vec<_>, Vec<_>) =
            path.tests.iter().partition(|test| test.is_zero);
        let mut must_be_zero: Vec<Affine> =
            must_be_zero.iter().map(|test| to_affine(&test.value)).collect();
        let mut deltas = Vec::new();
        for (slot, stored) in &turn.stores {
            let at = offsets[*slot as usize];
            let delta = change.get(*slot);
            if delta != 0 {
                deltas.push((at, delta));
            }
            // The turn is steady only if what it stores is the cell plus that delta.
            let mut excess = to_affine(stored);
            excess.subtract(&Affine { constant: delta, ..Affine::cell(at) }, change.mask);
            if !excess.is_zero() && !must_be_zero.contains(&excess) {
                must_be_zero.push(excess);
            }
        }
        Some(SteadyPath {
            must_be_zero,
            must_be_non_zero: must_be_non_zero
                .iter()
                .map(|test| progression(&test.value))
                .collect(),
            deltas,
            base_steps: turn.base_steps,
            inner: turn
                .summarised_loops
                .iter()
                .map(|group| (progression(&group.turns), group.turn_steps))
                .collect(),
            cells: offsets.to_vec(),
            accessed_cells: turn.accessed_cells,
            pointer_span: turn.pointer_span,
        })
    }
}
