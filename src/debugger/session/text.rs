//! The program's text: taking a new one, from an editor or from a save of its file.

use std::path::Path;

use super::{Debugger, Job};
use crate::debugger::event::Event;
use crate::debugger::setup::FileSaves;
use crate::debugger::source::{
    Debuggee, DebuggeeOptions, LostBreakpoint, OpenError, Opened, Reloaded, Reloader, Revision,
    SourceChange,
};
use crate::debugger::stops::{StopKind, StopPoint};
use crate::debugger::timeline::Supply;
use crate::lang::{Pc, Program};
use crate::source::{Encoding, Offset, SourceFile};
use crate::vm::Step;

impl Debugger {
    pub fn file(&self) -> Option<&Path> {
        self.reloader.as_ref().map(|reloader| &*reloader.path)
    }

    /// Where the next command is in the file, or what it was translated from.
    pub fn offset_in_file(&self) -> Offset {
        let pc = self.present.now.pc;
        self.file_program()
            .offset(self.original().map_or(pc, |from| from.translation.original_of(pc)))
    }

    /// The first command of the running program that comes from this place in the file, or after.
    pub fn command_in_file_from(&self, offset: Offset) -> Pc {
        let pc = self.file_program().command_from(offset);
        self.original().map_or(pc, |from| from.translation.expansion_start(pc))
    }

    /// For after the program has been saved under another name.
    pub fn follow_file(&mut self, path: &Path, encoding: Encoding) {
        let dialect = self.file_program().dialect();
        let is_new = self.file() != Some(path);
        let load = &mut self.history.debuggee.options.load;
        // An encoding that was named is no longer right if the text has been converted.
        load.encoding = load.encoding.and(Some(encoding));
        if is_new {
            // The new name's ending could suggest another language.
            load.dialect = Some(dialect);
            let host = self.host;
            self.reloader.get_or_insert_with(|| Reloader::new(path.to_owned(), host)).path =
                path.to_owned();
        }
    }

    pub fn set_file_saves(&mut self, choice: FileSaves) {
        self.session_options.file_saves = choice;
    }

    /// Runs another text, in the same language. Input after a `!` is taken only from a save.
    pub fn take_text(&mut self, text: &str) -> Result<(), OpenError> {
        let old = &self.history.debuggee;
        self.take_revision(Revision::of(self.open_text(text, old.options)?, old.clone(), None));
        Ok(())
    }

    pub(super) fn open_text(
        &self,
        text: &str,
        given: DebuggeeOptions,
    ) -> Result<Opened, OpenError> {
        let program = self.file_program();
        let name = self.file().map_or(program.source().name().into(), Path::to_string_lossy);
        let mut options = given;
        options.load.dialect = Some(program.dialect());
        options.load.encoding = Some(Encoding::utf8());
        let mut opened = options.open(&SourceFile::new(name, text))?;
        opened.debuggee.options = given;
        Ok(opened)
    }

    /// The program as its file has it, and not its translation.
    pub fn file_program(&self) -> &Program {
        self.history.debuggee.as_in_file().0
    }

    pub(super) fn poll_reload(&mut self) -> Option<Event> {
        let reloader = self.reloader.as_mut()?;
        if self.session_options.file_saves == FileSaves::Ignored {
            reloader.abandon();
            return None;
        }
        let outcome = reloader.poll(&self.history.debuggee)?;
        Some(outcome.map_or_else(Event::NotReloaded, |revision| self.take_revision(revision)))
    }

    fn take_revision(&mut self, revision: Revision) -> Event {
        let Some(change) = revision.change else { return Event::SourceUnchanged };
        let lost = self.move_breakpoints(&revision);
        let Revision { opened: Opened { debuggee, notices, .. }, input, .. } = revision;
        if let Some(input) = input {
            self.history.streams.input = input;
            self.supply = Supply::new(None);
        }
        match change {
            SourceChange::Comments => self.adopt_text(debuggee),
            SourceChange::Commands | SourceChange::Input => self.restart_with(debuggee),
        }
        Event::Reloaded(Reloaded { change, notices, lost })
    }

    fn move_breakpoints(&mut self, revision: &Revision) -> Vec<LostBreakpoint> {
        let old = &self.history.debuggee.program;
        let mut lost = Vec::new();
        self.stops.points.retain_mut(|StopPoint { kind, condition, .. }| {
            let StopKind::Break(pc) = kind else { return true };
            let moved = revision.follow(*pc);
            match moved {
                Some(moved) => *pc = moved,
                None => lost.push(LostBreakpoint {
                    position: old.position(*pc),
                    condition: condition.take(),
                }),
            }
            moved.is_some()
        });
        lost
    }

    /// For a program that runs as this one does.
    pub(super) fn adopt_text(&mut self, debuggee: Debuggee) {
        // Repairs would be placed in the old text, and its assertions may be others.
        self.job.take_if(|job| matches!(job, Job::Repair { .. }));
        if !(debuggee.program.assertions().is_empty() && self.program().assertions().is_empty()) {
            self.analyses.marking = Default::default();
        }
        self.labels.follow(&debuggee.program);
        self.history.adopt_text(debuggee);
    }

    /// Keeps the input, the user's labels and the stops.
    pub(super) fn restart_with(&mut self, debuggee: Debuggee) {
        self.interrupt();
        self.labels.follow(&debuggee.program);
        self.history.restart_with(debuggee);
        self.history_changed();
        self.present = self.history.machine_near(Step::START);
        self.last_stop = None;
        self.given_notices.clear();
        self.marks.forget_jumps();
    }
}
