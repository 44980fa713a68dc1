//! The program being debugged, and loading it again after a save.

mod debuggee;
mod reload;
mod rewrite;
mod watch;

pub use debuggee::{Debuggee, DebuggeeOptions, OpenError, Opened, Original, ShebangOption};
pub use reload::{
    FileSaves, InlineInput, LostBreakpoint, ReloadError, Reloaded, Reloader, Revision, SourceChange,
};
pub use rewrite::RewriteError;
pub use watch::{WATCH_INTERVAL, Watch};
