//! The single-step machine. It defines what is right: every faster path must match it.

mod assertion;
mod bits;
mod dump;
mod encode;
mod endless;
mod expectation;
mod fault;
mod format;
mod input;
mod machine;
mod read;
mod snapshot;
mod streams;
mod tape;
mod units;

pub use crate::lang::CellIndex;
pub use assertion::FalseAssertion;
pub use bits::Bits;
pub use dump::Dump;
pub use encode::{OutputEncoder, OutputFormat, hex};
pub use endless::{LONGEST_PERIOD, Repetition};
pub use expectation::{Comparison, Expectation, Stage};
pub use fault::Fault;
pub use format::{FormatError, InputDecoder, InputFormat, unescape};
pub use input::{Given, Input};
pub use machine::{Blocked, CellChange, Effect, Machine, Registers};
pub use snapshot::{MemoryMeter, Snapshot};
pub use streams::{DumpPolicy, Echo, Side, Streams};
pub use tape::{Extent, Tape};
pub use units::{Step, grouped};

#[cfg(test)]
mod tests;
