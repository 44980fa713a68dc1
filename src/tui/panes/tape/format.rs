//! The ways in which a tape can be shown. `x` goes through those that suit the program.

use crate::lang::BitOrder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeFormat {
    Decimal,
    Hex,
    Binary,
    Character,
    /// Bits, one after another. This and the formats below are for tapes of one-bit cells.
    Ungrouped,
    /// Bits in groups of eight.
    Bytes,
    /// A guard bit and then eight bits, which is how a translation stores a Brainfuck cell.
    GuardedBytes,
    /// Bits grouped into Boolshit's strings.
    Strings,
}

impl TapeFormat {
    pub fn name(self, order: BitOrder) -> &'static str {
        match self {
            Self::Decimal => "decimal",
            Self::Hex => "hex",
            Self::Binary => "binary",
            Self::Character => "characters",
            Self::Ungrouped => "bits",
            Self::Bytes if order == BitOrder::HighFirst => "bytes, high bit first",
            Self::Bytes => "bytes, low bit first",
            Self::GuardedBytes => "guard + 8 bits, low bit first",
            Self::Strings => "strings: a 1 before each bit, a 0 at the end",
        }
    }

    /// How many cells belong together. The view starts at a multiple of this, where it can.
    pub fn group_size(self) -> i64 {
        match self {
            Self::Bytes | Self::Ungrouped => 8,
            Self::GuardedBytes => 9,
            _ => 1,
        }
    }
}
