//! The state of the screen, and the work that goes on between keys.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::layout::Layout;
use super::lesson::Guide;
use super::prompt::{Prompt, PromptHistory};
use super::theme::Theme;
use super::view::{Cats, Selections, View};
use super::{Glyphs, Session};
use crate::debugger::{
    Command, CommandError, Debugger, Feed, Move, Progress, Rate, Reply, Script, Stop, Subject, Way,
};
use crate::source::{Diagnostic, Offset};
use crate::vm::{InputFormat, Step};

/// Piped input is shown this far ahead of the program.
const INPUT_AHEAD_BITS: usize = 8 << 12;
const PIPE_POLL: Duration = Duration::from_millis(20);
const SHORTEST_PLAY_FRAME: Duration = Duration::from_millis(16);

/// What only the event loop can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Suspend,
    Redraw,
}

pub enum Mode {
    Keys,
    Prompt(Prompt),
    /// Something to read, over the panes.
    Page(Page),
    DraggingTimeline,
}

pub struct Page {
    /// `None` is the help.
    pub text: Option<String>,
    pub top: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Notice,
    Error,
}

#[derive(Clone, Copy)]
pub struct Playing {
    pub way: Way,
    /// The steps up to this time have been taken.
    paid_until: Instant,
}

pub struct App {
    pub debugger: Debugger,
    pub view: View,
    pub mode: Mode,
    pub layout: Layout,
    pub theme: Theme,
    pub glyphs: Glyphs,
    pub messages: Vec<(Tone, String)>,
    /// Why the latest save was not loaded. It stays until a save is.
    pub broken_save: Option<String>,
    pub last_stop: Option<Stop>,
    pub playing: Option<Playing>,
    pub rate: Rate,
    pub guide: Option<Guide>,
    pub prompt_history: PromptHistory,
    pub input_format: InputFormat,
    pub request: Option<Request>,
    pub is_waiting_for_input: bool,
    is_proving: bool,
    scripts: VecDeque<Script>,
    feed: Option<Feed>,
}

impl App {
    pub fn new(session: Session, theme: Theme) -> Self {
        let cats = if session.glyphs == Glyphs::Ascii { Cats::Ascii } else { Cats::Emoji };
        Self {
            view: View::new(&session.debugger, cats),
            debugger: session.debugger,
            mode: Mode::Keys,
            layout: Layout::default(),
            theme,
            glyphs: session.glyphs,
            messages: session.notices.into_iter().map(|notice| (Tone::Notice, notice)).collect(),
            broken_save: None,
            last_stop: None,
            playing: None,
            rate: Rate::StepsPerSecond(5),
            guide: session.lesson.map(Guide::new),
            prompt_history: PromptHistory::default(),
            input_format: session.input_format.unwrap_or(InputFormat::Text),
            request: None,
            is_waiting_for_input: false,
            is_proving: true,
            scripts: session.scripts.into(),
            feed: session.feed,
        }
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        if tone == Tone::Plain {
            self.messages.retain(|message| message.0 != Tone::Plain);
        }
        self.messages.push((tone, text.into()));
    }

    /// Does a command, and says so if it cannot be done.
    pub fn perform(&mut self, command: Command) {
        if let Err(error) = self.attempt(command) {
            self.say(Tone::Error, error.diagnostic.summary());
        }
    }

    pub fn attempt(&mut self, command: Command) -> Result<(), CommandError> {
        if command == Command::Profile {
            self.view.shows_heat = true;
            return Ok(());
        }
        match self.debugger.execute(command)? {
            Reply::Begun => {
                self.playing = None;
                self.begin_move();
            }
            Reply::Note(note) => self.say(Tone::Plain, note),
            Reply::Text(text) if text.contains('\n') || text.len() > 200 => {
                self.mode = Mode::Page(Page { text: Some(text), top: 0 })
            }
            Reply::Text(text) => self
                .say(Tone::Plain, if text.is_empty() { "nothing so far".to_owned() } else { text }),
            Reply::Play(rate) => {
                self.rate = rate.unwrap_or(self.rate);
                self.play(Way::Forwards);
            }
            Reply::Help(_) => self.mode = Mode::Page(Page { text: None, top: 0 }),
            Reply::Quit => self.request = Some(Request::Quit),
        }
        // An edit starts the search for a proof again.
        self.is_proving = true;
        Ok(())
    }

