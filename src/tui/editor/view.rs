//! ```text
//! ┏ Edit · 2:4 ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃  1  😸😸😸 three                                  ┃
//! ┃✗ 2  😻😿😽                                        ┃
//! ┗ >😺 <😾 +😸 -😿 [😻 ]🙀 .😽 ,😼 #💩 ^👉 ━━━━━━━━━━┛
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::{Clear, Widget};

use super::state::{Editor, Symbols};
use crate::console::wording;
use crate::debugger::Debugger;
use crate::lang::{Program, ascii_for_cat};
use crate::source::Offset;
use crate::tui::paint::{
    Border, CURRENT, Cats, DIM, Look, border, on_bottom_border, put, put_character, title,
};
use crate::tui::panes::code::SourceRow;

impl Editor {
    /// Gives where the caret is, if it is in view. The debugger has the last text that ran.
    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        outline: Rect,
        debugger: &Debugger,
        look: Look,
    ) -> Option<Position> {
        self.area = outline.inner(Margin::new(1, 1));
        self.cats = look.cats;
        let caret_y = self.scroll_to_caret();
        Clear.render(outline, buffer);
        border(buffer, outline, Border::Focused(look.theme));
        let score = wording::examples_score(debugger).filter(|_| self.error.is_none());
        let score = score.map(|words| format!(" · {words}")).unwrap_or_default();
        let detail = format!("{}{score}", self.source.position(self.caret()));
        title(buffer, outline, Span::styled("Edit", look.theme.accent()), &detail);
        on_bottom_border(buffer, outline, self.legend().into());
        for (row, y) in self.rows().zip(0..) {
            self.draw_row(buffer, (row, y), debugger.file_program(), look);
        }
        Some(Position::new(
            self.area.x + self.gutter() + self.x_of(self.caret()),
            self.area.y + caret_y?,
        ))
    }

    fn rows(&self) -> impl Iterator<Item = SourceRow> {
        let wrapper = self.wrapper();
        std::iter::successors(Some(wrapper.row(self.top)), move |row| wrapper.next(row))
            .take(self.area.height.into())
    }

    /// Gives the row that the caret is then in.
    fn scroll_to_caret(&mut self) -> Option<u16> {
        self.scrolled_from.take_if(|caret| *caret != self.caret);
        let target = self.wrapper().row(self.caret());
        let y_of = |editor: &Self| editor.rows().position(|row| row == target);
        if y_of(self).is_none() && self.scrolled_from.is_none() {
            let above = if target.start < self.top { 0 } else { 1 - i32::from(self.area.height) };
            self.top = self.wrapper().away(target.clone(), above).start;
        }
        let empty_rows = i32::from(self.area.height) - self.rows().count() as i32;
        self.top = self.wrapper().away(self.wrapper().row(self.top), -empty_rows).start;
        y_of(self).map(|y| y as u16)
    }

    /// In Boop, the key for each cat. In the other languages, just their commands.
    fn legend(&self) -> String {
        let entry = |symbol| match ascii_for_cat(symbol) {
            Some(key) if self.cats == Cats::Ascii => key.to_string(),
            Some(key) => format!("{key}{symbol}"),
            None => symbol.to_string(),
        };
        match self.symbols {
            Symbols::Plain if self.dialect.symbols().any(|symbol| !symbol.is_ascii()) => {
                "no cats: F2 brings them back".to_owned()
            }
            _ => self.dialect.symbols().map(entry).collect::<Vec<_>>().join(" "),
        }
    }

    fn draw_row(
        &self,
        buffer: &mut Buffer,
        (row, y): (SourceRow, u16),
        program: &Program,
        look: Look,
    ) {
        let mistake = self
            .error
            .as_ref()
            .and_then(|error| error.position())
            .map(|position| self.source.offset(position));
        let is_doubtful = |offset: Offset| {
            self.error.is_none()
                && program
                    .warnings()
                    .binary_search_by_key(&offset, |warning| warning.span.start)
                    .is_ok()
        };
        let position = self.source.position(row.start);
        if position.column == 1 {
            put(
                buffer,
                self.area,
                (0, y),
                &format!("{:>1$}", position.line, usize::from(self.gutter()) - 2),
                DIM,
            );
        }
        if self.selection().contains(&row.end.index())
            && self.source.text()[row.end.index()..].starts_with('\n')
        {
            let x = self.wrapper().glyphs(row.clone()).last().map_or(0, |last| last.x + last.width);
            put(buffer, self.area, (self.gutter() + x, y), " ", CURRENT);
        }
        for glyph in self.wrapper().glyphs(row) {
            let is_command = self.source.text()[glyph.offset.index()..]
                .starts_with(|symbol| self.dialect.is_significant(symbol));
            let (mark, style) = match glyph.offset {
                offset if Some(offset) == mistake => ("✗", look.theme.bad().patch(CURRENT)),
                offset if is_doubtful(offset) => ("!", look.theme.loops()),
                _ => ("", if is_command { Style::new() } else { DIM }),
            };
            put(buffer, self.area, (0, y), mark, style);
            let style =
                if self.selection().contains(&glyph.offset.index()) { CURRENT } else { style };
            put_character(buffer, self.area, (self.gutter() + glyph.x, y), glyph.symbol, style);
        }
    }
}
