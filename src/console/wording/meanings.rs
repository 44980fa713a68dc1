//! What each command of a language does, and what the bit orders are called.
//!
//! The commands that Brainfuck lacks are Boop's. To *dump* the cells is to record them for the user
//! to see. Boop's `BoopUser` "boops you": it only dumps a finger emoji that points at the user.

use crate::lang::{BitOrder, CellWidth, Dialect, IoUnit, Op};

/// `low bit first` or `high bit first`.
pub fn bit_order(order: BitOrder) -> &'static str {
    match order {
        BitOrder::LowFirst => "low bit first",
        BitOrder::HighFirst => "high bit first",
    }
}

/// What a command does in this language, such as `move the pointer left`.
pub fn meaning(op: Op, dialect: Dialect) -> &'static str {
    let rules = dialect.defaults();
    match (op, rules.io) {
        (Op::Left, _) => "move the pointer left",
        (Op::Right, _) => "move the pointer right",
        (Op::Increment, _) if rules.width == CellWidth::One => "flip the cell's bit",
        (Op::Increment, _) => "add 1 to the cell",
        (Op::Decrement, _) => "take 1 from the cell",
        (Op::Read, IoUnit::Bit) => "read a bit",
        (Op::Read, IoUnit::Byte) => "read a byte",
        (Op::Read, IoUnit::Character) => "read a character",
        (Op::Write, IoUnit::Bit) => "write the cell's bit",
        (Op::Write, IoUnit::Byte) => "write the cell as a byte",
        (Op::Write, IoUnit::Character) => "write it as a character",
        (Op::Open, _) => "loop while the cell is not 0",
        (Op::Close | Op::CloseWhileZero, _) => "end of the loop",
        (Op::DumpCells | Op::DumpWithLast, _) => "dump the cells",
        (Op::DoublePointer, _) => "double the pointer",
        (Op::HalvePointer, _) => "halve the pointer",
        (Op::ShiftLeft, _) => "double the cell",
        (Op::ShiftRight, _) => "halve the cell",
        (Op::ReadNumber, _) => "read a decimal number",
        (Op::WriteNumber, _) => "write it in decimal",
        (Op::OpenWhileZero, _) => "loop while the cell is 0",
        (Op::DumpWithNext, _) => "dump, with the next command",
        (Op::BoopUser, _) => "boop you",
    }
}
