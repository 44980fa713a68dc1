//! Favours the edits that balance a loop, and counts against those that unbalance one.
//!
//! A loop is *balanced* if each turn leaves the pointer where it found it, as in `[->+<]`.
//! Otherwise it *drifts*, as `[->+]` does. Most loops are meant to be balanced.
//!
//! A *shift* is a number of cells to the right, and is negative for a move to the left. A *place*
//! is a position in the program's commands.

use super::Cost;
use crate::lang::{LoopId, Op, Pc, Program};

/// The cost of making a loop drift. An edit that ends a drift costs this much less.
const DRIFT_COST: i32 = 5;
/// The same, where the evidence is weaker: an inner loop drifts too, so that the two may make up
/// for each other, or the edit is of brackets.
const UNSURE_DRIFT_COST: i32 = 3;
/// In a program with more commands than this, edits of brackets are not weighed. Each would take a
/// pass over the whole program.
const MOST_COMMANDS_TO_RECOUNT: usize = 8_000;
/// An edit of brackets is charged or credited for at most this many loops.
const MOST_LOOPS_WEIGHED: i32 = 3;

#[derive(Clone, Copy, Default)]
struct LoopBody {
    /// How far its own moves take the pointer, without those of inner loops.
    shift: i64,
    /// Whether a loop inside it drifts, at any depth.
    has_drift_inside: bool,
    /// A loop that only moves, such as `[>]`, is a scan and is meant to drift.
    does_more_than_move: bool,
}

/// How far each of a program's loops drifts.
pub struct Balance<'a> {
    program: &'a Program,
    /// One for each loop, by its [`LoopId`].
    bodies: Vec<LoopBody>,
    drifting_loop_count: i32,
}

impl<'a> Balance<'a> {
    /// `source_ops` is every command, including the unmatched brackets that `program.ops()` leaves
    /// out. An edit of brackets is compared with it.
    pub fn new(program: &'a Program, source_ops: &[Op]) -> Self {
        let mut bodies = vec![LoopBody::default(); program.loops().len()];
        for (pc, &op) in (0..).map(Pc).zip(program.ops()) {
            let Some(id) = program.innermost_loop(pc) else { continue };
            let body = &mut bodies[id.index()];
            body.shift += op.pointer_shift();
            // A loop's own `]` does not count, but an inner loop's `[` does.
            body.does_more_than_move |= op.pointer_shift() == 0 && !op.closes_loop();
            let drifts = body.shift != 0 || body.has_drift_inside;
            if op.closes_loop()
                && let Some(parent) = program.loop_by_id(id).parent()
            {
                bodies[parent.index()].has_drift_inside |= drifts;
            }
        }
        Self { program, bodies, drifting_loop_count: count_drifting_loops(source_ops) }
    }

    /// The innermost loop round a place. `None` if there is none, or the brackets do not match.
    pub fn enclosing_loop(&self, at: Pc) -> Option<LoopId> {
        if self.program.has_matched_brackets() { self.program.innermost_loop(at) } else { None }
    }

    /// How far each turn of the loop round a place drifts, or 0 if there is no such loop.
    pub fn drift_at(&self, at: Pc) -> i64 {
        self.enclosing_loop(at).map_or(0, |id| self.bodies[id.index()].shift)
    }

    /// The cost of an edit at this place that moves the pointer `shift` cells further to the right.
    pub fn cost_of_moving(&self, at: Pc, shift: i64) -> Cost {
        if shift == 0 {
            return Cost(0);
        }
        let Some(id) = self.enclosing_loop(at) else { return Cost(0) };
        let body = self.bodies[id.index()];
        let weight = if body.has_drift_inside { UNSURE_DRIFT_COST } else { DRIFT_COST };
        if body.shift == 0 {
            Cost(weight)
        } else if body.shift + shift == 0 && body.does_more_than_move {
            Cost(-weight)
        } else {
            Cost(0)
        }
    }

    /// Whether adding this shift at a place would make its loop drift, when that loop and all those
    /// inside it are now balanced.
    pub fn would_unbalance(&self, at: Pc, shift: i64) -> bool {
        if shift == 0 {
            return false;
        }
        let Some(id) = self.enclosing_loop(at) else { return false };
        let body = self.bodies[id.index()];
        body.shift == 0 && !body.has_drift_inside
    }

    /// The cost of an edit of brackets, which can change every loop. `edited` gives the commands of
    /// the edited program.
    pub fn cost_of_changing_brackets(&self, edited: impl FnOnce() -> Vec<Op>) -> Cost {
        if self.program.ops().len() > MOST_COMMANDS_TO_RECOUNT {
            return Cost(0);
        }
        let increase = count_drifting_loops(&edited()) - self.drifting_loop_count;
        Cost(increase.clamp(-MOST_LOOPS_WEIGHED, MOST_LOOPS_WEIGHED) * UNSURE_DRIFT_COST)
    }
}

/// How many loops have moves of their own that do not add up to 0. The brackets need not match.
fn count_drifting_loops(ops: &[Op]) -> i32 {
    let mut count = 0;
    let mut shift = 0;
    let mut outer_shifts = Vec::new();
    for &op in ops {
        shift += op.pointer_shift();
        if op.opens_loop() {
            outer_shifts.push(std::mem::take(&mut shift));
        } else if op.closes_loop() {
            count += i32::from(shift != 0);
            shift = outer_shifts.pop().unwrap_or(0);
        }
    }
    count
}
