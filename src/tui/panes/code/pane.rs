//! The Code pane: selecting a command, breaking on it, running to it, and searching.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Size};
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::find::find_in_code;
use super::listing::{ClickedOn, Listing};
use crate::console::wording;
use crate::debugger::{Debugger, Profile, Status, StopKind, StopReason};
use crate::lang::{Pc, Program, Warning};
use crate::source::Offset;
use crate::tui::events::KeyCode::Char;
use crate::tui::keys::{self, Binding, Hint, Navigation, hints};
use crate::tui::paint::{clipped, drawable, on_bottom_border};
use crate::tui::pane::{Pane, PaneEvent, PanePlace, Scene};
use crate::tui::request::{Purpose, Request, Requests, Selection, Tone};
use crate::vm::Comparison;

pub const BREAK: Binding = Binding::new(&[Char('b')], "break");
pub const RUN_TO: Binding = Binding::new(&[Char('t')], "run to here");

pub const WHEEL_ROWS: i32 = 3;

#[derive(Default)]
struct CodePane {
    top: Offset,
    /// With nothing selected, the pane follows the run.
    selection: Option<Offset>,
    /// The wheel has moved the text away from whatever it was following.
    is_scrolled: bool,
}

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    Box::<CodePane>::default()
}

impl Pane for CodePane {
    fn name(&self) -> &'static str {
        "Code"
    }

    /// The size is rounded up, so that it seldom changes while the program is being written.
    fn place(&self, debugger: &Debugger) -> PanePlace {
        const BYTES_MEASURED: usize = 1 << 13;
        let text = debugger.program().source().text();
        let lines = text[..text.floor_char_boundary(BYTES_MEASURED)].lines();
        let widest = lines.clone().map(UnicodeWidthStr::width).max().unwrap_or(0);
        let rows = if text.len() > BYTES_MEASURED { BYTES_MEASURED } else { lines.count() };
        // With the borders, the gutter and the row of marks.
        PanePlace::Code(Size::new(
            (widest + 9).next_multiple_of(12) as u16,
            (rows + 3).next_multiple_of(6) as u16,
        ))
    }

    fn draw(&mut self, buffer: &mut Buffer, scene: Scene) -> String {
        let mut listing = self.listing(scene);
        if !self.is_scrolled {
            self.top = listing.follow();
        }
        listing.draw(buffer);
        if let Some(warning) = listing.warning() {
            draw_warning(buffer, scene, warning, listing.program);
        }
        let program = scene.debugger.program();
        let pc = self.selected_command(scene.debugger);
        if pc == program.end() || (listing.cursor == program.end() && self.selection.is_none()) {
            return if program.ops().is_empty() { "no commands" } else { "at the end" }.to_owned();
        }
        let is_current = |profile: &&Profile| profile.step == scene.debugger.machine().now.step;
        let heat =
            listing.profile.filter(is_current).map(|profile| match profile.count(program, pc) {
                0 if pc == listing.cursor => " reached for the first time".to_owned(),
                count => format!(" {}", wording::times_run(count)),
            });
        let shift =
            listing.shift_at(pc).map(|shift| format!(" · each turn moves the pointer {shift:+}"));
        let role = if self.selection.is_some() { "selected " } else { "" };
        format!("{role}{}{}", program.position(pc), heat.or(shift).unwrap_or_default())
    }

    fn hints(&self, debugger: &Debugger) -> Vec<Hint> {
        use keys::{BACK, CONTINUE, NEXT_PANE, ORIGIN, PLAY, STEP};
        if debugger.program().ops().is_empty() {
            hints(&[keys::WRITE])
        } else if self.selection.is_some() {
            hints(&[keys::LEFT, BREAK, RUN_TO, STEP, CONTINUE, NEXT_PANE])
        } else if matches!(debugger.comparison(), Some(Comparison::Wrong(_) | Comparison::Short)) {
            hints(&[keys::FIX, keys::FOLLOW, keys::HISTORY, BACK, STEP, keys::RESTART, NEXT_PANE])
        } else if debugger.last_stop().is_some_and(StopReason::is_at_false_assertion) {
            hints(&[keys::FIX, keys::FOLLOW, keys::HISTORY, BACK, STEP, CONTINUE, NEXT_PANE])
        } else if matches!(debugger.status(), Status::Halted | Status::Fault(_)) {
            hints(&[
                BACK,
                keys::CONTINUE_BACK,
                keys::RESTART,
                ORIGIN,
                NEXT_PANE,
                keys::HEAT,
                keys::PLAY_BACK,
            ])
        } else if debugger.original().is_some() {
            hints(&[
                STEP,
                BACK,
                keys::STEP_ORIGINAL,
                keys::BACK_ORIGINAL,
                CONTINUE,
                PLAY,
                NEXT_PANE,
            ])
        } else if debugger.are_hashes_muted() || debugger.program().abridged().is_some() {
            hints(&[STEP, keys::NEXT_LINE, keys::PREV_LINE, CONTINUE, BREAK, BACK, NEXT_PANE])
        } else {
            let is_in_loop = debugger.program().innermost(debugger.machine().now.pc).is_some();
            let onwards = if is_in_loop { keys::ITERATE } else { PLAY };
            hints(&[
                STEP,
                BACK,
                keys::NEXT,
                onwards,
                CONTINUE,
                BREAK,
                NEXT_PANE,
                ORIGIN,
                keys::FINISH,
            ])
        }
    }

    fn select(&mut self, motion: Navigation, scene: Scene) -> Requests {
        let program = scene.debugger.program();
        let offset = self.selected_offset(scene.debugger);
        let pc = self.selected_command(scene.debugger);
        let start_of = |pc: Option<Pc>| {
            pc.filter(|&pc| pc < program.end()).map_or(offset, |pc| program.offset(pc))
        };
        let listing = self.listing(scene);
        let page = i32::from(scene.area().height.max(1));
        let whole = |pc: Pc| program.fold_of(pc).unwrap_or(pc..pc.next());
        vec![select(match motion {
            Navigation::Left => start_of(whole(pc).start.previous().map(|pc| whole(pc).start)),
            Navigation::Right if program.offset(pc) > offset => start_of(Some(pc)),
            Navigation::Right => start_of(Some(whole(pc).end)),
            Navigation::Up => listing.rows_away(offset, -1),
            Navigation::Down => listing.rows_away(offset, 1),
            Navigation::PageUp => listing.rows_away(offset, -page),
            Navigation::PageDown => listing.rows_away(offset, page),
            Navigation::Home => start_of(Some(Pc(0))),
            Navigation::End => start_of(program.end().previous()),
        })]
    }

    fn click(&mut self, at: Position, scene: Scene) -> Requests {
        let listing = self.listing(scene);
        let program = scene.debugger.program();
        match listing.hit(at) {
            Some(ClickedOn::Text(offset)) => vec![select(offset)],
            Some(ClickedOn::Gutter(row)) => {
                // The dot stands for any breakpoint in its row, so a click on it removes one.
                let mut offsets = listing.breakpoints.iter().map(|&pc| program.offset(pc));
                let offset = offsets.find(|offset| row.contains(offset)).unwrap_or(row.start);
                vec![with_command(offset, scene.debugger, toggle_breakpoint)]
            }
            None => Vec::new(),
        }
    }

    fn scroll(&mut self, motion: Navigation, scene: Scene) -> Requests {
        self.top = self.listing(scene).scrolled(if motion == Navigation::Up {
            -WHEEL_ROWS
        } else {
            WHEEL_ROWS
        });
        self.is_scrolled = true;
        Vec::new()
    }

    fn hear(&mut self, pane_event: PaneEvent, Scene { debugger, .. }: Scene) -> Requests {
        let on_selection =
            |request| vec![with_command(self.selected_offset(debugger), debugger, request)];
        match pane_event {
            PaneEvent::Key(BREAK) => return on_selection(toggle_breakpoint),
            PaneEvent::Key(RUN_TO) => return on_selection(run_to),
            PaneEvent::Key(keys::SEARCH) => {
                return vec![Request::Ask(Purpose::Search, String::new())];
            }
            PaneEvent::Search(text) => return self.search(text, debugger),
            PaneEvent::Select(Selection::Code(offset)) => {
                (self.selection, self.is_scrolled) = (Some(offset), false)
            }
            PaneEvent::Deselect => *self = Self { top: self.top, ..Self::default() },
            PaneEvent::Reloaded => *self = Self::default(),
            _ => {}
        }
        Vec::new()
    }
}

