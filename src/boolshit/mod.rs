//! Works out a Boolshit program's answer, with a proof. Start at `prover.rs`, which has [`Prover`].
//!
//! Boolshit has cells of one bit, which `~` flips, and no commands for input or output. A cell is
//! *final* once it will never be flipped again, and the *final prefix* is the row of final cells
//! from cell 0 on. That is read as a list of bit strings, in which `10` adds a 0, `11` adds a 1,
//! and a lone `0` ends a string. The input gives an index into the list, and the string there is
//! the *answer*.
//!
//! For example, `~>~>>~` halts with the tape `110 100 0 0 ...`, all of it final. That is the list
//! "1", "0", "", "" and so on. An empty input has index 0, so its answer is "1".
//!
//! Most programs never halt, and running one cannot show that a cell is final. That takes a
//! [`Proof`], which a *decider* looks for. `~[>~<]` flips cell 1 for ever, and [`repeats`] proves
//! from its cycle that cell 0 is final. For a program that never repeats, [`prefix`] and
//! [`closure`] may still prove that it leaves its first cells alone. No method can decide every
//! program.
//!
//! A `~` is parsed as `Op::Increment`, since adding 1 to a bit flips it. The tape starts at cell 0,
//! and moving left of that is a fault.

mod closure;
mod decider;
mod index;
mod prefix;
mod proof;
mod prover;
mod repeats;
mod strings;

pub use index::StringIndex;
pub use proof::{Proof, Reason};
pub use prover::{Answer, DEFAULT_MAX_STEPS, ProofRequest, Prover};
pub use strings::CellSequence;

#[cfg(test)]
mod tests;
