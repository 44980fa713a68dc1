//! The program that is being debugged. [`debuggee`] loads it, [`reload`] notices when its file is
//! saved, and [`revision`] compares the new text with the old.

mod debuggee;
mod reload;
mod revision;

pub use debuggee::{Debuggee, DebuggeeOptions, LoadedDebuggee, OpenError, Original, ShebangOption};
pub use reload::{InlineInput, LostBreakpoint, ReloadError, Reloaded, Reloader};
pub use revision::{Revision, SourceChange};
