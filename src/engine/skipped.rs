//! What [`super::partial`] and [`super::leap`] share. Both do many turns of a loop at once, outside
//! compiled code.

use crate::lang::{LoopId, Program};
use crate::vm::Machine;

/// Whole turns of a loop that have been done to the tape, each with its closing bracket.
#[derive(Clone, Copy, Debug, Default)]
pub struct SkippedTurns {
    pub turns: u64,
    pub steps: u64,
}

impl SkippedTurns {
    /// Brings the step, the current command and the counts of turns up to date, for a machine that
    /// stood at the loop's head before these turns.
    #[inline]
    pub fn update_machine(
        self,
        id: LoopId,
        program: &Program,
        machine: &mut Machine,
        tallies: &mut [u64],
    ) {
        let brackets = program.loop_by_id(id);
        let is_running = program.ops()[brackets.open.index()].loops_on(machine.cell());
        // The first of these turns was counted when it began. One more has begun if the loop goes
        // on.
        let turns_begun = self.turns - u64::from(!is_running);
        machine.registers.step = machine.registers.step.plus(self.steps);
        machine.registers.pc = if is_running { brackets.body_start() } else { brackets.after() };
        machine.turns[brackets.depth as usize] += turns_begun;
        if let Some(tally) = tallies.get_mut(id.index()) {
            *tally += turns_begun;
        }
    }
}

/// A value for each of the loops that ran lately. A loop's slot is chosen by its number, so another
/// loop may take it over.
pub struct LoopCache<T> {
    slots: Vec<Option<(LoopId, Box<T>)>>,
}

impl<T> Default for LoopCache<T> {
    fn default() -> Self {
        Self { slots: Vec::new() }
    }
}

impl<T> LoopCache<T> {
    const SLOT_COUNT: usize = 1024;

    /// The loop's value, if one is stored.
    pub fn get_mut(&mut self, id: LoopId) -> Option<&mut T> {
        self.get_or_compute(id, || None)
    }

    /// The loop's value. `compute` is called only if there is none yet, and may return `None` to
    /// store nothing.
    #[inline]
    pub fn get_or_compute(
        &mut self,
        id: LoopId,
        compute: impl FnOnce() -> Option<T>,
    ) -> Option<&mut T> {
        let slot = id.index() % Self::SLOT_COUNT;
        if !matches!(self.slots.get(slot), Some(Some((owner, _))) if *owner == id) {
            let value = Box::new(compute()?);
            self.slots.resize_with(self.slots.len().max(slot + 1), || None);
            self.slots[slot] = Some((id, value));
        }
        self.slots[slot].as_mut().map(|(_, value)| &mut **value)
    }
}
