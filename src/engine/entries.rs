//! Finds the entry point at a command, in a table whose size follows the entry points and not the
//! characters between them.

use super::ir::EntryPoint;
use crate::lang::Pc;

/// Enough that a hand-written program has one for every command or two.
const BUCKETS_PER_ENTRY: usize = 8;

pub struct EntryTable {
    /// In order of their commands.
    pub points: Vec<EntryPoint>,
    first: Pc,
    /// A bucket is for two to the power of this many commands.
    shift: u32,
    /// For each bucket and one more, how many points come before it.
    starts: Vec<u32>,
}

impl EntryTable {
    pub fn new(points: Vec<EntryPoint>, first: Pc, last: Pc) -> Self {
        let span = (last.0 - first.0) as usize;
        let shift = (span / (BUCKETS_PER_ENTRY * points.len()) + 1).ilog2();
        let mut starts = Vec::with_capacity((span >> shift) + 2);
        for (index, point) in points.iter().enumerate() {
            starts.resize(((point.state.pc.0 - first.0) >> shift) as usize + 1, index as u32);
        }
        starts.resize((span >> shift) + 2, points.len() as u32);
        Self { points, first, shift, starts }
    }

    /// A breakpoint gives its command two entry points. This is the later, which is past it.
    #[inline]
    pub fn index_at(&self, pc: Pc) -> Option<usize> {
        let bucket = ((pc.0 - self.first.0) >> self.shift) as usize;
        let start = self.starts[bucket] as usize;
        let end = self.starts[bucket + 1] as usize;
        let index = start
            + self.points[start..end]
                .partition_point(|point| point.state.pc <= pc)
                .checked_sub(1)?;
        (self.points[index].state.pc == pc).then_some(index)
    }
}
