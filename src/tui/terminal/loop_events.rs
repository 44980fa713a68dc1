//! The events that wake the event loop, and the thread that reads them from the terminal.

use std::io;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crossterm::event;

use super::translate::user_event;
use crate::tui::events::{KeyCode, Modifier, UserEvent};

/// Something that the event loop must act on.
pub enum LoopEvent {
    User(UserEvent),
    /// The terminal can no longer be read.
    TerminalGone,
    /// SIGTSTP, which asks the process to suspend itself.
    #[cfg(unix)]
    StopSignal,
    /// SIGCONT: the process was stopped, and is running again.
    #[cfg(unix)]
    ContinueSignal,
    /// A signal that ends the process, such as SIGTERM.
    #[cfg(unix)]
    FatalSignal(i32),
}

/// Whoever holds this may read the terminal: our reading thread, or the user's own editor.
#[derive(Default)]
pub struct KeyboardLock {
    reading: Mutex<()>,
    /// Held while waiting for `reading`. It makes the lock fair: the reading thread cannot take
    /// `reading` again while another thread is waiting for it.
    queue: Mutex<()>,
}

impl KeyboardLock {
    pub fn acquire(&self) -> MutexGuard<'_, ()> {
        let _waiting = self.queue.lock();
        self.reading.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Starts a thread that sends the terminal's events. The event loop cannot poll for them itself:
/// when standard input is a pipe, a poll with a timeout of zero never sees a key.
pub fn spawn_terminal_reader(sender: Sender<LoopEvent>, keyboard: Arc<KeyboardLock>) {
    /// The thread lets go of the keyboard this often, in case the user's own editor needs it.
    const MAX_LOCK_TIME: Duration = Duration::from_millis(50);
    let read = move || {
        let _keyboard_guard = keyboard.acquire();
        if event::poll(MAX_LOCK_TIME)? { read_events() } else { Ok(Vec::new()) }
    };
    std::thread::spawn(move || {
        while let Ok(events) = read() {
            for event in events {
                if sender.send(LoopEvent::User(event)).is_err() {
                    return;
                }
            }
        }
        let _ = sender.send(LoopEvent::TerminalGone);
    });
}

/// Reads one event. On Windows it also reads those that follow at once, in case they are a paste.
fn read_events() -> io::Result<Vec<UserEvent>> {
    /// Nobody types this fast.
    const MAX_GAP_IN_PASTE: Duration = Duration::from_millis(2);
    let mut events = Vec::from_iter(user_event(event::read()?));
    if !cfg!(windows) {
        return Ok(events);
    }
    while event::poll(MAX_GAP_IN_PASTE)? {
        events.extend(user_event(event::read()?));
    }
    Ok(as_paste(&events).map_or(events, |text| vec![UserEvent::Paste(text)]))
}

/// Windows sends a paste as separate keys. This returns the pasted text if the keys that arrived
/// together are all text, and not all the same.
fn as_paste(burst: &[UserEvent]) -> Option<String> {
    let character = |event: &UserEvent| match event {
        UserEvent::Key(key) if key.code == KeyCode::Enter => Some('\r'),
        UserEvent::Key(key) if key.has_only(Modifier::Control) => None,
        UserEvent::Key(key) if key.code == KeyCode::Tab => Some('\t'),
        UserEvent::Key(key) => key.character(),
        _ => None,
    };
    let text: String = burst.iter().map(character).collect::<Option<_>>()?;
    // One character many times over is a key that is held down, and no paste.
    let first = text.chars().next()?;
    text.contains(|other| other != first).then_some(text)
}

#[cfg(test)]
mod tests {
    use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

    use super::{UserEvent, as_paste, user_event};

    fn press_and_release(codes: &[KeyCode]) -> Vec<UserEvent> {
        let press_then_release = |&code| {
            [KeyEventKind::Press, KeyEventKind::Release]
                .map(|kind| Event::Key(KeyEvent::new_with_kind(code, KeyModifiers::NONE, kind)))
        };
        codes.iter().flat_map(press_then_release).filter_map(user_event).collect()
    }

    #[test]
    fn a_burst_of_text_is_a_paste_and_a_held_key_is_not() {
        use KeyCode::{Char, Enter, Esc};
        assert_eq!(as_paste(&press_and_release(&[Char('q'), Enter, Char('r')])).unwrap(), "q\rr");
        for keys in [&[Char('q')][..], &[Char('s'); 5], &[Char('c'), Esc, Char('q')]] {
            assert_eq!(as_paste(&press_and_release(keys)), None);
        }
    }
}
