//! The draft and its file: saving, and the copies that outlive a session.

use std::path::{Path, PathBuf};

use crate::debugger::Debugger;
use crate::host::{FileKind, Host};
use crate::source::{self, Diagnostic, Draft, Encoded, Encoding, Source, SourceFile, unsaved};

pub struct DraftFile {
    pub draft: Draft,
    pub(super) host: &'static dyn Host,
    /// For a program that has no file yet, it is only a name to offer.
    path: PathBuf,
    pub(super) has_file: bool,
    /// A recovery copy that an earlier session left, whose text differs from the file's.
    found_copy: Option<PathBuf>,
    /// A copy that was restored into the draft, and the draft's count of changes just after that.
    /// The copy is deleted once the draft is saved.
    restored_copy: Option<(PathBuf, usize)>,
}

impl DraftFile {
    /// Opens the debugger's program for editing. Its file need not exist, and it need not have one.
    pub fn open(debugger: &Debugger) -> Result<Self, Diagnostic> {
        let host = debugger.host();
        let program = debugger.file_program();
        let known = program.source().text();
        let encoding = debugger.history().debuggee.options.load.encoding;
        let (path, draft) = match debugger.file() {
            Some(path) => {
                let is_new = host.look(path).kind == FileKind::Missing;
                let bytes = if is_new { Vec::new() } else { SourceFile::open(path, host)?.bytes };
                (path.to_owned(), Draft::new(bytes, encoding, known)?)
            }
            None => {
                let name = format!("program.{}", program.dialect().ending());
                (name.into(), Draft::new(known.into(), Some(Encoding::utf8()), known)?)
            }
        };
        // A copy under the stand-in name is some other program's.
        let found_copy = debugger.file().and_then(|path| find_copy(path, draft.text(), host));
        Ok(Self {
            draft,
            host,
            path,
            has_file: debugger.file().is_some(),
            found_copy,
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
        let encoded = self.draft.encoded().map_err(|error| unsaved(&path, error))?;
        self.write(&path, encoded)
    }

    /// Saves as UTF-8 if the file's own encoding cannot hold the text.
    pub fn save_as(&mut self, path: &Path) -> Result<(), Diagnostic> {
        self.write(path, self.draft.encoded().unwrap_or_else(|_| self.draft.as_utf8()))
    }

    fn write(&mut self, path: &Path, encoded: Encoded) -> Result<(), Diagnostic> {
        source::save(path, &encoded.bytes, self.host)?;
        self.path = path.to_owned();
        self.has_file = true;
        self.draft.mark_saved(encoded);
        if let Some((copy, _)) = self.restored_copy.take().filter(|restored| restored.0 != path) {
            self.host.remove_copy(&copy);
        }
        Ok(())
    }

    pub fn found_copy(&self) -> Option<&Path> {
        self.found_copy.as_deref()
    }

    /// Takes the text of the copy that was found, as one change. Gives the end of that text.
    pub fn restore_copy(&mut self) -> Result<usize, Diagnostic> {
        let copy =
            self.found_copy.take().ok_or_else(|| Diagnostic::new("there is no copy to restore"))?;
        let text = Source::new("", SourceFile::open(&copy, self.host)?.text());
        let end = self.draft.replace_all(text.text())?;
        self.restored_copy = Some((copy, self.draft.changes()));
        Ok(end)
    }

    /// As [`Draft::undo`]. A copy whose restoring is undone is on offer again.
    pub fn undo(&mut self) -> Option<usize> {
        let end = self.draft.undo()?;
        if let Some((copy, _)) =
            self.restored_copy.take_if(|restored| self.draft.changes() < restored.1)
        {
            self.found_copy = Some(copy);
        }
        Some(end)
    }

    /// Writes a copy of any unsaved text, and says where.
    pub fn rescue(&self) -> Option<PathBuf> {
        self.draft.is_changed().then(|| self.host.keep_copy(&self.path, self.draft.text()))?
    }
}

/// The newest recovery copy of a file that has anything but this text.
pub fn find_copy(path: &Path, text: &str, host: &dyn Host) -> Option<PathBuf> {
    let differs =
        |copy: &PathBuf| SourceFile::open(copy, host).is_ok_and(|file| file.text() != text);
    host.copies(path).into_iter().find(differs)
}
