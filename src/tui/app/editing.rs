//! Keeps the run in step with the editor, and sees that nothing typed is lost.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossterm::event::KeyCode;

use super::state::{App, Dilemma, Mode, Order, Writing};
use crate::console::wording;
use crate::debugger::{FileSaves, Move, OpenError, RewriteError};
use crate::lang::LoadError;
use crate::source::{Diagnostic, Draft, SaveError};
use crate::tui::chrome::Page;
use crate::tui::editor::{Editor, Typed};
use crate::tui::keys::Hint;
use crate::tui::request::Tone;

/// A run that has not got to the caret by then may never get there.
const LONGEST_SEARCH: Duration = Duration::from_secs(1);

impl App {
    /// The editor, while it has the keys.
    pub(super) fn open_editor(&mut self) -> Option<&mut Editor> {
        self.editor.as_mut().filter(|_| self.writing != Writing::No)
    }

    pub(super) fn has_unsaved_text(&self) -> bool {
        self.editor.as_ref().is_some_and(|editor| editor.draft.is_changed())
    }

    pub fn start_writing(&mut self) {
        if let Err(error) = self.read_draft() {
            return self.messages.say(Tone::Error, error.summary());
        }
        self.pause();
        self.workspace.focus_home_unzoomed();
        let offset = self.debugger().offset_in_file();
        self.editor.iter_mut().for_each(|editor| editor.place_caret(offset));
        self.console.debugger.note_jump();
        self.writing = Writing::Yes;
        self.take_typed(Typed::Changed);
        let recovered = self
            .debugger()
            .file()
            .map(|file| Draft::recovery_path(file.0))
            .filter(|path| path.exists());
        recovered.iter().for_each(|path| {
            self.messages
                .say(Tone::Notice, format!("{} has text that was never saved", path.display()))
        });
    }

    /// Takes the file as it is now, unless that would lose what has been typed.
    fn read_draft(&mut self) -> Result<(), Diagnostic> {
        if self.has_unsaved_text()
            || self.editor.as_ref().is_some_and(|editor| !editor.draft.has_changed_on_disk())
        {
            return Ok(());
        }
        let (path, encoding) = self.debugger().file().ok_or_else(wording::no_file_to_edit)?;
        let program = self.debugger().file_program();
        let mut editor =
            Editor::new(Draft::open(path, encoding, program.source().text())?, program.dialect());
        self.editor.iter().for_each(|old| editor.place_caret(old.caret()));
        self.editor = Some(editor);
        Ok(())
    }

    /// For after something else has saved the file.
    pub(super) fn follow_file(&mut self) {
        if self.writing == Writing::No {
            return;
        }
        match self.read_draft() {
            Ok(()) => self.take_typed(Typed::Changed),
            Err(error) => {
                self.writing = Writing::No;
                self.messages.say(Tone::Error, error.summary());
            }
        }
    }

    pub(super) fn take_typed(&mut self, typed: Typed) {
        match typed {
            Typed::Changed => {
                self.run_draft();
                self.seek_caret();
            }
            Typed::Moved => self.seek_caret(),
            Typed::Refused(error) => self.messages.say(Tone::Error, error.summary()),
            Typed::Save => _ = self.save_unless_changed_on_disk(),
            Typed::Help => self.mode = Mode::Page(Page::help(self.debugger().program().dialect())),
            Typed::Leave => {
                self.writing = Writing::No;
                self.pause();
            }
        }
    }

    /// A text that does not parse leaves the last good run in view.
    fn run_draft(&mut self) {
        let Some(editor) = &mut self.editor else { return };
        let debugger = &mut self.console.debugger;
        debugger.set_file_saves(if editor.draft.is_changed() {
            FileSaves::Ignored
        } else {
            FileSaves::Followed
        });
        editor.error = debugger.take_text(editor.draft.text()).err().map(|error| match error {
            OpenError::Load(LoadError::Syntax { error, .. }) => error,
            other => wording::open_error(other),
        });
        match &editor.error {
            Some(error) => {
                self.messages.pin_error(format!("{}; the last good run is shown", error.message))
            }
            None => self.messages.unpin(),
        }
        self.workspace.reloaded(debugger);
    }

    fn seek_caret(&mut self) {
        let Some(editor) = self.editor.as_ref().filter(|editor| editor.error.is_none()) else {
            return;
        };
        let pc = self.debugger().command_in_file_from(editor.caret());
        if self.console.debugger.repeat_move(Move::FirstArrival(pc)).is_ok() {
            self.writing = Writing::SeekingCaret(Instant::now());
        }
    }

