//! Machine code for arithmetic on temporaries, each of which has a register. It may overwrite
//! `rcx`.

use dynasmrt::x64::Rq;
use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::asm::register;
use super::emit::Emitter;
use crate::engine::ir::{ExitId, Location, Temp, Value};
use crate::engine::offsets::Offset;
use crate::engine::options::Tallying;
use crate::lang::{CellWidth, LoopId};

impl Emitter {
    /// Loads a cell into a temporary, from another temporary if one is known to equal it.
    pub fn load_temp(&mut self, temp: Temp, at: Offset) {
        let copy = self.register_cache.temp_holding(at);
        if copy == Some(temp) {
            return;
        }
        let to = self.overwrite_temp(temp);
        match copy {
            Some(copy) => asm!(self; mov Rq(to), Rq(register(copy))),
            None => self.load(to, at),
        }
        self.register_cache.cached_cells.push((at, temp));
    }

    pub fn set_temp(&mut self, temp: Temp, value: Value) {
        let to = self.overwrite_temp(temp);
        match value {
            Value::Constant(constant) => self.load_constant(to, constant),
            Value::Times(from, -1) if from == temp => asm!(self; neg Rq(to)),
            Value::Times(from, factor) => self.multiply_into(to, register(from), factor),
        }
    }

    pub fn add_to_temp(&mut self, temp: Temp, value: Value) {
        let to = self.overwrite_temp(temp);
        match value {
            Value::Constant(constant) if let Ok(small) = i32::try_from(constant) => {
                asm_with!(self, small; add Rq(to))
            }
            Value::Constant(constant) => {
                self.load_constant(Rq::RCX, constant);
                asm!(self; add Rq(to), rcx);
            }
            Value::Times(from, -1) => asm!(self; sub Rq(to), Rq(register(from))),
            Value::Times(from, factor) => {
                let product = self.product(from, factor);
                asm!(self; add Rq(to), Rq(product));
            }
        }
    }

    /// Wraps at 64 bits, unless there is an exit for a product that overflows.
    pub fn multiply(&mut self, temp: Temp, by: Temp, overflow: Option<ExitId>) {
        let to = self.overwrite_temp(temp);
        asm!(self; imul Rq(to), Rq(register(by)));
        if let Some(exit) = overflow {
            let exit = self.exit(exit);
            asm!(self; jo =>exit);
        }
    }

    /// Sets `temp` to the lesser of itself and `most`.
    pub fn min(&mut self, temp: Temp, most: Temp) {
        let to = self.overwrite_temp(temp);
        let most = register(most);
        asm!(self; cmp Rq(to), Rq(most); cmovg Rq(to), Rq(most));
    }

    /// Cuts a temporary to the width of a cell.
    pub fn wrap(&mut self, temp: Temp) {
        let to = self.overwrite_temp(temp);
        match self.width {
            CellWidth::One => asm!(self; and Rd(to), BYTE 1),
            CellWidth::Eight => asm!(self; movzx Rd(to), Rb(to)),
            CellWidth::Sixteen => asm!(self; movzx Rd(to), Rw(to)),
            CellWidth::ThirtyTwo => asm!(self; mov Rd(to), Rd(to)),
        }
    }

    pub fn shift_right(&mut self, temp: Temp, bits: u8) {
        let to = self.overwrite_temp(temp);
        asm!(self; sar Rq(to), bits.cast_signed());
    }

    /// Adds to a loop's 8-byte total of turns, if there is a profile. It preserves `rcx`.
    pub fn tally(&mut self, id: LoopId, count: Temp) {
        if self.tallying == Tallying::On {
            asm!(self
                ; push rcx; mov rcx, [context + field!(tallies)]
                ; add [rcx + id.0 as i32 * 8], Rq(register(count)); pop rcx
            );
        }
    }

    /// Returns a register that holds a temporary times a factor: the temporary's for a factor of 1,
    /// and otherwise `rcx`.
    pub fn product(&mut self, temp: Temp, factor: i32) -> Rq {
        if factor == 1 {
            return register(temp);
        }
        self.multiply_into(Rq::RCX, register(temp), factor);
        Rq::RCX
    }

    fn multiply_into(&mut self, to: Rq, from: Rq, factor: i32) {
        asm_with!(self, factor; imul Rq(to), Rq(from));
    }

    fn load_constant(&mut self, to: Rq, constant: i64) {
        match u32::try_from(constant) {
            Ok(short) => asm!(self; mov Rd(to), short.cast_signed()),
            Err(_) => asm!(self; mov Rq(to), QWORD constant),
        }
    }

    /// The register of a temporary that is about to get a new value.
    fn overwrite_temp(&mut self, temp: Temp) -> Rq {
        self.register_cache.forget(Location::Temp(temp));
        register(temp)
    }
}
