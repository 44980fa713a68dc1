//! Standard output and standard error, with a progress line that keeps out of their way.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use super::failure::Failure;
use crate::console::wording::Line;
use crate::host::clock::Instant;
use crate::process::Exit;
use crate::process::{Blocking, TextOnly};
use crate::source::{Diagnostic, visible};

/// Long work comes up for air this often.
pub const SLICE: Duration = Duration::from_millis(30);
const SILENCE_BEFORE_PROGRESS: Duration = Duration::from_secs(1);

/// A line on standard error. If that is closed, there is nobody left to tell.
pub fn tell(line: impl Display) {
    let _ = Blocking(io::stderr()).write_all(format!("{line}\n").as_bytes());
}

/// Reports a failure, and gives the exit status.
pub fn conclude(result: Result<(), Failure>) -> Exit {
    match result {
        Ok(()) | Err(Failure::OutputClosed) => Exit::Done,
        Err(Failure::Error(exit, diagnostic)) => {
            tell(diagnostic);
            exit
        }
    }
}

pub struct Printer {
    output: Box<dyn Write>,
    silent_since: Instant,
    /// The width of the progress line, while there is one.
    progress: Option<usize>,
    /// Whether the program's output has left the terminal's cursor inside a line.
    is_mid_line: bool,
    shares_terminal: bool,
}

impl Printer {
    pub fn new() -> Self {
        let output = Blocking(io::stdout());
        Self {
            output: match cfg!(windows) && io::stdout().is_terminal() {
                true => Box::new(TextOnly::new(output)),
                false => Box::new(output),
            },
            silent_since: Instant::now(),
            progress: None,
            is_mid_line: false,
            shares_terminal: io::stdout().is_terminal() && io::stderr().is_terminal(),
        }
    }

    /// Whether standard output and standard error both go to a terminal.
    pub fn shares_terminal(&self) -> bool {
        self.shares_terminal
    }

    /// Writes to standard output at once, untouched.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let Some(&last) = bytes.last() else {
            return Ok(());
        };
        if self.shares_terminal {
            self.break_silence();
            self.is_mid_line = last != b'\n';
        }
        self.output.write_all(bytes).and_then(|()| self.output.flush()).map_err(|error| match error
            .kind()
        {
            io::ErrorKind::BrokenPipe => Failure::OutputClosed,
            _ => Diagnostic::new(format!("cannot write the output: {error}"))
                .help("check where it goes")
                .into(),
        })
    }

    pub fn report(&mut self, lines: Vec<Line>) -> Result<(), Failure> {
        for line in lines {
            match line {
                Line::Result(text) => self.write_line(&text)?,
                Line::Remark(text) => self.tell(&text),
                Line::Repair(marked, line) => {
                    // On one terminal, the line would only say again what is marked.
                    if let Some(line) = line.filter(|_| !self.shares_terminal) {
                        self.write_line(&line)?;
                    }
                    self.show(&marked);
                }
            }
        }
        Ok(())
    }

    pub fn write_line(&mut self, line: &str) -> Result<(), Failure> {
        self.write(format!("{line}\n").as_bytes())
    }

    /// A line of bfdbg's own, on standard error.
    pub fn tell(&mut self, line: &str) {
        self.make_way();
        tell(visible(line));
    }

    pub fn show(&mut self, diagnostic: &Diagnostic) {
        self.make_way();
        tell(diagnostic);
    }

    pub fn note(&mut self, notice: &str) {
        self.tell(&format!("note: {notice}"));
    }

    /// Does some loading, and prints the notices that it gathers.
    pub fn noting<T>(&mut self, load: impl FnOnce(&mut Vec<String>) -> T) -> T {
        let mut notices = Vec::new();
        let loaded = load(&mut notices);
        notices.iter().for_each(|notice| self.note(notice));
        loaded
    }

    /// Shows how far the work is, if it has been silent for long and a person is watching.
    pub fn show_progress(&mut self, line: &str) {
        if self.progress.is_none() {
            if self.silent_since.elapsed() < SILENCE_BEFORE_PROGRESS || !io::stderr().is_terminal()
            {
                return;
            }
            self.make_way();
        }
        let width = *self.progress.insert(line.len().max(self.progress.unwrap_or(0)));
        let _ = write!(Blocking(io::stderr()), "\r{line:width$}");
    }

    pub fn break_silence(&mut self) {
        self.silent_since = Instant::now();
        if let Some(width) = self.progress.take() {
            // Two more for the ^C that the terminal may have echoed.
            let _ = write!(Blocking(io::stderr()), "\r{}\r", " ".repeat(width + 2));
        }
    }

    /// Leaves the cursor at the start of an empty line.
    pub fn make_way(&mut self) {
        self.break_silence();
        if std::mem::take(&mut self.is_mid_line) {
            tell("");
        }
    }
}

impl Drop for Printer {
    fn drop(&mut self) {
        self.break_silence();
    }
}
