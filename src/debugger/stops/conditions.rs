//! Turns a condition into traps, so that the engine can run at full speed and still stop wherever
//! the condition turns true.
//!
//! Evaluating the condition after every step would be far too slow. Instead it is evaluated once
//! with *interval arithmetic*: the pointer and the step each stand for a whole range of values, and
//! every operator gives the range that its result may lie in. The condition is *certain* if the
//! result is only 0, or does not include 0. The widest ranges for which it is certain become a last
//! step and a *pointer guard*, which is a trap that fires when the pointer leaves a range. Each
//! cell, or count of input or output, that the evaluation relied on gets a trap too. Until one of
//! those fires, the condition cannot change. Then it is evaluated exactly, and new traps are made.
//!
//! For example, take `pointer > 100 && cell[3] == 0`, with the pointer at 5. If cell 3 holds 0, the
//! condition is certainly false for any pointer up to 100, without reading the cell. So the only
//! trap is a pointer guard that ends at 100. If cell 3 holds 7, the condition is false wherever the
//! pointer is, so the only trap is on changes of cell 3.

use std::ops::RangeInclusive;

use crate::debugger::expr::{Binary, Count, Node, Unary};
use crate::engine::{TrapEvent, Traps};
use crate::vm::{CellIndex, Extent, Machine, Step};

/// A range of the pointer that reaches this far each way is as good as unlimited.
const POINTER_BOUND: i64 = 2 * CellIndex::MAX_DISTANCE;

/// The lowest and the highest that a value may be, both included.
#[derive(Clone, Copy, PartialEq, Eq)]
struct ValueRange {
    low: i64,
    high: i64,
}

impl ValueRange {
    const ANY_VALUE: Self = Self::new(i64::MIN, i64::MAX);
    const ANY_POINTER: Self = Self::new(-POINTER_BOUND, POINTER_BOUND);
    const ANY_STEP: Self = Self::new(0, i64::MAX);
    const TRUE_OR_FALSE: Self = Self::new(0, 1);

    const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    fn exactly(value: i64) -> Self {
        Self::new(value, value)
    }

    /// The inverse of [`Self::truth`].
    fn from_truth(truth: Option<bool>) -> Self {
        truth.map_or(Self::TRUE_OR_FALSE, |truth| Self::exactly(truth.into()))
    }

    fn is_exact(self) -> bool {
        self.low == self.high
    }

    /// Whether all of the values are true, or all are false. `None` if there are some of each.
    fn truth(self) -> Option<bool> {
        if self == Self::exactly(0) {
            Some(false)
        } else if self.low > 0 || self.high < 0 {
            Some(true)
        } else {
            None
        }
    }
}

/// Adds traps that fire before the condition can change, and returns the step until which they are
/// valid.
pub fn add_condition_traps(condition: &Node, machine: &Machine, traps: &mut Traps) -> Step {
    let CellIndex(pointer) = machine.registers.pointer;
    let step = machine.registers.step.0.cast_signed();
    let is_certain = |pointers: ValueRange, steps: ValueRange| {
        let mut evaluator =
            RangeEvaluator { machine, pointers, steps, current_cell: None, traps: None };
        evaluator.evaluate(condition).and_then(ValueRange::truth).is_some()
    };

    // Widens the range of steps first, then that of the pointer to the left, and then to the right.
    let more_steps = largest_passing(i64::MAX - step, |more| {
        is_certain(ValueRange::exactly(pointer), ValueRange::new(step, step + more))
    });
    let steps = ValueRange::new(step, step + more_steps);
    let cells_to_the_left = largest_passing(POINTER_BOUND + pointer, |more| {
        is_certain(ValueRange::new(pointer - more, pointer), steps)
    });
    let low = pointer - cells_to_the_left;
    let cells_to_the_right = largest_passing(POINTER_BOUND - pointer, |more| {
        is_certain(ValueRange::new(low, pointer + more), steps)
    });
    let high = pointer + cells_to_the_right;
    let pointers = ValueRange::new(low, high);

    // One more evaluation adds the traps for the cells and counts that it relies on.
    RangeEvaluator { machine, pointers, steps, current_cell: None, traps: Some(traps) }
        .evaluate(condition);
    if pointers != ValueRange::ANY_POINTER {
        let guard = Extent { low: CellIndex(low), high: CellIndex(high) };
        traps.pointer_guard =
            Some(traps.pointer_guard.map_or(guard, |other| other.intersection(guard)));
    }
    // The first step at which the condition may differ.
    Step(steps.high.cast_unsigned()).plus(1)
}

/// A range of values of the cell under the pointer, including the one that it has now, for which
/// the condition is false whatever else is so. `None` if there is no such range, or it is too small
/// to be worth compiling a test for.
pub fn false_cell_values(condition: &Node, machine: &Machine) -> Option<RangeInclusive<u32>> {
    const NARROWEST_USEFUL: i64 = 16;
    let value = i64::from(machine.cell());
    let max = i64::from(machine.tape.width().max());
    let is_always_false = |low: i64, high: i64| {
        let mut needed_traps = Traps::default();
        let mut evaluator = RangeEvaluator {
            machine,
            pointers: ValueRange::ANY_POINTER,
            steps: ValueRange::ANY_STEP,
            current_cell: Some(ValueRange::new(low, high)),
            traps: Some(&mut needed_traps),
        };
        let truth = evaluator.evaluate(condition).and_then(ValueRange::truth);
        // If it needs a trap, it relies on some other cell or count, which may change.
        truth == Some(false) && needed_traps.is_empty()
    };
    if !is_always_false(value, value) {
        return None;
    }
    let low = value - largest_passing(value, |more| is_always_false(value - more, value));
    let high = value + largest_passing(max - value, |more| is_always_false(low, value + more));
    (high - low >= NARROWEST_USEFUL).then_some(low as u32..=high as u32)
}

