//! A debugging session, with typed methods and plain data for answers.
//!
//! [`Debugger`] has the methods. Those that take long only start a job, and
//! [`Debugger::poll`] carries it on until a deadline.

mod analysis;
mod event;
mod expr;
mod labels;
mod moves;
mod session;
mod setup;
mod source;
mod state;
mod stops;
mod timeline;

pub use analysis::{Answer, Profile};
pub use event::{Activity, Event, Notice};
pub use expr::{Binary, EvalFailure, Expr, Node, Unary};
pub use labels::Labels;
pub use moves::{Direction, Move, MoveError, StreamPart, WhichLoop};
pub use session::{Debugger, EditError, Profiling};
pub use setup::{Eagerness, Setup};
pub use source::{
    Debuggee, DebuggeeOptions, InlineInput, LostBreakpoint, OpenError, Opened, ReloadError,
    Reloaded, Reloader, ShebangOption, SourceChange, Watch,
};
pub use state::{State, Status};
pub use stops::{DumpStops, Hit, StopId, StopKind, StopPoint, StopReason};
pub use timeline::{Edit, EndAlreadySeen, Pipe, PipeError};

#[cfg(test)]
pub mod tests;
