//! The usual reasons for wrong output that are no slip in the code.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::trial::{Example, Judge, Patience, Verdict};
use crate::engine::{Budget, Engine, EngineKind, Outcome, Traps};
use crate::lang::{CellWidth, EndOfInput, Program, Rules};
use crate::vm::{Blocked, DumpPolicy, Machine, Streams};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    MissingLastNewline,
    ExtraLastNewline,
    /// The expected text has CR LF where the output has LF.
    ExpectedCrLf,
    WroteCrLf,
    /// The expected text has a backslash and an n where the output has a newline.
    LiteralEscape,
    MirroredBits,
}

impl Cause {
    /// Both start at the first byte that differs. `actual` needs only its next few whole bytes.
    pub fn of(expected: &[u8], actual: &[u8]) -> Option<Self> {
        Some(match (expected, actual) {
            (b"\n" | b"\r\n", []) => Self::MissingLastNewline,
            ([], b"\n" | b"\r\n") => Self::ExtraLastNewline,
            ([b'\r', b'\n', ..], [b'\n', ..]) => Self::ExpectedCrLf,
            ([b'\n', ..], [b'\r', b'\n', ..] | b"\r") => Self::WroteCrLf,
            ([b'\\', b'n', ..], [b'\n', ..]) | (br"\n", []) => Self::LiteralEscape,
            ([_, ..], [_, ..])
                if expected.iter().zip(actual).take(4).all(|(a, b)| a.reverse_bits() == *b) =>
            {
                Self::MirroredBits
            }
            _ => return None,
        })
    }
}

/// The usual cause that the program's own output shows, if it is written in time.
pub fn usual_cause(
    program: &Arc<Program>,
    example: &Example,
    kind: EngineKind,
    time: Duration,
) -> Option<Cause> {
    const BYTES_AFTER: usize = 8;
    let (order, mut streams) = (example.rules.bit_order, Streams::new(example.input.clone()));
    let expected = example.expected.bytes(order);
    streams.set_order(order);
    (streams.capacity, streams.dump_policy) = (expected.len() + BYTES_AFTER, DumpPolicy::SkipHash);
    let budget = Budget { until: example.step_limit, deadline: Some(Instant::now() + time) };
    let mut machine = Machine::new(program, example.rules);
    let outcome = Engine::new(Arc::clone(program), kind).advance(
        &mut machine,
        &mut streams,
        budget,
        &Traps::default(),
    );
    let actual = streams.output.bytes(order);
    let same =
        expected.iter().zip(&*actual).take_while(|(wanted, written)| wanted == written).count();
    let has_ended = outcome == Outcome::Blocked(Blocked::Halted);
    Cause::of(&expected[same..], &actual[same..]).filter(|_| has_ended || actual.len() > same + 2)
}

/// Another cell width or end of input under which the program is right, if one shows in time.
pub fn other_rules(
    program: &Arc<Program>,
    example: &Example,
    kind: EngineKind,
    time: Duration,
) -> Option<Rules> {
    use CellWidth::{Eight, Sixteen, ThirtyTwo};
    use EndOfInput::{MinusOne, Unchanged, Zero};
    let (given, deadline) = (example.rules, Instant::now() + time);
    if given.width == CellWidth::One {
        return None;
    }
    let endings = [given.end_of_input, Zero, MinusOne, Unchanged];
    let endings = &endings[..if program.ops().iter().any(|op| op.reads()) { 4 } else { 1 }];
    let mut open: Vec<Rules> = Vec::new();
    for width in [given.width, Eight, Sixteen, ThirtyTwo] {
        for &end_of_input in endings {
            let rules = Rules { width, end_of_input, ..given };
            open.extend((rules != given && !open.contains(&rules)).then_some(rules));
        }
    }
    // One change is likelier than two.
    open.sort_by_key(|rules| {
        rules.width != given.width && rules.end_of_input != given.end_of_input
    });
    let (mut judge, mut patience) =
        (Judge::new(example), Patience { time: time / 64, steps: None });
    while !open.is_empty() && Instant::now() < deadline {
        for rules in std::mem::take(&mut open) {
            match judge.judge(program, Machine::new(program, rules), kind, patience, || {
                Instant::now() >= deadline
            }) {
                Verdict::Right { .. } => return Some(rules),
                Verdict::Wrong => {}
                Verdict::Undecided => open.push(rules),
            }
        }
        patience.time *= 8;
    }
    None
}
