//! Writes a change to the program's file.

use std::path::Path;

use crate::source::{
    Encoding, Source, SourceFile, Splice, SpliceError, replace_if_writable, spliced_bytes,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RewriteError {
    /// The program did not come from a file.
    NoFile,
    Splice(SpliceError),
    Io(std::io::ErrorKind),
    Unreadable,
}

pub fn rewrite(
    path: &Path,
    encoding: Option<Encoding>,
    source: &Source,
    splices: &[Splice],
) -> Result<(), RewriteError> {
    let file = SourceFile::open(path).map_err(|_| RewriteError::Unreadable)?;
    let bytes = spliced_bytes(&file.bytes, encoding, source.text(), splices)
        .map_err(RewriteError::Splice)?;
    replace_if_writable(path, &bytes).map_err(|error| RewriteError::Io(error.kind()))
}
