//! A straight run of commands, summed up cell by cell before any code is made for it.

use crate::engine::ir::{Bounds, Rel, Spot};
use crate::lang::LoopId;

/// Look-ups here are linear, so blocks and constants are kept this short.
pub const MAX_CELLS: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct Sum {
    pub at: Rel,
    pub total: i64,
    /// The lowest and highest that the total has been: where the cell could wrap.
    pub lowest: i64,
    pub highest: i64,
}

/// A block runs whole or not at all: its guards come first, and leave through `start`.
#[derive(Clone, Debug)]
pub struct Block {
    pub start: Spot,
    pub sums: Vec<Sum>,
    pub reach: Bounds,
    pub tallies: Vec<(LoopId, u32)>,
}

impl Block {
    pub fn new(start: Spot) -> Self {
        Self { start, sums: Vec::new(), reach: Bounds::default(), tallies: Vec::new() }
    }

    pub fn touch(&mut self, bounds: Bounds) {
        self.reach = self.reach.and(bounds);
    }

    pub fn add(&mut self, at: Rel, amount: i64) {
        self.touch(Bounds::at(at));
        let earlier = self.sums.iter().rposition(|sum| sum.at == at);
        // The cell last changed goes last, where a test of it can reuse the processor's flags.
        let mut sum = earlier
            .map_or(Sum { at, total: 0, lowest: 0, highest: 0 }, |index| self.sums.remove(index));
        sum.total += amount;
        sum.lowest = sum.lowest.min(sum.total);
        sum.highest = sum.highest.max(sum.total);
        self.sums.push(sum);
    }

    pub fn added_to(&self, at: Rel) -> u32 {
        self.sums.iter().find(|sum| sum.at == at).map_or(0, |sum| sum.total as u32)
    }
}

/// Cells whose values are known when the code is made.
#[derive(Clone, Debug, Default)]
pub struct Constants(Vec<(Rel, u32)>);

impl Constants {
    pub fn get(&self, at: Rel) -> Option<u32> {
        self.0.iter().find(|entry| entry.0 == at).map(|entry| entry.1)
    }

    pub fn set(&mut self, at: Rel, value: u32) {
        self.forget(at);
        if self.0.len() == MAX_CELLS {
            self.0.remove(0);
        }
        self.0.push((at, value));
    }

    pub fn forget(&mut self, at: Rel) {
        self.0.retain(|entry| entry.0 != at);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
