//! The panes together: which has the focus, where each is, and which gets a key or a click.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect, Size};
use ratatui::text::Span;

use super::keys::{Binding, Hint, Navigation};
use super::layout::arrange;
use super::paint::{BOLD, Border, Future, Look, border, title};
use super::pane::{Pane, PaneEvent, PanePlace, Scene, Traffic};
use super::panes::panes_for;
use super::request::Requests;
use crate::debugger::{Debugger, Direction};
use crate::lang::Dialect;

/// What room Input and Output get.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StreamPanes {
    Shown,
    /// They and the code get room for any text, so that nothing moves while it is typed.
    Reserved,
    /// As in a lesson that has no use for them.
    Hidden,
}

pub struct Workspace {
    pub look: Look,
    /// The language that the panes were chosen for.
    dialect: Dialect,
    panes: Vec<Box<dyn Pane>>,
    /// Where each pane was last drawn.
    outlines: Vec<Rect>,
    focus: usize,
    is_zoomed: bool,
}

impl Workspace {
    pub fn new(debugger: &Debugger, look: Look) -> Self {
        let panes = panes_for(debugger);
        let outlines = vec![Rect::ZERO; panes.len()];
        Self {
            look,
            dialect: debugger.program().dialect(),
            panes,
            outlines,
            focus: 0,
            is_zoomed: false,
        }
    }

    pub fn reloaded(&mut self, debugger: &Debugger) {
        if debugger.program().dialect() != self.dialect {
            *self = Self::new(debugger, self.look);
        }
        self.tell(PaneEvent::Deselect, debugger);
        self.tell(PaneEvent::Reloaded, debugger);
    }

    pub fn move_focus(&mut self, direction: Direction) {
        let count = self.panes.len();
        let stride = if direction == Direction::Forwards { 1 } else { count - 1 };
        let mut onwards = (1..=count).map(|moves| (self.focus + moves * stride) % count);
        self.focus = onwards.find(|&index| self.panes[index].takes_focus()).unwrap_or(self.focus);
    }

    pub fn focus_home(&mut self) {
        self.is_zoomed &= self.focus == 0;
        self.focus = 0;
    }

    pub fn focus_home_unzoomed(&mut self) {
        self.focus = 0;
        self.is_zoomed = false;
    }

    pub fn toggle_zoom(&mut self) {
        self.is_zoomed = !self.is_zoomed;
    }

    /// Undoes one thing at a time: the zoom, and then the selections.
    pub fn back_out(&mut self, debugger: &Debugger) {
        if !std::mem::take(&mut self.is_zoomed) {
            self.tell(PaneEvent::Deselect, debugger);
            self.focus_home();
        }
    }

    pub fn hints(&self, debugger: &Debugger) -> Vec<Hint> {
        self.panes[self.focus].hints(debugger)
    }

    /// Offers a key to the focused pane.
    pub fn press(&mut self, key: Binding, debugger: &Debugger) -> Option<Requests> {
        let (pane, scene) = self.visit(self.focus, debugger);
        match Navigation::of(key) {
            Some(motion) => Some(pane.select(motion, scene)),
            None => pane.press(key, scene),
        }
    }

    pub fn search(&mut self, text: &str, debugger: &Debugger) -> Requests {
        let (pane, scene) = self.visit(self.focus, debugger);
        pane.take_search(text, scene)
            .unwrap_or_else(|| self.tell(PaneEvent::Search(text), debugger))
    }

    /// Where the Code pane is.
    pub fn home_outline(&self) -> Rect {
        self.outlines[0]
    }

    pub fn tell(&mut self, pane_event: PaneEvent, debugger: &Debugger) -> Requests {
        let mut requests = Vec::new();
        for index in 0..self.panes.len() {
            let (pane, scene) = self.visit(index, debugger);
            requests.extend(pane.hear(pane_event, scene));
        }
        requests
    }

    pub fn click(&mut self, at: Position, debugger: &Debugger) -> Requests {
        let Some(index) = self.pane_at(at) else { return Vec::new() };
        let (pane, scene) = self.visit(index, debugger);
        let area = scene.area();
        let requests = match area.contains(at) {
            true => pane.click(Position::new(at.x - area.x, at.y - area.y), scene),
            false => Vec::new(),
        };
        if pane.takes_focus() {
            self.focus = index;
        }
        requests
    }

    pub fn scroll(&mut self, at: Position, motion: Navigation, debugger: &Debugger) -> Requests {
        let Some(index) = self.pane_at(at) else { return Vec::new() };
        let (pane, scene) = self.visit(index, debugger);
        pane.scroll(motion, scene)
    }

    /// Gives each pane its room, and says whether a stream is missing for lack of it.
    pub fn arrange(&mut self, area: Rect, stream_panes: StreamPanes, debugger: &Debugger) -> bool {
        let places = self.panes.iter().map(|pane| match (pane.place(debugger), stream_panes) {
            (PanePlace::Stream(_), StreamPanes::Hidden) => PanePlace::Nowhere,
            (PanePlace::Stream(_), StreamPanes::Reserved) => PanePlace::Stream(Traffic::Busy),
            (PanePlace::Code(_), StreamPanes::Reserved) => PanePlace::Code(Size::MAX),
            (place, _) => place,
        });
        let places: Vec<PanePlace> = places.collect();
        self.outlines = arrange(area, &places);
        let is_missing = |(place, outline): (&PanePlace, &Rect)| {
            *place == PanePlace::Stream(Traffic::Busy) && outline.is_empty()
        };
        let is_cramped = places.iter().zip(&self.outlines).any(is_missing);
        // A pane that has no room is shown zoomed while it has the focus, so Tab reaches them all.
        if self.is_zoomed || self.outlines[self.focus].inner(Margin::new(1, 1)).is_empty() {
            self.outlines.fill(Rect::ZERO);
            self.outlines[self.focus] = area;
        }
        is_cramped && !self.is_zoomed
    }

    pub fn draw(&mut self, buffer: &mut Buffer, debugger: &Debugger) {
        let theme = self.look.theme;
        let focus = self.focus;
        let shown: Vec<usize> =
            (0..self.panes.len()).filter(|&index| !self.outlines[index].is_empty()).collect();
        for &index in shown.iter().filter(|&&index| index != focus) {
            border(buffer, self.outlines[index], Border::Plain);
        }
        // Last, so that it is whole where borders are shared.
        border(buffer, self.outlines[focus], Border::Focused(theme));
        for index in shown {
            let (pane, scene) = self.visit(index, debugger);
            let detail = match scene.look.future {
                Future::Hidden if pane.foretells() => "hidden until you answer".to_owned(),
                _ => pane.draw(buffer, scene),
            };
            let style = if scene.is_focused { theme.accent() } else { BOLD };
            title(buffer, scene.outline, Span::styled(pane.name(), style), &detail);
        }
    }

    fn pane_at(&self, at: Position) -> Option<usize> {
        self.outlines.iter().rposition(|outline| outline.contains(at))
    }

    fn visit<'a>(&mut self, index: usize, debugger: &'a Debugger) -> (&mut dyn Pane, Scene<'a>) {
        let scene = Scene {
            debugger,
            look: self.look,
            outline: self.outlines[index],
            is_focused: index == self.focus,
        };
        (&mut *self.panes[index], scene)
    }
}
