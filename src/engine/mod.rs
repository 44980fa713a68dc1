//! Runs a program fast, with exactly the result that the single-step machine in [`crate::vm`] would
//! give.
//!
//! The one contract is [`Engine::advance`]: run at most to a given step, or until a trap fires, and
//! leave the machine exactly as single steps would have. These terms are used throughout:
//!
//! - A *step* is the execution of one command. A *turn* is one pass through a loop's body, and a
//!   loop's *head* is the first command of its body. A variable called `brackets` is a loop: where
//!   its brackets are, and how deep it is nested.
//! - A *trap* is a reason to return early, such as a breakpoint or a watched cell ([`traps`]).
//! - The *used* cells are the range of the tape that the program has touched so far. The *headroom*
//!   is the range to which they can grow with no fault and no new storage.
//! - A *region* is a range of the program that is compiled as one piece, once it is *hot*: once it
//!   has run often enough ([`cache`]).
//! - The *IR* (intermediate representation) is the list of small instructions that a region is
//!   compiled to ([`ir`]). A *back end* runs it: `jit` as x86-64 machine code, or [`portable`] in
//!   an interpreter.
//! - Compiled code only computes. For input, output, dumps of the tape, faults and anything unusual
//!   it *leaves*: it returns, and the single-step machine carries on until the next *entry point*.
//! - The *budget* is the steps that one call may take. *Fuel* is the part of it that compiled code
//!   may take before it leaves so that the clock can be read. Code *charges* its steps to the fuel,
//!   and may *overrun* it by a little (`compile/fuel.rs`).
//! - A *summary* says what all the turns of a loop do, so that they can be done at once
//!   ([`summary`]). A *counted loop* counts a cell to zero, and a *transfer* is the simplest kind,
//!   such as `[->+<]`. A *scan*, such as `[>>]`, looks for a zero. A *sweep*, such as `[->>]`, does
//!   the same to each record of an array.
//! - A *leap* does many turns at once of a loop that branches ([`leap`]). A *probe* is a countdown
//!   at such a loop's head, which says when to attempt one.
//! - A *tally* is the total number of turns that a loop has begun. Tallies are kept only for a
//!   profile.
//!
//! Take `,[->++>+<<].` with the input 100, and suppose that it has been compiled. The `,` is
//! single-stepped. The loop's summary says that each turn takes 9 steps, subtracts 1 from cell 0,
//! adds 2 to cell 1 and adds 1 to cell 2. So compiled code sets the cells to 0, 200 and 100, and
//! takes 900 steps from its fuel. It leaves at the `.`, which is single-stepped. Had the call been
//! limited to step 500, [`partial`] would have skipped to the end of turn 55, at step 497, and
//! single steps would have done the rest.
//!
//! Start at `driver.rs`, and then `run.rs`. `docs/engine.md` is a longer introduction.

mod assertions;
mod cache;
mod compile;
mod driver;
mod entries;
mod feedback;
mod frame;
mod huge_loops;
// Some of the IR is hints that only native code uses.
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
mod ir;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod jit;
mod kind;
mod leap;
mod offsets;
mod options;
mod partial;
mod portable;
#[cfg(test)]
mod pretty_print;
mod run;
mod skipped;
mod summary;
mod tape_scan;
#[cfg(test)]
mod test_engine;
mod traps;

pub use driver::Engine;
pub use huge_loops::HugeLoopSkipper;
pub use kind::{EngineKind, Optimisation};
pub use run::{Budget, Outcome};
pub use traps::{TrapEvent, Traps};
#[cfg(test)]
pub use {options::Tuning, test_engine::TestEngine};

#[cfg(test)]
mod tests;
