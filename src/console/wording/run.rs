//! Short phrases for the state of a session: its position, its status, the progress of its work,
//! and its notices.

use crate::boolshit::Answer;
use crate::debugger::{Activity, Debugger, Labels, Notice, Progress, Status};
use crate::lang::Program;
use crate::repair::ProgressCount;
use crate::vm::{CellIndex, with_commas};

/// `cell 3`, or `cell 3 (count)` if the cell has that label.
pub fn cell(cell: CellIndex, labels: &Labels) -> String {
    match labels.display_name(cell) {
        Some(label) => format!("cell {cell} ({label})"),
        None => format!("cell {cell}"),
    }
}

/// The file, the next command's position if there is one, and the step: `a.b:2:1: step 3`.
pub fn current_location(debugger: &Debugger) -> String {
    let program = debugger.program();
    let registers = &debugger.machine().registers;
    let has_next_command = program.op(registers.pc).is_some();
    let position = has_next_command.then(|| format!(":{}", program.position(registers.pc)));
    format!("{}{}: step {}", program.source().name(), position.unwrap_or_default(), registers.step)
}

pub fn status(status: Status) -> &'static str {
    match status {
        Status::Paused => "paused",
        Status::Halted => "halted",
        Status::Fault(_) => "fault",
        Status::NeedsInput => "needs-input",
    }
}

/// What kind of long work the debugger is doing.
pub fn activity(activity: Activity) -> &'static str {
    match activity {
        Activity::Running => "running",
        Activity::GoingBack => "going back",
        Activity::Profiling => "profiling",
        Activity::Proving => "proving",
        // A search for a cell's changes, or for how far each loop has moved the pointer.
        Activity::LookingBack => "looking back",
        Activity::Testing(_) => "running examples",
        Activity::Repairing(_) => "trying edits",
    }
}

/// How far some long work has got, such as `running: at step 1,000` or `trying edits: 5 of 80`.
pub fn progress(progress: Progress) -> String {
    let how_far = match progress.activity {
        Activity::Testing(ProgressCount { decided, total })
        | Activity::Repairing(ProgressCount { decided, total }) => {
            format!("{} of {}", with_commas(decided as u64), with_commas(total as u64))
        }
        _ => format!("at step {}", with_commas(progress.step.0)),
    };
    format!("{}: {how_far}", activity(progress.activity))
}

/// A hint about something suspicious that the run has done, such as using a cell left of 0.
pub fn notice(notice: Notice, program: &Program) -> String {
    match notice {
        Notice::KeepsReadingPastTheEnd { in_comment: Some(read_pc) } => {
            format!(
                "the program keeps reading past the end of its input; the {} at {} is in a comment, but reads too",
                program.spell(read_pc),
                program.position(read_pc)
            )
        }
        Notice::NegativeCellUsed(step) => {
            format!(
                "step {step} used a cell left of 0, which is often a bug; `goto {}` shows it",
                step.minus(1)
            )
        }
        Notice::HashMayBeComment => "if this # is only a comment, the # key or `dumps off` lets \
            runs pass it, and --no-hash ignores it"
            .to_owned(),
        Notice::KeepsReadingPastTheEnd { in_comment: None } => {
            "the program keeps reading past the end of its input; \
            it may expect another --eof (zero, unchanged or minus-one)"
                .to_owned()
        }
    }
}

/// A Boolshit program's answer (a string that is read from cells that never change again) with the
/// reason that proves it, or `undecided`.
pub fn answer(answer: Answer) -> String {
    match answer {
        Answer::Proved { proof, string: Some(string) } => {
            format!("\"{string}\", proved: {}", proof.reason)
        }
        Answer::Proved { proof, string: None } => {
            format!("never answers, proved: {}", proof.reason)
        }
        Answer::Searching(_) | Answer::NoProofWithin(_) | Answer::ResourceLimit(_) => {
            "undecided".to_owned()
        }
    }
}
