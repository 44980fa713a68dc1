//! Remembers which cells the registers still hold, since reloading a cell that was just stored is
//! slow.
//!
//! A cell that is added to again and again, as in `-[-[-[`, is also kept in a register on purpose,
//! so that each addition need not wait for the store before it. The cell is still stored every
//! time, so code can leave anywhere.

use dynasmrt::DynasmApi;

use super::asm::register;
use super::emit::Emitter;
use crate::engine::ir::{Inst, Location, Temp, Value};
use crate::engine::offsets::Offset;
use crate::lang::CellWidth;

/// The temporaries that may hold a copy of a cell. No other value is live in them when a constant
/// is added. `A` is reserved for transfer loops, such as `[->+<]`.
const CACHE_TEMPS: [Temp; 3] = [Temp::B, Temp::C, Temp::D];
/// How many instructions ahead to look for another addition to the same cell.
const LOOK_AHEAD: usize = 8;

/// What the flags and the temporaries' registers are known to say about cells.
#[derive(Default)]
pub struct RegisterCache {
    /// The cell that the zero flag was last set from.
    pub cell_in_flags: Option<Offset>,
    /// Cells, each with a temporary that equals it. The latest is last.
    pub cached_cells: Vec<(Offset, Temp)>,
}

impl RegisterCache {
    pub fn temp_holding(&self, at: Offset) -> Option<Temp> {
        self.cached_cells.iter().find(|&&(cell, _)| cell == at).map(|&(_, temp)| temp)
    }

    /// Drops the copies that are made wrong by a change to this cell or temporary.
    pub fn forget(&mut self, changed: Location) {
        self.cached_cells
            .retain(|&(at, temp)| changed != Location::Cell(at) && changed != Location::Temp(temp));
    }
}

impl Emitter {
    /// Adds a constant to a cell, by way of a register if that will pay. `later` are the
    /// instructions after this one.
    pub fn add_constant(&mut self, at: Offset, amount: i64, later: &[Inst]) {
        let copy = self.register_cache.temp_holding(at);
        // One-bit cells are in a register already, the one that holds a window of the tape, and
        // adding a 16-bit constant would stall the processor's decoder.
        let is_suitable_width = matches!(self.width, CellWidth::Eight | CellWidth::ThirtyTwo);
        if !is_suitable_width || (copy.is_none() && !is_added_to_soon(at, later)) {
            return self.add_to_cell(at, Value::Constant(amount));
        }
        let temp = copy.unwrap_or_else(|| self.least_recent_temp());
        self.load_temp(temp, at);
        match self.width {
            CellWidth::Eight => asm!(self; add Rb(register(temp)), amount as i8),
            _ => asm!(self; add Rd(register(temp)), amount as i32),
        }
        // The temporary has changed. Storing it records it as a copy of this cell again.
        self.register_cache.forget(Location::Temp(temp));
        self.set_cell(at, Value::Times(temp, 1));
        self.register_cache.cell_in_flags = Some(at);
    }

    /// A temporary that holds no cell, or else the one that has held its cell longest.
    fn least_recent_temp(&self) -> Temp {
        let last_use = |&temp: &Temp| {
            self.register_cache.cached_cells.iter().rposition(|&(_, holder)| holder == temp)
        };
        CACHE_TEMPS.into_iter().min_by_key(last_use).unwrap_or(Temp::B)
    }
}

/// Whether a constant is added to this cell again soon, before the pointer register moves.
fn is_added_to_soon(at: Offset, later: &[Inst]) -> bool {
    // Closing brackets (`Repeat` and `Join`) and scans move the pointer register.
    let leaves_pointer_alone =
        |inst: &&Inst| !matches!(inst, Inst::Repeat { .. } | Inst::Join { .. } | Inst::Scan(_));
    let mut soon = later.iter().take(LOOK_AHEAD).take_while(leaves_pointer_alone);
    soon.any(|inst| matches!(*inst, Inst::Add { to: Location::Cell(cell), value: Value::Constant(_) } if cell == at))
}
