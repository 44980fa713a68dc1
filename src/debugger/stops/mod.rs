//! Stop points, and the reasons for which a move ends.
//!
//! A *stop point* is a breakpoint, a watch, a `when` or a catch. The engine knows only *traps*,
//! which are simple tests such as "this cell has changed". So before each run the stop points are
//! *armed*, which turns them into traps. When one fires, [`StopPoints::hits`] works out which stop
//! points, if any, have really been *hit*.

mod conditions;
mod points;
mod reason;

pub use points::{
    DumpStops, Hit, Lifetime, OnHit, StopFilter, StopId, StopKind, StopPoint, StopPoints,
};
pub use reason::{ChangeKind, ChangeRow, StopReason};
