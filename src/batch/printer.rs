//! Writes results to standard output, and remarks and errors to standard error.
//!
//! During long work a *progress line* is shown on standard error, if that is a terminal. It is
//! rewritten in place, and erased before anything else is written there.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use crate::console::wording::Line;
use crate::host::clock::Instant;
use crate::process::Exit;
use crate::process::{Blocking, LossyUtf8Writer};
use crate::source::{Diagnostic, printable};

/// Long work pauses this often, to show its progress and to look for signals.
pub const TIME_SLICE: Duration = Duration::from_millis(30);
/// The progress line appears after this long without other output.
const PROGRESS_DELAY: Duration = Duration::from_secs(1);

/// Why a subcommand ends early.
#[derive(Debug)]
pub enum Failure {
    /// An error to print, and the status to exit with.
    Error(Exit, Diagnostic),
    /// The reader of standard output has closed it, as `head` does. That is not an error.
    OutputClosed,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Error(Exit::Usage, diagnostic)
    }
}

/// Writes a line to standard error. A failure is ignored, as there is nowhere to report it.
pub fn write_to_stderr(line: impl Display) {
    let _ = Blocking(io::stderr()).write_all(format!("{line}\n").as_bytes());
}

/// Prints a subcommand's error, if it has one, and returns the exit status.
pub fn report_outcome(result: Result<(), Failure>) -> Exit {
    match result {
        Ok(()) | Err(Failure::OutputClosed) => Exit::Done,
        Err(Failure::Error(exit, diagnostic)) => {
            write_to_stderr(diagnostic);
            exit
        }
    }
}

/// Writes to both streams, and keeps them from garbling each other on a terminal.
///
/// ```ignore
/// let mut printer = Printer::new();
/// printer.show_progress("testing: 1 of 2"); // standard error, if the work is slow
/// printer.write_line("2 of 2 pass")?; // standard output
/// printer.note("a.out has CRLF line ends"); // standard error
/// ```
pub struct Printer {
    /// Standard output. `Blocking` makes a write wait, even if the stream is in non-blocking mode.
    output: Box<dyn Write>,
    /// When the delay before the next progress line began.
    progress_delay_began_at: Instant,
    /// The width of the progress line, while there is one.
    progress_width: Option<usize>,
    /// Whether the program's output has left the terminal's cursor inside a line.
    is_mid_line: bool,
    shares_terminal: bool,
}

impl Printer {
    pub fn new() -> Self {
        let output = Blocking(io::stdout());
        // A Windows console takes only valid text.
        let output: Box<dyn Write> = if cfg!(windows) && io::stdout().is_terminal() {
            Box::new(LossyUtf8Writer::new(output))
        } else {
            Box::new(output)
        };
        Self {
            output,
            progress_delay_began_at: Instant::now(),
            progress_width: None,
            is_mid_line: false,
            shares_terminal: io::stdout().is_terminal() && io::stderr().is_terminal(),
        }
    }

    /// Whether standard output and standard error both go to a terminal.
    pub fn shares_terminal(&self) -> bool {
        self.shares_terminal
    }

    /// Writes bytes to standard output as they are, and flushes them.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let Some(&last_byte) = bytes.last() else {
            return Ok(());
        };
        if self.shares_terminal {
            self.clear_progress();
            self.is_mid_line = last_byte != b'\n';
        }
        let result = self.output.write_all(bytes).and_then(|()| self.output.flush());
        result.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::OutputClosed,
            _ => Diagnostic::new(format!("cannot write the output: {error}"))
                .help("check where it goes")
                .into(),
        })
    }

    /// Prints each of the console's lines on the stream that it belongs to.
    pub fn print_lines(&mut self, lines: Vec<Line>) -> Result<(), Failure> {
        for line in lines {
            match line {
                Line::Result(text) => self.write_line(&text)?,
                Line::Remark(text) => self.remark(&text),
                // A suggested edit, both marked in its source line and as a one-line summary.
                Line::Repair(diagnostic, summary) => {
                    // If both streams go to one terminal, the summary would repeat the diagnostic.
                    if !self.shares_terminal
                        && let Some(summary) = summary
                    {
                        self.write_line(&summary)?;
                    }
                    self.print_diagnostic(&diagnostic);
                }
            }
        }
        Ok(())
    }

    /// Writes a line to standard output.
    pub fn write_line(&mut self, line: &str) -> Result<(), Failure> {
        self.write(format!("{line}\n").as_bytes())
    }

    /// Writes a line to standard error, with any control characters made visible.
    pub fn remark(&mut self, line: &str) {
        self.start_fresh_line();
        write_to_stderr(printable(line));
    }

    /// Writes an error or a warning to standard error.
    pub fn print_diagnostic(&mut self, diagnostic: &Diagnostic) {
        self.start_fresh_line();
        write_to_stderr(diagnostic);
    }

    /// Writes a remark that starts with `note:`.
    pub fn note(&mut self, notice: &str) {
        self.remark(&format!("note: {notice}"));
    }

    /// Calls `load`, and prints the notices that it gathers, whether or not it succeeds.
    pub fn load_and_print_notices<T>(&mut self, load: impl FnOnce(&mut Vec<String>) -> T) -> T {
        let mut notices = Vec::new();
        let loaded = load(&mut notices);
        for notice in &notices {
            self.note(notice);
        }
        loaded
    }

    /// Shows or updates the progress line. It appears only on a terminal, and only after
    /// [`PROGRESS_DELAY`].
    pub fn show_progress(&mut self, line: &str) {
        if self.progress_width.is_none() {
            if self.progress_delay_began_at.elapsed() < PROGRESS_DELAY
                || !io::stderr().is_terminal()
            {
                return;
            }
            self.start_fresh_line();
        }
        // Padding covers what is left of a longer line.
        let width = line.len().max(self.progress_width.unwrap_or(0));
        self.progress_width = Some(width);
        let _ = write!(Blocking(io::stderr()), "\r{line:width$}");
    }

    /// Erases the progress line, and starts the delay before the next one again.
    pub fn clear_progress(&mut self) {
        self.progress_delay_began_at = Instant::now();
        if let Some(width) = self.progress_width.take() {
            // The terminal may have echoed a Ctrl-C after the line.
            let _ = write!(Blocking(io::stderr()), "\r{}\r", " ".repeat(width + "^C".len()));
        }
    }

    /// Leaves the cursor at the start of an empty line.
    pub fn start_fresh_line(&mut self) {
        self.clear_progress();
        if self.is_mid_line {
            self.is_mid_line = false;
            write_to_stderr("");
        }
    }
}

impl Drop for Printer {
    fn drop(&mut self) {
        self.clear_progress();
    }
}
