//! Keeps the run in step with the editor, and sees that nothing typed is lost.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::document::{DraftFile, find_copy};
use super::state::{Editor, Typed};
use crate::console::wording;
use crate::debugger::{Debugger, FileSaves, Move, OpenError};
use crate::host::clock::Instant;
use crate::lang::LoadError;
use crate::source::{self, Diagnostic, SourceFile, Splice, spliced_bytes, spliced_text, unsaved};
use crate::tui::events::{Modifier, MouseAction, MouseEvent, UserEvent};
use crate::tui::request::{Afterwards, Dilemma, Purpose, Request, Requests, Tone, Topic};
use crate::tui::workbench::Workbench;

/// A run that has not got to the caret by then may never get there.
const LONGEST_SEARCH: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Editing {
    /// It stays after Esc, with its unsaved text and what can be undone.
    editor: Option<Editor>,
    writing: Writing,
}

/// Whether the editor has the keys.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Writing {
    #[default]
    No,
    Yes,
    /// Yes, and the run has been on its way to the caret since then.
    SeekingCaret(Instant),
}

impl Editing {
    pub fn has_keys(&self) -> bool {
        self.writing != Writing::No
    }

    /// The editor, while it has the keys.
    pub fn open_editor(&mut self) -> Option<&mut Editor> {
        self.editor.as_mut().filter(|_| self.writing != Writing::No)
    }

    pub fn has_unsaved_text(&self) -> bool {
        self.unsaved_text().is_some()
    }

    pub fn unsaved_text(&self) -> Option<&str> {
        self.editor.as_ref().filter(|editor| editor.is_changed()).map(Editor::text)
    }

    #[cfg(target_family = "wasm")]
    pub fn text_that_does_not_run(&self) -> Option<&str> {
        self.editor.as_ref().filter(|editor| editor.error.is_some()).map(Editor::text)
    }

    /// Gives the editor the keys, with its caret at the next command.
    pub fn start(&mut self, bench: &mut Workbench) {
        if let Err(error) = self.read_draft(bench.debugger()) {
            return bench.say(Tone::Error, error.summary());
        }
        bench.pause();
        bench.workspace.focus_home_unzoomed();
        let offset = bench.debugger().offset_in_file();
        self.editor.iter_mut().for_each(|editor| editor.place_caret(offset));
        bench.console.debugger.note_jump();
        self.writing = Writing::Yes;
        self.run_to_caret(bench);
        self.editor.iter_mut().for_each(Editor::show_mistake);
        self.mention_recovery_copy(bench);
    }

    pub fn mention_recovery_copy(&self, bench: &mut Workbench) {
        let debugger = bench.debugger();
        let (copy, keys) = match (&self.editor, debugger.file()) {
            (Some(editor), _) => (editor.document.found_copy().map(Path::to_owned), "Ctrl-R"),
            (None, Some(path)) => (
                find_copy(path, debugger.file_program().source().text(), debugger.host()),
                "E and then Ctrl-R",
            ),
            (None, None) => return,
        };
        if let Some(copy) = copy {
            let notice = format!(
                "{} has text that was never saved; {keys} restores it, or you can delete it",
                copy.display()
            );
            bench.say(Tone::Notice, notice);
        }
    }

    /// Takes the file as it is now, unless that would lose what has been typed.
    fn read_draft(&mut self, debugger: &Debugger) -> Result<(), Diagnostic> {
        if self.has_unsaved_text()
            || self.editor.as_ref().is_some_and(|editor| !editor.document.has_changed_on_disk())
        {
            return Ok(());
        }
        let mut editor = Editor::new(DraftFile::open(debugger)?, debugger.file_program().dialect());
        self.editor.iter().for_each(|old| editor.place_caret(old.caret()));
        self.editor = Some(editor);
        Ok(())
    }

    /// For after something else has saved the file.
    pub fn follow_file(&mut self, bench: &mut Workbench) {
        if !self.has_keys() {
            return;
        }
        match self.read_draft(bench.debugger()) {
            Ok(()) => self.run_to_caret(bench),
            Err(error) => {
                self.writing = Writing::No;
                bench.say(Tone::Error, error.summary());
            }
        }
    }

