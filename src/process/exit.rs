//! How a process ends.

use std::process::ExitCode;

/// The exit status, which scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// Also a check with warnings.
    Fault = 1,
    Usage = 2,
    /// The step limit was reached; for Boolshit, with no proof. Also a search with no repair.
    Undecided = 3,
    NeverAnswers = 4,
    WrongOutput = 5,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
