//! The small operations that both back ends run.
//!
//! Two things are settled lazily, so that straight code does no bookkeeping at all. The
//! pointer register lags behind the true pointer by a known *cursor*, and the fuel lags behind
//! the true step count by a known number of *uncharged* steps. A [`DeoptState`] records both
//! wherever code is entered or left.

use super::offsets::{Bounds, Offset};
use super::summary::{RoundTrip, Scan, Sweep};
use crate::lang::{CellIndex, LoopId, Pc};

/// The compiled form of one region.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub insts: Vec<Inst>,
    pub entry_points: Vec<EntryPoint>,
    pub exits: Vec<ExitPoint>,
}

/// An index into [`Unit::insts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

/// An index into [`Unit::exits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExitId(pub u32);

/// How the registers map to the true machine, just before the command `pc`.
#[derive(Clone, Copy, Debug)]
pub struct DeoptState {
    pub pc: Pc,
    pub pointer_offset: Offset,
    pub uncharged: i64,
}

#[derive(Clone, Copy, Debug)]
pub struct ExitPoint {
    pub state: DeoptState,
    /// The loop about which the compiler guessed wrong, if that is why code leaves here.
    pub wrong_guess: Option<LoopId>,
}

/// A place at which compiled code can be entered, provided that `assumes` holds.
#[derive(Clone, Copy, Debug)]
pub struct EntryPoint {
    pub state: DeoptState,
    pub assumes: Bounds,
    pub label: Label,
}

/// A 64-bit temporary. None is live at a bracket, a scan or an entry point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    Times(Temp, i32),
}

/// An instruction that leaves through its `exit` has changed nothing, unless it says so.
#[derive(Clone, Debug)]
pub enum Inst {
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
    /// Keeps the lesser of two temporaries.
    Limit {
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
    /// Makes sure of the fuel for a counted loop, from the budget if need be.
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
    /// Counts cells as used, or leaves if they are beyond the tape's headroom.
    Reach {
        bounds: Bounds,
        unless_zero: Option<Temp>,
        exit: ExitId,
    },
    Jump {
        when: Condition,
        to: JumpTarget,
    },
    /// A loop's opening bracket. The loop ends with a `Repeat` or a `Join`.
    Enter {
        test: LoopTest,
        skip: Label,
    },
    /// At the head of a loop that might be leapt over: counts down, and leaves at zero.
    Probe {
        probe: ProbeId,
        exit: ExitId,
    },
    /// Adds to the turn that the innermost loop is on.
    CountTurns {
        depth: u32,
        turns: Temp,
    },
    /// A closing bracket: charges or leaves, moves the pointer register, and tests.
    Repeat {
        test: LoopTest,
        steps: i32,
        stride: Offset,
        head: Label,
        exit: ExitId,
    },
    /// A closing bracket that is known not to repeat: charges steps, and moves.
    Join {
        steps: i32,
        stride: Offset,
    },
    Scan(Box<ScanInst>),
    Sweep(Box<SweepInst>),
    RoundTrip(Box<RoundTripInst>),
}

#[derive(Clone, Debug)]
pub enum Condition {
    Always,
    Zero(Location),
    NonZero(Location),
    /// The cell's value is not in `low..=high`.
    Outside {
        at: Offset,
        low: u32,
        high: u32,
    },
    /// The place is not that cell of the tape.
    Elsewhere {
        at: Offset,
        cell: CellIndex,
    },
    /// Some cell within the bounds is not in use.
    Unused(Bounds),
    /// One of the cells is watched.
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

/// Which of the probes' countdowns a loop uses. In a huge program, loops share them.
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

/// What a bracket needs of its cell for the loop to run.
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

/// The cell that a loop tests, and where its turns are counted.
#[derive(Clone, Copy, Debug)]
pub struct LoopTest {
    pub at: Offset,
    pub runs_while: CellCondition,
    pub depth: u32,
}

/// Whether the fuel is checked here, or an earlier check has left room for the cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FuelCheck {
    Needed,
    Covered,
}

/// A whole loop such as `[>>]`. Afterwards the pointer register is the true pointer.
#[derive(Clone, Copy, Debug)]
pub struct ScanInst {
    pub id: LoopId,
    pub from: Offset,
    pub summary: Scan,
    /// For a scan of up to [`Self::SHORT`] turns. A longer one always needs the check.
    pub fuel_check: FuelCheck,
    pub exit: ExitId,
}

impl ScanInst {
    pub const SHORT: i64 = 64;
}

/// At the head of a sweep: does any number of its turns but the last, fuel permitting.
#[derive(Clone, Debug)]
pub struct SweepInst {
    pub id: LoopId,
    pub test: LoopTest,
    pub summary: Sweep,
}

/// Two scans over bits: one to the right along a run, and one back. It leaves unless the run is
/// short, and the bit before it is a zero at which the second scan stops.
#[derive(Clone, Copy, Debug)]
pub struct RoundTripInst {
    /// The bit before the run.
    pub home: Offset,
    pub summary: RoundTrip,
    pub exit: ExitId,
}
