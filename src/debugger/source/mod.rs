//! The program being debugged, and loading it again after a save.

mod debuggee;
mod reload;

pub use debuggee::{Debuggee, DebuggeeOptions, OpenError, Opened, Original, ShebangOption};
pub use reload::{LostBreakpoint, Reload, ReloadError, Reloaded, Revision, SourcePath};
