//! The usual reasons for wrong output that are no slip in the code.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::trial::{Example, Judge, Patience, Verdict};
use crate::engine::EngineKind;
use crate::lang::{CellWidth, EndOfInput, Program, Rules};
use crate::vm::Machine;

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
            ([b'\\', b'n', ..], [b'\n', ..]) => Self::LiteralEscape,
            ([_, ..], [_, ..])
                if expected.iter().zip(actual).take(4).all(|(a, b)| a.reverse_bits() == *b) =>
            {
                Self::MirroredBits
            }
            _ => return None,
        })
    }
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
