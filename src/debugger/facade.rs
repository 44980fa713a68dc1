//! The session: the present moment, and the job that is moving it.

use std::cell::OnceCell;
use std::time::Instant;

use super::history::History;
use super::labels::Labels;
use super::profile::Profiler;
use super::run::{Run, Slice};
use super::search::{Rewind, seek};
use super::stops::{StopKind, StopPoint, Stops};
use super::{InputSupply, Original, Profile, Rate, Setup, Stop, Subject, reload};
use crate::boolshit::{DEFAULT_MAX_STEPS, Index, Proof, Prover};
use crate::engine::has_passed;
use crate::lang::{Dialect, IoUnit, Program};
use crate::vm::{Bits, Blocked, Dump, DumpPolicy, Fault, Machine, Step, Streams};

/// The prover looks at the clock after this many steps.
const PROVER_SLICE: u64 = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Paused,
    Halted,
    Fault(Fault),
    NeedsInput,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Paused => "paused",
            Self::Halted => "halted",
            Self::Fault(_) => "fault",
            Self::NeedsInput => "needs-input",
        }
    }
}

/// What a command gives at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// A job has begun, which [`Debugger::work`] carries on.
    Begun,
    /// A confirmation.
    Note(String),
    /// What the user asked to see.
    Text(String),
    /// These are for the front end to do.
    Play(Option<Rate>),
    Help(String),
    Quit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Working,
    /// The job goes on once there is more input.
    NeedsInput,
    Stopped(Stop),
    /// [`Debugger::profile`] is up to date.
    Profiled,
    Answered(String),
}

pub(super) enum Job {
    Run(Run),
    Rewind(Box<Rewind>),
    Profile,
    Answer,
}

pub struct Debugger {
    pub(super) setup: Setup,
    pub(super) history: History,
    pub(super) machine: Machine,
    pub(super) stops: Stops,
    pub(super) labels: Labels,
    pub(super) job: Option<Job>,
    profiler: Option<Profiler>,
    prover: Option<Prover>,
    /// The proved string that the input picks, which can take a while to find.
    pub(super) selected: OnceCell<Option<Bits>>,
    /// The notices that are given only once.
    told_of_negative_cells: bool,
    told_of_eof: bool,
}

impl Debugger {
    pub fn new(mut setup: Setup) -> Self {
        let mut history = History::new(&setup);
        // The history has the input now, and it may be large.
        setup.input = Default::default();
        Self {
            machine: history.machine_near(Step::START),
            history,
            setup,
            stops: Stops::default(),
            labels: Labels::default(),
            job: None,
            profiler: None,
            prover: None,
            selected: OnceCell::new(),
            told_of_negative_cells: false,
            told_of_eof: false,
        }
    }

    /// Starts again with an edited program, keeping the input, the labels and the stops.
    /// Returns the breakpoints that have no command left to stand on.
    pub fn reload(&mut self, subject: Subject) -> Vec<String> {
        let mut fresh = Self::new(Setup {
            subject,
            input: std::mem::take(&mut self.history.streams.input),
            ..self.setup.clone()
        });
        fresh.labels = std::mem::take(&mut self.labels);
        fresh.stops = std::mem::take(&mut self.stops);
        let new = &fresh.setup.subject.program;
        let is_lost = |point: &mut StopPoint| match &mut point.kind {
            StopKind::Break(pc) => {
                reload::follow(*pc, self.program(), new).map(|moved| *pc = moved).is_none()
            }
            _ => false,
        };
        let lost = fresh.stops.points.extract_if(.., is_lost);
        let lost = lost.map(|point| point.command(self.program(), &fresh.labels)).collect();
        *self = fresh;
        lost
    }

    pub fn program(&self) -> &Program {
        &self.setup.subject.program
    }

