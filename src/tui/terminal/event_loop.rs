//! The event loop: it lets the debugger work for a slice of time, draws a frame, waits for a key or
//! a signal, and repeats.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

#[cfg(unix)]
use super::job_control::{self, SuspendScope};
use super::loop_events::{self, KeyboardLock, LoopEvent};
use super::screen::{Screen, no_terminal_error, require_terminal};
use crate::host::clock::Instant;
use crate::source::{Diagnostic, printable};
use crate::tui::app::{App, EventLoopAction, WORK_SLICE};
use crate::tui::paint::Theme;
use crate::tui::setup::ScreenSetup;

/// While work goes on, frames are at least this far apart.
const MIN_FRAME_INTERVAL: Duration = Duration::from_millis(33);
/// How often an idle loop makes sure that its terminal is still there.
const MAX_SLEEP: Duration = Duration::from_millis(250);

/// Why the event loop has ended.
enum ExitReason {
    Quit,
    #[cfg(unix)]
    Signal(i32),
}

/// Shows the debugger on the terminal until the user quits.
pub fn run(setup: ScreenSetup) -> Result<(), Diagnostic> {
    require_terminal()?;
    let (sender, events) = channel();
    let terminal_error =
        |error: io::Error| no_terminal_error(&format!("this one cannot be used: {error}"));
    #[cfg(unix)]
    job_control::wait_for_foreground()
        .and_then(|()| job_control::spawn_signal_catcher(sender.clone()))
        .map_err(terminal_error)?;
    let app = App::new(setup, Theme::from_environment());
    let event_loop = EventLoop {
        app,
        screen: Screen::open().map_err(terminal_error)?,
        events,
        keyboard_lock: Arc::default(),
    };
    loop_events::spawn_terminal_reader(sender, Arc::clone(&event_loop.keyboard_lock));
    let loop_result = event_loop.run_and_clean_up(EventLoop::run);
    match loop_result.map_err(terminal_error)? {
        ExitReason::Quit => {}
        // Dies of the signal, as whoever sent it expects, now that the terminal is restored.
        #[cfg(unix)]
        ExitReason::Signal(signal) => _ = signal_hook::low_level::emulate_default_handler(signal),
    }
    Ok(())
}

struct EventLoop {
    app: App,
    screen: Screen,
    events: Receiver<LoopEvent>,
    /// Whoever holds it may read the terminal: our reading thread, or the user's own editor.
    keyboard_lock: Arc<KeyboardLock>,
}

