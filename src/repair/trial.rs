//! Runs one program against the example.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::engine::{Budget, Engine, EngineKind, Event, Outcome, Traps};
use crate::lang::{Program, Rules};
use crate::vm::{Bits, Comparison, DumpPolicy, Input, Machine, Stage, Step, Streams};

/// The first look at a silent run, and the shortest stretch between two looks.
const SHORTEST_LEG: Duration = Duration::from_micros(10);
const LONGEST_LEG: Duration = Duration::from_millis(10);
const SHORTEST_PROBE: u64 = 150;
const LONGEST_PROBE: u64 = 1 << 14;

/// What a program should do.
#[derive(Clone)]
pub struct Example {
    pub rules: Rules,
    pub input: Input,
    pub expected: Bits,
    /// A longer run is a wrong one.
    pub step_limit: Step,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// With about the most steps that it took between two writes.
    Right {
        longest_silence: u64,
    },
    /// Also a run that faults, or is proved endless.
    Wrong,
    Undecided,
}

/// How long a run may go without writing anything.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    pub time: Duration,
    pub steps: Option<u64>,
}

/// The streams for one trial after another.
pub struct Judge {
    pub streams: Streams,
    pub traps: Traps,
    step_limit: Step,
}

impl Judge {
    pub fn new(example: &Example) -> Self {
        let mut streams = Streams::new(example.input.clone());
        streams.dump_policy = DumpPolicy::Nothing;
        streams.expect(Some(example.expected.clone().into()));
        let traps = Traps { events: [Event::WrongOutput].into(), ..Traps::default() };
        Self { streams, traps, step_limit: example.step_limit }
    }

    /// Runs on from a moment whose output is right so far.
    pub fn judge(
        &mut self,
        program: &Arc<Program>,
        mut machine: Machine,
        kind: EngineKind,
        patience: Patience,
        is_cut_off: impl Fn() -> bool,
    ) -> Verdict {
        self.streams.assume_expected(machine.now.output_bits);
        let mut engine = Engine::for_short_runs(Arc::clone(program), kind);
        let (mut quiet_from, mut quiet_since) = (machine.now, Instant::now());
        let (mut leg, mut probe, mut longest_silence) = (SHORTEST_LEG, SHORTEST_PROBE, 0);
        loop {
            let budget = Budget { until: self.step_limit, deadline: Some(Instant::now() + leg) };
            let outcome = engine.advance(&mut machine, &mut self.streams, budget, &self.traps);
            let silence = machine.now.step.since(quiet_from.step);
            longest_silence = longest_silence.max(silence);
            match self.conclude(outcome, &machine, program) {
                Some(true) => return Verdict::Right { longest_silence },
                Some(false) => return Verdict::Wrong,
                None if is_cut_off() => return Verdict::Undecided,
                None if machine.now.output_bits > quiet_from.output_bits => {
                    (quiet_from, quiet_since) = (machine.now, Instant::now());
                }
                None if self.probe(&mut machine, program, probe) => return Verdict::Wrong,
                None if quiet_since.elapsed() > patience.time
                    || patience.steps.is_some_and(|steps| silence > steps) =>
                {
                    return Verdict::Undecided;
                }
                None => (leg, probe) = ((leg * 3).min(LONGEST_LEG), (probe * 2).min(LONGEST_PROBE)),
            }
        }
    }

    /// Whether the program is right, if the outcome tells.
    pub fn conclude(&self, outcome: Outcome, machine: &Machine, program: &Program) -> Option<bool> {
        let comparison =
            self.streams.expectation()?.compare(machine.now.output_bits, Stage::Halted);
        match outcome {
            _ if machine.now.pc == program.end() => Some(comparison == Comparison::Met),
            Outcome::OutOfTime => None,
            Outcome::Arrived if machine.now.step < self.step_limit => None,
            Outcome::Arrived | Outcome::Trapped(_) | Outcome::Blocked(_) => Some(false),
        }
    }

    fn probe(&mut self, machine: &mut Machine, program: &Program, steps: u64) -> bool {
        let steps = steps.min(self.step_limit.since(machine.now.step));
        machine.probe_for_endless(program, &mut self.streams, steps)
    }
}
