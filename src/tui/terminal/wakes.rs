//! Everything that can wake the event loop, on one channel.

use std::io;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

pub enum Wake {
    Terminal(Event),
    TerminalGone,
    #[cfg(unix)]
    Stopping,
    #[cfg(unix)]
    Continued,
    /// A signal that ends the process.
    #[cfg(unix)]
    Ending(i32),
}

/// Leave to read the terminal, which another program can borrow.
#[derive(Default)]
pub struct Keyboard {
    turn: Mutex<()>,
    /// Whoever waits for the turn holds this, so that the reader cannot take two in a row.
    queue: Mutex<()>,
}

impl Keyboard {
    pub fn take_turn(&self) -> MutexGuard<'_, ()> {
        let _waiting = self.queue.lock();
        self.turn.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Reads on a thread: with piped standard input, polling with no timeout never sees a key.
pub fn read_terminal(sender: Sender<Wake>, keyboard: Arc<Keyboard>) {
    const LONGEST_TURN: Duration = Duration::from_millis(50);
    let read = move || {
        let _turn = keyboard.take_turn();
        if event::poll(LONGEST_TURN)? { read_events() } else { Ok(Vec::new()) }
    };
    std::thread::spawn(move || {
        while let Ok(events) = read() {
            if events.into_iter().any(|event| sender.send(Wake::Terminal(event)).is_err()) {
                return;
            }
        }
        let _ = sender.send(Wake::TerminalGone);
    });
}

fn read_events() -> io::Result<Vec<Event>> {
    /// Nobody types this fast.
    const WITHIN_A_PASTE: Duration = Duration::from_millis(2);
    let mut events = vec![event::read()?];
    if !cfg!(windows) {
        return Ok(events);
    }
    while event::poll(WITHIN_A_PASTE)? {
        events.push(event::read()?);
    }
    Ok(as_paste(&events).map_or(events, |text| vec![Event::Paste(text)]))
}

/// Windows sends a paste as keys. It is told by several different ones arriving at once.
fn as_paste(burst: &[Event]) -> Option<String> {
    let character = |key: KeyEvent| match key.code {
        _ if key.modifiers == KeyModifiers::CONTROL && key.code != KeyCode::Enter => None,
        KeyCode::Char(character) => Some(character),
        KeyCode::Enter => Some('\r'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    };
    let keys = burst.iter().map(Event::as_key_event);
    let presses = keys.filter(|key| key.is_none_or(|key| key.kind != KeyEventKind::Release));
    let text: String = presses.map(|key| character(key?)).collect::<Option<_>>()?;
    // A key that is held down repeats itself.
    let first = text.chars().next()?;
    text.contains(|other| other != first).then_some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pressed(codes: &[KeyCode]) -> Vec<Event> {
        let both = |&code| {
            [KeyEventKind::Press, KeyEventKind::Release]
                .map(|kind| Event::Key(KeyEvent::new_with_kind(code, KeyModifiers::NONE, kind)))
        };
        codes.iter().flat_map(both).collect()
    }

    #[test]
    fn a_burst_of_text_is_a_paste_and_a_held_key_is_not() {
        use KeyCode::{Char, Enter, Esc};
        assert_eq!(as_paste(&pressed(&[Char('q'), Enter, Char('r')])).unwrap(), "q\rr");
        for keys in [&[Char('q')][..], &[Char('s'); 5], &[Char('c'), Esc, Char('q')]] {
            assert_eq!(as_paste(&pressed(keys)), None);
        }
    }
}
