//! The Dumps pane: the cells that `#` and 💩 have dumped so far. 💩 is Boop's dump command.
//!
//! In a program that seems to use `#` for comments, `#` is *muted*: it dumps nothing until the user
//! turns dumps on.

use ratatui::style::Style;

use super::list::{Items, List, ListRow, text_width};
use crate::debugger::{Debugger, DumpStops};
use crate::lang::{Dialect, HashMode, Op};
use crate::tui::events::KeyCode;
use crate::tui::keys::{self, Binding, Hint, hints};
use crate::tui::paint::{DIM, wrapped};
use crate::tui::pane::{Pane, PaneContext};
use crate::tui::request::{Request, Requests, Selection};

/// Chooses whether a run stops at each dump.
pub const TOGGLE: Binding = Binding::new(&[KeyCode::Char('#')], "stop/no stop");

/// The rows that the pane asks for, if the program can dump at all.
const MAX_ROWS: usize = 6;
/// A narrower pane shows only what was dumped, without its position and step.
const MIN_WIDTH_FOR_FULL_LINE: u16 = 40;

struct Dumps;

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    List::<Dumps>::boxed()
}

impl Items for Dumps {
    const NAME: &'static str = "Dumps";

    fn count(debugger: &Debugger) -> usize {
        debugger.dumps().len()
    }

    fn max_rows(debugger: &Debugger) -> usize {
        if debugger.program().has_op(Op::dumps) && !debugger.are_hashes_muted() {
            MAX_ROWS
        } else {
            0
        }
    }

    fn default_item(context: PaneContext) -> usize {
        Self::count(context.debugger) - 1
    }

    /// The current dump is shown from its start, with earlier ones above it. Later ones fill any
    /// rows that are left.
    fn rows(current_item: usize, context: PaneContext) -> Vec<ListRow> {
        let dumps = context.debugger.dumps();
        let program = context.debugger.program();
        let width = text_width(context);
        let height = usize::from(context.area().height);
        let rows_of = |item: usize| {
            let text = if width < MIN_WIDTH_FOR_FULL_LINE {
                dumps[item].text(program)
            } else {
                dumps[item].line(program)
            };
            let style = if item == current_item { Style::new() } else { DIM };
            // Boop's emoji are shown as ASCII, if the user has chosen that.
            let parts = wrapped(&context.appearance.with_cat_style(&text), width, height);
            parts.into_iter().map(move |part| ListRow::new(item, part, style))
        };
        // Fill upwards from the current dump, and then downwards.
        let mut rows: Vec<ListRow> =
            (0..=current_item).rev().flat_map(|item| rows_of(item).rev()).take(height).collect();
        rows.reverse();
        rows.into_iter()
            .chain((current_item + 1..dumps.len()).flat_map(rows_of))
            .take(height)
            .collect()
    }

    fn placeholder(debugger: &Debugger) -> &'static str {
        if debugger.are_hashes_muted() || debugger.program().syntax().hash == HashMode::Comment {
            "# is a comment"
        } else if debugger.program().dialect() == Dialect::Boop {
            "💩 dumps here"
        } else {
            "# dumps here"
        }
    }

    fn title_detail(debugger: &Debugger) -> Option<String> {
        match debugger.stops().at_dumps {
            DumpStops::On => None,
            DumpStops::Off if debugger.are_hashes_muted() => Some("off".to_owned()),
            DumpStops::Off => Some(format!("{}, no stop", Self::count(debugger))),
        }
    }

    fn hints() -> Vec<Hint> {
        hints(&[keys::UP, keys::ENTER, TOGGLE, keys::ZOOM, keys::NEXT_PANE])
    }

    fn subject(item: usize, debugger: &Debugger) -> Option<Selection> {
        Some(Selection::Code(debugger.program().offset(debugger.dumps()[item].pc)))
    }

    fn handle_global_key(key: Binding, debugger: &Debugger) -> Requests {
        match (key, debugger.stops().at_dumps) {
            (TOGGLE, DumpStops::On) => vec![Request::command("dumps off")],
            (TOGGLE, DumpStops::Off) => vec![Request::command("dumps on")],
            _ => Vec::new(),
        }
    }

    fn press(key: Binding, item: Option<usize>, debugger: &Debugger) -> Option<Requests> {
        let dump = &debugger.dumps()[item?];
        (key == keys::ENTER).then(|| vec![Request::command(format!("goto {}", dump.step.0))])
    }
}
