//! The optimised form of a stretch of program, which both back ends run.
//!
//! Two things are settled lazily, so that straight code does no bookkeeping at all. The
//! pointer register lags behind the true pointer by a known *cursor*, and the fuel register
//! lags behind the true step count by a known number of *pending* steps. Every [`Spot`] at
//! which code is entered or left records both.

use super::closed::{Linear, Scan, Sweep};
use crate::lang::{LoopId, Pc};

/// A distance in cells from the pointer register.
pub type Rel = i32;

/// The mask that a loop's probe uses. In a huge program, loops share them.
pub fn mask_index(id: LoopId) -> u16 {
    id.0 as u16
}

/// How many masks a program with so many loops has.
pub fn mask_count(loops: usize) -> usize {
    loops.min(1 << u16::BITS)
}

/// An index into [`Unit::insts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

/// An index into [`Unit::exits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExitId(pub u32);

/// How the registers map to the true machine, just before the command `pc`.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub pc: Pc,
    pub cursor: Rel,
    pub pending: i64,
}

/// Two independent claims: the cell at `low` is not below the used part of the tape, and the
/// cell at `high` is not above it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub low: Option<Rel>,
    pub high: Option<Rel>,
}

impl Bounds {
    pub fn at(cell: Rel) -> Self {
        Self { low: Some(cell), high: Some(cell) }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// Everything that either claims.
    pub fn and(self, other: Self) -> Self {
        Self { low: self.low.into_iter().chain(other.low).min(), high: self.high.max(other.high) }
    }

    /// Only what both claim.
    pub fn or(self, other: Self) -> Self {
        Self {
            low: self.low.zip(other.low).map(|(a, b)| a.max(b)),
            high: self.high.zip(other.high).map(|(a, b)| a.min(b)),
        }
    }

    /// The claims that do not follow from `known`.
    pub fn beyond(self, known: Self) -> Self {
        Self {
            low: self.low.filter(|&low| known.low.is_none_or(|safe| low < safe)),
            high: self.high.filter(|&high| known.high.is_none_or(|safe| high > safe)),
        }
    }

    pub fn shifted(self, by: Rel) -> Self {
        Self { low: self.low.map(|low| low + by), high: self.high.map(|high| high + by) }
    }
}

/// A place at which compiled code can be entered, provided that `assumes` holds.
#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub spot: Spot,
    pub assumes: Bounds,
    pub label: Label,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
}

/// What a bracket needs of its cell for the loop to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunsOn {
    NonZero,
    Zero,
}

impl RunsOn {
    pub fn opposite(self) -> Self {
        if self == Self::Zero { Self::NonZero } else { Self::Zero }
    }
}

/// The cell that a loop tests, and where its turns are counted.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub at: Rel,
    pub runs_on: RunsOn,
    pub depth: u32,
}

/// Whether a dynamic cost is small enough to be charged without a look at the fuel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FuelCheck {
    Needed,
    Covered,
}

/// An instruction that leaves through its `exit` has changed nothing, unless it says so.
#[derive(Clone, Debug)]
pub enum Inst {
    Add {
        at: Rel,
        amount: u32,
    },
    Set {
        at: Rel,
        value: u32,
    },
    Shift {
        at: Rel,
        direction: Direction,
    },
    /// Counts cells as used, or leaves if they are beyond the tape's headroom.
    Reach {
        bounds: Bounds,
        exit: ExitId,
    },
    /// Leaves if the cell is watched.
    Unwatched {
        at: Rel,
        exit: ExitId,
    },
    /// Leaves unless the cell's value is in `low..=high`.
    Within {
        at: Rel,
        low: u32,
        high: u32,
        exit: ExitId,
    },
    /// Charges steps, and then leaves if the fuel has run out.
    Spend {
        steps: i32,
        exit: ExitId,
    },
    /// Adds to a loop's count of turns, for the profile.
    Tally {
        id: LoopId,
        turns: u32,
    },
    /// A loop's opening bracket. The loop ends with a `Repeat` or a `Join`.
    Enter {
        test: Test,
        skip: Label,
    },
    /// At the head of a loop that might be leapt over: leaves on the turns that its mask picks.
    Probe {
        /// An index into [`Frame::probe_masks`].
        mask: u16,
        depth: u32,
        exit: ExitId,
    },
    /// A closing bracket: spends, moves the pointer register, and tests.
    Repeat {
        test: Test,
        steps: i32,
        stride: Rel,
        head: Label,
        exit: ExitId,
    },
    /// A closing bracket that is known not to repeat: charges steps, and moves.
    Join {
        steps: i32,
        stride: Rel,
    },
    Transfer(Box<Transfer>),
    Shortcut(Box<Shortcut>),
    Scan(Box<ScanInst>),
    Sweep(Box<SweepInst>),
    Leave(ExitId),
}

