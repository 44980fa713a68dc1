//! Drives the screen with keys and the mouse, and reads what it draws.

use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use proptest::prelude::*;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use ratatui::style::Color;
use unicode_width::UnicodeWidthStr;

use super::app::{App, Mode};
use super::theme::Theme;
use super::*;
use crate::debugger::{Debugger, Setup, Subject};
use crate::lang::{Dialect, LoadOptions, RuleOptions, load};
use crate::source::SourceFile;
use crate::testing::{any_case, program, seeded};
use crate::vm::{Bits, Input, Step};

struct Screen {
    app: App,
    terminal: Terminal<TestBackend>,
}

fn subject(
    name: &str,
    text: &str,
    target: Option<Dialect>,
) -> Result<Subject, crate::source::Diagnostic> {
    Subject::new(
        load(&SourceFile::new(name, text), LoadOptions::default())?.program,
        RuleOptions::default(),
        target,
    )
}

fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn session(subject: Subject, input: Input) -> Session {
    let setup = Setup { max_steps: Some(Step(400_000)), ..Setup::new(subject, input) };
    Session::new(Debugger::new(setup), Glyphs::Unicode)
}

impl Screen {
    fn of(session: Session, theme: Theme) -> Self {
        let mut screen = Self {
            app: App::new(session, theme),
            terminal: Terminal::new(TestBackend::new(80, 24)).unwrap(),
        };
        screen.settle();
        screen
    }

    fn open(name: &str, text: &str, input: Input) -> Self {
        Self::of(session(subject(name, text, None).unwrap(), input), Theme::Colour)
    }

    fn example(name: &str, input: Bits) -> Self {
        Self::open(name, &example(name), Input::complete(input))
    }

    /// Finishes whatever work there is, except playing, and draws.
    fn settle(&mut self) {
        loop {
            self.app.work(Instant::now() + Duration::from_millis(50));
            if self.app.patience() != Some(Duration::ZERO) || self.app.playing.is_some() {
                break;
            }
        }
        self.terminal.draw(|frame| panes::draw(frame, &mut self.app)).unwrap();
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.app.handle(event);
        self.settle();
        self
    }

    /// Types characters. Enter, Tab, Esc and Ctrl-D are their control characters, arrows are arrows.
    fn keys(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.send(Event::Key(match key {
                '\n' => KeyCode::Enter.into(),
                '\t' => KeyCode::Tab.into(),
                '\x1b' => KeyCode::Esc.into(),
                '\x04' => KeyEvent::new(KeyCode::Char('d'), KeyModifiers::CONTROL),
                '←' => KeyCode::Left.into(),
                '↑' => KeyCode::Up.into(),
                _ => KeyCode::Char(key).into(),
            }));
        }
        self
    }

    fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Self {
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    /// Clicks so many columns after the start of some text on the screen.
    fn click(&mut self, text: &str, after: u16) -> &mut Self {
        let screen = self.text();
        let (row, line) =
            screen.lines().enumerate().find(|(_, line)| line.contains(text)).expect(&screen);
        let column = line[..line.find(text).unwrap()].width() as u16;
        self.mouse(MouseEventKind::Down(MouseButton::Left), (column + after, row as u16))
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal.backend_mut().resize(width, height);
        self.send(Event::Resize(width, height))
    }

    fn buffer(&self) -> &Buffer {
        self.terminal.backend().buffer()
    }

    fn text(&self) -> String {
        let row = |cells: &[ratatui::buffer::Cell]| {
            let mut line = String::new();
            while let Some(cell) = cells.get(line.width()) {
                line += cell.symbol();
            }
            line.trim_end().to_owned() + "\n"
        };
        self.buffer().content.chunks(self.buffer().area.width.max(1).into()).map(row).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.text().contains(text), "no `{text}` in\n{}", self.text());
        self
    }

    fn step(&self) -> u64 {
        self.app.debugger.machine().now.step.0
    }
}

