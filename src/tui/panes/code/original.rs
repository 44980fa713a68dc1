//! The Brainfuck that a translation came from, with the command that is being carried out.

use ratatui::buffer::Buffer;

use super::listing::Listing;
use crate::debugger::Debugger;
use crate::source::Offset;
use crate::tui::keys::Hint;
use crate::tui::pane::{Cue, Pane, Place, Scene};
use crate::tui::request::Requests;

#[derive(Default)]
struct Original {
    top: Offset,
}

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    Box::<Original>::default()
}

impl Original {
    fn listing<'a>(&self, scene: Scene<'a>) -> Option<Listing<'a>> {
        let original = scene.debugger.original()?;
        let cursor = original.translation.original_of(scene.debugger.machine().now.pc);
        Some(Listing::plain(scene, &original.program, cursor, self.top))
    }
}

impl Pane for Original {
    fn name(&self) -> &'static str {
        "Brainfuck"
    }

    fn place(&self, _: &Debugger) -> Place {
        Place::Left
    }

    fn takes_focus(&self) -> bool {
        false
    }

    fn draw(&mut self, buffer: &mut Buffer, scene: Scene) -> String {
        if let Some(mut listing) = self.listing(scene) {
            self.top = listing.follow();
            listing.draw(buffer);
        }
        String::new()
    }

    fn hints(&self, _: &Debugger) -> Vec<Hint> {
        Vec::new()
    }

    fn hear(&mut self, cue: Cue, _: Scene) -> Requests {
        if let Cue::Reloaded = cue {
            *self = Self::default();
        }
        Vec::new()
    }
}
