//! What keys do.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind};

use super::app::{App, Mode, Page, Request, Tone};
use super::keys::{self, Action, Motion, is_control};
use super::lesson::Guide;
use super::view::{Cats, Pane, Selections, StreamFormat, TapeFormat};
use crate::debugger::{Command, Expr, Origin, Rate, StopKind, Way};
use crate::lang::Dialect;

/// The speeds that `+` and `-` go through, below flat out.
const RATES: [u64; 13] =
    [1, 2, 5, 10, 20, 50, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            // Windows also reports releases.
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Mouse(mouse) => self.point(mouse),
            Event::Paste(text) => self.paste(&text),
            _ => {}
        }
    }

    fn press(&mut self, key: KeyEvent) {
        match &mut self.mode {
            _ if is_control(key, 'z') => self.request = Some(Request::Suspend),
            _ if is_control(key, 'l') => self.request = Some(Request::Redraw),
            Mode::Prompt(_) => self.type_key(key),
            Mode::Page(_) => match keys::action(key) {
                _ if key.code == KeyCode::Char(' ') => self.scroll_page(Motion::PageDown),
                Some(Action::Select(motion)) => self.scroll_page(motion),
                _ => self.mode = Mode::Keys,
            },
            Mode::Keys | Mode::DraggingTimeline => {
                self.mode = Mode::Keys;
                self.messages.clear();
                match keys::action(key) {
                    // Whoever presses Ctrl-C with nothing to pause is trying to leave.
                    Some(Action::Pause) if is_control(key, 'c') => {
                        if !self.pause() {
                            self.say(Tone::Plain, "nothing is running; q quits");
                        }
                    }
                    Some(action) => self.act(action),
                    None => self.say(Tone::Plain, "that key does nothing; ? lists the keys"),
                }
            }
        }
    }

    pub fn act(&mut self, action: Action) {
        let (cell, view) = (self.selected_cell(), &mut self.view);
        match action {
            Action::Step(way) => self.perform(Command::Step(way, Expr::number(1))),
            Action::Move(way, kind) => self.perform(Command::Move(way, kind)),
            Action::RunToSelection => self.perform(Command::Until(self.selected_place())),
            Action::Goto => self.ask_for_command("goto "),
            Action::Restart => self.perform(Command::Goto(Expr::number(0))),
            Action::Play(way) if self.playing.is_some_and(|playing| playing.way == way) => {
                _ = self.pause()
            }
            Action::Play(way) => self.play(way),
            Action::Faster => self.change_rate(rates().find(|&rate| rate > self.rate)),
            Action::Slower => self.change_rate(rates().rfind(|&rate| rate < self.rate)),
            Action::Pause => self.back_out(),
            Action::Break => {
                let kind = StopKind::Break(self.selected_command());
                self.toggle(kind, Command::Break(Some(self.selected_place()), None));
            }
            Action::Watch => {
                self.toggle(StopKind::Watch(cell), Command::Watch(Expr::number(cell.0), None))
            }
            Action::Delete => match self.selected_stop().filter(|_| self.view.focus == Pane::Stops)
            {
                Some(point) => self.perform(Command::Delete(Some(Expr::number(point.id.0.into())))),
                None => self.say(Tone::Plain, "select a stop first: Tab goes to the Stops pane"),
            },
            Action::Origin => self.find_origin(),
            Action::Edit => self.ask_for_command(&format!("set cell {cell} = ")),
            Action::Name => self.ask_for_command(&format!("name {cell} ")),
            Action::Focus(way) => self.move_focus(way),
            Action::Select(motion) => self.select(self.view.focus, motion),
            Action::Open => match self.guide.as_mut().and_then(Guide::enter) {
                Some(step) => {
                    self.perform(Command::ForgetEdits);
                    self.perform(Command::Goto(Expr::number(step.cast_signed())));
                }
                None => self.open_selection(),
            },
            Action::Search => self.ask_for_search(),
            Action::TapeFormat => {
                let choices = TapeFormat::choices(&self.debugger);
                let current = choices.iter().position(|&format| format == view.tape_format);
                view.tape_format = choices[current.map_or(0, |index| (index + 1) % choices.len())];
            }
            Action::StreamFormat if view.stream_format == StreamFormat::Bits => {
                view.stream_format = StreamFormat::Text
            }
            Action::StreamFormat => view.stream_format = StreamFormat::Bits,
            Action::Cats => {
                view.cats = if view.cats == Cats::Emoji { Cats::Ascii } else { Cats::Emoji }
            }
            Action::Heat => {
                view.shows_heat = !view.shows_heat;
                view.selected.loops = None;
            }
            Action::Zoom => view.is_zoomed = !view.is_zoomed,
            Action::Prompt => self.ask_for_command(""),
            Action::Help => self.mode = Mode::Page(Page { text: None, top: 0 }),
            Action::Quit => self.request = Some(Request::Quit),
        }
    }

    /// Esc undoes one thing at a time: running, then zoom, then the selection.
    fn back_out(&mut self) {
        if !self.pause() && !std::mem::take(&mut self.view.is_zoomed) {
            self.view.selected = Selections::default();
            self.view.focus = Pane::Code;
        }
    }

    fn change_rate(&mut self, rate: Option<Rate>) {
        self.rate = rate.unwrap_or(self.rate);
        match self.playing {
            Some(playing) => self.play(playing.way),
            None => self.say(Tone::Plain, format!("p plays at this speed: {}", self.rate)),
        }
    }

    fn toggle(&mut self, kind: StopKind, set: Command) {
        let existing = self.debugger.stops().find(kind);
        self.perform(existing.map_or(set, |id| Command::Delete(Some(Expr::number(id.0.into())))));
    }

    fn find_origin(&mut self) {
        if self.view.focus != Pane::Output {
            return self
                .perform(Command::Origin(Origin::Cell, Expr::number(self.selected_cell().0)));
        }
        if self.debugger.program().dialect() == Dialect::Boolshit {
            return self.say(
                Tone::Plain,
                "a string is made of cells: select one on the tape, and press o there",
            );
        }
        let bit = self.selected_bit(Pane::Output).unwrap_or(0) as i64;
        self.perform(match self.debugger.moves_bits() {
            true => Command::Origin(Origin::OutputBit, Expr::number(bit)),
            false => Command::Origin(Origin::OutputByte, Expr::number(bit / 8)),
        });
        // The next question is where the cell got that value, which `o` then tells.
        if self.debugger.is_busy() {
            (self.view.focus, self.view.is_zoomed) = (Pane::Code, false);
        }
    }

    fn move_focus(&mut self, way: Way) {
        let count = Pane::ALL.len();
        let index = Pane::ALL.iter().position(|&pane| pane == self.view.focus).unwrap_or(0);
        self.view.focus =
            Pane::ALL[(index + if way == Way::Forwards { 1 } else { count - 1 }) % count];
    }
}

fn rates() -> impl DoubleEndedIterator<Item = Rate> {
    RATES.into_iter().map(Rate::StepsPerSecond).chain([Rate::FlatOut])
}
