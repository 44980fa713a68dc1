//! Hakerh400's Boolshit: one-bit cells and no I/O. Its answer is read off the tape.

use super::dialect::Definition;
use super::{CellWidth, IoUnit, Op, Rules, TapeShape};

pub const DEFINITION: Definition = Definition {
    name: "Boolshit",
    endings: &["boolshit", "bsh"],
    commands: &[
        ('>', Op::Right),
        ('<', Op::Left),
        ('~', Op::Increment),
        ('[', Op::Open),
        (']', Op::Close),
        ('#', Op::DumpCells),
    ],
    defaults: Rules::new(CellWidth::One, TapeShape::GrowsRight, IoUnit::Bit),
};
