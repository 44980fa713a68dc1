//! The attempts that a search has still to make, and the order that it makes them in.
//!
//! The cheapest attempt goes first, with one exception. A likely edit that never ends would be
//! retried with ever longer timeouts, and take all of the time. So the attempts with the shortest
//! timeout, which decide the most candidates, are always left a share of it.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BinaryHeap};
use std::time::Duration;

use super::candidates::Candidate;
use super::odds::Cost;
use crate::judge::TimeAndSteps;

/// Attempts with longer timeouts may take this many times as long, in all, as those with the
/// shortest.
const LONG_ATTEMPTS_TIME_FACTOR: u32 = 3;
/// They may take this much on top of that, so that a search that is soon over goes by cost alone.
const LONG_ATTEMPTS_ALLOWANCE: Duration = Duration::from_millis(200);

/// One try of a candidate on the examples.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Attempt {
    pub candidate: Candidate,
    /// How long a run may go without output before the attempt is given up.
    pub timeout: TimeAndSteps,
    /// Whether the candidate is not to be retried if this attempt times out.
    pub is_last: bool,
    /// What the queue is ordered by: the candidate's cost, with more added for each time that it
    /// has timed out, and less for an edit that converts between digits and numbers, which is quick
    /// to try.
    pub cost: Cost,
}

/// The greatest attempt is the next to be made. Of two that cost the same, that is the one whose
/// edit is reached later in the run: a bug usually shows soon after it first runs, and the trial is
/// shorter too.
impl Ord for Attempt {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .cost
            .cmp(&self.cost)
            .then(self.candidate.checkpoint.cmp(&other.candidate.checkpoint))
            .then_with(|| other.candidate.edit.cmp(&self.candidate.edit))
    }
}

impl PartialOrd for Attempt {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A priority queue of attempts, which also shares out the time between short and long timeouts.
#[derive(Default)]
pub struct AttemptQueue {
    /// The attempts, grouped by the length of their timeout on the clock.
    groups: BTreeMap<Duration, Group>,
}

/// The attempts that have one timeout.
#[derive(Default)]
struct Group {
    waiting: BinaryHeap<Attempt>,
    /// How long the attempts of this group have run so far.
    time_taken: Duration,
}

impl AttemptQueue {
    pub fn push(&mut self, attempt: Attempt) {
        self.groups.entry(attempt.timeout.time).or_default().waiting.push(attempt);
    }

    /// Takes the cheapest attempt whose timeout the search can afford: the shortest, or any that
    /// fits in what is left of the long attempts' share.
    pub fn pop(&mut self) -> Option<Attempt> {
        let shortest_timeout = self.shortest_timeout()?;
        let mut short_attempts_time = Duration::ZERO;
        let mut long_attempts_time = Duration::ZERO;
        for (&timeout, group) in &self.groups {
            if timeout <= shortest_timeout {
                short_attempts_time += group.time_taken;
            } else {
                long_attempts_time += group.time_taken;
            }
        }
        let spare_time = (short_attempts_time * LONG_ATTEMPTS_TIME_FACTOR
            + LONG_ATTEMPTS_ALLOWANCE)
            .saturating_sub(long_attempts_time);
        let affordable = self.groups.range_mut(..=spare_time.max(shortest_timeout));
        let queues = affordable.map(|(_, group)| &mut group.waiting);
        queues.max_by_key(|waiting| waiting.peek().copied())?.pop()
    }

    /// Counts the time that an attempt took against the share of its timeout.
    pub fn record_time(&mut self, attempt: Attempt, taken: Duration) {
        self.groups.entry(attempt.timeout.time).or_default().time_taken += taken;
    }

    /// `None` if no attempt is waiting.
    pub fn shortest_timeout(&self) -> Option<Duration> {
        let (&timeout, _) = self.groups.iter().find(|(_, group)| !group.waiting.is_empty())?;
        Some(timeout)
    }

    /// Drops the attempts that are not to be kept, and returns how many it dropped.
    pub fn retain(&mut self, is_kept: impl Fn(&Attempt) -> bool) -> usize {
        let mut dropped = 0;
        for Group { waiting, .. } in self.groups.values_mut() {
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
    use crate::repair::baseline::CheckpointId;
    use crate::repair::edit::{Edit, InComment};

    fn attempt(cost: Cost, time: Duration) -> Attempt {
        let edit = Edit::Comments(InComment::Punctuation);
        let candidate = Candidate { edit, cost, checkpoint: CheckpointId::FIRST };
        Attempt { candidate, timeout: TimeAndSteps { time, steps: u64::MAX }, is_last: false, cost }
    }

    #[test]
    fn likely_edits_that_never_end_leave_the_others_a_share_of_the_time() {
        let likely = Cost(0);
        let unlikely = Cost(30);
        let first_timeout = Duration::from_millis(1);
        let mut queue = AttemptQueue::default();
        for cost in [[likely; 5].as_slice(), &[unlikely; 1_000]].concat() {
            queue.push(attempt(cost, first_timeout));
        }
        // The clock is simulated: each attempt takes all of its timeout.
        let mut clock = Duration::ZERO;
        let mut undecided = 1_000;
        let mut retries = 0;
        while undecided > 0 {
            let next = queue.pop().unwrap();
            queue.record_time(next, next.timeout.time);
            clock += next.timeout.time;
            assert!(clock < Duration::from_secs(5), "{undecided} are still undecided");
            if next.cost == likely {
                queue.push(attempt(likely, next.timeout.time * 8));
                retries += 1;
            } else {
                undecided -= 1;
            }
        }
        assert!(retries >= 20, "the likely edits had only {retries} tries");
    }
}
