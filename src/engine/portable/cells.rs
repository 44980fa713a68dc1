//! One interface to tape storage of every cell width.

use crate::engine::summary::Scan;
use crate::engine::tape_scan::{flip_bits, scan_bits, scan_bytes, scan_cells};

/// Tape storage of one cell width. A slice of `u64` holds bits.
pub trait CellStorage {
    /// The largest value of a cell.
    const MASK: u32;

    fn get(&self, index: usize) -> u32;
    fn set(&mut self, index: usize, value: u32);
    /// The turns of a scan from the cell `from`. `None` if it would go further than `max_distance`
    /// cells.
    fn scan(&self, from: usize, summary: Scan, max_distance: i64) -> Option<u64>;
    /// Flips the bits that a scan such as `[+>]` passes. Scans over wider cells change nothing.
    fn flip_scanned_bits(&mut self, _from: usize, _summary: Scan, _turns: u64) {}

    #[inline(always)]
    fn add(&mut self, index: usize, amount: u32) {
        self.set(index, self.get(index).wrapping_add(amount));
    }
}

macro_rules! integer_cells {
    ($cell:ty, $scan:ident) => {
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
                let turns = $scan(self, from, summary.stride as isize);
                (turns.cast_signed() * i64::from(summary.stride.abs()) <= max_distance)
                    .then_some(turns)
            }
        }
    };
}

integer_cells!(u8, scan_bytes);
integer_cells!(u16, scan_cells);
integer_cells!(u32, scan_cells);

impl CellStorage for [u64] {
    const MASK: u32 = 1;

    #[inline(always)]
    fn get(&self, index: usize) -> u32 {
        (self[index / 64] >> (index % 64)) as u32 & 1
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: u32) {
        let must_flip = CellStorage::get(self, index) ^ (value & 1);
        self[index / 64] ^= u64::from(must_flip) << (index % 64);
    }

    #[inline(always)]
    fn scan(&self, from: usize, summary: Scan, max_distance: i64) -> Option<u64> {
        scan_bits(self, from, summary, u64::try_from(max_distance).ok()?)
    }

    #[inline(always)]
    fn flip_scanned_bits(&mut self, from: usize, summary: Scan, turns: u64) {
        flip_bits(self, from, summary, turns);
    }
}
