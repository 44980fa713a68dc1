//! The [`Host`] that uses the operating system's files and threads.
//!
//! A *recovery copy* keeps edited text that was never saved to its own file.

use std::fs::{File, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::background::BackgroundReader;
use super::recovery;
use super::replace::{follow_symlinks, replace};
use crate::host::{ByteStream, FileInfo, FileKind, Host};

pub struct SystemHost;

impl Host for SystemHost {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        read_at_most(File::open(path)?, max_bytes)
    }

    fn open_stream(&self, path: &Path) -> io::Result<Box<dyn ByteStream>> {
        Ok(Box::new(BackgroundReader::new(File::open(path)?)))
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        replace(path, bytes)
    }

    fn file_info(&self, path: &Path) -> FileInfo {
        // `canonicalize` fails if no file is there, so the links are then followed by hand.
        let real_path = path.canonicalize().unwrap_or_else(|_| follow_symlinks(path));
        // A cycle of links has no target, so the link itself is described.
        let Ok(metadata) = path.metadata().or_else(|_| real_path.symlink_metadata()) else {
            return FileInfo { real_path, ..FileInfo::default() };
        };
        FileInfo {
            real_path,
            kind: file_kind(&metadata),
            length: metadata.len(),
            change_stamp: change_stamp(&metadata),
        }
    }

    fn list_folder(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
    }

    fn home_folder(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }

    fn write_recovery_copy(&self, file: &Path, text: &str) -> Option<PathBuf> {
        recovery::write_copy(file, text)
    }

    fn recovery_copies(&self, file: &Path) -> Vec<PathBuf> {
        recovery::find_copies(file)
    }

    fn remove_recovery_copy(&self, copy: &Path) {
        let _ = std::fs::remove_file(copy);
    }

    fn worker_count(&self) -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }

    fn spawn(&self, task: Box<dyn FnOnce() + Send>) {
        std::thread::spawn(task);
    }
}

fn file_kind(metadata: &Metadata) -> FileKind {
    if metadata.is_dir() {
        FileKind::Folder
    } else if !metadata.is_file() {
        FileKind::Special
    } else if metadata.permissions().readonly() {
        FileKind::ReadOnlyFile
    } else {
        FileKind::File
    }
}

/// A hash that changes whenever the file is saved.
fn change_stamp(metadata: &Metadata) -> u64 {
    let mut hasher = DefaultHasher::new();
    metadata.modified().ok().hash(&mut hasher);
    // A file can be replaced by a copy with the same modification time, but its inode number or
    // the time of its last status change then differs.
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()).hash(&mut hasher);
    }
    hasher.finish()
}

/// Reads to the end or to `max_bytes`, so it is safe on an endless device such as `/dev/zero`.
pub fn read_at_most(reader: impl Read, max_bytes: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(max_bytes as u64).read_to_end(&mut bytes)?;
    bytes.shrink_to_fit();
    Ok(bytes)
}
