//! The commands of all four languages, as one set.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Left,
    Right,
    /// On a one-bit cell this is the flip.
    Increment,
    Decrement,
    Read,
    Write,
    Open,
    Close,
    /// `#`
    DumpCells,
    // The rest are Boop's alone.
    DoublePointer,
    HalvePointer,
    ShiftLeft,
    ShiftRight,
    ReadNumber,
    WriteNumber,
    OpenWhileZero,
    CloseWhileZero,
    /// 💩
    DumpWithLast,
    /// 👉💩
    DumpWithNext,
    /// 👉👉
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

    pub fn reads(self) -> bool {
        matches!(self, Self::Read | Self::ReadNumber)
    }

    pub fn writes(self) -> bool {
        matches!(self, Self::Write | Self::WriteNumber)
    }

    pub fn stores_to_cell(self) -> bool {
        use Op::{Decrement, Increment, ShiftLeft, ShiftRight};
        self.reads() || matches!(self, Increment | Decrement | ShiftLeft | ShiftRight)
    }

    /// Whether it goes to the debug stream.
    pub fn dumps(self) -> bool {
        use Op::{BoopUser, DumpCells, DumpWithLast, DumpWithNext};
        matches!(self, DumpCells | DumpWithLast | DumpWithNext | BoopUser)
    }
}
