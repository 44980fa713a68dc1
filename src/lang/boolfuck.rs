//! How Brainfuck is written in Boolfuck, whose cells are single bits.
//!
//! Each Brainfuck cell takes nine bits: cell n is a *guard bit* at index 9n, and then its byte, low
//! bit first. The guard bit is zero between commands, which gives the loops that scan a byte a
//! place to stop.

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

/// Whether a program seems to be a translation from Brainfuck, and so to have guard bits. It does
/// if the code for a `+`, `-` or `[` is found near its start.
pub fn looks_translated(program: &Program) -> bool {
    const MAX_COMMANDS_SEARCHED: usize = 4096;
    let first_commands: String = Pc(0)
        .up_to(program.end())
        .take(MAX_COMMANDS_SEARCHED)
        .map(|pc| program.spell(pc))
        .collect();
    [Op::Increment, Op::Decrement, Op::Open]
        .into_iter()
        .filter_map(expansion)
        .any(|code| first_commands.contains(code))
}
