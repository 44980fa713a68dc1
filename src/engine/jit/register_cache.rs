//! Keeps a cell in a register while it is added to again and again, as in `-[-[-[`. Each sum then
//! need not wait for the store before it. The cell is still stored every time, so code can leave
//! anywhere.

use dynasmrt::DynasmApi;

use super::asm::register;
use super::emit::Emitter;
use crate::engine::ir::{Inst, Location, Temp, Value};
use crate::engine::offsets::Offset;
use crate::lang::CellWidth;

/// Constants are added only where no temporary is live. Transfers take `A`, so it is left to them.
const KEEPERS: [Temp; 3] = [Temp::B, Temp::C, Temp::D];
/// So many instructions are looked at, for another sum on the same cell.
const LOOK_AHEAD: usize = 8;

impl Emitter {
    /// `later` are the instructions after this one.
    pub fn add_constant(&mut self, at: Offset, amount: i64, later: &[Inst]) {
        let copy = self.register_cache.copy_of(at);
        // A 16-bit immediate would stall the decoder.
        let suits = matches!(self.width, CellWidth::Eight | CellWidth::ThirtyTwo);
        if !suits || (copy.is_none() && !is_added_to_soon(at, later)) {
            return self.add_to_cell(at, Value::Constant(amount));
        }
        let temp = copy.unwrap_or_else(|| self.stalest_keeper());
        self.load_temp(temp, at);
        match self.width {
            CellWidth::Eight => asm!(self; add Rb(register(temp)), amount as i8),
            _ => asm!(self; add Rd(register(temp)), amount as i32),
        }
        self.register_cache.forget(Location::Temp(temp));
        self.set_cell(at, Value::Times(temp, 1));
        self.register_cache.flags_of = Some(at);
    }

    fn stalest_keeper(&self) -> Temp {
        let last_use =
            |&temp: &Temp| self.register_cache.copies.iter().rposition(|copy| copy.1 == temp);
        KEEPERS.into_iter().min_by_key(last_use).unwrap_or(Temp::B)
    }
}

fn is_added_to_soon(at: Offset, later: &[Inst]) -> bool {
    let keeps_copies =
        |inst: &&Inst| !matches!(inst, Inst::Repeat { .. } | Inst::Join { .. } | Inst::Scan(_));
    let mut soon = later.iter().take(LOOK_AHEAD).take_while(keeps_copies);
    soon.any(|inst| matches!(*inst, Inst::Add { to: Location::Cell(cell), value: Value::Constant(_) } if cell == at))
}
