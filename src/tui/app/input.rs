//! Sends each key, click and paste to whatever it is for.

use ratatui::layout::Position;

use super::control::{App, Order};
use super::mode::Mode;
use crate::console::{CommandError, repeatable, wording};
use crate::debugger::Direction::{Backwards, Forwards};
use crate::debugger::Status;
use crate::lang::Dialect;
use crate::tui::chrome::{Button, Prompt, PromptOutcome, Rows, Timeline};
use crate::tui::events::{
    KeyCode, KeyPress, Modifier, MouseAction, MouseButton, MouseEvent, UserEvent,
};
use crate::tui::keymap::key_of;
use crate::tui::keys::{self, Binding, Navigation};
use crate::tui::lesson::Guide;
use crate::tui::pane::PaneEvent;
use crate::tui::request::{Purpose, Request, Tone, Topic};
use crate::tui::workbench::Workbench;
use crate::vm::Step;

const NOWHERE_TO_PASTE: &str =
    "there is nowhere to paste: E edits the program, and Enter in the Input pane takes input";

impl App {
    pub fn handle(&mut self, event: UserEvent) {
        // Nothing is typed unseen.
        if self.is_too_small && !matches!(self.mode, Mode::Deciding(_)) {
            return match event {
                UserEvent::Key(key) if key_of(key) == Some(keys::QUIT) => self.quit(),
                UserEvent::Key(key) if key.is_control('z') => self.order = Some(Order::Suspend),
                UserEvent::Key(key) if key.code == KeyCode::Esc || key.is_control('c') => {
                    self.bench.pause();
                }
                _ => {}
            };
        }
        if let UserEvent::Mouse(MouseEvent {
            action: MouseAction::Down(MouseButton::Left), at, ..
        }) = event
            && let Some(&(_, button)) = self.buttons.iter().find(|own| own.0.contains(at))
        {
            return self.click(button);
        }
        if matches!(self.mode, Mode::Panes)
            && let Some(requests) = self.editing.handle(&event, &mut self.bench)
        {
            return self.carry_out(requests);
        }
        match (event, &mut self.mode) {
            (UserEvent::Key(event), _) => self.route_key(event),
            (UserEvent::Mouse(event), _) => self.route_mouse(event),
            (UserEvent::Paste(text), Mode::Prompt(prompt)) => {
                prompt.paste(&text, &self.prompt_memory)
            }
            (UserEvent::Paste(_), _) => self.bench.say(Tone::Plain, NOWHERE_TO_PASTE),
            _ => {}
        }
    }

    #[cfg(target_family = "wasm")]
    pub fn takes_drag_from(&self, at: Position) -> bool {
        let is_in_editor =
            self.editing.has_keys() && self.bench.workspace.home_outline().contains(at);
        let is_on_timeline = Timeline::within(Rows::of(self.area).header).bar.contains(at);
        matches!(self.mode, Mode::Panes) && (is_in_editor || is_on_timeline)
    }

    /// A click selects a menu's row, and another opens it.
    fn click(&mut self, button: Button) {
        match (button, &mut self.mode) {
            (Button::Key(key), _) => self.handle(UserEvent::Key(key)),
            (Button::Choice(index), Mode::Menu(menu)) if index == menu.selected => {
                self.route_key(KeyCode::Enter.into())
            }
            (Button::Choice(index), Mode::Menu(menu)) if index < menu.choices.len() => {
                menu.selected = index
            }
            (Button::Choice(_), _) => {}
        }
    }

    fn route_key(&mut self, event: KeyPress) {
        // AltGr never makes a plain letter. This is how Esc and Ctrl-letter look when they arrive
        // together. The editor is offered the key unsplit, so the terminal cannot split it.
        let is_letter = matches!(event.code, KeyCode::Char('a'..='z'));
        if is_letter && event.has_only(Modifier::AltGr) {
            self.route_key(KeyCode::Esc.into());
            return self.route_key(KeyPress::new(event.code, Modifier::Control));
        }
        if event.is_control('z') || event.is_control('l') {
            return self.order =
                Some(if event.is_control('z') { Order::Suspend } else { Order::Redraw });
        }
        let letter =
            event.character().filter(|_| matches!(event.modifier, Modifier::None | Modifier::Alt));
        match std::mem::replace(&mut self.mode, Mode::Panes) {
            Mode::Prompt(prompt) => self.type_at_prompt(prompt, event),
            Mode::Confirming(confirmation) if matches!(letter, Some('y' | 'Y')) => {
                self.bench.messages.clear();
                match self.bench.console.confirm(confirmation) {
                    Ok(reply) => self.show_reply(reply),
                    Err(error) => self.report(&error.diagnostic),
                }
            }
            Mode::Confirming(_) => {
                if event.code == KeyCode::Esc || event.is_control('c') {
                    self.bench.pause();
                }
                self.bench.messages.clear();
                self.bench.say(Tone::Plain, "nothing was changed");
            }
            Mode::Deciding(dilemma) => {
                self.bench.messages.clear();
                let requests = self.editing.decide(dilemma, letter);
                self.carry_out(requests);
            }
            Mode::Menu(mut menu) => match menu.press(event) {
                Some(requests) => self.carry_out(requests),
                None => self.mode = Mode::Menu(menu),
            },
            Mode::Page(mut page) => {
                if page.press(event) {
                    self.mode = Mode::Page(page);
                }
            }
            Mode::Panes | Mode::DraggingTimeline => self.press_with_count(event),
        }
    }

