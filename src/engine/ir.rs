//! The intermediate representation (IR): the small instructions that a region is compiled to, and
//! that both back ends run.
//!
//! Two kinds of bookkeeping are put off, so that straight code does none at all. Moves are not
//! made: the *pointer register* stays where it is, and cells are named by their offsets from it.
//! Steps are not *charged* (taken from the fuel) one by one, but in bulk, mostly at the end of a
//! loop's turn. The compiler knows at each instruction how far behind both are, and records that in
//! a [`DeoptState`] wherever code is entered or left.
//!
//! For example, `>+>++.` becomes `[1] += 1; [2] += 2; leave`, where `[1]` is the cell at offset 1.
//! The exit's state says that the true pointer is 2 cells past the register, and that 5 steps have
//! not been charged.

use super::offsets::{Bounds, Offset};
use super::summary::{RoundTrip, Scan, Sweep};
use crate::lang::{CellIndex, LoopId, Pc};

/// The compiled form of one region.
#[derive(Clone, Debug, Default)]
pub struct RegionIr {
    pub insts: Vec<Inst>,
    pub entry_points: Vec<EntryPoint>,
    pub exits: Vec<ExitPoint>,
}

/// An index into [`RegionIr::insts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

/// An index into [`RegionIr::exits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExitId(pub u32);

/// How to convert between the registers and the true machine, just before the command `pc`.
/// ("Deoptimisation" is a JIT's word for going back from compiled code to its interpreter.)
#[derive(Clone, Copy, Debug)]
pub struct DeoptState {
    pub pc: Pc,
    /// The true pointer is this far from the pointer register.
    pub pointer_offset: Offset,
    /// The steps that have been taken but not yet charged to the fuel.
    pub uncharged: i64,
}

/// A place at which compiled code leaves.
#[derive(Clone, Copy, Debug)]
pub struct ExitPoint {
    /// How to get the true machine from the registers.
    pub state: DeoptState,
    /// The loop about which the compiler guessed wrong, if that is why code leaves here.
    pub wrong_guess: Option<LoopId>,
}

/// A place at which compiled code can be entered, provided that the cells in `assumes` are in use.
#[derive(Clone, Copy, Debug)]
pub struct EntryPoint {
    pub state: DeoptState,
    /// The cells that must be in use, by their offsets from the pointer register.
    pub assumes: Bounds,
    pub label: Label,
}

