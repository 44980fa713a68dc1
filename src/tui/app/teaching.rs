//! Keeps the session in step with a lesson.

use super::state::{App, Mode};
use crate::console::{CommandError, Console};
use crate::tui::chrome::Prompt;
use crate::tui::keys::{self, Key};
use crate::tui::lesson::{Guide, Turn};
use crate::tui::pane::Cue;
use crate::tui::request::{Purpose, Tone};
use crate::tui::workspace::Workspace;

impl App {
    pub(super) fn is_asking(&self) -> bool {
        self.guide.as_ref().is_some_and(Guide::is_asking)
    }

    pub(super) fn open_lesson(&mut self, index: usize) {
        self.guide.iter_mut().for_each(|guide| guide.open(index));
        self.open_page();
    }

    /// Makes the run and the panes what the page describes, whatever has been done to them.
    pub(super) fn open_page(&mut self) {
        let Some(guide) = &self.guide else { return };
        self.player.stop();
        self.console = Console::new(guide.debugger(), Vec::new());
        self.workspace = Workspace::new(&self.console.debugger, self.workspace.look);
        for &view in guide.views() {
            self.workspace.tell(Cue::Show(view), &self.console.debugger);
        }
        self.offer_answer();
    }

    /// Turns the page when the learner has done what it asks.
    pub(super) fn follow_lesson(&mut self) {
        let debugger = &self.console.debugger;
        if !debugger.is_busy() && self.guide.as_mut().is_some_and(|guide| guide.check(debugger)) {
            self.offer_answer();
        }
    }

    fn offer_answer(&mut self) {
        if self.is_asking() {
            self.player.stop();
            self.messages.clear();
            self.mode = Mode::Prompt(Prompt::new(Purpose::Answer, ""));
        }
    }

    pub(super) fn answer(&mut self, text: &str) -> Result<(), CommandError> {
        self.guide.as_mut().map_or(Ok(()), |guide| guide.answer(text))?;
        self.open_page();
        Ok(())
    }

    /// Says whether the lesson has taken the key.
    pub(super) fn press_in_lesson(&mut self, key: Key) -> bool {
        let Some(guide) = &mut self.guide else { return false };
        match key {
            keys::OPEN | keys::PAGE_BACK => {
                match if key == keys::OPEN { guide.go_on() } else { guide.go_back() } {
                    Turn::Page => self.open_page(),
                    Turn::Menu => self.mode = Mode::Menu(guide.menu()),
                }
            }
            _ if guide.allows(key) => return false,
            _ if guide.is_asking() => self.offer_answer(),
            _ => self
                .messages
                .say(Tone::Plain, format!("{} is off until the lesson's last page", key.name())),
        }
        true
    }
}
