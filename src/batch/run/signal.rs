//! Delays the exit that a signal such as Ctrl-C asks for, so that `--stats` can be printed first.

use std::sync::{Arc, OnceLock};

/// Records a signal that would have ended the process. The default value catches no signals.
#[derive(Default)]
pub struct DeferredSignal {
    /// The signal's number, once one has arrived.
    signal: Arc<OnceLock<i32>>,
}

impl DeferredSignal {
    pub fn has_arrived(&self) -> bool {
        self.signal.get().is_some()
    }
}

#[cfg(unix)]
impl DeferredSignal {
    /// Starts to catch the signals that end a process, on a thread of its own.
    pub fn catch() -> Self {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
        /// The process exits this long after the signal at the latest, even if it is stuck in a
        /// write.
        const GRACE_PERIOD: std::time::Duration = std::time::Duration::from_secs(2);
        let deferred = Self::default();
        let shared = Self { signal: Arc::clone(&deferred.signal) };
        // A signal that the process was told to ignore, as by `nohup`, stays ignored.
        let to_catch = crate::process::signals::not_ignored(&[SIGINT, SIGTERM, SIGHUP]);
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(to_catch) {
            std::thread::spawn(move || {
                if let Some(signal) = signals.forever().next() {
                    let _ = shared.signal.set(signal);
                }
                std::thread::sleep(GRACE_PERIOD);
                shared.exit_if_arrived();
            });
        }
        deferred
    }

    /// If a signal has arrived, ends the process by that signal, as its sender expects.
    pub fn exit_if_arrived(&self) {
        if let Some(&signal) = self.signal.get() {
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    }
}

#[cfg(not(unix))]
impl DeferredSignal {
    pub fn catch() -> Self {
        Self::default()
    }

    pub fn exit_if_arrived(&self) {}
}
