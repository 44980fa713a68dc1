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
    /// Groups of nine, which is how a translation from Brainfuck stores each cell: a *guard bit*,
    /// which is zero so that loops over the bits stop there, and then the eight bits of the value.
    GuardedBytes,
    /// Bits grouped into the strings that Boolshit reads its tape as.
    Strings,
}

impl TapeFormat {
    /// What the pane's title calls the format. `order` is that of the program's input and output.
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
