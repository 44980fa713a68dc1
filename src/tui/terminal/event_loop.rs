//! Draws, waits for something to happen, works for a slice of time, and draws again.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

#[cfg(unix)]
use super::job_control::{self, SuspendScope};
use super::screen::{Screen, no_terminal, require_terminal};
use super::wakes::{self, KeyboardLock, Wake};
use crate::host::clock::Instant;
use crate::source::{Diagnostic, visible};
use crate::tui::app::{App, Order, WORK_SLICE};
use crate::tui::paint::Theme;
use crate::tui::session::Session;

/// While work goes on, frames are at least this far apart.
const FRAME: Duration = Duration::from_millis(33);
/// How often an idle loop makes sure that its terminal is still there.
const IDLE: Duration = Duration::from_millis(250);

enum Ending {
    Quit,
    #[cfg(unix)]
    Signal(i32),
}

pub fn run(session: Session) -> Result<(), Diagnostic> {
    require_terminal()?;
    let (sender, wakes) = channel();
    let unusable = |error: io::Error| no_terminal(&format!("this one cannot be used: {error}"));
    #[cfg(unix)]
    job_control::wait_for_foreground()
        .and_then(|()| job_control::catch_signals(sender.clone()))
        .map_err(unusable)?;
    let app = App::new(session, Theme::from_environment());
    let event_loop = EventLoop {
        app,
        screen: Screen::open().map_err(unusable)?,
        wakes,
        keyboard: Arc::default(),
    };
    wakes::read_terminal(sender, Arc::clone(&event_loop.keyboard));
    let ending = event_loop.rescuing_text(EventLoop::run);
    match ending.map_err(unusable)? {
        Ending::Quit => {}
        // Dies of the signal, as whoever sent it expects, now that the terminal is restored.
        #[cfg(unix)]
        Ending::Signal(signal) => _ = signal_hook::low_level::emulate_default_handler(signal),
    }
    Ok(())
}

struct EventLoop {
    app: App,
    screen: Screen,
    wakes: Receiver<Wake>,
    keyboard: Arc<KeyboardLock>,
}

