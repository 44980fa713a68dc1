//! Plays the lessons.

use super::screen::Screen;
use crate::source::SourceFile;
use crate::tui::events::KeyCode;
use crate::tui::keys::*;
use crate::tui::lesson::{Notation, RightAnswer, Task};
use crate::tui::paint::{Glyphs, Theme};
use crate::tui::panes::{streams, tape};
use crate::tui::{Course, Lesson, Session};

const SEED: u64 = 7;

#[derive(Clone, Copy, PartialEq)]
enum Learner {
    Right,
    Wrong,
}

fn open(lessons: Vec<Lesson>, first: Option<usize>) -> Screen {
    Screen::of(
        Session::of_course(Course { lessons, first }, Glyphs::Unicode, &crate::host::Bare),
        Theme::Colour,
    )
}

fn lesson(name: &str) -> Screen {
    let lessons = Lesson::built_in(SEED);
    let first = lessons.iter().position(|lesson| lesson.name == name);
    open(lessons, first)
}

fn answer(truth: &RightAnswer, learner: Learner) -> String {
    let slip = u8::from(learner == Learner::Wrong);
    match truth {
        RightAnswer::Number(value) => (value + i64::from(slip)).to_string(),
        RightAnswer::In(Notation::Binary, value) => format!("{:b}", value + u32::from(slip)),
        RightAnswer::In(Notation::Decimal, value) => (value + u32::from(slip)).to_string(),
        RightAnswer::In(Notation::Hex, value) => format!("{:02x}", value ^ u32::from(slip)),
        RightAnswer::Sequence(bits) => {
            bits.to_string().bytes().map(|digit| char::from(digit ^ slip)).collect()
        }
        RightAnswer::Byte(bits, order) => (bits.bytes(*order)[0] ^ slip).to_string(),
    }
}

fn answers(lesson: &Lesson) -> Vec<String> {
    let truths = lesson.pages.iter().filter_map(|page| match &page.task {
        Task::Answer { truth, .. } => Some(truth),
        _ => None,
    });
    truths.map(|truth| answer(truth, Learner::Right)).collect()
}

#[test]
fn the_course_plays_from_its_menu_to_its_end_with_right_and_with_wrong_answers() {
    use Learner::{Right, Wrong};
    for (learner, (width, height)) in [(Right, (80, 24)), (Wrong, (60, 18))] {
        let mut screen = open(Lesson::built_in(SEED), None);
        screen.resize(width, height).shows("Lessons").shows("9  quiz").lacks("✓").press(&[OPEN]);
        for lesson in Lesson::built_in(SEED) {
            let exercises =
                lesson.pages.iter().filter(|page| matches!(page.task, Task::Write { .. }));
            let asked = answers(&lesson).len() + exercises.count();
            assert!(asked >= 2, "{}", lesson.name);
            for (page, number) in lesson.pages.iter().zip(1..) {
                let progress = match (&*lesson.name, number) {
                    ("quiz", 9) => "the end".to_owned(),
                    ("quiz", _) => format!("{number} of 8"),
                    _ => format!("{number} of {}", lesson.pages.len()),
                };
                screen.shows(&format!("{} · {progress}", lesson.name)).lacks("enlarge");
                assert!(!guidance(&screen).contains('…'), "{}", screen.text());
                match &page.task {
                    Task::Write { solution, .. } if learner == Right => {
                        screen.type_text(solution).shows("that passes").key(KeyCode::Esc);
                    }
                    Task::Write { .. } => _ = screen.type_text("+").key(KeyCode::Esc).press(&[FIX]),
                    Task::Move(keys) => _ = screen.type_text(keys),
                    Task::Answer { truth, .. } => {
                        screen.shows("next: hidden").enter(&answer(truth, learner));
                        screen.shows(if learner == Learner::Right {
                            "✓ Right"
                        } else {
                            "✗ Not"
                        });
                        assert!(!guidance(&screen).contains('…'), "{}", screen.text());
                        assert_eq!(screen.step(), page.goal.step.0);
                        screen.press(&[OPEN]);
                    }
                    Task::Read if number < lesson.pages.len() => _ = screen.press(&[OPEN]),
                    Task::Read => {}
                }
            }
            let right = if learner == Learner::Right { asked } else { 0 };
            screen.shows(&format!("lesson complete, {right} of {asked} right")).press(&[OPEN]);
        }
        assert_eq!(screen.shows("Lessons").text().matches('✓').count(), 10);
        let first = if learner == Right {
            "loops: 2 of 2 right, complete"
        } else {
            "loops: 0 of 2 right, complete"
        };
        assert_eq!((screen.app.scores().len(), &*screen.app.scores()[0]), (10, first));
    }
}

