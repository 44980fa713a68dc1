//! What the system gives a process, made to behave the same everywhere.

mod exit;
#[cfg(unix)]
#[allow(unsafe_code)]
pub mod signals;
mod streams;
mod utf8;

pub use exit::Exit;
pub use streams::{Blocking, TextOnly, claim_standard_streams};
pub use utf8::Utf8Stream;