    /// `None` leaves the event to the rest of the screen.
    pub fn handle(&mut self, event: &UserEvent, bench: &mut Workbench) -> Option<Requests> {
        if matches!(event, UserEvent::Key(key) if key.is_control('s')) && !self.has_keys() {
            bench.messages.clear();
            return Some(if self.has_unsaved_text() {
                self.save()
            } else {
                vec![Request::say("there is nothing to save")]
            });
        }
        let editor = self.open_editor()?;
        let typed = match event {
            UserEvent::Key(key) if key.is_control('l') => return None,
            // Esc and a key that arrive together look like Alt with that key.
            UserEvent::Key(key) if key.has_only(Modifier::Alt) => None,
            UserEvent::Key(key) => Some(editor.press(*key)),
            UserEvent::Paste(text) => Some(editor.paste(text)),
            UserEvent::Mouse(mouse @ MouseEvent { action: MouseAction::Down(_), .. }) => {
                editor.point(*mouse)
            }
            UserEvent::Mouse(mouse) => Some(editor.point(*mouse)?),
            _ => return None,
        };
        bench.messages.clear();
        if typed.is_none() {
            self.leave(bench);
        }
        typed.map(|typed| self.act_on(typed, bench))
    }

    pub fn retype(&mut self, text: &str, bench: &mut Workbench) -> Result<(), Diagnostic> {
        self.read_draft(bench.debugger())?;
        if let Some(Typed::Refused(error)) = self.editor.as_mut().map(|editor| editor.retype(text))
        {
            return Err(error);
        }
        if self.has_keys() {
            self.run_to_caret(bench);
        } else {
            self.run_draft(bench);
        }
        Ok(())
    }

    /// `None` unless the editor has the keys.
    pub fn find(&mut self, text: &str, bench: &mut Workbench) -> Option<Requests> {
        let typed = self.open_editor()?.find(text);
        if matches!(typed, Typed::Moved) {
            bench.say(Tone::Plain, "found; Ctrl-G finds the next");
        }
        Some(self.act_on(typed, bench))
    }

    fn act_on(&mut self, typed: Typed, bench: &mut Workbench) -> Requests {
        match typed {
            Typed::Changed => self.run_to_caret(bench),
            Typed::Restored => {
                self.run_to_caret(bench);
                let notice = "this is the copy's text: Ctrl-S keeps it, and Ctrl-Z takes it back";
                bench.say(Tone::Notice, notice);
            }
            Typed::Moved => self.seek_caret(bench),
            Typed::Scrolled => {}
            Typed::Refused(error) => bench.say(Tone::Error, error.summary()),
            Typed::Leave => self.leave(bench),
            Typed::Save => return self.save(),
            Typed::SaveAs => {
                return self.with_document(|file| vec![file.ask_new_name(Afterwards::Stay)]);
            }
            Typed::Copied(text) => return vec![Request::Copy(text), Request::say("copied")],
            Typed::Cut(text) => {
                self.run_to_caret(bench);
                return vec![Request::Copy(text)];
            }
            Typed::Find => return vec![Request::Ask(Purpose::Search, String::new())],
            Typed::Help => return vec![Request::ShowHelp(Topic::Editor)],
        }
        Vec::new()
    }

    fn leave(&mut self, bench: &mut Workbench) {
        self.writing = Writing::No;
        bench.pause();
    }

    fn run_to_caret(&mut self, bench: &mut Workbench) {
        self.run_draft(bench);
        self.seek_caret(bench);
    }

    /// A text that does not parse leaves the last good run in view.
    fn run_draft(&mut self, bench: &mut Workbench) {
        let Some(editor) = &mut self.editor else { return };
        let debugger = &mut bench.console.debugger;
        let saves = if editor.is_changed() { FileSaves::Ignored } else { FileSaves::Followed };
        debugger.set_file_saves(saves);
        editor.error = debugger.take_text(editor.text()).err().map(|error| match error {
            OpenError::Load(LoadError::Syntax { error, .. }) => error,
            other => wording::open_error(other),
        });
        match &editor.error {
            Some(error) if debugger.program().ops().is_empty() => {
                bench.messages.pin_error(error.message.clone())
            }
            Some(error) => {
                bench.messages.pin_error(format!("{}; the last good run is shown", error.message))
            }
            None => bench.messages.unpin(),
        }
        bench.workspace.reloaded(debugger);
    }

    fn seek_caret(&mut self, bench: &mut Workbench) {
        let Some(editor) = self.editor.as_ref().filter(|editor| editor.error.is_none()) else {
            return;
        };
        let pc = bench.debugger().command_in_file_from(editor.caret());
        if bench.console.debugger.repeat_move(Move::FirstArrival(pc)).is_ok() {
            self.writing = Writing::SeekingCaret(Instant::now());
        }
    }

