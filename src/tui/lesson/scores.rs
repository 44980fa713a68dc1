//! The learner's results since bfdbg was started. They are not saved.

use std::collections::{BTreeMap, BTreeSet};

/// A page of the course, by its lesson's index and its own index in that lesson.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PageId {
    pub lesson: usize,
    pub page: usize,
}

#[derive(Default)]
pub struct Scores {
    /// Whether the first answer on each page was right.
    first_answers: BTreeMap<PageId, bool>,
    /// The indices of the lessons that have been taken to their end.
    finished: BTreeSet<usize>,
}

impl Scores {
    /// Only the first result for a page counts.
    pub fn record(&mut self, page: PageId, is_right: bool) {
        self.first_answers.entry(page).or_insert(is_right);
    }

    pub fn finish(&mut self, lesson: usize) {
        self.finished.insert(lesson);
    }

    pub fn is_finished(&self, lesson: usize) -> bool {
        self.finished.contains(&lesson)
    }

    /// Drops a lesson's answers, for a new attempt at it.
    pub fn forget(&mut self, lesson: usize) {
        self.first_answers.retain(|page, _| page.lesson != lesson);
    }

    /// A lesson's score in words, or `None` if nothing in it has been answered.
    pub fn summary(&self, lesson: usize) -> Option<String> {
        let answers = self.first_answers.iter().filter(|(page, _)| page.lesson == lesson);
        let right = answers.clone().filter(|&(_, &is_right)| is_right).count();
        let asked = answers.count();
        (asked > 0).then(|| format!("{right} of {asked} right"))
    }
}
