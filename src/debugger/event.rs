//! What a session reports to its front end: the outcome of each poll, notices, and progress.

use super::moves::CellHistory;
use super::source::{ReloadError, Reloaded};
use super::stops::{Hit, StopReason};
use super::timeline::PipeError;
use crate::lang::{Op, Pc, Program, WarningKind};
use crate::repair::{Findings, ProgressCount};
use crate::vm::{Machine, Step};

/// The outcome of one poll.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// Nothing could be done, and nothing has changed.
    Idle,
    /// Some work was done, with nothing to report yet.
    Worked,
    /// The move has ended.
    Stopped(StopReason),
    /// The move has hit stop points that only report, and goes on at the next poll.
    HitsReported(Vec<Hit>),
    /// The move goes on once the user has given more input.
    NeedsInput,
    /// Reading the piped input has failed. So the input has ended, and any job is abandoned.
    PipeFailed(PipeError),
    /// The profile that was asked for is ready.
    Profiled,
    /// The same, when it is to be summed by the comments that a compiler wrote for each statement.
    StatementsProfiled,
    /// The search for a Boolshit proof that was asked for has ended.
    ProofSearchEnded,
    /// The list of a cell's changes that was asked for.
    CellHistory(CellHistory),
    /// It is known how far the pointer has drifted in each running loop, as was asked.
    DriftsFound,
    /// Every example has its result.
    ExamplesJudged,
    /// The search for repairs has ended.
    Repairs(Box<Findings>),
    /// The file has been saved, and its new text is loaded.
    Reloaded(Reloaded),
    /// The file has been saved with the text that is already loaded.
    SourceUnchanged,
    /// The file has been saved, but cannot be loaded. The old program stays.
    NotReloaded(ReloadError),
}

/// A sign of a possible mistake in the program, which the user is told of once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A cell left of cell 0 was first used at this step.
    NegativeCellUsed(Step),
    /// The program reads again and again after its input has ended.
    KeepsReadingPastTheEnd {
        /// A `,` that has run, although it seems to be punctuation in a comment.
        in_comment: Option<Pc>,
    },
    /// The run has stopped at a `#` that stands among words.
    HashMayBeComment,
}

impl Notice {
    /// The notice about reading past the end of the input, if it applies to this machine.
    pub fn check_reads_past_the_end(machine: &Machine, program: &Program) -> Option<Self> {
        if !machine.keeps_reading_past_the_end() {
            return None;
        }
        // Something has read, so if the program has just one `,`, that one has run.
        let is_the_only_read = || program.ops().iter().filter(|op| op.reads_input()).count() == 1;
        let in_comment = program
            .warnings()
            .iter()
            .filter(|warning| warning.kind == WarningKind::Punctuation(Op::Read))
            .map(|warning| program.command_at_or_after(warning.span.start))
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

/// The kind of long work that is under way, as a progress line names it. Only `Running` changes
/// the current step as it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    /// A move forwards.
    Running,
    /// A move that replays the run on a second machine.
    GoingBack,
    Profiling,
    /// A search for the proof of a Boolshit program's answer.
    Proving,
    /// A search for a cell's changes, or for how far each loop has moved the pointer.
    LookingBack,
    /// Running the examples.
    Testing(ProgressCount),
    /// Trying edits of the program.
    Repairing(ProgressCount),
}
