//! What the editor holds.

use ratatui::layout::Rect;

use super::document::DraftFile;
use crate::lang::Dialect;
use crate::source::{Diagnostic, Draft, Offset, Source};
use crate::tui::paint::Cats;
use crate::tui::panes::code::Wrapper;

/// What Brainfuck's symbols type in a Boop program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbols {
    Cats,
    Plain,
}

/// What a key did in the editor, or asks for.
pub enum Typed {
    Changed,
    /// Changed, to the text of a recovery copy.
    Restored,
    Moved,
    Scrolled,
    Copied(String),
    /// Copied, and changed.
    Cut(String),
    Refused(Diagnostic),
    Find,
    Save,
    SaveAs,
    Help,
    Leave,
}

pub struct Editor {
    pub document: DraftFile,
    /// Why the text does not run, if it does not.
    pub error: Option<Diagnostic>,
    pub(super) dialect: Dialect,
    /// The draft with a line break added, so that its end is always in a row.
    pub(super) source: Source,
    pub(super) caret: usize,
    /// The other end of the selection.
    pub(super) anchor: Option<usize>,
    pub(super) clipboard: String,
    /// What was last looked for.
    pub(super) wanted: String,
    /// The column that ↑ and ↓ keep to.
    pub(super) goal_x: Option<u16>,
    pub(super) symbols: Symbols,
    /// Where the caret was when the wheel last turned. It may be out of view until it moves.
    pub(super) scrolled_from: Option<usize>,
    /// This and the next two fields are as they were in the last frame.
    pub(super) top: Offset,
    pub(super) area: Rect,
    pub(super) cats: Cats,
}

impl Editor {
    pub fn new(document: DraftFile, dialect: Dialect) -> Self {
        Self {
            source: shown(&document.draft),
            document,
            error: None,
            dialect,
            caret: 0,
            anchor: None,
            clipboard: String::new(),
            wanted: String::new(),
            goal_x: None,
            symbols: Symbols::Cats,
            scrolled_from: None,
            top: Offset(0),
            area: Rect::ZERO,
            cats: Cats::Emoji,
        }
    }

    pub fn text(&self) -> &str {
        self.document.draft.text()
    }

    pub fn is_changed(&self) -> bool {
        self.document.draft.is_changed()
    }

    pub fn caret(&self) -> Offset {
        Offset::new(self.caret)
    }

    pub fn place_caret(&mut self, offset: Offset) {
        self.caret = self.text().floor_char_boundary(offset.index());
        self.anchor = None;
    }

    pub fn show_mistake(&mut self) {
        if let Some(position) = self.error.as_ref().and_then(Diagnostic::position) {
            self.place_caret(self.source.offset(position));
        }
    }

    /// Brings the shown text, the caret and the scrolling in line with a draft that has changed.
    pub(super) fn catch_up(&mut self, caret: usize) {
        self.source = shown(&self.document.draft);
        self.caret = caret;
        self.anchor = None;
        self.scrolled_from = None;
        self.top = Offset::new(self.text().floor_char_boundary(self.top.index()));
    }

    /// Room for the line numbers.
    pub(super) fn gutter(&self) -> u16 {
        self.source.line_count().max(1).ilog10() as u16 + 5
    }

    /// It leaves a column for the caret at the end of a row.
    pub(super) fn wrapper(&self) -> Wrapper<'_> {
        Wrapper::new(
            &self.source,
            self.dialect,
            self.area.width.saturating_sub(self.gutter() + 1),
            self.cats,
        )
    }

    /// The column of an offset, within its row.
    pub(super) fn x_of(&self, offset: Offset) -> u16 {
        let wrapper = self.wrapper();
        wrapper
            .glyphs(wrapper.row(offset).start..offset)
            .last()
            .map_or(0, |glyph| glyph.x + glyph.width)
    }

    /// The place at a column, so many rows from an offset.
    pub(super) fn offset_at(&self, from: Offset, rows: i32, x: u16) -> usize {
        let wrapper = self.wrapper();
        let row = wrapper.away(wrapper.row(from), rows);
        let under = wrapper.glyphs(row.clone()).find(|glyph| glyph.x + glyph.width > x);
        under.map_or(row.end, |glyph| glyph.offset).index()
    }
}

fn shown(draft: &Draft) -> Source {
    Source::new("", format!("{}\n", draft.text()))
}
