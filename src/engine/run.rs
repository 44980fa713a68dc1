//! The main loop of one call of the engine.
//!
//! Each round makes progress in the fastest way that applies at the current command:
//!
//! 1. Compiled code, if the command is an entry point of a region that has code.
//! 2. At a loop's head, many turns at once: from the loop's summary ([`super::partial`]), or by a
//!    leap ([`super::leap`]).
//! 3. Single steps, as far as the next possible entry point. These count towards compiling the
//!    region.

use super::cache::{Cache, EntryHandle, RegionVisit};
use super::feedback::{Observation, TimeCost};
use super::frame::Frame;
use super::ir::ExitPoint;
use super::kind::EngineKind;
use super::leap::Leaper;
use super::options::Options;
use super::partial::PartialLoops;
use crate::host::clock::Instant;
use crate::lang::{LONG_RUN_LENGTH, LoopId, Op, Pc, TapeShape};
use crate::vm::{Blocked, CellIndex, Effect, Extent, Machine, Step, Streams};

/// The clock is read once this much work is done. A step of compiled code is one unit of work.
const WORK_PER_CLOCK_READING: u64 = 1 << 17;
const WORK_PER_SINGLE_STEP: u64 = 32;
/// A dump can list thousands of cells.
const WORK_PER_DUMP: u64 = WORK_PER_CLOCK_READING / 8;

/// The time that is lost when compiled code leaves because the compiler guessed wrong about a loop,
/// for example that its cells are in use.
const WRONG_GUESS_COST: TimeCost = 100;

/// How far one call may go.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The step at which to stop.
    pub until: Step,
    pub deadline: Option<Instant>,
}

impl From<Step> for Budget {
    fn from(until: Step) -> Self {
        Self { until, deadline: None }
    }
}

/// Why a call of the engine returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The machine is at the budget's last step, and no trap fired.
    Arrived,
    /// The budget's deadline has passed.
    OutOfTime,
    /// The last step fired a trap. The effect is that step's, except that it may be `Effect::None`
    /// if only a breakpoint or an assertion fired.
    Trapped(Effect),
    /// The machine cannot take its next step, for example because it has halted.
    Blocked(Blocked),
}

/// What an engine keeps from one call to the next.
pub struct EngineState {
    pub kind: EngineKind,
    pub cache: Cache,
    /// Skips turns of loops that have a summary.
    pub partial_loops: PartialLoops,
    /// Skips turns of loops that branch.
    pub leaper: Leaper,
    /// Becomes `None` once this engine has been counted as having run compiled code.
    #[cfg(test)]
    pub test_engine: Option<&'static super::TestEngine>,
}

/// One call of the engine, while it lasts.
pub struct EngineCall<'a> {
    state: &'a mut EngineState,
    options: Options<'a>,
    machine: &'a mut Machine,
    streams: &'a mut Streams,
    tallies: &'a mut [u64],
    until: Step,
    has_traps: bool,
    /// How many entries into compiled code in a row took too few steps to be worth their cost.
    short_entries: u64,
    /// Compiled code is not entered before this step.
    avoid_compiled_until: Step,
    /// The step just after the fuel last ran out. That most likely happened in a long-running loop,
    /// so a leap is tried at this step even if the loop has no probe.
    forced_leap_step: Step,
    work_since_clock_reading: u64,
}

impl<'a> EngineCall<'a> {
    pub fn new(
        state: &'a mut EngineState,
        options: Options<'a>,
        machine: &'a mut Machine,
        streams: &'a mut Streams,
        tallies: &'a mut [u64],
    ) -> Self {
        Self {
            state,
            options,
            until: machine.registers.step,
            machine,
            streams,
            tallies,
            has_traps: !options.traps.is_empty(),
            short_entries: 0,
            avoid_compiled_until: Step::START,
            forced_leap_step: Step::NEVER,
            work_since_clock_reading: 0,
        }
    }

