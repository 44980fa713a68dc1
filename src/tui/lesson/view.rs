//! The lesson's pane, its hints, and the menu of lessons.
//!
//! ```text
//! ╭ Lesson · loops · 2 of 7 ─────────────╮
//! │ Press s three times, and watch the   │
//! │ first cell count up.                 │
//! ╰ your turn: the goal is step 3 ───────╯
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::content::{Lesson, LessonPage, Task};
use super::guide::{Guide, PageStage};
use crate::console::wording;
use crate::debugger::Debugger;
use crate::tui::chrome::{Choice, Menu};
use crate::tui::editor::Editing;
use crate::tui::keys::{self, Hint, hints};
use crate::tui::paint::{Border, Look, border, on_bottom_border, put_lines, title, wrapped};
use crate::tui::request::Request;
use crate::vm::grouped;

/// The explanation of a marked answer needs this many.
const FEWEST_ROWS: usize = 3;
const MOST_ROWS: usize = 12;

/// A lesson that is all questions but for its closing words counts the questions, not the pages.
fn progress(lesson: &Lesson, page: usize) -> String {
    let is_question = |page: &&LessonPage| matches!(page.task, Task::Answer { .. });
    let questions = lesson.pages.iter().take_while(is_question).count();
    match &lesson.pages[questions..] {
        [LessonPage { task: Task::Read, .. }] if page < questions => {
            format!("{} of {questions}", page + 1)
        }
        [LessonPage { task: Task::Read, .. }] if questions > 0 => "the end".to_owned(),
        _ => format!("{} of {}", page + 1, lesson.pages.len()),
    }
}

impl Guide {
    /// Room for the longest page, so that the panes below stay put.
    pub fn height(&self, width: u16) -> u16 {
        let rows =
            |page: &LessonPage| wrapped(&page.text, width.saturating_sub(4), MOST_ROWS).len();
        self.lesson().pages.iter().map(rows).fold(FEWEST_ROWS, usize::max) as u16 + 2
    }

    pub fn advice(&self, debugger: &Debugger, editing: &Editing) -> String {
        let is_writing = editing.has_keys();
        let LessonPage { start, goal, task, .. } = self.page();
        match task {
            Task::Write { .. } if is_writing && self.is_page_done() => {
                "✓ that passes: press Esc, and then Enter".to_owned()
            }
            _ if self.is_finished() => self.farewell(),
            _ if self.is_page_done() => "Enter goes on".to_owned(),
            Task::Answer { truth, .. } => format!("your turn: {}", truth.form()),
            Task::Write { .. } => match wording::first_failing_example(debugger) {
                Some(failure) if editing.has_unsaved_text() => failure,
                _ => "your turn: type it; Esc and then ! gives up".to_owned(),
            },
            _ if self.is_astray(debugger) => {
                "off the path: Enter starts this page again".to_owned()
            }
            _ if goal.order != start.order => {
                format!("your turn: the goal is {}", wording::bit_order(goal.order))
            }
            _ => format!("your turn: the goal is step {}", grouped(goal.step.0)),
        }
    }

    fn farewell(&self) -> String {
        let score =
            self.scores.of(self.place().0).map(|score| format!(", {score}")).unwrap_or_default();
        match self.lessons().get(self.place().0 + 1) {
            Some(next) => format!("lesson complete{score}: Enter starts {}", next.name),
            None => format!("lesson complete{score}: Enter lists them all"),
        }
    }

    /// A line for each lesson that has been answered or finished.
    pub fn scores(&self) -> Vec<String> {
        let line = |(index, lesson): (usize, &Lesson)| {
            let standing = if self.scores.is_finished(index) { "complete" } else { "not finished" };
            let score = self.scores.of(index).map(|score| format!("{score}, "));
            (score.is_some() || self.scores.is_finished(index))
                .then(|| format!("{}: {}{standing}", lesson.name, score.unwrap_or_default()))
        };
        self.lessons().iter().enumerate().filter_map(line).collect()
    }

    pub fn hints(&self) -> Vec<Hint> {
        if self.is_exercise() && !self.is_page_done() {
            return hints(&[
                keys::OPEN.called("edit"),
                keys::FIX.called("show a solution"),
                keys::STEP,
                keys::PAGE_BACK,
            ]);
        }
        let enter = if self.is_page_done() { "go on" } else { "restart page" };
        match self.is_asking() {
            true => hints(&[keys::OPEN.called("answer"), keys::PAGE_BACK, keys::LESSONS]),
            false => hints(&[
                keys::OPEN.called(enter),
                keys::PAGE_BACK,
                keys::LESSONS,
                keys::STEP,
                keys::BACK,
            ]),
        }
    }

    /// There is no advice on a screen that is too small for the lesson.
    pub fn draw(&self, buffer: &mut Buffer, outline: Rect, advice: Option<String>, look: Look) {
        let lesson = self.lesson();
        let heading = format!("{} · {}", lesson.name, progress(lesson, self.place().1));
        border(buffer, outline, Border::Plain);
        title(buffer, outline, Span::styled("Lesson", look.theme.good()), &heading);
        let (text, style) = match self.stage() {
            PageStage::Answered(marked) if marked.is_right => {
                (format!("✓ {}", marked.words), look.theme.good())
            }
            PageStage::Answered(marked) => (format!("✗ {}", marked.words), Style::new()),
            PageStage::Begun | PageStage::Arrived => (self.page().text.clone(), Style::new()),
        };
        let area = outline.inner(Margin::new(2, 1));
        let rows = wrapped(&look.with_cats(&text), area.width, area.height.into());
        put_lines(buffer, area, rows.into_iter().map(|row| Line::styled(row, style)));
        let advice = match advice {
            Some(advice) => Span::styled(advice, look.theme.good()),
            None => Span::styled("enlarge the window to see it all", look.theme.bad()),
        };
        on_bottom_border(buffer, outline, advice);
    }

    pub fn menu(&self) -> Menu {
        let choice = |(index, row)| Choice {
            lines: vec![format!(
                "{} {row}",
                if self.scores.is_finished(index) { "✓" } else { " " }
            )],
            actions: vec![(keys::OPEN.called("start"), vec![Request::OpenLesson(index)])],
        };
        Menu {
            name: "Lessons",
            detail: "each takes a few minutes".to_owned(),
            preface: Vec::new(),
            remarks: Vec::new(),
            plot: None,
            choices: Lesson::listing(self.lessons()).enumerate().map(choice).collect(),
            selected: self.place().0,
            is_home: true,
        }
    }
}
