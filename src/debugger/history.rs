//! All that decides a run, and the means to put a machine at any moment of it.
//!
//! Only the program, the input and the user's edits are recorded. Everything else is replayed
//! from the nearest checkpoint.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::checkpoints::Checkpoints;
use super::setup::Setup;
use crate::engine::{Budget, Engine, Outcome, Traps};
use crate::lang::{Program, Rules};
use crate::vm::{Blocked, CellIndex, Fault, Machine, Snapshot, Step, Streams};

/// Checkpoints may take up to this share of the running time.
const RUNNING_PER_SNAPSHOT_TIME: u32 = 8;

/// How densely a run is checkpointed.
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    /// Going back costs at most this much replay, until checkpoints have to be thinned.
    pub time: Duration,
    pub steps: u64,
    /// Leaves room, within 256 MB, for the live tapes and the logs.
    pub bytes: usize,
}

impl Default for Spacing {
    fn default() -> Self {
        Self { time: Duration::from_millis(2), steps: u64::MAX, bytes: 80 << 20 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Cell(CellIndex, u32),
    Pointer(CellIndex),
}

impl Edit {
    fn apply(self, machine: &mut Machine) -> Result<(), Fault> {
        match self {
            Self::Cell(cell, value) => machine.poke(cell, value),
            Self::Pointer(cell) => machine.place_pointer(cell),
        }
    }
}

pub struct History {
    pub program: Rc<Program>,
    pub streams: Streams,
    rules: Rules,
    engine: Engine,
    checkpoints: Checkpoints,
    spacing: Spacing,
    /// In order of their steps. A moment includes the edits made at it.
    edits: Vec<(Step, Edit)>,
    /// Running time since a checkpoint was last saved or restored, and how much is allowed.
    unsaved: Duration,
    allowed: Duration,
    furthest: Step,
    end: Option<Step>,
}

impl History {
    pub fn new(setup: &Setup) -> Self {
        let (program, rules) = (Rc::clone(&setup.subject.program), setup.subject.rules);
        let mut streams = Streams::new(setup.input.clone());
        streams.capacity = setup.keep_limit;
        Self {
            engine: Engine::new(Rc::clone(&program), setup.engine),
            checkpoints: Checkpoints::new(
                &Machine::new(&program, rules),
                &program,
                setup.spacing.bytes,
            ),
            program,
            streams,
            rules,
            spacing: setup.spacing,
            edits: Vec::new(),
            unsaved: Duration::ZERO,
            allowed: setup.spacing.time,
            furthest: Step::START,
            end: None,
        }
    }

    /// The latest moment that has been reached.
    pub fn furthest(&self) -> Step {
        self.furthest
    }

    /// The moment at which the run halts or faults, once that is known.
    pub fn end(&self) -> Option<Step> {
        self.end
    }

    pub fn edits(&self) -> &[(Step, Edit)] {
        &self.edits
    }

    pub fn checkpoints(&self) -> &Checkpoints {
        &self.checkpoints
    }

    /// A machine at the latest checkpoint that is not after `step`.
    pub fn machine_near(&mut self, step: Step) -> Machine {
        let mut machine = Machine::new(&self.program, self.rules);
        self.restore(&mut machine, step);
        machine
    }

    /// Moves a machine to a checkpoint, if that is nearer to `step` without being past it.
    pub fn approach(&mut self, machine: &mut Machine, step: Step) {
        let nearest = self.checkpoints.at_or_before(step).step();
        if !(nearest..=step).contains(&machine.now.step) {
            self.restore(machine, step);
        }
    }

    fn restore(&mut self, machine: &mut Machine, step: Step) {
        let snapshot: &Snapshot = self.checkpoints.at_or_before(step);
        snapshot.restore(machine);
        if snapshot.step() == Step::START {
            self.apply_edits(machine);
        }
        self.unsaved = Duration::ZERO;
    }

    /// The engine's contract, with edits replayed and checkpoints saved on the way.
    pub fn advance(
        &mut self,
        machine: &mut Machine,
        budget: Budget,
        traps: &Traps,
        tallies: &mut [u64],
    ) -> Outcome {
        loop {
            let (from, began) = (machine.now.step, Instant::now());
            let next_edit = self.edits.get(self.edits.partition_point(|edit| edit.0 <= from));
            let next_checkpoint = from.ahead(self.spacing.steps - from.0 % self.spacing.steps);
            let saves_at = began + self.allowed.saturating_sub(self.unsaved);
            let leg = Budget {
                until: budget
                    .until
                    .min(next_checkpoint)
                    .min(next_edit.map_or(Step::NEVER, |edit| edit.0)),
                deadline: Some(budget.deadline.map_or(saves_at, |deadline| deadline.min(saves_at))),
            };
            let outcome =
                self.engine.advance_tallying(machine, &mut self.streams, leg, traps, tallies);
            let (reached, finished) = (machine.now.step, Instant::now());
            if reached > from {
                self.apply_edits(machine);
            }
            self.furthest = self.furthest.max(reached);
            self.unsaved += finished - began;
            if self.unsaved >= self.allowed || reached == next_checkpoint {
                self.checkpoints.record(machine, &self.program);
                self.unsaved = Duration::ZERO;
                self.allowed =
                    self.spacing.time.max(finished.elapsed() * RUNNING_PER_SNAPSHOT_TIME);
            }
            let has_ended = matches!(outcome, Outcome::Blocked(Blocked::Fault(_)))
                || machine.now.pc == self.program.end();
            if has_ended {
                self.end = Some(reached);
            }
            match outcome {
                Outcome::Trapped(_) | Outcome::Blocked(_) => return outcome,
                _ if reached >= budget.until => return Outcome::Arrived,
                _ if budget.deadline.is_some_and(|deadline| finished >= deadline) => {
                    return Outcome::OutOfTime;
                }
                _ => {}
            }
        }
    }

    /// Changes the present, and drops the old future.
    pub fn edit(&mut self, present: &mut Machine, edit: Edit) -> Result<(), Fault> {
        edit.apply(present)?;
        self.forget_future(present);
        self.edits.push((present.now.step, edit));
        Ok(())
    }

    /// Undoes every edit. Any machine past the first of them is then out of date.
    pub fn forget_edits(&mut self) {
        if let Some(&(first, _)) = self.edits.first() {
            self.edits.clear();
            let before = self.machine_near(first.back(1));
            self.forget_future(&before);
        }
    }

    pub fn forget_future(&mut self, present: &Machine) {
        let now = present.now.step;
        self.edits.retain(|edit| edit.0 <= now);
        self.checkpoints.forget_from(now);
        self.streams.forget_after(&present.now);
        (self.furthest, self.end) = (now, None);
    }

    fn apply_edits(&self, machine: &mut Machine) {
        let now = machine.now.step;
        let first = self.edits.partition_point(|edit| edit.0 < now);
        for (_, edit) in self.edits[first..].iter().take_while(|edit| edit.0 == now) {
            edit.apply(machine).expect("an edit worked at this moment when it was made");
        }
    }
}
