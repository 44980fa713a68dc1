//! The tape: cells of any width, which knows exactly how much of it has been used.

use std::ops::RangeInclusive;

use bitvec::prelude::BitSlice;
use bitvec::view::BitView;
use bytemuck::{cast_slice, cast_slice_mut, try_zeroed_vec};

use super::{CellIndex, Fault};
use crate::lang::{CellWidth, Rules, TapeShape};

/// Storage grows, and checkpoints are shared, in pages of this many words.
pub(super) const PAGE_WORDS: usize = 512;

pub(super) type Page = [u64; PAGE_WORDS];
pub(super) static EMPTY_PAGE: Page = [0; PAGE_WORDS];

/// A run of cells, both ends included.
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

    pub fn cells(self) -> u64 {
        (self.high - self.low) as u64 + 1
    }

    /// The cells that are in both. If there are none, `low` is above `high`.
    pub fn within(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn including(self, cell: CellIndex) -> Self {
        Self { low: self.low.min(cell), high: self.high.max(cell) }
    }
}

/// Every cell outside `used` is zero, and storage reaches at least a page beyond it on each
/// side. The engines' scans rely on both to stop without a bounds check.
///
/// Storage comes zeroed from the system, and a copy leaves out the pages of zeros. So a large tape
/// that is mostly empty takes little memory.
#[derive(Debug)]
pub struct Tape {
    rules: Rules,
    words: Vec<u64>,
    /// The cell at the start of `words`; always the start of a page.
    first: CellIndex,
    /// From the lowest cell that was ever read or written to the highest.
    used: Extent,
}

