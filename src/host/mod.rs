//! The interface between the core and the outside world: files, pipes, threads and a clock.
//!
//! The *core* is every module from `source` to `launch`. It does no input or output itself, so that
//! it can run in a browser as well as on an operating system. Instead, a front end gives it a
//! *host*, which is an implementation of the [`Host`] trait. There are three: the one in `process`
//! uses the operating system, the one in `memory.rs` keeps its files in memory for the browser, and
//! the one in this file has no files and no threads.
//!
//! For example, to notice that the program's file has been saved, the debugger asks its host for
//! the file's [`FileInfo`] from time to time. When the answer changes, it calls [`Host::read`] for
//! the new text. It never learns whether a disk was involved.
//!
//! Start with [`Host`], in this file.

pub mod clock;
#[cfg(any(test, fuzzing, target_family = "wasm"))]
mod memory;

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[cfg(any(test, fuzzing, target_family = "wasm"))]
pub use memory::MemoryHost;

/// Files and threads, as the core uses them. The default methods are those of a host that has
/// neither.
///
/// ```ignore
/// host.write(Path::new("a.b"), b"+++.")?;
/// assert_eq!(host.read(Path::new("a.b"), 3)?, b"+++");
/// ```
pub trait Host: Sync {
    /// Reads a file from its start, and stops after `max_bytes`.
    fn read(&self, _path: &Path, _max_bytes: usize) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Opens a file to be read a piece at a time, since it may be a pipe or have no end.
    fn open_stream(&self, _path: &Path) -> io::Result<Box<dyn ByteStream>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Makes a file or gives it new contents. A failure leaves the old contents.
    fn write(&self, _path: &Path, _bytes: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Describes what is at a path. If nothing is, the kind is [`FileKind::Missing`].
    fn file_info(&self, path: &Path) -> FileInfo {
        FileInfo { real_path: path.to_owned(), ..FileInfo::default() }
    }

    /// The path of everything in a folder, in any order.
    fn list_folder(&self, _folder: &Path) -> io::Result<Vec<PathBuf>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// The folder that `~` stands for.
    fn home_folder(&self) -> Option<PathBuf> {
        None
    }

    /// Writes a *recovery copy*: edited text that was never saved to its own file. Returns the
    /// path of the copy, or `None` if none could be written.
    fn write_recovery_copy(&self, _file: &Path, _text: &str) -> Option<PathBuf> {
        None
    }

    /// A file's recovery copies, newest first.
    fn recovery_copies(&self, _file: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Deletes a recovery copy. A failure is ignored.
    fn remove_recovery_copy(&self, _copy: &Path) {}

    /// How many threads can usefully run beside the caller's. With 0, the caller must do long work
    /// itself, a little at a time.
    fn worker_count(&self) -> usize {
        0
    }

    /// Starts a task on a thread. A host with no threads finishes the task before it returns.
    fn spawn(&self, task: Box<dyn FnOnce() + Send>) {
        task();
    }
}

/// A host with no files and no threads.
pub struct NullHost;

impl Host for NullHost {}

/// What is at a path. Two of these differ if the file has been saved in between.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileInfo {
    /// The path after following any symbolic links, whether or not a file is there.
    pub real_path: PathBuf,
    pub kind: FileKind,
    /// In bytes.
    pub length: u64,
    /// A number that changes whenever the file does, such as a hash of its modification time.
    /// It is only good for comparing.
    pub change_stamp: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileKind {
    #[default]
    Missing,
    File,
    ReadOnlyFile,
    Folder,
    /// A device, a named pipe, or a cycle of symbolic links.
    Special,
}

impl FileInfo {
    pub fn is_file(&self) -> bool {
        matches!(self.kind, FileKind::File | FileKind::ReadOnlyFile)
    }
}

/// Bytes that arrive over time, as from a pipe.
pub trait ByteStream {
    /// Waits for the next bytes, for `timeout` at most.
    fn receive(&mut self, timeout: Duration) -> io::Result<Received>;
}

/// The result of waiting for bytes.
pub enum Received {
    /// The wait timed out. More may still come.
    NothingYet,
    Bytes(Vec<u8>),
    /// The stream has ended.
    End,
}