#[test]
fn each_dialect_has_its_panes() {
    let mut brainfuck = Screen::example("nested-loops.b", Bits::default());
    insta::assert_snapshot!(
        "brainfuck",
        brainfuck.keys(":name 2 total\n:break 6 if total == 25\ncc").text()
    );
    let mut boolfuck = Screen::example("echo.boof", Bits::from(&b"ac"[..]));
    insta::assert_snapshot!("boolfuck", boolfuck.keys(":catch output\nccccccccccc").text());
    let mut boop = Screen::example("tour.boop", Bits::from(&b"21"[..]));
    insta::assert_snapshot!("boop", boop.keys("cs").text());
    let mut boolshit = Screen::example("cycles.bsh", [false].into_iter().collect());
    insta::assert_snapshot!("boolshit", boolshit.keys("g12\n").text());
}

#[test]
fn other_views_are_drawn() {
    let mut screen = Screen::example("triangle.b", Bits::default());
    insta::assert_snapshot!("heat_and_text", screen.keys("c%v").text());
    insta::assert_snapshot!("help", screen.keys("?").text());
    insta::assert_snapshot!("narrow", screen.keys("\x1b%vg500\n").resize(56, 20).text());
    let translated = subject("carry.b", "+++ three\n+ four", Some(Dialect::Boolfuck)).unwrap();
    let mut screen = Screen::of(session(translated, Input::default()), Theme::Colour);
    insta::assert_snapshot!("as_boolfuck", screen.keys("uuuuUsns").text());
    screen.resize(30, 8).shows("too small");
}

