//! The few cells that a loop works on, copied off the tape into a small array. A *slot* is a
//! position in that array.

use crate::engine::offsets::Offset;
use crate::engine::summary::Affine;
use crate::vm::Machine;

const SLOT_COUNT: usize = 16;

/// An index into [`SlotValues`]. The formulas of a path name cells by these.
pub type Slot = Offset;

/// Assigns each cell a slot, as paths come to use it. Slot 0 is the cell that the loop tests.
pub struct SlotMap {
    offsets: Vec<Offset>,
}

/// Values of cells, or amounts by which they change, which wrap as the cells do.
#[derive(Clone, Copy, Debug)]
pub struct SlotValues {
    values: [u32; SLOT_COUNT],
    /// The largest value of a cell.
    pub mask: u32,
}

/// An [`Affine`] formula (a constant plus multiples of cells) over slots, laid out for speed.
/// Nearly all have one or two terms, and those are evaluated with no branch.
#[derive(Clone, PartialEq, Eq)]
pub struct Formula {
    constant: u32,
    /// Each term is a slot and its factor. A missing one has the factor 0.
    first_terms: [(Slot, u32); 2],
    more_terms: Box<[(Slot, u32)]>,
}

impl From<&Affine> for Formula {
    fn from(Affine { constant, terms }: &Affine) -> Self {
        let first_terms =
            std::array::from_fn(|index| terms.get(index).copied().unwrap_or_default());
        Self {
            constant: *constant,
            first_terms,
            more_terms: terms.iter().skip(2).copied().collect(),
        }
    }
}

impl Formula {
    /// The same formula over cell offsets, given the offset of each slot.
    pub fn with_offsets(&self, offsets: &[Offset], mask: u32) -> Affine {
        let mut affine = Affine::constant(self.constant);
        for &(slot, factor) in self.first_terms.iter().chain(&self.more_terms) {
            affine.add(&Affine::cell(offsets[slot as usize]), factor, mask);
        }
        affine
    }
}

/// A derived comparison would call `memcmp`, which is slower for so few bytes.
impl PartialEq for SlotValues {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let pairs = self.values.iter().zip(&other.values);
        pairs.fold(0, |differing, (value, other)| differing | (value ^ other)) == 0
    }
}

impl Default for SlotMap {
    fn default() -> Self {
        Self { offsets: vec![0] }
    }
}

impl SlotMap {
    /// For each slot, its cell's offset from the cell that the loop tests.
    pub fn offsets(&self) -> &[Offset] {
        &self.offsets
    }

    /// Whether the cell at this offset has a slot.
    pub fn holds(&self, distance: i64) -> bool {
        self.offsets.iter().any(|&at| i64::from(at) == distance)
    }

    /// The slot of the cell at an offset, or `None` if all are taken. A cell that had no slot has
    /// not been changed, so it is loaded from the tape now.
    pub fn slot(&mut self, at: Offset, machine: &Machine, cells: &mut SlotValues) -> Option<Slot> {
        if let Some(slot) = self.offsets.iter().position(|&offset| offset == at) {
            return Some(slot as Slot);
        }
        let slot = self.offsets.len();
        *cells.values.get_mut(slot)? = machine.tape.get(machine.registers.pointer + i64::from(at));
        self.offsets.push(at);
        Some(slot as Slot)
    }

    /// Copies the cells that have slots off the tape.
    pub fn load(&self, machine: &Machine) -> SlotValues {
        let mut cells = SlotValues { values: [0; SLOT_COUNT], mask: machine.tape.width().max() };
        for (value, &at) in cells.values.iter_mut().zip(&self.offsets) {
            *value = machine.tape.get(machine.registers.pointer + i64::from(at));
        }
        cells
    }

    /// Copies the cells back to the tape. One that is not in use was only read by a trace, and is
    /// left out so that it stays unused.
    pub fn store(&self, cells: &SlotValues, machine: &mut Machine) {
        for (&value, &at) in cells.values.iter().zip(&self.offsets) {
            let cell = machine.registers.pointer + i64::from(at);
            if machine.tape.used().contains(cell) {
                machine.tape.set(cell, value);
            }
        }
    }
}

impl SlotValues {
    /// The cell that the loop tests.
    pub fn tested(&self) -> u32 {
        self.values[0]
    }

    pub fn get(&self, slot: Slot) -> u32 {
        self.values[slot as usize]
    }

    pub fn set(&mut self, slot: Slot, value: u32) {
        self.values[slot as usize] = value;
    }

    #[inline(always)]
    pub fn value_of(&self, formula: &Formula) -> u32 {
        self.change_of(formula).wrapping_add(formula.constant) & self.mask
    }

    /// What a formula changes by when the cells change by these amounts.
    #[inline(always)]
    pub fn change_of(&self, formula: &Formula) -> u32 {
        let add = |sum: u32, &(slot, factor): &(Slot, u32)| {
            // The `%` changes nothing, but spares a check of the index.
            sum.wrapping_add(self.values[slot as usize % SLOT_COUNT].wrapping_mul(factor))
        };
        formula.more_terms.iter().fold(formula.first_terms.iter().fold(0, add), add) & self.mask
    }

    /// As [`Self::change_of`], but signed: 255 in a byte is -1.
    #[inline(always)]
    pub fn slope_of(&self, formula: &Formula) -> i64 {
        let unused_bits = self.mask.leading_zeros();
        ((self.change_of(formula) << unused_bits).cast_signed() >> unused_bits).into()
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self {
            values: std::array::from_fn(|slot| {
                self.values[slot].wrapping_sub(other.values[slot]) & self.mask
            }),
            ..*self
        }
    }

    /// These values with `change` added so many times.
    pub fn plus(&self, times: u64, change: &Self) -> Self {
        let sum = |slot: usize| {
            self.values[slot].wrapping_add(change.values[slot].wrapping_mul(times as u32))
                & self.mask
        };
        Self { values: std::array::from_fn(sum), ..*self }
    }
}
