//! Draws the editor. The margin marks an error with `✗` and a warning with `!`, and the bottom
//! border lists the language's commands.
//!
//! ```text
//! ┏ Edit · 2:4 ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃  1  😸😸😸 three                                  ┃
//! ┃✗ 2  😻😿😽                                        ┃
//! ┗ >😺 <😾 +😸 -😿 [😻 ]🙀 .😽 ,😼 #💩 ^👉 ━━━━━━━━━━┛
//! ```
//!
//! This program is in Boop, whose commands are emoji (*cats*). The *caret* is the text cursor. The
//! *gutter* is the margin with its line numbers, and the *wrapper* breaks long lines into rows of
//! *glyphs*: characters as they are drawn.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::{Clear, Widget};

use super::state::{Editor, TypingMode};
use crate::console::wording;
use crate::debugger::Debugger;
use crate::lang::{Program, ascii_for_boop_symbol};
use crate::source::Offset;
use crate::tui::paint::{
    Appearance, Border, CatStyle, DIM, HIGHLIGHT, draw_border, draw_character,
    draw_on_bottom_border, draw_text, draw_title,
};
use crate::tui::panes::code::SourceRow;

impl Editor {
    /// Draws the editor, and returns the caret's position if that is in view.
    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        outline: Rect,
        debugger: &Debugger,
        appearance: Appearance,
    ) -> Option<Position> {
        self.area = outline.inner(Margin::new(1, 1));
        self.cats = appearance.cats;
        let caret_y = self.scroll_to_caret();
        Clear.render(outline, buffer);
        draw_border(buffer, outline, Border::Focused(appearance.theme));
        let mut title_detail = self.source.position(self.caret()).to_string();
        // If the draft has an error, the count of passing examples is for an older text.
        if self.error.is_none()
            && let Some(score) = wording::examples_score(debugger)
        {
            title_detail += &format!(" · {score}");
        }
        draw_title(buffer, outline, Span::styled("Edit", appearance.theme.accent()), &title_detail);
        draw_on_bottom_border(buffer, outline, self.legend().into());
        for (row, y) in self.visible_rows().zip(0..) {
            self.draw_row(buffer, row, y, debugger.untranslated_program(), appearance);
        }
        // The editor is drawn even if the caret is out of view.
        let caret_y = caret_y?;
        Some(Position::new(
            self.area.x + self.gutter_width() + self.column_of(self.caret()),
            self.area.y + caret_y,
        ))
    }

    fn visible_rows(&self) -> impl Iterator<Item = SourceRow> {
        let wrapper = self.wrapper();
        std::iter::successors(Some(wrapper.row(self.top)), move |row| wrapper.next(row))
            .take(self.area.height.into())
    }

    /// Scrolls the caret into view, unless the mouse wheel has scrolled away from it. Returns its
    /// row on the screen, if it is in view.
    fn scroll_to_caret(&mut self) -> Option<u16> {
        if self.caret_when_scrolled != Some(self.caret) {
            self.caret_when_scrolled = None;
        }
        let caret_row = self.wrapper().row(self.caret());
        let caret_y = |editor: &Self| editor.visible_rows().position(|row| row == caret_row);
        if caret_y(self).is_none() && self.caret_when_scrolled.is_none() {
            // The caret ends up in the first row if it was above the view, and else in the last.
            let rows_to_top =
                if caret_row.start < self.top { 0 } else { 1 - i32::from(self.area.height) };
            self.top = self.wrapper().row_at_distance(caret_row.clone(), rows_to_top).start;
        }
        // Scroll back so that no rows are left empty below the end of the text.
        let empty_rows = i32::from(self.area.height) - self.visible_rows().count() as i32;
        self.top = self.wrapper().row_at_distance(self.wrapper().row(self.top), -empty_rows).start;
        caret_y(self).map(|y| y as u16)
    }

    /// The language's commands. In Boop, each emoji comes after the key that types it.
    fn legend(&self) -> String {
        let entry = |symbol| match ascii_for_boop_symbol(symbol) {
            Some(key) if self.cats == CatStyle::Ascii => key.to_string(),
            Some(key) => format!("{key}{symbol}"),
            None => symbol.to_string(),
        };
        let has_emoji = self.dialect.symbols().any(|symbol| !symbol.is_ascii());
        // In plain mode every key types itself, and not a cat.
        if has_emoji && self.typing_mode == TypingMode::Plain {
            return "no cats: F2 brings them back".to_owned();
        }
        self.dialect.symbols().map(entry).collect::<Vec<_>>().join(" ")
    }

    /// Draws one row, with its margin. `program` is the debugger's, and is used for its warnings.
    fn draw_row(
        &self,
        buffer: &mut Buffer,
        row: SourceRow,
        y: u16,
        program: &Program,
        appearance: Appearance,
    ) {
        let error_offset = self
            .error
            .as_ref()
            .and_then(|error| error.position())
            .map(|position| self.source.offset(position));
        let has_warning = |offset: Offset| {
            self.error.is_none()
                && program
                    .warnings()
                    .binary_search_by_key(&offset, |warning| warning.span.start)
                    .is_ok()
        };
        let position = self.source.position(row.start);
        // Only the first row of a wrapped line has its number.
        if position.column == 1 {
            // Two blank columns separate the number from the text.
            let number_width = usize::from(self.gutter_width()) - 2;
            draw_text(buffer, self.area, (0, y), &format!("{:>number_width$}", position.line), DIM);
        }
        // A selected line break is shown as a selected space.
        if self.selection().contains(&row.end.index())
            && self.source.text()[row.end.index()..].starts_with('\n')
        {
            let x = self.wrapper().glyphs(row.clone()).last().map_or(0, |last| last.x + last.width);
            draw_text(buffer, self.area, (self.gutter_width() + x, y), " ", HIGHLIGHT);
        }
        for glyph in self.wrapper().glyphs(row) {
            let is_command = self.source.text()[glyph.offset.index()..]
                .starts_with(|symbol| self.dialect.is_command_symbol(symbol));
            let (margin_symbol, style) = if Some(glyph.offset) == error_offset {
                ("✗", appearance.theme.bad().patch(HIGHLIGHT))
            } else if has_warning(glyph.offset) {
                ("!", appearance.theme.second_accent())
            } else if is_command {
                ("", Style::new())
            } else {
                ("", DIM)
            };
            draw_text(buffer, self.area, (0, y), margin_symbol, style);
            let style =
                if self.selection().contains(&glyph.offset.index()) { HIGHLIGHT } else { style };
            draw_character(
                buffer,
                self.area,
                (self.gutter_width() + glyph.x, y),
                glyph.symbol,
                style,
            );
        }
    }
}
