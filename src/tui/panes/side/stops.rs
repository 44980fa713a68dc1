//! The Stops pane: the breakpoints, watches and catches, with a mark on those that stopped the run.
//!
//! Each of those is a *stop point*. A *watch* stops when a cell changes, a *catch* at a kind of
//! event such as output, and a *when* once a condition holds.

use ratatui::style::Style;

use super::list::{Items, List, ListRow, first_item_in_view};
use crate::console::wording;
use crate::debugger::{Debugger, StopKind, StopPoint};
use crate::tui::events::KeyCode;
use crate::tui::keys::{self, Binding, Hint, hints};
use crate::tui::paint::{BOLD, sanitized};
use crate::tui::pane::{Pane, PaneContext};
use crate::tui::request::{Request, Requests, Selection};

pub const DELETE: Binding = Binding::new(&[KeyCode::Char('d'), KeyCode::Delete], "delete");

struct Stops;

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    List::<Stops>::boxed()
}

/// Whether this stop point ended the latest move.
fn is_hit(point: &StopPoint, debugger: &Debugger) -> bool {
    debugger.last_stop_reason().is_some_and(|reason| reason.involves(point.id))
}

impl Items for Stops {
    const NAME: &'static str = "Stops";

    fn count(debugger: &Debugger) -> usize {
        debugger.stops().points.len()
    }

    /// The first while the pane has the focus. Otherwise the one that was hit, or else the newest.
    fn default_item(PaneContext { debugger, is_focused, .. }: PaneContext) -> usize {
        let points = &debugger.stops().points;
        let hit = points.iter().position(|point| is_hit(point, debugger));
        if is_focused { 0 } else { hit.unwrap_or(points.len() - 1) }
    }

    fn rows(current_item: usize, context: PaneContext) -> Vec<ListRow> {
        let debugger = context.debugger;
        let row = |(item, point): (usize, &StopPoint)| {
            // For example, `2 (off) break 8:1`.
            let text = sanitized(&format!(
                "{}{} {}",
                point.id,
                wording::stop_state_suffix(point),
                wording::stop_command(point, debugger)
            ));
            let is_hit = is_hit(point, debugger);
            ListRow { item, text, style: if is_hit { BOLD } else { Style::new() }, is_hit }
        };
        let shown = debugger
            .stops()
            .points
            .iter()
            .enumerate()
            .skip(first_item_in_view(current_item, context));
        shown.take(context.area().height.into()).map(row).collect()
    }

    fn placeholder(_: &Debugger) -> &'static str {
        "b sets a breakpoint"
    }

    fn hints() -> Vec<Hint> {
        hints(&[keys::UP, DELETE, keys::ZOOM, keys::NEXT_PANE])
    }

    fn subject(item: usize, debugger: &Debugger) -> Option<Selection> {
        match debugger.stops().points[item].kind {
            StopKind::Break(pc) => Some(Selection::Code(debugger.program().offset(pc))),
            StopKind::Watch(cell) | StopKind::ReadWatch(cell) => Some(Selection::Cell(cell)),
            StopKind::Catch(_) | StopKind::When => None,
        }
    }

    fn press(key: Binding, item: Option<usize>, debugger: &Debugger) -> Option<Requests> {
        let point = &debugger.stops().points[item?];
        (key == DELETE).then(|| vec![Request::delete_stop(point.id)])
    }

    fn handle_global_key(key: Binding, debugger: &Debugger) -> Requests {
        match key {
            DELETE if Self::count(debugger) == 0 => {
                vec![Request::say("there is no stop to delete")]
            }
            DELETE => vec![Request::say("select a stop first: Tab goes to the Stops pane")],
            _ => Vec::new(),
        }
    }
}
