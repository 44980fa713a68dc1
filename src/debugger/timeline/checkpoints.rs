//! Stores checkpoints, which are saved machines, within a budget of memory.
//!
//! When they outgrow the budget they are *thinned*: some are dropped. Dropping one leaves a *gap*
//! between its neighbours, which makes replays there longer. The user is most likely to go to a
//! step near the checkpoint that was saved last, so the *cost* of a drop is its gap divided by the
//! square root of its distance from that checkpoint, and the cheapest go first.
//!
//! For example, take checkpoints at 100, 200, 300, 400 and 500, where 500 is new. Dropping 100 or
//! 400 would each leave a gap of 200. That costs about 200 / √400 = 10 for the one at 100, which
//! is 400 steps away, and about 200 / √100 = 20 for the one at 400. So the one at 100 is dropped.

use std::collections::BTreeMap;

use crate::lang::Program;
use crate::vm::{Machine, MemoryMeter, Snapshot, Step, StreamKind};

const MOST_CHECKPOINTS: usize = 1 << 14;
/// One round of thinning drops at most one checkpoint in this many.
const THINNING_RATIO: usize = 8;

pub struct Checkpoints {
    /// The machine at step 0, before any edit. It is never dropped.
    start: Snapshot,
    later: BTreeMap<Step, Snapshot>,
    /// Counts the bytes of all the checkpoints, and a page that they share only once.
    meter: MemoryMeter,
    /// The most bytes that the checkpoints may take.
    budget: usize,
}

impl Checkpoints {
    pub fn new(fresh: &Machine, program: &Program, budget: usize) -> Self {
        let meter = MemoryMeter::default();
        let previous = None;
        Self {
            start: Snapshot::capture(fresh, program, previous, &meter),
            later: BTreeMap::new(),
            meter,
            budget,
        }
    }

    pub fn bytes(&self) -> usize {
        self.meter.bytes()
    }

    /// The latest checkpoint that is not after `step`.
    pub fn at_or_before(&self, step: Step) -> &Snapshot {
        self.later.range(..=step).next_back().map_or(&self.start, |(_, snapshot)| snapshot)
    }

    /// The latest checkpoint from before this bit was read or written.
    pub fn before_bit(&self, stream: StreamKind, bit: usize) -> &Snapshot {
        let earlier =
            self.later.values().take_while(|snapshot| stream.position(snapshot.registers()) <= bit);
        earlier.last().unwrap_or(&self.start)
    }

    /// Saves a checkpoint, which shares unchanged pages of the tape with the one before it.
    pub fn record(&mut self, machine: &Machine, program: &Program) {
        let step = machine.registers.step;
        let previous = self.at_or_before(step);
        if previous.step() == step {
            return;
        }
        let snapshot = Snapshot::capture(machine, program, Some(previous), &self.meter);
        self.later.insert(step, snapshot);
        while !self.later.is_empty()
            && (self.bytes() > self.budget || self.later.len() > MOST_CHECKPOINTS)
        {
            self.thin(step);
        }
    }

    /// Drops the checkpoints at `step` and after it.
    pub fn forget_from(&mut self, step: Step) {
        self.later.split_off(&step);
    }

    /// Does one round of thinning. `latest` is the step of the checkpoint that was saved last.
    fn thin(&mut self, latest: Step) {
        let steps: Vec<Step> = self.later.keys().copied().collect();
        let cost = |index: usize| {
            let before = index.checked_sub(1).map_or(Step::START, |index| steps[index]);
            // The last checkpoint would leave an endless gap, so it goes last.
            let after = steps.get(index + 1).unwrap_or(&Step::NEVER);
            let distance = steps[index].max(latest).since(steps[index].min(latest)) + 1;
            after.since(before) as f64 / (distance as f64).sqrt()
        };
        let mut ranked: Vec<(f64, usize)> =
            (0..steps.len()).map(|index| (cost(index), index)).collect();
        ranked.sort_by(|(left_cost, _), (right_cost, _)| left_cost.total_cmp(right_cost));
        // A drop changes the cost of its neighbours, so they wait for another round.
        // The one extra entry is for the neighbour that the last checkpoint lacks.
        let mut is_spared = vec![false; steps.len() + 1];
        for &(_, index) in &ranked[..steps.len().div_ceil(THINNING_RATIO)] {
            if !is_spared[index] {
                self.later.remove(&steps[index]);
                is_spared[index.saturating_sub(1)] = true;
                is_spared[index + 1] = true;
            }
        }
    }
}
