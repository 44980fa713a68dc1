//! Estimates how likely an edit is to be the one that the author would make, as a [`Cost`].
//!
//! Each file weighs one piece of evidence. `suspects.rs` favours edits near where the wrong value
//! came from, `balance.rs` those that stop a loop from drifting, and `idioms.rs` those that make
//! the code more like the rest of the program.
//!
//! [`Balance`] and [`Idioms`] need only the program's text. [`Suspects`] need the failing run,
//! which a [`Tracer`] replays to find them.

mod balance;
mod idioms;
mod suspects;

pub use balance::Balance;
pub use idioms::Idioms;
pub use suspects::{Suspects, Tracer};

/// How unlikely something is, in bits: one more is half as likely. The costs from separate pieces
/// of evidence add up, and evidence in favour has a negative cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost(pub i32);

impl std::ops::Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl std::ops::AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
