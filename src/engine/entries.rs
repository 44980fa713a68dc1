//! Finds the entry point at a command: the place at which a region's compiled code can be entered.
//!
//! An array with a slot for each command would be too big for a generated program, which has
//! millions of commands and few entry points. So the commands are grouped into equal *buckets*, and
//! a look-up searches only the entry points of one bucket.

use super::ir::EntryPoint;
use crate::lang::Pc;

/// Enough that a hand-written program has a bucket for every command or two.
const BUCKETS_PER_ENTRY: usize = 8;

pub struct EntryTable {
    /// In order of their commands.
    pub points: Vec<EntryPoint>,
    region_start: Pc,
    /// A bucket is for two to the power of this many commands.
    bucket_bits: u32,
    /// For each bucket and one more, how many points come before it.
    bucket_starts: Vec<u32>,
}

impl EntryTable {
    /// The region's commands are `region_start..region_end`. `points` must be in order, and not
    /// empty.
    pub fn new(points: Vec<EntryPoint>, region_start: Pc, region_end: Pc) -> Self {
        let span = (region_end.0 - region_start.0) as usize;
        let bucket_bits = (span / (BUCKETS_PER_ENTRY * points.len()) + 1).ilog2();
        let mut bucket_starts = Vec::with_capacity((span >> bucket_bits) + 2);
        // Each bucket up to this point's that has no start yet starts at this point.
        for (index, point) in points.iter().enumerate() {
            bucket_starts.resize(
                ((point.state.pc.0 - region_start.0) >> bucket_bits) as usize + 1,
                index as u32,
            );
        }
        bucket_starts.resize((span >> bucket_bits) + 2, points.len() as u32);
        Self { points, region_start, bucket_bits, bucket_starts }
    }

    /// The index in `points` of the entry point at `pc`. A breakpoint gives its command two entry
    /// points, and this is the later one, which is past the breakpoint.
    #[inline]
    pub fn index_at(&self, pc: Pc) -> Option<usize> {
        let bucket = ((pc.0 - self.region_start.0) >> self.bucket_bits) as usize;
        let start = self.bucket_starts[bucket] as usize;
        let end = self.bucket_starts[bucket + 1] as usize;
        let up_to_pc = self.points[start..end].partition_point(|point| point.state.pc <= pc);
        let index = start + up_to_pc.checked_sub(1)?;
        (self.points[index].state.pc == pc).then_some(index)
    }
}
