//! Compiles a region of the program to the [IR](super::ir).
//!
//! [`tree`] cuts the commands into *blocks*: some commands that only move and add, followed
//! by one *end*, such as a bracket. Each of the [`PASSES`] then rewrites the list of blocks, and
//! [`lower`] writes instructions for it. For example, `[->++>+<<]` starts as two blocks, `while {`
//! and `[0] += -1; [1] += 2; [2] += 1 }`. The first pass replaces both with one block that ends in
//! `transfer ([1] += 2, [2] += 1)`.
//!
//! A *guard* is a check that runs before some code, and leaves if the code would be wrong or unsafe
//! there. The snapshots in `src/engine/tests/snapshots/` show a tree after each pass.
//!
//! Terms from [`super`] that the passes use:
//!
//! - A *transfer* is a loop such as `[->+<]`, the simplest kind of *counted loop*. A *scan*, such
//!   as `[>>]`, looks for a zero. A *sweep*, such as `[->>]`, changes each record of an array. A
//!   *round trip* is a scan over bits and the scan back.
//! - Code *charges* its steps to its *fuel*, and *leaves* (returns) through an *exit* when that
//!   runs out. A *tally* counts a loop's turns for a profile.
//! - `at` is a cell's offset, and a *stride* is how far the pointer moves. The *reach* of some code
//!   is the range of cells that are in use once it has run. The tape has a *padding* of zeros
//!   beyond the used cells.

mod bounds;
mod constants;
pub mod counted;
mod fuel;
mod lower;
mod motion;
mod round_trips;
mod steady;
mod summarise;
pub mod tree;
pub mod writer;

use std::ops::Range;

use tree::Block;

use super::ir::RegionIr;
use super::options::Options;
use crate::lang::Pc;

pub type Pass = fn(&mut Vec<Block>, &Options);

/// The passes in order, each with its name for the snapshot tests.
pub const PASSES: [(&str, Pass); 5] = [
    ("summarise loops", summarise::summarise_loops),
    ("join round trips", round_trips::join),
    ("propagate constants", constants::propagate),
    ("place bounds checks", bounds::place_checks),
    ("place fuel checks", fuel::place_checks),
];

pub fn compile(region: Range<Pc>, options: &Options) -> RegionIr {
    let mut blocks = tree::build(region, options);
    for (_, pass) in PASSES {
        pass(&mut blocks, options);
    }
    lower::lower(&blocks, options)
}
