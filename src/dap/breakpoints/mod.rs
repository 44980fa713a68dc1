//! Turns the editor's breakpoints into the debugger's stop points.
//!
//! The protocol has three kinds. A *source breakpoint* is on a command, a *data breakpoint* is a
//! watch on a cell, and an *exception filter* stops at a kind of event, such as any output.
//!
//! A breakpoint is *placed* once the debugger has stop points for it, which the protocol calls
//! *verified*. It may be asked for before that is possible: before the launch, or with a condition
//! that names a label (a cell's name) which does not exist yet. Then it is kept, and tried again
//! later.
//!
//! A *stop point* is the debugger's own form of all three kinds, and a *hit* is one time that a
//! stop point applies.

mod breakpoint;
mod list;
mod locations;
mod options;

pub use breakpoint::{BreakpointRequest, Group, Target};
pub use list::Breakpoints;
pub use locations::locations;
