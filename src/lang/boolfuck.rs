//! Boolfuck: one-bit cells, and streams that travel least significant bit first.

use super::dialect::Definition;
use super::{CellWidth, IoUnit, Op, Rules, TapeShape};

pub const DEFINITION: Definition = Definition {
    name: "Boolfuck",
    endings: &["boof", "bool", "boolfuck"],
    commands: &[
        ('>', Op::Right),
        ('<', Op::Left),
        ('+', Op::Increment),
        ('[', Op::Open),
        (']', Op::Close),
        (';', Op::Write),
        (',', Op::Read),
        ('#', Op::DumpCells),
    ],
    defaults: Rules::new(CellWidth::One, TapeShape::GrowsBothWays, IoUnit::Bit),
};

/// A Brainfuck command in Boolfuck. Cell n is a guard bit at 9n, then its byte, low bit first.
///
/// The table is Sam Hughes's, with an improvement by Daniel Cristofani.
pub fn expansion(op: Op) -> Option<&'static str> {
    Some(match op {
        Op::Increment => ">[>]+<[+<]>>>>>>>>>[+]<<<<<<<<<",
        Op::Decrement => ">>>>>>>>>+<<<<<<<<+[>+]<[<]>>>>>>>>>[+]<<<<<<<<<",
        Op::Left => "<<<<<<<<<",
        Op::Right => ">>>>>>>>>",
        Op::Read => ">,>,>,>,>,>,>,>,<<<<<<<<",
        Op::Write => ">;>;>;>;>;>;>;>;<<<<<<<<",
        Op::Open => ">>>>>>>>>+<<<<<<<<+[>+]<[<]>>>>>>>>>[+<<<<<<<<[>]+<[+<]",
        Op::Close => ">>>>>>>>>+<<<<<<<<+[>+]<[<]>>>>>>>>>]<[+<]",
        Op::DumpCells => "#",
        _ => return None,
    })
}