    pub fn run(mut self, budget: Budget) -> Outcome {
        self.until = budget.until;
        let mut visit = None;
        while self.machine.registers.step < budget.until {
            if let Err(outcome) = self.make_progress(&mut visit) {
                return outcome;
            }
            if self.work_since_clock_reading >= WORK_PER_CLOCK_READING {
                self.work_since_clock_reading = 0;
                if budget.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                    return Outcome::OutOfTime;
                }
            }
        }
        Outcome::Arrived
    }

    /// Does one round of the main loop. `Err` is the outcome with which the call ends. `visit`
    /// remembers the current region from one round to the next.
    #[inline(always)]
    fn make_progress(&mut self, visit: &mut Option<RegionVisit>) -> Result<(), Outcome> {
        if self.state.kind == EngineKind::Step {
            let region_end = None;
            return self.single_steps(region_end).map(drop);
        }
        let before = self.machine.registers.step;
        if before >= self.avoid_compiled_until
            && before != self.forced_leap_step
            && self.compiled_budget() >= 0
            && let Some(entry) = self.find_entry(visit)
        {
            if let Some(id) = self.run_compiled(entry)
                && let Some(visit) = visit
            {
                self.state.cache.add_observation(
                    visit,
                    id,
                    Observation::WrongGuess,
                    WRONG_GUESS_COST,
                    &self.options,
                );
            }
            self.back_off_if_entry_was_short(before);
            self.check_traps_after(before)?;
            // The next region may have code too, so no single step is needed.
            if visit.as_ref().is_some_and(|visit| visit.range.end == self.machine.registers.pc) {
                return Ok(());
            }
        }
        let before = self.machine.registers.step;
        if let Some(id) = self.loop_starting_at(self.machine.registers.pc)
            && self.skip_turns(id, visit)
        {
            return self.check_traps_after(before);
        }
        let weight = self.single_steps(visit.as_ref().map(|visit| visit.range.end))?;
        if let Some(visit) = visit
            && visit.code.is_none()
        {
            // Heat counts the single steps in a region, which is compiled once it has enough.
            self.state.cache.add_heat(visit, weight, &self.options);
        }
        Ok(())
    }

    /// Code that is nearly all input and output is quicker in single steps. So after several very
    /// short runs of compiled code, it is avoided for a number of steps that grows with each
    /// further one.
    fn back_off_if_entry_was_short(&mut self, entry_step: Step) {
        const TOLERATED_SHORT_ENTRIES: u64 = 8;
        const MAX_BACK_OFF_STEPS: u64 = 512;
        let step = self.machine.registers.step;
        let was_worthwhile = step.since(entry_step) >= self.options.tuning.entry_cost;
        self.short_entries = if was_worthwhile { 0 } else { self.short_entries + 1 };
        let back_off = self.short_entries.saturating_sub(TOLERATED_SHORT_ENTRIES);
        self.avoid_compiled_until = step.plus(back_off.min(MAX_BACK_OFF_STEPS));
    }

    /// The steps that compiled code may be given. It is negative close to the call's last step,
    /// because compiled code may overrun its fuel.
    fn compiled_budget(&self) -> i64 {
        self.until.since(self.machine.registers.step).cast_signed() - self.options.tuning.overrun
    }

    /// The way into compiled code at the current command, if there is one. Updates `visit` if the
    /// run has moved to another region.
    #[inline(always)]
    fn find_entry<'v>(&mut self, visit: &'v mut Option<RegionVisit>) -> Option<EntryHandle<'v>> {
        let pc = self.machine.registers.pc;
        if !visit.as_ref().is_some_and(|visit| visit.range.contains(&pc)) {
            if pc >= self.options.context.program.end() {
                return None;
            }
            *visit = Some(self.state.cache.visit(pc, &self.options));
        }
        visit.as_ref()?.code.as_ref()?.entry_at(pc)
    }

    /// Runs compiled code until it leaves, and brings the machine up to date. If it left because of
    /// a wrong guess, returns the loop that the guess was about. `None` is any other exit, or that
    /// the code could not be entered.
    fn run_compiled(&mut self, entry: EntryHandle) -> Option<LoopId> {
        let budget = self.compiled_budget();
        let start = entry.point().state;
        let mut frame = Frame::new(self.machine, &self.options, self.tallies);
        // Compiled code puts off shifting the pointer and counting steps. The states of the entry
        // and the exit say by how much.
        frame.pointer -= i64::from(start.pointer_offset);
        frame.fuel = budget.min(self.options.tuning.max_fuel);
        frame.reserve_fuel = budget - frame.fuel;
        frame.countdowns = &mut self.state.leaper.probes.countdowns;
        let ExitPoint { state: exit, wrong_guess } = entry.run(&mut frame)?;
        let charged = budget - frame.reserve_fuel - frame.fuel;
        let is_out_of_fuel = frame.fuel < 0;
        let pointer = frame.first_cell + (frame.pointer + i64::from(exit.pointer_offset));
        let [low, high] = frame.used.map(|cell| frame.first_cell + cell);
        let Machine { registers, tape, .. } = self.machine;
        registers.step.0 += (charged + (exit.uncharged - start.uncharged)).cast_unsigned();
        registers.pc = exit.pc;
        registers.pointer = pointer;
        // A trap or a circular tape may keep the pointer in a range. Then the frame's used cells
        // are only those in the range, and cannot have grown.
        if self.options.pointer_range.is_none() {
            tape.set_used(Extent { low, high });
        }
        if is_out_of_fuel {
            self.forced_leap_step = registers.step.plus(1);
        }
        #[cfg(test)]
        if charged + exit.uncharged > start.uncharged
            && let Some(test_engine) = self.state.test_engine
            && test_engine.count_run(entry.code_target(), self.options.width())
        {
            self.state.test_engine = None;
        }
        debug_assert!(registers.step < self.until, "compiled code went past its overrun");
        wrong_guess
    }

    /// With the machine at the head of the loop `id`, does many turns at once. Returns whether it
    /// did any.
    #[inline]
    fn skip_turns(&mut self, id: LoopId, visit: &mut Option<RegionVisit>) -> bool {
        let Self { state, options, machine, tallies, .. } = self;
        let budget = self.until.since(machine.registers.step);
        let mut skipped = state.partial_loops.run(id, machine, budget, options, tallies);
        if skipped.is_none()
            && (state.leaper.is_due(id) || machine.registers.step == self.forced_leap_step)
        {
            skipped = state.leaper.run(id, machine, budget, options, tallies);
            let open = options.context.program.loop_by_id(id).open;
            if let Some(visit) = visit
                && visit.range.contains(&open)
                && let Some((observation, time_lost)) =
                    state.leaper.take_observation(id, visit.compiling_cost(options))
            {
                state.cache.add_observation(visit, id, observation, time_lost, options);
            }
        }
        let Some(skipped) = skipped else { return false };
        skipped.update_machine(id, options.context.program, machine, tallies);
        true
    }

    /// Checks for a breakpoint or a false assertion (a comment such as `@3=5`) after many steps at
    /// once, which began at the step `before`. Such steps never fire any other kind of trap. Also
    /// counts them as work.
    fn check_traps_after(&mut self, before: Step) -> Result<(), Outcome> {
        let registers = &self.machine.registers;
        self.work_since_clock_reading += registers.step.since(before);
        if self.has_traps && registers.step > before && self.options.fires_on_arrival(self.machine)
        {
            return Err(Outcome::Trapped(Effect::None));
        }
        Ok(())
    }

    /// Single-steps to the next place that may be an entry point: past a command that does more
    /// than move or add, or the end of the region. It stops sooner if the budget ends, or the clock
    /// is due to be read. Returns the weight of the commands that it ran: their number, with a long
    /// run of one command counted as one.
    #[inline(never)]
    fn single_steps(&mut self, region_end: Option<Pc>) -> Result<u64, Outcome> {
        let program = self.options.context.program;
        let takes_rows_at_once = self.state.kind != EngineKind::Step;
        let mut weight = 0;
        loop {
            let pc = self.machine.registers.pc;
            self.single_step()?;
            weight += 1;
            let op = program.ops()[pc.index()];
            // A quick test for a long row: the command that would be its last is the same.
            if takes_rows_at_once
                && op.is_move_or_add()
                && program.op(Pc(pc.0 + LONG_RUN_LENGTH as u32 - 1)) == Some(op)
            {
                self.finish_repeated_command(pc, op)?;
            }
            let registers = &self.machine.registers;
            if !op.is_move_or_add()
                || registers.step >= self.until
                || Some(registers.pc) == region_end
                || self.work_since_clock_reading >= WORK_PER_CLOCK_READING
            {
                return Ok(weight);
            }
        }
    }

    /// After the step at `first` in a row of equal commands such as `++++++++`, takes the rest of
    /// the row at once. It stops at a breakpoint, and before any step that could fault or fire
    /// another trap.
    #[inline(never)]
    fn finish_repeated_command(&mut self, first: Pc, op: Op) -> Result<(), Outcome> {
        let Options { context, traps, pointer_range, .. } = &self.options;
        let cell = i64::from(self.machine.cell());
        let Machine { registers, tape, .. } = self.machine;
        let tape_start = (context.rules.tape == TapeShape::GrowsRight).then_some(CellIndex(0));
        let lowest = tape_start.max(pointer_range.map(|range| range.low));
        // `None` is no limit.
        let safe_steps = match op {
            Op::Left => lowest.map(|lowest| registers.pointer - lowest),
            Op::Right => pointer_range.map(|range| range.high - registers.pointer),
            _ if traps.watches.contains(&registers.pointer) => Some(0),
            Op::Increment => {
                self.options.checks_wraps().then(|| i64::from(tape.width().max()) - cell)
            }
            _ => self.options.checks_wraps().then_some(cell),
        };
        let rest_of_row =
            self.options.limit_to_next_trap(registers.pc, context.program.run_length(first) - 1);
        let within_budget = self.until.since(registers.step).min(rest_of_row.into()).cast_signed();
        let count = within_budget.min(safe_steps.unwrap_or(i64::MAX));
        if count <= 0 {
            return Ok(());
        }
        // `exact_result(0)` is 1 for `+` and -1 for `-`.
        match op.pointer_shift() {
            0 => tape.set(registers.pointer, (cell + op.exact_result(0) * count) as u32),
            shift => registers.pointer += shift * count,
        }
        registers.pc = Pc(registers.pc.0 + count as u32);
        registers.step = registers.step.plus(count.cast_unsigned());
        if self.has_traps && self.options.fires_on_arrival(self.machine) {
            return Err(Outcome::Trapped(Effect::None));
        }
        Ok(())
    }

    #[inline(always)]
    fn single_step(&mut self) -> Result<(), Outcome> {
        let program = self.options.context.program;
        let effect = self.machine.step(program, self.streams).map_err(Outcome::Blocked)?;
        let pc = self.machine.registers.pc;
        self.work_since_clock_reading +=
            if effect == Effect::Dumped { WORK_PER_DUMP } else { WORK_PER_SINGLE_STEP };
        if !self.tallies.is_empty()
            && let Some(id) = self.loop_starting_at(pc)
        {
            self.tallies[id.index()] += 1;
        }
        let Options { traps, context, .. } = &self.options;
        if self.has_traps
            && (traps.any_fires(effect, self.machine) || context.checks.any_fails(self.machine))
        {
            return Err(Outcome::Trapped(effect));
        }
        Ok(())
    }

    /// The loop whose every turn begins with this command.
    #[inline(always)]
    fn loop_starting_at(&self, pc: Pc) -> Option<LoopId> {
        let program = self.options.context.program;
        let open = pc.previous()?;
        program.op(open)?.opens_loop().then(|| program.loop_of_bracket(open))
    }
}
