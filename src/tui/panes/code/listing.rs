//! Draws a program's text, and finds what is drawn where.
//!
//! ```text
//! ╭ Code · 8:6 ──────────────────────────╮
//! │   7  a comment, dimmed               │
//! │● ▶8│ ++[>+++<-]>.                    │
//! │        ╰──▲───╯ △                    │
//! ╰──────────────────────────────────────╯
//! ```
//!
//! The row under the next command marks it, its loop and the selection, with no need of colour.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::wrap::{SourceGlyph, SourceRow, Wrapper};
use crate::debugger::{Profile, Status};
use crate::lang::{Pc, Program, Warning};
use crate::source::Offset;
use crate::tui::paint::{BOLD, CURRENT, DIM, Look, SELECTED, compact, put, put_character};
use crate::tui::pane::Scene;

/// Room for `×10.3k ∅`. The signs keep a count apart from the line number and from the mark.
const HEAT_WIDTH: u16 = 8;

/// A program's text in a pane.
pub struct Listing<'a> {
    pub program: &'a Program,
    pub area: Rect,
    pub look: Look,
    pub top: Offset,
    /// The next command.
    pub cursor: Pc,
    pub is_at_fault: bool,
    /// The command that has just written the first wrong output.
    pub culprit: Option<Pc>,
    pub selection: Option<Offset>,
    pub breakpoints: Vec<Pc>,
    pub profile: Option<&'a Profile>,
    /// In a translation, the commands that the current Brainfuck command became. Others are dimmed.
    pub expansion: Option<Range<Pc>>,
}

#[derive(PartialEq, Eq)]
enum ScreenRow {
    Text(SourceRow),
    /// Marks things in the row above.
    Marks(SourceRow),
}

pub enum ClickedOn {
    Gutter(SourceRow),
    Text(Offset),
}

impl<'a> Listing<'a> {
    /// With nothing marked but the cursor.
    pub fn plain(scene: Scene, program: &'a Program, cursor: Pc, top: Offset) -> Self {
        Self {
            program,
            area: scene.area(),
            look: scene.look,
            top,
            cursor,
            is_at_fault: matches!(scene.debugger.status(), Status::Fault(_)),
            culprit: None,
            selection: None,
            breakpoints: Vec::new(),
            profile: None,
            expansion: None,
        }
    }

    fn digits(&self) -> u16 {
        self.program.source().line_count().max(1).ilog10() as u16 + 1
    }

    fn gutter(&self) -> u16 {
        self.digits() + 4 + if self.profile.is_some() { HEAT_WIDTH } else { 0 }
    }

