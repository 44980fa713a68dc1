//! Why a subcommand ends early.

use crate::process::Exit;
use crate::source::Diagnostic;

#[derive(Debug)]
pub enum Failure {
    Error(Exit, Diagnostic),
    /// Whoever was reading the output has had enough, which is no error.
    OutputClosed,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Error(Exit::Usage, diagnostic)
    }
}
