//! Lets pasted code become a new program.

use super::control::App;
use super::mode::Mode;
use crate::console::{Console, wording};
use crate::lang::{Dialect, language_of_code, plainly_other_language};
use crate::source::{Diagnostic, Draft};
use crate::tui::chrome::{Menu, Messages, PastedCode, paste_menu};
use crate::tui::workspace::Workspace;

impl App {
    /// The menu that offers to open the text as a new program. There is one for any code outside
    /// the editor, and in the editor for code in another language.
    pub(super) fn offer_for_paste(&self, text: &str) -> Option<Menu> {
        if !matches!(self.mode, Mode::Panes) || self.lesson.is_some() {
            return None;
        }
        let current_dialect = self.debugger().untranslated_program().dialect();
        let editor_dialect = self.editor.is_open().then_some(current_dialect);
        let dialect = match editor_dialect {
            Some(editor_dialect) => plainly_other_language(text, editor_dialect)?,
            None => language_of_code(text)?,
        };
        Some(paste_menu(PastedCode {
            // Terminals paste a line break as a carriage return.
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
            dialect,
            editor_dialect,
            would_drop_changes: self.editor.has_unsaved_text(),
        }))
    }

    /// Replaces the session with one on this text. The text goes in through the editor, which can
    /// hold it even if it does not parse, and which asks before it is lost.
    pub(super) fn open_new_program(
        &mut self,
        dialect: Dialect,
        text: &str,
    ) -> Result<(), Diagnostic> {
        if text.len() > Draft::MAX_KIB * 1024 {
            let cause = format!("the editor cannot hold more than {} KiB", Draft::MAX_KIB);
            return Err(Diagnostic::new(cause).help("save the program to a file, and open that"));
        }
        let debugger = self.debugger().new_empty_session(dialect).map_err(wording::open_error)?;
        let no_scripts = Vec::new();
        self.shared.player.stop();
        self.shared.messages = Messages::default();
        self.shared.workspace = Workspace::new(&debugger, self.shared.workspace.appearance);
        self.shared.console = Console::new(debugger, no_scripts);
        self.has_asked_for_input = false;
        self.editor.discard_draft();
        self.editor.replace_text(text, &mut self.shared)?;
        if self.editor.has_error() {
            self.editor.open(&mut self.shared);
        }
        Ok(())
    }
}
