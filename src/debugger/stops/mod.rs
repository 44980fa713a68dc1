//! Breakpoints, watches and catches, and the reasons for which a move ends.

mod points;
mod reason;

pub use points::{DumpStops, Hit, StopFilter, StopId, StopKind, StopPoint, StopPoints};
pub use reason::StopReason;
