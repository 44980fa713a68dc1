//! The methods that change the program: load a new text from the editor or from a save of its file,
//! turn the assertions in its comments on and off, and mute its `#`s.
//!
//! A `#` normally dumps some cells. Many programs use it to begin a comment instead, and there it
//! can be *muted*: it is still a step, but dumps nothing.
//!
//! The program that runs may be a translation of the one in the file, which is then its *original*.
//! A command's *expansion* is the code that it became. A *debuggee* is a program with the rules
//! that it runs under, such as its cell width.

use std::path::Path;

use super::{Debugger, Job};
use crate::debugger::event::Event;
use crate::debugger::setup::{AutoReload, CommentHashes, Setup};
use crate::debugger::source::{
    Debuggee, DebuggeeOptions, LoadedDebuggee, LostBreakpoint, OpenError, Reloaded, Reloader,
    Revision, SourceChange,
};
use crate::debugger::stops::{DumpStops, Hit, StopKind, StopPoint, StopReason};
use crate::debugger::timeline::InputFeed;
use crate::lang::{AssertionMode, Dialect, Pc, Program};
use crate::source::{Encoding, Offset, SourceFile};
use crate::vm::{DumpPolicy, Input, Step};

impl Debugger {
    /// The path of the program's file, if it has one.
    pub fn file(&self) -> Option<&Path> {
        self.reloader.as_ref().map(|reloader| &*reloader.path)
    }

    /// Where in the file the next command is, or in a translation, the command that it came from.
    pub fn offset_in_file(&self) -> Offset {
        let pc = self.machine.registers.pc;
        let pc_in_file =
            self.original().map_or(pc, |original| original.translation.original_of(pc));
        self.untranslated_program().offset(pc_in_file)
    }

    /// The first command of the running program that comes from this place in the file, or after.
    pub fn pc_at_or_after_file_offset(&self, offset: Offset) -> Pc {
        let pc = self.untranslated_program().command_at_or_after(offset);
        self.original().map_or(pc, |original| original.translation.expansion_start(pc))
    }

    /// Watches this file for saves from now on. Call it after saving the program there.
    pub fn watch_file(&mut self, path: &Path, encoding: Encoding) {
        let dialect = self.untranslated_program().dialect();
        let is_new_path = self.file() != Some(path);
        let load_options = &mut self.history.debuggee.options.load;
        // Saving may have converted the text, so an encoding that the user chose is replaced.
        if load_options.encoding.is_some() {
            load_options.encoding = Some(encoding);
        }
        if is_new_path {
            // Keeps the current language, since the new name's extension could suggest another.
            load_options.dialect = Some(dialect);
            let host = self.host;
            let reloader =
                self.reloader.get_or_insert_with(|| Reloader::new(path.to_owned(), host));
            reloader.path = path.to_owned();
        }
    }

    pub fn set_auto_reload(&mut self, choice: AutoReload) {
        self.session_options.auto_reload = choice;
    }

    /// Replaces the program with another text in the same language. Any input after a `!` in the
    /// text is ignored: that is read only when the file is saved.
    pub fn load_text(&mut self, text: &str) -> Result<(), OpenError> {
        let old = &self.history.debuggee;
        let new_input = None;
        let revision = Revision::new(self.open_text(text, old.options)?, old.clone(), new_input);
        self.apply_revision(revision);
        Ok(())
    }

    /// Loads a text as if it were the program's file, in the same language.
    fn open_text(
        &self,
        text: &str,
        chosen_options: DebuggeeOptions,
    ) -> Result<LoadedDebuggee, OpenError> {
        self.open_text_as(self.untranslated_program().dialect(), text, chosen_options)
    }

    /// Loads a text as if it were the program's file, in this language.
    pub(super) fn open_text_as(
        &self,
        dialect: Dialect,
        text: &str,
        chosen_options: DebuggeeOptions,
    ) -> Result<LoadedDebuggee, OpenError> {
        let program = self.untranslated_program();
        let name = self.file().map_or(program.source().name().into(), Path::to_string_lossy);
        let mut options = chosen_options;
        options.load.dialect = Some(dialect);
        options.load.encoding = Some(Encoding::utf8());
        let mut opened = options.open(&SourceFile::new(name, text))?;
        // The language and encoding above were for this text only, and not for later loads.
        opened.debuggee.options = chosen_options;
        Ok(opened)
    }

    /// A new session on an empty program that has no file, under its language's default rules. It
    /// has this session's engine, limits and `SessionOptions`.
    pub fn new_empty_session(&self, dialect: Dialect) -> Result<Self, OpenError> {
        let read_shebang = self.history.debuggee.options.read_shebang;
        let mut options = DebuggeeOptions { read_shebang, ..DebuggeeOptions::default() };
        options.load.dialect = Some(dialect);
        let file = SourceFile::new(format!("program.{}", dialect.extension()), "");
        let mut input = Input::default();
        // Boolshit needs all of its input before it starts.
        input.ended = dialect == Dialect::Boolshit;
        Ok(Self::new(Setup {
            host: self.host,
            engine: self.history.engine_kind,
            max_steps: self.history.max_steps(),
            keep_limit: self.history.streams.capacity,
            session_options: self.session_options,
            ..Setup::new(options.open(&file)?.debuggee, input)
        }))
    }

    /// The program as its file has it, and not its translation.
    pub fn untranslated_program(&self) -> &Program {
        self.history.debuggee.untranslated_program()
    }