/// The lesson's own pane, with the advice on its border.
fn guidance(screen: &Screen) -> String {
    let text = screen.text();
    let last = text.lines().position(|line| line.starts_with('╰')).unwrap();
    text.lines().take(last + 1).skip(1).collect()
}

/// A lesson cut to its last two pages, and open at the second.
fn exercise(name: &str) -> Screen {
    let lessons = Lesson::built_in(SEED);
    let mut own = lessons.into_iter().find(|lesson| lesson.name == name).unwrap();
    own.pages.drain(..own.pages.len() - 2);
    let mut screen = open(vec![own], Some(0));
    screen.press(&[OPEN]).shows("Edit");
    screen
}

#[test]
fn an_exercise_keeps_its_text_and_leaves_no_recovery_copy() {
    let mut screen = exercise("bytes");
    screen
        .resize(60, 18)
        .type_text(",.")
        .shows("but 0x01 is expected")
        .type_text("[")
        .key(KeyCode::Esc);
    screen.press(&[PAGE_BACK]).lacks(",.[").press(&[OPEN]).shows(",.[").key(KeyCode::Esc);
    screen
        .press(&[LESSONS])
        .shows("each takes")
        .press(&[OPEN, OPEN])
        .shows(",.[")
        .key(KeyCode::Esc);
    screen.press(&[FIX]).shows(",>,.<.").press(&[WRITE]).control('z').shows(",.[");
    assert_eq!(screen.app.unsaved_text(), None);
    screen.resize(40, 12).shows(",.[").resize(80, 24).key(KeyCode::Esc);
    screen.press(&[FIX, LESSONS, OPEN, OPEN]).shows(",.[").lacks("passes");
}

#[test]
fn a_look_at_the_solution_after_passing_keeps_the_learners_text() {
    let mut screen = exercise("bytes");
    screen.type_text(",>,.<. mine").shows("that passes").key(KeyCode::Esc);
    screen.press(&[FIX]).lacks("mine").press(&[PAGE_BACK, OPEN]).shows(",>,.<. mine");
}

#[test]
fn the_boolshit_lesson_speaks_of_what_its_panes_show() {
    let mut screen = lesson("boolshit");
    screen.resize(60, 18).press(&[STEP; 5]).press(&[OPEN]).enter("01").press(&[OPEN, OPEN]);
    screen.shows("Input has the sum").shows("2^1 - 1 + 0 = 1").press(&[OPEN]).enter("10");
    screen.resize(80, 24).press(&[OPEN]).press(&[STEP; 6]).shows("with period 8");
    screen.shows("it cycles from cell 6 on, period 8").shows("how cells 0 to 5 will end");
    screen.press(&[ITERATE; 3]).shows("cells 0 to 5 no longer change").shows("never ends");
}

#[test]
fn no_file_name_is_an_answer_and_a_key_is_taught_before_its_capital() {
    let lessons = Lesson::built_in(SEED);
    let mut parts = lessons.iter().flat_map(|lesson| &lesson.parts);
    assert!(parts.all(|part| !part.debuggee.program.source().name().contains("teen")));
    let keys =
        lessons.iter().flat_map(|lesson| &lesson.pages).filter_map(|page| match &page.task {
            Task::Move(keys) => Some(keys.as_str()),
            _ => None,
        });
    let keys: String = keys.collect();
    assert!(keys.find('i').unwrap() < keys.find('I').unwrap_or(usize::MAX));
}

#[test]
fn bytes_are_seen_to_arrive_beside_their_cell_on_a_projector() {
    let mut screen = lesson("bytes");
    screen.resize(60, 18).press(&[OPEN, NEXT_LINE]);
    insta::assert_snapshot!("bytes_on_a_projector", screen.text());
}

