//! One try at leaping: stretch after stretch, on a copy of the loop's cells.

use super::cycle::{Cycle, PathRun};
use super::known_paths::KnownPaths;
use super::path::{Path, TracedTurn};
use super::slots::SlotValues;
use crate::engine::feedback::Work;
use crate::engine::offsets::Bounds;
use crate::engine::options::Options;
use crate::engine::skipped::SkippedTurns;
use crate::lang::{CellWidth, Loop};
use crate::vm::{Extent, Machine};

/// The most stretches that a cycle may have.
const LONGEST_CYCLE: usize = 8;
/// Ends an attempt in time for the caller to check its deadline.
const MAX_PATH_RUNS: usize = 1 << 12;

pub const PATH_RUN_COST: Work = 48;
const COMPILED_PATH_RUN_COST: Work = 3;
/// An attempt ends once it has cost this much more than it has saved, tracing aside.
const OVERDRAFT: Work = 8 * LONGEST_CYCLE as u64 * PATH_RUN_COST;

pub struct LeapAttempt<'a> {
    pub known: &'a mut KnownPaths,
    /// The stretches so far, each with the cells before it.
    pub recent: &'a mut Vec<(PathRun, SlotValues)>,
    pub brackets: &'a Loop,
    pub machine: &'a Machine,
    pub options: &'a Options<'a>,
    pub tallies: &'a mut [u64],
    pub budget: u64,
    pub cells: SlotValues,
    pub skipped: SkippedTurns,
    pub cost: Work,
    pub saved: Work,
}

impl LeapAttempt<'_> {
    pub fn run(&mut self) {
        let op = self.options.context.program.ops()[self.brackets.open.index()];
        while op.loops_on(self.cells.tested())
            && self.cost <= self.saved.saturating_add(OVERDRAFT)
            && self.recent.len() < MAX_PATH_RUNS
            && self.path_run().is_some()
        {
            self.leap_over_cycle();
        }
    }

    /// Does all the turns that keep to the path which the cells choose, if it can do any.
    fn path_run(&mut self) -> Option<()> {
        self.cost += PATH_RUN_COST;
        let path = self.chosen_path()?;
        let turn = self.known.paths[path].turn.as_ref().filter(|turn| self.allows(turn))?;
        let before = self.cells;
        let change = turn.after(&self.cells).minus(&self.cells);
        let path_run = PathRun { path, turns: self.repeat(&[PathRun { path, turns: 1 }], change)? };
        self.saved += self.compiled_cost(path_run);
        if path_run.turns >= self.options.tuning.long_stretch {
            self.known.vote(path, change, PATH_RUN_COST);
        }
        self.recent.push((path_run, before));
        Some(())
    }

    fn compiled_cost(&self, path_run: PathRun) -> Work {
        if self.known.is_compiled(path_run.path, self.options) {
            COMPILED_PATH_RUN_COST
        } else {
            path_run.turns
        }
    }

    fn chosen_path(&mut self) -> Option<usize> {
        let known = &mut *self.known;
        known.paths.iter().position(|path| path.is_taken_by(&self.cells)).or_else(|| {
            (!known.is_full()).then_some(())?;
            // A loop on bytes has few turns, so it must earn a trace by running often.
            if self.options.width() == CellWidth::Eight {
                known.credit = known.credit.checked_sub(self.options.tuning.tracing_cost)?;
            }
            let context = &self.options.context;
            known.paths.push(Path::trace(
                self.brackets,
                context,
                self.machine,
                &mut known.slots,
                &mut self.cells,
            ));
            Some(known.paths.len() - 1)
        })
    }

    /// Whether the turn can neither fault, nor use a new cell, nor spring a trap.
    fn allows(&self, turn: &TracedTurn) -> bool {
        let pointer = self.machine.now.pointer;
        let Options { context, traps, .. } = self.options;
        let is_within = |cells: Extent, bounds: Bounds| {
            bounds
                .low
                .into_iter()
                .chain(bounds.high)
                .all(|at| cells.contains(pointer + i64::from(at)))
        };
        let reach = turn.touched.union(context.reach_of_moves(turn.visited));
        is_within(self.machine.tape.used(), reach)
            && self.options.pointer_range.is_none_or(|range| is_within(range, reach))
            && !traps.watched().any(|cell| self.known.slots.holds(cell - pointer))
    }

    /// If the latest stretch has been seen before, what came since may be a cycle.
    fn leap_over_cycle(&mut self) {
        let last = self.recent.len() - 1;
        for length in 2..=LONGEST_CYCLE.min(last) {
            if self.recent[last - length].0 != self.recent[last].0 {
                continue;
            }
            let iteration = &self.recent[last + 1 - length..];
            let path_runs: [PathRun; LONGEST_CYCLE] =
                std::array::from_fn(|index| iteration[index.min(length - 1)].0);
            let path_runs = &path_runs[..length];
            self.cost += PATH_RUN_COST * length as u64;
            if let Some(iterations) = self.repeat(path_runs, self.cells.minus(&iteration[0].1)) {
                self.saved += iterations
                    * path_runs.iter().map(|&path_run| self.compiled_cost(path_run)).sum::<u64>();
                return;
            }
        }
    }

    /// Does some stretches over and over, for as long as each lap adds `change` to the cells, and
    /// once in any case if their paths are taken. Gives the laps.
    #[inline(always)]
    fn repeat(&mut self, path_runs: &[PathRun], change: SlotValues) -> Option<u64> {
        let cycle =
            Cycle { paths: &self.known.paths, path_runs, start: &self.cells, change: &change };
        let leap = cycle.leap(&mut |_, _| {})?;
        let iterations = leap.iterations_within(self.budget - self.skipped.steps)?;
        if !self.tallies.is_empty() {
            cycle.leap(&mut |id, turns| {
                self.tallies[id.index()] += turns.total(iterations) as u64
            })?;
        }
        self.cells = leap.after(iterations, &change);
        self.skipped.steps += leap.steps.total(iterations) as u64;
        self.skipped.turns +=
            iterations * path_runs.iter().map(|path_run| path_run.turns).sum::<u64>();
        Some(iterations)
    }
}
