//! A course, which is a list of lessons, and the lessons that come with bfdbg.

use unicode_width::UnicodeWidthStr;

use super::content::Lesson;
use super::quiz::generate_quiz;
use crate::debugger::Debugger;
use crate::host::Host;
use crate::source::{Diagnostic, SourceFile};

/// The built-in lessons' files, in the order in which they build on each other.
const FILES: [&str; 10] = [
    include_str!("../../../lessons/loops.toml"),
    include_str!("../../../lessons/binary.toml"),
    include_str!("../../../lessons/read.toml"),
    include_str!("../../../lessons/write.toml"),
    include_str!("../../../lessons/endian.toml"),
    include_str!("../../../lessons/bytes.toml"),
    include_str!("../../../lessons/orders.toml"),
    include_str!("../../../lessons/carry.toml"),
    include_str!("../../../lessons/boop.toml"),
    include_str!("../../../lessons/boolshit.toml"),
];

/// What each lesson is numbered in the menu. The last is the quiz. `bfdbg learn 6` has to keep its
/// meaning, so a lesson that is added between two others gets a letter.
const MENU_NUMBERS: [&str; FILES.len() + 1] =
    ["1", "2", "3", "4", "5", "5b", "5c", "6", "7", "8", "9"];

/// Lessons that lead from one to the next.
pub struct Course {
    pub lessons: Vec<Lesson>,
    /// The index of the lesson to start with. With `None`, the learner chooses from a menu.
    pub first_lesson: Option<usize>,
}

impl Course {
    pub fn from_lesson(lesson: Lesson) -> Self {
        Self { lessons: vec![lesson], first_lesson: Some(0) }
    }

    /// A debugger for the first page that will be shown.
    pub fn first_debugger(&self, host: &'static dyn Host) -> Debugger {
        let lesson = &self.lessons[self.first_lesson.unwrap_or(0)];
        lesson.parts[0].debugger_at(lesson.pages[0].start, host)
    }
}

impl Lesson {
    /// The built-in lessons. The last is the quiz, whose questions are generated from the seed.
    pub fn built_in(seed: u64) -> Vec<Self> {
        let read = |text: &str| {
            Self::read(&SourceFile::new("lesson", text)).expect("tests read every lesson")
        };
        FILES.into_iter().chain([&*generate_quiz(seed)]).map(read).collect()
    }

    /// Finds the index of a lesson, given its name or its number.
    pub fn find_index(query: &str, lessons: &[Self]) -> Result<usize, Diagnostic> {
        let matches_query = |(lesson, number): (&Self, &str)| {
            lesson.name.eq_ignore_ascii_case(query) || query.trim_start_matches('0') == number
        };
        lessons.iter().zip(MENU_NUMBERS).position(matches_query).ok_or_else(|| {
            let names: Vec<&str> = lessons.iter().map(|lesson| &*lesson.name).collect();
            Diagnostic::new(format!("there is no lesson `{query}`")).help(format!(
                "the lessons are {}; a FILE.toml of your own works too",
                names.join(", ")
            ))
        })
    }

    /// A row for each lesson, with its number, name and summary.
    pub fn menu_rows(lessons: &[Self]) -> impl Iterator<Item = String> {
        const NAME_WIDTH: usize = 10;
        const MIN_GAP: usize = 2;
        lessons.iter().zip(MENU_NUMBERS).map(|(lesson, number)| {
            let gap = " ".repeat(NAME_WIDTH.saturating_sub(lesson.name.width()).max(MIN_GAP));
            format!("{number:<2} {}{gap}{}", lesson.name, lesson.summary)
        })
    }
}
