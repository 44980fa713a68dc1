//! Looks at how signals are handled, and changes that for a while. No safe crate does either.

use std::mem::zeroed;
use std::ptr::{null, null_mut};

use libc::{SIG_DFL, SIG_IGN, c_int, sigaction, sighandler_t};

fn action_of(signal: c_int) -> sigaction {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action = zeroed();
        sigaction(signal, null(), &mut action);
        action
    }
}

/// Those that the parent has not asked to be ignored, as `nohup` and a shell's `&` do.
pub fn not_ignored(signals: &[c_int]) -> Vec<c_int> {
    signals.iter().copied().filter(|&signal| action_of(signal).sa_sigaction != SIG_IGN).collect()
}

/// Does some work while signals do what they would with no handler.
pub fn with_defaults<T>(signals: &[c_int], work: impl FnOnce() -> T) -> T {
    with_handler(SIG_DFL, &not_ignored(signals), work)
}

pub fn ignoring<T>(signal: c_int, work: impl FnOnce() -> T) -> T {
    with_handler(SIG_IGN, &[signal], work)
}

fn with_handler<T>(handler: sighandler_t, signals: &[c_int], work: impl FnOnce() -> T) -> T {
    let saved: Vec<_> = signals.iter().map(|&signal| (signal, action_of(signal))).collect();
    let install = |signal, action: sigaction| {
        // SAFETY: the action is the one that was installed, or that with SIG_DFL or SIG_IGN.
        unsafe { sigaction(signal, &action, null_mut()) };
    };
    for &(signal, mut action) in &saved {
        action.sa_sigaction = handler;
        install(signal, action);
    }
    let result = work();
    saved.into_iter().for_each(|(signal, action)| install(signal, action));
    result
}
