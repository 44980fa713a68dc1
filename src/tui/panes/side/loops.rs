//! The Loops pane. It lists the loops that are running, innermost first. While the heat map is on,
//! it lists the *hottest* instead, which are those that have taken the most steps.
//!
//! The heat map is on exactly when the debugger has a *live profile*, its counts of what has run.
//! A *turn* is one pass through a loop's body. A *statement* is a comment that describes some code.

use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::list::{Items, List, ListRow, first_item_in_view, text_width};
use crate::console::wording;
use crate::debugger::{Debugger, Direction, Move, Profile, Profiling, WhichLoop};
use crate::lang::{LoopId, Statement};
use crate::tui::keys::{self, Binding, Hint, hints};
use crate::tui::paint::{BOLD, DIM, compact_count, sanitized};
use crate::tui::pane::{Pane, PaneContext};
use crate::tui::request::{Request, Requests, Selection};
use crate::vm::with_commas;

/// A program with more loops is taken to have statements, which keeps drawing quick.
const MAX_LOOPS_TO_CHECK: usize = 256;

struct Loops;

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    List::<Loops>::boxed()
}

fn listed_loops(debugger: &Debugger) -> Box<dyn Iterator<Item = LoopId> + '_> {
    match debugger.live_profile() {
        Some(profile) => Box::new(profile.hottest.iter().map(|row| row.id)),
        None => Box::new(debugger.program().enclosing_loops(debugger.machine().registers.pc)),
    }
}

/// The statement that describes a loop: the comment that its opening bracket comes under, if any.
fn statement(id: LoopId, debugger: &Debugger) -> Option<&Statement> {
    debugger.program().label(debugger.program().loop_by_id(id).open)
}

/// The longest text for a loop's row that fits in the pane, so that no number is ever cut.
fn row_text(item: usize, id: LoopId, context: PaneContext) -> String {
    let debugger = context.debugger;
    let program = debugger.program();
    let place = program.position(program.loop_by_id(id).open).to_string();
    let texts = match debugger.live_profile() {
        Some(profile) => hot_loop_texts(&place, item, profile),
        None => running_loop_texts(&place, id, debugger),
    };
    texts.into_iter().find(|text| text.width() <= text_width(context).into()).unwrap_or(place)
}

/// Ways to give a loop's share of all steps and its number of turns, longest first. `place` is its
/// line and column. The share leaves out the steps of inner loops.
fn hot_loop_texts(place: &str, rank: usize, profile: &Profile) -> Vec<String> {
    let hot_loop = profile.hottest[rank];
    let share = wording::share(hot_loop.own_steps, profile);
    let turns = compact_count(hot_loop.turns);
    vec![
        format!("{place:<7} {share:>6} ×{turns}"),
        format!("{place} {share} ×{turns}"),
        format!("{place} {share}"),
    ]
}

/// Ways to give a loop's turn and its drift, longest first. The drift is how far the pointer has
/// moved from where the loop was entered to where this turn began.
fn running_loop_texts(place: &str, id: LoopId, debugger: &Debugger) -> Vec<String> {
    let depth = debugger.program().loop_by_id(id).depth;
    let turn = debugger.machine().turns[depth as usize];
    let exact_turn = with_commas(turn);
    let rounded_turn = compact_count(turn);
    let mut long_drift = String::new();
    let mut short_drift = String::new();
    let mut shortest_drift = String::new();
    if let Some(drift) = debugger.drift(depth) {
        long_drift = format!("   {}", wording::drift(drift));
        // `▼` stands for the pointer, as in the Tape pane.
        if drift.cells() == 0 {
            short_drift = format!(" ▼{}", drift.at_entry);
        } else {
            short_drift = format!(" ▼{}→{} {:+}", drift.at_entry, drift.at_turn, drift.cells());
            shortest_drift = format!(" {:+}", drift.cells());
        }
    }
    vec![
        format!("{place:<6} turn {exact_turn}{long_drift}"),
        format!("{place:<6} turn {exact_turn}{short_drift}"),
        format!("{place} turn {rounded_turn}{short_drift}"),
        format!("{place} ×{rounded_turn}{short_drift}"),
        format!("{place} turn {rounded_turn}{shortest_drift}"),
        format!("{place} ×{rounded_turn}{shortest_drift}"),
    ]
}

