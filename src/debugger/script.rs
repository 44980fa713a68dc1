//! Scripts of debugger commands: reading them, and writing the one that `save` makes.

use std::io::{self, Write};
use std::path::Path;

use super::command::DumpStops;
use super::{CommandError, Debugger};
use crate::lang::Dialect;
use crate::source::{Diagnostic, Offset, Source, SourceFile, readings};

const HEADER: &str = "# bfdbg script, format version ";
const VERSION: u32 = 1;

/// One command to a line. Blank lines, and lines that start with `#`, are skipped.
pub struct Script {
    source: Source,
    next: Offset,
}

/// A command of a script, and where it starts.
pub struct Line {
    pub text: String,
    start: Offset,
}

impl Script {
    pub fn new(name: &str, text: &str) -> Self {
        Self { source: Source::new(name, text), next: Offset(0) }
    }

    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        let file = SourceFile::open(path)?;
        let text =
            readings(&file.bytes, None).next().map(|reading| reading.text).unwrap_or_default();
        let version = text.lines().next().and_then(|line| line.strip_prefix(HEADER));
        match version.map(str::trim) {
            Some(version) if version.parse() != Ok(VERSION) => Err(Diagnostic::new(format!(
                "{} has format version {version}, and this bfdbg reads {VERSION}",
                file.name
            ))
            .help("use a newer bfdbg")),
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

impl Debugger {
    fn script(&self) -> String {
        let mut lines = vec![format!("{HEADER}{VERSION}")];
        lines.extend(self.labels().commands());
        lines.extend(
            self.stops().points.iter().map(|point| point.command(self.program(), self.labels())),
        );
        lines.extend((self.stops().at_dumps == DumpStops::Off).then(|| "dumps off".to_owned()));
        lines.join("\n") + "\n"
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), CommandError> {
        // Through a link, the file that it points to is the one to replace.
        let target = path.canonicalize().unwrap_or(path.to_owned());
        let source = Path::new(self.program().source().name()).canonicalize();
        let failure =
            |why: String| CommandError::plain(format!("cannot save {}: {why}", path.display()));
        if source.is_ok_and(|source| source == target) {
            return Err(failure("that is the program being debugged".to_owned())
                .help("choose another name"));
        }
        let ending = target.extension().map(|ending| ending.to_string_lossy().to_lowercase());
        if ending.is_some_and(|ending| Dialect::from_ending(&ending).is_some()) {
            return Err(failure("that is a program's ending".to_owned())
                .help("choose another name, such as stops.bfdbg"));
        }
        if target.metadata().is_ok_and(|old| !old.is_file()) {
            return Err(
                failure("it is not an ordinary file".to_owned()).help("choose another name")
            );
        }
        replace_atomically(&target, &self.script()).map_err(|error| {
            failure(cause(&error)).help("choose a folder that exists and that you can write to")
        })
    }
}

/// The system's words, without the name of the temporary file that they are about.
fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such folder".to_owned(),
        kind => kind.to_string(),
    }
}

fn replace_atomically(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Created as any file is, and not with a temporary file's private permissions.
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), create)?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
