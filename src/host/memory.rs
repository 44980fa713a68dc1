//! A host with no disk and no threads, such as a browser's page. A *host* is what gives the rest
//! of bfdbg its files and threads.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{FileInfo, FileKind, Host};

/// A host whose files are kept in memory, and so are lost with it.
pub struct MemoryHost {
    files: Mutex<BTreeMap<PathBuf, File>>,
    /// Gets a copy of each file that is written, so that a browser can offer it as a download.
    on_write: fn(name: &str, bytes: &[u8]),
}

#[derive(Default)]
struct File {
    bytes: Vec<u8>,
    /// Stands in for a modification time.
    write_count: u64,
}

impl MemoryHost {
    pub const fn new(on_write: fn(&str, &[u8])) -> Self {
        Self { files: Mutex::new(BTreeMap::new()), on_write }
    }

    /// Stores a file that the user has already, so `on_write` is not called.
    pub fn add_file(&self, path: &Path, bytes: &[u8]) {
        let mut files = self.files();
        let file = files.entry(path.to_owned()).or_default();
        *file = File { bytes: bytes.to_vec(), write_count: file.write_count + 1 };
    }

    /// Locks the files. They stay usable even if a thread has panicked while holding the lock.
    fn files(&self) -> MutexGuard<'_, BTreeMap<PathBuf, File>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Host for MemoryHost {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        let files = self.files();
        let file = files.get(path).ok_or(io::ErrorKind::NotFound)?;
        Ok(file.bytes[..file.bytes.len().min(max_bytes)].to_vec())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let name = path.file_name().ok_or(io::ErrorKind::InvalidFilename)?;
        self.add_file(path, bytes);
        (self.on_write)(&name.to_string_lossy(), bytes);
        Ok(())
    }

    fn file_info(&self, path: &Path) -> FileInfo {
        let real_path = path.to_owned();
        match self.files().get(path) {
            Some(file) => FileInfo {
                real_path,
                kind: FileKind::File,
                length: file.bytes.len() as u64,
                change_stamp: file.write_count,
            },
            None => FileInfo { real_path, ..FileInfo::default() },
        }
    }
}
