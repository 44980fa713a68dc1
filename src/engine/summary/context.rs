//! The program and the conditions that it runs under, from which a loop's summary is worked out.

use super::{Counted, Scan, Summary, Sweep};
use crate::engine::assertions::Checks;
use crate::engine::offsets::Bounds;
use crate::lang::{Loop, LoopId, Op, Program, Rules, TapeShape};
use crate::vm::DumpPolicy;

/// The program, and everything else that decides a loop's summary.
#[derive(Clone, Copy)]
pub struct ProgramContext<'a> {
    pub program: &'a Program,
    pub rules: &'a Rules,
    pub dumps: DumpPolicy,
    /// The assertions that have to be checked.
    pub checks: Checks<'a>,
    /// Whether cells that the pointer only passes over need a bounds check too. They do when the
    /// pointer must stay in a range.
    pub checks_moves: bool,
}

impl ProgramContext<'_> {
    /// The loop's summary, if it is a scan or a counted loop.
    pub fn summary(&self, id: LoopId) -> Option<Summary> {
        let brackets = self.ordinary_loop(id)?;
        let body = &self.program.ops()[brackets.body_start().index()..brackets.close.index()];
        let scan = Scan::recognise(body, self.rules.width).map(Summary::Scan);
        scan.or_else(|| Counted::recognise(brackets, self).map(Summary::Counted))
    }

    /// The loop's summary as a sweep, if it is one.
    pub fn sweep(&self, id: LoopId) -> Option<Sweep> {
        Sweep::recognise(self.ordinary_loop(id)?, self)
    }

    /// The loop, unless it is one of Boop's that run while their cell is zero.
    fn ordinary_loop(&self, id: LoopId) -> Option<&Loop> {
        let brackets = self.program.loop_by_id(id);
        (self.program.op(brackets.open) == Some(Op::Open)).then_some(brackets)
    }

    /// Of the cells that the pointer passes over, those that need a bounds check.
    pub fn bounds_needed_by_moves(&self, pointer_span: Bounds) -> Bounds {
        if self.checks_moves {
            pointer_span
        } else if self.rules.tape == TapeShape::GrowsRight {
            // Moving off the left end is a fault.
            Bounds { high: None, ..pointer_span }
        } else {
            Bounds::default()
        }
    }

    /// Whether the command takes a step and does nothing, as a dump does when it is ignored.
    pub fn is_no_op(&self, op: Op) -> bool {
        op == Op::DumpCells && !self.dumps.keeps(op)
    }
}
