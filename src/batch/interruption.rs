//! Puts off the end that a signal asks for, so that statistics can be printed first.

use std::sync::{Arc, OnceLock};

#[derive(Default)]
pub struct Interruption {
    signal: Arc<OnceLock<i32>>,
}

impl Interruption {
    pub fn has_come(&self) -> bool {
        self.signal.get().is_some()
    }
}

#[cfg(unix)]
impl Interruption {
    pub fn catch() -> Self {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
        /// A run that is stuck in a write gets no longer than this.
        const GRACE: std::time::Duration = std::time::Duration::from_secs(2);
        let own = Self::default();
        let shared = Self { signal: Arc::clone(&own.signal) };
        let wanted = crate::process::signals::not_ignored(&[SIGINT, SIGTERM, SIGHUP]);
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
            std::thread::spawn(move || {
                let _ = signals.forever().next().map(|signal| shared.signal.set(signal));
                std::thread::sleep(GRACE);
                shared.obey();
            });
        }
        own
    }

    /// Dies of the signal, as whoever sent it expects.
    pub fn obey(&self) {
        if let Some(&signal) = self.signal.get() {
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    }
}

#[cfg(not(unix))]
impl Interruption {
    pub fn catch() -> Self {
        Self::default()
    }

    pub fn obey(&self) {}
}
