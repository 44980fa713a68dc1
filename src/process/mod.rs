//! The operating system's services, made to behave the same on Unix and Windows: files, threads,
//! standard streams, signals and the exit status. The browser's build leaves this module out.
//!
//! Its main job is to be the *host*: the implementation of [`crate::host::Host`] through which the
//! rest of bfdbg reaches files and threads. For example, when the editor saves `a.b`, it calls the
//! host's `write`. `system.rs` passes that to `replace.rs`, which writes a temporary file beside
//! `a.b`, gives it the same owner and permissions, and renames it to `a.b`. If bfdbg has to exit
//! with the text unsaved, `recovery.rs` writes it to `a.b.recovered` instead.
//!
//! Start at `system.rs`. The front ends use `streams.rs`, `signals.rs` and `exit.rs` directly.

mod background;
mod exit;
mod recovery;
mod replace;
#[cfg(unix)]
#[allow(unsafe_code)]
pub mod signals;
mod streams;
mod system;
mod utf8;

pub use background::BackgroundReader;
pub use exit::Exit;
pub use streams::{Blocking, LossyUtf8Writer, reserve_standard_streams_for_protocol};
pub use system::{SystemHost, read_at_most};
pub use utf8::Utf8Stream;
