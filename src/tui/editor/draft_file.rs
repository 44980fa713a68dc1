//! The editor's text together with the file that it belongs to: opening, saving, and recovery
//! copies. The text is called the *draft*. A *recovery copy* is a file, such as `a.b.recovered`,
//! that holds a draft which was never saved.

use std::path::{Path, PathBuf};

use crate::debugger::Debugger;
use crate::host::{FileKind, Host};
use crate::source::{
    self, Diagnostic, Draft, EncodedText, Encoding, Source, SourceFile, save_error,
};

pub struct DraftFile {
    pub draft: Draft,
    pub(super) host: &'static dyn Host,
    /// If `has_file` is false, this is a made-up name, under which to write a recovery copy.
    path: PathBuf,
    /// False for a program that was given as text, as on the command line, until it is saved.
    pub(super) has_file: bool,
    /// A recovery copy that bfdbg left earlier, whose text differs from the file's.
    offered_copy: Option<PathBuf>,
    restored_copy: Option<RestoredCopy>,
}

/// A recovery copy whose text was put into the draft. It is deleted once the draft is saved.
struct RestoredCopy {
    path: PathBuf,
    /// How many changes could be undone just after restoring. Fewer means that it was undone.
    undo_count: usize,
}

impl DraftFile {
    /// Opens the debugger's program for editing. Its file need not exist, and it need not have one.
    pub fn open(debugger: &Debugger) -> Result<Self, Diagnostic> {
        let host = debugger.host();
        let program = debugger.untranslated_program();
        let debuggers_text = program.source().text();
        // The encoding that the user has chosen, or `None` to detect it.
        let encoding = debugger.history().debuggee.options.load.encoding;
        let (path, draft) = match debugger.file() {
            Some(path) => {
                let is_new = host.file_info(path).kind == FileKind::Missing;
                let bytes = if is_new { Vec::new() } else { SourceFile::open(path, host)?.bytes };
                (path.to_owned(), Draft::new(bytes, encoding, debuggers_text)?)
            }
            None => {
                let name = format!("program.{}", program.dialect().extension());
                (
                    name.into(),
                    Draft::new(debuggers_text.into(), Some(Encoding::utf8()), debuggers_text)?,
                )
            }
        };
        // With no file, none is offered: a copy under the made-up name may be another program's.
        let offered_copy =
            debugger.file().and_then(|path| find_recovery_copy(path, draft.text(), host));
        Ok(Self {
            draft,
            host,
            path,
            has_file: debugger.file().is_some(),
            offered_copy,
            restored_copy: None,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether something else has written the file since it was opened or saved.
    pub fn has_changed_on_disk(&self) -> bool {
        self.has_file
            && SourceFile::open(&self.path, self.host)
                .is_ok_and(|file| file.bytes != self.draft.saved().bytes)
    }

    pub fn save(&mut self) -> Result<(), Diagnostic> {
        let path = self.path.clone();
        let encoded = self.draft.encoded().map_err(|error| save_error(&path, error))?;
        self.write(&path, encoded)
    }

    /// Saves under another name, as UTF-8 if the old encoding cannot hold the text.
    pub fn save_as(&mut self, path: &Path) -> Result<(), Diagnostic> {
        self.write(path, self.draft.encoded().unwrap_or_else(|_| self.draft.encoded_as_utf8()))
    }

    fn write(&mut self, path: &Path, encoded: EncodedText) -> Result<(), Diagnostic> {
        source::save(path, &encoded.bytes, self.host)?;
        self.path = path.to_owned();
        self.has_file = true;
        self.draft.mark_saved(encoded);
        // The restored copy is no longer needed, unless it is the very file that was saved to.
        if let Some(copy) = self.restored_copy.take()
            && copy.path != path
        {
            self.host.remove_recovery_copy(&copy.path);
        }
        Ok(())
    }

    /// The recovery copy that Ctrl-R would restore.
    pub fn offered_copy(&self) -> Option<&Path> {
        self.offered_copy.as_deref()
    }

    /// Replaces the draft with the offered copy's text, as one change. Returns where the caret
    /// goes.
    pub fn restore_copy(&mut self) -> Result<usize, Diagnostic> {
        let copy = self
            .offered_copy
            .take()
            .ok_or_else(|| Diagnostic::new("there is no copy to restore"))?;
        let unnamed_source = Source::new("", SourceFile::open(&copy, self.host)?.text());
        let caret = self.draft.replace_all(unnamed_source.text())?;
        self.restored_copy = Some(RestoredCopy { path: copy, undo_count: self.draft.undo_count() });
        Ok(caret)
    }

    /// Undoes one change, and returns where the caret goes, or `None` if there is nothing to undo.
    /// If the change was the restoring of a copy, the copy is offered again.
    pub fn undo(&mut self) -> Option<usize> {
        let caret = self.draft.undo()?;
        if let Some(copy) =
            self.restored_copy.take_if(|copy| self.draft.undo_count() < copy.undo_count)
        {
            self.offered_copy = Some(copy.path);
        }
        Some(caret)
    }

    /// Returns the copy's path, or `None` if there is no unsaved text or it could not be written.
    pub fn write_recovery_copy(&self) -> Option<PathBuf> {
        if !self.draft.is_changed() {
            return None;
        }
        self.host.write_recovery_copy(&self.path, self.draft.text())
    }
}

/// The file's newest recovery copy that differs from `text`.
pub fn find_recovery_copy(path: &Path, text: &str, host: &dyn Host) -> Option<PathBuf> {
    let differs =
        |copy: &PathBuf| SourceFile::open(copy, host).is_ok_and(|file| file.text() != text);
    host.recovery_copies(path).into_iter().find(differs)
}
