//! The attempts that a search has still to make, in the order that shares its time out best.
//!
//! The cheapest attempt goes first, with one exception. A likely edit that never ends would be
//! retried with ever more patience, and take all of the time. So the least patient attempts, which
//! decide the most edits, are always left a share of it.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BinaryHeap};
use std::time::Duration;

use super::candidates::Candidate;
use super::odds::Cost;
use crate::judge::Silence;

/// More patient attempts may take this many times as long as the least patient have taken.
const PATIENT_SHARE: u32 = 3;
/// And this much longer, so that a search that is soon over goes by cost alone.
const PATIENT_ALLOWANCE: Duration = Duration::from_millis(200);

/// One trial of a candidate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Attempt {
    pub candidate: Candidate,
    /// The trial is put off once it has been more silent than this, in time or in steps.
    pub patience: Silence,
    /// Once there is a repair, a silent candidate gets just one more try.
    pub is_last: bool,
    /// The candidate's cost, and that of the patience.
    pub cost: Cost,
}

/// The greatest is the next to be tried. A slip usually shows soon after it first runs, and a late
/// start is a short trial too.
impl Ord for Attempt {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .cost
            .cmp(&self.cost)
            .then(self.candidate.start.cmp(&other.candidate.start))
            .then_with(|| other.candidate.edit.cmp(&self.candidate.edit))
    }
}

impl PartialOrd for Attempt {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Default)]
pub struct AttemptQueue {
    /// By their patience.
    levels: BTreeMap<Duration, Level>,
}

#[derive(Default)]
struct Level {
    waiting: BinaryHeap<Attempt>,
    /// By the attempts of this level that have been made.
    time_taken: Duration,
}

impl AttemptQueue {
    pub fn push(&mut self, attempt: Attempt) {
        self.levels.entry(attempt.patience.time).or_default().waiting.push(attempt);
    }

    pub fn pop(&mut self) -> Option<Attempt> {
        let least_patience = self.least_patience()?;
        let mut hasty_time = Duration::ZERO;
        let mut patient_time = Duration::ZERO;
        for (&patience, level) in &self.levels {
            if patience <= least_patience {
                hasty_time += level.time_taken;
            } else {
                patient_time += level.time_taken;
            }
        }
        let spare = (hasty_time * PATIENT_SHARE + PATIENT_ALLOWANCE).saturating_sub(patient_time);
        let affordable = self.levels.range_mut(..=spare.max(least_patience));
        let queues = affordable.map(|(_, level)| &mut level.waiting);
        queues.max_by_key(|waiting| waiting.peek().copied())?.pop()
    }

    pub fn record_time(&mut self, attempt: Attempt, taken: Duration) {
        self.levels.entry(attempt.patience.time).or_default().time_taken += taken;
    }

    /// `None` if no attempt is waiting.
    pub fn least_patience(&self) -> Option<Duration> {
        let (&patience, _) = self.levels.iter().find(|(_, level)| !level.waiting.is_empty())?;
        Some(patience)
    }

    /// Drops the other attempts, and says how many they were.
    pub fn retain(&mut self, is_kept: impl Fn(&Attempt) -> bool) -> usize {
        let mut dropped = 0;
        for Level { waiting, .. } in self.levels.values_mut() {
            let before = waiting.len();
            waiting.retain(&is_kept);
            dropped += before - waiting.len();
        }
        dropped
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::repair::baseline::Start;
    use crate::repair::edit::{Edit, InComment};

    fn attempt(cost: Cost, time: Duration) -> Attempt {
        let edit = Edit::Comments(InComment::Punctuation);
        let candidate = Candidate { edit, cost, start: Start::FIRST };
        Attempt { candidate, patience: Silence { time, steps: u64::MAX }, is_last: false, cost }
    }

    #[test]
    fn likely_edits_that_never_end_leave_the_others_a_share_of_the_time() {
        let likely = Cost(0);
        let unlikely = Cost(30);
        let first_patience = Duration::from_millis(1);
        let mut queue = AttemptQueue::default();
        for cost in [[likely; 5].as_slice(), &[unlikely; 1_000]].concat() {
            queue.push(attempt(cost, first_patience));
        }
        // The clock is simulated: each attempt takes all of its patience.
        let mut clock = Duration::ZERO;
        let mut undecided = 1_000;
        let mut retries = 0;
        while undecided > 0 {
            let next = queue.pop().unwrap();
            queue.record_time(next, next.patience.time);
            clock += next.patience.time;
            assert!(clock < Duration::from_secs(5), "{undecided} are still undecided");
            if next.cost == likely {
                queue.push(attempt(likely, next.patience.time * 8));
                retries += 1;
            } else {
                undecided -= 1;
            }
        }
        assert!(retries >= 20, "the likely edits had only {retries} tries");
    }
}