    fn begin_move(&mut self) {
        self.view.selected = Selections::default();
        self.last_stop = None;
        self.is_waiting_for_input = false;
    }

    pub fn play(&mut self, way: Way) {
        self.debugger.interrupt();
        // The first step comes at once.
        let paid_until = Instant::now().checked_sub(self.play_period()).unwrap_or(Instant::now());
        self.playing = Some(Playing { way, paid_until });
    }

    /// Stops whatever is going on, and says whether anything was.
    pub fn pause(&mut self) -> bool {
        self.scripts.clear();
        self.is_waiting_for_input = false;
        let was_counting = self.heat_progress().is_some();
        self.view.shows_heat &= !was_counting;
        self.playing.take().is_some() | self.debugger.interrupt().is_some() | was_counting
    }

    /// How long the event loop may sleep. `None` if only an event can change anything.
    pub fn patience(&self) -> Option<Duration> {
        if self.debugger.is_busy() && !self.is_waiting_for_input {
            return Some(Duration::ZERO);
        }
        let next_frame =
            |playing: Playing| self.play_period().saturating_sub(playing.paid_until.elapsed());
        let has_chores = self.is_proving
            || self.is_heat_stale()
            || (!self.scripts.is_empty() && !self.debugger.is_busy());
        let waits = [
            has_chores.then_some(Duration::ZERO),
            self.playing.filter(|_| !self.is_waiting_for_input).map(next_frame),
            self.wants_piped_input().then_some(PIPE_POLL),
        ];
        waits.into_iter().flatten().min()
    }

    /// Works until the deadline at the latest, and says whether the screen may have changed.
    pub fn work(&mut self, deadline: Instant) -> bool {
        let has_work = self.patience() == Some(Duration::ZERO);
        let has_input = self.pull_piped_input();
        while Instant::now() < deadline
            && (self.debugger.is_busy() || self.start_script_line() || self.start_play_frame())
        {
            if self.debugger.is_busy() && !self.work_on_job(deadline) {
                break;
            }
        }
        if !self.debugger.is_busy() || self.is_waiting_for_input {
            if self.is_heat_stale() {
                self.debugger.update_profile(Some(deadline));
            }
            self.is_proving = self.is_proving && !self.debugger.prove(Some(deadline));
            if let Some(guide) = &mut self.guide {
                guide.check(&self.debugger);
            }
        }
        while let Some(notice) = self.debugger.take_notice() {
            self.say(Tone::Notice, notice);
        }
        has_work || has_input
    }

    fn is_heat_stale(&self) -> bool {
        let now = self.debugger.machine().now.step;
        self.view.shows_heat && self.debugger.profile().is_none_or(|profile| profile.step != now)
    }

    /// How far the counting for the heat map has got, while it is behind.
    pub fn heat_progress(&self) -> Option<(&'static str, Step)> {
        self.debugger
            .profiler_step()
            .filter(|_| self.is_heat_stale() && !self.debugger.is_busy())
            .map(|step| ("profiling", step))
    }

    /// Whether the job has ended.
    fn work_on_job(&mut self, deadline: Instant) -> bool {
        let progress = self.debugger.work(Some(deadline));
        let was_waiting =
            std::mem::replace(&mut self.is_waiting_for_input, progress == Progress::NeedsInput);
        match progress {
            Progress::NeedsInput if self.feed.is_none() && !was_waiting => self.ask_for_input(),
            Progress::Working | Progress::NeedsInput | Progress::Profiled => {}
            Progress::Answered(answer) => self.say(Tone::Plain, answer),
            Progress::Stopped(Stop::Arrived) => {}
            Progress::Stopped(stop) => {
                self.playing = None;
                let tone = if matches!(stop, Stop::Fault(_) | Stop::LogsFull) {
                    Tone::Error
                } else {
                    Tone::Plain
                };
                let reason = self.debugger.describe(&stop).unwrap_or_default();
                self.say(tone, reason);
                self.last_stop = Some(stop);
            }
        }
        !self.debugger.is_busy()
    }