    fn wrapper(&self) -> Wrapper<'a> {
        Wrapper::new(
            self.program.source(),
            self.program.dialect(),
            self.area.width.saturating_sub(self.gutter()),
            self.look.cats,
        )
        .abridging(self.program.abridged())
    }

    /// Where the run is: at the next command, or at the end of the line of the last.
    fn cursor_offset(&self) -> Offset {
        match self.cursor.previous().filter(|_| self.cursor == self.program.end()) {
            Some(last) => self.program.source().line(self.program.position(last).line).end,
            None if self.program.ops().is_empty() => Offset(0),
            None => self.program.offset(self.cursor),
        }
    }

    /// What to keep in view in place of the cursor: the selection, or else the culprit.
    fn followed(&self) -> Option<Offset> {
        self.selection.or(self.culprit.map(|pc| self.program.offset(pc)))
    }

    /// For a bracket, how far each turn of its loop moves the pointer, if that is known and not 0.
    pub fn shift_at(&self, pc: Pc) -> Option<i64> {
        // Not in a translation, where nearly every loop moves the pointer on purpose.
        self.program.partner(pc).filter(|_| self.expansion.is_none())?;
        self.program.turn_shift(self.program.bracket_loop(pc)).filter(|&shift| shift != 0)
    }

    fn rows_from(&self, top: Offset) -> Vec<ScreenRow> {
        let wrapper = self.wrapper();
        let marked = [Some(self.cursor_offset()), self.followed()]
            .map(|offset| offset.map(|offset| wrapper.row(offset)));
        let rows = std::iter::successors(Some(wrapper.row(top)), |row| wrapper.next(row));
        let with_marks = rows.flat_map(|row| {
            let marks = marked.contains(&Some(row.clone())).then(|| ScreenRow::Marks(row.clone()));
            std::iter::once(ScreenRow::Text(row)).chain(marks)
        });
        with_marks.take(self.area.height.into()).collect()
    }

    /// Scrolls just enough to keep the target in view, or further after a jump. Gives the new top.
    pub fn follow(&mut self) -> Offset {
        let wrapper = self.wrapper();
        let height = i32::from(self.area.height);
        let target = wrapper.row(self.followed().unwrap_or(self.cursor_offset()));
        // With room to spare, a row before the target and one after it are shown too.
        let margin = i32::from(height >= 6);
        let [before, after] = [-margin, margin].map(|rows| wrapper.away(target.clone(), rows));
        let shows_target = |top: Offset| {
            let rows = self.rows_from(top);
            [
                ScreenRow::Text(before.clone()),
                ScreenRow::Marks(target.clone()),
                ScreenRow::Text(after.clone()),
            ]
            .iter()
            .all(|row| rows.contains(row))
        };
        let near = [0, 1, -1, 2].map(|rows| wrapper.away(wrapper.row(self.top), rows).start);
        let centred = || {
            let last = wrapper.away(target.clone(), (height - 1) / 2);
            Some(wrapper.away(last, 2 - height.max(2)).start).filter(|&top| shows_target(top))
        };
        self.top = near
            .into_iter()
            .find(|&top| shows_target(top))
            .or_else(centred)
            .unwrap_or(before.start);
        // Rows that would stay empty below the end show what comes before instead.
        let empty_rows = height - self.rows_from(self.top).len() as i32;
        self.top = self.scrolled(-empty_rows);
        self.top
    }

    pub fn scrolled(&self, rows: i32) -> Offset {
        self.wrapper().away(self.wrapper().row(self.top), rows).start
    }

    /// The place above or below an offset: a command, if that row has any.
    pub fn rows_away(&self, offset: Offset, rows: i32) -> Offset {
        let wrapper = self.wrapper();
        let row = self.wrapper().row(offset);
        let x = wrapper
            .glyphs(row.clone())
            .filter(|glyph| glyph.offset <= offset)
            .last()
            .map_or(0, |glyph| glyph.x);
        self.nearest(&wrapper.away(row, rows), x)
    }

    fn nearest(&self, row: &SourceRow, x: u16) -> Offset {
        let distance =
            |glyph: &SourceGlyph| x.abs_diff(x.clamp(glyph.x, glyph.x + glyph.width.max(1) - 1));
        let commands = self
            .wrapper()
            .glyphs(row.clone())
            .filter_map(|glyph| Some((distance(&glyph), self.command_at(glyph.offset)?)));
        commands.min().map_or(row.start, |(_, pc)| self.program.offset(pc))
    }

    pub fn hit(&self, at: Position) -> Option<ClickedOn> {
        let (ScreenRow::Text(row) | ScreenRow::Marks(row)) =
            self.rows_from(self.top).into_iter().nth(at.y.into())?;
        Some(match at.x.checked_sub(self.gutter()) {
            Some(x) => ClickedOn::Text(self.nearest(&row, x)),
            None => ClickedOn::Gutter(row),
        })
    }

    /// The command that a character is part of.
    fn command_at(&self, offset: Offset) -> Option<Pc> {
        let program = self.program;
        let symbol = program.source().text()[offset.index()..].chars().next()?;
        let pc = program.command_from(Offset(offset.0 + 1)).previous()?;
        (program.dialect().is_significant(symbol) && program.span(pc).contains(&offset))
            .then_some(pc)
    }

    /// The commands that a glyph stands for: one, or a run that is drawn short.
    fn commands_at(&self, offset: Offset) -> Option<Range<Pc>> {
        let pc = self.command_at(offset)?;
        Some(self.program.fold_of(pc).unwrap_or(pc..pc.next()))
    }

    fn is_selected(&self, offset: Offset) -> bool {
        let selected = self.selection.and_then(|selection| self.command_at(selection));
        self.selection == Some(offset)
            || self.commands_at(offset).zip(selected).is_some_and(|(own, pc)| own.contains(&pc))
    }

    /// The brackets of the loop that the next command opens, or else is in.
    fn brackets(&self) -> Option<[Pc; 2]> {
        let program = self.program;
        let own = program.partner(self.cursor).map(|_| program.bracket_loop(self.cursor));
        own.or(program.innermost(self.cursor))
            .map(|id| [program.loop_at(id).open, program.loop_at(id).close])
    }

    fn warning_in(&self, row: &SourceRow) -> Option<&'a Warning> {
        let warnings = self.program.warnings();
        let from_row =
            warnings.get(warnings.partition_point(|warning| warning.span.start < row.start));
        from_row.filter(|warning| warning.span.start < row.end)
    }

    /// The warning in the selected row, or else the first in view.
    pub fn warning(&self) -> Option<&'a Warning> {
        let shown = self
            .rows_from(self.top)
            .into_iter()
            .map(|(ScreenRow::Text(row) | ScreenRow::Marks(row))| row);
        let selected = self.selection.map(|offset| self.wrapper().row(offset));
        selected.into_iter().chain(shown).find_map(|row| self.warning_in(&row))
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        for (row, y) in self.rows_from(self.top).iter().zip(0..) {
            match row {
                ScreenRow::Text(row) => {
                    self.draw_gutter(buffer, row, y);
                    self.draw_text(buffer, row, y);
                }
                ScreenRow::Marks(row) => self.draw_marks(buffer, row, y),
            }
        }
    }

    fn draw_gutter(&self, buffer: &mut Buffer, row: &SourceRow, y: u16) {
        let program = self.program;
        let theme = self.look.theme;
        let digits = self.digits();
        let commands = program.command_from(row.start)..program.command_from(row.end);
        let mut put = |x, text: &str, style| put(buffer, self.area, (x, y), text, style);
        if self.breakpoints.iter().any(|pc| commands.contains(pc)) {
            put(0, "●", theme.bad());
        } else if self.warning_in(row).is_some() {
            put(0, "!", theme.loops());
        }
        let is_current = commands.contains(&self.cursor);
        if is_current {
            put(1, "▶", theme.accent());
        }
        let position = program.source().position(row.start);
        if position.column == 1 || y == 0 {
            put(
                2,
                &format!("{:>1$}", position.line, digits.into()),
                if is_current { BOLD } else { DIM },
            );
        }
        if self.brackets().is_some_and(|[open, close]| {
            program.offset(open) < row.end && row.start <= program.offset(close)
        }) {
            put(2 + digits, "│", theme.loops());
        }
        let Some(profile) = self.profile else {
            let mut openings =
                program.runs(commands).filter(|run| run.1.opens_loop()).map(|run| run.0);
            let shift = openings.find_map(|pc| self.shift_at(pc));
            return put(
                3 + digits,
                shift.map_or("", |shift| if shift > 0 { "»" } else { "«" }),
                theme.moving(),
            );
        };
        // Within a run, the count can only fall.
        let ends = || {
            program.runs(commands.clone()).flat_map(|(pc, _, length)| [pc, Pc(pc.0 + length - 1)])
        };
        if let Some(most) = ends().map(|pc| profile.count(program, pc)).max() {
            put(3 + digits, &format!("{:>6}", format!("×{}", compact(most))), BOLD);
        }
        if ends().any(|pc| pc != self.cursor && profile.count(program, pc) == 0) {
            put(2 + digits + HEAT_WIDTH, "∅", theme.bad());
        }
    }

    fn draw_text(&self, buffer: &mut Buffer, row: &SourceRow, y: u16) {
        let gutter = self.gutter();
        for glyph in self.wrapper().glyphs(row.clone()) {
            let style = self.commands_at(glyph.offset).map_or(DIM, |commands| self.style(commands));
            let style = if self.is_selected(glyph.offset) { style.patch(SELECTED) } else { style };
            put_character(buffer, self.area, (gutter + glyph.x, y), glyph.symbol, style);
        }
    }

    fn style(&self, commands: Range<Pc>) -> Style {
        let mut marked = [self.cursor].into_iter().chain(self.breakpoints.iter().copied());
        let pc = marked.find(|pc| commands.contains(pc)).unwrap_or(commands.start);
        let theme = self.look.theme;
        match (self.profile, &self.expansion) {
            _ if pc == self.cursor && self.is_at_fault => theme.bad().patch(CURRENT),
            _ if pc == self.cursor => CURRENT,
            _ if Some(pc) == self.culprit => theme.bad().patch(CURRENT),
            _ if self.breakpoints.contains(&pc) => theme.breakpoint(),
            (Some(profile), _) => {
                theme.heat(profile.count(self.program, pc), profile.highest_count)
            }
            _ if self.brackets().is_some_and(|brackets| brackets.contains(&pc)) => {
                theme.loops().patch(SELECTED)
            }
            (_, Some(expansion)) if expansion.contains(&pc) => theme.accent(),
            (_, Some(_)) => DIM,
            _ if self.shift_at(pc).is_some() => theme.moving(),
            _ => Style::new(),
        }
    }

    /// Beside the mark of a run that is drawn short: which of its commands is next.
    fn draw_place_in_run(&self, buffer: &mut Buffer, mark: Range<u16>, y: u16) {
        let Some(run) = self.program.fold_of(self.cursor) else { return };
        let words = format!(" {} of {} ", self.cursor.0 - run.start.0 + 1, run.end.0 - run.start.0);
        let width = words.len() as u16;
        let x = if mark.end + width <= self.area.width {
            mark.end
        } else {
            mark.start.saturating_sub(width)
        };
        put(buffer, self.area, (x, y), &words, self.look.theme.accent());
    }

    fn draw_marks(&self, buffer: &mut Buffer, row: &SourceRow, y: u16) {
        let program = self.program;
        let theme = self.look.theme;
        let gutter = self.gutter();
        // The stretch that is bracketed: the expansion if there is one, and else the loop.
        let ends = match &self.expansion {
            Some(expansion) => expansion
                .end
                .previous()
                .filter(|_| !expansion.is_empty())
                .map(|last| [expansion.start, last]),
            None => self.brackets(),
        };
        let ends = ends
            .filter(|_| row.contains(&self.cursor_offset()))
            .map(|ends| ends.map(|pc| program.offset(pc)));
        let line = if self.expansion.is_some() { theme.accent() } else { theme.loops() };
        let last_command = program.command_from(row.end).previous().map(|pc| program.offset(pc));
        let mut under_cursor = Vec::new();
        for glyph in self.wrapper().glyphs(row.clone()).filter(|glyph| glyph.width > 0) {
            let offset = glyph.offset;
            let wide = usize::from(glyph.width) - 1;
            let (mark, style) = match ends {
                _ if self.commands_at(offset).is_some_and(|own| own.contains(&self.cursor)) => {
                    under_cursor.push(glyph.x..glyph.x + glyph.width);
                    ("▲".repeat(wide + 1), theme.accent())
                }
                _ if self.culprit.is_some() && self.command_at(offset) == self.culprit => {
                    ("✗".repeat(wide + 1), theme.bad())
                }
                _ if self.is_selected(offset) => ("△".repeat(wide + 1), BOLD),
                Some([first, _]) if offset == first => ("╰".to_owned() + &"─".repeat(wide), line),
                Some([_, last]) if offset == last => ("─".repeat(wide) + "╯", line),
                Some([first, last])
                    if first < offset && offset < last && Some(offset) <= last_command =>
                {
                    ("─".repeat(wide + 1), line)
                }
                _ => continue,
            };
            put(buffer, self.area, (gutter + glyph.x, y), &mark, style);
        }
        if let (Some(first), Some(last)) = (under_cursor.first(), under_cursor.last()) {
            self.draw_place_in_run(buffer, gutter + first.start..gutter + last.end, y);
        }
        if row.is_empty() && self.selection == Some(row.start) {
            put(buffer, self.area, (gutter, y), "△", BOLD);
        } else if self.cursor == program.end() && self.followed().is_none() {
            put(buffer, self.area, (gutter, y), "the end", theme.good());
        }
    }
}
