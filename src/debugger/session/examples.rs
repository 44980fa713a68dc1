//! Several examples, of which the session runs one at a time.

use super::Debugger;
use crate::debugger::timeline::Supply;
use crate::host::clock::Instant;
use crate::judge::{Diagnosis, Example, Verdict};
use crate::vm::Input;

impl Debugger {
    /// Smallest first, each with its result once that is known.
    pub fn examples(&self) -> impl ExactSizeIterator<Item = (&Example, Option<&Diagnosis>)> {
        let results = &self.analyses.marking.results;
        self.examples.iter().enumerate().map(|(index, example)| (example, results.get(index)))
    }

    /// The index of the one that was opened last.
    pub fn current_example(&self) -> Option<usize> {
        self.current_example
    }

    /// Starts the run again, with that example's input and expected output.
    pub fn open_example(&mut self, index: usize) {
        let Example { input, expected, .. } = self.examples[index].clone();
        self.history.streams.input = Input::complete(input);
        self.supply = Supply::new(None);
        self.history.streams.expect(expected);
        let marking = std::mem::take(&mut self.analyses.marking);
        self.restart_with(self.history.debuggee.clone());
        self.analyses.marking = marking;
        self.current_example = Some(index);
    }

    /// Opens the smallest that fails. One that is still running at the deadline counts as failing.
    pub fn open_failing_example(&mut self, deadline: Instant) {
        let Self { analyses, examples, history, .. } = self;
        let passes = |result: &&Diagnosis| result.verdict == Verdict::Pass;
        let marking = &mut analyses.marking;
        while !marking.is_done(examples)
            && marking.results.iter().all(|own| passes(&own))
            && Instant::now() < deadline
        {
            marking.work(examples, history, deadline);
        }
        let passed = marking.results.iter().take_while(passes).count();
        if let Some(index) = passed.checked_rem(examples.len()) {
            self.open_example(index);
        }
    }
}
