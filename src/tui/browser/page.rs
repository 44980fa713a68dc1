//! The app as the page's JavaScript (the *script*) drives it. Long work is done a *slice* of a few
//! milliseconds at a time, so that the browser stays responsive.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use wasm_bindgen::prelude::wasm_bindgen;

use super::{rows, script, translate};
use crate::host::clock::Instant;
use crate::source::Diagnostic;
use crate::tui::app::{App, EventLoopAction, WORK_SLICE};
use crate::tui::events::UserEvent;
use crate::tui::paint::Theme;
use crate::tui::setup::ScreenSetup;

/// One debugger in a web page. The names of the exported methods are those that the script calls.
#[wasm_bindgen]
pub struct Page {
    app: App,
    last_frame: Buffer,
    /// Whether the user has done something since the last frame.
    has_unshown_event: bool,
}

impl Page {
    pub fn new(setup: ScreenSetup) -> Self {
        std::panic::set_hook(Box::new(|panic| script::panicked(&panic.to_string())));
        Self {
            app: App::new(setup, Theme::Colour),
            last_frame: Buffer::default(),
            has_unshown_event: false,
        }
    }

    pub fn app(&self) -> &App {
        &self.app
    }

    fn handle(&mut self, event: UserEvent) {
        self.app.handle(event);
        self.has_unshown_event = true;
        self.carry_out_action();
    }

    /// Whether a key's command is done but not drawn yet. Background work must not delay that
    /// frame.
    fn is_result_ready(&self) -> bool {
        self.has_unshown_event && !self.app.is_busy()
    }

    /// Does what the app has asked of the page, if anything.
    fn carry_out_action(&mut self) {
        match self.app.take_action() {
            Some(EventLoopAction::Quit) => script::quit(),
            Some(EventLoopAction::Copy(text)) => script::copy(&text),
            Some(EventLoopAction::Edit { .. }) => self.app.report(
                &Diagnostic::new("a page cannot start another editor").help("E opens bfdbg's own"),
            ),
            Some(EventLoopAction::Suspend | EventLoopAction::Redraw) | None => {}
        }
    }
}

#[wasm_bindgen]
impl Page {
    /// Handles a key. Returns false if it is left to the browser.
    pub fn press(&mut self, event: &web_sys::KeyboardEvent) -> bool {
        let Some(key) = translate::key(event) else { return false };
        self.handle(UserEvent::Key(key));
        true
    }

    /// Types text that came with no key event, such as a letter composed with an accent key, or
    /// text from a touch screen.
    #[wasm_bindgen(js_name = typeText)]
    pub fn type_text(&mut self, text: &str) {
        for typed in text.chars() {
            self.handle(UserEvent::Key(translate::key_for_character(typed)));
        }
    }

    pub fn paste(&mut self, text: String) {
        self.handle(UserEvent::Paste(text));
    }

    /// Handles a mouse event at column `x` of row `y`.
    pub fn point(&mut self, event: &web_sys::MouseEvent, x: u16, y: u16) {
        if let Some(event) = translate::mouse(event, Position::new(x, y)) {
            self.handle(UserEvent::Mouse(event));
        }
    }

    /// Whether a drag that starts here is for the app. Any other selects the page's text.
    #[wasm_bindgen(js_name = takesDragFrom)]
    pub fn takes_drag_from(&self, x: u16, y: u16) -> bool {
        self.app.takes_drag_from(Position::new(x, y))
    }

    /// Works for one slice. Returns whether the screen may have changed.
    pub fn work(&mut self) -> bool {
        let slice = if self.is_result_ready() { Duration::ZERO } else { WORK_SLICE };
        let has_changed = self.app.poll(Instant::now() + slice);
        self.carry_out_action();
        has_changed
    }

    /// How long the script may wait before calling `work` again. `None` means until the next frame
    /// is drawn, or until the user does something.
    #[wasm_bindgen(js_name = millisecondsToSleep)]
    pub fn milliseconds_to_sleep(&self) -> Option<f64> {
        if self.is_result_ready() {
            return None;
        }
        self.app.poll_timeout().map(|time| time.as_secs_f64() * 1000.0)
    }

    /// Draws a frame of this size. A row that has not changed is left alone, so that text in it
    /// stays selected.
    pub fn draw(&mut self, columns: u16, rows: u16) {
        let mut frame = Buffer::empty(Rect::new(0, 0, columns, rows));
        let caret = self.app.draw(&mut frame);
        let mut old_rows = self.last_frame.content.chunks(self.last_frame.area.width.max(1).into());
        for (row, y) in frame.content.chunks(columns.max(1).into()).zip(0..) {
            if old_rows.next() != Some(row) {
                rows::show_row(y, row);
            }
        }
        script::show_caret(caret.map(|position| position.x), caret.map(|position| position.y));
        self.last_frame = frame;
        self.has_unshown_event = false;
    }

    /// The editor's text, if it has unsaved changes.
    #[wasm_bindgen(js_name = unsavedText)]
    pub fn unsaved_text(&self) -> Option<String> {
        self.app.unsaved_text().map(str::to_owned)
    }

    /// The name for the page's title.
    pub fn name(&self) -> String {
        let program_name = || self.app.debugger().untranslated_program().source().name();
        self.app.lesson_name().map_or_else(program_name, |_| "Lessons").to_owned()
    }

    /// A line for each lesson that has a score.
    pub fn scores(&self) -> Vec<String> {
        self.app.scores()
    }
}