/// A 64-bit temporary variable. No temporary holds a needed value across a bracket, a scan or an
/// entry point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::min_ident_chars, reason = "temporaries are named by letters, as registers are")]
pub enum Temp {
    A,
    B,
    C,
    D,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// At this distance from the pointer register.
    Cell(Offset),
    Temp(Temp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Constant(i64),
    /// A temporary multiplied by a constant.
    Times(Temp, i32),
}

/// An instruction. One that leaves through its `exit` has changed nothing, unless its comment says
/// so.
#[derive(Clone, Debug)]
pub enum Inst {
    /// Copies the cell at the offset `at` to a temporary.
    Load {
        to: Temp,
        at: Offset,
    },
    /// A temporary that is stored with a factor of 1 must already fit in a cell.
    Set {
        to: Location,
        value: Value,
    },
    Add {
        to: Location,
        value: Value,
    },
    /// Wraps at 64 bits, unless it has an exit for a product that overflows.
    Multiply {
        to: Temp,
        by: Temp,
        overflow: Option<ExitId>,
    },
    /// Lowers `temp` to the value of `to`, if that is less.
    Min {
        temp: Temp,
        to: Temp,
    },
    /// Cuts a temporary to the width of a cell.
    Wrap(Temp),
    ShiftRight {
        temp: Temp,
        bits: u8,
    },
    /// Takes steps from the fuel, and does not look at what is left.
    Charge(Value),
    /// Charges steps, and then leaves if the fuel has run out.
    ChargeOrLeave {
        steps: i32,
        exit: ExitId,
    },
    /// Makes sure that there is fuel for a counted loop, by drawing on the rest of the budget if
    /// need be. Leaves if that cannot be done.
    Refuel {
        steps: Temp,
        exit: ExitId,
    },
    /// `Refuel` and then `Charge`.
    RefuelAndCharge {
        steps: Temp,
        exit: ExitId,
    },
    /// Adds to a loop's count of turns, for the profile.
    Tally {
        id: LoopId,
        turns: Temp,
    },
    /// A bounds check: marks cells as used, or leaves if they are beyond the tape's headroom. Does
    /// nothing if the temporary `unless_zero` is zero.
    MarkUsed {
        bounds: Bounds,
        unless_zero: Option<Temp>,
        exit: ExitId,
    },
    Jump {
        when: Condition,
        to: JumpTarget,
    },
    /// A loop's opening bracket, which jumps to `skip` if the test fails. The loop ends with a
    /// `Repeat` or a `Join`.
    Enter {
        test: LoopTest,
        skip: Label,
    },
    /// At the head of a loop that might be leapt over: counts down, and leaves at zero so that a
    /// leap can be tried.
    Probe {
        probe: ProbeId,
        exit: ExitId,
    },
    /// Adds to the turn that the innermost loop is on. `depth` is how many loops enclose it.
    CountTurns {
        depth: u32,
        turns: Temp,
    },
    /// A closing bracket. It charges the turn's steps and leaves if the fuel has run out. Then it
    /// moves the pointer register by `stride`, and jumps to `head` if the test holds.
    Repeat {
        test: LoopTest,
        steps: i32,
        stride: Offset,
        head: Label,
        exit: ExitId,
    },
    /// The closing bracket of a loop that never repeats, where control joins the jump that skips
    /// the loop. It charges the steps, and moves the pointer register.
    Join {
        steps: i32,
        stride: Offset,
    },
    Scan(Box<ScanInst>),
    Sweep(Box<SweepInst>),
    RoundTrip(Box<RoundTripInst>),
}

/// When a jump is taken.
#[derive(Clone, Debug)]
pub enum Condition {
    Always,
    Zero(Location),
    NonZero(Location),
    /// The cell's value is not in `low..=high`.
    ValueOutside {
        at: Offset,
        low: u32,
        high: u32,
    },
    /// The cell at the offset `at` is not the tape's cell number `cell`.
    NotTapeCell {
        at: Offset,
        cell: CellIndex,
    },
    /// Some cell within the bounds is not in use.
    AnyUnused(Bounds),
    /// One of the cells is watched, and the temporary `unless_zero`, if there is one, is not zero.
    Watched {
        cells: Box<[Offset]>,
        unless_zero: Option<Temp>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JumpTarget {
    /// Always a later instruction.
    Label(Label),
    Exit(ExitId),
}

/// Which of the probes' countdowns a loop uses. In a program with over 65,536 loops, loops share
/// them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProbeId(pub u16);

impl ProbeId {
    pub fn for_loop(id: LoopId) -> Self {
        Self(id.0 as u16)
    }

    /// How many countdowns a program with so many loops has.
    pub fn count(loops: usize) -> usize {
        loops.min(1 << u16::BITS)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// What a bracket or a jump requires of a cell. Most loops run while it is not zero, but Boop also
/// has loops that run while it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellCondition {
    NonZero,
    Zero,
}

impl CellCondition {
    pub fn opposite(self) -> Self {
        if self == Self::Zero { Self::NonZero } else { Self::Zero }
    }

    pub fn holds_for(self, cell: u32) -> bool {
        (cell == 0) == (self == Self::Zero)
    }
}

/// What a loop's brackets test.
#[derive(Clone, Copy, Debug)]
pub struct LoopTest {
    pub at: Offset,
    pub runs_while: CellCondition,
    /// How many loops enclose it, which says where its current turn is counted.
    pub depth: u32,
}

/// Whether some code checks the fuel before it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FuelCheck {
    Needed,
    /// An earlier check has allowed for its steps.
    Covered,
}

/// A whole loop such as `[>>]`. Afterwards the pointer register is the true pointer.
#[derive(Clone, Copy, Debug)]
pub struct ScanInst {
    pub id: LoopId,
    /// The first cell that it tests.
    pub from: Offset,
    pub summary: Scan,
    /// For a scan of up to [`Self::MAX_UNCHECKED_TURNS`] turns. A longer one always needs the
    /// check.
    pub fuel_check: FuelCheck,
    pub exit: ExitId,
}

impl ScanInst {
    /// The most turns that a scan may take with no check of the fuel.
    pub const MAX_UNCHECKED_TURNS: i64 = 64;
}

/// At the head of a sweep: does any number of its turns except the last, as far as the fuel allows.
#[derive(Clone, Debug)]
pub struct SweepInst {
    pub id: LoopId,
    pub test: LoopTest,
    pub summary: Sweep,
}

/// Two scans over bits: one to the right along a row of equal bits, and one back. It leaves unless
/// the row is short, and the bit before it is a zero at which the second scan stops.
#[derive(Clone, Copy, Debug)]
pub struct RoundTripInst {
    /// The bit before the row, where the pointer ends.
    pub home: Offset,
    pub summary: RoundTrip,
    pub exit: ExitId,
}