    /// Digits add up to a count, which the next key uses.
    fn press_with_count(&mut self, event: KeyPress) {
        self.bench.messages.clear();
        let count = self.count.take();
        match key_of(event) {
            Some(key) if count.is_some_and(|count| self.repeat(key, count)) => {}
            Some(key) => self.press(key),
            None if let Some(digit) = digit_of(event).filter(|_| self.guide.is_none()) => {
                let count =
                    count.unwrap_or(0).saturating_mul(10).saturating_add(digit).min(Step::NEVER.0);
                self.count = Some(count);
                self.bench
                    .say(Tone::Plain, format!("{count} times: now press a move's key, such as s"));
            }
            // Whoever presses Ctrl-C with nothing to pause is trying to leave.
            None if event.is_control('c') => {
                if !self.bench.pause() {
                    self.bench.say(Tone::Plain, "nothing is running; q quits");
                }
            }
            None if matches!(event.modifier, Modifier::Alt | Modifier::AltGr)
                && self.bench.pause() => {}
            None => self.bench.say(Tone::Plain, "that key does nothing; ? lists the keys"),
        }
    }

    /// Runs the key's command with a count, and says whether it takes one.
    fn repeat(&mut self, key: Binding, count: u64) -> bool {
        let takes_count = key == keys::GOTO || is_move(key);
        if takes_count {
            self.execute(&format!("{} {count}", key.name()));
        }
        takes_count
    }

    /// A key goes to the lesson, the focused pane, the app, and then to all the panes.
    fn press(&mut self, key: Binding) {
        let draft = self.editing.unsaved_text();
        let in_lesson =
            self.guide.as_mut().and_then(|guide| guide.press(key, draft, &mut self.bench));
        let Workbench { workspace, console, .. } = &mut self.bench;
        if let Some(requests) = in_lesson.or_else(|| workspace.press(key, &console.debugger)) {
            return self.carry_out(requests);
        }
        let playing = self.bench.player.direction();
        match key {
            _ if is_move(key) => self.execute(&key.name()),
            keys::RESTART => self.execute("restart"),
            keys::GOTO => self.ask(Purpose::Command, "goto "),
            keys::FIX if self.debugger().knows_what_is_right() => self.execute("fix"),
            keys::FIX => {
                let advice = "first say what the output should be, and then press ! again";
                self.bench.say(Tone::Plain, advice);
                self.ask(Purpose::Command, "expect ");
            }
            keys::EXAMPLES => self.execute("examples"),
            keys::BIT_ORDER => self.execute("bit-order"),
            keys::PAGE_BACK => self.execute("jump-back"),
            keys::COMMAND => self.ask(Purpose::Command, ""),
            keys::PLAY if playing == Some(Forwards) => _ = self.bench.pause(),
            keys::PLAY => self.execute("play"),
            keys::PLAY_BACK if playing == Some(Backwards) => _ = self.bench.pause(),
            keys::PLAY_BACK => self.bench.play(Backwards),
            keys::FASTER => self.bench.set_rate(self.bench.player.faster()),
            keys::SLOWER => self.bench.set_rate(self.bench.player.slower()),
            keys::PAUSE => {
                if !self.bench.pause() {
                    self.bench.workspace.back_out(&self.bench.console.debugger);
                }
            }
            keys::NEXT_PANE => self.bench.workspace.move_focus(Forwards),
            keys::PREVIOUS_PANE => self.bench.workspace.move_focus(Backwards),
            keys::ZOOM => self.bench.workspace.toggle_zoom(),
            keys::CATS if self.debugger().program().dialect() != Dialect::Boop => {
                self.bench.say(Tone::Plain, "m is for Boop's cats; for M, hold Shift")
            }
            keys::CATS => self.bench.workspace.look.toggle_cats(),
            keys::OPEN if self.debugger().status() == Status::NeedsInput => {
                self.ask(Purpose::Input, "")
            }
            keys::OPEN => self.bench.say(Tone::Plain, "s steps, c continues, ? lists the keys"),
            keys::LESSONS => {
                self.bench.say(Tone::Plain, "L lists the lessons, but only from within one")
            }
            keys::HELP => self.show_help(Topic::Basics),
            keys::WRITE => self.carry_out(vec![Request::Write]),
            keys::QUIT => self.execute("quit"),
            _ => self.tell(PaneEvent::Key(key)),
        }
    }

