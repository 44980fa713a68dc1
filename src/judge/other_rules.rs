//! Looks for another cell width or end of input under which a program is right as it is.

use std::collections::VecDeque;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use super::example::{Conditions, Example};
use super::trial::Trial;
use super::verdict::Verdict;
use crate::host::clock::Instant;
use crate::lang::{CellWidth, EndOfInput, Op, Program, Rules};
use crate::vm::{Machine, Streams};

pub struct OtherRules {
    program: Arc<Program>,
    conditions: Conditions,
    /// For each example.
    streams: Vec<Streams>,
    /// Those still to try, each with how long its run may be silent.
    open: VecDeque<(Rules, Duration)>,
    /// How many examples the first of those has passed, and its trial on the next.
    passed: usize,
    trial: Option<Trial>,
    gives_up_at: Instant,
}

impl OtherRules {
    pub fn new(
        program: &Arc<Program>,
        examples: &[Example],
        conditions: Conditions,
        time: Duration,
    ) -> Self {
        Self {
            open: alternatives(program, conditions.rules)
                .into_iter()
                .map(|rules| (rules, time / 64))
                .collect(),
            program: Arc::clone(program),
            conditions,
            streams: examples
                .iter()
                .map(|example| example.streams(conditions.rules.bit_order))
                .collect(),
            passed: 0,
            trial: None,
            gives_up_at: Instant::now() + time,
        }
    }

    /// Does one short piece of the search.
    pub fn work(&mut self) -> Poll<Option<Rules>> {
        let Some(&(rules, patience)) =
            self.open.front().filter(|_| Instant::now() < self.gives_up_at)
        else {
            return Poll::Ready(None);
        };
        let Self { program, streams, conditions, passed, .. } = self;
        let Some(streams) = streams.get_mut(*passed) else { return Poll::Ready(Some(rules)) };
        let trial = self.trial.get_or_insert_with(|| {
            Trial::brief(program, Machine::new(program, rules), streams, *conditions)
        });
        match trial.run_and_probe(streams) {
            Some(Verdict::Pass) => {
                self.passed = self.passed + 1;
                self.trial = None;
                return Poll::Pending;
            }
            Some(_) => {}
            None if trial.silence.time > patience => self.open.push_back((rules, patience * 8)),
            None => return Poll::Pending,
        }
        self.open.pop_front();
        self.passed = 0;
        self.trial = None;
        Poll::Pending
    }

    pub fn finish(mut self) -> Option<Rules> {
        loop {
            if let Poll::Ready(found) = self.work() {
                return found;
            }
        }
    }
}

/// Likeliest first.
fn alternatives(program: &Program, given: Rules) -> Vec<Rules> {
    use CellWidth::{Eight, Sixteen, ThirtyTwo};
    use EndOfInput::{MinusOne, Unchanged, Zero};
    if given.width == CellWidth::One {
        return Vec::new();
    }
    let endings = [given.end_of_input, Zero, MinusOne, Unchanged];
    let endings = &endings[..if program.has(Op::reads) { 4 } else { 1 }];
    let mut all: Vec<Rules> = Vec::new();
    for width in [given.width, Eight, Sixteen, ThirtyTwo] {
        for &end_of_input in endings {
            let rules = Rules { width, end_of_input, ..given };
            all.extend((rules != given && !all.contains(&rules)).then_some(rules));
        }
    }
    // One change is likelier than two.
    all.sort_by_key(|rules| rules.width != given.width && rules.end_of_input != given.end_of_input);
    all
}