    /// Says whether it has given up.
    pub(super) fn limit_caret_search(&mut self) -> bool {
        let is_overdue = matches!(self.writing, Writing::SeekingCaret(since) if since.elapsed() > LONGEST_SEARCH);
        if is_overdue {
            self.writing = Writing::Yes;
        }
        let has_given_up = is_overdue && self.console.debugger.interrupt();
        if has_given_up {
            self.messages.say(Tone::Plain, "the run does not get to the caret within a second");
        }
        has_given_up
    }

    /// Says whether it has saved.
    fn save_unless_changed_on_disk(&mut self) -> bool {
        let is_contested =
            self.editor.as_ref().is_some_and(|editor| editor.draft.has_changed_on_disk());
        if is_contested {
            self.pose(Dilemma::ChangedOnDisk);
        }
        !is_contested && self.save()
    }

    fn save(&mut self) -> bool {
        let Some(editor) = &mut self.editor else { return true };
        let outcome = editor.draft.save().map_err(|error| match error {
            SaveError::Splice(error) => RewriteError::Splice(error),
            SaveError::Io(kind) => RewriteError::Io(kind),
        });
        match outcome.clone() {
            Ok(()) => {
                self.messages.say(Tone::Plain, format!("saved {}", editor.draft.path().display()));
                self.console.debugger.set_file_saves(FileSaves::Followed);
            }
            Err(error) => self.messages.say(Tone::Error, wording::rewrite_error(error).summary()),
        }
        outcome.is_ok()
    }

    pub(super) fn quit(&mut self) {
        if self.has_unsaved_text() {
            self.pose(Dilemma::Quitting)
        } else {
            self.order = Some(Order::Quit)
        }
    }

    fn pose(&mut self, dilemma: Dilemma) {
        self.mode = Mode::Deciding(dilemma);
        self.messages.say(
            Tone::Error,
            match dilemma {
                Dilemma::Quitting => "Your changes to the program are not saved. Save them?",
                Dilemma::ChangedOnDisk => {
                    "The file has changed on disk since you began. Save over it?"
                }
            },
        );
    }

    pub(super) fn decide(&mut self, dilemma: Dilemma, key: KeyCode) {
        self.messages.clear();
        match (dilemma, key.as_char().map(|letter| letter.to_ascii_lowercase())) {
            (Dilemma::Quitting, Some('y')) => {
                self.order = self.save_unless_changed_on_disk().then_some(Order::Quit)
            }
            (Dilemma::Quitting, Some('n')) => (self.editor, self.order) = (None, Some(Order::Quit)),
            (Dilemma::ChangedOnDisk, Some('y')) => _ = self.save(),
            (Dilemma::ChangedOnDisk, Some('r')) => {
                let Some(copy) = self.rescue() else {
                    return self.messages.say(
                        Tone::Error,
                        "no copy of your text could be written, so it is kept here",
                    );
                };
                self.editor = None;
                self.start_writing();
                self.messages.say(
                    Tone::Plain,
                    format!("this is the file on disk; your text is in {}", copy.display()),
                );
            }
            _ => self.messages.say(Tone::Plain, "nothing was changed"),
        }
    }

    /// Writes a recovery copy of any unsaved text, and says where.
    pub fn rescue(&self) -> Option<PathBuf> {
        self.editor.as_ref().filter(|_| self.has_unsaved_text())?.draft.write_recovery_copy()
    }

    /// Has the event loop open the user's own editor.
    pub(super) fn edit_elsewhere(&mut self) {
        let debugger = self.debugger();
        let line = debugger.file_program().source().position(debugger.offset_in_file()).line;
        match debugger.file() {
            None => self.messages.say(Tone::Error, wording::no_file_to_edit().summary()),
            Some(_) if self.has_unsaved_text() => {
                self.messages.say(Tone::Error, "save your changes first: E, and then Ctrl-S")
            }
            Some((path, _)) => self.order = Some(Order::Edit { path: path.to_owned(), line }),
        }
    }
}

impl Dilemma {
    pub(super) fn hints(self) -> Vec<Hint> {
        let choices = match self {
            Self::Quitting => [("y", "save and quit"), ("n", "quit without saving")],
            Self::ChangedOnDisk => {
                [("y", "save over it"), ("r", "reload it, keeping a copy of mine")]
            }
        };
        choices
            .into_iter()
            .chain([("Esc", "go back")])
            .map(|(key, word)| Hint::new(key, word))
            .collect()
    }
}