    /// Stops a run that is taking too long to get to the caret, and says whether it did.
    pub fn limit_caret_search(&mut self, bench: &mut Workbench) -> bool {
        let Writing::SeekingCaret(since) = self.writing else { return false };
        if since.elapsed() <= LONGEST_SEARCH {
            return false;
        }
        self.writing = Writing::Yes;
        let has_given_up = bench.console.debugger.interrupt();
        if has_given_up {
            bench.say(Tone::Plain, "the run does not get to the caret within a second");
        }
        has_given_up
    }

    fn with_document(&mut self, act: impl FnOnce(&mut DraftFile) -> Requests) -> Requests {
        self.editor.as_mut().map(|editor| act(&mut editor.document)).unwrap_or_default()
    }

    fn save(&mut self) -> Requests {
        self.with_document(|file| file.offer_save(Afterwards::Stay))
    }

    pub fn save_as(&mut self, name: &str, afterwards: Afterwards) -> Requests {
        self.with_document(|file| file.offer_save_as(name, afterwards))
    }

    pub fn decide(&mut self, dilemma: Dilemma, letter: Option<char>) -> Requests {
        self.with_document(|file| file.decide(dilemma, letter))
    }

    pub fn discard_draft(&mut self) {
        *self = Self::default();
    }

    pub fn follow_saved_draft(&mut self, bench: &mut Workbench) {
        let Some(Editor { document, .. }) = &self.editor else { return };
        bench.console.debugger.follow_file(document.path(), document.draft.saved().encoding);
        self.run_draft(bench);
    }

    /// Changes the editor's text if that is what runs, and otherwise the file. The editor's text is
    /// then saved, unless it had other changes that were not.
    pub fn apply_repair(
        &mut self,
        splices: &[Splice],
        bench: &mut Workbench,
    ) -> Result<Requests, Diagnostic> {
        let debugger = bench.debugger();
        // In the editor the change can be undone, but a file may be too large for that.
        if let (Err(error), None) = (self.read_draft(debugger), debugger.file()) {
            return Err(error);
        }
        let is_running =
            |editor: &&mut Editor| editor.text() == debugger.file_program().source().text();
        let Some(editor) = self.editor.as_mut().filter(is_running) else {
            rewrite_file(splices, debugger)?;
            return Ok(vec![Request::say("the file has been changed")]);
        };
        let was_saved = editor.document.has_file && !editor.is_changed();
        if let Typed::Refused(error) = editor.retype(&spliced_text(editor.text(), splices)) {
            return Err(error);
        }
        self.run_draft(bench);
        if !was_saved {
            return Ok(vec![Request::say("the repair is made, but not saved; E shows it")]);
        }
        let mut requests = self.save();
        if !self.has_unsaved_text() {
            requests
                .push(Request::say("the repair is made and saved; E and then Ctrl-Z undoes it"));
        }
        Ok(requests)
    }

    /// Writes a recovery copy of any unsaved text, and says where.
    pub fn rescue(&self) -> Option<PathBuf> {
        self.editor.as_ref()?.document.rescue()
    }

    /// The file and the line at which to open the user's own editor.
    pub fn place_to_edit(&self, debugger: &Debugger) -> Result<(PathBuf, u32), Diagnostic> {
        let path = debugger.file().ok_or_else(wording::no_file_to_edit)?;
        if self.has_unsaved_text() {
            return Err(Diagnostic::new("save your changes first, with Ctrl-S"));
        }
        let position = debugger.file_program().source().position(debugger.offset_in_file());
        Ok((path.to_owned(), position.line))
    }
}

/// Makes the change on disk, so the file may be too large for the editor. The debugger then reloads
/// it as after any save.
fn rewrite_file(splices: &[Splice], debugger: &Debugger) -> Result<(), Diagnostic> {
    let other_text = || {
        Diagnostic::new("the editor's text is not the program that is running")
            .help("E opens it; mend or undo your changes first")
    };
    let path = debugger.file().ok_or_else(other_text)?;
    let host = debugger.host();
    let old = SourceFile::open(path, host)?;
    let encoding = debugger.history().debuggee.options.load.encoding;
    let bytes =
        spliced_bytes(&old.bytes, encoding, debugger.file_program().source().text(), splices);
    let saved = bytes
        .map_err(|error| unsaved(path, error))
        .and_then(|bytes| source::save(path, &bytes, host));
    saved
        .map_err(|error| error.help("the file is as it was; make the change by hand, or in a copy"))
}
