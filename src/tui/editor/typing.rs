//! The editor's keys.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Position;
use unicode_segmentation::UnicodeSegmentation;

use super::state::{Editor, Symbols};
use crate::lang::{Dialect, ascii_for_cat};
use crate::source::{Diagnostic, Draft};
use crate::tui::keys::Hint;

/// What a key came to.
pub enum Typed {
    Changed,
    Moved,
    Refused(Diagnostic),
    Save,
    Help,
    Leave,
}

impl Editor {
    pub fn press(&mut self, event: KeyEvent) -> Typed {
        // AltGr arrives on Windows as Ctrl and Alt.
        let is_control =
            event.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT) == KeyModifiers::CONTROL;
        let (caret, line, page) = (self.caret, self.line(), i32::from(self.area.height.max(1)));
        let goal_x = self.goal_x.take();
        match (event.code, is_control) {
            (KeyCode::Esc, _) | (KeyCode::Char('c'), true) => Typed::Leave,
            (KeyCode::Char('s'), true) => Typed::Save,
            (KeyCode::F(1), _) => Typed::Help,
            (KeyCode::Char('z'), true) => self.revisit(Draft::undo, "there is nothing to undo"),
            (KeyCode::Char('y'), true) => self.revisit(Draft::redo, "there is nothing to redo"),
            (KeyCode::Char('t'), true) => self.switch_symbols(),
            (KeyCode::Char('k'), true) => self.replace(caret..line.end.max(self.after()), ""),
            (KeyCode::Char('w'), true) => self.replace(self.word_before()..caret, ""),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => {
                self.replace(self.before()..caret, "")
            }
            (KeyCode::Delete, _) => self.replace(caret..self.after(), ""),
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => self.paste("\n"),
            (KeyCode::Tab, _) => self.paste("\t"),
            (KeyCode::Char(symbol), false) => self.paste(&self.typed_for(symbol).to_string()),
            (KeyCode::Left, false) => self.move_to(self.before()),
            (KeyCode::Right, false) => self.move_to(self.after()),
            (KeyCode::Left, true) => self.move_to(self.word_before()),
            (KeyCode::Right, true) => self.move_to(self.word_after()),
            (KeyCode::Home, false) | (KeyCode::Char('a'), true) => self.move_to(line.start),
            (KeyCode::End, false) | (KeyCode::Char('e'), true) => self.move_to(line.end),
            (KeyCode::Home, true) => self.move_to(0),
            (KeyCode::End, true) => self.move_to(self.draft.text().len()),
            (KeyCode::Up, _) => self.move_by_rows(-1, goal_x),
            (KeyCode::Down, _) => self.move_by_rows(1, goal_x),
            (KeyCode::PageUp, _) => self.move_by_rows(-page, goal_x),
            (KeyCode::PageDown, _) => self.move_by_rows(page, goal_x),
            _ => Typed::Refused(Diagnostic::new("that key does nothing in the editor")),
        }
    }

    /// Pasted text goes in as it is, with no cats for its symbols.
    pub fn paste(&mut self, text: &str) -> Typed {
        self.replace(self.caret..self.caret, &text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    pub fn click(&mut self, at: Position) -> Option<Typed> {
        let Position { x, y } = Some(at).filter(|&at| self.area.contains(at))?;
        let x = (x - self.area.x).saturating_sub(self.gutter());
        Some(self.move_to(self.offset_at(self.top, (y - self.area.y).into(), x)))
    }

    pub fn hints(&self) -> Vec<Hint> {
        let switch = if self.symbols == Symbols::Cats { "type plainly" } else { "type cats" };
        let own = [("Ctrl-S", "save"), ("Ctrl-Z", "undo")]
            .into_iter()
            .chain((self.dialect == Dialect::Boop).then_some(("Ctrl-T", switch)));
        own.chain([("F1", "commands"), ("Esc", "debug")])
            .map(|(key, word)| Hint::new(key, word))
            .collect()
    }

    fn typed_for(&self, symbol: char) -> char {
        let cat = self.dialect.symbols().find(|&cat| ascii_for_cat(cat) == Some(symbol));
        cat.filter(|_| self.symbols == Symbols::Cats).unwrap_or(symbol)
    }

    fn switch_symbols(&mut self) -> Typed {
        self.symbols = if self.symbols == Symbols::Cats { Symbols::Plain } else { Symbols::Cats };
        Typed::Moved
    }

    fn replace(&mut self, range: Range<usize>, text: &str) -> Typed {
        if range.is_empty() && text.is_empty() {
            return Typed::Moved;
        }
        let changed = self.draft.replace(range, text).map(|end| self.catch_up(end));
        changed.map_or_else(Typed::Refused, |()| Typed::Changed)
    }

    fn revisit(&mut self, step: fn(&mut Draft) -> Option<usize>, otherwise: &str) -> Typed {
        let changed = step(&mut self.draft).map(|end| self.catch_up(end));
        changed.map_or_else(|| Typed::Refused(Diagnostic::new(otherwise)), |()| Typed::Changed)
    }

    fn move_to(&mut self, caret: usize) -> Typed {
        self.caret = caret;
        Typed::Moved
    }

    fn move_by_rows(&mut self, rows: i32, goal_x: Option<u16>) -> Typed {
        let x = *self.goal_x.insert(goal_x.unwrap_or(self.x_of(self.caret())));
        self.move_to(self.offset_at(self.caret(), rows, x))
    }

    fn line(&self) -> Range<usize> {
        let line = self.source.line(self.source.position(self.caret()).line);
        line.start.index()..line.end.index()
    }

    fn before(&self) -> usize {
        self.caret - self.draft.text()[..self.caret].graphemes(true).next_back().map_or(0, str::len)
    }

    fn after(&self) -> usize {
        self.caret + self.draft.text()[self.caret..].graphemes(true).next().map_or(0, str::len)
    }

    fn word_before(&self) -> usize {
        self.draft.text()[..self.caret]
            .trim_end()
            .trim_end_matches(|symbol: char| !symbol.is_whitespace())
            .len()
    }

    fn word_after(&self) -> usize {
        let rest = self.draft.text()[self.caret..]
            .trim_start()
            .trim_start_matches(|symbol: char| !symbol.is_whitespace());
        self.draft.text().len() - rest.len()
    }
}
