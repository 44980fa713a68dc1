//! `bfdbg learn`: lists the lessons, or starts one.

use super::args::LearnArgs;
use super::describe::glyphs;
use crate::batch::{Failure, Printer};
use crate::source::Diagnostic;
use crate::tui::{self, Lesson, Session};

pub fn learn(args: &LearnArgs) -> Result<(), Failure> {
    let lessons = Lesson::all();
    let Some(wanted) = &args.lesson else {
        let row = |(lesson, number): (&Lesson, u32)| {
            format!("  {number}  {:<8}{}\n", lesson.name, lesson.summary)
        };
        let rows: String = lessons.iter().zip(1..).map(row).collect();
        return Printer::new().write_line(&format!(
            "Lessons:\n{rows}\nStart one with `bfdbg learn {}`.",
            lessons[0].name
        ));
    };
    let names: Vec<String> = lessons.iter().map(|lesson| lesson.name.clone()).collect();
    let is_wanted = |(lesson, number): &(Lesson, u32)| {
        lesson.name.eq_ignore_ascii_case(wanted) || wanted.parse() == Ok(*number)
    };
    let Some((lesson, _)) = lessons.into_iter().zip(1..).find(is_wanted) else {
        let help = format!("the lessons are {}", names.join(", "));
        return Err(Diagnostic::new(format!("there is no lesson `{wanted}`")).help(help).into());
    };
    Ok(tui::run(Session::of_lesson(lesson, glyphs(&args.screen))?)?)
}
