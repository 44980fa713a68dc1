//! Everything that can wake the event loop, on one channel.

use std::path::Path;
use std::sync::mpsc::Sender;
use std::thread;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

pub enum Wake {
    Terminal(crossterm::event::Event),
    TerminalGone,
    SourceChanged,
    #[cfg(unix)]
    Signal(i32),
}

/// Reads on a thread: with piped standard input, polling with no timeout never sees a key.
pub fn read_terminal(sender: Sender<Wake>) {
    thread::spawn(move || {
        while let Ok(event) = crossterm::event::read() {
            if sender.send(Wake::Terminal(event)).is_err() {
                return;
            }
        }
        let _ = sender.send(Wake::TerminalGone);
    });
}

#[cfg(unix)]
pub fn catch_signals(sender: Sender<Wake>) -> std::io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT])?;
    thread::spawn(move || {
        signals.forever().try_for_each(|signal| sender.send(Wake::Signal(signal)).ok())
    });
    Ok(())
}

/// Watches the folder, because editors save by replacing the file.
pub fn watch(path: &Path, sender: Sender<Wake>) -> notify::Result<RecommendedWatcher> {
    let file = path.canonicalize()?;
    let folder = file.parent().unwrap_or(&file).to_owned();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.contains(&file)) {
            let _ = sender.send(Wake::SourceChanged);
        }
    })?;
    watcher.watch(&folder, RecursiveMode::NonRecursive)?;
    Ok(watcher)
}
