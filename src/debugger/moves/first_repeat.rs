//! Ends a move that is proved endless at the first step from which it repeats.

use std::ops::RangeInclusive;

use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::judge::FirstRepeatSearch;
use crate::lang::LoopId;
use crate::vm::{Machine, Step};

pub struct FirstRepeat {
    id: LoopId,
    search: FirstRepeatSearch,
    replay: Machine,
}

impl FirstRepeat {
    /// `steps` are those of the move so far. The run repeats from the last of them.
    pub fn new(id: LoopId, steps: RangeInclusive<Step>, history: &mut History) -> Self {
        // A proof knows nothing of the user's edits, so it holds only after the last one.
        let last_edit = history.edits().last().map_or(Step::START, |&(step, _)| step);
        let search = FirstRepeatSearch::among(last_edit.max(*steps.start())..=*steps.end());
        Self { id, replay: history.machine_near(search.step()), search }
    }

    /// Works until the deadline. Gives the endless loop once the present has been moved to the step.
    pub fn go_there(
        &mut self,
        present: &mut Machine,
        history: &mut History,
        deadline: Instant,
    ) -> Option<LoopId> {
        while history.seek(&mut self.replay, self.search.step(), deadline) {
            if self.search.is_over() {
                std::mem::swap(present, &mut self.replay);
                return Some(self.id);
            }
            self.search.look_at(&self.replay, &history.debuggee.program, &history.streams);
            if Instant::now() >= deadline {
                break;
            }
        }
        None
    }
}
