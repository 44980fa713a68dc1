//! The front ends with no screen: `--batch`, `run`, `test`, `fix`, `check` and `convert`.
//!
//! Each has a file or a folder here, and all follow one rule. *Results*, such as a program's
//! output, go to standard output, so that they can be piped. *Remarks*, such as notices, errors
//! and progress, go to standard error. For example, `bfdbg run -e '+++.' --stats` writes the byte
//! 3 to standard output, and `steps: 4` and the other statistics to standard error.
//!
//! A *dump* is the line of cell values that a `#` in the program prints. An *example* is an input
//! and the output that is expected for it. A *verdict* is how a run turned out, such as a pass.
//!
//! Long work is done in short slices of time, and a progress line is updated between them.
//!
//! Start at `printer.rs`, which does the writing, and then `debug.rs`, which is `--batch`.

mod check;
mod convert;
mod debug;
mod fix;
mod grading;
mod printer;
mod run;

pub use check::check;
pub use convert::convert;
pub use debug::debug;
pub use fix::{RepairFormat, fix};
pub use grading::{ReportFormat, TestOptions, test};
pub use printer::{Failure, Printer, report_outcome, write_to_stderr};
pub use run::{RunOptions, Statistics, run};
