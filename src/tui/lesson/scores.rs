//! How a learner has done since bfdbg was started.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Scores {
    /// By lesson and page: whether the first answer was right.
    marks: BTreeMap<(usize, usize), bool>,
    finished: BTreeSet<usize>,
}

impl Scores {
    pub fn mark(&mut self, place: (usize, usize), is_right: bool) {
        self.marks.entry(place).or_insert(is_right);
    }

    pub fn finish(&mut self, lesson: usize) {
        self.finished.insert(lesson);
    }

    pub fn is_finished(&self, lesson: usize) -> bool {
        self.finished.contains(&lesson)
    }

    /// For a lesson that is taken again, once it is answered again.
    pub fn forget(&mut self, lesson: usize) {
        self.marks.retain(|place, _| place.0 != lesson);
    }

    /// `None` if nothing has been answered.
    pub fn of(&self, lesson: usize) -> Option<String> {
        let marks = self.marks.range((lesson, 0)..(lesson + 1, 0));
        let right = marks.clone().filter(|mark| *mark.1).count();
        let asked = marks.count();
        (asked > 0).then(|| format!("{right} of {asked} right"))
    }
}
