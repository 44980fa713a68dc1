//! What the system gives a process, made to behave the same everywhere.

#[cfg(unix)]
#[allow(unsafe_code)]
pub mod signals;
mod streams;

pub use streams::{Blocking, TextOnly};
