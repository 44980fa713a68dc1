//! How Brainfuck is written in Boolfuck, whose cells are single bits.
//!
//! Each Brainfuck cell takes nine: cell n is a *guard bit* at 9n, and then its byte, low bit first.
//! The guard bit is zero between commands, which gives the loops that scan a byte a place to stop.

use super::{Op, Pc, Program};

/// The Boolfuck code for a Brainfuck command, or `None` for a command that Brainfuck lacks.
///
/// The table is Sam Hughes's, with an improvement by Daniel Cristofani.
pub fn expansion(op: Op) -> Option<&'static str> {
    match op {
        Op::Increment => Some(">[>]+<[+<]>>>>>>>>>[+]<<<<<<<<<"),
        Op::Decrement => Some(">>>>>>>>>+<<<<<<<<+[>+]<[<]>>>>>>>>>[+]<<<<<<<<<"),
        Op::Left => Some("<<<<<<<<<"),
        Op::Right => Some(">>>>>>>>>"),
        Op::Read => Some(">,>,>,>,>,>,>,>,<<<<<<<<"),
        Op::Write => Some(">;>;>;>;>;>;>;>;<<<<<<<<"),
        Op::Open => Some(">>>>>>>>>+<<<<<<<<+[>+]<[<]>>>>>>>>>[+<<<<<<<<[>]+<[+<]"),
        Op::Close => Some(">>>>>>>>>+<<<<<<<<+[>+]<[<]>>>>>>>>>]<[+<]"),
        Op::DumpCells => Some("#"),
        _ => None,
    }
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
