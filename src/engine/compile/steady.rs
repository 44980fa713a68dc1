//! Writes the IR for a [`SteadyPath`], which runs at the loop's head.
//!
//! The code works out how many turns in a row will take the path, and does them at once. It never
//! does the loop's last turn, so the loop's ordinary code always follows.

use super::counted::{STEPS, TURNS};
use super::writer::{SUM, UNRESOLVED, Writer};
use crate::engine::ir::{Condition, ExitId, Inst, Location, LoopTest, Temp, Value};
use crate::engine::offsets::Offset;
use crate::engine::summary::{Affine, ProgramContext, Progression, SteadyPath};

pub fn emit_steady_path(
    out: &mut Writer,
    path: &SteadyPath,
    test: LoopTest,
    context: &ProgramContext,
    exit: ExitId,
) {
    let start = out.next_label();
    let origin = test.at;
    let reach = path.touched.union(context.reach_of_moves(path.visited));
    out.jump(Condition::Unused(reach.shifted(origin)), UNRESOLVED);
    out.jump_if_watched(path.cells.iter().map(|at| origin + at), None, UNRESOLVED);
    out.jump_unless_zeros(&path.zeros, origin, UNRESOLVED);
    measure(out, path, origin);
    out.jump(Condition::Zero(Location::Temp(TURNS)), UNRESOLVED);
    sum_steps(out, path, exit);
    out.emit(Inst::RefuelAndCharge { steps: STEPS, exit });
    out.emit(Inst::CountTurns { depth: test.depth, turns: TURNS });
    for &(at, delta) in &path.deltas {
        out.add(Location::Cell(origin + at), Value::Times(TURNS, out.signed(delta)));
    }
    out.resolve_jumps(start);
}

/// Finds the [`TURNS`] that keep to the path, and the [`STEPS`] of the first of them.
fn measure(out: &mut Writer, path: &SteadyPath, origin: Offset) {
    out.set(Location::Temp(TURNS), Value::Constant(out.width.max().into()));
    for test in &path.non_zeros {
        let value = out.evaluate(&test.value, origin);
        out.jump(Condition::Zero(Location::Temp(value)), UNRESOLVED);
        // The loop's own test has to hold after the last of these turns as well.
        let is_loop_test = test.value == Affine::cell(0);
        limit_turns(out, value, test.slope, 1, if is_loop_test { 0 } else { 1 });
    }
    out.set(Location::Temp(STEPS), Value::Constant(path.base_steps.cast_signed()));
    for (Progression { value, slope }, turn_steps) in &path.inner {
        let turns = out.evaluate(value, origin);
        out.add(Location::Temp(STEPS), Value::Times(turns, *turn_steps as i32));
        limit_turns(out, turns, *slope, 0, 1);
    }
}

/// Writes code that lowers [`TURNS`] to the number of times that `slope` can be added to `value`
/// before it leaves `lowest..=max`, plus `extra_turns`. It overwrites `value`. A shift stands in
/// for the division, since doing too few turns is still correct.
fn limit_turns(out: &mut Writer, value: Temp, slope: i32, lowest: i64, extra_turns: i64) {
    let margin = Location::Temp(value);
    let to_margin = match slope {
        0 => return,
        ..0 => -lowest,
        1.. => {
            out.set(margin, Value::Times(value, -1));
            out.width.max().into()
        }
    };
    let bits = u64::from(slope.unsigned_abs()).next_power_of_two().ilog2() as u8;
    let offset = to_margin + (extra_turns << bits);
    if offset != 0 {
        out.add(margin, Value::Constant(offset));
    }
    if bits > 0 {
        out.emit(Inst::ShiftRight { temp: value, bits });
    }
    out.emit(Inst::Limit { temp: TURNS, to: value });
}

/// Writes code that changes [`STEPS`] from the steps of the first turn to those of all the turns,
/// which are an arithmetic series.
fn sum_steps(out: &mut Writer, path: &SteadyPath, overflow: ExitId) {
    let growths =
        path.inner.iter().map(|(turns, steps)| i64::from(turns.slope) * steps.cast_signed());
    let growth: i64 = growths.sum();
    if growth != 0 {
        // The sum is (first + last) × turns / 2, where last = first + growth × (turns − 1).
        out.set(Location::Temp(SUM), Value::Constant(growth));
        out.emit(Inst::Multiply { to: SUM, by: TURNS, overflow: None });
        out.add(Location::Temp(SUM), Value::Constant(-growth));
        out.add(Location::Temp(SUM), Value::Times(STEPS, 1));
        out.add(Location::Temp(STEPS), Value::Times(SUM, 1));
    }
    out.emit(Inst::Multiply { to: STEPS, by: TURNS, overflow: Some(overflow) });
    if growth != 0 {
        out.emit(Inst::ShiftRight { temp: STEPS, bits: 1 });
    }
}
