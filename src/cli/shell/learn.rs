//! `bfdbg learn`: opens the menu of lessons, a built-in lesson, or a teacher's lesson file.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::args::LearnArgs;
use super::from_args::glyphs;
use crate::batch::{Failure, Printer};
use crate::process::SystemHost;
use crate::source::{Diagnostic, SourceFile};
use crate::tui::{self, Course, Lesson, ScreenSetup};

pub fn learn(args: &LearnArgs) -> Result<(), Failure> {
    // The seed chooses the questions of the quiz.
    const RANDOM_SEED_LIMIT: u64 = 1_000_000;
    let lessons = Lesson::built_in(args.seed.unwrap_or_else(|| fastrand::u64(..RANDOM_SEED_LIMIT)));
    let course = match &args.lesson {
        Some(name_or_path) => find_course(name_or_path, lessons)?,
        // With no lesson to open first, the screen shows the menu.
        None if io::stdout().is_terminal() => Course { lessons, first_lesson: None },
        None => return print_lessons(&lessons),
    };
    Ok(tui::run(ScreenSetup::for_course(course, glyphs(&args.screen), &SystemHost))?)
}

fn print_lessons(lessons: &[Lesson]) -> Result<(), Failure> {
    let rows: String = Lesson::menu_rows(lessons).map(|row| format!("  {row}\n")).collect();
    let first_name = &lessons[0].name;
    Printer::new()
        .write_line(&format!("Lessons:\n{rows}\nStart one with `bfdbg learn {first_name}`."))
}

/// The *course* to open: a list of lessons, and the one to start at. For the name or number of a
/// built-in lesson, the list is all the built-in ones. Otherwise it is the one lesson in that file.
fn find_course(name_or_path: &str, lessons: Vec<Lesson>) -> Result<Course, Diagnostic> {
    let path = Path::new(name_or_path);
    match Lesson::find_index(name_or_path, &lessons) {
        Ok(index) => Ok(Course { first_lesson: Some(index), lessons }),
        Err(_) if path.is_file() || path.extension().is_some() => {
            Ok(Course::from_lesson(Lesson::read(&SourceFile::open(path, &SystemHost)?)?))
        }
        Err(no_such_lesson) => Err(no_such_lesson),
    }
}