impl EventLoop {
    /// However the work ends, a panic included, unsaved text gets a recovery copy, and scores are told.
    fn rescuing_text<T>(mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&mut self)));
        let copy = self.app.rescue();
        let scores = self.app.scores();
        drop(self);
        for score in scores {
            let _ = writeln!(io::stdout(), "{}", visible(&score));
        }
        if let Some(copy) = copy {
            let _ = writeln!(
                io::stderr(),
                "your unsaved text is in {}",
                visible(&copy.to_string_lossy())
            );
        }
        outcome.unwrap_or_else(|panic| resume_unwind(panic))
    }

    fn run(&mut self) -> io::Result<Ending> {
        let mut drawn: Option<Instant> = None;
        let mut is_stale = true;
        let mut owes_answer = false;
        loop {
            // After a key, the next frame is drawn without waiting for background work.
            let can_answer = |app: &App| owes_answer && !app.is_busy();
            let slice = if can_answer(&self.app) { Duration::ZERO } else { WORK_SLICE };
            is_stale |= self.app.poll(Instant::now() + slice);
            let is_settled = can_answer(&self.app);
            let timeout = self.app.poll_timeout().unwrap_or(IDLE).min(IDLE);
            let is_due = drawn.is_none_or(|drawn| drawn.elapsed() >= FRAME);
            // Keys that have piled up are all answered by one frame.
            let waiting = self.wakes.try_recv().ok();
            if is_stale && (is_due || (waiting.is_none() && (is_settled || !timeout.is_zero()))) {
                self.screen.draw(|buffer| self.app.draw(buffer))?;
                drawn = Some(Instant::now());
                is_stale = false;
                owes_answer &= self.app.is_busy();
            }
            if let Some(wake) = waiting.or_else(|| self.wakes.recv_timeout(timeout).ok()) {
                is_stale = true;
                owes_answer = true;
                if let Some(ending) = self.handle(wake)? {
                    return Ok(ending);
                }
            }
            match self.app.take_order() {
                Some(Order::Quit) => {
                    // Whatever is typed from now on is for the shell.
                    std::mem::forget(self.keyboard.take_turn());
                    return Ok(Ending::Quit);
                }
                Some(Order::Edit { path, line }) => {
                    is_stale = true;
                    if let Some(ending) = self.edit_elsewhere(&path, line)? {
                        return Ok(ending);
                    }
                }
                Some(Order::Copy(text)) => self.screen.copy(&text),
                Some(Order::Redraw) => self.screen.take_over()?,
                #[cfg(unix)]
                Some(Order::Suspend) => self.suspend(SuspendScope::WholeJob)?,
                _ if self.screen.has_vanished() => return Err(io::Error::other("it has gone")),
                _ => {}
            }
        }
    }

    fn handle(&mut self, wake: Wake) -> io::Result<Option<Ending>> {
        match wake {
            Wake::Terminal(event) => self.app.handle(event),
            Wake::TerminalGone => return Err(io::Error::other("its keys cannot be read")),
            #[cfg(unix)]
            Wake::Stopping => self.suspend(SuspendScope::ThisProcess)?,
            // After a stop that cannot be caught, the shell has had the terminal.
            #[cfg(unix)]
            Wake::Continued => self.stopped(job_control::wait_for_foreground)?,
            #[cfg(unix)]
            Wake::Ending(signal) => return Ok(Some(Ending::Signal(signal))),
        }
        Ok(None)
    }

    fn edit_elsewhere(&mut self, path: &Path, line: u32) -> io::Result<Option<Ending>> {
        let keyboard = Arc::clone(&self.keyboard);
        let _turn = keyboard.take_turn();
        super::screen::give_back();
        let edit = || super::external::edit(path, line);
        #[cfg(unix)]
        let edit = || job_control::stopping_with_child(edit);
        edit().unwrap_or_else(|error| self.app.report(&error));
        self.screen.take_over()?;
        // Whatever the keyboard sent meanwhile was meant for the editor.
        Ok(self.wakes.try_iter().find_map(|wake| match wake {
            #[cfg(unix)]
            Wake::Ending(signal) if !job_control::comes_from_a_key(signal) => {
                Some(Ending::Signal(signal))
            }
            _ => None,
        }))
    }

    /// The terminal is restored first, as the shell takes it as soon as our parent process stops.
    #[cfg(unix)]
    fn suspend(&mut self, scope: SuspendScope) -> io::Result<()> {
        super::screen::give_back();
        self.stopped(|| job_control::suspend(scope))
    }

    /// A stopped job is killed without warning if its terminal closes, so unsaved text has a
    /// recovery copy for as long as the wait lasts.
    #[cfg(unix)]
    fn stopped(&mut self, wait: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        let copy = self.app.rescue();
        let outcome = wait();
        copy.into_iter().for_each(|copy| self.app.debugger().host().remove_copy(&copy));
        outcome.and_then(|()| self.screen.take_over())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::pty::{Pty, command, size};
    use crate::tui::Opening;
    use crate::tui::events::UserEvent;
    use crate::tui::tests::session_on;

    const FILE_IN_CHILD: &str = "BFDBG_TEST_PANICS";

    /// The test runs itself again on a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_restores_the_terminal_before_its_message_and_rescues_the_text() {
        if let Some(path) = std::env::var_os(FILE_IN_CHILD) {
            let app = App::new(session_on(path.as_ref(), Opening::Editor), Theme::Plain);
            let screen = Screen::open().unwrap();
            let wakes = channel().1;
            EventLoop { app, screen, wakes, keyboard: Arc::default() }.rescuing_text(|own| {
                own.app.handle(UserEvent::Paste("+-".to_owned()));
                panic!("on purpose");
            });
        }
        let folder = tempfile::TempDir::new().unwrap();
        let mut child =
            command(std::env::current_exe().unwrap(), ["--nocapture", "a_panic_restores"]);
        child.env(FILE_IN_CHILD, folder.path().join("a.b"));
        child.env("RUST_BACKTRACE", "0");
        let mut pty = Pty::spawn(child, size(100, 50));
        assert!(!pty.wait().success() && pty.is_restored());
        assert!(String::from_utf8_lossy(&pty.raw).contains("\x1b[?1049h"));
        assert!(pty.screen().contents().contains("on purpose"));
        assert_eq!(std::fs::read(folder.path().join("a.b.recovered")).unwrap(), b"+-");
    }
}
