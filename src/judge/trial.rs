//! One run of a program, carried on a slice at a time until there is a verdict.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::example::Conditions;
use super::verdict::Verdict;
use crate::engine::{Budget, Engine, Outcome, TrapEvent, Traps};
use crate::host::clock::Instant;
use crate::lang::{Pc, Program};
use crate::vm::{Blocked, LONGEST_PERIOD, Machine, Registers, Repetition, Step, Streams};

/// A silent run is looked at after this long, and then less and less often.
const SHORTEST_LEG: Duration = Duration::from_micros(10);
const LONGEST_LEG: Duration = Duration::from_millis(10);
/// How many steps a look takes, in search of a proof that the run is endless.
const SHORTEST_PROBE: u64 = 150;

/// How long a run has gone without writing anything. Only its own running time counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Silence {
    pub time: Duration,
    pub steps: u64,
}

impl Silence {
    pub fn exceeds(self, patience: Self) -> bool {
        self.time > patience.time || self.steps > patience.steps
    }
}

pub struct Trial {
    pub machine: Machine,
    /// What ended the latest slice, if the run could not go on.
    pub obstacle: Option<Blocked>,
    /// Whether the run has got to a command that it was to pause at.
    pub has_paused: bool,
    /// The turns of each loop. They are counted only if this has an entry for every loop.
    pub turns: Vec<u64>,
    pub silence: Silence,
    pub longest_silence: u64,
    program: Arc<Program>,
    engine: Engine,
    step_limit: Step,
    traps: Traps,
    leg: Duration,
    probe_steps: u64,
    runaways: Runaways,
}

/// What becomes of a run that is proved to repeat until it faults.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Runaways {
    RunToTheFault,
    CountAsEndless,
}

impl Trial {
    /// From step 0.
    pub fn new(program: &Arc<Program>, conditions: Conditions) -> Self {
        let engine = Engine::new(Arc::clone(program), conditions.engine);
        Self::on(engine, program, Machine::new(program, conditions.rules), conditions)
    }

    /// One of many that will mostly fail at once. It starts at a moment whose output is right.
    pub fn brief(
        program: &Arc<Program>,
        machine: Machine,
        streams: &mut Streams,
        conditions: Conditions,
    ) -> Self {
        streams.assume_expected(machine.now.output_bits);
        let engine = Engine::for_short_runs(Arc::clone(program), conditions.engine);
        Self {
            runaways: Runaways::CountAsEndless,
            ..Self::on(engine, program, machine, conditions)
        }
    }

    fn on(
        engine: Engine,
        program: &Arc<Program>,
        machine: Machine,
        conditions: Conditions,
    ) -> Self {
        Self {
            machine,
            obstacle: None,
            has_paused: false,
            turns: Vec::new(),
            silence: Silence::default(),
            longest_silence: 0,
            program: Arc::clone(program),
            engine,
            step_limit: conditions.step_limit,
            traps: Traps::default(),
            leg: SHORTEST_LEG,
            probe_steps: SHORTEST_PROBE,
            runaways: Runaways::RunToTheFault,
        }
    }

    /// Runs until there is a verdict, the budget is spent, or the streams need attention.
    pub fn run(&mut self, streams: &mut Streams, budget: Budget) -> Option<Verdict> {
        // No step arrives at the first moment, and a probe stops at a false assertion.
        if let Some(found) = self.machine.false_assertion(&self.program) {
            return Some(Verdict::FalseAssertion(found));
        }
        self.traps
            .events
            .extend(self.program.assertions().first().map(|_| TrapEvent::FalseAssertion));
        self.traps.events.extend(streams.expectation().map(|_| TrapEvent::WrongOutput));
        let budget = Budget { until: budget.until.min(self.step_limit), ..budget };
        let began = Instant::now();
        let before = self.machine.now;
        let Self { engine, machine, traps, turns, .. } = self;
        self.obstacle = match engine.advance_tallying(machine, streams, budget, traps, turns) {
            _ if machine.now.pc == self.program.end() => Some(Blocked::Halted),
            Outcome::Blocked(blocked) => Some(blocked),
            _ => None,
        };
        self.count_silence(&before, began, streams);
        self.has_paused |= self.traps.commands.contains(&self.machine.now.pc);
        Verdict::of(&self.machine, &self.program, self.obstacle, streams, self.step_limit)
    }

    /// Has each later slice end on getting to one of these commands.
    pub fn pause_at(&mut self, commands: BTreeSet<Pc>) {
        self.traps.commands = commands;
    }

    /// Runs for a short while, and then probes.
    pub fn run_and_probe(&mut self, streams: &mut Streams) -> Option<Verdict> {
        let budget = Budget { until: Step::NEVER, deadline: Some(Instant::now() + self.leg) };
        self.run(streams, budget).or_else(|| self.probe(streams))
    }

    /// If the latest slice wrote nothing, looks for a proof that the run is endless.
    pub fn probe(&mut self, streams: &mut Streams) -> Option<Verdict> {
        if self.silence.steps == 0 || self.obstacle.is_some() {
            return None;
        }
        let began = Instant::now();
        let before = self.machine.now;
        let steps = self.probe_steps.min(self.step_limit.since(before.step));
        let repetition = self.machine.probe_for_endless(&self.program, streams, steps);
        self.count_silence(&before, began, streams);
        self.leg = (self.leg * 3).min(LONGEST_LEG);
        self.probe_steps = (self.probe_steps * 2).min(LONGEST_PERIOD);
        let counts = |own: &Repetition| !own.may_fault || self.runaways == Runaways::CountAsEndless;
        repetition.filter(counts).map(|own| Verdict::Endless(own.id))
    }

    fn count_silence(&mut self, before: &Registers, began: Instant, streams: &Streams) {
        self.silence.steps =
            self.silence.steps.saturating_add(self.machine.now.step.since(before.step));
        self.silence.time += began.elapsed();
        self.longest_silence = self.longest_silence.max(self.silence.steps);
        // Output that nothing is compared with is no sign of being right.
        if self.machine.now.output_bits > before.output_bits && streams.expectation().is_some() {
            self.silence = Silence::default();
        }
    }
}
