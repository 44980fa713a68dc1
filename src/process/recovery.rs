//! Recovery copies, which keep edited text that was never saved to its own file.
//!
//! The first copy of `a.b` is `a.b.recovered`, the next is `a.b.recovered.2`, and so on. If that
//! folder cannot be written, they go in the system's temporary folder. Copies are UTF-8, and only
//! their owner can read them.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::replace::create_private;

/// The limit for one file in one folder.
const MAX_COPIES: u32 = 99;

/// Writes a copy beside the file, or else among the temporary files, and returns its path. It never
/// replaces one. `None` if neither place can be written.
pub fn write_copy(file: &Path, text: &str) -> Option<PathBuf> {
    write_at_first_free_path(base_paths(file), |copy| {
        copy.write_all(text.as_bytes()).and_then(|()| copy.sync_all())
    })
}

/// The file's copies that have any text, newest first.
pub fn find_copies(file: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in base_paths(file).into_iter().flat_map(numbered_paths) {
        if let Ok(metadata) = path.symlink_metadata()
            && is_usable_copy(&metadata)
        {
            found.push((metadata.modified().ok(), path));
        }
    }
    found.sort();
    found.into_iter().rev().map(|(_, path)| path).collect()
}

fn is_usable_copy(metadata: &Metadata) -> bool {
    // Another user could have left a file of this name in the temporary folder.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(metadata) != rustix::process::geteuid().as_raw() {
        return false;
    }
    metadata.is_file() && metadata.len() > 0
}

/// Creates a new file, has `write` fill it, and returns its path. If either fails under one base
/// path, the next is tried.
fn write_at_first_free_path(
    base_paths: [PathBuf; 2],
    write: impl Fn(&mut File) -> io::Result<()>,
) -> Option<PathBuf> {
    for base in base_paths {
        let created =
            numbered_paths(base).find_map(|path| Some((create_private(&path).ok()?, path)));
        let Some((mut copy, path)) = created else { continue };
        if write(&mut copy).is_ok() {
            return Some(path);
        }
        let _ = std::fs::remove_file(&path);
    }
    None
}

/// Where a file's first copy can go: beside the file, and in the temporary folder.
fn base_paths(file: &Path) -> [PathBuf; 2] {
    const HASH_MULTIPLIER: u32 = 31;
    // Files of one name in different folders must not share their temporary copies.
    let absolute = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let bytes = absolute.as_os_str().as_encoded_bytes().iter();
    let hash = bytes
        .fold(0u32, |hash, &byte| hash.wrapping_mul(HASH_MULTIPLIER).wrapping_add(byte.into()));
    let temporary = std::env::temp_dir().join(file.file_name().unwrap_or("program".as_ref()));
    [file.to_owned(), temporary.with_added_extension(format!("{hash:08x}"))]
        .map(|path| path.with_added_extension("recovered"))
}

/// `base`, `base.2`, `base.3` and so on.
fn numbered_paths(base: PathBuf) -> impl Iterator<Item = PathBuf> {
    (1..=MAX_COPIES).map(move |number| match number {
        1 => base.clone(),
        _ => base.with_added_extension(number.to_string()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_leaves_no_empty_copies() {
        let folder = tempfile::TempDir::new().unwrap();
        let base_paths = ["one", "other"].map(|name| folder.path().join(name));
        assert_eq!(
            write_at_first_free_path(base_paths, |_| Err(io::ErrorKind::StorageFull.into())),
            None
        );
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }

    #[test]
    fn copies_are_private_replace_nothing_and_are_found_newest_first() {
        let folder = tempfile::TempDir::new().unwrap();
        let file = folder.path().join("a.b");
        let written = ["+", "-"].map(|text| write_copy(&file, text).unwrap());
        assert!(find_copies(&file).iter().eq(written.iter().rev()));
        assert_eq!(std::fs::read(&written[0]).unwrap(), b"+");
        // The low six bits are the permissions of the group and of others.
        #[cfg(unix)]
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&written[0].metadata().unwrap()) & 0o77, 0);
    }

    #[test]
    fn a_file_in_a_missing_folder_has_its_own_temporary_copy() {
        let folder = tempfile::TempDir::new().unwrap();
        let [file, same_name] = ["gone/a.b", "lost/a.b"].map(|name| folder.path().join(name));
        let copy = write_copy(&file, "+").unwrap();
        let found = (find_copies(&file), find_copies(&same_name));
        std::fs::remove_file(&copy).unwrap();
        assert_eq!(found, (vec![copy], Vec::new()));
    }
}