#[test]
fn no_answer_is_given_away_before_it_is_asked() {
    lesson("boolshit").press(&[STEP; 5]).lacks("\"01\"").press(&[OPEN]).lacks("\"01\"");
    for seed in 0..20 {
        for page in Lesson::built_in(seed).pop().unwrap().pages {
            if let Task::Answer { truth, .. } = &page.task {
                let numbers = page.text.split(|own: char| own.is_whitespace() || own == '.');
                for copied in numbers.filter(|word| {
                    word.len() > 1 && word.starts_with(|own: char| own.is_ascii_digit())
                }) {
                    assert!(
                        !truth.mark(copied).is_ok_and(|marked| marked.is_right),
                        "{}",
                        page.text
                    );
                }
            }
        }
    }
}

#[test]
fn the_dump_is_shown_and_a_small_m_hides_no_cats() {
    let mut screen = lesson("endian");
    screen.press(&[CATS]).shows("for M, hold Shift");
    screen.press(&[PAGE_BACK, DOWN, DOWN, DOWN, OPEN]).shows("😸").press(&[NEXT]).enter("48");
    screen.press(&[OPEN, STEP, STEP, CONTINUE]).shows("The dump is").shows("memory [48]");
    screen.lacks("25").press(&[OPEN, PAUSE, PAGE_BACK]).shows("memory [48]");
}

#[test]
fn the_machine_gives_the_answers_that_the_texts_speak_of() {
    let expected: [&[&str]; 9] = [
        &["4", "1"],
        &["110", "1000", "13"],
        &["110", "00010010"],
        &["134", "3"],
        &["01001000", "00010010", "192", "3"],
        &["769", "259", "10000000"],
        &["0001", "1111"],
        &["48", "25"],
        &["01", "10"],
    ];
    for (lesson, expected) in Lesson::built_in(SEED).iter().zip(expected) {
        assert_eq!(answers(lesson), expected, "{}", lesson.name);
    }
}

#[test]
fn no_lesson_is_finished_by_stepping_alone() {
    for name in Lesson::built_in(SEED).into_iter().map(|lesson| lesson.name) {
        let mut screen = lesson(&name);
        for _ in 0..6 {
            screen
                .press(&[STEP; 12])
                .press(&[OPEN, PAUSE, CONTINUE, OPEN])
                .lacks("lesson complete");
        }
        screen.shows(&format!("Lesson · {name}"));
    }
}

#[test]
fn a_question_hides_what_would_answer_it_and_a_mirrored_answer_is_named() {
    let mut screen = lesson("endian");
    screen.press(&[OPEN, CONTINUE]);
    insta::assert_snapshot!("both_orders", screen.text());
    screen.press(&[BIT_ORDER, OPEN]);
    insta::assert_snapshot!("question", screen.text());
    screen.enter("01").shows("type 8 bits").press(&[PAUSE, OPEN]).enter("0,0,0,1,0,0,1,0");
    insta::assert_snapshot!("verdict", screen.shows("that is the other order").text());
}

#[test]
fn a_learner_who_strays_gets_back_and_can_turn_back() {
    let mut screen = lesson("loops");
    screen.resize(60, 14).shows("enlarge").resize(80, 24);
    screen.press(&[STEP; 4]).press(&[CONTINUE]).shows("off the path");
    assert_eq!(screen.press(&[OPEN]).shows("3 of").step(), 4);
    for key in [tape::FORMAT, tape::EDIT, streams::FORMAT, COMMAND] {
        screen.press(&[key]).shows("is off until").lacks("hex");
    }
    assert_eq!(screen.press(&[PAGE_BACK]).shows("2 of").step(), 3);
    screen.press(&[PAGE_BACK, PAGE_BACK]).shows("Lessons");
}

#[test]
fn released_lessons_keep_their_numbers_and_a_guess_of_0_is_not_48() {
    let lessons = Lesson::built_in(SEED);
    let names = ["5", "6", "8", "9"]
        .map(|number| &*lessons[Lesson::place_of(number, &lessons).unwrap()].name);
    assert_eq!(names, ["endian", "carry", "boolshit", "quiz"]);
    lesson("boop").press(&[NEXT]).enter("0").shows("✗ Not 0");
    lesson("boop").press(&[NEXT]).enter("'0'").shows("✓ Right");
}

