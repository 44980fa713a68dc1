//! A learner's way through a course.

use std::collections::BTreeMap;

use super::content::{Lesson, LessonPage, Moment, Part, Task};
use super::course::Course;
use super::marking::MarkedAnswer;
use super::scores::Scores;
use crate::debugger::Debugger;
use crate::host::Host;
use crate::judge::{Diagnosis, Verdict};
use crate::source::Diagnostic;
use crate::tui::keys::{self, Binding, Navigation};
use crate::tui::request::PanePreset;

/// Keys that never give an answer away.
const ALWAYS_ON: [Binding; 4] = [keys::HELP, keys::QUIT, keys::CATS, keys::PAUSE];
/// Keys that move the run or the focus, and leave the panes as the page's text describes them.
const MOVING: &str = "sSnN.,iIfFcCuUpP+-troOz";

pub struct Guide {
    lessons: Vec<Lesson>,
    lesson: usize,
    page: usize,
    stage: PageStage,
    pub(super) scores: Scores,
    /// By lesson and page: what was typed for an exercise, for when the learner comes back to it.
    pub(super) drafts: BTreeMap<(usize, usize), String>,
    /// Whether the lesson has been opened afresh, and not answered since.
    is_fresh: bool,
    has_shown_solution: bool,
}

/// How far the learner is with the page.
pub(super) enum PageStage {
    Begun,
    Answered(MarkedAnswer),
    /// At the goal. The next page has another program, so it waits for Enter.
    Arrived,
}

/// What to show after a key that turns the page.
pub(super) enum ShownNext {
    Page,
    Menu,
}

impl Guide {
    pub fn new(course: Course) -> Self {
        let lesson = course.first.unwrap_or(0);
        Self {
            lessons: course.lessons,
            lesson,
            page: 0,
            stage: PageStage::Begun,
            scores: Scores::default(),
            drafts: BTreeMap::new(),
            is_fresh: true,
            has_shown_solution: false,
        }
    }

    pub(super) fn lessons(&self) -> &[Lesson] {
        &self.lessons
    }

    /// The lesson's place in the course, and the page's in the lesson.
    pub(super) fn place(&self) -> (usize, usize) {
        (self.lesson, self.page)
    }

    pub fn lesson(&self) -> &Lesson {
        &self.lessons[self.lesson]
    }

    pub(super) fn page(&self) -> &LessonPage {
        &self.lesson().pages[self.page]
    }

    pub(super) fn stage(&self) -> &PageStage {
        &self.stage
    }

    fn part(&self) -> &Part {
        &self.lesson().parts[self.page().part]
    }

    pub(super) fn presets(&self) -> &[PanePreset] {
        &self.part().presets
    }

    pub fn hides_streams(&self) -> bool {
        self.part().hides_streams
    }

    /// A session at the moment that the page speaks of.
    pub fn debugger(&self, host: &'static dyn Host) -> Debugger {
        let page = self.page();
        match &page.task {
            Task::Write { examples, .. } => self.part().exercise(examples, page.goal.order, host),
            _ => {
                self.part().debugger(if self.is_page_done() { page.goal } else { page.start }, host)
            }
        }
    }

    pub fn is_exercise(&self) -> bool {
        matches!(self.page().task, Task::Write { .. })
    }

    fn solution(&self) -> Option<&str> {
        if let Task::Write { solution, .. } = &self.page().task { Some(solution) } else { None }
    }

    /// Counts the exercise as missed, and gives its solution.
    pub(super) fn give_up(&mut self) -> Option<String> {
        let solution = self.solution()?.to_owned();
        self.mark(false);
        self.has_shown_solution = true;
        Some(solution)
    }

    /// The solution that was shown is not the learner's text, and must not replace it.
    pub(super) fn keep_draft(&mut self, draft: &str) {
        if !(self.has_shown_solution && self.solution() == Some(draft)) {
            self.drafts.insert(self.place(), draft.to_owned());
        }
    }

