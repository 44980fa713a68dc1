//! The editor's breakpoints, as stops of the debugger.

mod list;
mod locations;
mod terms;

pub use list::{Breakpoints, Group, Target, Wish};
pub use locations::locations;
