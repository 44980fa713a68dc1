//! An app on a screen in memory.

use std::time::Duration;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::console::Console;
use crate::debugger::{Debuggee, DebuggeeOptions, Debugger, SessionOptions, Setup};
use crate::host::clock::Instant;
use crate::lang::Dialect;
use crate::launch::{Debugging, Launch, ProgramSource};
use crate::source::SourceFile;
use crate::tui::app::App;
use crate::tui::events::{
    KeyCode, KeyPress, Modifier, MouseAction, MouseButton, MouseEvent, Shift, UserEvent,
};
use crate::tui::keys::{self, Binding};
use crate::tui::paint::{Glyphs, Theme};
use crate::tui::session::Session;
use crate::vm::{Bits, Input, Step};

pub struct Screen {
    pub app: App,
    frame: Buffer,
}

pub fn debuggee(name: &str, text: &str, translation: Option<Dialect>) -> Debuggee {
    let options = DebuggeeOptions { translation, ..DebuggeeOptions::default() };
    options.open(&SourceFile::new(name, text)).unwrap().debuggee
}

pub fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn session(debuggee: Debuggee, input: Input) -> Session {
    session_of(Setup { max_steps: Some(Step(400_000)), ..Setup::new(debuggee, input) })
}

/// As the command line would open it.
pub fn launched(name: &str, text: &str) -> Session {
    let launch =
        Launch::new(ProgramSource::Text(SourceFile::new(name, text)), &crate::process::System);
    let mut notices = Vec::new();
    let console =
        launch.debug(&Debugging::new(SessionOptions::FOR_A_SCREEN), &mut notices).unwrap();
    Session { notices, ..Session::new(console, Glyphs::Unicode) }
}

pub fn session_of(setup: Setup) -> Session {
    let debugger = Debugger::new(Setup {
        host: &crate::process::System,
        session_options: SessionOptions::FOR_A_SCREEN,
        ..setup
    });
    Session::new(Console::new(debugger, Vec::new()), Glyphs::Unicode)
}

impl Screen {
    pub fn of(session: Session, theme: Theme) -> Self {
        let frame = Buffer::empty(Rect::new(0, 0, 80, 24));
        let mut screen = Self { app: App::new(session, theme), frame };
        screen.settle();
        screen
    }

    pub fn open(name: &str, text: &str, input: Input) -> Self {
        Self::of(session(debuggee(name, text, None), input), Theme::Colour)
    }

    pub fn example(name: &str, input: Bits) -> Self {
        Self::open(name, &example(name), Input::complete(input))
    }

    /// Finishes whatever work there is, except playing, and draws.
    pub fn settle(&mut self) -> &mut Self {
        loop {
            self.app.poll(Instant::now() + Duration::from_millis(50));
            if self.app.poll_timeout() != Some(Duration::ZERO) || self.app.is_playing() {
                break;
            }
        }
        self.frame.reset();
        self.app.draw(&mut self.frame);
        self
    }

    /// Works until something is on the screen.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        let deadline = Instant::now() + Duration::from_secs(60);
        while !self.settle().text().contains(text) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(10));
        }
        self.shows(text)
    }

    pub fn send(&mut self, event: UserEvent) -> &mut Self {
        self.app.handle(event);
        self.settle()
    }

    pub fn press(&mut self, keys: &[Binding]) -> &mut Self {
        keys.iter().fold(self, |screen, key| screen.key(key.codes[0]))
    }

    /// A key by what is printed on it, as at a prompt.
    pub fn key(&mut self, code: KeyCode) -> &mut Self {
        self.send(UserEvent::Key(code.into()))
    }

    pub fn control(&mut self, letter: char) -> &mut Self {
        self.send(UserEvent::Key(KeyPress::new(KeyCode::Char(letter), Modifier::Control)))
    }

    pub fn type_text(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |screen, character| screen.key(KeyCode::Char(character)))
    }

    /// Types a line at the open prompt.
    pub fn enter(&mut self, line: &str) -> &mut Self {
        self.type_text(line).key(KeyCode::Enter)
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.send(UserEvent::Paste(text.to_owned()))
    }

    pub fn command(&mut self, line: &str) -> &mut Self {
        self.press(&[keys::COMMAND]).paste(line).key(KeyCode::Enter)
    }

    /// Presses Tab until the pane of that name has the thick border.
    #[track_caller]
    pub fn focus(&mut self, pane: &str) -> &mut Self {
        let titles = ["┏", "┢", "┣"].map(|corner| format!("{corner} {pane}"));
        for _ in 0..10 {
            if titles.iter().any(|title| self.text().contains(title)) {
                return self;
            }
            self.press(&[keys::NEXT_PANE]);
        }
        panic!("no pane {pane} in\n{}", self.text());
    }

    pub fn mouse(&mut self, action: MouseAction, at: (u16, u16)) -> &mut Self {
        self.send(UserEvent::Mouse(MouseEvent { action, at: at.into(), shift: Shift::Released }))
    }

    /// Clicks so many columns after the start of some text on the screen.
    pub fn click(&mut self, text: &str, after: u16) -> &mut Self {
        let screen = self.text();
        let (row, line) =
            screen.lines().enumerate().find(|(_, line)| line.contains(text)).expect(&screen);
        let column = line[..line.find(text).unwrap()].width() as u16;
        self.mouse(MouseAction::Down(MouseButton::Left), (column + after, row as u16))
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.frame.resize(Rect::new(0, 0, width, height));
        self.send(UserEvent::Resize(width, height))
    }

    pub fn buffer(&self) -> &Buffer {
        &self.frame
    }

    pub fn text(&self) -> String {
        let row = |cells: &[Cell]| {
            let mut line = String::new();
            while let Some(cell) = cells.get(line.width()) {
                line += cell.symbol();
            }
            line.trim_end().to_owned() + "\n"
        };
        self.buffer().content.chunks(self.buffer().area.width.max(1).into()).map(row).collect()
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.text().contains(text), "no `{text}` in\n{}", self.text());
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.text().contains(text), "`{text}` in\n{}", self.text());
        self
    }

    pub fn step(&self) -> u64 {
        self.app.debugger().machine().now.step.0
    }

    pub fn output(&self) -> Vec<u8> {
        self.app.debugger().output().padded().to_vec()
    }
}
