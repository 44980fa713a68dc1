//! Decides when to attempt a leap. A loop's *probe* counts down at its head, and an attempt is made
//! when it gets to zero. On a loop where attempts do not pay, the countdown starts higher each
//! time.

use crate::engine::feedback::TimeCost;
use crate::engine::ir::ProbeId;

/// The longest wait between attempts, in turns, is this many times the cost of one attempt.
const MAX_WAIT_PER_COST: u64 = 64;

pub struct Probes {
    /// For each probe, how many more times its loop's head is passed before an attempt.
    pub countdowns: Vec<i32>,
    /// For each probe, the number that its countdown started from.
    intervals: Vec<u32>,
    min_interval: u32,
}

impl Probes {
    pub fn new(count: usize, interval: u32) -> Self {
        Self {
            countdowns: vec![interval.cast_signed(); count],
            intervals: vec![interval; count],
            min_interval: interval,
        }
    }

    /// Counts one arrival at the loop's head, as compiled code does, and returns whether it is time
    /// for an attempt.
    #[inline]
    pub fn is_due(&mut self, probe: ProbeId) -> bool {
        let countdown = &mut self.countdowns[probe.index()];
        *countdown = countdown.saturating_sub(1);
        *countdown <= 0
    }

    /// The turns from one attempt to the next. That is also a time, as `TimeCost` counts in turns.
    pub fn interval(&self, probe: ProbeId) -> TimeCost {
        self.intervals[probe.index()].into()
    }

    /// Restarts the countdown after an attempt: from half as high if it saved at least what it
    /// cost, and otherwise from twice as high.
    pub fn restart(&mut self, probe: ProbeId, cost: TimeCost, time_saved: TimeCost) {
        let interval = &mut self.intervals[probe.index()];
        let next = if time_saved >= cost {
            *interval / 2
        } else {
            (u64::from(*interval) * 2).min(cost * MAX_WAIT_PER_COST) as u32
        };
        *interval = next.max(self.min_interval);
        self.countdowns[probe.index()] = interval.cast_signed();
    }
}
