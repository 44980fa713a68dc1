//! What a pane is. It owns its state, its drawing, its keys, its mouse and its hints.

use std::num::NonZeroU16;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect, Size};

use super::keys::{Binding, Hint, Navigation};
use super::paint::Look;
use super::request::{PanePreset, Requests, Selection};
use crate::debugger::Debugger;

/// All that a pane can see.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub debugger: &'a Debugger,
    pub look: Look,
    /// With the border. It is empty while the pane has no room.
    pub outline: Rect,
    pub is_focused: bool,
}

impl Scene<'_> {
    /// The inside of the border.
    pub fn area(&self) -> Rect {
        self.outline.inner(Margin::new(1, 1))
    }
}

/// Where a pane goes: see [`super::layout`]. It must not depend on the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PanePlace {
    /// Beside the code, for what that was translated from.
    Original,
    /// With the size that would show all of it.
    Code(Size),
    /// With the most rows that it has a use for.
    List(usize),
    Tape,
    Stream(Traffic),
    Nowhere,
}

/// Whether a stream can ever have anything to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traffic {
    Busy,
    Idle,
}

/// News for every pane.
#[derive(Clone, Copy, Debug)]
pub enum PaneEvent<'a> {
    /// A key that neither the focused pane nor the app has taken.
    Key(Binding),
    /// The run has moved, or the user has pressed Esc: follow the run again.
    Deselect,
    Select(Selection),
    Show(PanePreset),
    Search(&'a str),
    /// How many cells the zoomed tape has in a row, if not as many as fit.
    RowWidth(Option<NonZeroU16>),
    Reloaded,
}

pub trait Pane {
    fn name(&self) -> &'static str;

    fn place(&self, debugger: &Debugger) -> PanePlace;

    /// Scrolls to what the pane follows and draws it. Gives the detail for the title.
    fn draw(&mut self, buffer: &mut Buffer, scene: Scene) -> String;

    /// What is most worth knowing while the pane has the focus, most useful first.
    fn hints(&self, debugger: &Debugger) -> Vec<Hint>;

    fn takes_focus(&self) -> bool {
        true
    }

    /// Whether it shows things to come, which would answer a lesson's question.
    fn foretells(&self) -> bool {
        false
    }

    fn select(&mut self, _motion: Navigation, _scene: Scene) -> Requests {
        Vec::new()
    }

    /// `at` is counted from the corner of [`Scene::area`].
    fn click(&mut self, _at: Position, _scene: Scene) -> Requests {
        Vec::new()
    }

    /// The wheel, which is up or down.
    fn scroll(&mut self, motion: Navigation, scene: Scene) -> Requests {
        self.select(motion, scene)
    }

    /// A key while the pane has the focus. `None` leaves it to the app and the other panes.
    fn press(&mut self, _key: Binding, _scene: Scene) -> Option<Requests> {
        None
    }

    /// A search while the pane has the focus. `None` leaves it to the other panes.
    fn take_search(&mut self, _text: &str, _scene: Scene) -> Option<Requests> {
        None
    }

    fn hear(&mut self, _cue: PaneEvent, _scene: Scene) -> Requests {
        Vec::new()
    }
}
