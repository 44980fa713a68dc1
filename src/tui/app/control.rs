//! Carries requests to the session, and its replies and events back.

use std::path::PathBuf;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::mode::Mode;
use super::picture::{Picture, is_too_small};
use crate::console::{Reply, Update, wording};
use crate::debugger::{
    Activity, ChangeKind, ChangeRow, Debugger, Direction, Event, Move, Profiling, StopReason,
};
use crate::host::clock::Instant;
use crate::source::Diagnostic;
use crate::tui::chrome::{
    Buttons, Messages, Prompt, PromptMemory, TextPage, examples_menu, history_menu, repair_menu,
    statements_menu,
};
use crate::tui::editor::Editing;
use crate::tui::lesson::Guide;
use crate::tui::paint::{Look, Theme};
use crate::tui::pane::PaneEvent;
use crate::tui::player::Player;
use crate::tui::request::{Dilemma, Purpose, Request, Requests, Selection, Tone, Topic};
use crate::tui::session::{Opening, Session};
use crate::tui::workbench::Workbench;
use crate::tui::workspace::Workspace;

/// Keys wait at most this long for a running program.
pub const WORK_SLICE: Duration = Duration::from_millis(8);
/// A longer answer is shown as a page.
const LONGEST_MESSAGE: usize = 200;

/// What only the event loop can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    Quit,
    Suspend,
    Redraw,
    Copy(String),
    Edit { path: PathBuf, line: u32 },
}

pub struct App {
    pub(super) bench: Workbench,
    pub(super) editing: Editing,
    pub(super) guide: Option<Guide>,
    pub(super) mode: Mode,
    pub(super) prompt_memory: PromptMemory,
    has_asked_for_input: bool,
    /// The digits typed before a move, as in `5s`.
    pub(super) count: Option<u64>,
    /// The whole screen, as it was last drawn.
    pub(super) area: Rect,
    pub(super) is_too_small: bool,
    pub(super) buttons: Buttons,
    pub(super) order: Option<Order>,
}

impl App {
    pub fn new(session: Session, theme: Theme) -> Self {
        let mut messages = Messages::default();
        session.notices.into_iter().for_each(|notice| messages.say(Tone::Notice, notice));
        let workspace = Workspace::new(&session.console.debugger, Look::new(theme, session.glyphs));
        let shows_menu = session.course.as_ref().is_some_and(|course| course.first.is_none());
        let mut app = Self {
            bench: Workbench {
                console: session.console,
                player: Player::new(),
                workspace,
                messages,
            },
            editing: Editing::default(),
            guide: session.course.map(Guide::new),
            mode: Mode::Panes,
            prompt_memory: PromptMemory::new(session.input_format),
            has_asked_for_input: false,
            count: None,
            area: Rect::ZERO,
            is_too_small: false,
            buttons: Buttons::new(),
            order: None,
        };
        app.with_guide(|guide, bench| guide.show_page(bench));
        match session.opening {
            Opening::Editor => app.editing.start(&mut app.bench),
            Opening::Debugger => app.editing.mention_recovery_copy(&mut app.bench),
        }
        if shows_menu {
            app.carry_out(vec![Request::ListLessons]);
        }
        app
    }

    pub fn debugger(&self) -> &Debugger {
        self.bench.debugger()
    }

    /// What leaving would lose. An exercise's text is scratch work.
    pub fn unsaved_text(&self) -> Option<&str> {
        self.editing.unsaved_text().filter(|_| self.guide.is_none())
    }

    /// Writes a recovery copy of that text, and says where.
    pub fn rescue(&self) -> Option<PathBuf> {
        self.unsaved_text().and_then(|_| self.editing.rescue())
    }

    /// A line for each lesson that has a score.
    pub fn scores(&self) -> Vec<String> {
        self.guide.as_ref().map(Guide::scores).unwrap_or_default()
    }

