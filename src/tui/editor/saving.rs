//! The questions that saving can raise, such as whether to replace a file, and what each answer
//! does.
//!
//! No answer loses text by accident: a save that fails asks for another name, and reloading the
//! file first writes a *recovery copy*, which is a separate file with the *draft*, the editor's
//! text. `afterwards` always says whether to quit once the draft is saved.

use std::path::Path;

use super::draft_file::DraftFile;
use crate::source::{Diagnostic, parse_typed_path};
use crate::tui::keys::Hint;
use crate::tui::request::{AfterSave, PromptKind, Request, Requests, SaveQuestion, Tone};

impl SaveQuestion {
    pub fn question(&self) -> String {
        match self {
            Self::Quitting => "Your changes to the program are not saved. Save them?".to_owned(),
            Self::ChangedOnDisk(_) => {
                "The file has changed on disk since you began. Save over it?".to_owned()
            }
            Self::NameTaken(path, _) => format!("{} exists. Replace it?", path.display()),
        }
    }

    /// The keys that answer the question.
    pub fn hints(&self) -> Vec<Hint> {
        let choices: &[_] = match self {
            Self::Quitting => &[("y", "save and quit"), ("n", "quit without saving")],
            Self::ChangedOnDisk(_) => {
                &[("y", "save over it"), ("a", "save as"), ("r", "reload, keeping a copy of mine")]
            }
            Self::NameTaken(..) => &[("y", "replace it"), ("n", "choose another name")],
        };
        choices
            .iter()
            .chain(&[("Esc", "go back")])
            .map(|&(key, word)| Hint::new(key, word))
            .collect()
    }
}

impl DraftFile {
    /// Opens the prompt for a name, with the file's path filled in. It starts empty if the draft
    /// has no file yet.
    pub fn prompt_for_new_name(&self, afterwards: AfterSave) -> Request {
        prompt_for_name(if self.has_file { self.path() } else { Path::new("") }, afterwards)
    }

    /// Saves, unless the draft has no file yet or the file has changed on disk.
    pub fn save_or_ask(&mut self, afterwards: AfterSave) -> Requests {
        if !self.has_file {
            vec![self.prompt_for_new_name(afterwards)]
        } else if self.has_changed_on_disk() {
            vec![Request::AskSaveQuestion(SaveQuestion::ChangedOnDisk(afterwards))]
        } else {
            self.overwrite(afterwards)
        }
    }

    /// Saves under a typed name. If a file has that name, this asks first, unless it is the draft's
    /// own file and has not changed on disk.
    pub fn save_as_or_ask(&mut self, name: &str, afterwards: AfterSave) -> Requests {
        let path = parse_typed_path(name, self.host);
        let is_same_file = self.has_file && path == self.path() && !self.has_changed_on_disk();
        if self.host.file_info(&path).is_file() && !is_same_file {
            return vec![Request::AskSaveQuestion(SaveQuestion::NameTaken(path, afterwards))];
        }
        self.overwrite_at(&path, afterwards)
    }

    /// Acts on the key that was pressed, which is `None` if it types no character. A key that is
    /// not one of the answers cancels.
    pub fn answer_question(&mut self, question: SaveQuestion, letter: Option<char>) -> Requests {
        match (question, letter.map(|letter| letter.to_ascii_lowercase())) {
            (SaveQuestion::Quitting, Some('y')) => self.save_or_ask(AfterSave::Quit),
            (SaveQuestion::Quitting, Some('n')) => vec![Request::DiscardDraft, Request::Quit],
            (SaveQuestion::ChangedOnDisk(afterwards), Some('y')) => self.overwrite(afterwards),
            (SaveQuestion::ChangedOnDisk(afterwards), Some('a')) => {
                vec![self.prompt_for_new_name(afterwards)]
            }
            (SaveQuestion::ChangedOnDisk(afterwards), Some('r')) => {
                self.reload_from_disk(afterwards)
            }
            (SaveQuestion::NameTaken(path, afterwards), Some('y')) => {
                self.overwrite_at(&path, afterwards)
            }
            (SaveQuestion::NameTaken(path, afterwards), Some('n')) => {
                vec![prompt_for_name(&path, afterwards)]
            }
            _ => vec![Request::say("nothing was changed")],
        }
    }

    fn overwrite(&mut self, afterwards: AfterSave) -> Requests {
        match self.save() {
            Ok(()) => self.report_saved("", afterwards),
            Err(error) => report_failure(&error, self.path(), afterwards),
        }
    }

    fn overwrite_at(&mut self, path: &Path, afterwards: AfterSave) -> Requests {
        let old_encoding = self.draft.saved().encoding;
        match self.save_as(path) {
            Ok(()) if self.draft.saved().encoding != old_encoding => {
                self.report_saved(", as UTF-8", afterwards)
            }
            Ok(()) => self.report_saved("", afterwards),
            Err(error) => report_failure(&error, path, afterwards),
        }
    }

    /// Says that the draft is saved, with `suffix` after the path, and has the debugger use that
    /// file.
    fn report_saved(&self, suffix: &str, afterwards: AfterSave) -> Requests {
        let message = format!("saved {}{suffix}", self.path().display());
        let mut requests = vec![Request::WatchSavedFile, Request::say(message)];
        if afterwards == AfterSave::Quit {
            requests.push(Request::Quit);
        }
        requests
    }

    /// Writes a recovery copy of the draft, and then replaces the draft with the file on disk.
    fn reload_from_disk(&self, afterwards: AfterSave) -> Requests {
        let suffix = match self.write_recovery_copy() {
            Some(copy) => format!("; your text is in {}", copy.display()),
            None if !self.draft.is_changed() => String::new(),
            None => {
                let error = Diagnostic::new("no copy of your text could be written");
                return report_failure(&error, self.path(), afterwards);
            }
        };
        vec![
            Request::DiscardDraft,
            Request::OpenEditor,
            Request::say(format!("this is the file on disk{suffix}")),
        ]
    }
}

fn prompt_for_name(suggestion: &Path, afterwards: AfterSave) -> Request {
    Request::OpenPrompt(PromptKind::SaveAs(afterwards), suggestion.display().to_string())
}

/// Shows the error, and asks for another name.
fn report_failure(error: &Diagnostic, path: &Path, afterwards: AfterSave) -> Requests {
    vec![Request::Say(Tone::Error, error.summary()), prompt_for_name(path, afterwards)]
}
