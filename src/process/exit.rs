//! The process's exit status, and which status each result of a run gets.
//!
//! A *verdict* is how a run compared with what was expected. A Boolshit program has no output: its
//! *answer* is a string that is read from cells that are proved never to change again.

use std::process::ExitCode;

use crate::boolshit::{Answer, Reason};
use crate::judge::Verdict;

/// The exit status, which scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// The program faulted (had a runtime error, such as leaving the tape), or `bfdbg check` found
    /// warnings.
    Fault = 1,
    /// bfdbg could not do what was asked, for example because of a bad flag or a missing file.
    Usage = 2,
    /// A limit was reached before the program ended or, for Boolshit, before its answer was proved.
    /// Also, `bfdbg fix` found no repair.
    Undecided = 3,
    /// A Boolshit program is proved never to give an answer.
    NeverAnswers = 4,
    /// The output was not the expected one, or an assertion was false.
    WrongOutput = 5,
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Pass => Self::Done,
            Verdict::Wrong | Verdict::Short | Verdict::FalseAssertion(_) => Self::WrongOutput,
            Verdict::Fault(_) => Self::Fault,
            Verdict::StepLimit | Verdict::TimeLimit | Verdict::Endless(_) => Self::Undecided,
        }
    }
}

impl From<Answer<'_>> for Exit {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Proved { string: None, .. } => Self::NeverAnswers,
            Answer::Proved { proof, .. } if matches!(proof.reason, Reason::Faults(..)) => {
                Self::Fault
            }
            Answer::Proved { .. } => Self::Done,
            Answer::Searching(_) | Answer::NoProofWithin(_) | Answer::ResourceLimit(_) => {
                Self::Undecided
            }
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
