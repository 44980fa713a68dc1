//! The Brainfuck that a translation came from, with the command that is being carried out.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::listing::{ClickedOn, Listing};
use super::wrap::SourceRow;
use crate::debugger::Debugger;
use crate::source::Offset;
use crate::tui::keys::Hint;
use crate::tui::pane::{Pane, PaneEvent, PanePlace, Scene};
use crate::tui::request::{Request, Requests, Selection};

#[derive(Default)]
struct OriginalPane {
    top: Offset,
    /// The command whose translation is selected in the Code pane.
    selection: Option<Offset>,
}

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    Box::<OriginalPane>::default()
}

impl OriginalPane {
    fn listing<'a>(&self, scene: Scene<'a>) -> Option<Listing<'a>> {
        let original = scene.debugger.original()?;
        let cursor = original.translation.original_of(scene.debugger.machine().now.pc);
        Some(Listing {
            selection: self.selection,
            ..Listing::plain(scene, &original.program, cursor, self.top)
        })
    }
}

impl Pane for OriginalPane {
    fn name(&self) -> &'static str {
        "Brainfuck"
    }

    fn place(&self, _: &Debugger) -> PanePlace {
        PanePlace::Original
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

    /// Selects the start of a command's translation, which `b` and `t` then act on.
    fn click(&mut self, at: Position, scene: Scene) -> Requests {
        let hit = self.listing(scene).and_then(|listing| listing.hit(at));
        let (
            Some(original),
            Some(ClickedOn::Text(offset) | ClickedOn::Gutter(SourceRow { start: offset, .. })),
        ) = (scene.debugger.original(), hit)
        else {
            return Vec::new();
        };
        let start = original.translation.expansion_start(original.program.command_from(offset));
        vec![
            Request::Select(Selection::Code(scene.debugger.program().offset(start))),
            Request::FocusHome,
        ]
    }

    fn hear(&mut self, pane_event: PaneEvent, Scene { debugger, .. }: Scene) -> Requests {
        match pane_event {
            PaneEvent::Select(Selection::Code(offset)) => {
                let pc = debugger.program().command_from(offset);
                let original = debugger.original().filter(|_| pc < debugger.program().end());
                self.selection =
                    original.map(|from| from.program.offset(from.translation.original_of(pc)));
            }
            PaneEvent::Deselect => self.selection = None,
            PaneEvent::Reloaded => *self = Self::default(),
            _ => {}
        }
        Vec::new()
    }
}
