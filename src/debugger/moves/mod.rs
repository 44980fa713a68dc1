//! Moving the present: what each move aims for, and the jobs that get there.

mod backwards;
mod cell_history;
mod first_repeat;
mod forwards;
mod job;
mod lines;
mod plan;
mod target;

pub use backwards::Rewind;
pub use cell_history::{CellHistory, HistorySearch};
pub use forwards::Slice;
pub use job::MoveJob;
pub use lines::Lines;
pub use plan::{Direction, Move, MoveError, StreamPart, WhichLoop};
