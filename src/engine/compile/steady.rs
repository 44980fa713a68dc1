//! Writes the IR for a [`SteadyPath`]: the way through a branching loop's body that its turns take
//! most, on which each turn changes the cells by the same amounts.
//!
//! The code runs at the loop's head. It works out how many turns in a row will take the path, and
//! does them at once. It never does the loop's last turn, so the loop's ordinary code always
//! follows, and each `UNRESOLVED` jump gives up and goes there. [`TURNS`], [`STEPS`] and [`SUM`]
//! are temporary variables of the IR. A value's *slope* is what each turn adds to it.

use super::counted::{STEPS, TURNS};
use super::writer::{SUM, UNRESOLVED, Writer};
use crate::engine::ir::{Condition, ExitId, Inst, Location, LoopTest, Temp, Value};
use crate::engine::offsets::Offset;
use crate::engine::summary::{Affine, ProgramContext, Progression, SteadyPath};

pub fn emit_steady_path(
    writer: &mut Writer,
    path: &SteadyPath,
    test: LoopTest,
    context: &ProgramContext,
    exit: ExitId,
) {
    let start = writer.next_label();
    let tested_cell = test.at;
    let reach = path.accessed_cells.union(context.bounds_needed_by_moves(path.pointer_span));
    writer.jump(Condition::AnyUnused(reach.shifted(tested_cell)), UNRESOLVED);
    writer.jump_if_watched(path.cells.iter().map(|at| tested_cell + at), None, UNRESOLVED);
    writer.jump_unless_all_zero(&path.must_be_zero, tested_cell, UNRESOLVED);
    measure(writer, path, tested_cell);
    writer.jump(Condition::Zero(Location::Temp(TURNS)), UNRESOLVED);
    sum_steps(writer, path, exit);
    writer.emit(Inst::RefuelAndCharge { steps: STEPS, exit });
    writer.emit(Inst::CountTurns { depth: test.depth, turns: TURNS });
    for &(at, delta) in &path.deltas {
        writer.add(Location::Cell(tested_cell + at), Value::Times(TURNS, writer.signed(delta)));
    }
    writer.resolve_jumps(start);
}

/// Finds the [`TURNS`] that keep to the path, and the [`STEPS`] of the first of them.
fn measure(writer: &mut Writer, path: &SteadyPath, tested_cell: Offset) {
    writer.set(Location::Temp(TURNS), Value::Constant(writer.width.max().into()));
    for test in &path.must_be_non_zero {
        let value = writer.evaluate(&test.value, tested_cell);
        writer.jump(Condition::Zero(Location::Temp(value)), UNRESOLVED);
        // The loop's own test, which is of the cell at offset 0, has to hold after the last of
        // these turns as well.
        let is_loop_test = test.value == Affine::cell(0);
        let extra_turns = if is_loop_test { 0 } else { 1 };
        let lowest = 1;
        limit_turns(writer, value, test.slope, lowest, extra_turns);
    }
    writer.set(Location::Temp(STEPS), Value::Constant(path.base_steps.cast_signed()));
    for (Progression { value, slope }, turn_steps) in &path.inner {
        let turns = writer.evaluate(value, tested_cell);
        writer.add(Location::Temp(STEPS), Value::Times(turns, *turn_steps as i32));
        // An inner loop's count of turns may fall to zero, but must not wrap.
        let lowest = 0;
        let extra_turns = 1;
        limit_turns(writer, turns, *slope, lowest, extra_turns);
    }
}

/// Writes code that lowers [`TURNS`] to the number of times that `slope` can be added to `value`
/// while it stays between `lowest` and a cell's largest value, plus `extra_turns`. It overwrites
/// `value`. A shift stands in for the division, since doing too few turns is still correct.
fn limit_turns(writer: &mut Writer, value: Temp, slope: i32, lowest: i64, extra_turns: i64) {
    // The margin is how far the value may go: `value - lowest` if it falls, and `max - value` if it
    // rises.
    let margin = Location::Temp(value);
    let to_margin = match slope {
        0 => return,
        ..0 => -lowest,
        1.. => {
            writer.set(margin, Value::Times(value, -1));
            writer.width.max().into()
        }
    };
    let bits = u64::from(slope.unsigned_abs()).next_power_of_two().ilog2() as u8;
    let offset = to_margin + (extra_turns << bits);
    if offset != 0 {
        writer.add(margin, Value::Constant(offset));
    }
    if bits > 0 {
        writer.emit(Inst::ShiftRight { temp: value, bits });
    }
    writer.emit(Inst::Min { temp: TURNS, to: value });
}

/// Writes code that changes [`STEPS`] from the steps of the first turn to those of all the turns,
/// which are an arithmetic series.
fn sum_steps(writer: &mut Writer, path: &SteadyPath, overflow: ExitId) {
    let growths =
        path.inner.iter().map(|(turns, steps)| i64::from(turns.slope) * steps.cast_signed());
    let growth: i64 = growths.sum();
    if growth != 0 {
        // The sum is (first + last) × turns / 2, where last = first + growth × (turns − 1).
        writer.set(Location::Temp(SUM), Value::Constant(growth));
        writer.emit(Inst::Multiply { to: SUM, by: TURNS, overflow: None });
        writer.add(Location::Temp(SUM), Value::Constant(-growth));
        writer.add(Location::Temp(SUM), Value::Times(STEPS, 1));
        writer.add(Location::Temp(STEPS), Value::Times(SUM, 1));
    }
    writer.emit(Inst::Multiply { to: STEPS, by: TURNS, overflow: Some(overflow) });
    if growth != 0 {
        writer.emit(Inst::ShiftRight { temp: STEPS, bits: 1 });
    }
}
