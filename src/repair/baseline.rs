//! The run of the program as it is: which commands it gets to before it goes wrong, and when.

use std::sync::Arc;
use std::time::Duration;

use super::odds::Tracker;
use super::patch::Patch;
use super::problem::Problem;
use crate::engine::{Budget, Engine, EngineKind, Traps};
use crate::host::clock::Instant;
use crate::judge::{Diagnosis, SuspectCode, Trial, Verdict};
use crate::lang::{Assertion, Pc, Program};
use crate::vm::{CellIndex, LONGEST_PERIOD, Machine, Step, Streams};

/// The run is looked at after this many steps, and then each time it is a quarter longer.
const FIRST_LOOK: u64 = 200;
/// Later edits start from an earlier moment once the saved tapes of all examples hold this much.
const SAVED_BYTES: u64 = 32 << 20;
const SLICE: Duration = Duration::from_millis(2);

/// How one example turns out, and saved moments from which the trial of an edit can start.
pub struct Baseline {
    /// Its index among the problem's.
    pub example: usize,
    /// `None` for a program that cannot run.
    pub diagnosis: Option<Diagnosis>,
    pub time: Duration,
    moments: Vec<Machine>,
    /// For each command and the end: the latest of `moments` before the run first got there.
    starts: Vec<Option<Start>>,
}

/// One of a baseline's saved moments. A later one is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Start(u32);

impl Start {
    pub const FIRST: Self = Self(0);
}

impl Baseline {
    /// For a program that cannot run at all, in which any command may matter.
    pub fn of_unmatched(example: usize, fresh: Machine, commands: usize) -> Self {
        Self {
            moments: vec![fresh],
            starts: vec![Some(Start::FIRST); commands + 1],
            ..Self::empty(example, 0)
        }
    }

    fn empty(example: usize, commands: usize) -> Self {
        Self {
            example,
            diagnosis: None,
            time: Duration::ZERO,
            moments: Vec::new(),
            starts: vec![None; commands + 1],
        }
    }

    pub fn passes(&self) -> bool {
        self.diagnosis.as_ref().is_some_and(|own| own.verdict == Verdict::Pass)
    }

    pub fn false_assertion(&self) -> Option<Assertion> {
        match self.diagnosis.as_ref()?.verdict {
            Verdict::FalseAssertion(found) => Some(found.assertion),
            _ => None,
        }
    }

    pub fn steps(&self) -> u64 {
        self.diagnosis.as_ref().map_or(0, |own| own.moment.step.0)
    }

    /// Whether a run whose output is right so far has written more of it than this one did.
    pub fn is_outdone_by(&self, machine: &Machine) -> bool {
        let right_bits =
            |own: &Diagnosis| own.difference.map_or(own.moment.output_bits, |wrong| wrong.bit);
        self.diagnosis.as_ref().is_some_and(|own| machine.now.output_bits > right_bits(own))
    }

    /// Whether the run was given up before it showed whether the example passes.
    pub fn is_unfinished(&self) -> bool {
        self.diagnosis.as_ref().is_some_and(|diagnosis| diagnosis.verdict == Verdict::TimeLimit)
    }

    /// Sorts failing examples first, then unfinished and passing ones, to rule out a wrong edit soon.
    /// A short failure is the quickest to try, and the longest unfinished run the likeliest to fail.
    pub fn rank(&self) -> (bool, bool, u64) {
        let length = if self.is_unfinished() { u64::MAX - self.steps() } else { self.steps() };
        (self.passes(), self.is_unfinished(), length)
    }

    /// A moment before any of these commands is first reached, unless none of them ever is.
    pub fn start_for(&self, commands: impl IntoIterator<Item = Pc>) -> Option<Start> {
        commands.into_iter().filter_map(|pc| self.starts[pc.index()]).min()
    }

    pub fn machine(&self, Start(index): Start) -> &Machine {
        &self.moments[index as usize]
    }

    /// `None` if the run has no moment of failure to follow back from.
    pub fn tracker(&self, problem: &Problem) -> Option<Tracker> {
        let failure =
            self.diagnosis.as_ref().filter(|own| own.verdict != Verdict::TimeLimit)?.moment.step;
        let before = |step| {
            self.moments[self.moments.partition_point(|own| own.now.step <= step) - 1].clone()
        };
        Some(Tracker::new(
            &problem.program,
            self.streams(problem),
            problem.conditions,
            failure,
            before,
        ))
    }

    /// Where the pointer is when the run first gets to a command, if that is quick to find.
    pub fn pointer_at(&self, pc: Pc, problem: &Problem) -> Option<CellIndex> {
        let mut machine = self.machine(self.start_for([pc])?).clone();
        let mut streams = self.streams(problem);
        if machine.now.pc != pc {
            let mut traps = Traps::default();
            traps.commands.extend([pc]);
            streams.assume_expected(machine.now.output_bits);
            let budget = Budget { until: Step::NEVER, deadline: Some(Instant::now() + 10 * SLICE) };
            Engine::new(Arc::clone(&problem.program), problem.conditions.engine).advance(
                &mut machine,
                &mut streams,
                budget,
                &traps,
            );
        }
        (machine.now.pc == pc).then_some(machine.now.pointer)
    }

