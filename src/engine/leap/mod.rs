//! Does many turns of a loop at once, where its turns take different paths.
//!
//! No loop is known by its spelling. One turn is followed as the cells send it, which gives a
//! [`Path`]: its tests, its stores and its cost, as sums of the cells. If taking that path changes
//! each cell by a constant, its tests say how many turns keep to it, and those are one leap. If a
//! few leaps in a row then repeat with constant changes, as when a divisor counts down and is put
//! back, that cycle is leapt over in the same way.

mod cycle;
mod path;
mod window;

use super::compile::Options;
use super::ir::{Rel, mask_count, mask_index};
use crate::lang::{Loop, LoopId};
use crate::vm::{Extent, Machine};
use cycle::{Cycle, Stretch};
use path::{Path, Turn};
use window::{Cells, Window};

const PATHS_PER_LOOP: usize = 12;
const LOOPS_REMEMBERED: usize = 1 << 10;
/// The most stretches that a cycle may have.
const LONGEST_CYCLE: usize = 8;

/// Work is counted in the turns that compiled code would do in the same time.
const STRETCH_COST: u64 = 16;
const TRACING_COST: u64 = 600;
/// An attempt ends once it has cost this much more than it has saved.
const OVERDRAFT: u64 = 3 * LONGEST_CYCLE as u64 * STRETCH_COST + 4 * TRACING_COST;
/// A loop that can be leapt over, but has been too short, is still tried on this turn.
const LATEST_PROBE: u64 = 128;

pub struct Leaper {
    /// One loop to a slot.
    loops: Vec<Option<(LoopId, Known)>>,
    /// Compiled code leaves for an attempt when a loop's turn has none of the bits of its mask.
    pub probe_masks: Vec<u64>,
    /// The latest stretches of one attempt, each with the cells before it.
    recent: Vec<(Stretch, Cells)>,
}

/// The paths that one loop has been seen to take.
#[derive(Default)]
struct Known {
    window: Window,
    paths: Vec<Path>,
}

impl Leaper {
    pub fn new(loops: usize, first_probe: u64) -> Self {
        let slots = std::iter::repeat_with(|| None).take(loops.clamp(1, LOOPS_REMEMBERED));
        Self {
            loops: slots.collect(),
            probe_masks: vec![first_probe - 1; mask_count(loops)],
            recent: Vec::new(),
        }
    }

    /// Whether a machine at the head of this loop is on a turn at which to try.
    pub fn is_due(&self, id: LoopId, turn: u64) -> bool {
        turn & self.probe_masks[usize::from(mask_index(id))] == 0
    }

    /// Takes a machine at the head of a loop over as many whole turns as it can, and says whether
    /// there were any. A loop on which that does not pay is tried less and less often.
    pub fn run(
        &mut self,
        id: LoopId,
        machine: &mut Machine,
        budget: u64,
        options: &Options,
        tallies: &mut [u64],
    ) -> bool {
        let pair = options.setting.program.loop_at(id);
        if !options.traps.allow_closed_form(pair) {
            return false;
        }
        let place = id.index() % self.loops.len();
        let slot = &mut self.loops[place];
        if slot.as_ref().is_none_or(|slot| slot.0 != id) {
            if !options.may_leap(id) {
                return false;
            }
            *slot = None;
        }
        let known = &mut slot.get_or_insert_with(|| (id, Known::default())).1;
        if known.paths.len() >= PATHS_PER_LOOP {
            *known = Known::default();
        }
        self.recent.clear();
        let (cells, turn) = (known.window.load(machine), machine.turns[pair.depth as usize]);
        let mut attempt = Attempt {
            known,
            recent: &mut self.recent,
            pair,
            machine,
            options,
            tallies,
            cells,
            budget,
            turns: 0,
            cost: STRETCH_COST,
        };
        while attempt.is_running()
            && attempt.cost <= attempt.turns.saturating_add(OVERDRAFT)
            && attempt.stretch().is_some()
        {
            attempt.leap_over_cycle();
        }
        let (turns, cost, is_running) = (attempt.turns, attempt.cost, attempt.is_running());
        attempt.finish(id, budget);
        let mask = &mut self.probe_masks[usize::from(mask_index(id))];
        // A loop that it has finished could have been leapt over from its start.
        let has_paid = turns.saturating_add(if is_running { 0 } else { turn }) >= cost;
        *mask = match is_running {
            _ if has_paid || options.tuning.warm_up == 0 => {
                (*mask >> 1).max(options.tuning.first_probe - 1)
            }
            true => *mask << 1 | 1,
            false => (*mask << 1 | 1).min(LATEST_PROBE - 1),
        };
        turns > 0
    }
}

