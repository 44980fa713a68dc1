//! What a search is asked, and what it answers.

use std::sync::Arc;
use std::time::Duration;

use super::listing::Repair;
use crate::judge::{Conditions, Diagnosis, Example};
use crate::lang::Program;

pub struct Problem {
    /// Its brackets need not match.
    pub program: Arc<Program>,
    pub examples: Vec<Example>,
    pub conditions: Conditions,
    pub time: Duration,
    pub goal: Goal,
}

/// Whether a larger repair may end the wait for slips that run for long with no output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// It may, so that a person gets an answer soon.
    BestRepair,
    /// It may not. A script sees only slips, and must get the same ones either way.
    EverySingleEdit,
}

impl Problem {
    pub const DEFAULT_TIME: Duration = Duration::from_secs(10);
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Findings {
    pub is_already_right: bool,
    /// How many examples each repair passes.
    pub examples: usize,
    /// Whether no output was expected, so that only the assertions counted.
    pub is_by_assertions: bool,
    /// Likeliest first.
    pub repairs: Vec<Repair>,
    /// The example that fails soonest, by name, and what its run shows.
    pub failure: Option<(String, Diagnosis)>,
    pub tally: Tally,
    pub thoroughness: Thoroughness,
}

/// What became of the edits that a search set out to try.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Thoroughness {
    /// Some have had no fair try, so more time could help.
    #[default]
    OutOfTime,
    /// There were more than a search can hold, so some were never listed.
    TooManyToList,
    /// Those that are undecided have all run for long without writing anything.
    AllButSilent,
    Complete,
}

/// How far a search has got, in distinct edits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub decided: usize,
    pub total: usize,
}
