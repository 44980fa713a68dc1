//! What the lists share: a selected row, and how rows look.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::debugger::Debugger;
use crate::tui::keys::{Binding, Hint, Navigation, Strides};
use crate::tui::paint::{DIM, SELECTED, clipped, put_lines};
use crate::tui::pane::{Pane, PaneEvent, PanePlace, Scene};
use crate::tui::request::{Request, Requests, Selection};

/// One line on the screen. A long item has several.
pub struct ListRow {
    pub item: usize,
    pub text: String,
    pub style: Style,
    /// Whether it is why the run stopped.
    pub is_hit: bool,
}

impl ListRow {
    pub fn new(item: usize, text: String, style: Style) -> Self {
        Self { item, text, style, is_hit: false }
    }
}

/// What one list has in it.
pub trait Items {
    const NAME: &'static str;

    fn count(debugger: &Debugger) -> usize;

    /// At any step.
    fn wanted_rows(debugger: &Debugger) -> usize {
        Self::count(debugger)
    }

    /// The item to act on and to keep in view, while none is selected.
    fn implied(_scene: Scene) -> usize {
        0
    }

    /// The rows that fit, with `focus` among them.
    fn rows(focus: usize, scene: Scene) -> Vec<ListRow>;

    /// What to show when there are none.
    fn placeholder(debugger: &Debugger) -> &'static str;

    /// The title's detail, where it is more than the count.
    fn detail(_debugger: &Debugger) -> Option<String> {
        None
    }

    fn hints() -> Vec<Hint>;

    /// The command or the cell that an item is about.
    fn subject(item: usize, debugger: &Debugger) -> Option<Selection>;

    /// As [`Pane::press`], with the item in focus if there are any.
    fn press(_key: Binding, _item: Option<usize>, _debugger: &Debugger) -> Option<Requests> {
        None
    }

    /// As [`Pane::hear`] for a key. The selection is dropped if this asks for anything.
    fn hear(_key: Binding, _debugger: &Debugger) -> Requests {
        Vec::new()
    }
}

pub struct List<I> {
    selected: Option<usize>,
    items: std::marker::PhantomData<I>,
}

impl<I: Items + 'static> List<I> {
    pub fn boxed() -> Box<dyn Pane> {
        Box::new(Self { selected: None, items: std::marker::PhantomData })
    }

    fn focus(&self, scene: Scene) -> Option<usize> {
        let last = I::count(scene.debugger).checked_sub(1)?;
        Some(self.selected.unwrap_or_else(|| I::implied(scene)).min(last))
    }

    fn rows(&self, scene: Scene) -> Vec<ListRow> {
        self.focus(scene).map(|focus| I::rows(focus, scene)).unwrap_or_default()
    }

    /// Selects an item, and with it the code or the cell that it is about.
    fn choose(&mut self, item: Option<usize>, debugger: &Debugger) -> Requests {
        self.selected = item.or(self.selected);
        item.and_then(|item| I::subject(item, debugger)).map(Request::Select).into_iter().collect()
    }
}

/// The first item to show, so that `focus` is in view when each takes one row.
pub fn first_shown(focus: usize, scene: Scene) -> usize {
    (focus + 1).saturating_sub(scene.area().height.into())
}

/// The room for a row's text.
pub fn text_width(scene: Scene) -> u16 {
    scene.area().width.saturating_sub(1)
}

impl<I: Items + 'static> Pane for List<I> {
    fn name(&self) -> &'static str {
        I::NAME
    }

    fn place(&self, debugger: &Debugger) -> PanePlace {
        PanePlace::List(I::wanted_rows(debugger).max(1))
    }

    fn draw(&mut self, buffer: &mut Buffer, scene: Scene) -> String {
        let rows = self.rows(scene);
        let focus = self.focus(scene).filter(|_| scene.is_focused);
        let marked = rows.iter().position(|row| Some(row.item) == focus);
        let line = |(index, row): (usize, &ListRow)| {
            let is_marked = Some(index) == marked;
            let marker = if row.is_hit {
                "▶"
            } else if is_marked {
                "▷"
            } else {
                " "
            };
            let style = if is_marked { row.style.patch(SELECTED) } else { row.style };
            let text = Span::styled(clipped(&row.text, text_width(scene).into()), style);
            Line::from(vec![Span::styled(marker, scene.look.theme.accent()), text])
        };
        let placeholder = format!(" {}", scene.look.with_cats(I::placeholder(scene.debugger)));
        let placeholder = rows.is_empty().then(|| Line::styled(placeholder, DIM));
        put_lines(buffer, scene.area(), rows.iter().enumerate().map(line).chain(placeholder));
        let count = I::count(scene.debugger);
        I::detail(scene.debugger).or((count > 1).then(|| count.to_string())).unwrap_or_default()
    }

    fn hints(&self, _: &Debugger) -> Vec<Hint> {
        I::hints()
    }

    fn select(&mut self, motion: Navigation, scene: Scene) -> Requests {
        let strides = Strides::rows(scene.area().height);
        let count = I::count(scene.debugger);
        self.choose(
            self.focus(scene).and_then(|focus| motion.apply(strides, focus, count)),
            scene.debugger,
        )
    }

    fn click(&mut self, at: Position, scene: Scene) -> Requests {
        self.choose(self.rows(scene).get(usize::from(at.y)).map(|row| row.item), scene.debugger)
    }

    fn press(&mut self, key: Binding, scene: Scene) -> Option<Requests> {
        I::press(key, self.focus(scene), scene.debugger)
    }

    fn hear(&mut self, pane_event: PaneEvent, scene: Scene) -> Requests {
        let requests = if let PaneEvent::Key(key) = pane_event {
            I::hear(key, scene.debugger)
        } else {
            Vec::new()
        };
        if matches!(pane_event, PaneEvent::Deselect) || !requests.is_empty() {
            self.selected = None;
        }
        requests
    }
}
