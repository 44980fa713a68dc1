//! The tape: a row of cells of any width, which grows as it is used.
//!
//! A cell is *used* once a command has read or written it. Moving the pointer over it is not
//! enough. The cells are packed into 64-bit words, and the words are grouped into *pages* of 4 KiB.
//! Three ranges of cells matter, each within the next:
//!
//! - The *used* range reaches from the lowest cell that was ever used to the highest. It starts as
//!   cell 0 alone.
//! - The *headroom* is the cells that can all be used with no fault and no new storage.
//! - The *stored* range is the cells that have storage, less a page of zeros at each end.
//!
//! The *engines* are the fast ways to run a program, which work on the storage directly. A *ring*
//! is a tape whose ends are joined.

use std::ops::RangeInclusive;

use bitvec::prelude::BitSlice;
use bitvec::view::BitView;
use bytemuck::{cast_slice, cast_slice_mut, try_zeroed_vec};

use super::{CellIndex, Fault};
use crate::lang::{CellWidth, Rules, TapeShape};

/// Storage grows, and snapshots share it, in pages of this many words.
pub(super) const PAGE_WORDS: usize = 512;

pub(super) type Page = [u64; PAGE_WORDS];
pub(super) static EMPTY_PAGE: Page = [0; PAGE_WORDS];

/// A range of cells, with both ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    pub low: CellIndex,
    pub high: CellIndex,
}

impl Extent {
    #[inline]
    pub fn contains(self, cell: CellIndex) -> bool {
        self.low <= cell && cell <= self.high
    }

    pub fn cell_count(self) -> u64 {
        (self.high - self.low) as u64 + 1
    }

