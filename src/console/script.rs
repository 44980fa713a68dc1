//! Scripts of debugger commands, and the two lines that start a saved one.

use std::path::Path;
use std::sync::Arc;

use super::error::CommandError;
use crate::host::Host;
use crate::source::{Diagnostic, Offset, Source, SourceFile};

const HEADER: &str = "# bfdbg script, format version ";
const OPEN_WITH: &str = "# open with: bfdbg ";

#[derive(Clone, Copy)]
pub enum Version {
    /// Stops and labels.
    One = 1,
    /// A whole session.
    Two = 2,
}

const NEWEST: u32 = Version::Two as u32;

/// No command can choose the program or its language options, so a comment names them.
pub fn first_lines(version: Version, program: &str, options: &[String]) -> [String; 2] {
    let options: String = options.iter().map(|option| format!(" {option}")).collect();
    [
        format!("{HEADER}{}", version as u32),
        format!("{OPEN_WITH}{program}{options} --restore THIS-FILE"),
    ]
}

pub fn is_saved_script(text: &str) -> bool {
    text.starts_with(HEADER)
}

/// One command to a line. Blank lines, and lines that start with `#`, are skipped.
#[derive(Clone)]
pub struct Script {
    source: Arc<Source>,
    next: Offset,
    /// How many scripts stand behind this one, each of which has sourced the next.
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
        Self { source: Arc::new(Source::new(name, text)), next: Offset(0), depth: 0 }
    }

    pub fn open(path: &Path, host: &dyn Host) -> Result<Self, Diagnostic> {
        let file = SourceFile::open(path, host)?;
        let script = Self::new(&file.name, &file.text());
        let text = script.source.text();
        match text.lines().next().and_then(|line| line.strip_prefix(HEADER)).map(str::trim) {
            Some(version) if !matches!(version.parse(), Ok(1..=NEWEST)) => {
                Err(Diagnostic::new(format!(
                    "{} has format version {version}, and this bfdbg reads up to {NEWEST}",
                    file.name
                ))
                .help("use a newer bfdbg"))
            }
            // Older releases wrote this for an empty expected output, but it checks nothing.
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

    /// The words between the program's name and the last option of a saved script's second line.
    pub fn saved_options(&self) -> Vec<&str> {
        let line = self.source.text().lines().nth(1).and_then(|line| line.strip_prefix(OPEN_WITH));
        // No option has a quote in it, and a quoted name can have anything.
        let after_quotes = line.unwrap_or_default().rsplit('\'').next().unwrap_or_default();
        let words = after_quotes.split_whitespace().skip_while(|word| !word.starts_with("--"));
        words.take_while(|word| !["--restore", "--script"].contains(word)).collect()
    }

    pub fn next_line(&mut self) -> Option<ScriptLine> {
        loop {
            let start = self.next;
            let line = self.source.text()[start.index()..].split_inclusive('\n').next()?;
            self.next = Offset::new(start.index() + line.len());
            if !line.trim().is_empty() && !line.trim_start().starts_with('#') {
                let text = line.trim_end_matches('\n').to_owned();
                return Some(ScriptLine { text, source: Arc::clone(&self.source), start });
            }
        }
    }
}

impl ScriptLine {
    pub fn locate(&self, error: CommandError) -> Diagnostic {
        error.locate(&self.source, self.start)
    }
}
