//! What makes the engine hand back control early.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use crate::lang::Pc;
use crate::vm::{CellIndex, Effect, Extent, Machine};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TrapEvent {
    Input,
    Output,
    Wrap,
    Dump,
    WrongOutput,
    /// Arriving at one. No effect tells of it, so the engine tests for it: see [`super::assertions`].
    FalseAssertion,
}

impl TrapEvent {
    pub fn is_in(self, effect: Effect) -> bool {
        matches!(
            (self, effect),
            (Self::Input, Effect::Read(_))
                | (Self::Output, Effect::Wrote(_))
                | (Self::Output | Self::WrongOutput, Effect::WroteWrong(_))
                | (Self::Wrap, Effect::Wrapped(_))
                | (Self::Dump, Effect::Dumped)
        )
    }
}

/// Each trap springs just after a step of the kind that its field describes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Traps {
    /// Arriving at one of these.
    pub commands: BTreeSet<Pc>,
    /// Some of `commands` spring only if the cell under the pointer is outside these values.
    pub passes: BTreeMap<Pc, RangeInclusive<u32>>,
    /// Changing one of these.
    pub cells: BTreeSet<CellIndex>,
    /// Writing one of these out, or testing it.
    pub read_cells: BTreeSet<CellIndex>,
    /// Moving the pointer outside this. It must start inside.
    pub pointer_guard: Option<Extent>,
    pub events: BTreeSet<TrapEvent>,
}

impl Traps {
    pub fn is_empty(&self) -> bool {
        self.commands.is_empty()
            && self.watched_count() == 0
            && self.pointer_guard.is_none()
            && self.events.is_empty()
    }

    /// Whether a step with this effect, which the machine has just taken, springs any trap.
    #[inline]
    pub fn any_fires(&self, effect: Effect, machine: &Machine) -> bool {
        self.fires_on_arrival(machine)
            || self
                .pointer_guard
                .is_some_and(|pointer_guard| !pointer_guard.contains(machine.now.pointer))
            || effect.change().is_some_and(|change| self.cells.contains(&change.cell))
            || effect.cell_read().is_some_and(|cell| self.read_cells.contains(&cell))
            || (effect.is_event() && self.events.iter().any(|event| event.is_in(effect)))
    }

    #[inline]
    pub(super) fn fires_on_arrival(&self, machine: &Machine) -> bool {
        let pc = machine.now.pc;
        self.commands.contains(&pc)
            && self.passes.get(&pc).is_none_or(|values| !values.contains(&machine.cell()))
    }

    /// Cuts a count of commands from `pc` on, so that they end at the next breakpoint.
    pub(super) fn limit_to_next_breakpoint(&self, pc: Pc, commands: u32) -> u32 {
        self.commands.range(pc.next()..).next().map_or(commands, |next| commands.min(next.0 - pc.0))
    }

    /// The cells that compiled code must leave to single steps.
    pub(super) fn watched(&self) -> impl Iterator<Item = CellIndex> {
        self.cells.iter().chain(&self.read_cells).copied()
    }

    pub(super) fn watched_count(&self) -> usize {
        self.cells.len() + self.read_cells.len()
    }

    pub(super) fn has_read_watches(&self) -> bool {
        !self.read_cells.is_empty()
    }
}
