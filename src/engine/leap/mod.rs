//! Leaps. A loop whose turns branch has no summary, but a *leap* can still do many of its turns at
//! once.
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
//! - An attempt works on a copy of the loop's few cells, each in a *slot* of a small array
//!   ([`slots`]).
//! - A [`TimeCost`] estimates running time, in turns of a small compiled loop. An attempt's cost is
//!   weighed against the time that it saves.
//!
//! Take a loop that divides 1,000 by 7. Each turn takes 1 from the dividend and 1 from a copy of
//! the divisor. When the copy gets to zero, the turn also sets it back to 7 and adds 1 to the
//! quotient. That is two paths. A run of six turns on the first and a run of one on the second make
//! a cycle, and each iteration takes 7 from the dividend and adds 1 to the quotient. Once the cycle
//! has been seen, the rest of its 142 iterations are done in one go.
//!
//! Each path run of many turns is a *vote* for its path. The winner is handed to the compiler as an
//! [`Observation`], and compiled code then does its runs at once ([`known_paths`]). Start at
//! [`Leaper::run`], and then [`attempt`].

mod attempt;
mod cycle;
mod known_paths;
mod path;
mod probes;
mod slots;

use attempt::{LeapAttempt, PATH_RUN_COST, PastRun};
use known_paths::KnownPaths;
use probes::Probes;

use super::feedback::{Observation, TimeCost};
use super::ir::ProbeId;
use super::options::Options;
use super::skipped::{LoopCache, SkippedTurns};
use crate::lang::LoopId;
use crate::vm::Machine;

/// Attempts leaps, and remembers what it has learnt about each loop.
pub struct Leaper {
    loops: LoopCache<KnownPaths>,
    pub probes: Probes,
    /// An attempt's list of path runs, kept here so that its memory is reused.
    past_runs: Vec<PastRun>,
}

impl Leaper {
    pub fn new(loop_count: usize, probe_interval: u32) -> Self {
        let probes = Probes::new(ProbeId::count(loop_count), probe_interval);
        Self { loops: LoopCache::default(), probes, past_runs: Vec::new() }
    }

    /// Counts an arrival at the loop's head, and returns whether it is time for an attempt.
    #[inline]
    pub fn is_due(&mut self, id: LoopId) -> bool {
        self.probes.is_due(ProbeId::for_loop(id))
    }

    /// With the machine at the head of the loop `id`, does as many whole turns to the tape as it
    /// can within `budget` steps. `None` if it did none. The caller must bring the step and the
    /// current command up to date, with [`SkippedTurns::update_machine`].
    pub fn run(
        &mut self,
        id: LoopId,
        machine: &mut Machine,
        budget: u64,
        options: &Options,
        tallies: &mut [u64],
    ) -> Option<SkippedTurns> {
        let brackets = options.context.program.loop_by_id(id);
        let probe = ProbeId::for_loop(id);
        let known_paths =
            self.loops.get_or_compute(id, || options.may_leap(id).then(KnownPaths::default));
        let known_paths = match known_paths {
            Some(known_paths) if options.allows_skipping_turns(brackets) => known_paths,
            _ => {
                // This counts as a failed attempt, so that the next one comes later.
                let time_saved = 0;
                self.probes.restart(probe, PATH_RUN_COST, time_saved);
                return None;
            }
        };
        // The loop may have gone on to other paths, so they are learnt afresh.
        if known_paths.is_full() {
            known_paths.forget_paths();
        }
        let paths_before = known_paths.paths.len();
        self.past_runs.clear();
        known_paths.begin_attempt(self.probes.interval(probe));
        let mut attempt = LeapAttempt {
            cells: known_paths.slots.load(machine),
            known_paths,
            past_runs: &mut self.past_runs,
            brackets,
            machine,
            options,
            tallies,
            budget,
            skipped: SkippedTurns::default(),
            cost: PATH_RUN_COST,
            time_saved: 0,
        };
        attempt.run();
        let LeapAttempt { cells, skipped, cost, time_saved, .. } = attempt;
        let cost = cost
            + (known_paths.paths.len() - paths_before) as TimeCost * options.tuning.tracing_cost;
        self.probes.restart(probe, cost, time_saved);
        known_paths.end_attempt(cost, time_saved);
        known_paths.slots.store(&cells, machine);
        (skipped.turns > 0).then_some(skipped)
    }

    /// What attempts at this loop have shown, if anything, with the time that compiling with that
    /// knowledge would have saved.
    pub fn take_observation(
        &mut self,
        id: LoopId,
        compiling_cost: TimeCost,
    ) -> Option<(Observation, TimeCost)> {
        self.loops.get_mut(id)?.take_observation(compiling_cost)
    }
}
