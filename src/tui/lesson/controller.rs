//! Connects the lessons to the rest of the app: sets the debugger and the panes up for each page,
//! and intercepts keys.
//!
//! Until a lesson is finished, keys that could give an answer away are *turned off*. An *exercise*
//! is a page on which the learner writes a program in the editor, whose text is the *draft*.

use super::runner::{LessonRunner, NextView};
use crate::console::Console;
use crate::tui::keys::{self, Binding};
use crate::tui::pane::PaneEvent;
use crate::tui::request::{PromptKind, Request, Requests, Tone};
use crate::tui::shared_state::SharedState;
use crate::tui::workspace::Workspace;

impl LessonRunner {
    pub fn open_lesson(&mut self, index: usize, shared: &mut SharedState) -> Requests {
        self.open(index);
        self.show_page(shared)
    }

    /// Replaces the debugger and the panes with fresh ones, as the page describes them.
    pub fn show_page(&self, shared: &mut SharedState) -> Requests {
        // Stops any automatic stepping, and removes any error that stays on the screen.
        shared.player.stop();
        shared.messages.unpin();
        let no_scripts = Vec::new();
        shared.console = Console::new(self.debugger_for_page(shared.debugger().host()), no_scripts);
        shared.workspace = Workspace::new(shared.debugger(), shared.workspace.appearance);
        // A preset is a format that a pane starts in.
        for &preset in self.presets() {
            shared.workspace.broadcast(PaneEvent::Show(preset), &shared.console.debugger);
        }
        let debugger = shared.debugger();
        // If this step printed the tape (a *dump*), that is shown as a message too, since the Dumps
        // pane may not fit.
        if let Some(dump) =
            debugger.dumps().last().filter(|dump| dump.step == debugger.machine().registers.step)
        {
            shared.say(Tone::Plain, format!("dump {}", dump.line(debugger.program())));
        }
        let mut requests = vec![Request::DiscardDraft];
        if self.is_exercise() {
            requests.push(Request::OpenEditor);
        }
        if let Some(draft) = self.drafts.get(&self.page_id()) {
            requests.push(Request::ReplaceEditorText(draft.clone()));
        }
        requests.extend(self.prompt_for_answer(shared));
        requests
    }

    /// Turns the page when the learner has done what it asks.
    pub fn turn_page_if_done(&mut self, shared: &mut SharedState) -> Requests {
        let has_changed_page = !shared.debugger().is_busy() && self.check_goal(shared.debugger());
        if self.is_finished() {
            self.scores.finish(self.page_id().lesson);
        }
        if !has_changed_page {
            return Vec::new();
        }
        if self.is_exercise() { self.show_page(shared) } else { self.prompt_for_answer(shared) }
    }

    /// Handles a key that turns the page or is turned off. Returns `None` if the key is for the
    /// rest of the screen. `draft` is the editor's unsaved text.
    pub fn press(
        &mut self,
        key: Binding,
        draft: Option<&str>,
        shared: &mut SharedState,
    ) -> Option<Requests> {
        if let Some(draft) = draft {
            self.keep_draft(draft);
        }
        let next_view = match key {
            keys::ENTER if self.is_exercise() && !self.is_page_done() => {
                return Some(vec![Request::OpenEditor]);
            }
            // In an exercise, the key that looks for a repair shows the solution instead.
            keys::FIX if let Some(solution) = self.give_up() => {
                let message = "this is one solution; E and Ctrl-Z bring yours back";
                return Some(vec![Request::ReplaceEditorText(solution), Request::say(message)]);
            }
            keys::LESSONS => NextView::Menu,
            keys::ENTER => self.go_forward(),
            keys::BACKSPACE => self.go_back(),
            _ => return self.intercept_if_turned_off(key, shared),
        };
        let requests = match next_view {
            NextView::Page => self.show_page(shared),
            NextView::Menu => vec![Request::ListLessons],
        };
        Some(requests)
    }

    /// What to do instead of a key that is turned off, or `None` if it is allowed.
    fn intercept_if_turned_off(&self, key: Binding, shared: &mut SharedState) -> Option<Requests> {
        if self.allows(key) {
            return None;
        }
        if self.awaits_answer() {
            return Some(self.prompt_for_answer(shared));
        }
        let refusal = format!("{} is off until the lesson's last page", key.name());
        Some(vec![Request::say(refusal)])
    }

    /// Opens the prompt if the page has a question that is not answered yet.
    fn prompt_for_answer(&self, shared: &mut SharedState) -> Requests {
        if !self.awaits_answer() {
            return Vec::new();
        }
        shared.player.stop();
        shared.messages.clear();
        vec![Request::OpenPrompt(PromptKind::Answer, String::new())]
    }
}
