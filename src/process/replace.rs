//! Gives a file new contents, and leaves all else about it as it was.

use std::fs::{File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Where a chain of links leads, whether or not a file is there yet. A ring ends at a link.
pub fn through_links(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow)
        .take(LONGEST_CHAIN)
        .last()
        .unwrap_or_default()
}

/// A new file takes the old one's name, so that a crash leaves one or the other. Where no new file
/// can stand in for the old one, that is written over. A read-only file is refused.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = through_links(path);
    let metadata = match path.metadata() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return rename_over(&path, temporary_beside(&path)?, bytes);
        }
        found => found?,
    };
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    // The administrator could write it all the same, but whoever protected it meant it.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let old = File::options().write(true).open(&path)?;
    match stand_in(&path, &old, &metadata) {
        Some(new) => {
            drop(old);
            rename_over(&path, new, bytes)
        }
        None => write_over(old, bytes),
    }
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // A new file gets the usual permissions. One that stands in is private until it has the old's.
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

/// An empty file that is like the old one in all but its name, if there can be one.
fn stand_in(path: &Path, old: &File, metadata: &Metadata) -> Option<NamedTempFile> {
    let new = temporary_beside(path).ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Its other names would keep the old contents.
        if metadata.nlink() > 1 {
            return None;
        }
        fchown(&new, Some(metadata.uid()), Some(metadata.gid())).ok()?;
    }
    copy_attributes(old, new.as_file()).ok()?;
    new.as_file().set_permissions(metadata.permissions()).ok()?;
    Some(new)
}

/// Extended attributes, which hold such things as access lists.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fsetxattr};
    const LONGEST: usize = 1 << 16;
    let mut names = vec![0; LONGEST];
    let mut value = vec![0; LONGEST];
    // Some file systems have none.
    let listed = flistxattr(old, &mut names[..]).unwrap_or(0);
    for name in names[..listed].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        let length = fgetxattr(old, name, &mut value[..])?;
        fsetxattr(new, name, &value[..length], XattrFlags::empty())?;
    }
    Ok(())
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn copy_attributes(_old: &File, _new: &File) -> io::Result<()> {
    Ok(())
}

fn rename_over(path: &Path, mut new: NamedTempFile, bytes: &[u8]) -> io::Result<()> {
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(path)?;
    Ok(())
}

/// The part that makes the file longer is written first, so that a full disk spoils nothing.
fn write_over(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    let (start, growth) = bytes.split_at(bytes.len().min(old_length as usize));
    file.write_all(growth).inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs::{Permissions, read, set_permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    use super::*;

    fn file_with(mode: u32) -> (PathBuf, tempfile::TempDir) {
        let folder = tempfile::TempDir::new().unwrap();
        let path = folder.path().join("a.b");
        std::fs::write(&path, "old").unwrap();
        set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        (path, folder)
    }

    #[test]
    fn hard_links_stay_one_file_whether_it_grows_or_shrinks() {
        let (path, folder) = file_with(0o644);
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
        let (path, _folder) = file_with(0o660);
        // Only the administrator can give a file away. Others test the mode and the rename.
        let _ = std::os::unix::fs::chown(&path, Some(1234), Some(5678));
        let look =
            || path.metadata().map(|data| ((data.uid(), data.gid(), data.mode()), data.ino()));
        let (access, inode) = look().unwrap();
        replace(&path, b"new").unwrap();
        assert_eq!((look().unwrap().0, read(&path).unwrap()), (access, b"new".to_vec()));
        assert_ne!(look().unwrap().1, inode);
    }

    #[test]
    fn a_read_only_file_is_refused_even_through_a_link() {
        let (path, folder) = file_with(0o444);
        let link = folder.path().join("link");
        std::os::unix::fs::symlink(&path, &link).unwrap();
        for name in [&path, &link] {
            assert_eq!(replace(name, b"new").unwrap_err().to_string(), "it is read-only");
        }
        assert_eq!(read(&path).unwrap(), b"old");
    }
}