#[test]
fn ascii_mode_and_no_color_hold_for_the_whole_screen() {
    let tour = subject("tour.boop", &example("tour.boop"), None).unwrap();
    let ascii =
        Session { glyphs: Glyphs::Ascii, ..session(tour, Input::complete(Bits::from(&b"21"[..]))) };
    let mut screen = Screen::of(ascii, Theme::Plain);
    insta::assert_snapshot!("ascii", screen.keys("cb").text());
    for keys in ["", "%", "m", "?"] {
        assert!(screen.keys(keys).text().is_ascii());
        assert!(
            screen
                .buffer()
                .content
                .iter()
                .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
    }
}

#[test]
fn input_is_asked_for_in_every_format_and_only_once() {
    let mut screen = Screen::open("a.b", ",[.,]", Input::default());
    screen
        .keys("c")
        .shows("input as text")
        .keys("a\\x62\n")
        .send(Event::Paste("c\\\rd".to_owned()))
        .keys("\x04");
    screen.keys("\t6\n").shows("odd number").keys("5\n\t01100110\n\t1100111\n\x04").shows("halted");
    assert_eq!(screen.app.debugger.output().padded(), b"ab\nc\\\ndefg");
    assert_eq!(screen.keys("rc").shows("halted").app.debugger.output().padded(), b"ab\nc\\\ndefg");
}

#[test]
fn the_prompt_completes_remembers_and_keeps_a_mistake_to_mend() {
    let mut screen = Screen::open("a.b", "++++++", Input::default());
    screen
        .keys(":rev\t")
        .shows("reverse-iterate  reverse-finish")
        .keys("\x1b:stp 2\n")
        .shows("did you mean `step`?");
    assert_eq!(screen.keys("←←←e\n").step(), 2);
    assert_eq!(screen.keys(":↑\n").step(), 4);
}

#[test]
fn selections_feed_breakpoints_run_to_and_origin() {
    let mut screen = Screen::example("hello.boop", Bits::default());
    screen
        .keys("/comma\n")
        .shows("found at 13:")
        .keys("b")
        .shows("break 14:1")
        .keys("c")
        .shows("breakpoint 1");
    screen.keys("/+.\nlt").shows("😽 writes 119 ('w')");
    screen.keys("\t\t\thho").shows("origin: 😽 at 12:4 writes output byte 4");
    screen.keys("\tho").shows("changes cell 1 from 71 to 72");
}

#[test]
fn the_mouse_selects_breaks_scrolls_and_drags_the_timeline() {
    let mut screen = Screen::example("hello.boop", Bits::default());
    screen.click("  3  ", 1).shows("1 break 3:1").click("  3  ", 1).shows("deleted stop 1");
    screen.click("  4  ", 8).shows("selected 4:3").click("     5     6", 5).shows("Tape · cell 5");
    screen
        .mouse(MouseEventKind::ScrollDown, (20, 4))
        .mouse(MouseEventKind::ScrollDown, (20, 4))
        .shows("Now write");
    screen.keys("c").click(" 12 ", 5).shows("selected byte 12");
    let bar = panes::header::timeline(&screen.app);
    assert_eq!(screen.mouse(MouseEventKind::Down(MouseButton::Left), (bar.x, 0)).step(), 0);
    assert!((200..260).contains(
        &screen.mouse(MouseEventKind::Drag(MouseButton::Left), (bar.x + bar.width / 2, 3)).step()
    ));
    assert_eq!(screen.mouse(MouseEventKind::Drag(MouseButton::Left), (79, 0)).step(), 454);
}

#[test]
fn a_broken_save_keeps_the_old_program_and_shows_the_error() {
    let mut screen = Screen::open("a.b", "+++", Input::default());
    screen.keys("s").app.reload(subject("a.b", "+[+", None).map(|subject| (subject, Vec::new())));
    assert_eq!(screen.keys("s").shows("not reloaded: a.b:1:2: unmatched [").step(), 2);
    screen.app.reload(subject("a.b", "-+", None).map(|subject| (subject, Vec::new())));
    assert!(!screen.keys("s").shows("= 255").text().contains("not reloaded"));
    for text in ["+", "["] {
        screen.app.reload(subject("a.b", text, None).map(|subject| (subject, Vec::new())));
    }
    assert!(!screen.resize(80, 24).shows("not reloaded").text().contains("are kept"));
}

#[test]
fn breakpoints_outlive_an_empty_save_and_lost_ones_are_named() {
    let mut screen = Screen::open("a.b", "+\n-\n>", Input::default());
    screen.keys(":break 2\n:break 3\n");
    for text in ["", "+\n-\n"] {
        screen.app.reload(subject("a.b", text, None).map(|subject| (subject, Vec::new())));
    }
    screen.resize(80, 24).shows("1 break 2:1").shows("`break 3:1` is gone");
}

#[test]
fn the_padded_last_byte_is_text_once_the_program_has_ended() {
    let mut screen = Screen::open("a.boof", "+;+;;;;+;;+;+;+;;;;+;", Input::default());
    screen.keys("c").shows("\"a!\"").keys("S").shows("\"a\"").keys("sv").shows("│a!");
}

#[test]
fn a_fault_and_a_first_negative_cell_are_pointed_out() {
    Screen::open("a.boop", "😾😸", Input::default())
        .keys("c")
        .shows("· fault")
        .shows("😸 faults: cell -1 is outside");
    Screen::open("a.b", "+<+", Input::default()).keys("c").shows("step 3 used a cell left of 0");
}

#[test]
fn a_boolshit_input_can_be_changed_at_any_moment() {
    let mut screen = Screen::example("drifts.bsh", Bits::default());
    screen.shows("answer \"0\", proved").keys("\t\t\n2\n").shows("'2'").keys("\x1b\n");
    screen
        .send(Event::Paste("0".repeat(200)))
        .keys("\n")
        .shows("1606938044258990275541962092341162")
        .shows("answer \"11\", proved");
    Screen::example("undecided.bsh", Bits::default()).shows("Output · undecided");
}

#[test]
fn every_lesson_plays_to_its_end() {
    for lesson in Lesson::all() {
        let mut screen =
            Screen::of(lesson.clone().into_session(Glyphs::Unicode).unwrap(), Theme::Colour);
        for (stage, number) in lesson.stages.iter().zip(1..) {
            screen
                .shows(&format!("{} · {number} of", lesson.name))
                .keys(if stage.keys.is_empty() { "\n" } else { &stage.keys });
        }
        screen.shows("lesson complete");
    }
}

#[test]
fn a_learner_who_strays_gets_back_with_enter() {
    let lesson = Lesson::all().remove(0);
    let mut screen = Screen::of(lesson.into_session(Glyphs::Unicode).unwrap(), Theme::Colour);
    screen.resize(60, 14).shows("enlarge").resize(80, 24);
    assert_eq!(screen.keys("ssssc").shows("off the path").keys("\n").shows("3 of").step(), 4);
    screen.keys("e9\nsssss").shows("3 of").shows("off the path").keys("\nsssss").shows("4 of");
}

fn any_event() -> impl Strategy<Value = Event> {
    use MouseEventKind::{Down, Drag, ScrollDown, ScrollUp, Up};
    let bound: Vec<KeyCode> = keys::bindings().flat_map(|binding| binding.keys).copied().collect();
    let kind = prop::sample::select(vec![
        Down(MouseButton::Left),
        Down(MouseButton::Left),
        Drag(MouseButton::Left),
        Up(MouseButton::Left),
        ScrollUp,
        ScrollDown,
    ]);
    let lines = [
        "set pointer = -1 << 60",
        "set pointer = 1 << 60",
        "set cell 3 = 1",
        "name 2 幅の広いラベルです",
        "watch 1",
        "info",
        "dumps",
        "profile",
        "state",
        "goto end",
    ];
    let size = prop_oneof![3 => (38..130u16, 10..45u16), 1 => (0..42u16, 0..14u16), 1 => (200..400u16, 12..90u16)];
    prop_oneof![
        20 => prop::sample::select(bound).prop_map(|code| Event::Key(code.into())),
        3 => prop::sample::select(vec![KeyCode::Enter, KeyCode::Tab, KeyCode::Esc, KeyCode::Backspace]).prop_map(|code| Event::Key(code.into())),
        1 => (any::<char>(), any::<u8>()).prop_map(|(key, bits)| Event::Key(KeyEvent::new(KeyCode::Char(key), KeyModifiers::from_bits_truncate(bits & 3)))),
        6 => (kind, 0..100u16, 0..30u16).prop_map(|(kind, column, row)| Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })),
        1 => "(?s).{0,8}".prop_map(Event::Paste),
        2 => prop::sample::select(lines.to_vec()).prop_map(|line| Event::Paste(format!(":{line}"))),
        3 => size.prop_map(|(width, height)| Event::Resize(width, height)),
    ]
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn no_keys_clicks_or_sizes_panic_or_draw_a_control_character(
        case in any_case(),
        comments in prop::collection::vec("[\x1b\u{9b}\t\n\0\u{fe0f}\u{202e}\u{301}漢 a🏽]{0,40}", 2),
        is_input_open: bool,
        is_translated in prop::bool::weighted(0.3),
        events in prop::collection::vec(any_event(), 1..60),
    ) {
        let text = format!("{}{}{}", comments[0], case.text, comments[1]);
        let subject = match case.dialect {
            Dialect::Brainfuck if is_translated => subject("\x1b[2J.b", &text, Some(Dialect::Boolfuck)).unwrap(),
            _ => Subject { rules: case.rules, ..Subject::from(program(case.dialect, &text)) },
        };
        let input = Input { bits: Bits::from(comments[0].as_bytes()), ended: !is_input_open };
        let setup = Setup { max_steps: Some(Step(3_000)), ..Setup::new(subject, input) };
        let mut screen = Screen::of(Session::new(Debugger::new(setup), Glyphs::Unicode), Theme::Colour);
        for event in events {
            match event {
                Event::Resize(width, height) => screen.resize(width, height),
                Event::Paste(line) if line.starts_with(':') && matches!(screen.app.mode, Mode::Keys) => screen.keys(":").send(Event::Paste(line[1..].to_owned())).keys("\n"),
                other => screen.send(other),
            };
            let is_safe = |symbol: char| crate::source::visible_char(symbol) == symbol && symbol != '\u{fe0f}';
            prop_assert!(screen.buffer().content.iter().all(|cell| cell.symbol().chars().all(is_safe)));
        }
    }
}
