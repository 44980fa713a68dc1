//! Takes the terminal over, with raw mode and the alternate screen, and restores it however bfdbg
//! ends.
//!
//! In *raw mode*, keys arrive at once and are not echoed. The *alternate screen* is a second page,
//! which leaves the shell's text as it was.

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::ops::Range;
use std::sync::Once;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::{Frame, Terminal, TerminalOptions, Viewport};

use crate::process::Blocking;
use crate::source::Diagnostic;

pub fn require_terminal() -> Result<(), Diagnostic> {
    if io::stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb") {
        return Ok(());
    }
    Err(no_terminal_error("standard output is not one that it can draw on"))
}

pub fn no_terminal_error(reason: &str) -> Diagnostic {
    Diagnostic::new(format!("the debugger needs a terminal, and {reason}"))
        .help("`bfdbg run FILE` just runs a program, and `bfdbg FILE --batch --ex CMD` debugs with no screen")
}

/// The terminal, which is restored when this is dropped.
pub struct Screen {
    /// This field is never dropped: if the terminal has gone, ratatui would panic while reporting
    /// that it cannot clean up.
    terminal: std::mem::ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Blocking<Stdout>>>>>,
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        static INSTALL_PANIC_HOOK: Once = Once::new();
        INSTALL_PANIC_HOOK.call_once(|| {
            // A panic gives the terminal back first, or its message would vanish with the alternate
            // screen.
            let previous_hook = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                restore_terminal();
                previous_hook(panic);
            }));
        });
        let options = TerminalOptions { viewport: Viewport::Fixed(terminal_area()) };
        let terminal =
            Terminal::with_options(CrosstermBackend::new(BufWriter::new(output())), options)?;
        let mut screen = Self { terminal: std::mem::ManuallyDrop::new(terminal) };
        screen.take_over()?;
        Ok(screen)
    }

    /// Sets the terminal up for drawing. This is needed again whenever the shell or an editor has
    /// had it.
    pub fn take_over(&mut self) -> io::Result<()> {
        // The shell may have ended raw mode behind crossterm's back. Turning it off first makes
        // crossterm really turn it on.
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        execute!(output(), EnterAlternateScreen, Clear(ClearType::All))?;
        // Old Windows consoles refuse these, and the debugger can do without.
        let _ = execute!(output(), EnableMouseCapture);
        let _ = execute!(output(), EnableBracketedPaste);
        // Makes ratatui forget the last frame, so that the next is drawn in full.
        self.terminal.swap_buffers();
        Ok(())
    }

    /// Draws a frame. `render` fills it, and returns the position of the cursor, or `None` to hide
    /// that.
    pub fn draw(&mut self, render: impl FnOnce(&mut Buffer) -> Option<Position>) -> io::Result<()> {
        let area = terminal_area();
        if area != self.terminal.get_frame().area() {
            self.terminal.resize(area)?;
            execute!(output(), Clear(ClearType::All))?;
        }
        let draw = |frame: &mut Frame| {
            if let Some(cursor) = render(frame.buffer_mut()) {
                frame.set_cursor_position(cursor);
            }
        };
        self.terminal.draw(draw).map(drop)
    }

    /// Asks the terminal to put text on the system's clipboard. Some terminals ignore that, and
    /// none says whether it worked.
    pub fn copy(&self, text: &str) {
        let _ = execute!(output(), CopyToClipboard::to_clipboard_from(text));
    }

    pub fn is_disconnected(&self) -> bool {
        !io::stdout().is_terminal()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore_terminal();
    }
}

/// Standard output, whose writes wait even if another process has made it non-blocking.
fn output() -> Blocking<Stdout> {
    Blocking(io::stdout())
}

/// The terminal's size. A serial line, or a container's new terminal, reports a size of zero, and
/// the environment's `COLUMNS` and `LINES` are then used, or else the traditional size.
fn terminal_area() -> Rect {
    const DEFAULT_COLUMNS: u16 = 80;
    const DEFAULT_ROWS: u16 = 24;
    let (columns, rows) = terminal::size().ok().unzip();
    let columns = reported_or_from_environment(columns, "COLUMNS").unwrap_or(DEFAULT_COLUMNS);
    let rows = reported_or_from_environment(rows, "LINES").unwrap_or(DEFAULT_ROWS);
    Rect::new(0, 0, columns, rows)
}

/// The size that the terminal has reported, or else the one in an environment variable.
fn reported_or_from_environment(reported: Option<u16>, variable: &str) -> Option<u16> {
    const PLAUSIBLE_SIZES: Range<u16> = 1..1000;
    if reported.is_some_and(|size| size > 0) {
        return reported;
    }
    let size = std::env::var(variable).ok()?.parse().ok()?;
    PLAUSIBLE_SIZES.contains(&size).then_some(size)
}

/// Leaves the terminal as the shell expects it. Calling this twice does no harm.
pub fn restore_terminal() {
    let restore = || {
        if terminal::is_raw_mode_enabled().unwrap_or(false) {
            let _ = execute!(output(), DisableBracketedPaste, DisableMouseCapture);
            let _ = execute!(output(), LeaveAlternateScreen, cursor::Show);
            let _ = terminal::disable_raw_mode();
        }
    };
    // A background process that changes the terminal gets SIGTTOU. That is ignored here, or it
    // would suspend bfdbg while it is trying to exit.
    #[cfg(unix)]
    crate::process::signals::with_ignored(signal_hook::consts::SIGTTOU, restore);
    #[cfg(not(unix))]
    restore();
}
