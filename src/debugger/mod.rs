//! A debugging session, with typed methods and plain data for answers.
//!
//! [`Debugger`] has the methods. Those that take long only start a job, and
//! [`Debugger::poll`] carries it on until a deadline.

mod analysis;
mod event;
mod expr;
mod labels;
mod marks;
mod moves;
mod session;
mod setup;
mod source;
mod state;
mod stops;
mod timeline;

pub use analysis::{Drift, HotStatement, Profile};
pub use event::{Activity, Event, Notice, Progress};
pub use expr::{Binary, Count, EvalFailure, Expr, Named, Node, Unary};
pub use labels::Labels;
pub use marks::Marks;
pub use moves::{CellHistory, Direction, Move, MoveError, StreamPart, WhichLoop};
pub use session::{Debugger, EditError, JobId, MovesNoBits, Profiling, Question};
pub use setup::{CommentHashes, FileSaves, SessionOptions, Setup};
pub use source::{
    Debuggee, DebuggeeOptions, InlineInput, LostBreakpoint, OpenError, Opened, Original,
    ReloadError, Reloaded, Reloader, ShebangOption, SourceChange,
};
pub use state::{State, Status};
pub use stops::{
    ChangeKind, ChangeRow, DumpStops, Hit, Lifetime, OnHit, StopId, StopKind, StopPoint, StopReason,
};
pub use timeline::{EndAlreadySeen, Pipe, PipeError, UserEdit};

#[cfg(test)]
pub mod tests;
