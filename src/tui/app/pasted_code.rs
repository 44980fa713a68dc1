//! Lets pasted code become a new program.

use crate::console::{Console, wording};
use crate::debugger::Debugger;
use crate::lang::{Dialect, languages_of_code, plainly_other_language};
use crate::source::{Diagnostic, Draft, with_line_feeds};
use crate::tui::chrome::{Menu, Messages, PastedCode, paste_menu};
use crate::tui::editor::EditorController;
use crate::tui::shared_state::SharedState;
use crate::tui::workspace::Workspace;

/// The menu that offers to open the text as a new program. There is one for any code outside the
/// editor, and in the editor for code in another language.
pub fn offer_for_paste(text: &str, editor: &EditorController, debugger: &Debugger) -> Option<Menu> {
    let program = debugger.untranslated_program();
    let editor_dialect = editor.is_open().then_some(program.dialect());
    let dialects = match editor_dialect {
        Some(editor_dialect) => Vec::from_iter(plainly_other_language(text, editor_dialect)),
        None => languages_of_code(text),
    };
    if dialects.is_empty() {
        return None;
    }
    let is_only_copy = debugger.file().is_none() && !program.source().text().is_empty();
    // What was only pasted can be had again from where it was copied.
    let would_drop_text =
        (editor.has_unsaved_text() || is_only_copy) && !editor.holds_unchanged_paste();
    Some(paste_menu(PastedCode {
        // Terminals paste a line break as a carriage return.
        text: with_line_feeds(text),
        dialects,
        editor_dialect,
        would_drop_text,
    }))
}

/// Replaces the session with one on this text. The text goes in through the editor, which can hold
/// it even if it does not parse, and which asks before it is lost.
pub fn open_new_program(
    dialect: Dialect,
    text: &str,
    editor: &mut EditorController,
    shared: &mut SharedState,
) -> Result<(), Diagnostic> {
    if text.len() > Draft::MAX_KIB * 1024 {
        let cause = format!("the editor cannot hold more than {} KiB", Draft::MAX_KIB);
        return Err(Diagnostic::new(cause).help("save the program to a file, and open that"));
    }
    let debugger = shared.debugger().new_empty_session(dialect).map_err(wording::open_error)?;
    let no_scripts = Vec::new();
    shared.player.stop();
    shared.messages = Messages::default();
    shared.workspace = Workspace::new(&debugger, shared.workspace.appearance);
    shared.console = Console::new(debugger, no_scripts);
    editor.start_pasted_program(text, shared)
}
