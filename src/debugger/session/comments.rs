//! Whether the run is held to the file's assertions, and whether its `#`s dump.

use super::Debugger;
use crate::debugger::setup::CommentHashes;
use crate::debugger::source::{Debuggee, OpenError};
use crate::debugger::stops::{DumpStops, Hit, StopReason};
use crate::lang::Assertions;
use crate::vm::DumpPolicy;

impl Debugger {
    pub fn assertions(&self) -> Assertions {
        self.file_program().syntax().assertions
    }

    /// The run stays as it is.
    pub fn set_assertions(&mut self, choice: Assertions) -> Result<(), OpenError> {
        let mut options = self.history.debuggee.options;
        options.load.assertions = Some(choice);
        let opened = self.open_text(self.file_program().source().text(), options)?;
        self.adopt_text(Debuggee { rules: self.history.debuggee.rules, ..opened.debuggee });
        Ok(())
    }

    /// The stop at a false assertion, if the present is at one.
    pub(super) fn false_assertion(&self) -> Option<StopReason> {
        let found = self.present.false_assertion(self.program())?;
        Some(StopReason::Hit(vec![Hit::FalseAssertion(found)]))
    }

    /// No step may have arrived at it: it may be at the start, or have been made false since.
    pub(super) fn untold_false_assertion(&self) -> Option<StopReason> {
        self.false_assertion().filter(|_| self.told_at != Some(self.present.now.step))
    }

    /// For a session that has not moved yet. If `#`s plainly mark comments, each is then a step and
    /// no more: a compiler's would soon fill the memory with dumps. Says whether they do.
    pub fn mute_comment_hashes(&mut self) -> bool {
        let has_marks = self.program().has_hashes_for_comments();
        if has_marks {
            self.stops.at_dumps = DumpStops::Off;
            self.history.streams.dump_policy = DumpPolicy::SkipHash;
        }
        has_marks
    }

    /// Whether the user has turned on dumps that a session like this one opens without.
    pub fn has_unmuted_hashes(&self) -> bool {
        self.session_options.comment_hashes == CommentHashes::Muted
            && !self.are_hashes_muted()
            && self.program().has_hashes_for_comments()
    }

    pub fn are_hashes_muted(&self) -> bool {
        self.streams().dump_policy != DumpPolicy::Everything
    }

    /// Dumps that were muted are made now, by a move that replays the run so far.
    pub fn set_dump_stops(&mut self, choice: DumpStops) {
        self.stops.at_dumps = choice;
        if choice == DumpStops::On && self.are_hashes_muted() {
            self.history.set_dump_policy(DumpPolicy::Everything);
            self.replay_to(self.present.now.step);
        }
    }
}
