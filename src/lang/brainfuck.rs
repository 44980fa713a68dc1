//! Brainfuck: byte cells and byte streams.

use super::dialect::Definition;
use super::{CellWidth, IoUnit, Op, Rules, TapeShape};

pub const DEFINITION: Definition = Definition {
    name: "Brainfuck",
    endings: &["b", "bf"],
    commands: &[
        ('>', Op::Right),
        ('<', Op::Left),
        ('+', Op::Increment),
        ('-', Op::Decrement),
        ('[', Op::Open),
        (']', Op::Close),
        ('.', Op::Write),
        (',', Op::Read),
        ('#', Op::DumpCells),
    ],
    defaults: Rules::new(CellWidth::Eight, TapeShape::GrowsBothWays, IoUnit::Byte),
};
