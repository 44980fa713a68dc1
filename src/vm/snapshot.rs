//! Saves a machine's state so that it can be restored, using as little memory as it can.
//!
//! The tape is cut into *pages* of 4 KiB. A [`Snapshot`] is made with an earlier one to compare
//! with. A page that is the same in both is shared, a page of zeros is not stored at all, and only
//! the rest are copied.
//!
//! For example, say that a tape has three pages, of which the second is all zeros. The first
//! snapshot copies two pages. If the run then changes only the third page, the next snapshot shares
//! the first page and copies one. Together they hold three pages, and not six. Dropping either
//! frees only the page that the other does not share.
//!
//! A [`MemoryMeter`] keeps the total, so that whoever keeps snapshots can stay within a budget.

use std::cell::Cell;
use std::rc::Rc;

use super::tape::{EMPTY_PAGE, Page};
use super::{Extent, Machine, Registers, Step};
use crate::lang::Program;

/// Counts the bytes that are held by the snapshots which still exist, with a shared page counted
/// once. Its clones share the count.
#[derive(Clone, Debug, Default)]
pub struct MemoryMeter(Rc<Cell<usize>>);

impl MemoryMeter {
    pub fn bytes(&self) -> usize {
        self.0.get()
    }

    /// Counts these bytes until the result is dropped.
    fn add(&self, bytes: usize) -> MeteredBytes {
        self.0.set(self.bytes() + bytes);
        MeteredBytes { meter: self.clone(), bytes }
    }
}

/// Bytes that a meter counts for as long as this value lives.
struct MeteredBytes {
    meter: MemoryMeter,
    bytes: usize,
}

impl Drop for MeteredBytes {
    fn drop(&mut self) {
        self.meter.0.set(self.meter.bytes() - self.bytes);
    }
}

/// A copy of a page of the tape. The meter counts it until the last snapshot with it is dropped.
struct SharedPage {
    words: Page,
    _metered: MeteredBytes,
}

/// A machine's state at one step.
pub struct Snapshot {
    registers: Registers,
    /// The turn that each running loop was on, outermost first.
    turns: Box<[u64]>,
    /// The cells from the lowest that had been read or written to the highest.
    used: Extent,
    /// The number of the first of `pages`. Page 0 starts at cell 0.
    first_page: i64,
    /// The pages that hold used cells. `None` is a page of zeros.
    pages: Box<[Option<Rc<SharedPage>>]>,
    /// The snapshot's own memory, apart from its pages.
    _metered: MeteredBytes,
}

impl Snapshot {
    /// Saves a machine, sharing the pages that are the same in the `similar` snapshot.
    pub fn capture(
        machine: &Machine,
        program: &Program,
        similar: Option<&Self>,
        meter: &MemoryMeter,
    ) -> Self {
        let (first_page, pages) = machine.tape.pages();
        let share_or_copy = |(number, words): (i64, &Page)| {
            if let Some(page) = similar.and_then(|similar| similar.page(number))
                && page.words == *words
            {
                Some(Rc::clone(page))
            } else if *words == EMPTY_PAGE {
                None
            } else {
                Some(Rc::new(SharedPage {
                    words: *words,
                    _metered: meter.add(size_of::<SharedPage>()),
                }))
            }
        };
        let pages: Box<[_]> = (first_page..).zip(pages).map(share_or_copy).collect();
        let turns: Box<[u64]> = machine.running_loop_turns(program).into();
        Self {
            _metered: meter.add(size_of::<Self>() + size_of_val(&*pages) + size_of_val(&*turns)),
            registers: machine.registers,
            turns,
            used: machine.tape.used(),
            first_page,
            pages,
        }
    }

    pub fn step(&self) -> Step {
        self.registers.step
    }

    pub fn registers(&self) -> &Registers {
        &self.registers
    }

    /// Puts a machine in the saved state. It must be for the same program and rules.
    pub fn restore(&self, machine: &mut Machine) {
        machine.registers = self.registers;
        machine.turns[..self.turns.len()].copy_from_slice(&self.turns);
        machine.tape.restore(
            self.used,
            self.pages.iter().map(|page| page.as_ref().map(|page| &page.words)),
        );
    }

    /// The page with this number, unless it is all zeros or out of range.
    fn page(&self, number: i64) -> Option<&Rc<SharedPage>> {
        self.pages.get(usize::try_from(number - self.first_page).ok()?)?.as_ref()
    }
}
