//! One attempt at leaping. It does one path run after another on a copy of the loop's cells, and
//! looks for a cycle after each.

use super::cycle::{Cycle, PathRun};
use super::known_paths::KnownPaths;
use super::path::{Path, TracedTurn};
use super::slots::SlotValues;
use crate::engine::feedback::TimeCost;
use crate::engine::offsets::Bounds;
use crate::engine::options::Options;
use crate::engine::skipped::SkippedTurns;
use crate::lang::{CellWidth, Loop};
use crate::vm::{Extent, Machine};

/// The most path runs that a cycle may have.
const MAX_CYCLE_LENGTH: usize = 8;
/// Ends an attempt in time for the caller to check its deadline.
const MAX_PATH_RUNS: usize = 1 << 12;

/// The time that one path run takes here.
pub const PATH_RUN_COST: TimeCost = 48;
/// The time that it takes in compiled code, if its path has been compiled.
const COMPILED_PATH_RUN_COST: TimeCost = 3;
/// An attempt ends once it has cost this much more than it has saved, not counting tracing. That is
/// enough to go eight times round the longest cycle.
const MAX_LOSS: TimeCost = 8 * MAX_CYCLE_LENGTH as u64 * PATH_RUN_COST;

/// A path run that the attempt has done.
pub struct PastRun {
    path_run: PathRun,
    cells_before: SlotValues,
}

/// The state of one attempt. The machine is not changed until it is over.
pub struct LeapAttempt<'a> {
    pub known_paths: &'a mut KnownPaths,
    /// The path runs so far, in order.
    pub past_runs: &'a mut Vec<PastRun>,
    /// The loop to leap over.
    pub brackets: &'a Loop,
    pub machine: &'a Machine,
    pub options: &'a Options<'a>,
    /// Each loop's total of turns, for a profile. Empty if there is none.
    pub tallies: &'a mut [u64],
    /// The most steps that may be skipped.
    pub budget: u64,
    /// The copy of the loop's cells, as the turns so far have left them.
    pub cells: SlotValues,
    pub skipped: SkippedTurns,
    /// The time that the attempt has taken.
    pub cost: TimeCost,
    /// The time that compiled code would have taken for the same turns.
    pub time_saved: TimeCost,
}

impl LeapAttempt<'_> {
    pub fn run(&mut self) {
        let opening_bracket = self.options.context.program.ops()[self.brackets.open.index()];
        while opening_bracket.loops_on(self.cells.tested())
            && self.cost <= self.time_saved.saturating_add(MAX_LOSS)
            && self.past_runs.len() < MAX_PATH_RUNS
            && self.do_path_run().is_some()
        {
            self.leap_over_latest_cycle();
        }
    }

    /// Does all the turns in a row that take the path which the cells choose. `None` if it cannot
    /// do any.
    fn do_path_run(&mut self) -> Option<()> {
        self.cost += PATH_RUN_COST;
        let path = self.find_or_trace_path()?;
        let turn = self.known_paths.paths[path].turn.as_ref().filter(|turn| self.is_safe(turn))?;
        let cells_before = self.cells;
        let change = turn.after(&self.cells).minus(&self.cells);
        let one_turn = PathRun { path, turns: 1 };
        let turns = self.repeat(&[one_turn], change)?;
        let path_run = PathRun { path, turns };
        self.time_saved += self.compiled_cost(path_run);
        if path_run.turns >= self.options.tuning.min_turns_to_favour_path {
            // A long run is a reason to compile this path.
            self.known_paths.vote_for_path(path, change, PATH_RUN_COST);
        }
        self.past_runs.push(PastRun { path_run, cells_before });
        Some(())
    }

    /// The time that these turns would take in compiled code. Done one by one, each costs one unit.
    fn compiled_cost(&self, path_run: PathRun) -> TimeCost {
        if self.known_paths.is_compiled(path_run.path, self.options) {
            COMPILED_PATH_RUN_COST
        } else {
            path_run.turns
        }
    }

    /// The index of the path that the cells choose, which is traced if it is new. `None` if it is
    /// new and no more may be traced.
    fn find_or_trace_path(&mut self) -> Option<usize> {
        let known_paths = &mut *self.known_paths;
        if let Some(index) = known_paths.paths.iter().position(|path| path.is_taken_by(&self.cells))
        {
            return Some(index);
        }
        if known_paths.is_full() {
            return None;
        }
        // A loop on bytes has few turns, so a trace pays only if the loop has run often. The
        // allowance is the time that it has run in compiled code, less that spent on traces.
        if self.options.width() == CellWidth::Eight {
            known_paths.tracing_allowance =
                known_paths.tracing_allowance.checked_sub(self.options.tuning.tracing_cost)?;
        }
        let context = &self.options.context;
        let path = Path::trace(
            self.brackets,
            context,
            self.machine,
            &mut known_paths.slots,
            &mut self.cells,
        );
        known_paths.paths.push(path);
        Some(known_paths.paths.len() - 1)
    }

    /// Whether the turn can neither fault, nor use a new cell, nor fire a trap.
    fn is_safe(&self, turn: &TracedTurn) -> bool {
        let pointer = self.machine.registers.pointer;
        let Options { context, traps, .. } = self.options;
        let is_within = |cells: Extent, bounds: Bounds| {
            let mut ends = bounds.low.into_iter().chain(bounds.high);
            ends.all(|at| cells.contains(pointer + i64::from(at)))
        };
        let needed_cells =
            turn.accessed_cells.union(context.bounds_needed_by_moves(turn.pointer_span));
        is_within(self.machine.tape.used(), needed_cells)
            && self.options.pointer_range.is_none_or(|range| is_within(range, needed_cells))
            && !traps.watched().any(|cell| self.known_paths.slots.holds(cell - pointer))
    }

    /// If the latest path run has been seen before, the runs since then may be a cycle. Repeats the
    /// shortest such cycle that works.
    fn leap_over_latest_cycle(&mut self) {
        let last = self.past_runs.len() - 1;
        for length in 2..=MAX_CYCLE_LENGTH.min(last) {
            if self.past_runs[last - length].path_run != self.past_runs[last].path_run {
                continue;
            }
            let iteration = &self.past_runs[last + 1 - length..];
            // An array spares an allocation. It is padded with the last run, and the padding is
            // then cut off.
            let path_runs: [PathRun; MAX_CYCLE_LENGTH] =
                std::array::from_fn(|index| iteration[index.min(length - 1)].path_run);
            let path_runs = &path_runs[..length];
            self.cost += PATH_RUN_COST * length as u64;
            if let Some(iterations) =
                self.repeat(path_runs, self.cells.minus(&iteration[0].cells_before))
            {
                self.time_saved += iterations
                    * path_runs.iter().map(|&path_run| self.compiled_cost(path_run)).sum::<u64>();
                return;
            }
        }
    }

    /// Does these path runs over and over, for as long as each iteration adds `change` to the
    /// cells, and at least once if their paths are taken. Returns the number of iterations, or
    /// `None` for none.
    #[inline(always)]
    fn repeat(&mut self, path_runs: &[PathRun], change: SlotValues) -> Option<u64> {
        let cycle = Cycle {
            paths: &self.known_paths.paths,
            path_runs,
            start: &self.cells,
            change: &change,
        };
        // `measure` tells its closure about inner loops' turns. They can be tallied only once the
        // number of iterations is known, so they are ignored until a second call.
        let leap = cycle.measure(&mut |_, _| {})?;
        let iterations = leap.iterations_within(self.budget - self.skipped.steps)?;
        if !self.tallies.is_empty() {
            cycle.measure(&mut |id, turns| {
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
