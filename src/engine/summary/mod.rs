//! Loop summaries: what all the turns of a loop do and exactly how many steps they take, so that
//! they can be done at once.
//!
//! A loop's *stride* is how far one turn moves the pointer. There are three kinds of summary:
//!
//! - A *counted loop* ([`Counted`]) has a stride of 0. It counts the cell that it tests, its
//!   *counter*, to zero, and every turn adds the same amount, a *delta*, to each other cell. A
//!   *transfer* is the simplest kind, with constant deltas and no conditions.
//! - A *scan* ([`Scan`]), such as `[>>]`, moves until it finds a zero.
//! - A *sweep* ([`Sweep`]), such as `[->>]`, does the same to each record of an array.
//!
//! Scans are recognised by their commands. The others are found by running one turn *symbolically*
//! ([`turn`]): each cell holds a formula ([`Affine`]) over the values that the cells had when the
//! turn began. For `[->++>+<<]`, cells that start as `a`, `b` and `c` end as `a - 1`, `b + 2` and
//! `c + 1`, after 9 steps. The deltas are the same on every turn, so the loop takes `a` turns and
//! `9a` steps, and leaves `0`, `b + 2a` and `c + a`.
//!
//! Cells are named by their *offsets* from the one that the loop tests. A `reach` is the range of
//! cells that are in use once some code has run, as a bounds check must make sure. A `mask` is the
//! largest value of a cell, and a *claim* is one thing that an assertion in the program says.
//!
//! Start at [`ProgramContext::summary`].

mod affine;
mod context;
mod counted;
mod scan;
mod steady;
// Only native code makes use of sweeps.
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
mod sweep;
mod turn;

pub use affine::{Affine, inverse};
pub use context::ProgramContext;
pub use counted::Counted;
pub use scan::{Flip, MAX_STRIDE, RoundTrip, Scan};
pub use steady::{Progression, SteadyPath};
pub use sweep::Sweep;

/// A summary that does a whole loop. A [`Sweep`] is not one of these, as it never does the last
/// turn.
#[derive(Clone, Debug)]
pub enum Summary {
    Counted(Counted),
    Scan(Scan),
}
