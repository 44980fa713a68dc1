//! The editor's selection, and what acts on it: the mouse, the clipboard and finding.

use std::ops::Range;

use ratatui::layout::Position;

use super::state::{Editor, Typed};
use crate::source::Diagnostic;
use crate::tui::events::{MouseAction, MouseButton, MouseEvent, Shift};
use crate::tui::panes::code::{WHEEL_ROWS, find_in_code};

impl Editor {
    /// With nothing selected, it is empty and at the caret.
    pub(super) fn selection(&self) -> Range<usize> {
        let anchor = self.anchor.unwrap_or(self.caret);
        anchor.min(self.caret)..anchor.max(self.caret)
    }

    /// With Shift, the selection reaches to the new caret.
    pub(super) fn move_to(&mut self, caret: usize, shift: Shift) -> Typed {
        self.anchor = (shift == Shift::Held).then_some(self.anchor.unwrap_or(self.caret));
        self.caret = caret;
        Typed::Moved
    }

    pub(super) fn select(&mut self, range: Range<usize>) -> Typed {
        self.anchor = Some(range.start);
        self.caret = range.end;
        Typed::Moved
    }

    /// `None` for a click outside the text.
    pub fn point(&mut self, MouseEvent { action, at, shift }: MouseEvent) -> Option<Typed> {
        let Position { x, y } = at;
        let column = x.saturating_sub(self.area.x + self.gutter());
        let under = self.offset_at(self.top, i32::from(y) - i32::from(self.area.y), column);
        let (caret, shift) = match action {
            MouseAction::Drag(MouseButton::Left) => (under, Shift::Held),
            _ if !self.area.contains(at) => return None,
            MouseAction::Down(_) => (under, shift),
            MouseAction::ScrollUp => return Some(self.scroll(-WHEEL_ROWS)),
            MouseAction::ScrollDown => return Some(self.scroll(WHEEL_ROWS)),
            MouseAction::Drag(_) | MouseAction::Up(_) => return None,
        };
        Some(self.move_to(caret, shift))
    }

    fn scroll(&mut self, rows: i32) -> Typed {
        self.top = self.wrapper().away(self.wrapper().row(self.top), rows).start;
        self.scrolled_from = Some(self.caret);
        Typed::Scrolled
    }

    /// Changes each line that the selection reaches into. A selection grows to those lines, and a
    /// lone caret keeps its place in the text.
    pub(super) fn change_lines(&mut self, change: fn(&str) -> String) -> Typed {
        let text = self.text();
        let selection = self.selection();
        let start = text[..selection.start].rfind('\n').map_or(0, |at| at + 1);
        let is_at_line_start = !selection.is_empty() && text[..selection.end].ends_with('\n');
        let rest = if is_at_line_start { "" } else { &text[selection.end..] };
        let end = selection.end + rest.find('\n').unwrap_or(rest.len());
        let changed: String = text[start..end].split_inclusive('\n').map(change).collect();
        let typed = self.replace(start..end, &changed);
        match typed {
            Typed::Changed if selection.is_empty() => {
                self.caret = self.caret.saturating_sub(end - selection.end).max(start)
            }
            Typed::Changed => self.anchor = Some(start),
            _ => {}
        }
        typed
    }

    pub(super) fn copy(&mut self) -> Typed {
        self.clipboard = self.text()[self.selection()].to_owned();
        Typed::Copied(self.clipboard.clone())
    }

    /// Selects the next match after the caret, going round at the end.
    pub fn find(&mut self, typed: &str) -> Typed {
        self.wanted = typed.to_owned();
        match find_in_code(typed, self.text(), self.selection().end, self.dialect) {
            Some(found) => self.select(found),
            None => Typed::Refused(
                Diagnostic::new(format!("`{typed}` is not in the code")).help("capitals count"),
            ),
        }
    }
}
