//! Facts about a run that take time to work out, and that are kept once they are known.
//!
//! Each analysis runs on a machine of its own, so the current one stays where it is. Each has
//! `work`, which goes on until about a deadline, and `is_done`. It can run as a job, when the user
//! has asked for it, or as a background task.

mod drift;
mod examples;
mod lookahead;
mod profile;
mod proof;

pub use drift::Drift;
use drift::DriftFinder;
use examples::ExampleResults;
use lookahead::Lookahead;
use profile::Profiler;
pub use profile::{HotStatement, Profile};
use proof::ProofSearch;

/// Names one of the [`Analyses`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Analysis {
    /// How often each command has run.
    Profile,
    /// How far the pointer has moved between entering each running loop and its current turn.
    Drifts,
    /// A Boolshit program's answer.
    Proof,
    /// Where the run ends or goes wrong, beyond the current step.
    Lookahead,
    /// Whether each example passes.
    Examples,
}

/// The state and results of every analysis. They are all discarded when the history changes.
#[derive(Default)]
pub struct Analyses {
    pub profiler: Profiler,
    pub drifts: DriftFinder,
    pub proof: ProofSearch,
    pub lookahead: Lookahead,
    pub example_results: ExampleResults,
}