#[test]
fn a_long_or_wide_name_keeps_clear_of_its_summary() {
    let mut lessons = Lesson::built_in(SEED);
    for (name, row) in
        [("a-very-long-name", "1  a-very-long-name  about"), ("😸😸", "1  😸😸      about")]
    {
        lessons[0].name = name.to_owned();
        lessons[0].summary = "about".to_owned();
        assert_eq!(Lesson::listing(&lessons).next().unwrap(), row);
    }
}

#[test]
fn a_seed_decides_the_quiz() {
    let quiz = |seed| answers(&Lesson::built_in(seed).pop().unwrap());
    assert_eq!(quiz(1), quiz(1));
    assert_ne!(quiz(1), quiz(2));
}

#[test]
fn a_bad_lesson_file_is_marked_where_it_is_wrong() {
    let good = "version = 1\nname = 'mine'\n[[part]]\nfile = 'a.boof'\nprogram = '+;'\n\
                [[part.page]]\ntext = \"Which? \\u001b[2J\"\nask = 'bit 0'\nstep = 2\n";
    let read = |text: &str| Lesson::read(&SourceFile::new("mine.toml", text));
    let saved_on_windows = format!("\u{feff}{}", good.replace('\n', "\r\n"));
    open(vec![read(&saved_on_windows).unwrap()], Some(0))
        .lacks("\x1b")
        .enter("1")
        .shows("complete, 1 of 1");
    let changes = [
        ("version = 1", ""),
        ("version = 1", "version = 3\nsound = true"),
        ("bit 0", "hex 0"),
        ("ask = 'bit 0'\nstep = 2", "solution = '+'"),
        ("text", "txet"),
        ("'mine'", "mine"),
        ("+;", "+[;"),
        ("bit 0", "bit 1"),
        ("bit 0", "colour"),
        ("step = 2", "step = 3"),
        ("step = 2", "bit-order = 'middle'"),
    ];
    let errors = changes.map(|(old, new)| read(&good.replace(old, new)).err().unwrap().to_string());
    insta::assert_snapshot!("bad_lessons", errors.join("\n"));
}

#[test]
fn the_lesson_in_the_manual_works() {
    let page = include_str!("../../../docs/lessons.md");
    let text = page.split("```").nth(1).unwrap().trim_start_matches("toml");
    assert_eq!(answers(&Lesson::read(&SourceFile::new("short.toml", text)).unwrap()), ["192"]);
}

#[test]
fn an_exercise_needs_a_solution_and_something_to_solve() {
    let read = |program: &str, solution: &str| {
        let text = format!(
            "version = 2\nname = 'a'\n[[part]]\nfile = 'a.b'\nprogram = '{program}'\n[[part.page]]\n\
             text = ''\nsolution = '{solution}'\nexamples = [{{ input = 'a', output = 'b' }}]"
        );
        Lesson::read(&SourceFile::new("a.toml", text))
    };
    assert!(read("", ",.").err().unwrap().message.contains("output byte 0 is 'a'"));
    assert!(read(",+.", ",+.").err().unwrap().message.contains("already"));
    let mut screen = open(vec![read("", ",+.").unwrap()], Some(0));
    screen.type_text(",.").shows("output byte 0 is 'a'").key(KeyCode::Esc).press(&[QUIT]);
    assert!(screen.app.take_order().is_some());
}

/// The stored file is in a released format, and must never be changed.
#[test]
fn a_lesson_of_format_version_1_plays_to_its_end() {
    let text = include_str!("../../../tests/product/stored/lesson-v1.toml");
    let lesson = Lesson::read(&SourceFile::new("stored.toml", text)).unwrap();
    let mut screen = open(vec![lesson], Some(0));
    screen.shows("flag").press(&[STEP; 2]);
    for typed in ["011", "20", "001", "1", "1", "4", "110", "010", "1"] {
        screen.enter(typed).shows("✓ Right").press(&[OPEN]);
    }
    screen.shows("lesson complete, 9 of 9 right");
}

/// Nor must this one.
#[test]
fn a_lesson_of_format_version_2_plays_to_its_end() {
    let text = include_str!("../../../tests/product/stored/lesson-v2.toml");
    let mut screen =
        open(vec![Lesson::read(&SourceFile::new("stored.toml", text)).unwrap()], Some(0));
    screen
        .enter("65535")
        .press(&[OPEN])
        .enter("ff")
        .press(&[OPEN, END])
        .type_text(".")
        .key(KeyCode::Esc);
    screen.shows("lesson complete, 3 of 3 right");
}
