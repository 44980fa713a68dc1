//! Finds a program's *runs*: rows of the same move or addition, such as `>>>>`. Any other command
//! is a run of one.
//!
//! A compiler's output is mostly long runs, so an index of those lets work take time in proportion
//! to the number of runs and not of characters. The *weight* of some code measures that work: it is
//! the number of commands, with each long run counted as one. So `++>>>>>>>>>>.` has 13 commands in
//! three runs, and a weight of 4.

use std::ops::Range;

use super::{Op, Pc, Program};

/// A run of this many commands or more is long.
pub const LONG_RUN_LENGTH: usize = 8;
/// Scanning up to this many commands is quicker than a search of the index.
const LONGEST_SCAN: usize = 64;

/// An entry in the index of long runs.
#[derive(Clone, Copy, Debug)]
pub(super) struct LongRun {
    start: Pc,
    end: Pc,
    /// The weight of all the commands before it.
    weight_before: u32,
}

impl Program {
    /// The length of the run that starts at `pc`, or of what is left of the run that `pc` is in.
    #[inline]
    pub fn run_length(&self, pc: Pc) -> u32 {
        let op = self.ops[pc.index()];
        let rest = &self.ops[pc.index()..];
        if !op.is_move_or_add() {
            return 1;
        }
        match rest.iter().take(LONGEST_SCAN).take_while(|&&next| next == op).count() {
            // The run may go on past the scan, and is long enough to be in the index.
            LONGEST_SCAN => self.last_long_run_up_to(pc).map_or(1, |run| run.end.0 - pc.0),
            length => length as u32,
        }
    }

    /// Each run of a range, as its start, its command and its length.
    pub fn runs(&self, range: Range<Pc>) -> impl Iterator<Item = (Pc, Op, u32)> {
        let mut next = range.start;
        std::iter::from_fn(move || {
            if next >= range.end {
                return None;
            }
            let pc = next;
            next = range.end.min(Pc(pc.0 + self.run_length(pc)));
            Some((pc, self.ops[pc.index()], next.0 - pc.0))
        })
    }

    /// The weight of a range: its commands, with each long run counted as one.
    pub fn weight(&self, range: Range<Pc>) -> u32 {
        let weight_up_to =
            |pc: Pc| match pc.previous().and_then(|last| self.last_long_run_up_to(last)) {
                Some(run) => run.weight_before + 1 + pc.0.saturating_sub(run.end.0),
                None => pc.0,
            };
        weight_up_to(range.end) - weight_up_to(range.start)
    }

    /// Whether a range's weight is over `limit`. A short range needs no search.
    pub fn weight_exceeds(&self, range: Range<Pc>, limit: u32) -> bool {
        range.end.0 - range.start.0 > limit && self.weight(range) > limit
    }

    /// The last long run that starts at or before `pc`.
    fn last_long_run_up_to(&self, pc: Pc) -> Option<&LongRun> {
        let runs = self.derived.long_runs.get_or_init(|| find_long_runs(&self.ops));
        runs[..runs.partition_point(|run| run.start <= pc)].last()
    }
}

fn find_long_runs(ops: &[Op]) -> Vec<LongRun> {
    let mut found = Vec::new();
    let mut start = 0;
    let mut weight_before = 0;
    while let Some(&op) = ops.get(start) {
        let length = count_leading(&ops[start..], op);
        if length >= LONG_RUN_LENGTH && op.is_move_or_add() {
            found.push(LongRun {
                start: Pc(start as u32),
                end: Pc((start + length) as u32),
                weight_before,
            });
            weight_before += 1;
        } else {
            weight_before += length as u32;
        }
        start += length;
    }
    found
}

/// How many items at the start equal `first`.
#[inline]
pub(super) fn count_leading<T: Copy + PartialEq>(items: &[T], first: T) -> usize {
    const CHUNK_LENGTH: usize = 16;
    // Unlike `all`, this fold never stops early, so it compiles to one vector comparison.
    let is_all_first =
        |chunk: &&[T; CHUNK_LENGTH]| chunk.iter().fold(true, |all, &item| all & (item == first));
    let (chunks, _) = items.as_chunks();
    let length_of_whole_chunks = CHUNK_LENGTH * chunks.iter().take_while(is_all_first).count();
    length_of_whole_chunks
        + items[length_of_whole_chunks..].iter().take_while(|&&item| item == first).count()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::lang::Dialect;
    use crate::testing::{program, seeded_config};

    proptest! {
        #![proptest_config(seeded_config(200))]

        #[test]
        fn run_lengths_and_weights_agree_with_plain_counting(text in r"([-+>.]|>{5,9}|\+{60,140}|\.{9}|\n){1,12}") {
            let program = program(Dialect::Brainfuck, &text);
            let ops = program.ops();
            let mut weight = 0;
            for (index, &op) in ops.iter().enumerate() {
                let pc = Pc(index as u32);
                let length = if op == Op::Write { 1 } else { ops[index..].iter().take_while(|&&next| next == op).count() };
                let same_ops_before = ops[..index].iter().rev().take_while(|&&last| last == op).count();
                prop_assert_eq!((program.run_length(pc) as usize, program.weight(Pc(0)..pc)), (length, weight));
                // A command adds to the weight unless it continues a long run.
                weight += u32::from(same_ops_before == 0 || op == Op::Write || same_ops_before + length < LONG_RUN_LENGTH);
            }
        }
    }
}
