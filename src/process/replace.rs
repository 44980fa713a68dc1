//! Saves a file safely: gives it new contents, and keeps its owner, permissions and links.
//!
//! Where it can, it writes a temporary file and renames that over the old one, so that a crash
//! leaves either the old contents or the new. That is not possible if the file has other hard
//! links, or if a new file cannot be made with the same owner and attributes. Then it is
//! overwritten in place.

use std::fs::{File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Where a chain of symbolic links leads, whether or not a file is there yet. For a cycle of
/// links, the result is one of the links.
pub fn follow_symlinks(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

/// Creates a file or replaces its contents. A read-only file is refused.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = follow_symlinks(path);
    let metadata = match path.metadata() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return write_and_rename(&path, create_temporary_beside(&path)?, bytes);
        }
        found => found?,
    };
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    // The system would let an administrator write a read-only file, so this is checked here.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let old = File::options().write(true).open(&path)?;
    match empty_replacement(&path, &old, &metadata) {
        Some(new) => {
            drop(old);
            write_and_rename(&path, new, bytes)
        }
        None => overwrite_in_place(old, bytes),
    }
}

fn create_temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    // The parent of a bare file name is empty, which means the current folder.
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // A new file gets the usual permissions. A replacement is private until it is given those of
    // the old file.
    let create =
        |name: &Path| if path.exists() { create_private(name) } else { File::create_new(name) };
    tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)
}

/// A new file that only its owner can read.
pub fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}

/// An empty temporary file with the old file's owner, permissions and attributes. `None` if such a
/// file cannot be made, or if renaming it would break a hard link.
fn empty_replacement(path: &Path, old: &File, metadata: &Metadata) -> Option<NamedTempFile> {
    let new = create_temporary_beside(path).ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // The file's other hard links would keep the old contents.
        if metadata.nlink() > 1 {
            return None;
        }
        fchown(&new, Some(metadata.uid()), Some(metadata.gid())).ok()?;
    }
    copy_attributes(old, new.as_file()).ok()?;
    new.as_file().set_permissions(metadata.permissions()).ok()?;
    Some(new)
}

/// Copies the extended attributes, which hold such things as access control lists.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fsetxattr};
    const BUFFER_BYTES: usize = 64 * 1024;
    let mut names = vec![0; BUFFER_BYTES];
    let mut value = vec![0; BUFFER_BYTES];
    // Some file systems do not support extended attributes.
    let names_length = flistxattr(old, &mut names[..]).unwrap_or(0);
    for name in names[..names_length].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        let length = fgetxattr(old, name, &mut value[..])?;
        fsetxattr(new, name, &value[..length], XattrFlags::empty())?;
    }
    Ok(())
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn copy_attributes(_old: &File, _new: &File) -> io::Result<()> {
    Ok(())
}

fn write_and_rename(path: &Path, mut new: NamedTempFile, bytes: &[u8]) -> io::Result<()> {
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(path)?;
    Ok(())
}

/// The part that makes the file longer is written first, so that a full disk spoils nothing.
fn overwrite_in_place(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    let (overlapping, beyond_old_end) = bytes.split_at(bytes.len().min(old_length as usize));
    if let Err(error) = file.write_all(beyond_old_end) {
        let _ = file.set_len(old_length);
        return Err(error);
    }
    file.rewind()?;
    file.write_all(overlapping)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs::{Permissions, read, set_permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    use super::*;

    /// A file that holds `old`, and its folder, which is deleted when it is dropped.
    fn file_with_mode(mode: u32) -> (PathBuf, tempfile::TempDir) {
        let folder = tempfile::TempDir::new().unwrap();
        let path = folder.path().join("a.b");
        std::fs::write(&path, "old").unwrap();
        set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        (path, folder)
    }

    #[test]
    fn hard_links_stay_one_file_whether_it_grows_or_shrinks() {
        let (path, folder) = file_with_mode(0o644);
        let link = folder.path().join("link");
        std::fs::hard_link(&path, &link).unwrap();
        for text in ["longer text", "+", ""] {
            replace(&path, text.as_bytes()).unwrap();
            assert_eq!(read(&link).unwrap(), text.as_bytes());
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[test]
    fn the_owner_the_group_and_the_mode_stay() {
        let (path, _folder) = file_with_mode(0o660);
        // Only the administrator can give a file away. Others test the mode and the rename.
        let _ = std::os::unix::fs::chown(&path, Some(1234), Some(5678));
        let access = |metadata: &Metadata| (metadata.uid(), metadata.gid(), metadata.mode());
        let before = path.metadata().unwrap();
        replace(&path, b"new").unwrap();
        let after = path.metadata().unwrap();
        assert_eq!(access(&after), access(&before));
        assert_eq!(read(&path).unwrap(), b"new");
        assert_ne!(after.ino(), before.ino(), "a new file should have been renamed over the old");
    }

    #[test]
    fn a_read_only_file_is_refused_even_through_a_link() {
        let (path, folder) = file_with_mode(0o444);
        let link = folder.path().join("link");
        std::os::unix::fs::symlink(&path, &link).unwrap();
        for name in [&path, &link] {
            assert_eq!(replace(name, b"new").unwrap_err().to_string(), "it is read-only");
        }
        assert_eq!(read(&path).unwrap(), b"old");
    }
}
