//! The lessons that come with bfdbg.

use unicode_width::UnicodeWidthStr;

use super::content::Lesson;
use super::quiz::quiz;
use crate::debugger::Debugger;
use crate::host::Host;
use crate::source::{Diagnostic, SourceFile};

/// In the order in which they build on each other.
const FILES: [&str; 9] = [
    include_str!("../../../lessons/loops.toml"),
    include_str!("../../../lessons/binary.toml"),
    include_str!("../../../lessons/read.toml"),
    include_str!("../../../lessons/write.toml"),
    include_str!("../../../lessons/endian.toml"),
    include_str!("../../../lessons/bytes.toml"),
    include_str!("../../../lessons/carry.toml"),
    include_str!("../../../lessons/boop.toml"),
    include_str!("../../../lessons/boolshit.toml"),
];

/// `learn 6` has to keep its meaning, so a lesson that is added among them takes a letter.
const NUMBERS: [&str; FILES.len() + 1] = ["1", "2", "3", "4", "5", "5b", "6", "7", "8", "9"];

/// Lessons that lead from one to the next.
pub struct Course {
    pub lessons: Vec<Lesson>,
    /// Without one, the learner chooses from a menu.
    pub first: Option<usize>,
}

impl Course {
    pub fn of_one(lesson: Lesson) -> Self {
        Self { lessons: vec![lesson], first: Some(0) }
    }

    pub fn first_debugger(&self, host: &'static dyn Host) -> Debugger {
        let lesson = &self.lessons[self.first.unwrap_or(0)];
        lesson.parts[0].debugger(lesson.pages[0].start, host)
    }
}

impl Lesson {
    /// The last is the quiz, whose questions follow from the seed.
    pub fn built_in(seed: u64) -> Vec<Self> {
        let read = |text: &str| {
            Self::read(&SourceFile::new("lesson", text)).expect("tests read every lesson")
        };
        FILES.into_iter().chain([&*quiz(seed)]).map(read).collect()
    }

    /// By its name or its number.
    pub fn place_of(wanted: &str, lessons: &[Self]) -> Result<usize, Diagnostic> {
        let is_wanted = |(lesson, number): (&Self, &str)| {
            lesson.name.eq_ignore_ascii_case(wanted) || wanted.trim_start_matches('0') == number
        };
        lessons.iter().zip(NUMBERS).position(is_wanted).ok_or_else(|| {
            let names: Vec<&str> = lessons.iter().map(|lesson| &*lesson.name).collect();
            Diagnostic::new(format!("there is no lesson `{wanted}`")).help(format!(
                "the lessons are {}; a FILE.toml of your own works too",
                names.join(", ")
            ))
        })
    }

    /// A numbered row for each.
    pub fn listing(lessons: &[Self]) -> impl Iterator<Item = String> {
        const NAME_WIDTH: usize = 10;
        lessons.iter().zip(NUMBERS).map(|(lesson, number)| {
            let gap = " ".repeat(NAME_WIDTH.saturating_sub(lesson.name.width()).max(2));
            format!("{number:<2} {}{gap}{}", lesson.name, lesson.summary)
        })
    }
}
