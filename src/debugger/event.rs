//! What a session reports as it works.

use super::moves::CellHistory;
use super::source::{ReloadError, Reloaded};
use super::stops::{Hit, StopReason};
use super::timeline::PipeError;
use crate::lang::{Op, Pc, Program, WarningKind};
use crate::repair::{Findings, Tally};
use crate::vm::{Machine, Step};

/// The outcome of one poll.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// Nothing could be done, and nothing has changed.
    Idle,
    /// Some work was done, with nothing to report yet.
    Worked,
    Stopped(StopReason),
    /// The move has come to stop points that only report, and goes on from there.
    Passed(Vec<Hit>),
    /// The move goes on once the user has given more input.
    NeedsInput,
    /// The job has been abandoned, and the input has ended.
    PipeFailed(PipeError),
    /// The profile that was asked for is ready.
    Profiled,
    StatementsProfiled,
    /// The search for a Boolshit proof that was asked for has ended.
    Answered,
    CellHistory(CellHistory),
    /// The drifts that were asked for are known.
    DriftsFound,
    /// Every example has its result.
    ExamplesMarked,
    Repairs(Box<Findings>),
    Reloaded(Reloaded),
    /// The file has been saved with the text that is already loaded.
    SourceUnchanged,
    NotReloaded(ReloadError),
}

/// Something about the run that the user should hear of, once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    NegativeCellUsed(Step),
    KeepsReadingPastTheEnd {
        /// A read that has run, and is punctuation in a comment.
        in_comment: Option<Pc>,
    },
    /// The run has stopped at a `#` that stands among words.
    HashMayBeComment,
}

impl Notice {
    pub fn of_reads_past_the_end(machine: &Machine, program: &Program) -> Option<Self> {
        if !machine.keeps_reading_past_the_end() {
            return None;
        }
        let is_the_only_read = || program.ops().iter().filter(|op| op.reads()).count() == 1;
        let in_comment = program
            .warnings()
            .iter()
            .filter(|warning| warning.kind == WarningKind::Punctuation(Op::Read))
            .map(|warning| program.command_from(warning.span.start))
            .find(|&read| machine.has_surely_run(read, program) || is_the_only_read());
        Some(Self::KeepsReadingPastTheEnd { in_comment })
    }
}

/// Long work, and the step that it has got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub activity: Activity,
    pub step: Step,
}

/// Only running moves the present while it lasts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Running,
    GoingBack,
    Profiling,
    Proving,
    LookingBack,
    Testing(Tally),
    Repairing(Tally),
}
