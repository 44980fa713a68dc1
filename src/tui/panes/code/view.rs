//! Works out which rows of a program's text are in view, and what is at each place in them.
//!
//! ```text
//! ╭ Code · 8:6 ──────────────────────────╮
//! │   7  a comment, dimmed               │
//! │● ▶8│ ++[>+++<-]>.                    │
//! │        ╰──▲───╯ △                    │
//! ╰──────────────────────────────────────╯
//! ```
//!
//! The *gutter*, on the left, has breakpoints and line numbers. A row of *marks* is put under the
//! row of the next command and under that of the selection. It shows the command (`▲`), its loop
//! and the selection (`△`) with no need of colour. A *fold* is a run of one command that is drawn
//! short, such as `+×200`. A *glyph* is a character as it is drawn.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use super::wrap::{LineWrapper, SourceGlyph, SourceRow};
use crate::debugger::{Profile, Status};
use crate::lang::{Pc, Program, Warning};
use crate::source::Offset;
use crate::tui::paint::Appearance;
use crate::tui::pane::PaneContext;

/// The columns that the heat map adds to the gutter, enough for `×10.3k ∅`. The `×` keeps the count
/// apart from the line number, and `∅` marks a row with code that was never reached.
pub const HEAT_WIDTH: u16 = 8;
/// The gutter has two columns of markers before the line number, and two after it.
const MARKER_COLUMNS: u16 = 4;
/// A pane at least this tall also shows one row on each side of the row that it scrolls to.
const MIN_HEIGHT_FOR_MARGIN: i32 = 6;

/// A program's text in a pane, with all that is to be marked in it. One is made for each frame or
/// key.
pub struct CodeView<'a> {
    pub program: &'a Program,
    pub area: Rect,
    pub appearance: Appearance,
    /// Where the first row in view starts.
    pub top: Offset,
    pub next_command: Pc,
    /// Whether the next command would fault.
    pub is_at_fault: bool,
    /// The command that has just written the first wrong output.
    pub wrong_write: Option<Pc>,
    pub selection: Option<Offset>,
    pub breakpoints: Vec<Pc>,
    /// How often each command has run, while the heat map is on.
    pub profile: Option<&'a Profile>,
    /// In a translation, the commands that the current Brainfuck command became. Others are dimmed.
    pub expansion: Option<Range<Pc>>,
}

#[derive(PartialEq, Eq)]
pub enum ScreenRow {
    Text(SourceRow),
    /// The marks for this text, which is in the row above.
    Marks(SourceRow),
}

pub enum ClickedOn {
    Gutter(SourceRow),
    Text(Offset),
}

impl<'a> CodeView<'a> {
    /// A view with nothing marked but the next command.
    pub fn new(context: PaneContext, program: &'a Program, next_command: Pc, top: Offset) -> Self {
        Self {
            program,
            area: context.area(),
            appearance: context.appearance,
            top,
            next_command,
            is_at_fault: matches!(context.debugger.status(), Status::Fault(_)),
            wrong_write: None,
            selection: None,
            breakpoints: Vec::new(),
            profile: None,
            expansion: None,
        }
    }

    pub fn line_number_width(&self) -> u16 {
        self.program.source().line_count().max(1).ilog10() as u16 + 1
    }

    pub fn gutter_width(&self) -> u16 {
        self.line_number_width()
            + MARKER_COLUMNS
            + if self.profile.is_some() { HEAT_WIDTH } else { 0 }
    }

