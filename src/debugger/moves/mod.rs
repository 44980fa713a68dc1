//! Moving the present: what each move aims for, and the jobs that get there.

mod backwards;
mod forwards;
mod job;
mod plan;
mod target;

pub use job::MoveJob;
pub use plan::{Direction, Move, MoveError, StreamPart, WhichLoop};