    fn streams(&self, problem: &Problem) -> Streams {
        problem.examples[self.example].streams(problem.conditions.rules.bit_order)
    }
}

/// The commands before which a patch changes nothing. `None` if it may change the run from its start.
pub fn first_effects(patch: &Patch, program: &Program) -> Option<Vec<Pc>> {
    let pc = |index: usize| Pc(index as u32);
    // A skipped loop lands elsewhere once its closing bracket has moved.
    let mut partners = patch
        .0
        .iter()
        .flat_map(|hunk| hunk.removed.clone())
        .filter_map(|index| program.partner(pc(index)));
    let places = patch.0.iter().map(|hunk| pc(hunk.removed.start)).chain(partners.next()).collect();
    (program.is_matched() && partners.next().is_none()).then_some(places)
}

/// Makes a baseline, by running the program.
pub struct Recorder {
    trial: Trial,
    streams: Streams,
    program: Arc<Program>,
    engine: EngineKind,
    began: Instant,
    baseline: Baseline,
    /// The moment of the last look. It is saved if a command is first reached before the next.
    last_look: Option<Machine>,
    next_look: Step,
    /// The bytes that further saved tapes may hold.
    room: u64,
}

impl Recorder {
    pub fn new(problem: &Problem, example: usize) -> Self {
        let program = &problem.program;
        let mut trial = Trial::new(program, problem.conditions);
        let baseline = Baseline::empty(example, program.ops().len());
        trial.turns = vec![0; program.loops().len()];
        Self {
            last_look: Some(trial.machine.clone()),
            trial,
            streams: baseline.streams(problem),
            program: Arc::clone(program),
            engine: problem.conditions.engine,
            began: Instant::now(),
            baseline,
            next_look: Step(FIRST_LOOK),
            room: SAVED_BYTES / problem.examples.len() as u64,
        }
    }

    pub fn step(&self) -> Step {
        self.trial.machine.now.step
    }

    /// How long the run has gone without writing anything.
    pub fn silence(&self) -> Duration {
        self.trial.silence.time
    }

    /// Does one short piece of the run.
    pub fn work(&mut self) -> Option<Verdict> {
        let budget = Budget { until: self.next_look, deadline: Some(Instant::now() + SLICE) };
        let verdict = self.trial.run(&mut self.streams, budget);
        let now = self.trial.machine.now.step;
        if verdict.is_some() || now < self.next_look {
            return verdict;
        }
        self.note_reached(Reached::SoFar);
        self.next_look = now.ahead(FIRST_LOOK.max(now.0 / 4));
        let machine = &self.trial.machine;
        self.last_look = (tape_bytes(machine) <= self.room).then(|| machine.clone());
        let repetition = self.last_look.clone()?.probe_for_endless(
            &self.program,
            &mut self.streams,
            LONGEST_PERIOD,
        )?;
        // The proof's steps go round once, and so get to all that is still to be reached.
        self.trial
            .run(&mut self.streams, now.ahead(LONGEST_PERIOD).into())
            .or(Some(Verdict::Endless(repetition.id)))
    }

    pub fn finish(mut self, verdict: Verdict) -> Baseline {
        // A run that is out of time might still get to any command.
        self.note_reached(if verdict == Verdict::TimeLimit {
            Reached::Everything
        } else {
            Reached::SoFar
        });
        let time = self.began.elapsed();
        let Trial { machine, turns, .. } = &self.trial;
        let mut diagnosis =
            Diagnosis::of(verdict, &self.program, machine, &self.streams, self.engine)
                .preferring_proof();
        diagnosis.suspect_code = SuspectCode::of(&self.program, |pc| {
            self.program.was_reached(pc, turns, machine.now.pc)
        });
        Baseline { diagnosis: Some(diagnosis), time, ..self.baseline }
    }

    /// Commands that are newly reached start from the last look.
    fn note_reached(&mut self, reached: Reached) {
        let Baseline { moments, starts, .. } = &mut self.baseline;
        let Trial { machine, turns, .. } = &self.trial;
        let is_reached = |pc: Pc| {
            reached == Reached::Everything || self.program.was_reached(pc, turns, machine.now.pc)
        };
        for (start, pc) in starts.iter_mut().zip(0..) {
            if start.is_none() && is_reached(Pc(pc)) {
                self.room = self.room.saturating_sub(self.last_look.as_ref().map_or(0, tape_bytes));
                moments.extend(self.last_look.take());
                *start = Some(Start(moments.len() as u32 - 1));
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reached {
    SoFar,
    Everything,
}

fn tape_bytes(machine: &Machine) -> u64 {
    machine.tape.used().cells() * u64::from(machine.tape.width().bits()) / 8
}
