//! Time travel: what is recorded about a run, and how any step of it is reached again.
//!
//! [`History`] explains replay. [`checkpoints`] stores the saved machines that a replay starts
//! from. [`InputFeed`] and [`Pipe`] add input while the session goes on.

mod checkpoints;
mod history;
mod input_feed;
mod pipe;

pub use history::{CheckpointSpacing, EndAlreadySeen, History, UserEdit};
pub use input_feed::{Addition, InputFeed};
pub use pipe::{Pipe, PipeError};
