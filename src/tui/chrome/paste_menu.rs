//! The menu that offers to open pasted code as a new program.

use super::menu::{Menu, MenuItem};
use crate::lang::Dialect;
use crate::tui::keys;
use crate::tui::request::Request;

/// Pasted text that has not been put anywhere yet.
pub struct PastedCode {
    pub text: String,
    /// The language that the text seems to be in.
    pub dialect: Dialect,
    /// The language of the editor, if the text was pasted into that.
    pub editor_dialect: Option<Dialect>,
    /// Whether the editor has unsaved text, which a new program would drop.
    pub would_drop_changes: bool,
}

pub fn paste_menu(pasted: PastedCode) -> Menu {
    let PastedCode { text, dialect, editor_dialect, would_drop_changes } = pasted;
    let item = |line: String, hint: &'static str, request: Request| MenuItem {
        lines: vec![line],
        actions: vec![(keys::ENTER.with_hint(hint), vec![request])],
    };
    let loss = if would_drop_changes { ", and drop your unsaved changes" } else { "" };
    let line = format!("open it as a new program{loss}");
    let mut items = vec![item(line, "open it", Request::OpenNewProgram(dialect, text.clone()))];
    if let Some(editor_dialect) = editor_dialect {
        let line = format!("paste it into this {editor_dialect} program");
        items.push(item(line, "paste it", Request::PasteIntoEditor(text)));
    } else if would_drop_changes {
        items.push(item("go back to the editor".to_owned(), "go back", Request::OpenEditor));
    }
    Menu {
        // Enter alone must not lose anything.
        selected: if would_drop_changes { 1 } else { 0 },
        ..Menu::new("Pasted code", format!("it looks like {dialect}"), items)
    }
}