impl Tape {
    pub fn new(rules: Rules) -> Self {
        Self {
            rules,
            words: vec![0; 3 * PAGE_WORDS],
            first: CellIndex(-page_cells(rules.width)),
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

    /// Any cell's value. Looking does not count as using.
    #[inline(always)]
    pub fn get(&self, cell: CellIndex) -> u32 {
        if !self.used.contains(cell) {
            return 0;
        }
        let index = (cell - self.first) as usize;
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
        let index = (cell - self.first) as usize;
        let words = &mut self.words;
        match self.rules.width {
            CellWidth::One => {
                let word = &mut words[index / 64];
                let place = index % 64;
                *word = *word & !(1 << place) | u64::from(value & 1) << place;
            }
            CellWidth::Eight => cast_slice_mut(words)[index] = value as u8,
            CellWidth::Sixteen => cast_slice_mut(words)[index] = value as u16,
            CellWidth::ThirtyTwo => cast_slice_mut(words)[index] = value,
        }
    }

    /// Whether the tape's shape has such a cell at all.
    pub fn has(&self, cell: CellIndex) -> bool {
        match self.rules.tape {
            TapeShape::GrowsBothWays => true,
            TapeShape::GrowsRight => cell.0 >= 0,
            TapeShape::Fixed(size) | TapeShape::Ring(size) => {
                u64::try_from(cell.0).is_ok_and(|index| index < size)
            }
        }
    }

    /// All of the tape's cells, if its ends are joined.
    pub fn ring(&self) -> Option<Extent> {
        let TapeShape::Ring(size) = self.rules.tape else { return None };
        Some(Extent { low: CellIndex(0), high: CellIndex(size.cast_signed() - 1) })
    }

    /// Where a pointer that is sent to a cell ends up.
    #[inline(always)]
    pub fn wrapped(&self, cell: CellIndex) -> CellIndex {
        match self.rules.tape {
            TapeShape::Ring(size) => CellIndex(cell.0.rem_euclid(size.cast_signed())),
            _ => cell,
        }
    }

    /// Whether the rules allow the use of a cell.
    pub fn admits(&self, cell: CellIndex) -> Result<(), Fault> {
        let limit = self.rules.tape_limit;
        match self.rules.tape {
            TapeShape::Fixed(size) | TapeShape::Ring(size) if !self.has(cell) => {
                Err(Fault::OutsideTape { cell, last: CellIndex(size as i64 - 1) })
            }
            _ if !self.has(cell) => Err(Fault::LeftOfStart),
            _ if self.used.including(cell).cells() > limit => Err(Fault::TapeLimit { cell, limit }),
            _ if self.used.including(cell).cells() > self.rules.max_cells() => {
                Err(Fault::OutOfMemory(cell))
            }
            _ => Ok(()),
        }
    }

    /// Counts a cell as used, growing the tape if need be.
    #[cold]
    pub(super) fn extend_to(&mut self, cell: CellIndex) -> Result<(), Fault> {
        self.admits(cell)?;
        let stored = self.stored();
        if !stored.contains(cell) {
            let page = page_cells(self.rules.width);
            let needed = ((stored.low - cell).max(cell - stored.high) / page + 1) as usize;
            // Doubling keeps the copying in proportion, but not past what the limit allows.
            let allowed = (self.rules.max_cells() - self.used.cells()) / page as u64 + 1;
            let extra = needed.max((self.words.len() / PAGE_WORDS).min(allowed as usize));
            let length = self.words.len().saturating_add(extra.saturating_mul(PAGE_WORDS));
            let words = try_zeroed_vec(length).map_err(|()| Fault::OutOfMemory(cell))?;
            *self = self.moved_into(
                words,
                if cell < stored.low { self.first + -(extra as i64) * page } else { self.first },
            );
        }
        self.used = self.used.including(cell);
        Ok(())
    }

    /// A copy in zeroed storage that starts at `first`.
    fn moved_into(&self, words: Vec<u64>, first: CellIndex) -> Self {
        let mut copy = Self { words, first, ..*self };
        for (to, from) in
            copy.pages_mut().iter_mut().zip(self.pages().1).filter(|(_, from)| **from != EMPTY_PAGE)
        {
            *to = *from;
        }
        copy
    }

    /// The cells that have storage, less the page of zeros at each end.
    fn stored(&self) -> Extent {
        let page = page_cells(self.rules.width);
        let pages = (self.words.len() / PAGE_WORDS) as i64;
        Extent { low: self.first + page, high: self.first + ((pages - 1) * page - 1) }
    }

    /// Cells that can all be used with no fault and no new storage. It holds `used`.
    ///
    /// Negative cells are left out until one has been used, so that the machine sees the first.
    pub fn headroom(&self) -> Extent {
        let stored = self.stored();
        let spare = (self.rules.max_cells() - self.used.cells()).min(i64::MAX as u64 / 2) as i64;
        let (lowest, highest) = match self.rules.tape {
            TapeShape::Fixed(size) | TapeShape::Ring(size) => {
                (CellIndex(0), CellIndex(size as i64 - 1))
            }
            _ if self.used.low.0 == 0 => (CellIndex(0), stored.high),
            _ => (stored.low, stored.high),
        };
        let low = lowest.max(self.used.low + -(spare / 2));
        let high = highest.min(stored.high).min(self.used.high + (spare - (self.used.low - low)));
        Extent { low, high }
    }

    /// For engines: the storage, and the cell at its start.
    pub fn storage(&mut self) -> (&mut [u64], CellIndex) {
        (&mut self.words, self.first)
    }

    /// For engines: records cells that were used within [`Self::headroom`].
    pub fn note_used(&mut self, used: Extent) {
        debug_assert!(self.headroom().contains(used.low) && self.headroom().contains(used.high));
        self.used = used;
    }

    /// A bit tape's cells from 0 to the highest one used.
    pub fn bits_from_zero(&self) -> &BitSlice {
        debug_assert_eq!(self.rules.width, CellWidth::One);
        let from = -self.first.0 as usize / 64;
        let high = self.used.high.0 as usize;
        &cast_slice::<u64, usize>(&self.words[from..=from + high / 64]).view_bits()[..=high]
    }

    /// The pages that hold used cells, and the number of the first.
    pub(super) fn pages(&self) -> (i64, &[Page]) {
        let first = self.used.low.0.div_euclid(page_cells(self.rules.width));
        (first, &self.words.as_chunks().0[self.used_slots()])
    }

    fn pages_mut(&mut self) -> &mut [Page] {
        let slots = self.used_slots();
        &mut self.words.as_chunks_mut().0[slots]
    }

    fn used_slots(&self) -> RangeInclusive<usize> {
        let slot = |cell: CellIndex| ((cell - self.first) / page_cells(self.rules.width)) as usize;
        slot(self.used.low)..=slot(self.used.high)
    }

    /// Becomes the tape that [`Self::pages`] and [`Self::used`] described. `None` is a page of zeros.
    pub(super) fn restore<'a>(
        &mut self,
        used: Extent,
        pages: impl ExactSizeIterator<Item = Option<&'a Page>>,
    ) {
        // Storage that is too small is replaced by zeros. Otherwise the old cells must be cleared.
        let is_fresh = self.stored().within(used) != used;
        if is_fresh {
            let page = page_cells(self.rules.width);
            self.words = Vec::new();
            self.words = vec![0; (pages.len() + 2) * PAGE_WORDS];
            self.first = CellIndex((used.low.0.div_euclid(page) - 1) * page);
            self.used = used;
        }
        let old = self.used_slots();
        self.used = used;
        let new = self.used_slots();
        let mut pages = pages;
        for slot in *old.start().min(new.start())..=*old.end().max(new.end()) {
            let stored = &mut self.words.as_chunks_mut().0[slot];
            match new.contains(&slot).then(|| pages.next()).flatten().flatten() {
                Some(page) => *stored = *page,
                None if !is_fresh && old.contains(&slot) && *stored != EMPTY_PAGE => stored.fill(0),
                None => {}
            }
        }
    }
}

impl Clone for Tape {
    fn clone(&self) -> Self {
        self.moved_into(vec![0; self.words.len()], self.first)
    }
}

fn page_cells(width: CellWidth) -> i64 {
    (PAGE_WORDS as i64 * 64) >> width.bits().ilog2()
}

/// Tapes are equal when a program cannot tell them apart, however they are stored.
impl PartialEq for Tape {
    fn eq(&self, other: &Self) -> bool {
        self.rules == other.rules && self.used == other.used && self.pages() == other.pages()
    }
}