impl EventLoop {
    /// Calls `work`, and then restores the terminal, writes any unsaved text to a separate file (a
    /// *recovery copy*), and prints the scores of any lessons. It does so even if `work` panics.
    fn run_and_clean_up<T>(mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&mut self)));
        let recovery_copy = self.app.write_recovery_copy();
        let scores = self.app.scores();
        // Dropping the screen restores the terminal, so that what is printed next stays in view.
        drop(self);
        for score in scores {
            let _ = writeln!(io::stdout(), "{}", printable(&score));
        }
        if let Some(path) = recovery_copy {
            let _ = writeln!(
                io::stderr(),
                "your unsaved text is in {}",
                printable(&path.to_string_lossy())
            );
        }
        outcome.unwrap_or_else(|panic| resume_unwind(panic))
    }

    fn run(&mut self) -> io::Result<ExitReason> {
        let mut last_frame: Option<Instant> = None;
        let mut needs_redraw = true;
        // Whether the effect of the latest key or signal has yet to be drawn.
        let mut has_unshown_event = false;
        loop {
            // Once a key's command is done, its result is drawn without waiting for background
            // work.
            let is_result_ready = |app: &App| has_unshown_event && !app.is_busy();
            let slice = if is_result_ready(&self.app) { Duration::ZERO } else { WORK_SLICE };
            needs_redraw |= self.app.poll(Instant::now() + slice);
            let timeout = self.app.poll_timeout().unwrap_or(MAX_SLEEP).min(MAX_SLEEP);
            let is_frame_due =
                last_frame.is_none_or(|last_frame| last_frame.elapsed() >= MIN_FRAME_INTERVAL);
            // An early frame is drawn for a key's result, or before sleeping. It waits while keys
            // are queued, so that one frame shows the effect of them all.
            let queued_event = self.events.try_recv().ok();
            let will_sleep = !timeout.is_zero();
            let should_draw_early =
                queued_event.is_none() && (is_result_ready(&self.app) || will_sleep);
            if needs_redraw && (is_frame_due || should_draw_early) {
                self.screen.draw(|buffer| self.app.draw(buffer))?;
                last_frame = Some(Instant::now());
                needs_redraw = false;
                // If the key's command is still running, its result is yet to be drawn.
                has_unshown_event &= self.app.is_busy();
            }
            if let Some(event) = queued_event.or_else(|| self.events.recv_timeout(timeout).ok()) {
                needs_redraw = true;
                has_unshown_event = true;
                if let Some(exit_reason) = self.handle(event)? {
                    return Ok(exit_reason);
                }
            }
            match self.app.take_action() {
                Some(EventLoopAction::Quit) => {
                    // The lock is never released, so whatever is typed from now on goes to the
                    // shell.
                    std::mem::forget(self.keyboard_lock.acquire());
                    return Ok(ExitReason::Quit);
                }
                Some(EventLoopAction::Edit { path, line }) => {
                    needs_redraw = true;
                    if let Some(exit_reason) = self.run_external_editor(&path, line)? {
                        return Ok(exit_reason);
                    }
                }
                Some(EventLoopAction::Copy(text)) => self.screen.copy(&text),
                Some(EventLoopAction::Redraw) => self.screen.take_over()?,
                #[cfg(unix)]
                Some(EventLoopAction::Suspend) => self.suspend(SuspendScope::WholeJob)?,
                _ => {
                    if self.screen.is_disconnected() {
                        return Err(io::Error::other("it has gone"));
                    }
                }
            }
        }
    }

    /// Acts on an event. Returns a reason to exit, or `None` to go on.
    fn handle(&mut self, event: LoopEvent) -> io::Result<Option<ExitReason>> {
        match event {
            LoopEvent::User(user_event) => self.app.handle(user_event),
            LoopEvent::TerminalGone => return Err(io::Error::other("its keys cannot be read")),
            #[cfg(unix)]
            LoopEvent::StopSignal => self.suspend(SuspendScope::ThisProcess)?,
            // The process was stopped by SIGSTOP, which cannot be caught, and the shell has used
            // the terminal meanwhile.
            #[cfg(unix)]
            LoopEvent::ContinueSignal => {
                self.wait_while_stopped(job_control::wait_for_foreground)?
            }
            #[cfg(unix)]
            LoopEvent::FatalSignal(signal) => return Ok(Some(ExitReason::Signal(signal))),
        }
        Ok(None)
    }

    /// Lends the terminal to the user's own editor until that ends. Returns a reason to exit if a
    /// signal asked for that meanwhile.
    fn run_external_editor(&mut self, path: &Path, line: u32) -> io::Result<Option<ExitReason>> {
        let keyboard_lock = Arc::clone(&self.keyboard_lock);
        let _keyboard_guard = keyboard_lock.acquire();
        super::screen::restore_terminal();
        let edit = || super::external_editor::edit(path, line);
        #[cfg(unix)]
        let edit = || job_control::with_default_ctrl_z(edit);
        if let Err(error) = edit() {
            self.app.report(&error);
        }
        self.screen.take_over()?;
        // Keys and the signal of Ctrl-C were meant for the editor, and are dropped. Any other fatal
        // signal that came meanwhile ends the loop.
        Ok(self.events.try_iter().find_map(|event| match event {
            #[cfg(unix)]
            LoopEvent::FatalSignal(signal) if !job_control::is_keyboard_signal(signal) => {
                Some(ExitReason::Signal(signal))
            }
            _ => None,
        }))
    }

    /// Stops the process, as Ctrl-Z does. The terminal is restored first, since the shell takes it
    /// as soon as our parent process stops.
    #[cfg(unix)]
    fn suspend(&mut self, scope: SuspendScope) -> io::Result<()> {
        super::screen::restore_terminal();
        self.wait_while_stopped(|| job_control::suspend(scope))
    }

    /// Calls `wait`, which returns once bfdbg is in the foreground again, and then takes the
    /// terminal over. A stopped process is killed without warning if its terminal closes, so
    /// unsaved text has a recovery copy meanwhile.
    #[cfg(unix)]
    fn wait_while_stopped(&mut self, wait: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        let recovery_copy = self.app.write_recovery_copy();
        let outcome = wait();
        if let Some(path) = recovery_copy {
            self.app.debugger().host().remove_recovery_copy(&path);
        }
        outcome.and_then(|()| self.screen.take_over())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::pty::{Pty, command, size};
    use crate::tui::StartView;
    use crate::tui::events::UserEvent;
    use crate::tui::tests::screen_setup_for_file;

    /// Set only in the child process, to the file that it edits.
    const CHILD_PATH_VARIABLE: &str = "BFDBG_TEST_PANICS";

    /// The test runs itself again on a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_restores_the_terminal_before_its_message_and_writes_a_recovery_copy() {
        if let Some(path) = std::env::var_os(CHILD_PATH_VARIABLE) {
            let app =
                App::new(screen_setup_for_file(path.as_ref(), StartView::Editor), Theme::Plain);
            let screen = Screen::open().unwrap();
            let (_, events) = channel();
            EventLoop { app, screen, events, keyboard_lock: Arc::default() }.run_and_clean_up(
                |event_loop| {
                    event_loop.app.handle(UserEvent::Paste("+-".to_owned()));
                    panic!("on purpose");
                },
            );
        }
        let folder = tempfile::TempDir::new().unwrap();
        let mut child =
            command(std::env::current_exe().unwrap(), ["--nocapture", "a_panic_restores"]);
        child.env(CHILD_PATH_VARIABLE, folder.path().join("a.b"));
        child.env("RUST_BACKTRACE", "0");
        let mut pty = Pty::spawn(child, size(100, 50));
        assert!(!pty.wait().success() && pty.is_restored());
        let enter_alternate_screen = "\x1b[?1049h";
        assert!(String::from_utf8_lossy(&pty.raw).contains(enter_alternate_screen));
        assert!(pty.screen().contents().contains("on purpose"));
        assert_eq!(std::fs::read(folder.path().join("a.b.recovered")).unwrap(), b"+-");
    }
}
