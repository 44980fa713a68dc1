//! What decides a run, and how any moment of it is reached again.

mod checkpoints;
mod history;
mod pipe;
mod supply;

pub use history::{Edit, EndAlreadySeen, History, Spacing};
pub use pipe::{Pipe, PipeError};
pub use supply::{Addition, Supply};
