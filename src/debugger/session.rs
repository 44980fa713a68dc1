//! The session: the present moment, and all that can be asked of it or done to it.

mod file;
mod notes;
mod poll;
mod questions;

use std::time::Duration;

use super::analysis::Analyses;
use super::event::Notice;
use super::expr::Expr;
use super::labels::Labels;
use super::marks::Marks;
use super::moves::{HistorySearch, Move, MoveError, MoveJob};
use super::setup::{Eagerness, Setup};
use super::source::{Original, Reloader};
use super::state::{State, Status};
use super::stops::{StopKind, StopPoint, StopPoints, StopReason};
use super::timeline::{Addition, Edit, EndAlreadySeen, History, Supply};
use crate::lang::{BitOrder, Dialect, IoUnit, Program};
use crate::repair::Search;
use crate::vm::{Bits, Blocked, CellIndex, Dump, Fault, Given, Input, Machine, Step, Streams};

/// Whether the profile is kept up with the present, in the background.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profiling {
    OnDemand,
    Live,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditError {
    /// Only `-max..=max` fits in a cell.
    DoesNotFit {
        max: i64,
    },
    Fault(Fault),
}

/// Only Boolfuck has a bit order, and the program is in this language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MovesNoBits(pub Dialect);

/// Long work that somebody is waiting for. Starting one abandons any other.
enum Job {
    Move(MoveJob),
    Profile,
    Proof,
    CellHistory(Box<HistorySearch>),
    Drifts,
    /// The search starts once any pipe has been read.
    Repair {
        time: Duration,
        search: Option<Search>,
    },
}

/// Tells one job from those before and after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct JobId(u64);

pub struct Debugger {
    history: History,
    present: Machine,
    supply: Supply,
    stops: StopPoints,
    labels: Labels,
    marks: Marks,
    displays: Vec<Expr>,
    job: Option<Job>,
    latest_job: JobId,
    /// Whether the job has got to a read that has no input.
    is_starved: bool,
    last_stop: Option<StopReason>,
    eagerness: Eagerness,
    profiling: Profiling,
    analyses: Analyses,
    reloader: Option<Reloader>,
    given_notices: Vec<Notice>,
}

impl Debugger {
    pub fn new(setup: Setup) -> Self {
        let mut streams = Streams::new(setup.input);
        streams.capacity = setup.keep_limit;
        streams.expect(setup.expected);
        let mut history =
            History::new(setup.debuggee, streams, setup.engine, setup.spacing, setup.max_steps);
        Self {
            present: history.machine_near(Step::START),
            history,
            supply: Supply::new(setup.pipe),
            stops: StopPoints::default(),
            labels: Labels::default(),
            marks: Marks::default(),
            displays: Vec::new(),
            job: None,
            latest_job: JobId::default(),
            is_starved: false,
            last_stop: None,
            eagerness: setup.eagerness,
            profiling: Profiling::OnDemand,
            analyses: Analyses::default(),
            reloader: setup.reloader,
            given_notices: Vec::new(),
        }
    }

    // Looking.

    pub fn program(&self) -> &Program {
        &self.history.debuggee.program
    }

    pub fn original(&self) -> Option<&Original> {
        self.history.debuggee.original.as_deref()
    }

    /// The present.
    pub fn machine(&self) -> &Machine {
        &self.present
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
        output.truncate(self.present.now.output_bits);
        output
    }

    /// The dumps up to the present.
    pub fn dumps(&self) -> &[Dump] {
        &self.streams().dumps()[..self.present.now.dumps]
    }

    /// Why the latest move ended.
    pub fn last_stop(&self) -> Option<&StopReason> {
        self.last_stop.as_ref()
    }

    pub fn is_input_piped(&self) -> bool {
        self.supply.is_piped()
    }

    pub fn moves_bits(&self) -> bool {
        self.present.rules().io == IoUnit::Bit
    }

    pub fn bit_order(&self) -> BitOrder {
        self.present.rules().bit_order
    }

    pub fn status(&self) -> Status {
        match self.present.obstacle(self.program(), self.streams()) {
            Some(Blocked::Halted) => Status::Halted,
            Some(Blocked::Fault(fault)) => Status::Fault(fault),
            Some(Blocked::NeedsInput) if !self.is_input_piped() => Status::NeedsInput,
            _ => Status::Paused,
        }
    }

    pub fn state(&self) -> State {
        let (now, status) = (&self.present.now, self.status());
        let next = (status != Status::Halted).then_some(now.pc);
        let in_original =
            |(pc, from): (_, &Original)| from.program.position(from.translation.original_of(pc));
        State {
            status,
            step: now.step,
            next,
            original: next.zip(self.original()).map(in_original),
            pointer: now.pointer,
            cell: self.present.cell(),
            input_bits: now.input_bits,
            output_bits: now.output_bits,
            turns: self.present.open_turns(self.program()).to_vec(),
            dumps: now.dumps,
            comparison: self.comparison(),
        }
    }

    /// The next notice that has not been taken yet.
    pub fn take_notice(&mut self) -> Option<Notice> {
        // Boolfuck programs use the left of the tape as a matter of course.
        let negative_use = self.present.now.first_negative_use.filter(|_| !self.moves_bits());
        let stopped_at = self
            .dumps()
            .last()
            .filter(|_| self.last_stop.as_ref().is_some_and(StopReason::is_at_dump));
        let due = [
            stopped_at
                .filter(|dump| self.program().is_hash_in_prose(dump.pc))
                .map(|_| Notice::HashMayBeComment),
            negative_use.map(Notice::NegativeCellUsed),
            self.present.keeps_reading_past_the_end().then_some(Notice::KeepsReadingPastTheEnd),
        ];
        let kind = std::mem::discriminant;
        let is_new =
            |notice: &Notice| self.given_notices.iter().all(|given| kind(given) != kind(notice));
        let notice = due.into_iter().flatten().find(is_new)?;
        self.given_notices.push(notice);
        Some(notice)
    }