impl CodePane {
    fn listing<'a>(&self, scene: Scene<'a>) -> Listing<'a> {
        let debugger = scene.debugger;
        let cursor = debugger.machine().now.pc;
        let breakpoint = |kind| if let StopKind::Break(pc) = kind { Some(pc) } else { None };
        Listing {
            selection: self.selection,
            culprit: cursor
                .previous()
                .filter(|_| debugger.last_stop().is_some_and(StopReason::is_at_wrong_output)),
            breakpoints: debugger
                .stops()
                .points
                .iter()
                .filter_map(|point| breakpoint(point.kind))
                .collect(),
            profile: debugger.live_profile(),
            expansion: debugger.original().map(|original| {
                let translation = &original.translation;
                let pc = original.translation.original_of(cursor);
                translation.expansion_start(pc)..translation.expansion_start(pc.next())
            }),
            ..Listing::plain(scene, debugger.program(), cursor, self.top)
        }
    }

    fn selected_offset(&self, debugger: &Debugger) -> Offset {
        let program = debugger.program();
        let pc = debugger.machine().now.pc;
        // Once the program has halted, its last command stands in.
        let pc = if pc == program.end() { pc.previous().unwrap_or(pc) } else { pc };
        self.selection.unwrap_or(program.offset(pc))
    }

    fn selected_command(&self, debugger: &Debugger) -> Pc {
        debugger.program().command_from(self.selected_offset(debugger))
    }

    /// Selects the next match after the selection, going round at the end.
    fn search(&self, typed: &str, debugger: &Debugger) -> Requests {
        let program = debugger.program();
        let text = program.source().text();
        let from = self.selected_offset(debugger).index() + 1;
        let Some(Range { start: at, .. }) = find_in_code(typed, text, from, program.dialect())
        else {
            return vec![Request::Say(Tone::Error, format!("`{typed}` is not in the code"))];
        };
        let position = program.source().position(Offset::new(at));
        vec![
            select(Offset::new(at)),
            Request::FocusHome,
            Request::say(format!("found at {position}; / and Enter finds the next")),
        ]
    }
}

