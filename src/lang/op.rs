//! The commands of all four languages, as one set.

/// A command. "The cell" is the one under the pointer, and the ASCII symbols are Brainfuck's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    /// `<` moves the pointer one cell left.
    Left,
    /// `>` moves the pointer one cell right.
    Right,
    /// `+` adds one to the cell, which flips a one-bit cell.
    Increment,
    /// `-` takes one from the cell.
    Decrement,
    /// `,` reads input into the cell.
    Read,
    /// `.` writes the cell to the output.
    Write,
    /// `[` skips its loop if the cell is zero.
    Open,
    /// `]` repeats its loop unless the cell is zero.
    Close,
    /// `#` *dumps* the first cells: it shows their values for debugging, separately from the
    /// output.
    DumpCells,
    // The rest are Boop's alone. Its 👉 changes the meaning of the symbol after it.
    /// 👉😾 doubles the pointer, which is the index of the cell.
    DoublePointer,
    /// 👉😺 halves the pointer.
    HalvePointer,
    /// 👉😸 doubles the cell.
    ShiftLeft,
    /// 👉😿 halves the cell.
    ShiftRight,
    /// 👉😼 reads a decimal number.
    ReadNumber,
    /// 👉😽 writes the cell as a decimal number.
    WriteNumber,
    /// 👉😻 opens a loop that runs while the cell is zero.
    OpenWhileZero,
    /// The 🙀 that closes such a loop.
    CloseWhileZero,
    /// 💩 dumps the memory, and names the command that ran last.
    DumpWithLast,
    /// 👉💩 dumps the memory, and names the next command.
    DumpWithNext,
    /// 👉👉 "boops the user": it makes a dump that is just a 🫵.
    BoopUser,
}

impl Op {
    pub fn opens_loop(self) -> bool {
        matches!(self, Self::Open | Self::OpenWhileZero)
    }

    pub fn closes_loop(self) -> bool {
        matches!(self, Self::Close | Self::CloseWhileZero)
    }

    pub fn is_bracket(self) -> bool {
        self.opens_loop() || self.closes_loop()
    }

    /// Whether this bracket's loop runs for a cell of this value.
    pub fn loops_on(self, value: u32) -> bool {
        (value == 0) == matches!(self, Self::OpenWhileZero | Self::CloseWhileZero)
    }

    /// The command that does the reverse, and so is most easily typed in its place.
    pub fn opposite(self) -> Option<Self> {
        match self {
            Self::Left => Some(Self::Right),
            Self::Right => Some(Self::Left),
            Self::Increment => Some(Self::Decrement),
            Self::Decrement => Some(Self::Increment),
            Self::Read => Some(Self::Write),
            Self::Write => Some(Self::Read),
            _ => None,
        }
    }

    /// The value that this command gives a cell, before it is wrapped to the cell's width. A
    /// command that does no arithmetic returns `value` as it is.
    #[inline(always)]
    pub fn exact_result(self, value: u32) -> i64 {
        let value = i64::from(value);
        match self {
            Self::Increment => value + 1,
            Self::Decrement => value - 1,
            Self::ShiftLeft => value << 1,
            Self::ShiftRight => value >> 1,
            _ => value,
        }
    }

    /// Whether it only moves or adds, so that many in a row come to one move or one sum.
    #[inline]
    pub fn is_move_or_add(self) -> bool {
        matches!(self, Self::Left | Self::Right | Self::Increment | Self::Decrement)
    }

    /// How far it moves the pointer: 1 for `>`, -1 for `<`, and 0 for anything else. That includes
    /// doubling and halving the pointer, whose distance varies.
    pub fn pointer_shift(self) -> i64 {
        i64::from(self == Self::Right) - i64::from(self == Self::Left)
    }

    pub fn reads_input(self) -> bool {
        matches!(self, Self::Read | Self::ReadNumber)
    }

    pub fn writes_output(self) -> bool {
        matches!(self, Self::Write | Self::WriteNumber)
    }

    pub fn stores_to_cell(self) -> bool {
        use Op::{Decrement, Increment, ShiftLeft, ShiftRight};
        self.reads_input() || matches!(self, Increment | Decrement | ShiftLeft | ShiftRight)
    }

    /// Whether it makes a dump.
    pub fn dumps(self) -> bool {
        use Op::{BoopUser, DumpCells, DumpWithLast, DumpWithNext};
        matches!(self, DumpCells | DumpWithLast | DumpWithNext | BoopUser)
    }
}
