//! Draws, waits for something to happen, works for a slice of time, and draws again.

use std::io;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use super::app::{App, Request};
use super::sources::{self, Wake};
use super::terminal::{Screen, no_terminal};
use super::theme::Theme;
use super::{Reloader, Session, panes};
use crate::source::Diagnostic;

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
    let (sender, wakes) = channel();
    let unusable = |error: io::Error| no_terminal(&format!("this one cannot be used: {error}"));
    #[cfg(unix)]
    sources::catch_signals(sender.clone()).map_err(unusable)?;
    let reloader = session.reloader.take();
    let watcher = reloader.as_ref().map(|reloader| sources::watch(&reloader.path, sender.clone()));
    if let Some(Err(error)) = &watcher {
        session.notices.push(format!("saving the file will not reload it: {error}"));
    }
    let mut event_loop = EventLoop {
        app: App::new(session, Theme::from_environment()),
        screen: Screen::open().map_err(unusable)?,
        wakes,
        reloader,
        reload_at: None,
    };
    sources::read_terminal(sender);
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
    reloader: Option<Reloader>,
    reload_at: Option<Instant>,
}

impl EventLoop {
    fn run(&mut self) -> io::Result<Ending> {
        let mut drawn: Option<Instant> = None;
        let mut is_stale = true;
        loop {
            is_stale |= self.reload_if_due() | self.app.work(Instant::now() + WORK_SLICE);
            let patience = self.app.patience().unwrap_or(IDLE).min(if self.reload_at.is_some() {
                SAVE_SETTLES
            } else {
                IDLE
            });
            let is_due = drawn.is_none_or(|drawn| drawn.elapsed() >= FRAME);
            // Keys that have piled up are all answered by one frame.
            let waiting = self.wakes.try_recv().ok();
            if is_stale && (is_due || (waiting.is_none() && !patience.is_zero())) {
                self.screen.draw(|frame| panes::draw(frame, &mut self.app))?;
                (drawn, is_stale) = (Some(Instant::now()), false);
            }
            if let Some(wake) = waiting.or_else(|| self.wakes.recv_timeout(patience).ok()) {
                is_stale = true;
                if let Some(ending) = self.handle(wake)? {
                    return Ok(ending);
                }
            }
            match self.app.request.take() {
                Some(Request::Quit) => return Ok(Ending::Quit),
                Some(Request::Redraw) => self.screen.take_over()?,
                // The whole job stops, as it would if the terminal had seen the key.
                #[cfg(unix)]
                Some(Request::Suspend) => {
                    rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?
                }
                _ if self.screen.has_vanished() => return Err(io::Error::other("it has gone")),
                _ => {}
            }
        }
    }

    fn handle(&mut self, wake: Wake) -> io::Result<Option<Ending>> {
        match wake {
            Wake::Terminal(event) => self.app.handle(event),
            Wake::TerminalGone => return Err(io::Error::other("its keys cannot be read")),
            Wake::SourceChanged => self.reload_at = Some(Instant::now() + SAVE_SETTLES),
            #[cfg(unix)]
            Wake::Signal(signal_hook::consts::SIGTSTP) => {
                super::terminal::give_back();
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

    fn reload_if_due(&mut self) -> bool {
        let is_due = self.reload_at.take_if(|at| Instant::now() >= *at).is_some();
        if let Some(reloader) = self.reloader.as_ref().filter(|_| is_due) {
            self.app.reload((reloader.load)());
        }
        is_due
    }
}
