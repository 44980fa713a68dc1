//! Engines that compile even the shortest runs, and the check that they did.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::select;

use crate::engine::{EngineKind, Rig, Tuning};

pub const COMPILING_ENGINES: [EngineKind; 2] = [EngineKind::Portable, EngineKind::FASTEST];

/// Compiles and leaps at the first chance, and up to `overrun` steps before a limit.
pub fn eager(overrun: i64) -> Tuning {
    Tuning {
        overrun,
        warm_up: 0,
        entry_cost: 0,
        probe_interval: 2,
        long_stretch: 2,
        tracing_cost: 0,
        ..Tuning::default()
    }
}

/// The JIT or the portable engine, for runs of a few hundred steps. The property fails at its end
/// unless each of them ran compiled code in at least a quarter of its cases.
pub fn eager_engine() -> impl Strategy<Value = EngineKind> {
    let coverage = Coverage::default();
    let tuning = (select(vec![8, 8, 40]), select(vec![5, 500, 1 << 21]))
        .prop_map(|(overrun, most_fuel)| Tuning { most_fuel, ..eager(overrun) });
    (select(COMPILING_ENGINES.to_vec()), tuning)
        .prop_map(move |(kind, tuning)| coverage.engine(kind, tuning))
}

/// A share of fewer cases says nothing. Only `PROPTEST_CASES` asks for so few.
const FEWEST_CASES: usize = 20;

/// Hands out engines. When it is dropped, it checks that enough of each kind ran compiled code.
#[derive(Default)]
pub struct Coverage(RefCell<Vec<&'static Rig>>);

impl Coverage {
    pub fn engine(&self, kind: EngineKind, tuning: Tuning) -> EngineKind {
        let rig = Rig::new(kind, tuning);
        self.0.borrow_mut().push(rig);
        rig.engine()
    }
}

impl Drop for Coverage {
    fn drop(&mut self) {
        if std::thread::panicking() {
            return;
        }
        let rigs = self.0.get_mut();
        while let Some(kind) = rigs.first().map(|rig| rig.kind) {
            let own: Vec<_> = rigs.extract_if(.., |rig| rig.kind == kind).collect();
            let ran = own.iter().filter(|rig| rig.compiled_runs() > 0).count();
            let cases = own.len();
            assert!(
                cases < FEWEST_CASES || 4 * ran >= cases,
                "{kind:?} ran compiled code in only {ran} of {cases} cases"
            );
        }
    }
}
