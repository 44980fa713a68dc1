//! The editor's selection, and what acts on it: the mouse, the clipboard and finding.
//!
//! The selection runs from the *anchor*, where it was begun, to the *caret*, which is the text
//! cursor.

use std::ops::Range;

use ratatui::layout::Position;

use super::state::{EditOutcome, Editor};
use crate::source::Diagnostic;
use crate::tui::events::{MouseAction, MouseButton, MouseEvent, Shift};
use crate::tui::panes::code::{WHEEL_ROWS, find_in_code};

impl Editor {
    /// The selected bytes. With nothing selected, the range is empty and at the caret.
    pub(super) fn selection(&self) -> Range<usize> {
        let anchor = self.anchor.unwrap_or(self.caret);
        anchor.min(self.caret)..anchor.max(self.caret)
    }

    /// Moves the caret. With Shift held the selection extends to it, and otherwise the
    /// selection is dropped.
    pub(super) fn move_to(&mut self, caret: usize, shift: Shift) -> EditOutcome {
        self.anchor = match shift {
            Shift::Held => Some(self.anchor.unwrap_or(self.caret)),
            Shift::Released => None,
        };
        self.caret = caret;
        EditOutcome::Moved
    }

    pub(super) fn select(&mut self, range: Range<usize>) -> EditOutcome {
        self.anchor = Some(range.start);
        self.caret = range.end;
        EditOutcome::Moved
    }

    /// Handles a mouse event. Returns `None` for one that is outside the text or has no meaning
    /// here. A drag selects even when it has left the text.
    pub fn handle_mouse(
        &mut self,
        MouseEvent { action, at, shift }: MouseEvent,
    ) -> Option<EditOutcome> {
        let Position { x, y } = at;
        let column = x.saturating_sub(self.area.x + self.gutter_width());
        let pointed_at = self.offset_at(self.top, i32::from(y) - i32::from(self.area.y), column);
        let (caret, shift) = match action {
            // A drag extends the selection, as Shift does.
            MouseAction::Drag(MouseButton::Left) => (pointed_at, Shift::Held),
            _ if !self.area.contains(at) => return None,
            MouseAction::Down(_) => (pointed_at, shift),
            MouseAction::ScrollUp => return Some(self.scroll(-WHEEL_ROWS)),
            MouseAction::ScrollDown => return Some(self.scroll(WHEEL_ROWS)),
            MouseAction::Drag(_) | MouseAction::Up(_) => return None,
        };
        Some(self.move_to(caret, shift))
    }

    /// Scrolls down, or up if `rows` is negative. The caret stays where it is, even out of view.
    fn scroll(&mut self, rows: i32) -> EditOutcome {
        // `top` is where the first row in view starts. The wrapper breaks long lines into rows.
        self.top = self.wrapper().row_at_distance(self.wrapper().row(self.top), rows).start;
        self.caret_when_scrolled = Some(self.caret);
        EditOutcome::Scrolled
    }

    /// Applies `change` to each line that the selection touches. A selection then covers those
    /// lines, and a caret with no selection stays at the same character.
    pub(super) fn change_lines(&mut self, change: fn(&str) -> String) -> EditOutcome {
        let text = self.text();
        let selection = self.selection();
        let start = text[..selection.start].rfind('\n').map_or(0, |newline| newline + 1);
        // A selection that ends at the start of a line does not touch that line.
        let ends_at_line_start = !selection.is_empty() && text[..selection.end].ends_with('\n');
        let after_selection = if ends_at_line_start { "" } else { &text[selection.end..] };
        let end = selection.end + after_selection.find('\n').unwrap_or(after_selection.len());
        let changed: String = text[start..end].split_inclusive('\n').map(change).collect();
        let outcome = self.replace(start..end, &changed);
        match outcome {
            // `replace` left the caret at the line's end. Put it back at its old distance from
            // there.
            EditOutcome::Changed if selection.is_empty() => {
                self.caret = self.caret.saturating_sub(end - selection.end).max(start)
            }
            EditOutcome::Changed => self.anchor = Some(start),
            _ => {}
        }
        outcome
    }

    pub(super) fn copy(&mut self) -> EditOutcome {
        self.clipboard = self.text()[self.selection()].to_owned();
        EditOutcome::Copied(self.clipboard.clone())
    }

    /// Selects the next match after the caret, starting again from the top if there is none. The
    /// search is case-sensitive.
    pub fn find(&mut self, query: &str) -> EditOutcome {
        self.last_search = query.to_owned();
        match find_in_code(query, self.text(), self.selection().end, self.dialect) {
            Some(found) => self.select(found),
            None => EditOutcome::Refused(
                Diagnostic::new(format!("`{query}` is not in the code")).help("capitals count"),
            ),
        }
    }
}
