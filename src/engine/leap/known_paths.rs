//! The paths that one loop has been seen to take, and which of them is worth compiling.

use super::path::Path;
use super::slots::{Formula, SlotMap, SlotValues};
use crate::engine::feedback::{Observation, Work};
use crate::engine::options::{Options, Tallying};
use crate::engine::summary::{Affine, Progression, SteadyPath};

const MAX_PATHS: usize = 12;
/// A loop gets this many tries at least, before it is given up.
const FEWEST_FAILURES: u64 = 24;
const FEW_TURNS: Work = 16;

#[derive(Default)]
pub struct KnownPaths {
    pub slots: SlotMap,
    pub paths: Vec<Path>,
    /// The work that the loop has done in compiled code, less what has been spent on tracing it.
    pub credit: Work,
    hottest: HottestPath,
    /// How many tries in a row have done next to nothing.
    failures: u64,
    /// The turns since the try before this one, until a vote counts them; and what this try cost.
    unclaimed: Work,
    wasted: Work,
}

#[derive(Default)]
enum HottestPath {
    #[default]
    None,
    /// Long stretches of this kind have outvoted all others by `lead`.
    Candidate {
        path: usize,
        change: SlotValues,
        lead: Work,
    },
    Compiled {
        path: usize,
    },
}

impl KnownPaths {
    pub fn is_full(&self) -> bool {
        self.paths.len() >= MAX_PATHS
    }

    pub fn forget_paths(&mut self) {
        *self = Self { failures: self.failures, ..Self::default() };
    }

    pub fn begin_attempt(&mut self, turns_since_last: Work) {
        self.unclaimed = turns_since_last;
        self.credit += turns_since_last;
    }

    pub fn end_attempt(&mut self, cost: Work, saved: Work) {
        self.failures = if saved < FEW_TURNS { self.failures + 1 } else { 0 };
        // Counting down the probe is reckoned at a quarter of a turn.
        self.wasted = cost + self.unclaimed / 4;
    }

    pub fn is_compiled(&self, wanted: usize, options: &Options) -> bool {
        options.tallying == Tallying::Off
            && matches!(self.hottest, HottestPath::Compiled { path } if path == wanted)
    }

    /// A long stretch votes for its path with its cost. A try is a sample of the turns since the
    /// last one, so its first vote counts for those too.
    pub fn vote(&mut self, wanted: usize, each_turn: SlotValues, cost: Work) {
        let weight = cost + std::mem::take(&mut self.unclaimed);
        match &mut self.hottest {
            HottestPath::Compiled { .. } => {}
            HottestPath::Candidate { path, change, lead }
                if (*path, *change) == (wanted, each_turn) =>
            {
                *lead += weight
            }
            HottestPath::Candidate { lead, .. } if *lead > weight => *lead -= weight,
            other => {
                *other = HottestPath::Candidate { path: wanted, change: each_turn, lead: weight }
            }
        }
    }

    /// The favourite path, once its lead would pay for compiling it; or else that tries keep failing.
    pub fn take_observation(&mut self, compiling_cost: Work) -> Option<(Observation, Work)> {
        match self.hottest {
            HottestPath::Candidate { path, change, lead } if lead >= compiling_cost => {
                self.hottest = HottestPath::Compiled { path };
                Some((Observation::Steady(self.steady_path(&self.paths[path], &change)?), lead))
            }
            _ => (self.failures >= FEWEST_FAILURES).then_some((Observation::NoLeaps, self.wasted)),
        }
    }

    fn steady_path(&self, path: &Path, change: &SlotValues) -> Option<SteadyPath> {
        let turn = path.turn.as_ref()?;
        let offsets = self.slots.offsets();
        let with_offsets = |formula: &Formula| formula.with_offsets(offsets, change.mask);
        let progression = |formula: &Formula| Progression {
            value: with_offsets(formula),
            slope: change.slope_of(formula) as i32,
        };
        let (zeros, non_zeros): (Vec<_>, Vec<_>) = path.tests.iter().partition(|test| test.is_zero);
        let mut zeros: Vec<Affine> = zeros.iter().map(|test| with_offsets(&test.value)).collect();
        let mut deltas = Vec::new();
        for (slot, stored) in &turn.stores {
            let at = offsets[*slot as usize];
            let delta = change.get(*slot);
            deltas.extend((delta != 0).then_some((at, delta)));
            // The turn is steady only if what it stores is the cell plus that gain.
            let mut excess = with_offsets(stored);
            excess.add(&Affine { constant: delta, ..Affine::cell(at) }, u32::MAX, change.mask);
            zeros.extend((!excess.is_zero() && !zeros.contains(&excess)).then_some(excess));
        }
        Some(SteadyPath {
            zeros,
            non_zeros: non_zeros.iter().map(|test| progression(&test.value)).collect(),
            deltas,
            base_steps: turn.base_steps,
            inner: turn
                .summarised_loops
                .iter()
                .map(|run| (progression(&run.turns), run.turn_steps))
                .collect(),
            cells: offsets.to_vec(),
            touched: turn.touched,
            visited: turn.visited,
        })
    }
}