impl Items for Loops {
    const NAME: &'static str = "Loops";

    fn count(debugger: &Debugger) -> usize {
        let running_count = debugger.program().depth(debugger.machine().registers.pc);
        debugger.live_profile().map_or(running_count, |profile| profile.hottest.len())
    }

    fn max_rows(debugger: &Debugger) -> usize {
        let program = debugger.program();
        let has_heat_map = debugger.live_profile().is_some();
        let loop_count = if has_heat_map { program.loops().len() } else { program.max_depth() };
        // Each loop may have a second row, for its statement.
        let loops = program.loops();
        let may_have_statements = loops.len() > MAX_LOOPS_TO_CHECK
            || loops.iter().any(|the_loop| program.label(the_loop.open).is_some());
        if may_have_statements { 2 * loop_count } else { loop_count }
    }

    fn rows(current_item: usize, context: PaneContext) -> Vec<ListRow> {
        let debugger = context.debugger;
        let height = usize::from(context.area().height);
        // Statements take only the rows that the loops leave over.
        let mut spare_rows = height.saturating_sub(Self::count(debugger));
        let mut rows = Vec::new();
        let mut previous_statement = None;
        let first = first_item_in_view(current_item, context);
        for (item, id) in listed_loops(debugger).enumerate().skip(first).take(height) {
            let style = if item == 0 { BOLD } else { Style::new() };
            rows.push(ListRow::new(item, row_text(item, id, context), style));
            let Some(statement) = statement(id, debugger) else { continue };
            if previous_statement != Some(statement) && spare_rows > 0 {
                rows.push(ListRow::new(item, sanitized(&format!(" {}", statement.text)), DIM));
                spare_rows -= 1;
            }
            previous_statement = Some(statement);
        }
        rows
    }

    fn placeholder(debugger: &Debugger) -> &'static str {
        if debugger.live_profile().is_some() { "no loop has run" } else { "not in a loop" }
    }

    fn title_detail(debugger: &Debugger) -> Option<String> {
        debugger.live_profile().is_some().then(|| "hottest".to_owned())
    }

    fn hints() -> Vec<Hint> {
        hints(&[keys::UP, keys::ITERATE, keys::FINISH, keys::HEAT_MAP, keys::ZOOM, keys::NEXT_PANE])
    }

    fn subject(item: usize, debugger: &Debugger) -> Option<Selection> {
        let program = debugger.program();
        let id = listed_loops(debugger).nth(item)?;
        Some(Selection::Code(program.offset(program.loop_by_id(id).open)))
    }

    /// Here the keys that iterate and finish act on the selected loop. The commands for those can
    /// only act on the innermost loop, so the move is requested directly.
    fn press(key: Binding, item: Option<usize>, debugger: &Debugger) -> Option<Requests> {
        let chosen = WhichLoop::Chosen(listed_loops(debugger).nth(item?)?);
        let requested_move = match key {
            keys::ITERATE => Move::Iterate(Direction::Forwards, chosen),
            keys::ITERATE_BACK => Move::Iterate(Direction::Backwards, chosen),
            keys::FINISH => Move::Finish(Direction::Forwards, chosen),
            keys::FINISH_BACK => Move::Finish(Direction::Backwards, chosen),
            _ => return None,
        };
        Some(vec![Request::StartMove(requested_move)])
    }

    fn handle_global_key(key: Binding, debugger: &Debugger) -> Requests {
        match (key, debugger.profiling()) {
            (keys::HEAT_MAP, Profiling::OnDemand) => vec![Request::command("profile")],
            (keys::HEAT_MAP, Profiling::Live) => vec![Request::HideHeatMap],
            _ => Vec::new(),
        }
    }
}
