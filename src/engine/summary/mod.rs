//! Summaries of loops whose turns can be done all at once, with their exact cost.

mod affine;
mod context;
mod counted;
mod scan;
mod steady;
// Only native code makes use of sweeps.
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
mod sweep;
mod turn;

pub use affine::{Affine, inverse};
pub use context::ProgramContext;
pub use counted::Counted;
pub use scan::{Flip, MAX_STRIDE, RoundTrip, Scan};
pub use steady::{Progression, SteadyPath};
pub use sweep::Sweep;

use crate::lang::{Loop, LoopId, Op};

#[derive(Clone, Debug)]
pub enum Summary {
    Counted(Counted),
    Scan(Scan),
}

impl ProgramContext<'_> {
    pub fn summary(&self, id: LoopId) -> Option<Summary> {
        let brackets = self.ordinary_loop(id)?;
        let body = &self.program.ops()[brackets.head().index()..brackets.close.index()];
        let scan = Scan::recognise(body, self.rules.width).map(Summary::Scan);
        scan.or_else(|| Counted::recognise(brackets, self).map(Summary::Counted))
    }

    pub fn sweep(&self, id: LoopId) -> Option<Sweep> {
        Sweep::recognise(self.ordinary_loop(id)?, self)
    }

    /// The loop, unless it is one of Boop's that run on zero.
    fn ordinary_loop(&self, id: LoopId) -> Option<&Loop> {
        Some(self.program.loop_at(id))
            .filter(|brackets| self.program.op(brackets.open) == Some(Op::Open))
    }
}
