//! Lets a test tune the engines that the code under test makes, and see that they ran compiled
//! code. A *tuning* is an engine's thresholds and limits, such as how soon code counts as hot.
//!
//! With the default tuning, an engine compiles only what is hot, and single-steps the last 65,536
//! steps before a limit. A short test of it would be a test of the single-step machine.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::kind::EngineKind;
use super::options::{CodeTarget, Tuning};
use crate::lang::CellWidth;

/// A kind of engine with a test's tuning, and a count of how many such engines ran compiled code.
/// It is passed inside an [`EngineKind`], and so reaches the engines of other threads too.
#[derive(Debug)]
pub struct TestEngine {
    pub kind: EngineKind,
    pub tuning: Tuning,
    compiled_runs: AtomicUsize,
}

impl TestEngine {
    /// It is never freed, so that an [`EngineKind`] can be copied.
    pub fn new(kind: EngineKind, tuning: Tuning) -> &'static Self {
        Box::leak(Box::new(Self { kind, tuning, compiled_runs: AtomicUsize::new(0) }))
    }

    /// The kind to give to the code under test.
    pub fn as_engine_kind(&'static self) -> EngineKind {
        EngineKind::Test(self)
    }

    /// How many of its engines have taken steps in compiled code. If it is a JIT, only native code
    /// counts, unless this processor can run none.
    pub fn compiled_runs(&self) -> usize {
        self.compiled_runs.load(Relaxed)
    }

    #[track_caller]
    pub fn assert_ran_compiled_code(&self) {
        assert!(self.compiled_runs() > 0, "no compiled code ran in {self:?}");
    }

    /// Counts an engine that ran code for `target`, if that is the back end under test. Returns
    /// whether it was counted.
    pub(super) fn count_run(&self, target: CodeTarget, width: CellWidth) -> bool {
        let is_counted = target == expected_target(self.kind, width);
        self.compiled_runs.fetch_add(is_counted.into(), Relaxed);
        is_counted
    }
}

/// The back end that this kind of engine should use on this processor.
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn expected_target(kind: EngineKind, width: CellWidth) -> CodeTarget {
    match kind {
        #[cfg(target_arch = "x86_64")]
        EngineKind::Jit(instructions) if super::jit::can_compile(width, instructions) => {
            CodeTarget::Native
        }
        _ => CodeTarget::Portable,
    }
}

impl PartialEq for TestEngine {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for TestEngine {}
