//! The run of the program as it is: which commands it gets to before it goes wrong, and when.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::trial::{Example, Judge};
use crate::engine::{Budget, Engine, EngineKind, Outcome};
use crate::lang::{Pc, Program};
use crate::vm::Machine;

/// The run is looked at after this many steps, and then each time it is a quarter longer.
const FIRST_LOOK: u64 = 200;
/// Later edits start from an earlier moment once the saved tapes hold this much.
const SAVED_BYTES: u64 = 32 << 20;
const SLICE: Duration = Duration::from_millis(10);
const PROBE_STEPS: u64 = 1 << 12;

pub struct Baseline {
    /// Whether the program is right as it is, if that is known.
    pub is_right: Option<bool>,
    moments: Vec<Machine>,
    /// For each command and the end: the latest of `moments` before the run first got there.
    starts: Vec<Option<u32>>,
}

impl Baseline {
    /// For a program that cannot run at all, in which any command may matter.
    pub fn of_unmatched(program: &Program, example: &Example, commands: usize) -> Self {
        let moments = vec![Machine::new(program, example.rules)];
        Self { is_right: Some(false), moments, starts: vec![Some(0); commands + 1] }
    }

    pub fn run(
        program: &Arc<Program>,
        example: &Example,
        kind: EngineKind,
        is_cut_off: impl Fn() -> bool,
    ) -> Self {
        let (mut judge, mut machine) = (Judge::new(example), Machine::new(program, example.rules));
        let mut engine = Engine::new(Arc::clone(program), kind);
        let mut turns = vec![0; program.loops().len()];
        let mut baseline = Self {
            is_right: None,
            moments: Vec::new(),
            starts: vec![None; program.ops().len() + 1],
        };
        let (mut saved_bytes, mut unsaved) = (0, Some(machine.clone()));
        while baseline.is_right.is_none() && !is_cut_off() {
            let now = machine.now.step;
            let until = now.ahead(FIRST_LOOK.max(now.0 / 4)).min(example.step_limit);
            loop {
                let budget = Budget { until, deadline: Some(Instant::now() + SLICE) };
                let outcome = engine.advance_tallying(
                    &mut machine,
                    &mut judge.streams,
                    budget,
                    &judge.traps,
                    &mut turns,
                );
                baseline.is_right = judge.conclude(outcome, &machine, program);
                if outcome != Outcome::OutOfTime || is_cut_off() {
                    break;
                }
            }
            baseline.start_from(&mut unsaved, |pc| has_reached(pc, program, &turns, &machine));
            saved_bytes +=
                baseline.moments.last().filter(|_| unsaved.is_none()).map_or(0, tape_bytes);
            unsaved = (saved_bytes + tape_bytes(&machine) <= SAVED_BYTES).then(|| machine.clone());
            if baseline.is_right.is_none()
                && unsaved.is_some()
                && machine.clone().probe_for_endless(program, &mut judge.streams, PROBE_STEPS)
            {
                // The probe's steps go round once, and so get to all that is still to be reached.
                let budget = Budget::from(machine.now.step.ahead(PROBE_STEPS));
                engine.advance_tallying(
                    &mut machine,
                    &mut judge.streams,
                    budget,
                    &judge.traps,
                    &mut turns,
                );
                baseline.start_from(&mut unsaved, |pc| has_reached(pc, program, &turns, &machine));
                baseline.is_right = Some(false);
            }
        }
        if baseline.is_right.is_none() {
            baseline.start_from(&mut unsaved, |_| true);
        }
        baseline
    }

    /// Gives a moment to the commands that are newly reached. It is saved if there are any.
    fn start_from(&mut self, moment: &mut Option<Machine>, has_reached: impl Fn(Pc) -> bool) {
        for (start, pc) in self.starts.iter_mut().zip(0..) {
            if start.is_none() && has_reached(Pc(pc)) {
                self.moments.extend(moment.take());
                *start = Some(self.moments.len() as u32 - 1);
            }
        }
    }

    /// A moment before any of these commands is first reached, unless none of them ever is.
    pub fn start_for(&self, commands: impl IntoIterator<Item = Pc>) -> Option<Start> {
        commands.into_iter().filter_map(|pc| self.starts[pc.index()]).min().map(Start)
    }

    pub fn machine(&self, Start(index): Start) -> &Machine {
        &self.moments[index as usize]
    }
}

/// One of a baseline's saved moments. A later one is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Start(u32);

impl Start {
    pub const FIRST: Self = Self(0);
}

fn has_reached(pc: Pc, program: &Program, turns: &[u64], machine: &Machine) -> bool {
    pc == machine.now.pc || (pc < program.end() && program.times_run(pc, turns, machine.now.pc) > 0)
}

fn tape_bytes(machine: &Machine) -> u64 {
    machine.tape.used().cells() * u64::from(machine.tape.width().bits()) / 8
}
