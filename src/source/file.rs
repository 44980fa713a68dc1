//! Reads a program's bytes, within the size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::{Diagnostic, readings};

pub const MAX_SOURCE_MIB: usize = 64;

/// A program as it was saved, not yet decoded.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl SourceFile {
    /// In its likeliest encoding, for a file that is not a program.
    pub fn text(&self) -> String {
        readings(&self.bytes, None).next().map(|reading| reading.text).unwrap_or_default()
    }

    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        let name = path.display().to_string();
        match File::open(path) {
            Ok(file) => Self::read(name, file),
            Err(error) => Err(unreadable(&name, &error)),
        }
    }

    pub fn read(name: String, reader: impl Read) -> Result<Self, Diagnostic> {
        match read_at_most(reader, MAX_SOURCE_MIB << 20) {
            Ok(Some(bytes)) => Ok(Self { name, bytes }),
            Ok(None) => Err(Diagnostic::new(format!(
                "{name} is larger than {MAX_SOURCE_MIB} MiB, the most that bfdbg reads"
            ))
            .help("check that this is the right file, or strip its comments")),
            Err(error) => Err(unreadable(&name, &error)),
        }
    }

    /// A first line that starts with `#!`, without those two.
    pub fn shebang(&self) -> Option<String> {
        const LONGEST: usize = 4096;
        let start = &self.bytes[..self.bytes.len().min(LONGEST)];
        let text = readings(start, None).next()?.text;
        Some(text.strip_prefix("#!")?.split(['\n', '\r']).next()?.to_owned())
    }

    /// The name's ending in lower case, without the dot.
    pub fn ending(&self) -> Option<String> {
        let ending = Path::new(&self.name).extension()?;
        Some(ending.to_string_lossy().to_lowercase())
    }
}

/// All of a reader's bytes, or `None` if there are more than `limit`. Safe on endless devices.
fn read_at_most(reader: impl Read, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    bytes.shrink_to_fit();
    Ok((bytes.len() <= limit).then_some(bytes))
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    let help = match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename => {
            "check the file's name and folder"
        }
        io::ErrorKind::IsADirectory => "name a program inside that folder",
        _ => "check that you are allowed to read the file",
    };
    Diagnostic::new(format!("cannot read {name}: {error}")).help(help)
}
