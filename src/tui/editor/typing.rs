//! The editor's keys.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::document::DraftFile;
use super::state::{Editor, Symbols, Typed};
use crate::lang::{Dialect, ascii_for_cat};
use crate::source::Diagnostic;
use crate::tui::events::{KeyCode, KeyPress, Modifier, Shift};
use crate::tui::keys::Hint;

fn nothing_to(verb: &str) -> Diagnostic {
    Diagnostic::new(format!("there is nothing to {verb}"))
}

/// Less one tab, or up to four spaces.
fn outdented(line: &str) -> String {
    let spaces = line.bytes().take(4).take_while(|&byte| byte == b' ').count();
    line.strip_prefix('\t').unwrap_or(&line[spaces..]).to_owned()
}

impl Editor {
    pub fn press(&mut self, event: KeyPress) -> Typed {
        if let Some(caret) = self.destination(event) {
            return self.move_to(caret, event.shift);
        }
        let caret = self.caret;
        let selection = self.selection();
        let or_selection = |range| if selection.is_empty() { range } else { selection.clone() };
        match (event.code, event.modifier == Modifier::Control) {
            (KeyCode::Char('c'), true) if !selection.is_empty() => self.copy(),
            (KeyCode::Esc, _) | (KeyCode::Char('c'), true) => Typed::Leave,
            (KeyCode::Char('x'), true) if selection.is_empty() => {
                Typed::Refused(nothing_to("cut").help("Shift and the arrows select"))
            }
            (KeyCode::Char('x'), true) => {
                self.copy();
                match self.replace(selection, "") {
                    Typed::Changed => Typed::Cut(self.clipboard.clone()),
                    refused => refused,
                }
            }
            (KeyCode::Char('v'), true) if self.clipboard.is_empty() => Typed::Refused(
                nothing_to("paste").help("the terminal's own paste brings text from elsewhere"),
            ),
            (KeyCode::Char('v'), true) => self.paste(&self.clipboard.clone()),
            (KeyCode::Char('a'), true) => self.select(0..self.text().len()),
            (KeyCode::Char('g'), true) | (KeyCode::F(3), _) if !self.wanted.is_empty() => {
                self.find(&self.wanted.clone())
            }
            (KeyCode::Char('f' | 'g'), true) | (KeyCode::F(3), _) => Typed::Find,
            (KeyCode::Char('s'), true) => Typed::Save,
            (KeyCode::Char('o'), true) => Typed::SaveAs,
            (KeyCode::Char('r'), true) => match self.change(DraftFile::restore_copy) {
                Typed::Changed => Typed::Restored,
                refused => refused,
            },
            (KeyCode::F(1), _) => Typed::Help,
            (KeyCode::Char('z'), true) => {
                self.change(|document| document.undo().ok_or_else(|| nothing_to("undo")))
            }
            (KeyCode::Char('y'), true) => {
                self.change(|document| document.draft.redo().ok_or_else(|| nothing_to("redo")))
            }
            // A browser keeps Ctrl-T and Ctrl-W for its tabs.
            (KeyCode::F(2), _) | (KeyCode::Char('t'), true) => self.switch_symbols(),
            (KeyCode::Char('k'), true) => {
                self.replace(or_selection(caret..self.line().end.max(self.after())), "")
            }
            (KeyCode::Backspace | KeyCode::Char('w'), true) => {
                self.replace(or_selection(self.word_before()..caret), "")
            }
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => {
                self.replace(or_selection(self.before()..caret), "")
            }
            (KeyCode::Delete, _) => self.replace(or_selection(caret..self.after()), ""),
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => {
                self.paste(&format!("\n{}", self.indentation()))
            }
            (KeyCode::Tab, _) if selection.is_empty() => self.paste("\t"),
            (KeyCode::Tab, _) => self.change_lines(|line| format!("\t{line}")),
            (KeyCode::BackTab, _) => self.change_lines(outdented),
            (KeyCode::Char(symbol), false) => self.paste(&self.typed_for(symbol).to_string()),
            _ => Typed::Refused(Diagnostic::new(
                "that key does nothing in the editor; F1 lists its keys",
            )),
        }
    }

