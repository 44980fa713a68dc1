//! Scripts: text files with one debugger command on each line.
//!
//! A *saved* script is one that `save` or `save-all` wrote. It starts with two comment lines:
//!
//! ```text
//! # bfdbg script, format version 2
//! # open with: bfdbg a.b --cell-bits 16 --restore THIS-FILE
//! ```

use std::path::Path;
use std::sync::Arc;

use super::error::CommandError;
use crate::host::Host;
use crate::source::{Diagnostic, Offset, Source, SourceFile};

const VERSION_LINE_PREFIX: &str = "# bfdbg script, format version ";
const OPTIONS_LINE_PREFIX: &str = "# open with: bfdbg ";

/// The format version in the first line of a saved script.
#[derive(Clone, Copy)]
pub enum FormatVersion {
    /// Breakpoints and other stops, and the names of cells, as `save` writes them.
    StopsAndLabels = 1,
    /// What `save-all` writes.
    WholeSession = 2,
}

const NEWEST_VERSION: u32 = FormatVersion::WholeSession as u32;

/// The first two lines of a saved script. No command can choose the program or its language
/// options, so the second comment names them.
pub fn header_lines(version: FormatVersion, program_name: &str, options: &[String]) -> [String; 2] {
    let options: String = options.iter().map(|option| format!(" {option}")).collect();
    [
        format!("{VERSION_LINE_PREFIX}{}", version as u32),
        format!("{OPTIONS_LINE_PREFIX}{program_name}{options} --restore THIS-FILE"),
    ]
}

pub fn is_saved_script(text: &str) -> bool {
    text.starts_with(VERSION_LINE_PREFIX)
}

/// A script, and how far it has been run. Blank lines, and lines that start with `#`, are skipped.
#[derive(Clone)]
pub struct Script {
    source: Arc<Source>,
    next_line_start: Offset,
    /// How many nested `source` commands led to this script.
    pub(super) depth: u32,
}

/// A command of a script, and where it starts.
pub struct ScriptLine {
    pub text: String,
    source: Arc<Source>,
    start: Offset,
}

impl Script {
    pub fn new(name: &str, text: &str) -> Self {
        Self { source: Arc::new(Source::new(name, text)), next_line_start: Offset(0), depth: 0 }
    }

    /// Reads a script from a file. One that was saved in a newer format is refused.
    pub fn open(path: &Path, host: &dyn Host) -> Result<Self, Diagnostic> {
        let file = SourceFile::open(path, host)?;
        let script = Self::new(&file.name, &file.text());
        let text = script.source.text();
        let version = text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix(VERSION_LINE_PREFIX))
            .map(str::trim);
        match version {
            Some(version) if !matches!(version.parse(), Ok(1..=NEWEST_VERSION)) => {
                Err(Diagnostic::new(format!(
                    "{} has format version {version}, and this bfdbg reads up to {NEWEST_VERSION}",
                    file.name
                ))
                .help("use a newer bfdbg"))
            }
            // Older releases saved an empty expected output as a bare `expect`, which turns the
            // check off. A bare `expect-bits` means what they intended.
            Some("2") => Ok(Self::new(&file.name, &text.replace("\nexpect \n", "\nexpect-bits\n"))),
            _ => Ok(script),
        }
    }

    pub fn is_saved(&self) -> bool {
        is_saved_script(self.source.text())
    }

    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// The options in a saved script's second line, word by word, such as `--cell-bits` and `16`.
    /// The option that names the script itself is left out.
    pub fn saved_options(&self) -> Vec<&str> {
        let line = self
            .source
            .text()
            .lines()
            .nth(1)
            .and_then(|line| line.strip_prefix(OPTIONS_LINE_PREFIX));
        // A quoted program name can contain `--`, so skip past it. No option contains a quote.
        let after_quotes = line.unwrap_or_default().rsplit('\'').next().unwrap_or_default();
        let words = after_quotes.split_whitespace().skip_while(|word| !word.starts_with("--"));
        words.take_while(|word| !["--restore", "--script"].contains(word)).collect()
    }

    /// Advances to the next command. `None` at the end of the script.
    pub fn next_line(&mut self) -> Option<ScriptLine> {
        loop {
            let start = self.next_line_start;
            let line = self.source.text()[start.index()..].split_inclusive('\n').next()?;
            self.next_line_start = Offset::new(start.index() + line.len());
            if !line.trim().is_empty() && !line.trim_start().starts_with('#') {
                let text = line.trim_end_matches('\n').to_owned();
                return Some(ScriptLine { text, source: Arc::clone(&self.source), start });
            }
        }
    }
}

impl ScriptLine {
    /// Makes a diagnostic that points at the mistake in this line of the script.
    pub fn locate(&self, error: CommandError) -> Diagnostic {
        error.locate(&self.source, self.start)
    }
}
