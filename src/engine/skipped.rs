//! What a loop's shortcuts outside compiled code have in common.

use crate::lang::{LoopId, Program};
use crate::vm::Machine;

/// Whole turns of a loop that have been done to the tape, each with its closing bracket.
#[derive(Clone, Copy, Debug, Default)]
pub struct SkippedTurns {
    pub turns: u64,
    pub steps: u64,
}

impl SkippedTurns {
    /// Takes a machine that stood at the loop's head to the end of those turns.
    #[inline]
    pub fn settle(self, id: LoopId, program: &Program, machine: &mut Machine, tallies: &mut [u64]) {
        let brackets = program.loop_at(id);
        let is_running = program.ops()[brackets.open.index()].loops_on(machine.cell());
        let turns_begun = self.turns - u64::from(!is_running);
        machine.now.step = machine.now.step.ahead(self.steps);
        machine.now.pc = if is_running { brackets.head() } else { brackets.after() };
        machine.turns[brackets.depth as usize] += turns_begun;
        if let Some(tally) = tallies.get_mut(id.index()) {
            *tally += turns_begun;
        }
    }
}

/// Something worked out for each of the loops that ran lately. A loop may lose its slot to another.
pub struct LoopCache<T> {
    slots: Vec<Option<(LoopId, Box<T>)>>,
}

impl<T> Default for LoopCache<T> {
    fn default() -> Self {
        Self { slots: Vec::new() }
    }
}

impl<T> LoopCache<T> {
    const SLOTS: usize = 1 << 10;

    /// `work_out` is asked only if the loop has nothing yet, and may decline.
    #[inline]
    pub fn get_or_compute(
        &mut self,
        id: LoopId,
        work_out: impl FnOnce() -> Option<T>,
    ) -> Option<&mut T> {
        let place = id.index() % Self::SLOTS;
        if !matches!(self.slots.get(place), Some(Some((owner, _))) if *owner == id) {
            let value = Box::new(work_out()?);
            self.slots.resize_with(self.slots.len().max(place + 1), || None);
            self.slots[place] = Some((id, value));
        }
        self.slots[place].as_mut().map(|(_, value)| &mut **value)
    }
}
