//! All that the core needs of the world: files, pipes, workers and a clock.
//!
//! The core does no input or output itself. A front end gives it a [`Host`].

pub mod clock;
#[cfg(any(test, fuzzing, target_family = "wasm"))]
mod memory;

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[cfg(any(test, fuzzing, target_family = "wasm"))]
pub use memory::Memory;

/// The default methods are those of a host that has no files and no threads.
pub trait Host: Sync {
    /// The first `most` bytes of a file.
    fn read(&self, _path: &Path, _most: usize) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// A file that is read only as far as it is wanted.
    fn stream(&self, _path: &Path) -> io::Result<Box<dyn Inflow>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Makes a file or gives it new contents. A failure leaves the old contents.
    fn write(&self, _path: &Path, _bytes: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn look(&self, path: &Path) -> FileInfo {
        FileInfo { real_path: path.to_owned(), ..FileInfo::default() }
    }

    /// All that a folder holds, in any order.
    fn list(&self, _folder: &Path) -> io::Result<Vec<PathBuf>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// The folder that `~` stands for.
    fn home(&self) -> Option<PathBuf> {
        None
    }

    /// Keeps text that could not be saved to a file, and gives the path of that recovery copy.
    fn keep_copy(&self, _file: &Path, _text: &str) -> Option<PathBuf> {
        None
    }

    /// A file's recovery copies, newest first.
    fn copies(&self, _file: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    fn remove_copy(&self, _copy: &Path) {}

    /// How many tasks can usefully run beside the caller. With none, long work is done in slices.
    fn workers(&self) -> usize {
        0
    }

    /// Starts a task. A host with no workers does all of it before it returns.
    fn spawn(&self, task: Box<dyn FnOnce() + Send>) {
        task();
    }
}

/// The host that has nothing.
pub struct Bare;

impl Host for Bare {}

/// What is at a path. Two of these differ if the file has been saved in between.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileInfo {
    /// Where any links lead, whether or not a file is there.
    pub real_path: PathBuf,
    pub kind: FileKind,
    pub length: u64,
    /// It stands for the times of change and the like, and means nothing by itself.
    pub stamp: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileKind {
    #[default]
    Missing,
    File,
    ReadOnlyFile,
    Folder,
    /// A device, a named pipe, or a ring of links.
    Special,
}

impl FileInfo {
    pub fn is_file(&self) -> bool {
        matches!(self.kind, FileKind::File | FileKind::ReadOnlyFile)
    }
}

/// Bytes that arrive over time, as from a pipe.
pub trait Inflow {
    /// Waits this long at most.
    fn receive(&mut self, timeout: Duration) -> io::Result<Arrival>;
}

pub enum Arrival {
    NothingYet,
    Bytes(Vec<u8>),
    End,
}
