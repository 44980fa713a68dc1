//! Turns a condition into traps, so that the engine can run at full speed.
//!
//! The condition is worked out for whole ranges of the pointer and the step. The widest ranges
//! over which its truth is certain become a pointer guard and a last step, and the cells that it needs
//! are watched. Until one of those springs, its truth cannot change.

use std::ops::RangeInclusive;

use crate::debugger::expr::{Binary, Count, Node, Unary};
use crate::engine::{TrapEvent, Traps};
use crate::vm::{CellIndex, Extent, Machine, Step};

/// The lowest and the highest that a value may be.
type ValueRange = (i64, i64);

const ANYWHERE: i64 = 2 * CellIndex::FARTHEST;

/// Adds the traps, and gives the last step up to which they are enough.
pub fn guard(condition: &Node, machine: &Machine, traps: &mut Traps) -> Step {
    let now = &machine.now;
    let pointer = now.pointer.0;
    let step = now.step.0.cast_signed();
    let is_certain = |pointers: ValueRange, steps: ValueRange| {
        let range =
            Estimator { machine, pointers, steps, own_cell: None, traps: None }.range(condition);
        range.and_then(truth).is_some()
    };
    let steps = (
        step,
        step + widest(i64::MAX - step, |more| is_certain((pointer, pointer), (step, step + more))),
    );
    let low =
        pointer - widest(ANYWHERE + pointer, |more| is_certain((pointer - more, pointer), steps));
    let high =
        pointer + widest(ANYWHERE - pointer, |more| is_certain((low, pointer + more), steps));
    let mut estimator =
        Estimator { machine, pointers: (low, high), steps, own_cell: None, traps: Some(traps) };
    estimator.range(condition);
    if (low, high) != (-ANYWHERE, ANYWHERE) {
        let pointer_guard = Extent { low: CellIndex(low), high: CellIndex(high) };
        traps.pointer_guard =
            Some(traps.pointer_guard.map_or(pointer_guard, |other| other.within(pointer_guard)));
    }
    Step(steps.1.cast_unsigned()).ahead(1)
}

/// A range of values of the cell under the pointer, round its present one, for which the condition
/// is always false. `None` if the range is too small to be worth compiling a test for.
pub fn false_values(condition: &Node, machine: &Machine) -> Option<RangeInclusive<u32>> {
    const FEWEST_VALUES: i64 = 16;
    let value = i64::from(machine.cell());
    let max = i64::from(machine.tape.width().max());
    let is_false = |values: ValueRange| {
        let mut needed = Traps::default();
        let pointers = (-ANYWHERE, ANYWHERE);
        let steps = (0, i64::MAX);
        let range = Estimator {
            machine,
            pointers,
            steps,
            own_cell: Some(values),
            traps: Some(&mut needed),
        }
        .range(condition);
        range.and_then(truth) == Some(false) && needed.is_empty()
    };
    is_false((value, value)).then_some(())?;
    let low = value - widest(value, |more| is_false((value - more, value)));
    let high = value + widest(max - value, |more| is_false((low, value + more)));
    (high - low >= FEWEST_VALUES).then_some(low as u32..=high as u32)
}

/// The greatest number up to `most` that passes a test which all smaller ones pass, or else 0.
fn widest(most: i64, passes: impl Fn(i64) -> bool) -> i64 {
    if passes(most) {
        return most;
    }
    let mut passed = 0;
    let mut failed = most;
    while failed - passed > 1 {
        let trial = passed + ((failed - passed) / 2).min(passed + 1);
        (passed, failed) = if passes(trial) { (trial, failed) } else { (passed, trial) };
    }
    passed
}

fn truth((low, high): ValueRange) -> Option<bool> {
    match (low, high) {
        (0, 0) => Some(false),
        _ => (low > 0 || high < 0).then_some(true),
    }
}

fn of_truth(truth: Option<bool>) -> ValueRange {
    truth.map_or((0, 1), |truth| (truth.into(), truth.into()))
}

/// Works out the values that an expression may have over ranges of the pointer and the step.
struct Estimator<'a> {
    machine: &'a Machine,
    pointers: ValueRange,
    steps: ValueRange,
    /// The values to assume for the cell under the pointer, in place of reading it.
    own_cell: Option<ValueRange>,
    /// Gets a trap for each other value that is relied on.
    traps: Option<&'a mut Traps>,
}

impl Estimator<'_> {
    /// `None` if working it out may fail.
    fn range(&mut self, node: &Node) -> Option<ValueRange> {
        let exactly = |value| (value, value);
        Some(match node {
            Node::Number(number) => exactly(*number),
            Node::Pointer => self.pointers,
            Node::Step => self.steps,
            Node::Count(count) => {
                let event = if matches!(count, Count::InputBytes | Count::InputBits) {
                    TrapEvent::Input
                } else {
                    TrapEvent::Output
                };
                if let Some(traps) = &mut self.traps {
                    traps.events.insert(event);
                }
                exactly(count.at(&self.machine.now))
            }
            Node::Cell(index)
                if **index == Node::Pointer
                    && let Some(values) = self.own_cell =>
            {
                values
            }
            Node::Cell(index) => match self.range(index)? {
                (low, high) if low == high => {
                    if let Some(traps) = &mut self.traps {
                        traps.cells.extend(CellIndex::checked(low));
                    }
                    exactly(self.machine.tape.get(CellIndex(low)).into())
                }
                _ => (0, self.machine.tape.width().max().into()),
            },
            Node::Unary(operator, operand) => match (operator, self.range(operand)?) {
                (Unary::Negate, (low, high)) => (high.saturating_neg(), low.saturating_neg()),
                (Unary::Complement, (low, high)) => (!high, !low),
                (Unary::Not, range) => of_truth(truth(range).map(|truth| !truth)),
            },
            Node::Binary(operator, _, operands) => {
                let left = self.range(&operands[0])?;
                match (operator, truth(left)) {
                    (Binary::And, Some(false)) | (Binary::Or, Some(true)) => of_truth(truth(left)),
                    _ => combine(*operator, left, self.range(&operands[1])?)?,
                }
            }
        })
    }
}

fn combine(operator: Binary, left: ValueRange, right: ValueRange) -> Option<ValueRange> {
    let corners = [(left.0, right.0), (left.0, right.1), (left.1, right.0), (left.1, right.1)];
    let [a, b, c, d] = corners.map(|(left, right)| operator.apply(left, right).ok());
    let a = a?;
    let b = b?;
    let c = c?;
    let d = d?;
    let between_corners = (a.min(b).min(c).min(d), a.max(b).max(c).max(d));
    let are_apart = left.1 < right.0 || right.1 < left.0;
    Some(match operator {
        _ if left.0 == left.1 && right.0 == right.1 => between_corners,
        Binary::And | Binary::Or => match truth(right) {
            Some(decides) if decides == (operator == Binary::Or) || truth(left).is_some() => {
                of_truth(Some(decides))
            }
            _ => (0, 1),
        },
        Binary::Equal | Binary::NotEqual if !are_apart => (0, 1),
        Binary::Divide | Binary::Remainder if truth(right).is_none() => return None,
        Binary::Remainder | Binary::BitAnd | Binary::BitOr | Binary::BitXor => (i64::MIN, i64::MAX),
        // The other operators are monotonic in each operand, so their extremes are at the corners.
        _ => between_corners,
    })
}
