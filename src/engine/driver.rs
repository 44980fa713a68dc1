//! The public face of the engine. [`Engine`] works out the options for a call, and hands the call
//! to [`super::run`].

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

/// Advances machines that run one program, under one set of rules and one choice of which commands
/// make dumps. It keeps the code that it compiles, so later calls are quicker.
///
/// ```ignore
/// let mut engine = Engine::new(Arc::clone(&program), EngineKind::FASTEST);
/// let budget = Budget::from(Step(1_000_000));
/// match engine.advance(&mut machine, &mut streams, budget, &Traps::default()) {
///     Outcome::Arrived => assert_eq!(machine.registers.step, Step(1_000_000)),
///     Outcome::Blocked(reason) => println!("the program cannot go on: {reason:?}"),
///     Outcome::Trapped(_) | Outcome::OutOfTime => unreachable!("no trap or deadline was set"),
/// }
/// ```
pub struct Engine {
    program: Arc<Program>,
    tuning: Tuning,
    kind: EngineKind,
    /// Compiled code and what is known about loops depend on how assertions are checked, so each
    /// mode has a separate state.
    states: BTreeMap<CheckMode, EngineState>,
    #[cfg(test)]
    test_engine: Option<&'static super::TestEngine>,
    /// Made when assertions are first checked.
    check_plan: Option<CheckPlan>,
}

impl Engine {
    pub fn new(program: Arc<Program>, kind: EngineKind) -> Self {
        Self::with_tuning(program, kind, Tuning::default())
    }

    /// An engine for a run that will most likely be dropped within a millisecond. It compiles
    /// early, and reads the clock often.
    pub fn for_short_runs(program: Arc<Program>, kind: EngineKind) -> Self {
        // `warm_up` is how often code must run before it is compiled.
        let tuning = Tuning { max_fuel: 1 << 16, warm_up: 3, ..Tuning::default() };
        Self::with_tuning(program, kind, tuning)
    }

    fn with_tuning(program: Arc<Program>, mut kind: EngineKind, mut tuning: Tuning) -> Self {
        #[cfg(test)]
        let mut test_engine = None;
        if let EngineKind::Without(optimisation) = kind {
            kind = EngineKind::FASTEST;
            tuning.disabled_optimisation = Some(optimisation);
        }
        #[cfg(test)]
        match kind {
            EngineKind::Test(engine) => {
                kind = engine.kind;
                tuning = engine.tuning;
                test_engine = Some(engine);
            }
            EngineKind::Panicking => panic!("this engine always panics"),
            _ => {}
        }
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
        let no_tallies = &mut [];
        self.advance_tallying(machine, streams, budget, traps, no_tallies)
    }

    /// As [`Self::advance`], and adds the turns that each loop begins to its tally. `tallies`
    /// either has an entry for every loop or is empty.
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
            return self.advance_in_mode(CheckMode::Off, machine, streams, budget, traps, tallies);
        }
        let plan = self.check_plan.get_or_insert_with(|| CheckPlan::new(&self.program));
        // The quick mode checks the pointer only once for each segment, a range of commands in
        // which its moves are known (see `assertions.rs`).
        let mode = plan.choose_mode(machine, &self.program);
        match self.advance_in_mode(mode, machine, streams, budget, traps, tallies) {
            // A segment's one check failed, but no assertion is false yet, and the run may never
            // get to one. Go on with a check at every assertion.
            Outcome::Trapped(effect)
                if !traps.any_fires(effect, machine)
                    && machine.false_assertion(&self.program).is_none() =>
            {
                self.advance_in_mode(
                    CheckMode::EveryAssertion,
                    machine,
                    streams,
                    budget,
                    traps,
                    tallies,
                )
            }
            outcome => outcome,
        }
    }

    fn advance_in_mode(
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
        // The cells that are both on the ring (a tape whose ends are joined) and inside the pointer
        // guard (a trap that fires when the pointer leaves a range). `None` if there is neither.
        let pointer_range = machine
            .tape
            .ring_cells()
            .into_iter()
            .chain(traps.pointer_guard)
            .reduce(Extent::intersection);
        let checks = self.check_plan.as_ref().map(|plan| plan.checks(mode)).unwrap_or_default();
        let options = Options {
            context: ProgramContext {
                program: &program,
                rules: &rules,
                dumps: streams.dump_policy,
                checks,
                checks_moves: pointer_range.is_some(),
            },
            traps,
            pointer_range,
            tallying: if tallies.is_empty() { Tallying::Off } else { Tallying::On },
            tuning: self.tuning,
            // The cache replaces these two when it compiles a region. `feedback` is what has been
            // observed while running that region's loops.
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
        EngineCall::new(state, options, machine, streams, tallies).run(budget)
    }
}
