//! Everything besides the commands that decides what code is compiled: the traps, the back end and
//! the tuning.

use super::assertions::Claim;
use super::feedback::{Feedback, TimeCost};
use super::kind::Optimisation;
use super::summary::ProgramContext;
use super::traps::{TrapEvent, Traps};
use crate::lang::{CellWidth, Loop, LoopId, Overflow, Pc};
use crate::vm::{Extent, Machine};

/// Sizes that trade speed for memory and latency. Tests shrink them to reach every edge.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The most fuel for one entry into compiled code. It bounds the time between clock readings.
    pub max_fuel: i64,
    /// Compiled code runs fewer than this many steps past its fuel. It is at least 8.
    pub overrun: i64,
    /// A loop of more weight is not compiled as one piece. Weight counts commands, and counts a
    /// long repeat of one command, such as `++++++++`, as one.
    pub max_loop_weight: u32,
    /// The weight of commands that may have code at one time. It bounds the cache's memory.
    pub max_compiled_weight: u64,
    /// Compiling or analysing code costs about as much as single-stepping it this many times,
    /// so it waits until the code has run that often.
    pub warm_up: u32,
    /// Entering and leaving compiled code costs about as much as this many single steps.
    pub entry_cost: u64,
    /// The fewest turns of a loop between two attempts at a leap.
    pub probe_interval: u32,
    /// When this many turns in a row take one path through a loop's body, that counts towards
    /// compiling the path.
    pub min_turns_to_favour_path: u64,
    /// The time that it takes to trace (analyse) one path for a leap.
    pub tracing_cost: TimeCost,
    /// An optimisation that is turned off, for the benchmark.
    pub disabled_optimisation: Option<Optimisation>,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            max_fuel: 1 << 22,
            overrun: 1 << 16,
            max_loop_weight: 1 << 17,
            max_compiled_weight: 4 << 20,
            warm_up: 5,
            entry_cost: 10,
            probe_interval: 8,
            min_turns_to_favour_path: 6,
            tracing_cost: 8_000,
            disabled_optimisation: None,
        }
    }
}

impl Tuning {
    /// The most steps that a stretch of moves and additions, or a summarised loop after it, may
    /// take with no check of the fuel.
    pub fn max_unchecked_steps(&self) -> i64 {
        self.overrun / 4
    }
}

/// Whether each loop's total of turns is counted, for a profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tallying {
    Off,
    On,
}

/// Which back end the code is for. Only native code runs sweeps on vectors, and speculates that
/// cells are in use so as to skip their bounds checks. Neither gains anything in an interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeTarget {
    Portable,
    Native,
}

/// The options of one call of the engine, and of any code that it compiles.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub context: ProgramContext<'a>,
    pub traps: &'a Traps,
    /// The cells that compiled code must keep the pointer on, if a trap guards the pointer or the
    /// tape's ends are joined. With both, it is the cells that both allow.
    pub pointer_range: Option<Extent>,
    pub tallying: Tallying,
    pub tuning: Tuning,
    pub target: CodeTarget,
    /// What has been observed about the loops of the region that is being compiled.
    pub feedback: &'a Feedback,
}

impl Options<'_> {
    pub fn width(&self) -> CellWidth {
        self.context.rules.width
    }

    /// Whether arithmetic that wraps must be left to single steps, because it faults or fires a
    /// trap.
    pub fn checks_wraps(&self) -> bool {
        self.context.rules.overflow == Overflow::Faults
            || self.traps.events.contains(&TrapEvent::Wrap)
    }

    /// Whether the traps and assertions let many turns of a loop be done at once, by a summary or a
    /// leap. Watched cells are not considered here: they are checked when the code runs.
    pub fn allows_skipping_turns(&self, brackets: &Loop) -> bool {
        let mut breakpoints = self.traps.breakpoints.range(brackets.body_start()..=brackets.close);
        // A claim is one thing that an assertion says. One about a value can become a condition of
        // the summary, but one about the pointer cannot.
        let mut claims = self.context.checks.within(brackets.body_start()..=brackets.close);
        !self.checks_wraps()
            && breakpoints.next().is_none()
            && claims.all(|claim| matches!(claim, Claim::Value(_)))
    }

    /// Shortens a count of commands from `pc` on, so that they end at the next breakpoint or
    /// assertion check.
    #[inline]
    pub fn limit_to_next_trap(&self, pc: Pc, commands: u32) -> u32 {
        self.context
            .checks
            .limit_to_next_check(pc, self.traps.limit_to_next_breakpoint(pc, commands))
    }

    /// Whether a breakpoint fires or an assertion check fails at the machine's current command.
    #[inline]
    pub fn fires_on_arrival(&self, machine: &Machine) -> bool {
        self.traps.fires_on_arrival(machine) || self.context.checks.any_fails(machine)
    }

    pub fn is_enabled(&self, optimisation: Optimisation) -> bool {
        self.tuning.disabled_optimisation != Some(optimisation)
    }

    /// Whether the code can use the processor's vector instructions on cells.
    pub fn has_vectors(&self) -> bool {
        self.target == CodeTarget::Native && self.width() != CellWidth::One
    }

    /// Whether leaps are worth trying on this loop. A loop with no inner loop has just one path,
    /// and so has a summary wherever a leap would work.
    pub fn may_leap(&self, id: LoopId) -> bool {
        const MAX_LOOP_LENGTH: u32 = 1_000;
        let program = self.context.program;
        let brackets = self.context.program.loop_by_id(id);
        // A leap needs each turn to end on the cell that it began on. If the shift per turn is
        // unknown, some turns may still do so.
        self.width() != CellWidth::One
            && brackets.length() <= MAX_LOOP_LENGTH
            && program.has_inner_loops(id)
            && program.shift_per_turn(id).is_none_or(|shift| shift == 0)
    }
}
