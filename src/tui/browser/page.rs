//! The app, as the page's script drives it. Long work is done a slice at a time.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use wasm_bindgen::prelude::wasm_bindgen;

use super::{rows, script, translate};
use crate::host::clock::Instant;
use crate::source::Diagnostic;
use crate::tui::app::{App, Order, WORK_SLICE};
use crate::tui::events::UserEvent;
use crate::tui::paint::Theme;
use crate::tui::session::Session;

#[wasm_bindgen]
pub struct Page {
    app: App,
    shown: Buffer,
    /// Whether the user has done something since the last frame.
    owes_answer: bool,
}

impl Page {
    pub fn new(session: Session) -> Self {
        std::panic::set_hook(Box::new(|panic| script::panicked(&panic.to_string())));
        Self { app: App::new(session, Theme::Colour), shown: Buffer::default(), owes_answer: false }
    }

    pub fn app(&self) -> &App {
        &self.app
    }

    fn handle(&mut self, event: UserEvent) {
        self.app.handle(event);
        self.owes_answer = true;
        self.obey();
    }

    /// Work that nobody waits for must not hold up the frame that answers a key.
    fn awaits_frame(&self) -> bool {
        self.owes_answer && !self.app.is_busy()
    }

    fn obey(&mut self) {
        match self.app.take_order() {
            Some(Order::Quit) => script::quit(),
            Some(Order::Copy(text)) => script::copy(&text),
            Some(Order::Edit { .. }) => self.app.report(
                &Diagnostic::new("a page cannot start another editor").help("E opens bfdbg's own"),
            ),
            Some(Order::Suspend | Order::Redraw) | None => {}
        }
    }
}

#[wasm_bindgen]
impl Page {
    /// Says whether the key is the debugger's, and not the browser's.
    pub fn press(&mut self, event: &web_sys::KeyboardEvent) -> bool {
        translate::key(event).map(|key| self.handle(UserEvent::Key(key))).is_some()
    }

    /// For text that came from no one key, as after a dead key or from a touch screen.
    #[wasm_bindgen(js_name = typeText)]
    pub fn type_text(&mut self, text: &str) {
        text.chars().for_each(|own| self.handle(UserEvent::Key(translate::character(own))));
    }

    pub fn paste(&mut self, text: String) {
        self.handle(UserEvent::Paste(text));
    }

    pub fn point(&mut self, event: &web_sys::MouseEvent, x: u16, y: u16) {
        if let Some(event) = translate::mouse(event, Position::new(x, y)) {
            self.handle(UserEvent::Mouse(event));
        }
    }

    /// Any other drag selects the screen's text.
    #[wasm_bindgen(js_name = takesDragFrom)]
    pub fn takes_drag_from(&self, x: u16, y: u16) -> bool {
        self.app.takes_drag_from(Position::new(x, y))
    }

    /// Says whether the screen may have changed.
    pub fn work(&mut self) -> bool {
        let slice = if self.awaits_frame() { Duration::ZERO } else { WORK_SLICE };
        let has_changed = self.app.poll(Instant::now() + slice);
        self.obey();
        has_changed
    }

    /// `None` is until the next frame, or until the user does something.
    #[wasm_bindgen(js_name = millisecondsToSleep)]
    pub fn milliseconds_to_sleep(&self) -> Option<f64> {
        self.app
            .poll_timeout()
            .filter(|_| !self.awaits_frame())
            .map(|time| time.as_secs_f64() * 1000.0)
    }

    /// A row that has not changed is left alone, so that its text stays selected.
    pub fn draw(&mut self, columns: u16, rows: u16) {
        let mut frame = Buffer::empty(Rect::new(0, 0, columns, rows));
        let caret = self.app.draw(&mut frame);
        let mut before = self.shown.content.chunks(self.shown.area.width.max(1).into());
        for (row, y) in frame.content.chunks(columns.max(1).into()).zip(0..) {
            if before.next() != Some(row) {
                rows::show(y, row);
            }
        }
        script::show_caret(caret.map(|at| at.x), caret.map(|at| at.y));
        self.shown = frame;
        self.owes_answer = false;
    }

    #[wasm_bindgen(js_name = unsavedText)]
    pub fn unsaved_text(&self) -> Option<String> {
        self.app.unsaved_text().map(str::to_owned)
    }

    pub fn name(&self) -> String {
        let program = || self.app.debugger().file_program().source().name();
        self.app.lesson_name().map_or_else(program, |_| "Lessons").to_owned()
    }

    pub fn scores(&self) -> Vec<String> {
        self.app.scores()
    }
}
