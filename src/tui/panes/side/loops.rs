//! The running loops, innermost first; with the heat map, the hottest.

use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::list::{Items, List, ListRow, first_shown, text_width};
use crate::console::wording;
use crate::debugger::{Debugger, Direction, Move, Profiling, WhichLoop};
use crate::lang::{LoopId, Statement};
use crate::tui::keys::{self, Binding, Hint, hints};
use crate::tui::paint::{BOLD, DIM, compact, drawable};
use crate::tui::pane::{Pane, Scene};
use crate::tui::request::{Request, Requests, Selection};
use crate::vm::grouped;

struct Loops;

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    List::<Loops>::boxed()
}

fn listed(debugger: &Debugger) -> Box<dyn Iterator<Item = LoopId> + '_> {
    match debugger.live_profile() {
        Some(profile) => Box::new(profile.hottest.iter().map(|row| row.id)),
        None => Box::new(debugger.program().enclosing(debugger.machine().now.pc)),
    }
}

fn statement(id: LoopId, debugger: &Debugger) -> Option<&Statement> {
    debugger.program().label(debugger.program().loop_at(id).open)
}

fn text(item: usize, id: LoopId, scene: Scene) -> String {
    let debugger = scene.debugger;
    let program = scene.debugger.program();
    let pair = program.loop_at(id);
    let place = program.position(pair.open).to_string();
    // From the fullest to the shortest, so that no number is ever cut.
    let choices = match debugger.live_profile() {
        Some(profile) => {
            let hot = profile.hottest[item];
            let share = wording::share(hot.own_steps, profile);
            let turns = compact(hot.turns);
            vec![
                format!("{place:<7} {share:>6} ×{turns}"),
                format!("{place} {share} ×{turns}"),
                format!("{place} {share}"),
            ]
        }
        None => {
            let turn = debugger.machine().turns[pair.depth as usize];
            let exact = grouped(turn);
            let about = compact(turn);
            let drift = debugger.drift(pair.depth);
            let in_words =
                drift.map(|drift| format!("   {}", wording::drift(drift))).unwrap_or_default();
            let [in_brief, at_least] = match drift {
                Some(drift) if drift.cells() != 0 => [
                    format!(" ▼{}→{} {:+}", drift.at_entry, drift.at_turn, drift.cells()),
                    format!(" {:+}", drift.cells()),
                ],
                _ => [
                    drift.map(|drift| format!(" ▼{}", drift.at_entry)).unwrap_or_default(),
                    String::new(),
                ],
            };
            vec![
                format!("{place:<6} turn {exact}{in_words}"),
                format!("{place:<6} turn {exact}{in_brief}"),
                format!("{place} turn {about}{in_brief}"),
                format!("{place} ×{about}{in_brief}"),
                format!("{place} turn {about}{at_least}"),
                format!("{place} ×{about}{at_least}"),
            ]
        }
    };
    choices.into_iter().find(|text| text.width() <= text_width(scene).into()).unwrap_or(place)
}

impl Items for Loops {
    const NAME: &'static str = "Loops";

    fn count(debugger: &Debugger) -> usize {
        let running = debugger.program().depth(debugger.machine().now.pc);
        debugger.live_profile().map_or(running, |profile| profile.hottest.len())
    }

    fn wanted_rows(debugger: &Debugger) -> usize {
        // Each may have a statement.
        2 * debugger
            .live_profile()
            .map_or(debugger.program().max_depth(), |_| debugger.program().loops().len())
    }

    fn rows(focus: usize, scene: Scene) -> Vec<ListRow> {
        let debugger = scene.debugger;
        let height = usize::from(scene.area().height);
        // Statements take only the rows that the loops leave over.
        let mut spare = height.saturating_sub(Self::count(debugger));
        let mut rows = Vec::new();
        let mut last = None;
        for (item, id) in listed(debugger).enumerate().skip(first_shown(focus, scene)).take(height)
        {
            rows.push(ListRow::new(
                item,
                text(item, id, scene),
                if item == 0 { BOLD } else { Style::new() },
            ));
            let own = statement(id, debugger);
            if let Some(new) = own.filter(|_| std::mem::replace(&mut last, own) != own && spare > 0)
            {
                rows.push(ListRow::new(item, drawable(&format!(" {}", new.text)), DIM));
                spare -= 1;
            }
        }
        rows
    }

    fn placeholder(debugger: &Debugger) -> &'static str {
        if debugger.live_profile().is_some() { "no loop has run" } else { "not in a loop" }
    }

    fn detail(debugger: &Debugger) -> Option<String> {
        debugger.live_profile().map(|_| "hottest".to_owned())
    }

    fn hints() -> Vec<Hint> {
        hints(&[keys::UP, keys::ITERATE, keys::FINISH, keys::HEAT, keys::ZOOM, keys::NEXT_PANE])
    }

    fn subject(item: usize, debugger: &Debugger) -> Option<Selection> {
        listed(debugger).nth(item).map(|id| {
            Selection::Code(debugger.program().offset(debugger.program().loop_at(id).open))
        })
    }

    fn press(key: Binding, item: Option<usize>, debugger: &Debugger) -> Option<Requests> {
        let which = WhichLoop::Chosen(listed(debugger).nth(item?)?);
        Some(vec![Request::Go(match key {
            keys::ITERATE => Move::Iterate(Direction::Forwards, which),
            keys::ITERATE_BACK => Move::Iterate(Direction::Backwards, which),
            keys::FINISH => Move::Finish(Direction::Forwards, which),
            keys::FINISH_BACK => Move::Finish(Direction::Backwards, which),
            _ => return None,
        })])
    }

    fn hear(key: Binding, debugger: &Debugger) -> Requests {
        match (key, debugger.profiling()) {
            (keys::HEAT, Profiling::OnDemand) => vec![Request::command("profile")],
            (keys::HEAT, Profiling::Live) => vec![Request::HideHeatMap],
            _ => Vec::new(),
        }
    }
}
