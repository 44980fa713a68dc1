//! Leaps: doing many turns at once of a loop whose turns branch, and which so has no summary.
//!
//! - A *path* is one way through the loop's body. It is found by *tracing*: following one turn
//!   symbolically, with the branches that the current cells choose ([`mod@path`]). It records the
//!   turn's tests, stores and steps, as formulas over the cells.
//! - A *path run* is a number of turns in a row that take the same path. If the path changes each
//!   cell by a constant, its tests say how long the run is, and all its turns are done at once.
//! - A *cycle* is a few path runs that repeat, with constant changes to the cells from one
//!   *iteration* of the cycle to the next. It is leapt over in the same way ([`cycle`]).
//! - A *probe* is a countdown at a loop's head. When it runs out, compiled code leaves so that a
//!   leap can be attempted ([`probes`]).
//!
//! Take a loop that divides 1,000 by 7. Each turn takes 1 from the dividend and 1 from a copy of
//! the divisor. When the copy gets to zero, the turn also sets it back to 7 and adds 1 to the
//! quotient. That is two paths. A run of six turns on the first and a run of one on the second make
//! a cycle, and each iteration takes 7 from the dividend and adds 1 to the quotient. Once the cycle
//! has been seen, the rest of its 142 iterations are done in one go.
//!
//! The path with the most long runs is also handed to the compiler, as an [`Observation`]
//! ([`known_paths`]). Start at [`Leaper::run`], and then [`attempt`].

mod attempt;
mod cycle;
mod known_paths;
mod path;
mod probes;
mod slots;

use attempt::{LeapAttempt, PATH_RUN_COST, PastRun};
use known_paths::KnownPaths;
use probes::Probes;

use super::feedback::{Observation, Work};
use super::ir::ProbeId;
use super::options::Options;
use super::skipped::{LoopCache, SkippedTurns};
use crate::lang::LoopId;
use crate::vm::Machine;

/// Attempts leaps, and remembers what it has learnt about each loop.
pub struct Leaper {
    loops: LoopCache<KnownPaths>,
    pub probes: Probes,
    /// Scratch space for an attempt.
    recent: Vec<PastRun>,
}

impl Leaper {
    pub fn new(loops: usize, probe_interval: u32) -> Self {
        let probes = Probes::new(ProbeId::count(loops), probe_interval);
        Self { loops: LoopCache::default(), probes, recent: Vec::new() }
    }

    /// Counts an arrival at the loop's head, and returns whether it is time for an attempt.
    #[inline]
    pub fn is_due(&mut self, id: LoopId) -> bool {
        self.probes.is_due(ProbeId::for_loop(id))
    }

    /// With the machine at the head of the loop `id`, does as many whole turns to the tape as it
    /// can within `budget` steps. `None` if it did none.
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
        let known = match known {
            Some(known) if options.allows_summary(brackets) => known,
            _ => {
                self.probes.restart(probe, PATH_RUN_COST, 0);
                return None;
            }
        };
        if known.is_full() {
            known.forget_paths();
        }
        let paths_before = known.paths.len();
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
        let cost = cost + (known.paths.len() - paths_before) as Work * options.tuning.tracing_cost;
        self.probes.restart(probe, cost, saved);
        known.end_attempt(cost, saved);
        known.slots.store(&cells, machine);
        (skipped.turns > 0).then_some(skipped)
    }

    /// What attempts at this loop have shown, if anything, with the time that compiling with that
    /// knowledge would have saved.
    pub fn take_observation(
        &mut self,
        id: LoopId,
        compiling_cost: Work,
    ) -> Option<(Observation, Work)> {
        self.loops.get_or_compute(id, || None)?.take_observation(compiling_cost)
    }
}