/// The largest number up to `limit` that passes a test, or else 0. If a number passes, all smaller
/// ones must too. The search doubles and then bisects, so a small answer is found quickly.
fn largest_passing(limit: i64, passes: impl Fn(i64) -> bool) -> i64 {
    if passes(limit) {
        return limit;
    }
    let mut passed = 0;
    let mut failed = limit;
    while failed - passed > 1 {
        let guess = passed + ((failed - passed) / 2).min(passed + 1);
        if passes(guess) {
            passed = guess;
        } else {
            failed = guess;
        }
    }
    passed
}

/// Works out the values that an expression may have over ranges of the pointer and the step.
struct RangeEvaluator<'a> {
    machine: &'a Machine,
    pointers: ValueRange,
    steps: ValueRange,
    /// The values to assume for the cell under the pointer, in place of reading it.
    current_cell: Option<ValueRange>,
    /// If given, this gets a trap for each cell or count that is read from the machine.
    traps: Option<&'a mut Traps>,
}

impl RangeEvaluator<'_> {
    /// `None` if the expression may fail for some of the values, as in a division by zero.
    fn evaluate(&mut self, node: &Node) -> Option<ValueRange> {
        match node {
            Node::Number(number) => Some(ValueRange::exactly(*number)),
            Node::Pointer => Some(self.pointers),
            Node::Step => Some(self.steps),
            Node::Count(count) => Some(self.read_count(*count)),
            Node::Cell(index) => self.read_cell(index),
            Node::Unary(operator, operand) => Some(apply_unary(*operator, self.evaluate(operand)?)),
            Node::Binary(operator, _, operands) => {
                let [left, right] = &**operands;
                let left = self.evaluate(left)?;
                match (operator, left.truth()) {
                    // The left side decides, so the right one is not read and needs no traps.
                    (Binary::And, Some(false)) | (Binary::Or, Some(true)) => {
                        Some(ValueRange::from_truth(left.truth()))
                    }
                    _ => apply_binary(*operator, left, self.evaluate(right)?),
                }
            }
        }
    }

    fn read_count(&mut self, count: Count) -> ValueRange {
        if let Some(traps) = &mut self.traps {
            traps.events.insert(match count {
                Count::InputBytes | Count::InputBits => TrapEvent::Input,
                Count::OutputBytes | Count::OutputBits => TrapEvent::Output,
            });
        }
        ValueRange::exactly(count.value(&self.machine.registers))
    }

    fn read_cell(&mut self, index: &Node) -> Option<ValueRange> {
        if *index == Node::Pointer && self.current_cell.is_some() {
            return self.current_cell;
        }
        let indices = self.evaluate(index)?;
        let tape = &self.machine.tape;
        // It could be any of several cells, so it could hold anything, and needs no trap.
        if !indices.is_exact() {
            return Some(ValueRange::new(0, tape.width().max().into()));
        }
        if let Some(traps) = &mut self.traps
            && let Some(cell) = CellIndex::checked(indices.low)
        {
            traps.watches.insert(cell);
        }
        Some(ValueRange::exactly(tape.get(CellIndex(indices.low)).into()))
    }
}

fn apply_unary(operator: Unary, operand: ValueRange) -> ValueRange {
    let ValueRange { low, high } = operand;
    match operator {
        Unary::Negate => ValueRange::new(high.saturating_neg(), low.saturating_neg()),
        Unary::Complement => ValueRange::new(!high, !low),
        Unary::Not => ValueRange::from_truth(operand.truth().map(|truth| !truth)),
    }
}

/// `None` if the operator may fail for some of the values.
fn apply_binary(operator: Binary, left: ValueRange, right: ValueRange) -> Option<ValueRange> {
    // The range of the four results that come from the operands' ends. It starts empty.
    let mut from_ends = ValueRange::new(i64::MAX, i64::MIN);
    for left_end in [left.low, left.high] {
        for right_end in [right.low, right.high] {
            let result = operator.apply(left_end, right_end).ok()?;
            from_ends = ValueRange::new(from_ends.low.min(result), from_ends.high.max(result));
        }
    }
    if left.is_exact() && right.is_exact() {
        return Some(from_ends);
    }
    let do_overlap = left.high >= right.low && right.high >= left.low;
    match operator {
        Binary::And | Binary::Or => {
            // The left side has not decided the result. If it is certain, the result is the right
            // side's truth. If not, only `|| true` and `&& false` are certain.
            let right_decides = right.truth() == Some(operator == Binary::Or);
            let has_truth_of_right = right_decides || left.truth().is_some();
            Some(ValueRange::from_truth(if has_truth_of_right { right.truth() } else { None }))
        }
        Binary::Equal | Binary::NotEqual if do_overlap => Some(ValueRange::TRUE_OR_FALSE),
        // The divisor may be 0.
        Binary::Divide | Binary::Remainder if right.truth().is_none() => None,
        Binary::Remainder | Binary::BitAnd | Binary::BitOr | Binary::BitXor => {
            Some(ValueRange::ANY_VALUE)
        }
        // The other operators are monotonic in each operand, so their extremes come from the ends.
        _ => Some(from_ends),
    }
}