/// One call of [`Leaper::run`]. It works on a copy of the cells, and stores them at the end.
struct Attempt<'a> {
    known: &'a mut Known,
    recent: &'a mut Vec<(Stretch, Cells)>,
    pair: &'a Loop,
    machine: &'a mut Machine,
    options: &'a Options<'a>,
    tallies: &'a mut [u64],
    cells: Cells,
    /// The steps that are left.
    budget: u64,
    turns: u64,
    cost: u64,
}

impl Attempt<'_> {
    fn is_running(&self) -> bool {
        self.options.setting.program.ops()[self.pair.open.index()].loops_on(self.cells.tested())
    }

    /// Does all the turns that keep to the path which the cells choose, if it can do any.
    fn stretch(&mut self) -> Option<()> {
        const MOST_STRETCHES: usize = 1 << 12;
        // The caller has a clock to read.
        (self.recent.len() < MOST_STRETCHES).then_some(())?;
        self.cost += STRETCH_COST;
        let path = self.chosen_path()?;
        let turn = self.known.paths[path].turn.as_ref().filter(|turn| self.allows(turn))?;
        let (before, after) = (self.cells, turn.after(&self.cells));
        let one_turn = [Stretch { path, turns: 1 }];
        let turns = self.repeat(&one_turn, after.minus(&before))?;
        self.recent.push((Stretch { path, turns }, before));
        Some(())
    }

    fn chosen_path(&mut self) -> Option<usize> {
        let Known { window, paths } = self.known;
        paths.iter().position(|path| path.is_taken_by(&self.cells)).or_else(|| {
            (paths.len() < PATHS_PER_LOOP).then_some(())?;
            self.cost += TRACING_COST;
            paths.push(Path::trace(
                self.pair,
                &self.options.setting,
                self.machine,
                window,
                &mut self.cells,
            ));
            Some(paths.len() - 1)
        })
    }

    /// Whether the turn can neither fault, nor use a new cell, nor spring a trap.
    fn allows(&self, turn: &Turn) -> bool {
        let (pointer, traps) = (self.machine.now.pointer, self.options.traps);
        let is_within = |cells: Extent, places: [Rel; 2]| {
            places.iter().all(|&at| cells.contains(pointer + i64::from(at)))
        };
        is_within(self.machine.tape.used(), turn.touched)
            && traps.fence.is_none_or(|fence| is_within(fence, turn.visited))
            && !traps.watched().any(|cell| self.known.window.holds(cell - pointer))
    }

    /// If the latest stretch has been seen before, what came since may be a cycle.
    fn leap_over_cycle(&mut self) {
        let last = self.recent.len() - 1;
        for length in 2..=LONGEST_CYCLE.min(last) {
            if self.recent[last - length].0 != self.recent[last].0 {
                continue;
            }
            let lap = &self.recent[last + 1 - length..];
            let stretches: [Stretch; LONGEST_CYCLE] =
                std::array::from_fn(|index| lap[index.min(length - 1)].0);
            self.cost += STRETCH_COST * length as u64;
            if self.repeat(&stretches[..length], self.cells.minus(&lap[0].1)).is_some() {
                return;
            }
        }
    }

    /// Does some stretches over and over, for as long as each lap adds `change` to the cells, and
    /// once in any case if their paths are taken. Gives the laps.
    #[inline(always)]
    fn repeat(&mut self, stretches: &[Stretch], change: Cells) -> Option<u64> {
        let cycle =
            Cycle { paths: &self.known.paths, stretches, start: &self.cells, change: &change };
        let leap = cycle.leap(&mut |_, _| {})?;
        let laps = leap.laps_within(self.budget)?;
        if !self.tallies.is_empty() {
            cycle.leap(&mut |id, turns| self.tallies[id.index()] += turns.total(laps) as u64)?;
        }
        self.cells = leap.after(laps, &change);
        self.budget -= leap.steps.total(laps) as u64;
        self.turns += laps * stretches.iter().map(|stretch| stretch.turns).sum::<u64>();
        Some(laps)
    }

    fn finish(self, id: LoopId, whole_budget: u64) {
        if self.turns == 0 {
            return;
        }
        let is_running = self.is_running();
        let turns_begun = self.turns - u64::from(!is_running);
        self.known.window.store(&self.cells, self.machine);
        self.machine.now.step = self.machine.now.step.ahead(whole_budget - self.budget);
        self.machine.now.pc = if is_running { self.pair.head() } else { self.pair.after() };
        self.machine.turns[self.pair.depth as usize] += turns_begun;
        if let Some(tally) = self.tallies.get_mut(id.index()) {
            *tally += turns_begun;
        }
    }
}
