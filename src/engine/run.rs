//! One call of the engine: compiled code, leaps and single steps, in turn.

use super::cache::{Cache, EntryHandle, RegionVisit};
use super::feedback::{Observation, Work};
use super::frame::Frame;
use super::ir::ExitPoint;
use super::kind::EngineKind;
use super::leap::Leaper;
use super::options::Options;
use super::partial::PartialLoops;
use crate::host::clock::Instant;
use crate::lang::{LONG_RUN, LoopId, Op, Pc, TapeShape};
use crate::vm::{Blocked, CellIndex, Effect, Extent, Machine, Step, Streams};

/// The clock is read once this much work is done. A step of compiled code is one unit.
const WORK_PER_CLOCK_READING: u64 = 1 << 17;
const WORK_PER_SINGLE_STEP: u64 = 32;
/// A dump can list thousands of cells.
const WORK_PER_DUMP: u64 = WORK_PER_CLOCK_READING / 8;

const WRONG_GUESS_COST: Work = 100;

/// How far one call may go.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub until: Step,
    pub deadline: Option<Instant>,
}

impl From<Step> for Budget {
    fn from(until: Step) -> Self {
        Self { until, deadline: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// At the budget's step, where no trap sprang.
    Arrived,
    OutOfTime,
    /// The last step sprang a trap. Its effect is exact as far as the traps care.
    Trapped(Effect),
    Blocked(Blocked),
}

/// What an engine keeps from one call to the next.
pub struct EngineState {
    pub kind: EngineKind,
    pub cache: Cache,
    pub partial_loops: PartialLoops,
    pub leaper: Leaper,
    /// Taken once it has been told that this engine ran compiled code.
    #[cfg(test)]
    pub test_engine: Option<&'static super::Rig>,
}

pub struct EngineCall<'a> {
    state: &'a mut EngineState,
    options: Options<'a>,
    machine: &'a mut Machine,
    streams: &'a mut Streams,
    tallies: &'a mut [u64],
    until: Step,
    has_traps: bool,
    /// How many entries into compiled code in a row have not paid, and when to try again.
    poor_entries: u64,
    rests_until: Step,
    /// The step just after the fuel last ran out. That most likely happened in a long-running loop,
    /// so a leap is tried there even if the loop has no probe.
    sampled: Step,
    work: u64,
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
            until: machine.now.step,
            machine,
            streams,
            tallies,
            has_traps: !options.traps.is_empty(),
            poor_entries: 0,
            rests_until: Step::START,
            sampled: Step::NEVER,
            work: 0,
        }
    }

    pub fn go(mut self, budget: Budget) -> Outcome {
        self.until = budget.until;
        let mut visit = None;
        while self.machine.now.step < budget.until {
            if let Err(outcome) = self.make_progress(&mut visit) {
                return outcome;
            }
            if self.work >= WORK_PER_CLOCK_READING {
                self.work = 0;
                if budget.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                    return Outcome::OutOfTime;
                }
            }
        }
        Outcome::Arrived
    }

    /// Runs compiled code if it can be entered here. Unless that gets to the end of its region,
    /// what it could not do is then skipped over or single-stepped.
    #[inline(always)]
    fn make_progress(&mut self, visit: &mut Option<RegionVisit>) -> Result<(), Outcome> {
        if self.state.kind == EngineKind::Step {
            return self.single_steps(None).map(drop);
        }
        let before = self.machine.now.step;
        if before >= self.rests_until
            && before != self.sampled
            && self.compiled_budget() >= 0
            && let Some(entrance) = self.entrance(visit)
        {
            if let Some(id) = self.run_compiled(entrance)
                && let Some(visit) = visit
            {
                self.state.cache.learn(
                    visit,
                    id,
                    Observation::WrongGuess,
                    WRONG_GUESS_COST,
                    &self.options,
                );
            }
            self.judge_entry(before);
            self.check_arrival(before)?;
            if visit.as_ref().is_some_and(|visit| visit.range.end == self.machine.now.pc) {
                return Ok(());
            }
        }
        let before = self.machine.now.step;
        if let Some(id) = self.loop_starting_at(self.machine.now.pc)
            && self.skip_turns(id, visit).is_some()
        {
            return self.check_arrival(before);
        }
        let weight = self.single_steps(visit.as_ref().map(|visit| visit.range.end))?;
        if let Some(visit) = visit.as_mut().filter(|visit| visit.code.is_none()) {
            self.state.cache.warm(visit, weight, &self.options);
        }
        Ok(())
    }

    /// Code that is nearly all I/O is quicker in single steps. So after several very short runs of
    /// compiled code, it is avoided for a number of steps that grows with each further one.
    fn judge_entry(&mut self, entered: Step) {
        const FORGIVEN: u64 = 8;
        const LONGEST_REST: u64 = 512;
        let now = self.machine.now.step;
        let has_paid = now.since(entered) >= self.options.tuning.entry_cost;
        self.poor_entries = if has_paid { 0 } else { self.poor_entries + 1 };
        self.rests_until = now.ahead(self.poor_entries.saturating_sub(FORGIVEN).min(LONGEST_REST));
    }

    /// The steps that compiled code may be given.
    fn compiled_budget(&self) -> i64 {
        self.until.since(self.machine.now.step).cast_signed() - self.options.tuning.overrun
    }

    #[inline(always)]
    fn entrance<'v>(&mut self, visit: &'v mut Option<RegionVisit>) -> Option<EntryHandle<'v>> {
        let pc = self.machine.now.pc;
        if !visit.as_ref().is_some_and(|visit| visit.range.contains(&pc)) {
            self.options.context.program.op(pc)?;
            *visit = Some(self.state.cache.visit(pc, &self.options));
        }
        visit.as_ref()?.code.as_ref()?.entrance(pc)
    }

    /// Gives the loop about which the code guessed wrong, if that is why it left.
    fn run_compiled(&mut self, entrance: EntryHandle) -> Option<LoopId> {
        let budget = self.compiled_budget();
        let entry = entrance.point().state;
        let mut frame = Frame::new(self.machine, &self.options, self.tallies);
        frame.pointer -= i64::from(entry.pointer_offset);
        frame.fuel = budget.min(self.options.tuning.most_fuel);
        frame.budget = budget - frame.fuel;
        frame.countdowns = &mut self.state.leaper.probes.countdowns;
        let ExitPoint { state: exit, wrong_guess } = entrance.run(&mut frame)?;
        let charged = budget - frame.budget - frame.fuel;
        let is_out_of_fuel = frame.fuel < 0;
        let pointer = frame.first_cell + (frame.pointer + i64::from(exit.pointer_offset));
        let [low, high] = frame.used.map(|cell| frame.first_cell + cell);
        let Machine { now, tape, .. } = self.machine;
        now.step.0 += (charged + (exit.uncharged - entry.uncharged)).cast_unsigned();
        now.pc = exit.pc;
        now.pointer = pointer;
        // A pointer range has narrowed the frame's used cells, and let none be added.
        if self.options.pointer_range.is_none() {
            tape.note_used(Extent { low, high });
        }
        if is_out_of_fuel {
            self.sampled = now.step.ahead(1);
        }
        #[cfg(test)]
        if charged + exit.uncharged > entry.uncharged {
            self.state.test_engine.take_if(|test_engine| {
                test_engine.count_run(entrance.target(), self.options.width())
            });
        }
        debug_assert!(now.step < self.until, "compiled code went past its overrun");
        wrong_guess
    }

    /// Does many turns at once of the loop at whose head the machine stands, if there is a way.
    #[inline]
    fn skip_turns(&mut self, id: LoopId, visit: &mut Option<RegionVisit>) -> Option<()> {
        let Self { state, options, machine, tallies, .. } = self;
        let budget = self.until.since(machine.now.step);
        let mut skipped = state.partial_loops.run(id, machine, budget, options, tallies);
        if skipped.is_none() && (state.leaper.is_due(id) || machine.now.step == self.sampled) {
            skipped = state.leaper.run(id, machine, budget, options, tallies);
            let open = options.context.program.loop_at(id).open;
            if let Some(visit) = visit.as_mut().filter(|visit| visit.range.contains(&open))
                && let Some((observation, lost)) =
                    state.leaper.take_observation(id, visit.compiling_cost(options))
            {
                state.cache.learn(visit, id, observation, lost, options);
            }
        }
        skipped?.settle(id, options.context.program, machine, tallies);
        Some(())
    }

    /// Checks for a breakpoint after many steps at once, which can have sprung no other trap.
    fn check_arrival(&mut self, before: Step) -> Result<(), Outcome> {
        let now = &self.machine.now;
        self.work += now.step.since(before);
        if self.has_traps && now.step > before && self.options.fires_on_arrival(self.machine) {
            return Err(Outcome::Trapped(Effect::None));
        }
        Ok(())
    }

    /// Steps up to where there may be an entry point: past a command that does more than move or add,
    /// or at the end of the region. Gives the weight of the commands that it has run.
    #[inline(never)]
    fn single_steps(&mut self, region_end: Option<Pc>) -> Result<u64, Outcome> {
        let program = self.options.context.program;
        let takes_runs = self.state.kind != EngineKind::Step;
        let mut weight = 0;
        loop {
            let pc = self.machine.now.pc;
            self.single_step()?;
            weight += 1;
            let op = program.ops()[pc.index()];
            if takes_runs
                && op.makes_runs()
                && program.op(Pc(pc.0 + LONG_RUN as u32 - 1)) == Some(op)
            {
                self.rest_of_run(pc, op)?;
            }
            let now = &self.machine.now;
            if !op.makes_runs()
                || now.step >= self.until
                || Some(now.pc) == region_end
                || self.work >= WORK_PER_CLOCK_READING
            {
                return Ok(weight);
            }
        }
    }

    /// After the step at `first`, takes the rest of its run at once. It stops short of any step that
    /// could fault or spring a trap, and at a breakpoint.
    #[inline(never)]
    fn rest_of_run(&mut self, first: Pc, op: Op) -> Result<(), Outcome> {
        let Options { context, traps, pointer_range, .. } = &self.options;
        let cell = i64::from(self.machine.cell());
        let Machine { now, tape, .. } = self.machine;
        let lowest = (context.rules.tape == TapeShape::GrowsRight)
            .then_some(CellIndex(0))
            .max(pointer_range.map(|range| range.low));
        let room = match op {
            Op::Left => lowest.map(|lowest| now.pointer - lowest),
            Op::Right => pointer_range.map(|range| range.high - now.pointer),
            _ if traps.cells.contains(&now.pointer) => Some(0),
            Op::Increment => {
                self.options.checks_wraps().then(|| i64::from(tape.width().max()) - cell)
            }
            _ => self.options.checks_wraps().then_some(cell),
        };
        let rest = self.options.limit_to_next_trap(now.pc, context.program.run_length(first) - 1);
        let count =
            self.until.since(now.step).min(rest.into()).cast_signed().min(room.unwrap_or(i64::MAX));
        if count <= 0 {
            return Ok(());
        }
        match op.shift() {
            0 => tape.set(now.pointer, (cell + op.arithmetic(0) * count) as u32),
            shift => now.pointer += shift * count,
        }
        now.pc = Pc(now.pc.0 + count as u32);
        now.step = now.step.ahead(count.cast_unsigned());
        match self.has_traps && self.options.fires_on_arrival(self.machine) {
            true => Err(Outcome::Trapped(Effect::None)),
            false => Ok(()),
        }
    }

    #[inline(always)]
    fn single_step(&mut self) -> Result<(), Outcome> {
        let program = self.options.context.program;
        let effect = self.machine.step(program, self.streams).map_err(Outcome::Blocked)?;
        let pc = self.machine.now.pc;
        self.work += if effect == Effect::Dumped { WORK_PER_DUMP } else { WORK_PER_SINGLE_STEP };
        if !self.tallies.is_empty()
            && let Some(id) = self.loop_starting_at(pc)
        {
            self.tallies[id.index()] += 1;
        }
        let Options { traps, context, .. } = &self.options;
        if self.has_traps
            && (traps.any_fires(effect, self.machine) || context.checks.fail(self.machine))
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
        program.op(open)?.opens_loop().then(|| program.bracket_loop(open))
    }
}