fn draw_warning(buffer: &mut Buffer, scene: Scene, warning: &Warning, program: &Program) {
    let position = program.source().position(warning.span.start);
    let message = wording::warning(warning, program).message;
    let text = clipped(
        &drawable(&format!("! {position} {message}")),
        scene.outline.width.saturating_sub(4).into(),
    );
    on_bottom_border(buffer, scene.outline, Span::styled(text, scene.look.theme.loops()));
}

fn select(offset: Offset) -> Request {
    Request::Select(Selection::Code(offset))
}

fn toggle_breakpoint(pc: Pc, debugger: &Debugger) -> Request {
    match debugger.stops().find(StopKind::Break(pc)) {
        Some(id) => Request::delete_stop(id),
        None => Request::command(format!("break {}", debugger.program().position(pc))),
    }
}

fn run_to(pc: Pc, debugger: &Debugger) -> Request {
    Request::command(format!("until {}", debugger.program().position(pc)))
}

/// Makes a request about the first command at or after `offset`. If there is no such command, the
/// request is to show an error.
fn with_command(
    offset: Offset,
    debugger: &Debugger,
    make_request: fn(Pc, &Debugger) -> Request,
) -> Request {
    let program = debugger.program();
    let pc = program.command_from(offset);
    if pc < program.end() {
        return make_request(pc, debugger);
    }
    let error = wording::no_command_from(program.source().position(offset), program);
    Request::Say(Tone::Error, error.summary())
}