    pub fn wrapper(&self) -> LineWrapper<'a> {
        LineWrapper::new(
            self.program.source(),
            self.program.dialect(),
            self.area.width.saturating_sub(self.gutter_width()),
            // Whether Boop's commands are drawn as emoji or in ASCII.
            self.appearance.cats,
        )
        // The abridged text is the one with folds. Only a generated program has one.
        .abridging(self.program.abridged())
    }

    /// Where the run is: at the next command or, once it has ended, at the end of the last one's
    /// line.
    pub fn current_offset(&self) -> Offset {
        let program = self.program;
        if self.next_command != program.end() {
            return program.offset(self.next_command);
        }
        match program.end().previous() {
            Some(last) => program.source().line(program.position(last).line).end,
            None => Offset(0),
        }
    }

    /// What to keep in view in place of the next command: the selection, or else the wrong write.
    pub fn offset_to_follow(&self) -> Option<Offset> {
        self.selection.or(self.wrong_write.map(|pc| self.program.offset(pc)))
    }

    /// For a bracket, how far each turn of its loop moves the pointer, if that is known and not 0.
    pub fn shift_per_turn_at(&self, pc: Pc) -> Option<i64> {
        // In a translation nearly every loop moves the pointer on purpose, so it is not worth
        // saying.
        if self.program.matching_bracket(pc).is_none() || self.expansion.is_some() {
            return None;
        }
        self.program.shift_per_turn(self.program.loop_of_bracket(pc)).filter(|&shift| shift != 0)
    }

    /// The rows that fill the pane if it starts at `top`.
    pub fn rows_from(&self, top: Offset) -> Vec<ScreenRow> {
        let wrapper = self.wrapper();
        let height = usize::from(self.area.height);
        let current_row = wrapper.row(self.current_offset());
        let followed_row = self.offset_to_follow().map(|offset| wrapper.row(offset));
        let mut rows = Vec::new();
        for row in std::iter::successors(Some(wrapper.row(top)), |row| wrapper.next(row)) {
            rows.push(ScreenRow::Text(row.clone()));
            if row == current_row || Some(&row) == followed_row.as_ref() {
                rows.push(ScreenRow::Marks(row));
            }
            if rows.len() >= height {
                break;
            }
        }
        rows.truncate(height);
        rows
    }

    /// Scrolls so that the selection, or else the next command, is in view, and returns the new
    /// top. It scrolls by a row or two if that is enough, and otherwise centres the target.
    pub fn scroll_to_follow(&mut self) -> Offset {
        let wrapper = self.wrapper();
        let height = i32::from(self.area.height);
        let target = wrapper.row(self.offset_to_follow().unwrap_or(self.current_offset()));
        let margin = i32::from(height >= MIN_HEIGHT_FOR_MARGIN);
        let [before, after] =
            [-margin, margin].map(|rows| wrapper.row_at_distance(target.clone(), rows));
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
        let nearby_tops =
            [0, 1, -1, 2].map(|rows| wrapper.row_at_distance(wrapper.row(self.top), rows).start);
        let centred = || {
            // Counting up from the bottom row fills the pane even near the end of the text.
            let bottom = wrapper.row_at_distance(target.clone(), (height - 1) / 2);
            // The bottom row itself and the row of marks take two of the pane's rows.
            let rows_above_bottom = height.max(2) - 2;
            Some(wrapper.row_at_distance(bottom, -rows_above_bottom).start)
                .filter(|&top| shows_target(top))
        };
        self.top = nearby_tops
            .into_iter()
            .find(|&top| shows_target(top))
            .or_else(centred)
            .unwrap_or(before.start);
        // Rows that would stay empty below the end show what comes before instead.
        let empty_rows = height - self.rows_from(self.top).len() as i32;
        self.top = self.top_after_scrolling(-empty_rows);
        self.top
    }

    /// Where the view would start after scrolling down by `rows`, or up if that is negative.
    pub fn top_after_scrolling(&self, rows: i32) -> Offset {
        self.wrapper().row_at_distance(self.wrapper().row(self.top), rows).start
    }

    /// The command nearest to the place `rows` below an offset, or above it if that is negative.
    pub fn offset_rows_away(&self, offset: Offset, rows: i32) -> Offset {
        let wrapper = self.wrapper();
        let row = self.wrapper().row(offset);
        let x = wrapper
            .glyphs(row.clone())
            .filter(|glyph| glyph.offset <= offset)
            .last()
            .map_or(0, |glyph| glyph.x);
        self.nearest_command(&wrapper.row_at_distance(row, rows), x)
    }

    /// The command of a row that is nearest to column `x`, or the row's start if it has none.
    fn nearest_command(&self, row: &SourceRow, x: u16) -> Offset {
        // How many columns `x` is outside the glyph.
        let distance =
            |glyph: &SourceGlyph| x.abs_diff(x.clamp(glyph.x, glyph.x + glyph.width.max(1) - 1));
        let commands = self
            .wrapper()
            .glyphs(row.clone())
            .filter_map(|glyph| Some((distance(&glyph), self.command_at(glyph.offset)?)));
        commands.min().map_or(row.start, |(_, pc)| self.program.offset(pc))
    }

    /// `None` below the end of the text.
    pub fn clicked_on(&self, at: Position) -> Option<ClickedOn> {
        let (ScreenRow::Text(row) | ScreenRow::Marks(row)) =
            self.rows_from(self.top).into_iter().nth(at.y.into())?;
        Some(match at.x.checked_sub(self.gutter_width()) {
            Some(x) => ClickedOn::Text(self.nearest_command(&row, x)),
            None => ClickedOn::Gutter(row),
        })
    }

    /// The command that a character is part of. `None` for a character of a comment.
    pub fn command_at(&self, offset: Offset) -> Option<Pc> {
        let program = self.program;
        let symbol = program.source().text()[offset.index()..].chars().next()?;
        // The last command that starts at or before the offset.
        let pc = program.command_at_or_after(Offset(offset.0 + 1)).previous()?;
        (program.dialect().is_command_symbol(symbol) && program.span(pc).contains(&offset))
            .then_some(pc)
    }

    /// The commands that a glyph stands for: one, or all those of a fold.
    pub fn commands_at(&self, offset: Offset) -> Option<Range<Pc>> {
        let pc = self.command_at(offset)?;
        Some(self.program.fold_of(pc).unwrap_or(pc..pc.next()))
    }

    pub fn is_selected(&self, offset: Offset) -> bool {
        let selected = self.selection.and_then(|selection| self.command_at(selection));
        self.selection == Some(offset)
            || self
                .commands_at(offset)
                .zip(selected)
                .is_some_and(|(commands, pc)| commands.contains(&pc))
    }

    /// The brackets of the loop that the next command opens or closes, or else is in.
    pub fn current_brackets(&self) -> Option<[Pc; 2]> {
        let program = self.program;
        let id = if program.matching_bracket(self.next_command).is_some() {
            program.loop_of_bracket(self.next_command)
        } else {
            program.innermost_loop(self.next_command)?
        };
        Some([program.loop_by_id(id).open, program.loop_by_id(id).close])
    }

    /// The first warning that starts in a row.
    pub fn warning_in(&self, row: &SourceRow) -> Option<&'a Warning> {
        let warnings = self.program.warnings();
        let first_from_row =
            warnings.get(warnings.partition_point(|warning| warning.span.start < row.start));
        first_from_row.filter(|warning| warning.span.start < row.end)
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
}
