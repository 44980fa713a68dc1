//! Most loops are meant to leave the pointer where they found it.

use super::Cost;
use crate::lang::{LoopId, Op, Pc, Program};

/// For making a loop drift. An edit that ends a drift gets as much back.
const DRIFT: i32 = 5;
/// The same, where an inner loop drifts too, and so the two may make up for each other.
const UNSURE_DRIFT: i32 = 3;
/// Counting the loops that drift reads the whole program, once for each edit of a bracket.
const LONGEST_RECOUNT: usize = 8_000;

#[derive(Clone, Copy, Default)]
struct Body {
    /// The sum of its own moves, without those of inner loops.
    shift: i64,
    has_drift_inside: bool,
    /// A loop that only moves is a scan, which is meant to drift.
    does_work: bool,
}

pub struct Balance<'a> {
    program: &'a Program,
    bodies: Vec<Body>,
    drifting: i32,
}

impl<'a> Balance<'a> {
    pub fn of(program: &'a Program, written: &[Op]) -> Self {
        let mut bodies = vec![Body::default(); program.loops().len()];
        for (pc, &op) in (0..).map(Pc).zip(program.ops()) {
            let Some(id) = program.innermost(pc) else { continue };
            let body = &mut bodies[id.index()];
            body.shift += op.shift();
            body.does_work |= op.shift() == 0 && !op.closes_loop();
            let drifts = body.shift != 0 || body.has_drift_inside;
            if let Some(parent) = program.loop_at(id).parent().filter(|_| op.closes_loop()) {
                bodies[parent.index()].has_drift_inside |= drifts;
            }
        }
        Self { program, bodies, drifting: drifting_loops(written) }
    }

    /// The loop round a place. With unmatched brackets, nobody knows.
    pub fn loop_round(&self, at: Pc) -> Option<LoopId> {
        self.program.innermost(at).filter(|_| self.program.is_matched())
    }

    /// How far each turn of the loop round a place drifts.
    pub fn drift_at(&self, at: Pc) -> i64 {
        self.loop_round(at).map_or(0, |id| self.bodies[id.index()].shift)
    }

    /// For an edit that moves the pointer this much further at a place.
    pub fn cost_of_moving(&self, at: Pc, shift: i64) -> Cost {
        let Some(id) = self.loop_round(at).filter(|_| shift != 0) else { return Cost(0) };
        let body = self.bodies[id.index()];
        let weight = if body.has_drift_inside { UNSURE_DRIFT } else { DRIFT };
        Cost(match (body.shift, body.shift + shift) {
            (0, _) => weight,
            (_, 0) if body.does_work => -weight,
            _ => 0,
        })
    }

    /// Whether a loop that is sure to keep its place would start to drift.
    pub fn is_upset(&self, at: Pc, shift: i64) -> bool {
        self.cost_of_moving(at, shift) == Cost(DRIFT)
    }

    /// For an edit of brackets, which can change every loop.
    pub fn cost_of_nesting(&self, edited: impl FnOnce() -> Vec<Op>) -> Cost {
        if self.program.ops().len() > LONGEST_RECOUNT {
            return Cost(0);
        }
        Cost((drifting_loops(&edited()) - self.drifting).clamp(-3, 3) * UNSURE_DRIFT)
    }
}

fn drifting_loops(ops: &[Op]) -> i32 {
    let mut count = 0;
    let mut shift = 0;
    let mut outer_shifts = Vec::new();
    for &op in ops {
        shift += op.shift();
        if op.opens_loop() {
            outer_shifts.push(std::mem::take(&mut shift));
        } else if op.closes_loop() {
            count += i32::from(shift != 0);
            shift = outer_shifts.pop().unwrap_or(0);
        }
    }
    count
}
