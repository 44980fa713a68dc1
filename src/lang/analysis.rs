//! Questions about a program's loops that can be answered without running it: how far a turn moves
//! the pointer, and how often a command has run, given only the number of turns of each loop.
//!
//! A loop *drifts* if each turn moves the pointer. `[>+<-]` does not, and `[>+<-<]` drifts by -1.

use super::{LoopId, Op, Pc, Program};

/// A loop's *weight* is the number of its commands, with each long run such as `>>>>>>>>>>` counted
/// as one. A heavier loop than this is not analysed, which keeps drawing the screen quick.
const MAX_LOOP_WEIGHT: u32 = 20_000;

impl Program {
    /// The *shift* of a loop: how far right each turn moves the pointer. `None` if that may vary,
    /// as when an inner loop drifts, or if the loop is too long to analyse.
    pub fn shift_per_turn(&self, id: LoopId) -> Option<i64> {
        let body = self.loop_by_id(id).body();
        if self.weight_exceeds(body.clone(), MAX_LOOP_WEIGHT) {
            return None;
        }
        let mut shift = 0;
        let mut shifts_at_inner_opens = Vec::new();
        for (_, op, length) in self.runs(body) {
            match op {
                Op::Right | Op::Left => shift += op.pointer_shift() * i64::from(length),
                Op::DoublePointer | Op::HalvePointer => return None,
                Op::Open | Op::OpenWhileZero => shifts_at_inner_opens.push(shift),
                Op::Close | Op::CloseWhileZero => {
                    let shift_at_open = shifts_at_inner_opens.pop();
                    if shift_at_open != Some(shift) {
                        return None;
                    }
                }
                _ => {}
            }
        }
        Some(shift)
    }

    /// The one loop that is known to drift, and how far in each turn. `None` if there is no such
    /// loop, or more than one.
    pub fn only_drifting_loop(&self) -> Option<(LoopId, i64)> {
        // A program with more loops would take long to analyse, and hardly ever has just one that
        // drifts.
        const MOST_LOOPS: usize = 5_000;
        if self.loops().len() > MOST_LOOPS {
            return None;
        }
        let mut drifting = (0..self.loops().len() as u32).map(LoopId).filter_map(|id| {
            let shift = self.shift_per_turn(id)?;
            (shift != 0).then_some((id, shift))
        });
        let first = drifting.next()?;
        drifting.next().is_none().then_some(first)
    }

    pub fn has_inner_loops(&self, id: LoopId) -> bool {
        // Loops are numbered as they open, so the first inner loop would be the next one.
        self.loops().get(id.index() + 1).is_some_and(|next_loop| next_loop.parent() == Some(id))
    }

    /// Whether a run has ever got to `pc`, which may be the end of the program. The arguments are
    /// as for [`Self::times_run`].
    pub fn was_reached(&self, pc: Pc, turns: &[u64], next_pc: Pc) -> bool {
        pc == next_pc || (pc < self.end() && self.times_run(pc, turns, next_pc) > 0)
    }

    /// How often the command at `pc` has run. `turns` has the number of turns that each loop has
    /// begun so far, and `next_pc` is the command that the run has got to.
    pub fn times_run(&self, pc: Pc, turns: &[u64], next_pc: Pc) -> u64 {
        // A command runs once in each turn of its loop. The whole program counts as one turn.
        let (turns_begun, is_in_turn) = match self.innermost_loop(pc) {
            None => (1, true),
            Some(id) => {
                let the_loop = self.loop_by_id(id);
                (turns[id.index()], (the_loop.body_start()..=the_loop.close).contains(&next_pc))
            }
        };
        let is_still_to_run = is_in_turn && pc >= next_pc;
        turns_begun - u64::from(is_still_to_run)
    }
}
