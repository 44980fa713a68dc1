//! Starting a move, and abandoning any job.

use super::{Debugger, Job, JobId};
use crate::debugger::moves::{Direction, Lines, Move, MoveError, MoveJob};
use crate::debugger::setup::EndlessMoves;
use crate::debugger::stops::{StopKind, StopPoint};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoJump;

impl Debugger {
    pub fn start_move(&mut self, wanted: Move) -> Result<(), MoveError> {
        self.repeat_move(wanted)?;
        if !matches!(wanted, Move::Steps(_, ..=1) | Move::ContinueFor(..)) {
            self.note_jump();
        }
        Ok(())
    }

    /// Whether the text has a line of code below the next command's, or backwards, above it.
    pub fn has_line_beyond(&self, direction: Direction) -> bool {
        let lines = Lines { program: self.program(), dumps: self.history.streams.dump_policy };
        match direction {
            Direction::Forwards => lines.has_code_below(self.present.now.pc),
            Direction::Backwards => lines.has_code_above(self.present.now.pc),
        }
    }

    /// Makes the present a moment that a jump began at.
    pub fn note_jump(&mut self) {
        self.marks.note_jump(self.present.now.step);
    }

    /// Starts a move to where the latest jump began.
    pub fn undo_jump(&mut self) -> Result<(), NoJump> {
        let step = self.marks.take_jump(self.present.now.step).ok_or(NoJump)?;
        self.repeat_move(Move::Goto(step)).expect("any step can be gone to");
        Ok(())
    }

    /// Starts a move that is no jump of its own, since it goes on with an earlier one.
    pub fn repeat_move(&mut self, wanted: Move) -> Result<(), MoveError> {
        let mut job = MoveJob::new(wanted, &self.present, &mut self.history, &self.stops)?;
        if self.untold_false_assertion().is_some() {
            job.stay_if_stoppable(self.present.now.step);
        }
        // A run that is proved to repeat comes to the same commands again, but not always with the
        // same values. So the proof speaks only for plain breakpoints.
        let is_plain = |point: &StopPoint| {
            matches!(point.kind, StopKind::Break(_)) && point.condition.is_none()
        };
        if let Some(step) = self.analyses.proof.repeats_by(self.present.now.step)
            && self.session_options.endless_moves == EndlessMoves::GivenUp
            && self.stops.points.iter().all(is_plain)
            && self.program().assertions().is_empty()
        {
            job.give_up_at(step);
        }
        self.start(Job::Move(job));
        self.last_stop = None;
        Ok(())
    }

    pub(super) fn start(&mut self, job: Job) {
        self.job = Some(job);
        self.is_starved = false;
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
}