    // Jobs.

    pub fn start_move(&mut self, wanted: Move) -> Result<(), MoveError> {
        self.repeat_move(wanted)?;
        if !matches!(wanted, Move::Steps(_, ..=1) | Move::ContinueFor(..)) {
            self.note_jump();
        }
        Ok(())
    }

    /// Starts a move that is no jump of its own, since it goes on with an earlier one.
    pub fn repeat_move(&mut self, wanted: Move) -> Result<(), MoveError> {
        let mut job = MoveJob::new(wanted, &self.present, &mut self.history, &self.stops)?;
        // The commands repeat in such a run, but the values that other stops look at need not.
        let is_plain = |point: &StopPoint| {
            matches!(point.kind, StopKind::Break(_)) && point.condition.is_none()
        };
        if let Some(step) = self.analyses.proof.repeats_by(self.present.now.step)
            && self.eagerness == Eagerness::Ahead
            && self.stops.points.iter().all(is_plain)
        {
            job.give_up_at(step);
        }
        self.start(Job::Move(job));
        self.last_stop = None;
        Ok(())
    }

    fn start(&mut self, job: Job) {
        (self.job, self.is_starved) = (Some(job), false);
        self.latest_job.0 += 1;
    }

    pub fn latest_job(&self) -> JobId {
        self.latest_job
    }

    /// Abandons the job, and says whether there was one. A move forwards stays where it got to;
    /// any other job changes nothing.
    pub fn interrupt(&mut self) -> bool {
        self.is_starved = false;
        self.job.take().is_some()
    }

    // Edits and input. They drop the old future, where they change it.

    /// Gives the value stored: a negative one wraps, as the program's own subtraction does.
    pub fn set_cell(&mut self, cell: CellIndex, value: i64) -> Result<u32, EditError> {
        let max = i64::from(self.present.tape.width().max());
        if !(-max..=max).contains(&value) {
            return Err(EditError::DoesNotFit { max });
        }
        let stored = (value & max) as u32;
        self.edit(Edit::Cell(cell, stored)).map_err(EditError::Fault)?;
        Ok(stored)
    }

    pub fn set_pointer(&mut self, cell: CellIndex) -> Result<(), Fault> {
        self.edit(Edit::Pointer(cell))
    }

    fn edit(&mut self, edit: Edit) -> Result<(), Fault> {
        self.history.edit(&mut self.present, edit)?;
        self.interrupt();
        self.history_changed();
        Ok(())
    }

    /// Undoes every edit, and starts a move back to the same step.
    pub fn forget_edits(&mut self) {
        let now = self.present.now.step;
        self.history.forget_edits();
        self.replay_to(now);
    }

    /// Starts a move to the same step of the run that the other order gives.
    pub fn set_bit_order(&mut self, order: BitOrder) -> Result<(), MovesNoBits> {
        if self.program().dialect() != Dialect::Boolfuck {
            return Err(MovesNoBits(self.program().dialect()));
        }
        self.history.set_bit_order(order);
        self.reloader.iter_mut().for_each(|reloader| reloader.set_bit_order(order));
        self.replay_to(self.present.now.step);
        Ok(())
    }

    fn replay_to(&mut self, step: Step) {
        self.history_changed();
        self.present = self.history.machine_near(step);
        self.repeat_move(Move::Goto(step)).expect("any step can be gone to");
    }

    /// Input can follow an end of input, as long as the program has not yet seen that end.
    pub fn add_input(&mut self, given: Given) -> Result<(), EndAlreadySeen> {
        match self.history.streams.end_seen_at {
            Some(seen) if seen < self.present.now.step => return Err(EndAlreadySeen(seen)),
            Some(_) => {
                self.history.forget_future(&self.present);
                self.history_changed();
            }
            None => {}
        }
        let input = &mut self.history.streams.input;
        input.typed_from.get_or_insert(input.bits.len());
        self.supply.add(Addition::More(given), &mut self.history.streams.input);
        self.input_changed();
        Ok(())
    }

    pub fn end_input(&mut self) {
        self.supply.add(Addition::End, &mut self.history.streams.input);
        self.input_changed();
    }

    /// Drops the input that has not been read, its end, and any pipe that has more.
    pub fn forget_input(&mut self) -> Result<(), EndAlreadySeen> {
        if self.has_answer() {
            self.replace_input(Given::NOTHING);
            return Ok(());
        }
        self.history.forget_input(&self.present)?;
        self.supply = Supply::new(None);
        self.interrupt();
        self.history_changed();
        Ok(())
    }

    /// Boolshit's input only picks a string, so it can be changed at any moment.
    pub fn replace_input(&mut self, given: Given) {
        debug_assert!(self.has_answer());
        self.history.streams.input = Input::complete(given);
        self.input_changed();
    }

    fn input_changed(&mut self) {
        self.is_starved = false;
        self.analyses.proof.input_changed(&self.history.streams.input.bits);
        self.analyses.lookahead.resume();
    }

    /// Drops what was worked out from a history that has now changed.
    fn history_changed(&mut self) {
        self.analyses = Analyses::default();
    }
}
