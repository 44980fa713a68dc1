//! Writes a file so that a crash leaves either the old one or the new one.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Where a chain of links leads, whether or not a file is there yet. A ring ends at a link.
pub fn through_links(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow)
        .take(LONGEST_CHAIN)
        .last()
        .unwrap_or_default()
}

/// Replacing a file needs no right to write it, but whoever took that away meant it.
pub fn replace_if_writable(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    replace_atomically(&through_links(path), bytes)
}

pub fn replace_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Created as any file is, and not with a temporary file's private permissions.
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
