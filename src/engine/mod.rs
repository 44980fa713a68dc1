//! The same machine, fast.
//!
//! The one contract is [`Engine::advance`]: run at most to a given step, or to the first trap,
//! and leave the machine exactly as single steps would have.
//!
//! Compiled code only computes. It hands everything else back to the single-step machine:
//! I/O, dumps, faults, the last steps before a limit, and any block whose guards fail.

mod assertions;
mod cache;
mod compile;
mod driver;
mod entries;
mod feedback;
mod frame;
// Some of the IR is hints that only native code uses.
mod huge_loops;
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
pub use huge_loops::LikeTurns;
pub use kind::{EngineKind, SpecialCase};
pub use run::{Budget, Outcome};
pub use traps::{TrapEvent, Traps};
#[cfg(test)]
pub use {options::Tuning, test_engine::Rig};

#[cfg(test)]
mod tests;
