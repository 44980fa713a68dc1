//! What makes the engine hand back control early.

use std::collections::BTreeSet;

use crate::lang::{Loop, Pc};
use crate::vm::{CellIndex, Effect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    Input,
    Output,
    Wrap,
    Dump,
}

impl Event {
    pub fn of(effect: Effect) -> Option<Self> {
        match effect {
            Effect::Read(_) => Some(Self::Input),
            Effect::Wrote => Some(Self::Output),
            Effect::Wrapped(_) => Some(Self::Wrap),
            Effect::Dumped => Some(Self::Dump),
            Effect::None | Effect::Computed(_) | Effect::BoopedUser => None,
        }
    }
}

/// A trap springs just after a step: one that arrives at a command, changes a cell, or
/// causes an event.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Traps {
    pub commands: BTreeSet<Pc>,
    pub cells: BTreeSet<CellIndex>,
    pub events: BTreeSet<Event>,
}

impl Traps {
    pub fn is_empty(&self) -> bool {
        self.commands.is_empty() && self.cells.is_empty() && self.events.is_empty()
    }

    /// Whether a step with this effect, after which `pc` is next, springs any trap.
    #[inline]
    pub fn spring(&self, effect: Effect, pc: Pc) -> bool {
        self.commands.contains(&pc)
            || effect.change().is_some_and(|change| self.cells.contains(&change.cell))
            || Event::of(effect).is_some_and(|event| self.events.contains(&event))
    }

    pub(super) fn catches_wraps(&self) -> bool {
        self.events.contains(&Event::Wrap)
    }

    /// Whether a loop's turns may be done all at once, watched cells aside.
    pub(super) fn allow_closed_form(&self, pair: &Loop) -> bool {
        !self.catches_wraps() && self.commands.range(pair.head()..=pair.close).next().is_none()
    }
}
