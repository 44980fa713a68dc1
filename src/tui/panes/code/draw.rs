//! Draws a [`CodeView`]: its gutter, its text and its rows of marks. [`super::view`] has a picture.
//!
//! The *gutter* is the columns left of the text. *Marks* are signs such as `▲`, in a row of their
//! own under the commands that they point at. A *glyph* is a character as it is drawn. A loop
//! *drifts* if each turn moves the pointer, and its *shift per turn* is how far to the right.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use super::view::{CodeView, HEAT_WIDTH, ScreenRow};
use super::wrap::{SourceGlyph, SourceRow};
use crate::lang::Pc;
use crate::source::Offset;
use crate::tui::paint::{BOLD, DIM, HIGHLIGHT, SELECTED, compact_count, draw_character, draw_text};

/// The column of the gutter at which the line number starts.
const LINE_NUMBER_X: u16 = 2;

impl CodeView<'_> {
    pub fn draw(&self, buffer: &mut Buffer) {
        for (row, y) in self.rows_from(self.top).iter().zip(0..) {
            match row {
                ScreenRow::Text(row) => {
                    self.draw_gutter(buffer, row, y);
                    self.draw_source_row(buffer, row, y);
                }
                ScreenRow::Marks(row) => self.draw_marks(buffer, row, y),
            }
        }
    }

    /// From the left: a breakpoint or a warning, the arrow of the next command, the line number,
    /// the bar of the current loop, and then the heat map or the way that a loop moves the pointer.
    fn draw_gutter(&self, buffer: &mut Buffer, row: &SourceRow, y: u16) {
        let program = self.program;
        let theme = self.appearance.theme;
        let digits = self.line_number_width();
        let bar_x = LINE_NUMBER_X + digits;
        let commands = program.command_at_or_after(row.start)..program.command_at_or_after(row.end);
        let mut put = |x, text: &str, style| draw_text(buffer, self.area, (x, y), text, style);
        if self.breakpoints.iter().any(|pc| commands.contains(pc)) {
            put(0, "●", theme.bad());
        } else if self.warning_in(row).is_some() {
            put(0, "!", theme.second_accent());
        }
        let is_current = commands.contains(&self.next_command);
        if is_current {
            put(1, "▶", theme.accent());
        }
        let position = program.source().position(row.start);
        if position.column == 1 || y == 0 {
            let number = format!("{:>width$}", position.line, width = digits.into());
            put(LINE_NUMBER_X, &number, if is_current { BOLD } else { DIM });
        }
        if let Some([open, close]) = self.current_brackets()
            && program.offset(open) < row.end
            && row.start <= program.offset(close)
        {
            put(bar_x, "│", theme.second_accent());
        }
        let Some(profile) = self.profile else {
            let mut loop_openings = program.runs(commands).filter(|(_, op, _)| op.opens_loop());
            if let Some(shift) = loop_openings.find_map(|(pc, _, _)| self.shift_per_turn_at(pc)) {
                put(bar_x + 1, if shift > 0 { "»" } else { "«" }, theme.drifting_loop());
            }
            return;
        };
        // Along a run of one command, such as `++++`, the count can only fall, so the highest and
        // the lowest are at its ends.
        let run_ends = || {
            program.runs(commands.clone()).flat_map(|(pc, _, length)| [pc, Pc(pc.0 + length - 1)])
        };
        if let Some(highest) = run_ends().map(|pc| profile.count(program, pc)).max() {
            put(bar_x + 1, &format!("{:>6}", format!("×{}", compact_count(highest))), BOLD);
        }
        // `∅` says that the row has a command that was never reached.
        if run_ends().any(|pc| pc != self.next_command && profile.count(program, pc) == 0) {
            put(bar_x + HEAT_WIDTH, "∅", theme.bad());
        }
    }

    fn draw_source_row(&self, buffer: &mut Buffer, row: &SourceRow, y: u16) {
        let gutter = self.gutter_width();
        for glyph in self.wrapper().glyphs(row.clone()) {
            let style = self.commands_at(glyph.offset).map_or(DIM, |commands| self.style(commands));
            let style = if self.is_selected(glyph.offset) { style.patch(SELECTED) } else { style };
            draw_character(buffer, self.area, (gutter + glyph.x, y), glyph.symbol, style);
        }
    }

    /// The style of one command, or of a fold. A fold that holds the next command or a breakpoint
    /// takes the style of that command.
    fn style(&self, commands: Range<Pc>) -> Style {
        let mut notable = [self.next_command].into_iter().chain(self.breakpoints.iter().copied());
        let pc = notable.find(|pc| commands.contains(pc)).unwrap_or(commands.start);
        let theme = self.appearance.theme;
        if pc == self.next_command {
            if self.is_at_fault { theme.bad().patch(HIGHLIGHT) } else { HIGHLIGHT }
        } else if Some(pc) == self.wrong_write {
            theme.bad().patch(HIGHLIGHT)
        } else if self.breakpoints.contains(&pc) {
            theme.breakpoint()
        } else if let Some(profile) = self.profile {
            theme.heat(profile.count(self.program, pc), profile.highest_count)
        } else if self.current_brackets().is_some_and(|brackets| brackets.contains(&pc)) {
            theme.second_accent().patch(SELECTED)
        } else if let Some(expansion) = &self.expansion {
            if expansion.contains(&pc) { theme.accent() } else { DIM }
        } else if self.shift_per_turn_at(pc).is_some() {
            theme.drifting_loop()
        } else {
            Style::new()
        }
    }

    /// Draws `▲` under the next command, `✗` under the one that wrote the wrong output, `△` under
    /// the selection, and `╰──╯` under the current loop or expansion.
    fn draw_marks(&self, buffer: &mut Buffer, row: &SourceRow, y: u16) {
        let program = self.program;
        let theme = self.appearance.theme;
        let gutter = self.gutter_width();
        let underlined = self.underlined_ends(row);
        let last_command =
            program.command_at_or_after(row.end).previous().map(|pc| program.offset(pc));
        // The columns of the next command. A fold has several glyphs.
        let mut next_command_columns: Option<Range<u16>> = None;
        for glyph in self.wrapper().glyphs(row.clone()).filter(|glyph| glyph.width > 0) {
            let x = gutter + glyph.x;
            let width = usize::from(glyph.width);
            let mut put = |mark: &str, style| draw_text(buffer, self.area, (x, y), mark, style);
            let commands = self.commands_at(glyph.offset);
            if commands.is_some_and(|commands| commands.contains(&self.next_command)) {
                let start = next_command_columns.map_or(x, |columns| columns.start);
                next_command_columns = Some(start..x + glyph.width);
                put(&"▲".repeat(width), theme.accent());
            } else if self.wrong_write.is_some()
                && self.command_at(glyph.offset) == self.wrong_write
            {
                put(&"✗".repeat(width), theme.bad());
            } else if self.is_selected(glyph.offset) {
                put(&"△".repeat(width), BOLD);
            } else if let Some(ends) = underlined
                && let Some(mark) = underline_mark(glyph, ends, last_command)
            {
                put(
                    &mark,
                    if self.expansion.is_some() { theme.accent() } else { theme.second_accent() },
                );
            }
        }
        if let Some(columns) = next_command_columns {
            self.draw_place_in_fold(buffer, columns, y);
        }
        if row.is_empty() && self.selection == Some(row.start) {
            draw_text(buffer, self.area, (gutter, y), "△", BOLD);
        } else if self.next_command == program.end() && self.offset_to_follow().is_none() {
            // The program has ended, and there is no selection or wrong write to show instead.
            draw_text(buffer, self.area, (gutter, y), "the end", theme.good());
        }
    }

    /// The first and last commands that `╰──╯` joins: those of the expansion in a translation, and
    /// otherwise the current loop's brackets. Only the row of the next command has that line.
    fn underlined_ends(&self, row: &SourceRow) -> Option<[Offset; 2]> {
        if !row.contains(&self.current_offset()) {
            return None;
        }
        let ends = match &self.expansion {
            Some(expansion) if expansion.is_empty() => return None,
            Some(expansion) => [expansion.start, expansion.end.previous()?],
            None => self.current_brackets()?,
        };
        Some(ends.map(|pc| self.program.offset(pc)))
    }

    /// If the next command is in a fold, writes "3 of 200" or the like beside the columns of its
    /// mark.
    fn draw_place_in_fold(&self, buffer: &mut Buffer, mark: Range<u16>, y: u16) {
        let Some(fold) = self.program.fold_of(self.next_command) else { return };
        let place = self.next_command.0 - fold.start.0 + 1;
        let text = format!(" {place} of {} ", fold.end.0 - fold.start.0);
        let width = text.len() as u16;
        let fits_after = mark.end + width <= self.area.width;
        let x = if fits_after { mark.end } else { mark.start.saturating_sub(width) };
        draw_text(buffer, self.area, (x, y), &text, self.appearance.theme.accent());
    }
}

/// The part of `╰──╯` that goes under a glyph, if any. The line stops at the row's last command, so
/// that it does not run on under a comment.
fn underline_mark(
    glyph: SourceGlyph,
    [first, last]: [Offset; 2],
    last_in_row: Option<Offset>,
) -> Option<String> {
    let offset = glyph.offset;
    let width = usize::from(glyph.width);
    if offset == first {
        Some("╰".to_owned() + &"─".repeat(width - 1))
    } else if offset == last {
        Some("─".repeat(width - 1) + "╯")
    } else if first < offset && offset < last && Some(offset) <= last_in_row {
        Some("─".repeat(width))
    } else {
        None
    }
}