    /// Runs the command that a key stands for.
    fn execute(&mut self, line: &str) {
        self.carry_out(vec![Request::command(line)]);
    }

    /// A line with a mistake stays in the prompt, to be mended.
    fn type_at_prompt(&mut self, mut prompt: Prompt, event: KeyPress) {
        self.bench.messages.clear();
        let entry = prompt.press(event, &mut self.prompt_memory, &self.bench.console.debugger);
        if prompt.is_for_input() && matches!(entry, Some(PromptOutcome::Cancelled)) {
            self.bench.pause();
        }
        match entry.map(|entry| self.enter(entry)) {
            Some(Ok(())) => return,
            Some(Err(error)) => prompt.refuse(error),
            None => {}
        }
        self.mode = Mode::Prompt(prompt);
    }

    fn enter(&mut self, entry: PromptOutcome) -> Result<(), CommandError> {
        let debugger = &mut self.bench.console.debugger;
        match entry {
            PromptOutcome::Cancelled | PromptOutcome::Empty => {}
            PromptOutcome::Command(line) => {
                let reply = self.bench.console.execute(&line)?;
                self.show_reply(reply);
            }
            PromptOutcome::Search(text) => {
                let in_editor = self.editing.find(&text, &mut self.bench);
                let Workbench { workspace, console, .. } = &mut self.bench;
                let requests =
                    in_editor.unwrap_or_else(|| workspace.search(&text, &console.debugger));
                self.carry_out(requests);
            }
            PromptOutcome::RowWidth(width) => self.tell(PaneEvent::RowWidth(width)),
            PromptOutcome::Input(bits) => {
                debugger.add_input(bits).map_err(wording::end_already_seen)?;
                self.mode = Mode::Prompt(Prompt::for_running_program());
            }
            PromptOutcome::SaveAs(name, afterwards) => {
                let requests = self.editing.save_as(&name, afterwards);
                self.carry_out(requests);
            }
            PromptOutcome::Answer(text) => {
                self.guide.iter_mut().try_for_each(|guide| guide.answer(&text))?;
                self.with_guide(|guide, bench| guide.show_page(bench));
            }
            PromptOutcome::EndOfInput => debugger.end_input(),
            PromptOutcome::Selector(bits) => debugger.replace_input(bits),
        }
        Ok(())
    }

    fn route_mouse(&mut self, event: MouseEvent) {
        use MouseAction::{Down, Drag, ScrollDown, ScrollUp, Up};
        let at = event.at;
        let wheel = if event.action == ScrollUp { Navigation::Up } else { Navigation::Down };
        let timeline = Timeline::within(Rows::of(self.area).header);
        match (&mut self.mode, event.action) {
            (Mode::Page(page), ScrollUp | ScrollDown) => page.scroll(wheel),
            (Mode::Menu(menu), ScrollUp | ScrollDown) => menu.select(wheel),
            (Mode::Page(_), Down(_)) | (Mode::DraggingTimeline, Up(_)) => self.mode = Mode::Panes,
            (Mode::DraggingTimeline, Drag(_)) => self.drag(timeline, at),
            (Mode::Panes | Mode::DraggingTimeline, Down(MouseButton::Left))
                if timeline.bar.contains(at) =>
            {
                self.mode = Mode::DraggingTimeline;
                self.drag(timeline, at);
            }
            (Mode::Panes | Mode::DraggingTimeline, Down(MouseButton::Left)) => {
                self.bench.messages.clear();
                let requests = self.bench.workspace.click(at, &self.bench.console.debugger);
                self.carry_out(requests);
            }
            (Mode::Panes | Mode::Prompt(_), ScrollUp | ScrollDown) => {
                let requests = self.bench.workspace.scroll(at, wheel, &self.bench.console.debugger);
                self.carry_out(requests);
            }
            _ => {}
        }
    }

    fn drag(&mut self, timeline: Timeline, at: Position) {
        if self.guide.as_ref().is_some_and(Guide::is_asking) {
            return;
        }
        self.bench.messages.clear();
        let step = timeline.step_at(at.x, self.debugger());
        self.execute(&format!("goto {}", step.0));
    }
}

/// Whether the key is a move that can take a count. Its character is also a name of its command,
/// as `s` is of `step`.
fn is_move(key: Binding) -> bool {
    repeatable(&key.name()).is_some()
}

fn digit_of(event: KeyPress) -> Option<u64> {
    event.character()?.to_digit(10).map(u64::from)
}
