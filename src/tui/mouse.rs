//! The mouse selects, sets breakpoints in the gutter, scrolls, and drags the timeline.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::app::{App, Mode};
use super::keys::{Action, Motion};
use super::panes::code::{Hit, Listing};
use super::panes::{header, lists, stream, tape};
use super::view::Pane;
use crate::debugger::{Command, Expr, StopKind};
use crate::lang::Dialect;

const WHEEL_ROWS: i32 = 3;

impl App {
    pub fn point(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        match (&self.mode, mouse.kind) {
            (Mode::Page(_), MouseEventKind::ScrollUp) => self.scroll_page(Motion::Up),
            (Mode::Page(_), MouseEventKind::ScrollDown) => self.scroll_page(Motion::Down),
            (Mode::Page(_), MouseEventKind::Down(_))
            | (Mode::DraggingTimeline, MouseEventKind::Up(_)) => self.mode = Mode::Keys,
            (Mode::DraggingTimeline, MouseEventKind::Drag(_)) => self.drag_timeline(at.x),
            (Mode::Keys | Mode::DraggingTimeline, MouseEventKind::Down(MouseButton::Left)) => {
                self.click(at)
            }
            (Mode::Keys | Mode::Prompt(_), MouseEventKind::ScrollUp) => self.scroll(at, Motion::Up),
            (Mode::Keys | Mode::Prompt(_), MouseEventKind::ScrollDown) => {
                self.scroll(at, Motion::Down)
            }
            _ => {}
        }
    }

    fn click(&mut self, at: Position) {
        self.messages.clear();
        if header::timeline(self).contains(at) {
            self.mode = Mode::DraggingTimeline;
            return self.drag_timeline(at.x);
        }
        let Some(pane) = self.layout.pane_at(at) else { return };
        if self.layout.inner(pane).contains(at) {
            let selected = self.view.selected;
            match pane {
                Pane::Code => self.click_code(at),
                Pane::Tape => self.view.selected.cell = tape::cell_at(self, at).or(selected.cell),
                Pane::Input | Pane::Output
                    if self.debugger.program().dialect() == Dialect::Boolshit => {}
                Pane::Input => {
                    self.view.selected.input = stream::bit_at(self, pane, at).or(selected.input)
                }
                Pane::Output => {
                    self.view.selected.output = stream::bit_at(self, pane, at).or(selected.output)
                }
                Pane::Loops | Pane::Stops | Pane::Dumps => {
                    self.select_row(pane, lists::row_at(self, pane, at))
                }
            }
        }
        self.view.focus = pane;
    }

    fn click_code(&mut self, at: Position) {
        match Listing::code(self).hit(at) {
            Some(Hit::Text(offset)) => self.select_code(offset),
            Some(Hit::Gutter(row)) => {
                // The dot stands for any breakpoint in its row, so a click on it removes one.
                let program = self.debugger.program();
                let in_row =
                    self.debugger.stops().points.iter().find_map(|point| match point.kind {
                        StopKind::Break(pc) => {
                            Some(program.offset(pc)).filter(|offset| row.contains(offset))
                        }
                        _ => None,
                    });
                let before = self.view.selected;
                self.view.selected.code = Some(in_row.unwrap_or(row.start));
                self.act(Action::Break);
                self.view.selected = before;
            }
            None => {}
        }
    }

    fn scroll(&mut self, at: Position, motion: Motion) {
        match self.layout.pane_at(at) {
            Some(Pane::Code) => {
                let rows = if motion == Motion::Up { -WHEEL_ROWS } else { WHEEL_ROWS };
                self.view.code_top = Listing::code(self).scrolled(rows);
                self.view.selected.is_code_scrolled = true;
            }
            Some(pane) => self.select(pane, motion),
            None => {}
        }
    }

    fn drag_timeline(&mut self, x: u16) {
        self.messages.clear();
        self.perform(Command::Goto(Expr::number(header::step_at(self, x).0.cast_signed())));
    }
}
