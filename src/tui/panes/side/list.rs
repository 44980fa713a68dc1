//! The pane that Loops, Stops and Dumps have in common: a list in which one item can be selected.
//!
//! The *current item* is the one that keys act on and that is kept in view. It is the selected
//! item, or a default while none is selected.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::debugger::Debugger;
use crate::tui::keys::{Binding, Hint, Navigation, Strides};
use crate::tui::paint::{DIM, SELECTED, clipped, draw_lines};
use crate::tui::pane::{Pane, PaneContext, PaneEvent, PanePlace};
use crate::tui::request::{Request, Requests, Selection};

/// One line on the screen. A long item has several.
pub struct ListRow {
    /// The index of the item that the row belongs to.
    pub item: usize,
    pub text: String,
    pub style: Style,
    /// Whether the item, such as a breakpoint, is why the run stopped.
    pub is_hit: bool,
}

impl ListRow {
    pub fn new(item: usize, text: String, style: Style) -> Self {
        Self { item, text, style, is_hit: false }
    }
}

/// The contents of one list. They are read from the debugger each time, so no method takes `self`.
pub trait Items {
    const NAME: &'static str;

    fn count(debugger: &Debugger) -> usize;

    /// The most rows that the list could fill, at any step.
    fn max_rows(debugger: &Debugger) -> usize {
        Self::count(debugger)
    }

    /// The current item while none is selected. It is only asked for if there are items.
    fn default_item(_context: PaneContext) -> usize {
        0
    }

    /// The rows that fit in the pane, with those of the current item among them.
    fn rows(current_item: usize, context: PaneContext) -> Vec<ListRow>;

    /// What to show when there are no items.
    fn placeholder(debugger: &Debugger) -> &'static str;

    /// What follows the name in the title. With `None`, that is the number of items.
    fn title_detail(_debugger: &Debugger) -> Option<String> {
        None
    }

    fn hints() -> Vec<Hint>;

    /// The command or the cell that an item is about.
    fn subject(item: usize, debugger: &Debugger) -> Option<Selection>;

    /// As [`Pane::press`]. It is given the current item, or `None` if the list is empty.
    fn press(_key: Binding, _item: Option<usize>, _debugger: &Debugger) -> Option<Requests> {
        None
    }

    /// Handles a key that is sent to every pane. The selection is dropped if this requests
    /// anything.
    fn handle_global_key(_key: Binding, _debugger: &Debugger) -> Requests {
        Vec::new()
    }
}

/// The pane for the items that `I` describes.
pub struct List<I> {
    selected: Option<usize>,
    /// Once shown, the pane stays. A run can delete a temporary stop, and that must not take the
    /// pane away.
    has_been_shown: bool,
    items: std::marker::PhantomData<I>,
}

impl<I: Items + 'static> List<I> {
    pub fn boxed() -> Box<dyn Pane> {
        Box::new(Self { selected: None, has_been_shown: false, items: std::marker::PhantomData })
    }

    /// `None` if the list is empty.
    fn current_item(&self, context: PaneContext) -> Option<usize> {
        let last = I::count(context.debugger).checked_sub(1)?;
        Some(self.selected.unwrap_or_else(|| I::default_item(context)).min(last))
    }

    fn rows(&self, context: PaneContext) -> Vec<ListRow> {
        self.current_item(context)
            .map(|current_item| I::rows(current_item, context))
            .unwrap_or_default()
    }

    /// Selects an item, and with it the code or the cell that it is about. `None` changes nothing.
    fn select_item(&mut self, item: Option<usize>, debugger: &Debugger) -> Requests {
        let Some(item) = item else { return Vec::new() };
        self.selected = Some(item);
        match I::subject(item, debugger) {
            Some(subject) => vec![Request::Select(subject)],
            None => Vec::new(),
        }
    }
}

/// The first item to show, so that `current_item` is in view when each takes one row.
pub fn first_item_in_view(current_item: usize, context: PaneContext) -> usize {
    (current_item + 1).saturating_sub(context.area().height.into())
}

/// The columns that a row's text can have, after the one for its `▶` or `▷`.
pub fn text_width(context: PaneContext) -> u16 {
    context.area().width.saturating_sub(1)
}

impl<I: Items + 'static> Pane for List<I> {
    fn name(&self) -> &'static str {
        I::NAME
    }

    fn place(&self, debugger: &Debugger) -> PanePlace {
        PanePlace::List(I::max_rows(debugger).max(self.has_been_shown.into()))
    }

    fn draw(&mut self, buffer: &mut Buffer, context: PaneContext) -> String {
        self.has_been_shown |= I::max_rows(context.debugger) > 0;
        let rows = self.rows(context);
        let marked_item = if context.is_focused { self.current_item(context) } else { None };
        let marked_row = rows.iter().position(|row| Some(row.item) == marked_item);
        let mut lines = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let is_marked = Some(index) == marked_row;
            let marker = if row.is_hit {
                "▶"
            } else if is_marked {
                "▷"
            } else {
                " "
            };
            let style = if is_marked { row.style.patch(SELECTED) } else { row.style };
            let text = Span::styled(clipped(&row.text, text_width(context).into()), style);
            lines.push(Line::from(vec![
                Span::styled(marker, context.appearance.theme.accent()),
                text,
            ]));
        }
        if rows.is_empty() {
            // Boop's emoji become ASCII, if the user has chosen that.
            let placeholder = context.appearance.with_cat_style(I::placeholder(context.debugger));
            lines.push(Line::styled(format!(" {placeholder}"), DIM));
        }
        draw_lines(buffer, context.area(), lines);
        let count = I::count(context.debugger);
        match I::title_detail(context.debugger) {
            Some(title_detail) => title_detail,
            None if count > 1 => count.to_string(),
            None => String::new(),
        }
    }

    fn hints(&self, _: &Debugger) -> Vec<Hint> {
        I::hints()
    }

    fn select(&mut self, motion: Navigation, context: PaneContext) -> Requests {
        let strides = Strides::rows(context.area().height);
        let count = I::count(context.debugger);
        self.select_item(
            self.current_item(context)
                .and_then(|current_item| motion.apply(strides, current_item, count)),
            context.debugger,
        )
    }

    fn click(&mut self, at: Position, context: PaneContext) -> Requests {
        self.select_item(
            self.rows(context).get(usize::from(at.y)).map(|row| row.item),
            context.debugger,
        )
    }

    fn press(&mut self, key: Binding, context: PaneContext) -> Option<Requests> {
        I::press(key, self.current_item(context), context.debugger)
    }

    fn handle_event(&mut self, pane_event: PaneEvent, context: PaneContext) -> Requests {
        let requests = if let PaneEvent::Key(key) = pane_event {
            I::handle_global_key(key, context.debugger)
        } else {
            Vec::new()
        };
        if matches!(pane_event, PaneEvent::Deselect) || !requests.is_empty() {
            self.selected = None;
        }
        if matches!(pane_event, PaneEvent::Reloaded) {
            self.has_been_shown = false;
        }
        requests
    }
}
