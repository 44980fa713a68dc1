//! One interface to tape storage of every cell width.

use crate::engine::summary::Scan;
use crate::engine::tape_scan::{bit_turns, byte_turns, cell_turns, flip_bits};

/// Tape storage of one cell width. A slice of `u64` holds bits.
pub trait CellStorage {
    /// The largest value of a cell.
    const MASK: u32;

    fn get(&self, index: usize) -> u32;
    fn set(&mut self, index: usize, value: u32);
    /// The turns of a scan from the cell `from`. `None` if it would go further than `max_distance`
    /// cells.
    fn scan(&self, from: usize, summary: Scan, max_distance: i64) -> Option<u64>;
    /// Does the flips of a scan. Only scans over bits have any.
    fn finish_scan(&mut self, _from: usize, _summary: Scan, _turns: u64) {}

    #[inline(always)]
    fn add(&mut self, index: usize, amount: u32) {
        self.set(index, self.get(index).wrapping_add(amount));
    }
}

macro_rules! integer_cells {
    ($cell:ty, $turns:ident) => {
        impl CellStorage for [$cell] {
            const MASK: u32 = <$cell>::MAX as u32;

            #[inline(always)]
            fn get(&self, index: usize) -> u32 {
                self[index].into()
            }

            #[inline(always)]
            fn set(&mut self, index: usize, value: u32) {
                self[index] = value as $cell;
            }

            #[inline(always)]
            fn scan(&self, from: usize, summary: Scan, max_distance: i64) -> Option<u64> {
                let turns = $turns(self, from, summary.stride as isize);
                (turns.cast_signed() * i64::from(summary.stride.abs()) <= max_distance)
                    .then_some(turns)
            }
        }
    };
}

integer_cells!(u8, byte_turns);
integer_cells!(u16, cell_turns);
integer_cells!(u32, cell_turns);

impl CellStorage for [u64] {
    const MASK: u32 = 1;

    #[inline(always)]
    fn get(&self, index: usize) -> u32 {
        (self[index / 64] >> (index % 64)) as u32 & 1
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: u32) {
        self[index / 64] ^= u64::from(CellStorage::get(self, index) ^ value & 1) << (index % 64);
    }

    #[inline(always)]
    fn scan(&self, from: usize, summary: Scan, max_distance: i64) -> Option<u64> {
        bit_turns(self, from, summary, u64::try_from(max_distance).ok()?)
    }

    #[inline(always)]
    fn finish_scan(&mut self, from: usize, summary: Scan, turns: u64) {
        flip_bits(self, from, summary, turns);
    }
}