    /// The cells that are in both. If there are none, `low` is above `high`.
    pub fn intersection(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// The smallest range that has these cells and `cell`.
    pub fn including(self, cell: CellIndex) -> Self {
        Self { low: self.low.min(cell), high: self.high.max(cell) }
    }
}

/// The cells of a machine, and the rules that it runs under.
///
/// Every cell outside `used` is zero, and storage reaches at least a page beyond it on each
/// side. The engines rely on both to scan for a zero cell without a bounds check.
///
/// Storage comes zeroed from the system, and a copy leaves out the pages of zeros. So a large tape
/// that is mostly empty takes little memory.
#[derive(Debug)]
pub struct Tape {
    rules: Rules,
    words: Vec<u64>,
    /// The cell at the start of `words`; always the start of a page.
    first_cell: CellIndex,
    /// From the lowest cell that was ever read or written to the highest.
    used: Extent,
}

impl Tape {
    pub fn new(rules: Rules) -> Self {
        Self {
            rules,
            // The page of cell 0, and a page of zeros on each side.
            words: vec![0; 3 * PAGE_WORDS],
            first_cell: CellIndex(-cells_per_page(rules.width)),
            used: Extent::default(),
        }
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    pub fn width(&self) -> CellWidth {
        self.rules.width
    }

    pub fn used(&self) -> Extent {
        self.used
    }

    /// The value of any cell. This does not count as using it.
    #[inline(always)]
    pub fn get(&self, cell: CellIndex) -> u32 {
        if !self.used.contains(cell) {
            return 0;
        }
        let index = (cell - self.first_cell) as usize;
        match self.rules.width {
            CellWidth::One => (self.words[index / 64] >> (index % 64)) as u32 & 1,
            CellWidth::Eight => cast_slice::<u64, u8>(&self.words)[index].into(),
            CellWidth::Sixteen => cast_slice::<u64, u16>(&self.words)[index].into(),
            CellWidth::ThirtyTwo => cast_slice::<u64, u32>(&self.words)[index],
        }
    }

    /// Stores a value, wrapped to the width, in a cell that already counts as used.
    #[inline(always)]
    pub fn set(&mut self, cell: CellIndex, value: u32) {
        debug_assert!(self.used.contains(cell));
        let index = (cell - self.first_cell) as usize;
        let words = &mut self.words;
        match self.rules.width {
            CellWidth::One => {
                let word = &mut words[index / 64];
                let bit_in_word = index % 64;
                *word = *word & !(1 << bit_in_word) | u64::from(value & 1) << bit_in_word;
            }
            CellWidth::Eight => cast_slice_mut(words)[index] = value as u8,
            CellWidth::Sixteen => cast_slice_mut(words)[index] = value as u16,
            CellWidth::ThirtyTwo => cast_slice_mut(words)[index] = value,
        }
    }

    /// Whether the tape's shape has such a cell at all.
    pub fn has_cell(&self, cell: CellIndex) -> bool {
        match self.rules.tape {
            TapeShape::GrowsBothWays => true,
            TapeShape::GrowsRight => cell.0 >= 0,
            TapeShape::Fixed(size) | TapeShape::Ring(size) => {
                u64::try_from(cell.0).is_ok_and(|index| index < size)
            }
        }
    }

    /// All of the tape's cells, if its ends are joined.
    pub fn ring_cells(&self) -> Option<Extent> {
        let TapeShape::Ring(size) = self.rules.tape else { return None };
        Some(Extent { low: CellIndex(0), high: CellIndex(size.cast_signed() - 1) })
    }

    /// Where a pointer that is sent to a cell ends up, which differs only on a ring.
    #[inline(always)]
    pub fn wrap_pointer(&self, cell: CellIndex) -> CellIndex {
        match self.rules.tape {
            TapeShape::Ring(size) => CellIndex(cell.0.rem_euclid(size.cast_signed())),
            _ => cell,
        }
    }

    /// Fails with the fault that using a cell would cause, if any.
    pub fn check_usable(&self, cell: CellIndex) -> Result<(), Fault> {
        if !self.has_cell(cell) {
            return Err(match self.rules.tape.size() {
                Some(size) => Fault::OutsideTape { cell, last: CellIndex(size as i64 - 1) },
                None => Fault::LeftOfStart,
            });
        }
        let needed_cells = self.used.including(cell).cell_count();
        let limit = self.rules.tape_limit;
        if needed_cells > limit {
            return Err(Fault::TapeLimit { cell, limit });
        }
        // `max_cells` is below the limit only on a 32-bit system.
        if needed_cells > self.rules.max_cells() {
            return Err(Fault::OutOfMemory(cell));
        }
        Ok(())
    }

    /// Counts a cell as used, growing the tape if need be.
    #[cold]
    pub(super) fn extend_to(&mut self, cell: CellIndex) -> Result<(), Fault> {
        self.check_usable(cell)?;
        let stored = self.stored();
        if !stored.contains(cell) {
            let page_cells = cells_per_page(self.rules.width);
            let distance = (stored.low - cell).max(cell - stored.high);
            let needed_pages = (distance / page_cells + 1) as usize;
            // Doubling keeps the cost of copying in proportion, but need not go past the limit.
            let pages_up_to_limit =
                (self.rules.max_cells() - self.used.cell_count()) / page_cells as u64 + 1;
            let current_pages = self.words.len() / PAGE_WORDS;
            let extra_pages = needed_pages.max(current_pages.min(pages_up_to_limit as usize));
            let length = self.words.len().saturating_add(extra_pages.saturating_mul(PAGE_WORDS));
            let words = try_zeroed_vec(length).map_err(|()| Fault::OutOfMemory(cell))?;
            let first_cell = if cell < stored.low {
                self.first_cell + -(extra_pages as i64) * page_cells
            } else {
                self.first_cell
            };
            *self = self.copy_into(words, first_cell);
        }
        self.used = self.used.including(cell);
        Ok(())
    }

    /// A copy of this tape in `words`, which are all zero and start at `first_cell`.
    fn copy_into(&self, words: Vec<u64>, first_cell: CellIndex) -> Self {
        let mut copy = Self { words, first_cell, ..*self };
        let (_, pages) = self.pages();
        for (target, page) in copy.used_pages_mut().iter_mut().zip(pages) {
            if *page != EMPTY_PAGE {
                *target = *page;
            }
        }
        copy
    }

    /// The cells that have storage, less the page of zeros at each end.
    fn stored(&self) -> Extent {
        let page_cells = cells_per_page(self.rules.width);
        let page_count = (self.words.len() / PAGE_WORDS) as i64;
        Extent {
            low: self.first_cell + page_cells,
            high: self.first_cell + ((page_count - 1) * page_cells - 1),
        }
    }

    /// Cells that can all be used with no fault and no new storage, which include the used ones. An
    /// engine runs without checks while the pointer stays among them.
    ///
    /// Negative cells are left out until one has been used, so that the machine can record the step
    /// at which that first happens.
    pub fn headroom(&self) -> Extent {
        let stored = self.stored();
        // How many more cells the limit allows. The cap keeps the sums below from overflowing.
        let spare_cells =
            (self.rules.max_cells() - self.used.cell_count()).min(i64::MAX as u64 / 2) as i64;
        let (lowest, highest) = match self.rules.tape {
            TapeShape::Fixed(size) | TapeShape::Ring(size) => {
                (CellIndex(0), CellIndex(size as i64 - 1))
            }
            _ if self.used.low.0 == 0 => (CellIndex(0), stored.high),
            _ => (stored.low, stored.high),
        };
        // The cells that the limit still allows are shared out: up to half to the left, the rest
        // right.
        let low = lowest.max(self.used.low + -(spare_cells / 2));
        let high =
            highest.min(stored.high).min(self.used.high + (spare_cells - (self.used.low - low)));
        Extent { low, high }
    }

    /// For engines: the storage, and the cell at its start.
    pub fn storage(&mut self) -> (&mut [u64], CellIndex) {
        (&mut self.words, self.first_cell)
    }

    /// For engines: sets the used range, which must be within [`Self::headroom`].
    pub fn set_used(&mut self, used: Extent) {
        debug_assert!(self.headroom().contains(used.low) && self.headroom().contains(used.high));
        self.used = used;
    }

    /// For a tape of one-bit cells, those from 0 to the highest one used.
    pub fn bits_from_zero(&self) -> &BitSlice {
        debug_assert_eq!(self.rules.width, CellWidth::One);
        let word_of_cell_0 = -self.first_cell.0 as usize / 64;
        let high = self.used.high.0 as usize;
        &cast_slice::<u64, usize>(&self.words[word_of_cell_0..=word_of_cell_0 + high / 64])
            .view_bits()[..=high]
    }

    /// The number of the first page that holds used cells, and all such pages. Page 0 starts at
    /// cell 0.
    pub(super) fn pages(&self) -> (i64, &[Page]) {
        let first_page = self.used.low.0.div_euclid(cells_per_page(self.rules.width));
        let (all_pages, _) = self.words.as_chunks();
        (first_page, &all_pages[self.used_page_indices()])
    }

    fn used_pages_mut(&mut self) -> &mut [Page] {
        let indices = self.used_page_indices();
        let (all_pages, _) = self.words.as_chunks_mut();
        &mut all_pages[indices]
    }

    /// Which pages of the storage hold used cells, counting from the start of the storage.
    fn used_page_indices(&self) -> RangeInclusive<usize> {
        let index_of = |cell: CellIndex| {
            ((cell - self.first_cell) / cells_per_page(self.rules.width)) as usize
        };
        index_of(self.used.low)..=index_of(self.used.high)
    }

    /// Becomes the tape that [`Self::used`] and [`Self::pages`] described. `None` is a page of
    /// zeros.
    pub(super) fn restore<'a>(
        &mut self,
        used: Extent,
        mut pages: impl ExactSizeIterator<Item = Option<&'a Page>>,
    ) {
        let needs_new_storage = self.stored().intersection(used) != used;
        if needs_new_storage {
            let page_cells = cells_per_page(self.rules.width);
            // Free the old storage first, so that the two never take memory at once.
            self.words = Vec::new();
            // The saved pages, and a page of zeros on each side.
            self.words = vec![0; (pages.len() + 2) * PAGE_WORDS];
            self.first_cell = CellIndex((used.low.0.div_euclid(page_cells) - 1) * page_cells);
            self.used = used;
        }
        let old_indices = self.used_page_indices();
        self.used = used;
        let new_indices = self.used_page_indices();
        let (all_pages, _) = self.words.as_chunks_mut();
        let old_or_new_indices = *old_indices.start().min(new_indices.start())
            ..=*old_indices.end().max(new_indices.end());
        for index in old_or_new_indices {
            let stored = &mut all_pages[index];
            let saved = if new_indices.contains(&index) { pages.next().flatten() } else { None };
            if let Some(page) = saved {
                *stored = *page;
            } else if !needs_new_storage && old_indices.contains(&index) && *stored != EMPTY_PAGE {
                // A page of zeros is left alone, as writing to it would make the system allocate
                // it.
                stored.fill(0);
            }
        }
    }
}

impl Clone for Tape {
    fn clone(&self) -> Self {
        self.copy_into(vec![0; self.words.len()], self.first_cell)
    }
}

fn cells_per_page(width: CellWidth) -> i64 {
    // The bits of a page, divided by the bits of a cell, which are a power of two.
    (PAGE_WORDS as i64 * 64) >> width.bits().ilog2()
}

/// Tapes are equal when a program cannot tell them apart, however they are stored.
impl PartialEq for Tape {
    fn eq(&self, other: &Self) -> bool {
        self.rules == other.rules && self.used == other.used && self.pages() == other.pages()
    }
}
