//! Boolshit's answer: which cells are final, with a proof, and the string that the input picks.

mod index;
mod proof;
mod prover;
mod strings;

pub use index::Index;
pub use proof::{Proof, Reason};
pub use prover::{DEFAULT_MAX_STEPS, Prover, Verdict};
pub use strings::Cells;

#[cfg(test)]
mod tests;
