//! What a summary depends on.

use crate::engine::assertions::Checks;
use crate::engine::offsets::Bounds;
use crate::lang::{Op, Program, Rules, TapeShape};
use crate::vm::DumpPolicy;

/// What, besides its commands, decides a loop's form.
#[derive(Clone, Copy)]
pub struct ProgramContext<'a> {
    pub program: &'a Program,
    pub rules: &'a Rules,
    pub dumps: DumpPolicy,
    pub checks: Checks<'a>,
    /// Whether a cell counts as reached when the pointer only passes over it.
    pub tracks_moves: bool,
}

impl ProgramContext<'_> {
    /// Of the cells that the pointer passes over, those that must be in use.
    pub fn reach_of_moves(&self, visited: Bounds) -> Bounds {
        match self.rules.tape {
            _ if self.tracks_moves => visited,
            // Moving off the left end is a fault.
            TapeShape::GrowsRight => Bounds { high: None, ..visited },
            _ => Bounds::default(),
        }
    }

    /// Whether the command is a step and nothing more.
    pub fn is_no_op(&self, op: Op) -> bool {
        op == Op::DumpCells && !self.dumps.keeps(op)
    }
}
