//! All that decides a run, and the means to put a machine at any moment of it.
//!
//! Only the program, the input and the user's edits are recorded. Everything else is replayed
//! from the nearest checkpoint.

use std::time::Duration;

use super::checkpoints::Checkpoints;
use crate::debugger::source::Debuggee;
use crate::engine::{Budget, Engine, EngineKind, Outcome, Traps};
use crate::host::clock::Instant;
use crate::judge::{Conditions, Example};
use crate::lang::BitOrder;
use crate::repair::{Goal, Problem};
use crate::vm::{
    Blocked, CellIndex, DumpPolicy, Fault, Machine, Registers, Side, Snapshot, Step, Streams,
};

/// Checkpoints may take up to this share of the running time.
const RUNNING_PER_SNAPSHOT_TIME: u32 = 8;

/// How densely a run is checkpointed.
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    /// Going back costs at most this much replay, until checkpoints have to be thinned.
    pub time: Duration,
    /// Also one at every multiple of this, so that tests can place them exactly.
    pub steps: Option<u64>,
    /// Leaves room, within 256 MB, for the live tapes and the logs.
    pub bytes: usize,
}

impl Default for Spacing {
    fn default() -> Self {
        Self { time: Duration::from_millis(2), steps: None, bytes: 80 << 20 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UserEdit {
    Cell(CellIndex, u32),
    Pointer(CellIndex),
}

impl UserEdit {
    fn apply(self, machine: &mut Machine) -> Result<(), Fault> {
        match self {
            Self::Cell(cell, value) => machine.poke(cell, value),
            Self::Pointer(cell) => machine.place_pointer(cell),
        }
    }
}

/// More input cannot be added, since the command after this moment found the input at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EndAlreadySeen(pub Step);

pub struct History {
    pub debuggee: Debuggee,
    pub streams: Streams,
    max_steps: Option<Step>,
    pub engine_kind: EngineKind,
    engine: Engine,
    checkpoints: Checkpoints,
    spacing: Spacing,
    /// In order of their steps. A moment includes the edits made at it.
    edits: Vec<(Step, UserEdit)>,
    /// Running time since a checkpoint was last saved or restored, and how much is allowed.
    unsaved: Duration,
    allowed: Duration,
    furthest: Registers,
    end: Option<Step>,
}

impl History {
    pub fn new(
        debuggee: Debuggee,
        mut streams: Streams,
        engine: EngineKind,
        spacing: Spacing,
        max_steps: Option<Step>,
    ) -> Self {
        streams.set_order(debuggee.rules.bit_order);
        let fresh = Machine::new(&debuggee.program, debuggee.rules);
        Self {
            engine_kind: engine,
            engine: Engine::new(debuggee.program.clone(), engine),
            checkpoints: Checkpoints::new(&fresh, &debuggee.program, spacing.bytes),
            debuggee,
            streams,
            max_steps,
            spacing,
            edits: Vec::new(),
            unsaved: Duration::ZERO,
            allowed: spacing.time,
            furthest: Registers::default(),
            end: None,
        }
    }

    /// Becomes the history of another program, with the same input.
    pub fn restart_with(&mut self, debuggee: Debuggee) {
        let mut streams = Streams::new(std::mem::take(&mut self.streams.input));
        streams.capacity = self.streams.capacity;
        streams.dump_policy = self.streams.dump_policy;
        streams.expect(self.streams.expectation().map(|old| old.given().clone()));
        *self = Self::new(debuggee, streams, self.engine_kind, self.spacing, self.max_steps);
    }

    /// Starts afresh under another order, with the same edits.
    pub fn set_bit_order(&mut self, order: BitOrder) {
        let mut debuggee = self.debuggee.clone();
        let edits = std::mem::take(&mut self.edits);
        debuggee.rules.bit_order = order;
        debuggee.options.rules.bit_order = Some(order);
        self.restart_with(debuggee);
        self.edits = edits;
    }

    /// Starts afresh, with the same edits.
    pub fn set_dump_policy(&mut self, policy: DumpPolicy) {
        let edits = std::mem::take(&mut self.edits);
        self.streams.dump_policy = policy;
        self.restart_with(self.debuggee.clone());
        self.edits = edits;
    }

    /// Takes a program that differs only in its comments, so that the run stays as it is.
    pub fn adopt_text(&mut self, debuggee: Debuggee) {
        self.engine = Engine::new(debuggee.program.clone(), self.engine_kind);
        self.debuggee = debuggee;
    }

    /// What a search for repairs works on. With no examples, that is the expected output, and the
    /// input as far as it goes now.
    pub fn problem(&self, examples: &[Example], time: Duration, goal: Goal) -> Problem {
        let expected = self.streams.expectation().map(|own| own.expected().clone().into());
        let own =
            examples.is_empty().then(|| Example::of_input(self.streams.input.given(), expected));
        let program = self.debuggee.as_in_file().0.clone();
        let examples = examples.iter().cloned().chain(own).collect();
        Problem { program, examples, conditions: self.file_conditions(), time, goal }
    }

    /// For the program as its file has it.
    pub fn file_conditions(&self) -> Conditions {
        // A translation's steps are not the file's.
        let step_limit =
            if self.debuggee.original.is_some() { Step::NEVER } else { self.step_limit() };
        Conditions { rules: self.debuggee.as_in_file().1, engine: self.engine_kind, step_limit }
    }

    /// The limit that the user has set, if any.
    pub fn max_steps(&self) -> Option<Step> {
        self.max_steps
    }

    /// No move goes past this moment.
    pub fn step_limit(&self) -> Step {
        self.max_steps.unwrap_or(Step::NEVER)
    }

    /// The latest moment that has been reached.
    pub fn furthest(&self) -> Step {
        self.furthest.step
    }

    pub fn furthest_moment(&self) -> Registers {
        self.furthest
    }

    /// How many bits of a stream have been read or written by then.
    pub fn known_bits(&self, side: Side) -> usize {
        side.position(&self.furthest)
    }

    /// The moment at which the run halts or faults, once that is known.
    pub fn end(&self) -> Option<Step> {
        self.end
    }

    /// The moment at which the run faults, if it is known to.
    pub fn fault_step(&self) -> Option<Step> {
        self.end.filter(|_| self.furthest.pc != self.debuggee.program.end())
    }

    pub fn edits(&self) -> &[(Step, UserEdit)] {
        &self.edits
    }

    /// When the first edit after a moment was made.
    pub fn next_edit(&self, after: Step) -> Option<Step> {
        self.edits.get(self.edits.partition_point(|edit| edit.0 <= after)).map(|edit| edit.0)
    }

    /// Makes a checkpoint of a moment that is likely to be needed again soon.
    pub fn remember(&mut self, machine: &Machine) {
        self.checkpoints.record(machine, &self.debuggee.program);
    }

    pub fn checkpoints(&self) -> &Checkpoints {
        &self.checkpoints
    }

    /// A machine at the latest checkpoint that is not after `step`.
    pub fn machine_near(&mut self, step: Step) -> Machine {
        let mut machine = Machine::new(&self.debuggee.program, self.debuggee.rules);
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

    /// Whether the machine got to a step of the past before the deadline.
    pub fn seek(&mut self, machine: &mut Machine, step: Step, deadline: Instant) -> bool {
        self.approach(machine, step);
        self.advance(machine, step, &Traps::default(), deadline) != Outcome::OutOfTime
    }

    /// The engine's contract, with edits replayed and checkpoints saved on the way.
    pub fn advance(
        &mut self,
        machine: &mut Machine,
        until: Step,
        traps: &Traps,
        deadline: Instant,
    ) -> Outcome {
        self.advance_by(machine, until, deadline, |engine, machine, streams, leg| {
            engine.advance(machine, streams, leg, traps)
        })
    }

    /// As [`Self::seek`] with no checkpoint taken up, adding the turns that each loop begins.
    pub fn count_turns(
        &mut self,
        machine: &mut Machine,
        until: Step,
        turns: &mut [u64],
        deadline: Instant,
    ) -> bool {
        let outcome = self.advance_by(machine, until, deadline, |engine, machine, streams, leg| {
            engine.advance_tallying(machine, streams, leg, &Traps::default(), turns)
        });
        outcome != Outcome::OutOfTime
    }

    /// Cuts a run into legs that end at each edit and checkpoint.
    fn advance_by(
        &mut self,
        machine: &mut Machine,
        until: Step,
        deadline: Instant,
        mut run_leg: impl FnMut(&mut Engine, &mut Machine, &mut Streams, Budget) -> Outcome,
    ) -> Outcome {
        loop {
            let from = machine.now.step;
            let began = Instant::now();
            let next_edit = self.next_edit(from);
            let next_checkpoint =
                self.spacing.steps.map(|steps| from.ahead(steps - from.0 % steps));
            let saves_at = began + self.allowed.saturating_sub(self.unsaved);
            let leg = Budget {
                until: next_checkpoint.into_iter().chain(next_edit).fold(until, Step::min),
                deadline: Some(deadline.min(saves_at)),
            };
            let outcome = run_leg(&mut self.engine, machine, &mut self.streams, leg);
            let reached = machine.now.step;
            let finished = Instant::now();
            if reached > from {
                self.apply_edits(machine);
            }
            if reached > self.furthest.step {
                self.furthest = machine.now;
            }
            self.unsaved += finished - began;
            if self.unsaved >= self.allowed || Some(reached) == next_checkpoint {
                self.checkpoints.record(machine, &self.debuggee.program);
                self.unsaved = Duration::ZERO;
                self.allowed =
                    self.spacing.time.max(finished.elapsed() * RUNNING_PER_SNAPSHOT_TIME);
            }
            let has_ended = matches!(outcome, Outcome::Blocked(Blocked::Fault(_)))
                || machine.now.pc == self.debuggee.program.end();
            if has_ended {
                self.end = Some(reached);
            }
            match outcome {
                Outcome::Trapped(_) | Outcome::Blocked(_) => return outcome,
                _ if reached >= until => return Outcome::Arrived,
                _ if finished >= deadline => {
                    return Outcome::OutOfTime;
                }
                _ => {}
            }
        }
    }

    /// Changes the present, and drops the old future.
    pub fn edit(&mut self, present: &mut Machine, edit: UserEdit) -> Result<(), Fault> {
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

    /// Drops the input that has not been read at this moment, and its end, and the future.
    pub fn forget_input(&mut self, present: &Machine) -> Result<(), EndAlreadySeen> {
        if let Some(seen) = self.streams.end_seen_at.filter(|&seen| seen < present.now.step) {
            return Err(EndAlreadySeen(seen));
        }
        self.forget_future(present);
        let input = &mut self.streams.input;
        input.truncate(present.input_looked_at(input));
        input.ended = false;
        Ok(())
    }

    pub fn forget_future(&mut self, present: &Machine) {
        let now = present.now.step;
        self.edits.retain(|edit| edit.0 <= now);
        self.checkpoints.forget_from(now);
        self.streams.forget_after(&present.now);
        self.furthest = present.now;
        self.end = None;
    }

    fn apply_edits(&self, machine: &mut Machine) {
        let now = machine.now.step;
        let first = self.edits.partition_point(|edit| edit.0 < now);
        for (_, edit) in self.edits[first..].iter().take_while(|edit| edit.0 == now) {
            // It worked when it was made. Under another bit order, the tape may be full.
            _ = edit.apply(machine);
        }
    }
}
