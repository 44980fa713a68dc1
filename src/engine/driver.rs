//! Drives a machine forwards by the fastest means that is exact at each moment.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cache::Cache;
use super::checks::{CheckPlan, Checking};
use super::feedback::Feedback;
use super::kind::EngineKind;
use super::leap::Leaper;
use super::options::{CodeTarget, Options, Tallying, Tuning};
use super::partial::PartialLoops;
use super::run::{Budget, EngineCall, Means, Outcome};
use super::summary::Setting;
use super::traps::{TrapEvent, Traps};
use crate::lang::Program;
use crate::vm::{Extent, Machine, Streams};

/// An engine serves one program, under one set of rules and one dump policy.
pub struct Engine {
    program: Arc<Program>,
    tuning: Tuning,
    kind: EngineKind,
    /// Code, summaries and paths each take one kind of checking for granted.
    means: BTreeMap<Checking, Means>,
    #[cfg(test)]
    rig: Option<&'static super::Rig>,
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
                (EngineKind::FASTEST, Tuning { left_out: Some(case), ..tuning })
            }
            _ => (kind, tuning),
        };
        #[cfg(test)]
        let (kind, tuning, rig) = match kind {
            EngineKind::Rigged(rig) => (rig.kind, rig.tuning, Some(rig)),
            EngineKind::Panicking => panic!("this engine always panics"),
            _ => (kind, tuning, None),
        };
        Self {
            program,
            tuning,
            kind,
            means: BTreeMap::new(),
            check_plan: None,
            #[cfg(test)]
            rig,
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
            return self.call(Checking::Off, machine, streams, budget, traps, tallies);
        }
        let plan = self.check_plan.get_or_insert_with(|| CheckPlan::of(&self.program));
        let checking = plan.checking_for(machine, &self.program);
        match self.call(checking, machine, streams, budget, traps, tallies) {
            // The pointer is off a segment's track, but the run may never get to its assertions.
            Outcome::Trapped(effect)
                if !traps.spring(effect, machine)
                    && machine.false_assertion(&self.program).is_none() =>
            {
                self.call(Checking::Thorough, machine, streams, budget, traps, tallies)
            }
            outcome => outcome,
        }
    }

    fn call(
        &mut self,
        checking: Checking,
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
            setting: Setting {
                program: &program,
                rules: &rules,
                dumps: streams.dump_policy,
                checks: self
                    .check_plan
                    .as_ref()
                    .map(|plan| plan.checks(checking))
                    .unwrap_or_default(),
                tracks_moves: pointer_range.is_some(),
            },
            traps,
            pointer_range,
            tallying: if tallies.is_empty() { Tallying::Off } else { Tallying::On },
            tuning: self.tuning,
            target: CodeTarget::Portable,
            feedback: Feedback::NONE,
        };
        let means = self.means.entry(checking).or_insert_with(|| Means {
            kind: self.kind,
            cache: Cache::new(self.kind),
            partial_loops: PartialLoops::default(),
            leaper: Leaper::new(program.loops().len(), self.tuning.probe_interval),
            #[cfg(test)]
            rig: self.rig,
        });
        EngineCall::new(means, options, machine, streams, tallies).go(budget)
    }
}
