//! The editor widget's state, and how offsets in its text map to rows and columns. The text is
//! called the *draft*, and its cursor the *caret*. A long *line* of it wraps into several *rows*.

use ratatui::layout::Rect;

use super::draft_file::DraftFile;
use crate::lang::Dialect;
use crate::source::{Diagnostic, Draft, Offset, Source};
use crate::tui::paint::CatStyle;
use crate::tui::panes::code::LineWrapper;

/// What Brainfuck's symbols type in a Boop program, whose commands are emoji of cats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TypingMode {
    /// The key `+` types `😸`, and so on.
    Cats,
    /// Every key types itself, as comments need.
    Plain,
}

/// What an event did in the editor, or asks its controller to do.
pub enum EditOutcome {
    /// The text was edited.
    Changed,
    /// The text was replaced with unsaved text from an earlier time, out of a recovery copy.
    Restored,
    /// The text is as it was, but the caret or the selection may have moved.
    Moved,
    Scrolled,
    Copied(String),
    /// This text was copied, and then deleted.
    Cut(String),
    /// Nothing was done, for this reason.
    Refused(Diagnostic),
    FindRequested,
    SaveRequested,
    SaveAsRequested,
    HelpRequested,
    LeaveRequested,
}

/// A text editor for one draft. Each `usize` in it is a byte offset into that text.
pub struct Editor {
    pub file: DraftFile,
    /// What keeps the text from running, such as an unmatched bracket.
    pub error: Option<Diagnostic>,
    pub(super) dialect: Dialect,
    /// The draft with a line break added, so that its end is always in a row.
    pub(super) source: Source,
    pub(super) caret: usize,
    /// The end of the selection that is not the caret, if there is a selection.
    pub(super) anchor: Option<usize>,
    pub(super) clipboard: String,
    /// The text that Ctrl-G finds again.
    pub(super) last_search: String,
    /// The column that ↑ and ↓ return to after passing through a shorter row.
    pub(super) preferred_column: Option<u16>,
    pub(super) typing_mode: TypingMode,
    /// Where the caret was when the mouse wheel last turned. Until the caret moves, it may be out
    /// of view.
    pub(super) caret_when_scrolled: Option<usize>,
    /// The start of the first row in view.
    pub(super) top: Offset,
    /// The inside of the border, as it was last drawn.
    pub(super) area: Rect,
    /// Whether Boop's commands were last drawn as emoji or as ASCII, which decides their width.
    pub(super) cats: CatStyle,
}

impl Editor {
    pub fn new(file: DraftFile, dialect: Dialect) -> Self {
        Self {
            source: source_to_draw(&file.draft),
            file,
            error: None,
            dialect,
            caret: 0,
            anchor: None,
            clipboard: String::new(),
            last_search: String::new(),
            preferred_column: None,
            typing_mode: TypingMode::Cats,
            caret_when_scrolled: None,
            top: Offset(0),
            area: Rect::ZERO,
            cats: CatStyle::Emoji,
        }
    }

    pub fn text(&self) -> &str {
        self.file.draft.text()
    }

    /// Whether the text has unsaved changes.
    pub fn is_changed(&self) -> bool {
        self.file.draft.is_changed()
    }

    pub fn caret(&self) -> Offset {
        Offset::new(self.caret)
    }

    /// Moves the caret, and drops the selection.
    pub fn place_caret(&mut self, offset: Offset) {
        self.caret = self.text().floor_char_boundary(offset.index());
        self.anchor = None;
    }

    pub fn move_caret_to_error(&mut self) {
        if let Some(position) = self.error.as_ref().and_then(Diagnostic::position) {
            self.place_caret(self.source.offset(position));
        }
    }

    /// Updates everything that depends on the draft after that has changed, and moves the caret.
    pub(super) fn refresh_after_change(&mut self, caret: usize) {
        self.source = source_to_draw(&self.file.draft);
        self.caret = caret;
        self.anchor = None;
        self.caret_when_scrolled = None;
        self.top = Offset::new(self.text().floor_char_boundary(self.top.index()));
    }

    /// The width of the margin left of the text, which has the line numbers.
    pub(super) fn gutter_width(&self) -> u16 {
        /// Two columns before the numbers, for an error's `✗` or a warning's `!`, and two after.
        const PADDING: u16 = 4;
        let digits = self.source.line_count().max(1).ilog10() as u16 + 1;
        digits + PADDING
    }

    /// Breaks the text's lines into rows on the screen, leaving a column for a caret at the end.
    pub(super) fn wrapper(&self) -> LineWrapper<'_> {
        LineWrapper::new(
            &self.source,
            self.dialect,
            self.area.width.saturating_sub(self.gutter_width() + 1),
            self.cats,
        )
    }

    /// The column of an offset, within its row.
    pub(super) fn column_of(&self, offset: Offset) -> u16 {
        let wrapper = self.wrapper();
        wrapper
            .glyphs(wrapper.row(offset).start..offset)
            .last()
            .map_or(0, |glyph| glyph.x + glyph.width)
    }

    /// The offset at column `x` of the row that is `rows` below the one with `from`, or above it if
    /// `rows` is negative.
    pub(super) fn offset_at(&self, from: Offset, rows: i32, x: u16) -> usize {
        let wrapper = self.wrapper();
        let row = wrapper.row_at_distance(wrapper.row(from), rows);
        let glyph_at_column = wrapper.glyphs(row.clone()).find(|glyph| glyph.x + glyph.width > x);
        glyph_at_column.map_or(row.end, |glyph| glyph.offset).index()
    }
}

/// The draft as a `Source` with no name. See `Editor::source`.
fn source_to_draw(draft: &Draft) -> Source {
    Source::new("", format!("{}\n", draft.text()))
}
