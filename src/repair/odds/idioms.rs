//! Favours the edits that make the code more like the rest of the program.
//!
//! A *phrase* is any few commands in a row. A program repeats its own idioms, so most of its
//! phrases occur several times, while a typing mistake usually makes phrases that occur nowhere
//! else.

use std::collections::HashMap;
use std::ops::Range;

use super::Cost;
use crate::lang::Op;
use crate::repair::patch::Hunk;

const PHRASE_LENGTH: usize = 8;
/// In a longer program, only this many phrases from the start are counted.
const MOST_PHRASES: usize = 200_000;

/// The commands of a phrase, packed into one byte each.
type Phrase = u64;

/// How often each phrase occurs in a program.
pub struct Idioms<'a> {
    ops: &'a [Op],
    counts: HashMap<Phrase, u32>,
}

impl<'a> Idioms<'a> {
    pub fn new(ops: &'a [Op]) -> Self {
        let mut counts = HashMap::new();
        for phrase in phrases(ops).take(MOST_PHRASES) {
            *counts.entry(phrase).or_default() += 1;
        }
        Self { ops, counts }
    }

    /// The cost of replacing the commands `hunk.removed` with `hunk.added`: two thirds of a bit for
    /// each phrase that the edit makes and that is found nowhere else, less two thirds of a bit for
    /// each such phrase that it removes.
    pub fn cost_of(&self, hunk: &Hunk) -> Cost {
        let Range { start, end } = hunk.removed;
        // These are the commands of every phrase that overlaps the edit.
        let around =
            start.saturating_sub(PHRASE_LENGTH - 1)..self.ops.len().min(end + PHRASE_LENGTH - 1);
        let edited =
            [&self.ops[around.start..start], &hunk.added, &self.ops[end..around.end]].concat();
        let unique_after = self.count_seen_at_most(0, &edited);
        // A phrase of the unedited program has been counted once for this very place.
        let unique_before = self.count_seen_at_most(1, &self.ops[around]);
        Cost((unique_after - unique_before) * 2 / 3)
    }

    /// How many of the phrases in `ops` occur in the program at most this many times.
    fn count_seen_at_most(&self, occurrences: u32, ops: &[Op]) -> i32 {
        phrases(ops)
            .filter(|phrase| self.counts.get(phrase).is_none_or(|&count| count <= occurrences))
            .count() as i32
    }
}

fn phrases(ops: &[Op]) -> impl Iterator<Item = Phrase> {
    ops.windows(PHRASE_LENGTH)
        .map(|window| window.iter().fold(0, |phrase, &op| phrase << u8::BITS | op as Phrase))
}
