//! Boolfuck: one-bit cells, and streams that travel least significant bit first.

use super::dialect::Definition;
use super::{CellWidth, IoUnit, Op, Pc, Program, Rules, TapeShape};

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

/// Whether a program starts as a translation from Brainfuck does, and so has guard bits.
pub fn looks_translated(program: &Program) -> bool {
    const COMMANDS_READ: usize = 1 << 12;
    let start: String =
        Pc(0).up_to(program.end()).take(COMMANDS_READ).map(|pc| program.spell(pc)).collect();
    [Op::Increment, Op::Decrement, Op::Open]
        .into_iter()
        .filter_map(expansion)
        .any(|code| start.contains(code))
}
