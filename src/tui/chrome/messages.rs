//! The messages that the footer shows. Most last until the next key.

use crate::tui::request::Tone;

#[derive(Default)]
pub struct Messages {
    /// An error that stays when keys are pressed, such as why the edited file was not reloaded.
    pinned: Option<String>,
    /// The messages since the last key, oldest first. A `Tone` says how each is styled.
    latest: Vec<(Tone, String)>,
}

impl Messages {
    /// Adds a message. A plain one replaces the previous plain one, while notices and errors pile
    /// up.
    pub fn add(&mut self, tone: Tone, text: impl Into<String>) {
        if tone == Tone::Plain {
            self.latest.retain(|(earlier_tone, _)| *earlier_tone != Tone::Plain);
        }
        self.latest.push((tone, text.into()));
    }

    /// Removes all but the pinned error.
    pub fn clear(&mut self) {
        self.latest.clear();
    }

    /// Replaces all messages with an error that stays until it is unpinned.
    pub fn pin_error(&mut self, text: String) {
        *self = Self { pinned: Some(text), latest: Vec::new() };
    }

    pub fn unpin(&mut self) {
        self.pinned = None;
    }

    pub fn iter(&self) -> impl Iterator<Item = (Tone, String)> {
        let pinned = self.pinned.clone().map(|text| (Tone::Error, text));
        pinned.into_iter().chain(self.latest.iter().cloned())
    }
}
