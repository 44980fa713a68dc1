//! Machine code that loads, stores and tests cells, for each cell width. It may overwrite `rcx`,
//! but no temporary. The *register cache* records which cells' values are in registers already.

use dynasmrt::DynasmApi;
use dynasmrt::x64::Rq;

use super::asm::register;
use super::emit::Emitter;
use crate::engine::ir::{Location, Value};
use crate::engine::offsets::Offset;
use crate::lang::CellWidth::{Eight, One, Sixteen, ThirtyTwo};

impl Emitter {
    pub fn add_to_cell(&mut self, at: Offset, value: Value) {
        self.register_cache.forget(Location::Cell(at));
        if self.is_bits() {
            return self.add_to_bit(at, value);
        }
        let distance = self.distance(at);
        match (value, self.width) {
            (Value::Constant(amount), Eight) => {
                asm_at!(self, distance; { add BYTE } { , amount as i8 })
            }
            // A 16-bit immediate would stall the decoder.
            (Value::Constant(amount), Sixteen) => {
                asm!(self; mov ecx, amount as i32);
                asm_at!(self, distance; { add } { , cx });
            }
            (Value::Constant(amount), _) => {
                asm_at!(self, distance; { add DWORD } { , amount as i32 })
            }
            (Value::Times(temp, -1), Eight) => {
                asm_at!(self, distance; { sub } { , Rb(register(temp)) })
            }
            (Value::Times(temp, -1), Sixteen) => {
                asm_at!(self, distance; { sub } { , Rw(register(temp)) })
            }
            (Value::Times(temp, -1), _) => {
                asm_at!(self, distance; { sub } { , Rd(register(temp)) })
            }
            (Value::Times(temp, factor), width) => {
                let product = self.product(temp, factor);
                match width {
                    Eight => asm_at!(self, distance; { add } { , Rb(product) }),
                    Sixteen => asm_at!(self, distance; { add } { , Rw(product) }),
                    _ => asm_at!(self, distance; { add } { , Rd(product) }),
                }
            }
        }
        // The zero flag now says whether the cell is zero, so a test of it can be left out.
        self.register_cache.cell_in_flags = Some(at);
    }

    pub fn set_cell(&mut self, at: Offset, value: Value) {
        self.register_cache.forget(Location::Cell(at));
        let distance = self.distance(at);
        match (value, self.width) {
            (_, One) => self.set_bit(at, value),
            (Value::Constant(value), Eight) => {
                asm_at!(self, distance; { mov BYTE } { , value as i8 })
            }
            // `r9` is `base`, which holds 0 except on a bit tape.
            (Value::Constant(0), Sixteen) => asm_at!(self, distance; { mov } { , r9w }),
            (Value::Constant(0), ThirtyTwo) => asm_at!(self, distance; { mov } { , r9d }),
            (Value::Constant(value), Sixteen) => {
                asm_at!(self, distance; { mov WORD } { , value as i16 })
            }
            (Value::Constant(value), ThirtyTwo) => {
                asm_at!(self, distance; { mov DWORD } { , value as i32 })
            }
            (Value::Times(temp, factor), width) => {
                let product = self.product(temp, factor);
                match width {
                    Eight => asm_at!(self, distance; { mov } { , Rb(product) }),
                    Sixteen => asm_at!(self, distance; { mov } { , Rw(product) }),
                    _ => asm_at!(self, distance; { mov } { , Rd(product) }),
                }
                // The temporary now equals the cell, so a load of the cell can use it.
                if factor == 1 {
                    self.register_cache.cached_cells.push((at, temp));
                }
            }
        }
    }

    /// Sets the zero flag from a cell, or the carry flag from a bit.
    ///
    /// For cells, `base` (`r9`) holds 0. The processor can merge a comparison with a register,
    /// unlike one with a constant, with the jump that follows.
    pub fn test(&mut self, at: Offset) {
        let distance = self.distance(at);
        match (self.width, self.register_cache.temp_holding(at)) {
            (One, _) => {
                self.bring_into_window(at);
                asm!(self; bt window, rcx);
            }
            (_, Some(copy)) => asm!(self; test Rd(register(copy)), Rd(register(copy))),
            (Eight, _) => asm_at!(self, distance; { cmp } { , r9b }),
            (Sixteen, _) => asm_at!(self, distance; { cmp } { , r9w }),
            (ThirtyTwo, _) => asm_at!(self, distance; { cmp } { , r9d }),
        }
    }

    /// Loads a cell into a register, with zeros in the upper bits.
    pub fn load(&mut self, to: Rq, at: Offset) {
        let distance = self.distance(at);
        match self.width {
            One => {
                self.bring_into_window(at);
                asm!(self; shrx Rq(to), window, rcx; and Rd(to), BYTE 1);
            }
            Eight => asm_at!(self, distance; { movzx Rd(to), BYTE } {}),
            Sixteen => asm_at!(self, distance; { movzx Rd(to), WORD } {}),
            ThirtyTwo => asm_at!(self, distance; { mov Rd(to), } {}),
        }
    }
}
