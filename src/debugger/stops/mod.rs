//! Breakpoints, watches and catches, and the reasons for which a move ends.

mod points;
mod reason;
mod when;

pub use points::{
    DumpStops, Hit, Lifetime, OnHit, StopFilter, StopId, StopKind, StopPoint, StopPoints,
};
pub use reason::{ChangeKind, ChangeRow, StopReason};
