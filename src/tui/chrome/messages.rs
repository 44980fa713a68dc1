//! What the debugger has said since the last key.

use crate::tui::request::Tone;

#[derive(Default)]
pub struct Messages {
    /// An error that outlasts keys, such as why the latest save was not loaded.
    pinned: Option<String>,
    latest: Vec<(Tone, String)>,
}

impl Messages {
    /// A plain message takes the place of the one before it.
    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        if tone == Tone::Plain {
            self.latest.retain(|message| message.0 != Tone::Plain);
        }
        self.latest.push((tone, text.into()));
    }

    pub fn clear(&mut self) {
        self.latest.clear();
    }

    pub fn pin_error(&mut self, text: String) {
        *self = Self { pinned: Some(text), latest: Vec::new() };
    }

    pub fn unpin(&mut self) {
        self.pinned = None;
    }

    pub fn iter(&self) -> impl Iterator<Item = (Tone, String)> {
        self.pinned
            .clone()
            .map(|text| (Tone::Error, text))
            .into_iter()
            .chain(self.latest.iter().cloned())
    }
}
