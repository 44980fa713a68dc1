//! A compiler's output is mostly long runs of one command. This finds their ends without reading
//! them, so that work can follow a program's runs and not its characters.

use std::ops::Range;

use super::{Op, Pc, Program};

/// A run of this many commands or more weighs as one.
pub const LONG_RUN: usize = 8;
/// Reading this many commands is quicker than a search of the long runs.
const WORTH_READING: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct LongRun {
    start: Pc,
    end: Pc,
    /// The weight of all the commands before it.
    weight_before: u32,
}

impl Program {
    /// How many commands from `pc` on are the same move or sum. Any other command counts 1.
    #[inline]
    pub fn run_length(&self, pc: Pc) -> u32 {
        let op = self.ops[pc.index()];
        let rest = &self.ops[pc.index()..];
        if !op.makes_runs() {
            return 1;
        }
        match rest.iter().take(WORTH_READING).take_while(|&&next| next == op).count() {
            WORTH_READING => self.long_run_from(pc).map_or(1, |run| run.end.0 - pc.0),
            length => length as u32,
        }
    }

    /// Each run of a range, with its start and its length.
    pub fn runs(&self, range: Range<Pc>) -> impl Iterator<Item = (Pc, Op, u32)> {
        let mut next = range.start;
        std::iter::from_fn(move || {
            let pc = Some(next).filter(|&pc| pc < range.end)?;
            next = range.end.min(Pc(pc.0 + self.run_length(pc)));
            Some((pc, self.ops[pc.index()], next.0 - pc.0))
        })
    }

    /// The commands in a range, with each long run counted as one.
    pub fn weight(&self, range: Range<Pc>) -> u32 {
        let before = |pc: Pc| match pc.previous().and_then(|last| self.long_run_from(last)) {
            Some(run) => run.weight_before + 1 + pc.0.saturating_sub(run.end.0),
            None => pc.0,
        };
        before(range.end) - before(range.start)
    }

    /// As a comparison of [`Self::weight`], but mostly with no search.
    pub fn is_heavier(&self, range: Range<Pc>, weight: u32) -> bool {
        range.end.0 - range.start.0 > weight && self.weight(range) > weight
    }

    /// The last that starts at or before `pc`.
    fn long_run_from(&self, pc: Pc) -> Option<&LongRun> {
        let runs = self.derived.long_runs.get_or_init(|| long_runs(&self.ops));
        runs[..runs.partition_point(|run| run.start <= pc)].last()
    }
}

fn long_runs(ops: &[Op]) -> Vec<LongRun> {
    let mut found = Vec::new();
    let mut start = 0;
    let mut weight_before = 0;
    while let Some(&op) = ops.get(start) {
        let length = leading(&ops[start..], op);
        let is_long = length >= LONG_RUN && op.makes_runs();
        found.extend(is_long.then_some(LongRun {
            start: Pc(start as u32),
            end: Pc((start + length) as u32),
            weight_before,
        }));
        weight_before += if is_long { 1 } else { length as u32 };
        start += length;
    }
    found
}

/// How many items at the start equal `first`. Whole chunks are compared with vectors.
#[inline]
pub(super) fn leading<T: Copy + PartialEq>(items: &[T], first: T) -> usize {
    const CHUNK: usize = 16;
    let is_all = |chunk: &&[T; CHUNK]| chunk.iter().fold(true, |all, &item| all & (item == first));
    let whole = CHUNK * items.as_chunks().0.iter().take_while(is_all).count();
    whole + items[whole..].iter().take_while(|&&item| item == first).count()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::lang::Dialect;
    use crate::testing::{program, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn runs_and_weights_are_those_that_counting_gives(text in r"([-+>.]|>{5,9}|\+{60,140}|\.{9}|\n){1,12}") {
            let program = program(Dialect::Brainfuck, &text);
            let ops = program.ops();
            let mut weight = 0;
            for (index, &op) in ops.iter().enumerate() {
                let pc = Pc(index as u32);
                let length = if op == Op::Write { 1 } else { ops[index..].iter().take_while(|&&next| next == op).count() };
                let earlier = ops[..index].iter().rev().take_while(|&&last| last == op).count();
                prop_assert_eq!((program.run_length(pc) as usize, program.weight(Pc(0)..pc)), (length, weight));
                weight += u32::from(earlier == 0 || op == Op::Write || earlier + length < LONG_RUN);
            }
        }
    }
}
