//! Keeps the run and the panes in step with a lesson.

use super::guide::{Guide, ShownNext};
use crate::console::Console;
use crate::tui::keys::{self, Binding};
use crate::tui::pane::PaneEvent;
use crate::tui::request::{Purpose, Request, Requests, Tone};
use crate::tui::workbench::Workbench;
use crate::tui::workspace::Workspace;

impl Guide {
    pub fn open_lesson(&mut self, index: usize, bench: &mut Workbench) -> Requests {
        self.open(index);
        self.show_page(bench)
    }

    /// Makes the run and the panes what the page describes, whatever has been done to them.
    pub fn show_page(&self, bench: &mut Workbench) -> Requests {
        bench.player.stop();
        bench.messages.unpin();
        bench.console = Console::new(self.debugger(bench.debugger().host()), Vec::new());
        bench.workspace = Workspace::new(bench.debugger(), bench.workspace.look);
        for &preset in self.presets() {
            bench.workspace.tell(PaneEvent::Show(preset), &bench.console.debugger);
        }
        let debugger = bench.debugger();
        // The Dumps pane may have no room.
        if let Some(dump) =
            debugger.dumps().last().filter(|dump| dump.step == debugger.machine().now.step)
        {
            bench.say(Tone::Plain, format!("dump {}", dump.line(debugger.program())));
        }
        let editor = self.is_exercise().then_some(Request::Write);
        [Request::DiscardDraft]
            .into_iter()
            .chain(editor)
            .chain(self.drafts.get(&self.place()).cloned().map(Request::Retype))
            .chain(self.prompt_for_answer(bench))
            .collect()
    }

    /// Turns the page when the learner has done what it asks.
    pub fn follow_run(&mut self, bench: &mut Workbench) -> Requests {
        let has_turned = !bench.debugger().is_busy() && self.check(bench.debugger());
        if self.is_finished() {
            self.scores.finish(self.place().0);
        }
        match has_turned {
            true if self.is_exercise() => self.show_page(bench),
            true => self.prompt_for_answer(bench),
            false => Vec::new(),
        }
    }

    /// `None` leaves the key to the rest of the screen.
    pub fn press(
        &mut self,
        key: Binding,
        draft: Option<&str>,
        bench: &mut Workbench,
    ) -> Option<Requests> {
        if let Some(draft) = draft {
            self.keep_draft(draft);
        }
        let turn = match key {
            keys::OPEN if self.is_exercise() && !self.is_page_done() => {
                return Some(vec![Request::Write]);
            }
            keys::FIX if let Some(solution) = self.give_up() => {
                let words = "this is one solution; E and Ctrl-Z bring yours back";
                return Some(vec![Request::Retype(solution), Request::say(words)]);
            }
            keys::LESSONS => ShownNext::Menu,
            keys::OPEN => self.go_on(),
            keys::PAGE_BACK => self.go_back(),
            _ if self.allows(key) => return None,
            _ if self.is_asking() => return Some(self.prompt_for_answer(bench)),
            _ => {
                let refusal = format!("{} is off until the lesson's last page", key.name());
                return Some(vec![Request::say(refusal)]);
            }
        };
        Some(match turn {
            ShownNext::Page => self.show_page(bench),
            ShownNext::Menu => vec![Request::ListLessons],
        })
    }

    /// It does nothing on a page that has no open question.
    fn prompt_for_answer(&self, bench: &mut Workbench) -> Requests {
        if !self.is_asking() {
            return Vec::new();
        }
        bench.player.stop();
        bench.messages.clear();
        vec![Request::Ask(Purpose::Answer, String::new())]
    }
}
