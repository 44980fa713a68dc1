//! What a region is compiled for.

use super::assertions::Claim;
use super::feedback::{Feedback, Work};
use super::kind::SpecialCase;
use super::summary::ProgramContext;
use super::traps::{TrapEvent, Traps};
use crate::lang::{CellWidth, Loop, LoopId, Overflow, Pc};
use crate::vm::{Extent, Machine};

/// Sizes that trade speed for memory and latency. Tests shrink them to reach every edge.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The most fuel for one entry into compiled code. It bounds the time between clock readings.
    pub most_fuel: i64,
    /// Compiled code runs fewer than this many steps past its fuel. It is at least 8.
    pub overrun: i64,
    /// A loop of more weight is not compiled as one piece.
    pub max_loop_weight: u32,
    /// The weight of commands that may have code at one time. It bounds the cache's memory.
    pub max_compiled_weight: u64,
    /// Compiling or analysing code costs about as much as single-stepping it this many times,
    /// so it waits until the code has run that often.
    pub warm_up: u32,
    /// Entering and leaving compiled code costs about as much as this many single steps.
    pub entry_cost: u64,
    /// Between two tries at a leap, a loop's head is passed at least this often.
    pub probe_interval: u32,
    /// A stretch of this many turns or more is a vote for compiling its path.
    pub long_stretch: u64,
    /// What it costs to follow one turn on symbols.
    pub tracing_cost: Work,
    pub disabled_case: Option<SpecialCase>,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            most_fuel: 1 << 22,
            overrun: 1 << 16,
            max_loop_weight: 1 << 17,
            max_compiled_weight: 4 << 20,
            warm_up: 5,
            entry_cost: 10,
            probe_interval: 8,
            long_stretch: 6,
            tracing_cost: 8_000,
            disabled_case: None,
        }
    }
}

impl Tuning {
    /// The most that a block's straight commands, or the summary at its end, may cost without a
    /// look at the fuel.
    pub fn max_unchecked_steps(&self) -> i64 {
        self.overrun / 4
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tallying {
    Off,
    On,
}

/// Which back end the code is for. Sweeps and guesses gain nothing in an interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeTarget {
    Portable,
    Native,
}

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub context: ProgramContext<'a>,
    pub traps: &'a Traps,
    /// The cells that compiled code must keep the pointer on: those inside both a pointer guard and a ring.
    pub pointer_range: Option<Extent>,
    pub tallying: Tallying,
    pub tuning: Tuning,
    pub target: CodeTarget,
    pub feedback: &'a Feedback,
}

impl Options<'_> {
    pub fn width(&self) -> CellWidth {
        self.context.rules.width
    }

    /// Whether arithmetic that wraps is left to single steps, which fault or spring a trap on it.
    pub fn checks_wraps(&self) -> bool {
        self.context.rules.overflow == Overflow::Faults
            || self.traps.events.contains(&TrapEvent::Wrap)
    }

    /// Whether a loop's turns may be done all at once, watched cells aside.
    pub fn allows_summary(&self, brackets: &Loop) -> bool {
        let mut breakpoints = self.traps.commands.range(brackets.head()..=brackets.close);
        let mut claims = self.context.checks.within(brackets.head()..=brackets.close);
        !self.checks_wraps()
            && breakpoints.next().is_none()
            && claims.all(|claim| matches!(claim, Claim::Value(_)))
    }

    /// Cuts a count of commands from `pc` on, so that they end at the next breakpoint or check.
    #[inline]
    pub fn limit_to_next_trap(&self, pc: Pc, commands: u32) -> u32 {
        self.context
            .checks
            .limit_to_next_check(pc, self.traps.limit_to_next_breakpoint(pc, commands))
    }

    #[inline]
    pub fn fires_on_arrival(&self, machine: &Machine) -> bool {
        self.traps.fires_on_arrival(machine) || self.context.checks.fail(machine)
    }

    pub fn uses(&self, case: SpecialCase) -> bool {
        self.tuning.disabled_case != Some(case)
    }

    pub fn has_vectors(&self) -> bool {
        self.target == CodeTarget::Native && self.width() != CellWidth::One
    }

    /// Whether it is worth following the loop's turns, to leap over them. Without an inner loop
    /// there is just one path, which has a summary if any leap can be made.
    pub fn may_leap(&self, id: LoopId) -> bool {
        const LONGEST_LOOP: u32 = 1_000;
        let program = self.context.program;
        let brackets = self.context.program.loop_at(id);
        self.width() != CellWidth::One
            && brackets.length() <= LONGEST_LOOP
            && program.has_inner_loops(id)
            && program.turn_shift(id).is_none_or(|shift| shift == 0)
    }
}
