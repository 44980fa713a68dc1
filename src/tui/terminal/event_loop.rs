//! Draws, waits for something to happen, works for a slice of time, and draws again.

use std::io;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use super::screen::{self, Screen, no_terminal, require_terminal};
use super::wakes::{self, Wake};
use crate::source::Diagnostic;
use crate::tui::app::{self, App, Order};
use crate::tui::paint::Theme;
use crate::tui::session::Session;

/// Keys wait at most this long for a running program.
const WORK_SLICE: Duration = Duration::from_millis(8);
/// While work goes on, frames are at least this far apart.
const FRAME: Duration = Duration::from_millis(33);
/// How often an idle loop makes sure that its terminal is still there.
const IDLE: Duration = Duration::from_millis(250);
/// An editor's save is several changes; this is the wait for the last.
const SAVE_SETTLES: Duration = Duration::from_millis(80);

enum Ending {
    Quit,
    #[cfg(unix)]
    Signal(i32),
}

pub fn run(mut session: Session) -> Result<(), Diagnostic> {
    require_terminal()?;
    let (sender, wakes) = channel();
    let unusable = |error: io::Error| no_terminal(&format!("this one cannot be used: {error}"));
    #[cfg(unix)]
    wakes::catch_signals(sender.clone()).map_err(unusable)?;
    let watcher = session.console.debugger.path().map(|path| wakes::watch(path, sender.clone()));
    if let Some(Err(error)) = &watcher {
        session.notices.push(format!("saving the file will not reload it: {error}"));
    }
    let mut event_loop = EventLoop {
        app: App::new(session, Theme::from_environment()),
        screen: Screen::open().map_err(unusable)?,
        wakes,
        reload_at: None,
    };
    wakes::read_terminal(sender);
    let ending = event_loop.run();
    drop(event_loop);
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
    reload_at: Option<Instant>,
}

impl EventLoop {
    fn run(&mut self) -> io::Result<Ending> {
        let mut drawn: Option<Instant> = None;
        let mut is_stale = true;
        loop {
            if self.reload_at.take_if(|at| Instant::now() >= *at).is_some() {
                self.app.source_saved();
            }
            is_stale |= self.app.poll(Instant::now() + WORK_SLICE);
            let timeout = self
                .app
                .poll_timeout()
                .unwrap_or(IDLE)
                .min(if self.reload_at.is_some() { SAVE_SETTLES } else { IDLE });
            let is_due = drawn.is_none_or(|drawn| drawn.elapsed() >= FRAME);
            // Keys that have piled up are all answered by one frame.
            let waiting = self.wakes.try_recv().ok();
            if is_stale && (is_due || (waiting.is_none() && !timeout.is_zero())) {
                self.screen.draw(|frame| app::draw(frame, &mut self.app))?;
                (drawn, is_stale) = (Some(Instant::now()), false);
            }
            if let Some(wake) = waiting.or_else(|| self.wakes.recv_timeout(timeout).ok()) {
                is_stale = true;
                if let Some(ending) = self.handle(wake)? {
                    return Ok(ending);
                }
            }
            match self.app.take_order() {
                Some(Order::Quit) => return Ok(Ending::Quit),
                Some(Order::Redraw) => self.screen.take_over()?,
                // The whole job stops, as it would if the terminal had seen the key.
                #[cfg(unix)]
                Some(Order::Suspend) => {
                    rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?
                }
                _ if self.screen.has_vanished() => return Err(io::Error::other("it has gone")),
                _ => {}
            }
        }
    }

    fn handle(&mut self, wake: Wake) -> io::Result<Option<Ending>> {
        match wake {
            Wake::Terminal(event) => app::handle(&mut self.app, event),
            Wake::TerminalGone => return Err(io::Error::other("its keys cannot be read")),
            Wake::SourceChanged => self.reload_at = Some(Instant::now() + SAVE_SETTLES),
            #[cfg(unix)]
            Wake::Signal(signal_hook::consts::SIGTSTP) => {
                screen::give_back();
                signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
                return self.resume();
            }
            #[cfg(unix)]
            Wake::Signal(signal_hook::consts::SIGCONT) => return self.resume(),
            #[cfg(unix)]
            Wake::Signal(signal) => return Ok(Some(Ending::Signal(signal))),
        }
        Ok(None)
    }

    /// A job that goes on in the background, as after `kill %1`, would be stopped again if it
    /// touched the terminal. It waits for the foreground, or for the signal that ends it.
    #[cfg(unix)]
    fn resume(&mut self) -> io::Result<Option<Ending>> {
        use signal_hook::consts::{SIGCONT, SIGTSTP};
        while self.screen.is_in_background() {
            match self.wakes.recv_timeout(IDLE) {
                Ok(Wake::Signal(SIGCONT | SIGTSTP)) => {}
                Ok(Wake::Signal(signal)) => return Ok(Some(Ending::Signal(signal))),
                Ok(Wake::SourceChanged) => self.reload_at = Some(Instant::now()),
                _ => {}
            }
        }
        self.screen.take_over().map(|()| None)
    }
}