/// A whole loop such as `[->+>++<<]`, done without a branch.
#[derive(Clone, Debug)]
pub struct Transfer {
    pub id: LoopId,
    pub counter: Rel,
    /// The counter times this is the number of turns.
    pub turns_factor: u32,
    pub targets: Vec<Target>,
    /// What the counter holds afterwards: 0, unless the next commands set it anyway.
    pub leaves: u32,
    pub turn_steps: u32,
    pub fuel_check: FuelCheck,
    /// What is reached if there are any turns, and is not known to be used already.
    pub reach: Bounds,
    pub exit: ExitId,
}

#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub at: Rel,
    /// What one turn adds.
    pub gain: u32,
    pub starts_at_zero: bool,
}

/// At the head of a loop with inner loops: does all remaining turns at once if they are alike.
/// If they are not, the loop's ordinary code follows.
#[derive(Clone, Debug)]
pub struct Shortcut {
    pub id: LoopId,
    pub counter: Rel,
    pub form: Linear,
    /// What must be used already, and is not known to be.
    pub reach: Bounds,
    pub done: Label,
    pub exit: ExitId,
}

/// A whole loop such as `[>>]`. Afterwards the pointer register is the true pointer.
#[derive(Clone, Copy, Debug)]
pub struct ScanInst {
    pub id: LoopId,
    pub from: Rel,
    pub form: Scan,
    /// For a scan of up to [`Self::SHORT`] turns. A longer one always needs the check.
    pub fuel_check: FuelCheck,
    pub exit: ExitId,
}

impl ScanInst {
    pub const SHORT: i64 = 64;
}

/// At the head of a sweep: does any number of its turns but the last, fuel permitting.
#[derive(Clone, Copy, Debug)]
pub struct SweepInst {
    pub id: LoopId,
    pub test: Test,
    pub form: Sweep,
}

#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub insts: Vec<Inst>,
    pub gates: Vec<Gate>,
    pub exits: Vec<Spot>,
}

/// What compiled code works on. Cells are numbered from the start of `storage`.
pub struct Frame<'a> {
    pub storage: &'a mut [u64],
    pub pointer: i64,
    pub used: [i64; 2],
    pub headroom: [i64; 2],
    pub fuel: i64,
    /// The rest of the budget. Fuel is rationed to bound the time between clock readings, but
    /// a counted loop takes no time however many steps it is, so it may draw on this.
    pub spare: i64,
    pub watched: &'a [i64],
    pub turns: &'a mut [u64],
    /// A probe leaves if the turn has none of the bits of its mask.
    pub probe_masks: &'a [u64],
    /// Turns begun, for each loop. Empty unless the code was compiled for a profile.
    pub tallies: &'a mut [u64],
}

impl Frame<'_> {
    /// Whether the claims hold for this value of the pointer register.
    #[inline(always)]
    pub fn is_used(&self, pointer: i64, bounds: Bounds) -> bool {
        bounds.low.is_none_or(|at| pointer + i64::from(at) >= self.used[0])
            && bounds.high.is_none_or(|at| pointer + i64::from(at) <= self.used[1])
    }
}