    /// Whether there was a line to do.
    fn start_script_line(&mut self) -> bool {
        let Some(mut script) = self.scripts.pop_front() else {
            return false;
        };
        let Some(line) = script.next_line() else {
            return true;
        };
        match self.debugger.parse(&line.text).and_then(|command| self.attempt(command)) {
            Ok(()) => self.scripts.push_front(script),
            Err(error) => {
                self.scripts.clear();
                let error = script.locate(error, &line);
                self.say(Tone::Error, error.summary());
            }
        }
        true
    }

    fn play_period(&self) -> Duration {
        match self.rate {
            Rate::StepsPerSecond(rate) => {
                Duration::from_secs_f64(1.0 / rate as f64).max(SHORTEST_PLAY_FRAME)
            }
            Rate::FlatOut => SHORTEST_PLAY_FRAME,
        }
    }

    /// Whether any steps were due.
    fn start_play_frame(&mut self) -> bool {
        let period = self.play_period();
        let Some(playing) =
            self.playing.as_mut().filter(|playing| playing.paid_until.elapsed() >= period)
        else {
            return false;
        };
        // Time lost to a prompt or a slow frame is not made up.
        let owed = playing.paid_until.elapsed().min(period + SHORTEST_PLAY_FRAME);
        playing.paid_until = Instant::now();
        let command = match self.rate {
            Rate::StepsPerSecond(rate) => Command::Advance(
                playing.way,
                ((rate as f64 * owed.as_secs_f64()).round() as u64).max(1),
            ),
            Rate::FlatOut => Command::Move(playing.way, Move::Continue),
        };
        self.begin_move();
        self.debugger.execute(command).is_ok()
    }

    fn wants_piped_input(&self) -> bool {
        let input = &self.debugger.streams().input;
        let is_short = input.bits.len() < self.debugger.machine().now.input_bits + INPUT_AHEAD_BITS;
        self.feed.is_some() && !input.ended && (is_short || self.is_waiting_for_input)
    }

    /// Whether any arrived.
    fn pull_piped_input(&mut self) -> bool {
        let is_wanted = self.wants_piped_input();
        let Some(feed) = self.feed.as_mut().filter(|_| is_wanted) else {
            return false;
        };
        self.debugger.pull_input(feed, Duration::from_millis(1)).unwrap_or_else(|error| {
            self.pause();
            self.say(Tone::Error, error.summary());
            true
        })
    }

    /// Takes the program as it has just been saved, or keeps the old one if it is broken.
    pub fn reload(&mut self, loaded: Result<(Subject, Vec<String>), Diagnostic>) {
        // A file that is being rewritten is empty for a moment, and that would cost the breakpoints.
        let is_emptied = |subject: &Subject| {
            subject.program.ops().is_empty() && !self.debugger.program().ops().is_empty()
        };
        let loaded = loaded.and_then(|loaded| match is_emptied(&loaded.0) {
            true => Err(Diagnostic::new("the saved file has no commands")),
            false => Ok(loaded),
        });
        let (subject, mut notices) = match loaded {
            Ok(loaded) => loaded,
            Err(error) => {
                self.messages.clear();
                return self.broken_save = Some(format!("not reloaded: {}", error.summary()));
            }
        };
        self.broken_save = None;
        if subject.program.source().text() == self.debugger.program().source().text() {
            return;
        }
        self.pause();
        let dialect = self.debugger.program().dialect();
        let lost = self.debugger.reload(subject);
        notices.extend(lost.iter().map(|stop| format!("`{stop}` is gone with its command")));
        if self.debugger.program().dialect() != dialect {
            self.view = View::new(&self.debugger, self.view.cats);
        }
        (self.view.code_top, self.view.original_top) = (Offset(0), Offset(0));
        self.begin_move();
        self.is_proving = true;
        self.messages = notices.into_iter().map(|notice| (Tone::Notice, notice)).collect();
        self.say(
            Tone::Plain,
            "reloaded, at step 0: input, labels and stops are kept, and edits are not",
        );
    }
}
