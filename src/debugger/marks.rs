//! Steps to come back to. A *mark* is a step that the user has named. A *jump* is a move whose
//! starting step is recorded here, so that it can be undone.

use std::collections::{BTreeMap, VecDeque};

use crate::vm::Step;

const MOST_JUMPS_KEPT: usize = 1_000;

#[derive(Clone, Debug, Default)]
pub struct Marks {
    named: BTreeMap<String, Step>,
    /// The jump list: the step at which each jump began, oldest first.
    jump_starts: VecDeque<Step>,
}

impl Marks {
    pub fn step(&self, name: &str) -> Option<Step> {
        self.named.get(name).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Step)> {
        self.named.iter().map(|(name, step)| (name.as_str(), *step))
    }

    pub fn set(&mut self, name: String, step: Step) {
        self.named.insert(name, step);
    }

    pub(super) fn push_jump(&mut self, from: Step) {
        if self.jump_starts.len() == MOST_JUMPS_KEPT {
            self.jump_starts.pop_front();
        }
        self.jump_starts.push_back(from);
    }

    /// Removes the latest jump and returns where it began. Drops any that began at the current
    /// step, `now`, since returning there would do nothing.
    pub(super) fn pop_jump(&mut self, now: Step) -> Option<Step> {
        while let Some(from) = self.jump_starts.pop_back() {
            if from != now {
                return Some(from);
            }
        }
        None
    }

    pub(super) fn forget_jumps(&mut self) {
        self.jump_starts.clear();
    }
}