    pub fn original(&self) -> Option<&Original> {
        self.setup.subject.original.as_deref()
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    /// The logs, which reach past the present if the run has been further.
    pub fn streams(&self) -> &Streams {
        &self.history.streams
    }

    /// The output up to the present.
    pub fn output(&self) -> Bits {
        let mut output = self.streams().output.clone();
        output.truncate(self.machine.now.output_bits);
        output
    }

    /// The dumps up to the present.
    pub fn dumps(&self) -> &[Dump] {
        &self.streams().dumps()[..self.machine.now.dumps]
    }

    pub fn stops(&self) -> &Stops {
        &self.stops
    }

    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    pub fn input_supply(&self) -> InputSupply {
        self.setup.supply
    }

    pub fn moves_bits(&self) -> bool {
        self.machine.rules().io == IoUnit::Bit
    }

    pub fn status(&self) -> Status {
        match self.machine.obstacle(self.program(), self.streams()) {
            Some(Blocked::Halted) => Status::Halted,
            Some(Blocked::Fault(fault)) => Status::Fault(fault),
            Some(Blocked::NeedsInput) if self.setup.supply == InputSupply::User => {
                Status::NeedsInput
            }
            _ => Status::Paused,
        }
    }

    /// The file, the next command's position if there is one, and the step.
    pub fn whereabouts(&self) -> String {
        let (program, now) = (self.program(), &self.machine.now);
        let position = program.op(now.pc).map(|_| format!(":{}", program.position(now.pc)));
        format!("{}{}: step {}", program.source().name(), position.unwrap_or_default(), now.step)
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// What a job that leaves the present alone is doing, and the step that it has got to.
    pub fn background_step(&self) -> Option<(&'static str, Step)> {
        match self.job.as_ref()? {
            Job::Run(_) => None,
            Job::Rewind(rewind) => Some(("going back", rewind.scout.now.step)),
            Job::Profile => Some(("profiling", self.profiler_step()?)),
            Job::Answer => Some(("proving", self.prover.as_ref()?.machine().now.step)),
        }
    }

    /// Abandons the job. A move forwards stays where it got to; any other changes nothing.
    pub fn interrupt(&mut self) -> Option<Stop> {
        self.job.take().map(|_| Stop::Interrupted)
    }

    /// Carries on with the job until it ends or the deadline passes.
    pub fn work(&mut self, deadline: Option<Instant>) -> Progress {
        let Some(mut job) = self.job.take() else {
            return Progress::Stopped(Stop::Arrived);
        };
        let progress = match &mut job {
            Job::Run(run) => {
                match run.work(&mut self.machine, &mut self.history, &self.stops, deadline) {
                    Slice::Unfinished => Progress::Working,
                    Slice::NeedsInput => Progress::NeedsInput,
                    Slice::Finished(Stop::Arrived) => Progress::Stopped(self.arrival()),
                    Slice::Finished(stop) => Progress::Stopped(stop),
                }
            }
            Job::Rewind(rewind) => match rewind.work(&mut self.history, &self.stops, deadline) {
                Some(stop) => {
                    std::mem::swap(&mut self.machine, &mut rewind.scout);
                    Progress::Stopped(stop)
                }
                None => Progress::Working,
            },
            Job::Profile if self.update_profile(deadline) => Progress::Profiled,
            Job::Answer if self.prove(deadline) => Progress::Answered(self.answer()),
            Job::Profile | Job::Answer => Progress::Working,
        };
        if matches!(progress, Progress::Working | Progress::NeedsInput) {
            self.job = Some(job);
        }
        progress
    }

    /// Arriving where nothing more can happen is worth saying.
    fn arrival(&self) -> Stop {
        match self.status() {
            Status::Halted => Stop::Halted,
            Status::Fault(fault) => Stop::Fault(fault),
            _ if self.machine.now.step >= self.step_limit() => Stop::StepLimit,
            _ => Stop::Arrived,
        }
    }

    pub(super) fn step_limit(&self) -> Step {
        self.setup.max_steps.unwrap_or(Step::NEVER)
    }

    /// Drops what was worked out from a history that has now changed.
    pub(super) fn history_changed(&mut self) {
        (self.profiler, self.prover) = (None, None);
        self.selected.take();
    }

    /// The latest complete profile, which may be of an earlier moment.
    pub fn profile(&self) -> Option<&Profile> {
        self.profiler.as_ref()?.profile.as_ref()
    }

    pub fn profiler_step(&self) -> Option<Step> {
        self.profiler.as_ref().map(Profiler::position)
    }

    /// Whether the profile is now that of the present.
    pub fn update_profile(&mut self, deadline: Option<Instant>) -> bool {
        let profiler = self.profiler.get_or_insert_with(|| Profiler::new(&self.history));
        profiler.catch_up(&self.machine, &mut self.history, deadline)
    }

    pub fn prover(&self) -> Option<&Prover> {
        self.prover.as_ref()
    }

    /// The proof, and the string that it gives for the input unless that is never completed.
    pub fn proved(&self) -> Option<(&Proof, Option<&Bits>)> {
        let proof = self.prover.as_ref()?.proof()?;
        let select = || proof.cells().string(&Index::of(&self.streams().input.bits));
        Some((proof, self.selected.get_or_init(select).as_ref()))
    }

    pub fn proof_limit(&self) -> Step {
        self.setup.max_steps.unwrap_or(DEFAULT_MAX_STEPS)
    }

    /// Searches on for a Boolshit proof. Whether there is nothing left to do.
    pub fn prove(&mut self, deadline: Option<Instant>) -> bool {
        if self.program().dialect() != Dialect::Boolshit {
            return true;
        }
        if self.prover.is_none() {
            // After the last edit, the program alone decides what happens.
            let start = self.history.edits().last().map_or(Step::START, |edit| edit.0);
            let mut machine = self.history.machine_near(start);
            seek(start, &mut machine, &mut self.history, None);
            self.prover =
                Some(Prover::new(self.history.program.clone(), machine, DumpPolicy::SkipHash));
        }
        let limit = self.proof_limit();
        let prover = self.prover.as_mut().expect("it was just made");
        loop {
            prover.search(prover.machine().now.step.ahead(PROVER_SLICE).min(limit));
            let is_over = prover.verdict().is_some() || prover.machine().now.step >= limit;
            if is_over || has_passed(deadline) {
                return is_over;
            }
        }
    }

    /// Something about the run that the user should hear of, once.
    pub fn take_notice(&mut self) -> Option<String> {
        // Boolfuck programs use the left of the tape as a matter of course.
        if let Some(step) = self.machine.now.first_negative_use.filter(|_| !self.moves_bits())
            && !std::mem::replace(&mut self.told_of_negative_cells, true)
        {
            return Some(format!(
                "step {step} used a cell left of 0, which is often a bug; `goto {}` shows it",
                step.back(1)
            ));
        }
        let hint = self.machine.end_of_input_hint()?;
        (!std::mem::replace(&mut self.told_of_eof, true)).then_some(hint)
    }
}
