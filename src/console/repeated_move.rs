//! A move that is made several times in a row, for commands such as `next 5` and `trace`.
//!
//! Here a *stop* is a breakpoint, a watch or the like. A [`StopReason`] is wider: it says why a
//! move ended, which may be that it hit a stop.

use std::num::NonZeroU64;

use super::wording::{self, TraceTable};
use crate::debugger::{Debugger, JobId, Move, StopReason};
use crate::source::Diagnostic;
use crate::vm::Step;

/// The progress of a repeated move. The debugger makes one move at a time, so the console starts
/// the next each time that one ends.
pub struct RepeatedMove {
    movement: Move,
    /// How many moves have not ended yet, counting the one that is under way.
    moves_left: u64,
    /// The step at which the move under way began.
    move_start: Step,
    /// Identifies the debugger's job (its one piece of long-running work) for the move under way.
    job: JobId,
    /// For `trace`, the table that gets a row after each move.
    table: Option<TraceTable>,
}

impl RepeatedMove {
    /// A repetition that has not started yet. Hitting a stop ends it early, unless the move is
    /// `continue` or its reverse.
    pub fn new(movement: Move, count: NonZeroU64) -> Self {
        Self {
            movement,
            moves_left: count.get(),
            move_start: Step::START,
            job: JobId::default(),
            table: None,
        }
    }

    /// A repetition that records a table, and does not end at a stop.
    pub fn traced(movement: Move, count: NonZeroU64, debugger: &Debugger) -> Self {
        Self { table: Some(TraceTable::new(debugger)), ..Self::new(movement, count) }
    }

    /// Starts the first move.
    pub fn start(mut self, debugger: &mut Debugger) -> Result<Self, Diagnostic> {
        self.move_start = debugger.machine().registers.step;
        debugger.start_move(self.movement).map_err(wording::move_error)?;
        self.job = debugger.latest_job();
        Ok(self)
    }

    /// Whether the debugger's latest job is this move. If not, another command has replaced it.
    pub fn is_latest_job(&self, debugger: &Debugger) -> bool {
        self.job == debugger.latest_job()
    }

    /// Records that a move has ended for this reason, and starts the next if one is due. Returns
    /// whether it did.
    pub fn start_next(&mut self, reason: &StopReason, debugger: &mut Debugger) -> bool {
        let current_step = debugger.machine().registers.step;
        let has_moved = current_step != self.move_start;
        self.move_start = current_step;
        if has_moved && let Some(table) = &mut self.table {
            table.add_row(self.movement, debugger);
        }
        self.moves_left -= 1;
        let ends_early = match reason {
            StopReason::Arrived => !has_moved,
            StopReason::Hit(_) => !self.goes_on_after_stops(),
            // The run has ended, faulted or the like.
            _ => true,
        };
        // Later moves are not recorded as jumps, so `jump-back` never lands inside the repetition.
        let has_started = !ends_early
            && self.moves_left > 0
            && debugger.start_move_outside_jump_list(self.movement).is_ok();
        self.job = debugger.latest_job();
        has_started
    }

    fn goes_on_after_stops(&self) -> bool {
        self.table.is_some() || matches!(self.movement, Move::Continue(_))
    }

    /// The table of a `trace`. `None` for any other repetition.
    pub fn into_table(self) -> Option<TraceTable> {
        self.table
    }
}
