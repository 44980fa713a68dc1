//! A candidate is an edit that is worth trying.

use crate::repair::baseline::CheckpointId;
use crate::repair::edit::Edit;
use crate::repair::odds::Cost;

/// The most candidates in one search. It bounds the memory, and is far more than can be tried in
/// minutes.
pub const MOST_CANDIDATES: usize = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub edit: Edit,
    /// How unlikely it is to be the right edit.
    pub cost: Cost,
    /// The last checkpoint before the edit, in the run on the example that is tried first. Of
    /// candidates that cost the same, the one with the later checkpoint is tried sooner.
    pub checkpoint: CheckpointId,
}
