//! Unix job control: signals, Ctrl-Z, and running in the background. A *job* here is a shell's,
//! meaning a group of processes that it stops and continues together.
//!
//! While bfdbg is suspended or in the background, it catches no signal. The kernel then stops and
//! ends it as it would any other process, and ignores a stop signal if there is no shell to
//! continue the job.

use std::io;
use std::sync::mpsc::Sender;

use rustix::process::{Signal, getpid, kill_current_process_group, kill_process};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

use super::loop_events::LoopEvent;
use crate::process::signals::{not_ignored, with_default_actions};

const CAUGHT_SIGNALS: [i32; 6] = [SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT];

/// Which processes a suspension stops.
#[derive(Clone, Copy)]
pub enum SuspendScope {
    /// Every process of the job, as Ctrl-Z normally stops. In raw mode the terminal sends that as a
    /// key instead, so bfdbg must send the signal itself.
    WholeJob,
    ThisProcess,
}

/// Starts a thread that sends an event for each signal. One that the parent process has had
/// ignored, as `nohup` does, stays ignored.
pub fn spawn_signal_catcher(sender: Sender<LoopEvent>) -> io::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new(not_ignored(&CAUGHT_SIGNALS))?;
    let event_for = |signal| match signal {
        SIGTSTP => LoopEvent::StopSignal,
        SIGCONT => LoopEvent::ContinueSignal,
        _ => LoopEvent::FatalSignal(signal),
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            if sender.send(event_for(signal)).is_err() {
                break;
            }
        }
    });
    Ok(())
}

/// Returns once the job is in the foreground. It relies on the kernel stopping a background job
/// that calls `tcdrain`, which otherwise only waits for output to be sent.
pub fn wait_for_foreground() -> io::Result<()> {
    with_default_actions(&CAUGHT_SIGNALS, || {
        Ok(rustix::io::retry_on_intr(|| rustix::termios::tcdrain(io::stdout()))?)
    })
}

/// Stops the job, and returns once it is in the foreground again.
pub fn suspend(scope: SuspendScope) -> io::Result<()> {
    with_default_actions(&CAUGHT_SIGNALS, || {
        match scope {
            SuspendScope::WholeJob => kill_current_process_group(Signal::TSTP)?,
            SuspendScope::ThisProcess => kill_process(getpid(), Signal::TSTP)?,
        }
        wait_for_foreground()
    })
}

/// Calls `wait` without catching Ctrl-Z's signal. While a child process has the terminal, Ctrl-Z
/// must stop us both, or the shell never gets the terminal back.
pub fn with_default_ctrl_z<T>(wait: impl FnOnce() -> T) -> T {
    with_default_actions(&[SIGTSTP], wait)
}

/// Whether this is the signal of Ctrl-C or `Ctrl-\`.
pub fn is_keyboard_signal(signal: i32) -> bool {
    [SIGINT, SIGQUIT].contains(&signal)
}
