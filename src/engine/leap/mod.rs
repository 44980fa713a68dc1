//! Does many turns of a loop at once, where its turns take different paths.
//!
//! One turn is traced, with the branches that the present cells choose. That gives a [`Path`]: its
//! tests, its stores and its cost, as sums of the cells. If taking that path changes each cell by a
//! constant, its tests say how many turns keep to it, and those are one leap. If a few leaps in a
//! row then repeat with constant changes, as when a divisor counts down and is put back, that cycle
//! is leapt over in the same way.
//!
//! A path that has many long stretches is also handed to the compiler, as an [`Observation`].

mod attempt;
mod cycle;
mod known_paths;
mod path;
mod probes;
mod slots;

use attempt::{LeapAttempt, PATH_RUN_COST};
use cycle::PathRun;
use known_paths::KnownPaths;
use probes::Probes;
use slots::SlotValues;

use super::feedback::{Observation, Work};
use super::ir::ProbeId;
use super::options::Options;
use super::skipped::{LoopCache, SkippedTurns};
use crate::lang::LoopId;
use crate::vm::Machine;

pub struct Leaper {
    loops: LoopCache<KnownPaths>,
    pub probes: Probes,
    /// Scratch space for an attempt.
    recent: Vec<(PathRun, SlotValues)>,
}

impl Leaper {
    pub fn new(loops: usize, probe_interval: u32) -> Self {
        let probes = Probes::new(ProbeId::count(loops), probe_interval);
        Self { loops: LoopCache::default(), probes, recent: Vec::new() }
    }

    /// Counts an arrival at the loop's head, and says whether it is time for a try.
    #[inline]
    pub fn is_due(&mut self, id: LoopId) -> bool {
        self.probes.is_due(ProbeId::for_loop(id))
    }

    /// Does as many whole turns as it can for a machine at the head of a loop.
    pub fn run(
        &mut self,
        id: LoopId,
        machine: &mut Machine,
        budget: u64,
        options: &Options,
        tallies: &mut [u64],
    ) -> Option<SkippedTurns> {
        let brackets = options.context.program.loop_at(id);
        let probe = ProbeId::for_loop(id);
        let known =
            self.loops.get_or_compute(id, || options.may_leap(id).then(KnownPaths::default));
        let Some(known) = known.filter(|_| options.allows_summary(brackets)) else {
            self.probes.restart(probe, PATH_RUN_COST, 0);
            return None;
        };
        if known.is_full() {
            known.forget_paths();
        }
        let old_paths = known.paths.len();
        self.recent.clear();
        known.begin_attempt(self.probes.interval(probe));
        let mut attempt = LeapAttempt {
            cells: known.slots.load(machine),
            known,
            recent: &mut self.recent,
            brackets,
            machine,
            options,
            tallies,
            budget,
            skipped: SkippedTurns::default(),
            cost: PATH_RUN_COST,
            saved: 0,
        };
        attempt.run();
        let LeapAttempt { cells, skipped, cost, saved, .. } = attempt;
        let cost = cost + (known.paths.len() - old_paths) as Work * options.tuning.tracing_cost;
        self.probes.restart(probe, cost, saved);
        known.end_attempt(cost, saved);
        known.slots.store(&cells, machine);
        (skipped.turns > 0).then_some(skipped)
    }

    /// What tries at this loop have shown, with the work that it would have saved.
    pub fn take_observation(
        &mut self,
        id: LoopId,
        compiling_cost: Work,
    ) -> Option<(Observation, Work)> {
        self.loops.get_or_compute(id, || None)?.take_observation(compiling_cost)
    }
}