    fn mark(&mut self, is_right: bool) {
        if std::mem::take(&mut self.is_fresh) {
            self.scores.forget(self.lesson);
        }
        self.scores.mark(self.place(), is_right);
    }

    pub fn is_asking(&self) -> bool {
        matches!(self.page().task, Task::Answer { .. }) && !self.is_page_done()
    }

    pub(super) fn is_page_done(&self) -> bool {
        matches!(self.page().task, Task::Read) || !matches!(self.stage, PageStage::Begun)
    }

    pub(super) fn is_finished(&self) -> bool {
        self.page + 1 == self.lesson().pages.len() && self.is_page_done()
    }

    /// Whether the run is somewhere that the text is not true of.
    pub(super) fn is_astray(&self, debugger: &Debugger) -> bool {
        let LessonPage { start, goal, .. } = self.page();
        let now = Moment::of(debugger);
        !(start.step.min(goal.step)..=start.step.max(goal.step)).contains(&now.step)
            || ![start.order, goal.order].contains(&now.order)
    }

    pub fn allows(&self, key: Binding) -> bool {
        let is_among = |letters: &str| letters.chars().any(|letter| key.is(letter));
        let only_selects =
            Navigation::of(key).is_some() || [keys::NEXT_PANE, keys::PREVIOUS_PANE].contains(&key);
        match &self.page().task {
            _ if ALWAYS_ON.contains(&key) || self.is_finished() => true,
            _ if self.is_asking() => false,
            Task::Write { .. } => true,
            Task::Move(own) if is_among(own) => true,
            _ if key == keys::BIT_ORDER => self.page().start.order != self.page().goal.order,
            _ => is_among(MOVING) || only_selects,
        }
    }

    pub(super) fn open(&mut self, lesson: usize) {
        self.lesson = lesson;
        self.is_fresh = true;
        self.turn_to(0);
    }

    fn turn_to(&mut self, page: usize) {
        self.page = page;
        self.stage = PageStage::Begun;
        self.has_shown_solution = false;
    }

    /// A page that is not done starts again.
    pub(super) fn go_on(&mut self) -> ShownNext {
        if !self.is_finished() {
            self.turn_to(self.page + usize::from(self.is_page_done()));
        } else if self.lesson + 1 < self.lessons.len() {
            self.open(self.lesson + 1);
        } else {
            return ShownNext::Menu;
        }
        ShownNext::Page
    }

    pub(super) fn go_back(&mut self) -> ShownNext {
        let Some(page) = self.page.checked_sub(1) else { return ShownNext::Menu };
        self.turn_to(page);
        ShownNext::Page
    }

    /// Notes whether the run has reached the page's goal, and says whether that turned the page.
    pub(super) fn check(&mut self, debugger: &Debugger) -> bool {
        let passes =
            |result: Option<&Diagnosis>| result.is_some_and(|own| own.verdict == Verdict::Pass);
        if self.is_exercise() && debugger.examples().all(|(_, result)| passes(result)) {
            self.mark(true);
            self.stage = PageStage::Arrived;
        }
        let page = self.page();
        if !matches!(page.task, Task::Move(_)) || Moment::of(debugger) != page.goal {
            return false;
        }
        let carries_on =
            self.lesson().pages.get(self.page + 1).is_some_and(|next| next.part == page.part);
        if carries_on {
            self.turn_to(self.page + 1);
        } else {
            self.stage = PageStage::Arrived;
        }
        carries_on
    }

    pub fn answer(&mut self, typed: &str) -> Result<(), Diagnostic> {
        let Task::Answer { truth, why } = &self.page().task else { return Ok(()) };
        let mut marked = truth.mark(typed)?;
        marked.words.extend(why.iter().flat_map(|why| [" ", why]));
        self.mark(marked.is_right);
        self.stage = PageStage::Answered(marked);
        Ok(())
    }
}
