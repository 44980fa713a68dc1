//! Scripts of debugger commands, and the first line that marks a saved one.

use std::path::Path;

use super::error::CommandError;
use crate::source::{Diagnostic, Offset, Source, SourceFile};

const HEADER: &str = "# bfdbg script, format version ";

#[derive(Clone, Copy)]
pub enum Version {
    /// Stops and labels.
    One = 1,
    /// A whole session.
    Two = 2,
}

const NEWEST: u32 = Version::Two as u32;

pub fn header(version: Version) -> String {
    format!("{HEADER}{}", version as u32)
}

pub fn is_saved_script(path: &Path) -> bool {
    Script::open(path).is_ok_and(|script| script.source.text().starts_with(HEADER))
}

/// One command to a line. Blank lines, and lines that start with `#`, are skipped.
pub struct Script {
    source: Source,
    next: Offset,
    /// How many scripts stand behind this one, each of which has sourced the next.
    pub(super) depth: u32,
}

/// A command of a script, and where it starts.
pub struct Line {
    pub text: String,
    start: Offset,
}

impl Script {
    pub fn new(name: &str, text: &str) -> Self {
        Self { source: Source::new(name, text), next: Offset(0), depth: 0 }
    }

    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        let file = SourceFile::open(path)?;
        let text = file.text();
        let version = text.lines().next().and_then(|line| line.strip_prefix(HEADER));
        match version.map(str::trim) {
            Some(version) if !matches!(version.parse(), Ok(1..=NEWEST)) => {
                Err(Diagnostic::new(format!(
                    "{} has format version {version}, and this bfdbg reads up to {NEWEST}",
                    file.name
                ))
                .help("use a newer bfdbg"))
            }
            _ => Ok(Self::new(&file.name, &text)),
        }
    }

    pub fn next_line(&mut self) -> Option<Line> {
        loop {
            let start = self.next;
            let line = self.source.text()[start.index()..].split_inclusive('\n').next()?;
            self.next = Offset::new(start.index() + line.len());
            if !line.trim().is_empty() && !line.trim_start().starts_with('#') {
                let text = line.trim_end_matches('\n').to_owned();
                return Some(Line { text, start });
            }
        }
    }

    pub fn locate(&self, error: CommandError, line: &Line) -> Diagnostic {
        error.locate(&self.source, line.start)
    }
}
