//! Drives a machine forwards by the fastest means that is exact at each moment.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::assertions::{CheckMode, CheckPlan};
use super::cache::Cache;
use super::feedback::Feedback;
use super::kind::EngineKind;
use super::leap::Leaper;
use super::options::{CodeTarget, Options, Tallying, Tuning};
use super::partial::PartialLoops;
use super::run::{Budget, EngineCall, EngineState, Outcome};
use super::summary::ProgramContext;
use super::traps::{TrapEvent, Traps};
use crate::lang::Program;
use crate::vm::{Extent, Machine, Streams};

/// An engine serves one program, under one set of rules and one dump policy.
pub struct Engine {
    program: Arc<Program>,
    tuning: Tuning,
    kind: EngineKind,
    /// Code, summaries and paths each take one kind of checking for granted.
    states: BTreeMap<CheckMode, EngineState>,
    #[cfg(test)]
    test_engine: Option<&'static super::Rig>,
    /// Made when assertions are first checked.
    check_plan: Option<CheckPlan>,
}

impl Engine {
    pub fn new(program: Arc<Program>, kind: EngineKind) -> Self {
        Self::tuned(program, kind, Tuning::default())
    }

    /// For a run that will most likely be dropped within a millisecond. It compiles early, and is
    /// quick to look at the clock.
    pub fn for_short_runs(program: Arc<Program>, kind: EngineKind) -> Self {
        Self::tuned(program, kind, Tuning { most_fuel: 1 << 16, warm_up: 3, ..Tuning::default() })
    }

    fn tuned(program: Arc<Program>, kind: EngineKind, tuning: Tuning) -> Self {
        let (kind, tuning) = match kind {
            EngineKind::Without(case) => {
                (EngineKind::FASTEST, Tuning { disabled_case: Some(case), ..tuning })
            }
            _ => (kind, tuning),
        };
        #[cfg(test)]
        let (kind, tuning, test_engine) = match kind {
            EngineKind::Test(test_engine) => {
                (test_engine.kind, test_engine.tuning, Some(test_engine))
            }
            EngineKind::Panicking => panic!("this engine always panics"),
            _ => (kind, tuning, None),
        };
        Self {
            program,
            tuning,
            kind,
            states: BTreeMap::new(),
            check_plan: None,
            #[cfg(test)]
            test_engine,
        }
    }

    /// Runs to the budget's end or the first trap, and leaves the machine and the streams
    /// exactly as single steps would have.
    pub fn advance(
        &mut self,
        machine: &mut Machine,
        streams: &mut Streams,
        budget: Budget,
        traps: &Traps,
    ) -> Outcome {
        self.advance_tallying(machine, streams, budget, traps, &mut [])
    }

    /// As [`Self::advance`], and adds the turns that each loop begins to its tally.
    /// `tallies` has an entry for every loop, or none.
    pub fn advance_tallying(
        &mut self,
        machine: &mut Machine,
        streams: &mut Streams,
        budget: Budget,
        traps: &Traps,
        tallies: &mut [u64],
    ) -> Outcome {
        if !traps.events.contains(&TrapEvent::FalseAssertion)
            || self.program.assertions().is_empty()
        {
            return self.call(CheckMode::Off, machine, streams, budget, traps, tallies);
        }
        let plan = self.check_plan.get_or_insert_with(|| CheckPlan::new(&self.program));
        let mode = plan.choose_mode(machine, &self.program);
        match self.call(mode, machine, streams, budget, traps, tallies) {
            // The pointer is off a segment's track, but the run may never get to its assertions.
            Outcome::Trapped(effect)
                if !traps.any_fires(effect, machine)
                    && machine.false_assertion(&self.program).is_none() =>
            {
                self.call(CheckMode::EveryAssertion, machine, streams, budget, traps, tallies)
            }
            outcome => outcome,
        }
    }

    fn call(
        &mut self,
        mode: CheckMode,
        machine: &mut Machine,
        streams: &mut Streams,
        budget: Budget,
        traps: &Traps,
        tallies: &mut [u64],
    ) -> Outcome {
        let program = Arc::clone(&self.program);
        let rules = *machine.rules();
        let pointer_range =
            machine.tape.ring().into_iter().chain(traps.pointer_guard).reduce(Extent::within);
        let options = Options {
            context: ProgramContext {
                program: &program,
                rules: &rules,
                dumps: streams.dump_policy,
                checks: self.check_plan.as_ref().map(|plan| plan.checks(mode)).unwrap_or_default(),
                tracks_moves: pointer_range.is_some(),
            },
            traps,
            pointer_range,
            tallying: if tallies.is_empty() { Tallying::Off } else { Tallying::On },
            tuning: self.tuning,
            target: CodeTarget::Portable,
            feedback: Feedback::NONE,
        };
        let state = self.states.entry(mode).or_insert_with(|| EngineState {
            kind: self.kind,
            cache: Cache::new(self.kind),
            partial_loops: PartialLoops::default(),
            leaper: Leaper::new(program.loops().len(), self.tuning.probe_interval),
            #[cfg(test)]
            test_engine: self.test_engine,
        });
        EngineCall::new(state, options, machine, streams, tallies).go(budget)
    }
}
