//! Inspects how Unix signals are handled, and changes that temporarily. No safe crate does either.

use std::mem::zeroed;
use std::ptr::{null, null_mut};

use libc::{SIG_DFL, SIG_IGN, c_int, sigaction, sighandler_t};

/// What the process now does on this signal: call a handler, ignore it (`SIG_IGN`), or take the
/// default action (`SIG_DFL`).
fn current_action(signal: c_int) -> sigaction {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action = zeroed();
        sigaction(signal, null(), &mut action);
        action
    }
}

/// Leaves out the signals that are being ignored. A parent process can ask for that, as `nohup`
/// and a shell's `&` do.
pub fn not_ignored(signals: &[c_int]) -> Vec<c_int> {
    signals
        .iter()
        .copied()
        .filter(|&signal| current_action(signal).sa_sigaction != SIG_IGN)
        .collect()
}

/// Runs `work` with the default action for each signal, except any that is being ignored.
pub fn with_default_actions<T>(signals: &[c_int], work: impl FnOnce() -> T) -> T {
    with_handler(SIG_DFL, &not_ignored(signals), work)
}

/// Runs `work` with the signal ignored.
pub fn with_ignored<T>(signal: c_int, work: impl FnOnce() -> T) -> T {
    with_handler(SIG_IGN, &[signal], work)
}

/// Installs `handler` for the signals, runs `work`, and restores the old actions.
fn with_handler<T>(handler: sighandler_t, signals: &[c_int], work: impl FnOnce() -> T) -> T {
    let old_actions: Vec<_> =
        signals.iter().map(|&signal| (signal, current_action(signal))).collect();
    let install = |signal, action: sigaction| {
        // SAFETY: the action is the old one, or a copy whose handler is SIG_DFL or SIG_IGN.
        unsafe { sigaction(signal, &action, null_mut()) };
    };
    for &(signal, mut action) in &old_actions {
        action.sa_sigaction = handler;
        install(signal, action);
    }
    let result = work();
    for (signal, action) in old_actions {
        install(signal, action);
    }
    result
}
