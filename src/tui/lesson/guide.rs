//! A learner's way through a lesson.
//!
//! ```text
//! ╭ Lesson · loops · 2 of 7 ─────────────╮
//! │ Press s three times, and watch the   │
//! │ first cell count up.                 │
//! ╰ your turn: the goal is step 3 ───────╯
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::content::{Lesson, Stage};
use crate::debugger::Debugger;
use crate::tui::paint::{Border, Look, border, on_bottom_border, put_lines, title, wrapped};
use crate::vm::Step;

pub struct Guide {
    lesson: Lesson,
    stage: usize,
}

impl Guide {
    pub fn new(lesson: Lesson) -> Self {
        Self { lesson, stage: 0 }
    }

    fn stage(&self) -> &Stage {
        &self.lesson.stages[self.stage]
    }

    fn is_finished(&self) -> bool {
        self.stage + 1 == self.lesson.stages.len()
    }

    pub fn hides_streams(&self) -> bool {
        self.lesson.hide_streams
    }

    /// Room for the longest stage, so that the panes below stay put.
    pub fn height(&self, width: u16) -> u16 {
        let rows = |stage: &Stage| wrapped(&stage.text, width.saturating_sub(4), 12).len();
        self.lesson.stages.iter().map(rows).max().unwrap_or(0) as u16 + 2
    }

    /// The step at which this stage begins.
    fn start(&self) -> Step {
        self.lesson.stages[..self.stage].iter().rev().find_map(Stage::goal).unwrap_or(Step::START)
    }

    /// Whether the run is somewhere that the text is not true of.
    fn is_astray(&self, debugger: &Debugger) -> bool {
        let (start, now) = (self.start(), debugger.machine().now.step);
        let goal = self.stage().goal().unwrap_or(start);
        !(start.min(goal)..=start.max(goal)).contains(&now)
            || !debugger.history().edits().is_empty()
    }

    pub fn advice(&self, debugger: &Debugger) -> String {
        match self.stage().goal() {
            _ if self.is_finished() => "lesson complete: explore, or leave with q".to_owned(),
            None => "Enter goes on".to_owned(),
            Some(_) if self.is_astray(debugger) => {
                "off the path: Enter starts this page again".to_owned()
            }
            Some(goal) => format!("your turn: the goal is step {goal}"),
        }
    }

    /// Turns a page that is only to be read, and gives the step at which the page begins.
    pub fn enter(&mut self) -> Option<Step> {
        if self.is_finished() {
            return None;
        }
        self.stage += usize::from(self.stage().goal().is_none());
        Some(self.start())
    }

    pub fn check(&mut self, debugger: &Debugger) {
        let has_arrived = self.stage().goal() == Some(debugger.machine().now.step);
        self.stage += usize::from(has_arrived && !self.is_astray(debugger) && !self.is_finished());
    }

    /// There is no advice on a screen that is too small for the lesson.
    pub fn draw(&self, buffer: &mut Buffer, outline: Rect, advice: Option<String>, look: Look) {
        let heading =
            format!("{} · {} of {}", self.lesson.name, self.stage + 1, self.lesson.stages.len());
        border(buffer, outline, Border::Plain);
        title(buffer, outline, Span::styled("Lesson", look.theme.good()), &heading);
        let area = outline.inner(Margin::new(2, 1));
        let rows = wrapped(&look.with_cats(&self.stage().text), area.width, area.height.into());
        put_lines(buffer, area, rows.into_iter().map(Line::from));
        let advice = match advice {
            Some(advice) => Span::styled(advice, look.theme.good()),
            None => Span::styled("enlarge the terminal to 80x24", look.theme.bad()),
        };
        on_bottom_border(buffer, outline, advice);
    }
}