    /// Where a key that moves the caret takes it.
    fn destination(&mut self, event: KeyPress) -> Option<usize> {
        let selection = self.selection();
        let goal_x = self.goal_x.take();
        let page = i32::from(self.area.height.max(1));
        let ends_selection = !selection.is_empty() && event.shift == Shift::Released;
        Some(match (event.code, event.modifier == Modifier::Control) {
            (KeyCode::Left, false) if ends_selection => selection.start,
            (KeyCode::Right, false) if ends_selection => selection.end,
            (KeyCode::Left, false) => self.before(),
            (KeyCode::Right, false) => self.after(),
            (KeyCode::Left, true) => self.word_before(),
            (KeyCode::Right, true) => self.word_after(),
            (KeyCode::Home, false) => self.line().start,
            (KeyCode::End, false) | (KeyCode::Char('e'), true) => self.line().end,
            (KeyCode::Home, true) => 0,
            (KeyCode::End, true) => self.text().len(),
            (KeyCode::Up, _) => self.rows_away(-1, goal_x),
            (KeyCode::Down, _) => self.rows_away(1, goal_x),
            (KeyCode::PageUp, _) => self.rows_away(-page, goal_x),
            (KeyCode::PageDown, _) => self.rows_away(page, goal_x),
            _ => return None,
        })
    }

    /// Pasted text goes in as it is, with no cats for its symbols.
    pub fn paste(&mut self, text: &str) -> Typed {
        self.replace(self.selection(), &text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    pub fn hints(&self) -> Vec<Hint> {
        let switch = if self.symbols == Symbols::Cats { "type plainly" } else { "type cats" };
        let restore = self.document.found_copy().map(|_| ("Ctrl-R", "restore"));
        let clipboard = [("Ctrl-C", "copy"), ("Ctrl-X", "cut")]
            .into_iter()
            .filter(|_| !self.selection().is_empty());
        let own = clipboard
            .chain(restore)
            .chain([("Ctrl-S", "save"), ("Ctrl-Z", "undo")])
            .chain((self.dialect == Dialect::Boop).then_some(("F2", switch)));
        own.chain([("Ctrl-F", "find"), ("F1", "help"), ("Esc", "debug")])
            .map(|(key, word)| Hint::new(key, word))
            .collect()
    }

    pub fn retype(&mut self, text: &str) -> Typed {
        self.change(|document| document.draft.replace_all(text))
    }

    fn typed_for(&self, symbol: char) -> char {
        let cat = self.dialect.symbols().find(|&cat| ascii_for_cat(cat) == Some(symbol));
        cat.filter(|_| self.symbols == Symbols::Cats).unwrap_or(symbol)
    }

    fn switch_symbols(&mut self) -> Typed {
        self.symbols = if self.symbols == Symbols::Cats { Symbols::Plain } else { Symbols::Cats };
        Typed::Moved
    }

    pub(super) fn replace(&mut self, range: Range<usize>, text: &str) -> Typed {
        if range.is_empty() && text.is_empty() {
            return Typed::Moved;
        }
        self.change(|document| document.draft.replace(range, text))
    }

    /// `change` gives where the caret goes.
    fn change(
        &mut self,
        change: impl FnOnce(&mut DraftFile) -> Result<usize, Diagnostic>,
    ) -> Typed {
        let changed = change(&mut self.document).map(|end| self.catch_up(end));
        changed.map_or_else(Typed::Refused, |()| Typed::Changed)
    }

    fn rows_away(&mut self, rows: i32, goal_x: Option<u16>) -> usize {
        let x = *self.goal_x.insert(goal_x.unwrap_or(self.x_of(self.caret())));
        self.offset_at(self.caret(), rows, x)
    }

    /// That of the line which a new one would follow.
    fn indentation(&self) -> &str {
        let line = self.text()[..self.selection().start].rsplit('\n').next().unwrap_or_default();
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    fn line(&self) -> Range<usize> {
        let line = self.source.line(self.source.position(self.caret()).line);
        line.start.index()..line.end.index()
    }

    fn before(&self) -> usize {
        self.caret - self.text()[..self.caret].graphemes(true).next_back().map_or(0, str::len)
    }

    fn after(&self) -> usize {
        self.caret + self.text()[self.caret..].graphemes(true).next().map_or(0, str::len)
    }

    fn word_before(&self) -> usize {
        self.text()[..self.caret]
            .trim_end()
            .trim_end_matches(|symbol: char| !symbol.is_whitespace())
            .len()
    }

    fn word_after(&self) -> usize {
        let rest = self.text()[self.caret..]
            .trim_start()
            .trim_start_matches(|symbol: char| !symbol.is_whitespace());
        self.text().len() - rest.len()
    }
}
