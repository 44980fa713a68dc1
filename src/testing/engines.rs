//! Engines that compile even the shortest runs, and the check that they did.
//!
//! A released engine compiles only hot code, so a short test would never reach compiled code. An
//! *eager* engine is tuned to compile at once. A [`TestEngine`] carries that tuning to the engine,
//! and counts how often compiled code ran.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::select;

use crate::engine::{EngineKind, TestEngine, Tuning};

/// The portable engine and the fastest one, which is the JIT where there is one.
pub const COMPILING_ENGINES: [EngineKind; 2] = [EngineKind::Portable, EngineKind::FASTEST];

/// A tuning that compiles, and *leaps* over many turns of a loop at once, at the first chance.
/// Compiled code is used until `overrun` steps before a limit. `overrun` must be at least 8.
pub fn eager_tuning(overrun: i64) -> Tuning {
    Tuning {
        overrun,
        // Compile at once, and treat entering compiled code as free.
        warm_up: 0,
        entry_cost: 0,
        // Attempt a leap as often as every second turn, and treat analysing (tracing) a path
        // through the loop as free. Two turns in a row on one path count towards compiling it.
        probe_interval: 2,
        min_turns_to_favour_path: 2,
        tracing_cost: 0,
        ..Tuning::default()
    }
}

/// The JIT or the portable engine, for runs of a few hundred steps. The property fails at its end
/// unless each of them ran compiled code in at least a quarter of its cases.
pub fn eager_engine() -> impl Strategy<Value = EngineKind> {
    let coverage = Coverage::default();
    let overrun = select(vec![8, 8, 40]);
    // Fuel is how many steps compiled code may take before it must return.
    let max_fuel = select(vec![5, 500, 2 * 1024 * 1024]);
    let tuning = (overrun, max_fuel)
        .prop_map(|(overrun, max_fuel)| Tuning { max_fuel, ..eager_tuning(overrun) });
    (select(COMPILING_ENGINES.to_vec()), tuning)
        .prop_map(move |(kind, tuning)| coverage.engine(kind, tuning))
}

/// With fewer cases than this, the share that ran compiled code means little and is not checked.
/// Only `PROPTEST_CASES` can ask for so few.
const FEWEST_CASES: usize = 20;

/// Hands out engines. When it is dropped, it checks that enough of each kind ran compiled code.
#[derive(Default)]
pub struct Coverage {
    /// Every engine that has been handed out, one for each case.
    test_engines: RefCell<Vec<&'static TestEngine>>,
}

impl Coverage {
    /// An engine of this kind and tuning, for one case. It counts its compiled runs.
    pub fn engine(&self, kind: EngineKind, tuning: Tuning) -> EngineKind {
        let test_engine = TestEngine::new(kind, tuning);
        self.test_engines.borrow_mut().push(test_engine);
        test_engine.as_engine_kind()
    }
}

impl Drop for Coverage {
    fn drop(&mut self) {
        if std::thread::panicking() {
            return;
        }
        let test_engines = self.test_engines.get_mut();
        while let Some(kind) = test_engines.first().map(|test_engine| test_engine.kind) {
            let engines_of_kind: Vec<_> =
                test_engines.extract_if(.., |test_engine| test_engine.kind == kind).collect();
            let compiled_cases = engines_of_kind
                .iter()
                .filter(|test_engine| test_engine.compiled_runs() > 0)
                .count();
            let cases = engines_of_kind.len();
            assert!(
                cases < FEWEST_CASES || 4 * compiled_cases >= cases,
                "{kind:?} ran compiled code in only {compiled_cases} of {cases} cases"
            );
        }
    }
}