    #[cfg(target_family = "wasm")]
    pub fn lesson_name(&self) -> Option<&str> {
        let is_in_menu = matches!(&self.mode, Mode::Menu(menu) if menu.is_home);
        self.guide.as_ref().map(|guide| if is_in_menu { "" } else { &guide.lesson().name })
    }

    #[cfg(target_family = "wasm")]
    pub fn text_that_does_not_run(&self) -> Option<&str> {
        self.editing.text_that_does_not_run()
    }

    pub fn report(&mut self, error: &Diagnostic) {
        self.bench.say(Tone::Error, error.summary());
    }

    pub fn take_order(&mut self) -> Option<Order> {
        self.order.take()
    }

    #[cfg(test)]
    pub fn is_playing(&self) -> bool {
        self.bench.player.direction().is_some()
    }

    #[cfg(test)]
    pub fn keys_go_to_panes(&self) -> bool {
        matches!(self.mode, Mode::Panes)
    }

    /// Gives the place of the caret, if one is to be seen.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        (self.area, self.is_too_small) = (buffer.area, is_too_small(buffer.area));
        let Self { bench, editing, guide, mode, prompt_memory, buttons, .. } = self;
        Picture { bench, editing, guide: guide.as_ref(), mode, prompt_memory, buttons }.draw(buffer)
    }

    /// How long the event loop may sleep. `None` if only a key can change anything.
    pub fn poll_timeout(&self) -> Option<Duration> {
        let next_frame =
            self.bench.player.until_next_frame().filter(|_| !self.debugger().is_busy());
        self.bench
            .console
            .poll_timeout()
            .into_iter()
            .chain(next_frame)
            .min()
            .filter(|_| !self.mode.awaits_choice())
    }

    /// Whether a command is under way, or still to come.
    pub fn is_busy(&self) -> bool {
        self.bench.console.is_busy()
    }

    /// Works until the deadline at the latest, and says whether the screen may have changed.
    pub fn poll(&mut self, deadline: Instant) -> bool {
        let mut has_changed = false;
        while Instant::now() < deadline && !self.mode.awaits_choice() {
            if !self.bench.console.is_busy()
                && let Some(frame) = self.bench.player.take_frame()
                && self.bench.console.debugger.start_move(frame).is_ok()
            {
                self.tell(PaneEvent::Deselect);
            }
            match self.bench.console.poll(deadline) {
                Update::Event(Event::Idle) => break,
                Update::Event(event) => self.show_event(event),
                Update::Replied(reply) => self.show_reply(reply),
                Update::Refused(error) => self.report(&error),
            }
            has_changed = true;
        }
        self.with_guide(Guide::follow_run);
        while let Some(notice) = self.bench.console.debugger.take_notice() {
            self.bench.say(Tone::Notice, wording::notice(notice, self.debugger().file_program()));
        }
        has_changed | self.offer_input() | self.editing.limit_caret_search(&mut self.bench)
    }

    /// Keeps the input prompt open while a program that has asked for input is running, so that
    /// what is typed ahead goes to the program and not to the keys. Says whether that changed.
    fn offer_input(&mut self) -> bool {
        let debugger = &self.bench.console.debugger;
        let is_running = debugger.progress().is_some_and(|job| job.activity == Activity::Running);
        let may_read = self.has_asked_for_input && !debugger.streams().input.ended;
        let is_playing = self.bench.player.direction().is_some();
        self.mode = match &self.mode {
            Mode::Panes if may_read && is_running => Mode::Prompt(Prompt::for_running_program()),
            Mode::Prompt(prompt)
                if prompt.can_close_itself() && !(may_read && (is_running || is_playing)) =>
            {
                Mode::Panes
            }
            _ => return false,
        };
        true
    }

    pub(super) fn tell(&mut self, pane_event: PaneEvent) {
        let requests = self.bench.workspace.tell(pane_event, &self.bench.console.debugger);
        self.carry_out(requests);
    }

    pub(super) fn carry_out(&mut self, requests: Requests) {
        if let Err(error) = requests.into_iter().try_for_each(|request| self.attempt(request)) {
            self.report(&error);
        }
    }

    /// It does nothing outside a lesson.
    pub(super) fn with_guide(&mut self, act: impl FnOnce(&mut Guide, &mut Workbench) -> Requests) {
        let requests = self.guide.as_mut().map(|guide| act(guide, &mut self.bench));
        self.carry_out(requests.unwrap_or_default());
    }

    pub(super) fn ask(&mut self, purpose: Purpose, start: &str) {
        self.mode = Mode::Prompt(Prompt::new(purpose, start));
    }

    pub(super) fn show_help(&mut self, topic: Topic) {
        self.mode = Mode::Page(TextPage::help(topic, self.debugger().program().dialect()));
    }

    pub(super) fn quit(&mut self) {
        if self.unsaved_text().is_some() {
            self.pose(Dilemma::Quitting);
        } else {
            self.order = Some(Order::Quit);
        }
    }

    fn pose(&mut self, dilemma: Dilemma) {
        self.bench.say(Tone::Error, dilemma.question());
        self.mode = Mode::Deciding(dilemma);
    }

    fn attempt(&mut self, request: Request) -> Result<(), Diagnostic> {
        match request {
            // The next page would drop the change.
            Request::Write | Request::Rewrite(_)
                if self.guide.as_ref().is_some_and(|guide| !guide.is_exercise()) =>
            {
                return Err(Diagnostic::new("a lesson's program cannot be changed")
                    .help("`bfdbg edit FILE` starts one of your own"));
            }
            Request::Command(line) => self.run_command(&line)?,
            Request::Go(Move::Goto(step)) => self.run_command(&format!("goto {}", step.0))?,
            Request::Go(wanted) => {
                self.bench.console.debugger.start_move(wanted).map_err(wording::move_error)?;
                self.show_reply(Reply::Started);
            }
            Request::Rewrite(splices) => {
                let requests = self.editing.apply_repair(&splices, &mut self.bench)?;
                self.carry_out(requests);
            }
            Request::HideHeatMap => self.bench.console.debugger.set_profiling(Profiling::OnDemand),
            Request::Say(tone, text) => self.bench.say(tone, text),
            Request::Ask(purpose, start) => self.ask(purpose, &start),
            Request::Select(selection) => self.tell(PaneEvent::Select(selection)),
            Request::OpenLesson(index) => {
                self.with_guide(|guide, bench| guide.open_lesson(index, bench))
            }
            Request::ListLessons => {
                if let Some(guide) = &self.guide {
                    self.mode = Mode::Menu(guide.menu());
                }
            }
            Request::OpenExample(name) => self.run_command(&format!("examples {name}"))?,
            Request::ShowHelp(topic) => self.show_help(topic),
            Request::Copy(text) => self.order = Some(Order::Copy(text)),
            Request::Write => self.editing.start(&mut self.bench),
            Request::Retype(text) => self.editing.retype(&text, &mut self.bench)?,
            Request::Pose(dilemma) => self.pose(dilemma),
            Request::FollowSavedDraft => self.editing.follow_saved_draft(&mut self.bench),
            Request::DiscardDraft => self.editing.discard_draft(),
            Request::Quit => self.quit(),
            Request::FocusHome => self.bench.workspace.focus_home(),
        }
        Ok(())
    }

    fn run_command(&mut self, line: &str) -> Result<(), Diagnostic> {
        let reply = self.bench.console.execute(line).map_err(|error| error.diagnostic)?;
        self.show_reply(reply);
        Ok(())
    }

    pub(super) fn show_reply(&mut self, reply: Reply) {
        match reply {
            Reply::Started => {
                self.bench.player.stop();
                self.tell(PaneEvent::Deselect);
            }
            Reply::Text(text) if text.contains('\n') || text.len() > LONGEST_MESSAGE => {
                self.mode = Mode::Page(TextPage::answer(text));
            }
            Reply::Text(text) if text.is_empty() => self.bench.say(Tone::Plain, "nothing so far"),
            Reply::Text(text) | Reply::Note(text) => self.bench.say(Tone::Plain, text),
            Reply::Table(table) => self.mode = Mode::Page(TextPage::table(&table)),
            Reply::Asked | Reply::Series(_) | Reply::Source(_) => _ = self.bench.player.stop(),
            Reply::Noted(reply, notice) => {
                self.show_reply(*reply);
                self.bench.say(Tone::Notice, notice);
            }
            Reply::Confirm(confirmation) => {
                self.bench.say(Tone::Error, &confirmation.question);
                self.mode = Mode::Confirming(confirmation);
            }
            Reply::Play(rate) => {
                self.bench.player.rate = rate.unwrap_or(self.bench.player.rate);
                self.bench.play(Direction::Forwards);
            }
            Reply::Profile => self.bench.console.debugger.set_profiling(Profiling::Live),
            Reply::Help(_) => self.show_help(Topic::Commands),
            Reply::Edit => match self.editing.place_to_edit(self.debugger()) {
                Ok((path, line)) => self.order = Some(Order::Edit { path, line }),
                Err(error) => self.report(&error),
            },
            Reply::Quit => self.quit(),
        }
    }

    fn show_event(&mut self, event: Event) {
        match event {
            Event::Idle | Event::Worked | Event::Passed(_) | Event::Profiled => {}
            Event::Stopped(reason) => self.show_stop(&reason),
            Event::NeedsInput => self.has_asked_for_input = true,
            Event::PipeFailed(error) => {
                self.bench.player.stop();
                self.report(&wording::pipe_error(error));
            }
            Event::Answered => {
                self.bench.say(Tone::Plain, wording::answer(self.debugger().answer()))
            }
            Event::DriftsFound => {
                self.show_reply(Reply::Text(wording::running_loops(self.debugger())))
            }
            Event::CellHistory(history) => {
                self.mode = Mode::Menu(history_menu(&history, self.debugger()))
            }
            Event::StatementsProfiled => self.mode = Mode::Menu(statements_menu(self.debugger())),
            Event::ExamplesMarked => self.mode = Mode::Menu(examples_menu(self.debugger())),
            Event::Repairs(findings) => {
                self.mode = Mode::Menu(repair_menu(&findings, self.debugger()))
            }
            Event::Reloaded(reloaded) => {
                self.bench.show_reload(&reloaded);
                if matches!(self.mode, Mode::Menu(_)) {
                    self.mode = Mode::Panes;
                }
                self.editing.follow_file(&mut self.bench);
            }
            Event::SourceUnchanged => self.bench.messages.unpin(),
            Event::NotReloaded(error) => {
                self.bench.messages.pin_error(wording::reload_error(error));
                self.editing.follow_file(&mut self.bench);
            }
        }
    }

    fn show_stop(&mut self, reason: &StopReason) {
        let Some(words) = wording::stop_reason(reason, self.debugger()) else { return };
        // Selecting the cell lets `O` go on from it. If a loop moved the value here, `O` should go on
        // from the cell that it came from instead, and the pointer is on that already.
        if let StopReason::RowOrigin(
            cell,
            ChangeRow { kind: ChangeKind::Loop { source: None, .. }, .. },
        ) = *reason
            && cell != self.debugger().machine().now.pointer
        {
            self.tell(PaneEvent::Select(Selection::Cell(cell)));
        }
        let is_error = reason.is_at_wrong_output()
            || reason.is_at_false_assertion()
            || matches!(
                reason,
                StopReason::Fault(_) | StopReason::EndlessLoop(_) | StopReason::LogsFull
            );
        self.bench.player.stop();
        self.bench.say(if is_error { Tone::Error } else { Tone::Plain }, words);
    }
}
