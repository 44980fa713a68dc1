//! Finds the first step from which an endless run repeats itself.
//!
//! A proof that a run is endless is looked for between slices of time, so the step at which it is
//! found depends on the clock and the engine. The step at which the repetition began does not, and
//! that is the one that users are told. A run that repeats from one step repeats from every later
//! one, so a binary search finds it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::example::RunSettings;
use crate::engine::{Engine, Traps};
use crate::lang::Program;
use crate::vm::{Machine, Step, Streams};

/// A binary search over the steps that may still be the first. The caller moves a machine to each
/// step that it asks for. The run is known to repeat from `latest`.
pub struct FirstRepeatSearch {
    earliest: Step,
    latest: Step,
}

impl FirstRepeatSearch {
    /// The run must repeat from the last of `steps`. If the range is empty, its end is the answer.
    pub fn new(steps: RangeInclusive<Step>) -> Self {
        Self { earliest: *steps.start().min(steps.end()), latest: *steps.end() }
    }

    pub fn is_over(&self) -> bool {
        self.earliest == self.latest
    }

    /// The step to examine next or, once the search is over, its answer.
    pub fn step(&self) -> Step {
        self.earliest.plus(self.latest.since(self.earliest) / 2)
    }

    /// Halves the range of steps, given a machine that is at [`Self::step`].
    pub fn narrow(&mut self, machine: &Machine, program: &Program, streams: &Streams) {
        let step = self.step();
        if machine.endless_loop(program, streams).is_some() {
            self.latest = step;
        } else {
            self.earliest = step.plus(1);
        }
    }
}

/// Does the whole search for a run that has no checkpoints, by replaying it on fresh `streams`. The
/// run is known to repeat from `proved_at`.
pub fn first_repeating_step(
    program: &Arc<Program>,
    settings: RunSettings,
    mut streams: Streams,
    proved_at: Step,
) -> Step {
    let mut engine = Engine::new(Arc::clone(program), settings.engine);
    let mut search = FirstRepeatSearch::new(Step::START..=proved_at);
    let mut not_yet_repeating = Machine::new(program, settings.rules);
    while !search.is_over() {
        let mut machine = not_yet_repeating.clone();
        engine.advance(&mut machine, &mut streams, search.step().into(), &Traps::default());
        search.narrow(&machine, program, &streams);
        // If it does not repeat yet, every later step of the search can be replayed from here.
        if machine.registers.step < search.earliest {
            not_yet_repeating = machine;
        }
    }
    search.step()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{Case, any_case, eager_engine, seeded_config};

    fn is_soon_endless(case: &Case) -> bool {
        let mut run = case.start();
        run.run_to(Step(400)).is_none()
            && run.machine.endless_loop(&run.program, &run.streams).is_some()
    }

    proptest! {
        #![proptest_config(seeded_config(100))]

        #[test]
        fn the_step_is_the_first_that_single_steps_find_however_late_the_proof_came(
            case in any_case().prop_filter("endless", is_soon_endless),
            proved_at in 400..3_000u64,
            engine in eager_engine(),
        ) {
            let mut run = case.start();
            while run.machine.endless_loop(&run.program, &run.streams).is_none() {
                run.machine.step(&run.program, &mut run.streams).unwrap();
            }
            let settings = RunSettings { rules: case.rules, engine, step_limit: Step::NEVER };
            let found = first_repeating_step(&run.program, settings, case.streams(), Step(proved_at));
            prop_assert_eq!(found, run.machine.registers.step);
        }
    }
}
