//! Counts of steps, and how large counts are shown.

use std::fmt;

/// A point in a run: the state after this many commands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step(pub u64);

impl Step {
    pub const START: Self = Self(0);
    /// The highest step that can be counted, which stands for "no limit". It is not `u64::MAX`,
    /// because the fast engines and the debugger's expressions count steps in signed numbers.
    pub const NEVER: Self = Self(i64::MAX as u64);

    /// This many steps earlier, but not before [`Self::START`].
    pub fn minus(self, steps: u64) -> Self {
        Self(self.0.saturating_sub(steps))
    }

    /// This many steps later, but not after [`Self::NEVER`].
    pub fn plus(self, steps: u64) -> Self {
        Self(self.0.saturating_add(steps)).min(Self::NEVER)
    }

    /// The number of steps from `earlier` to this one, or 0 if `earlier` is in fact later.
    pub fn since(self, earlier: Self) -> u64 {
        self.0.saturating_sub(earlier.0)
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A number with commas between its thousands, such as 10,521,107,970.
pub fn with_commas(number: impl Into<u128>) -> String {
    let number = number.into();
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), number % 1000),
    }
}