    /// Applies a save of the file, once its text has been parsed. Returns `None` until then, and
    /// while auto-reload is off.
    pub(super) fn poll_reload(&mut self) -> Option<Event> {
        let reloader = self.reloader.as_mut()?;
        if self.session_options.auto_reload == AutoReload::Off {
            reloader.abandon();
            return None;
        }
        let outcome = reloader.poll(&self.history.debuggee)?;
        Some(outcome.map_or_else(Event::NotReloaded, |revision| self.apply_revision(revision)))
    }

    /// Switches to a revision (a newly loaded text, with how it differs from the old), and restarts
    /// the run unless only comments have changed.
    fn apply_revision(&mut self, revision: Revision) -> Event {
        let Some(change) = revision.change else { return Event::SourceUnchanged };
        let lost_breakpoints = self.move_breakpoints(&revision);
        let Revision { opened: LoadedDebuggee { debuggee, notices, .. }, input, .. } = revision;
        if let Some(input) = input {
            self.history.streams.input = input;
            self.input_feed = InputFeed::without_pipe();
        }
        match change {
            SourceChange::Comments => self.replace_equivalent_program(debuggee),
            SourceChange::Commands | SourceChange::Input => self.restart_with(debuggee),
        }
        Event::Reloaded(Reloaded { change, notices, lost_breakpoints })
    }

    /// Moves each breakpoint to its command in the new text. Removes and returns those that have
    /// none.
    pub(super) fn move_breakpoints(&mut self, revision: &Revision) -> Vec<LostBreakpoint> {
        let old = &self.history.debuggee.program;
        let mut lost_breakpoints = Vec::new();
        self.stops.points.retain_mut(|StopPoint { kind, condition, .. }| {
            let StopKind::Break(pc) = kind else { return true };
            let Some(moved) = revision.map_command(*pc) else {
                lost_breakpoints.push(LostBreakpoint {
                    position: old.position(*pc),
                    condition: condition.take(),
                });
                return false;
            };
            *pc = moved;
            true
        });
        lost_breakpoints
    }

    /// Switches to a program with the same commands and rules, so that the run stays as it is.
    fn replace_equivalent_program(&mut self, debuggee: Debuggee) {
        // Abandons any search for repairs, which would give positions in the old text.
        self.job.take_if(|job| matches!(job, Job::Repairs { .. }));
        // Assertions are in the comments and can fail an example, so the examples must run again.
        if !debuggee.program.assertions().is_empty() || !self.program().assertions().is_empty() {
            self.analyses.example_results = Default::default();
        }
        self.labels.read_from_program(&debuggee.program);
        self.history.replace_equivalent_program(debuggee);
    }

    /// Starts a new run of this program at step 0. Keeps the input, the user's labels and the
    /// stops.
    pub(super) fn restart_with(&mut self, debuggee: Debuggee) {
        self.interrupt();
        self.labels.read_from_program(&debuggee.program);
        self.history.restart_with(debuggee);
        self.history_changed();
        self.machine = self.history.machine_at_checkpoint(Step::START);
        self.last_stop_reason = None;
        self.reported_notices.clear();
        self.marks.forget_jumps();
    }

    pub fn assertions(&self) -> AssertionMode {
        self.untranslated_program().syntax().assertions
    }

    /// Turns the checking of assertions on or off, and leaves the run as it is.
    pub fn set_assertions(&mut self, choice: AssertionMode) -> Result<(), OpenError> {
        let mut options = self.history.debuggee.options;
        options.load.assertions = Some(choice);
        let opened = self.open_text(self.untranslated_program().source().text(), options)?;
        self.replace_equivalent_program(Debuggee {
            rules: self.history.debuggee.rules,
            ..opened.debuggee
        });
        Ok(())
    }

    /// The reason to stop, if an assertion is false at the current step.
    pub(super) fn false_assertion(&self) -> Option<StopReason> {
        let assertion = self.machine.false_assertion(self.program())?;
        Some(StopReason::Hit(vec![Hit::FalseAssertion(assertion)]))
    }

    /// The same, unless it has been reported. A move notices only the assertions that it arrives
    /// at, so this finds one that is at step 0, or that an edit has made false since.
    pub(super) fn unreported_false_assertion(&self) -> Option<StopReason> {
        if self.reported_assertion_step == Some(self.machine.registers.step) {
            return None;
        }
        self.false_assertion()
    }

    /// Mutes the `#`s if they plainly begin comments, and returns whether they do. Unmuted, those
    /// in a compiler's output would soon fill the memory with dumps. Call it before the first move.
    pub fn mute_comment_hashes(&mut self) -> bool {
        let are_comments = self.program().has_hashes_for_comments();
        if are_comments {
            self.stops.at_dumps = DumpStops::Off;
            self.history.streams.dump_policy = DumpPolicy::AllButHashSign;
        }
        are_comments
    }

    /// Whether this session would mute the `#`s by default, but the user has turned them on.
    pub fn has_unmuted_hashes(&self) -> bool {
        self.session_options.comment_hashes == CommentHashes::Muted
            && !self.are_hashes_muted()
            && self.program().has_hashes_for_comments()
    }

    pub fn are_hashes_muted(&self) -> bool {
        self.streams().dump_policy != DumpPolicy::Everything
    }

    /// Sets whether dumps stop a move. Turning that on unmutes the `#`s, and then starts a move
    /// that replays the run so far to make their dumps.
    pub fn set_dump_stops(&mut self, choice: DumpStops) {
        self.stops.at_dumps = choice;
        if choice == DumpStops::On && self.are_hashes_muted() {
            self.history.set_dump_policy(DumpPolicy::Everything);
            self.replay_to(self.machine.registers.step);
        }
    }
}
