//! Questions about the run. Each is answered on a second machine, so the present stays put.

mod profile;
mod proof;

pub use profile::{Profile, Profiler};
pub use proof::{Answer, ProofSearch};
