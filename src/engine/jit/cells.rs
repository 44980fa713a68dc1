//! Loads and stores, for each cell width. They may use `rcx`, and keep the other scratch registers.

use dynasmrt::DynasmApi;
use dynasmrt::x64::Rq;

use super::emit::Emitter;
use crate::engine::ir::{Direction, Rel};
use crate::lang::CellWidth::{Eight, One, Sixteen, ThirtyTwo};

impl Emitter {
    pub fn add(&mut self, at: Rel, amount: u32) {
        let cell = self.distance(at);
        match self.width {
            One => {
                self.focus(at);
                return asm!(self; btc window, rcx);
            }
            Eight => asm_at!(self, cell; { add BYTE } { , amount as i8 }),
            // A 16-bit immediate would stall the decoder.
            Sixteen => {
                asm!(self; mov ecx, amount as i32);
                asm_at!(self, cell; { add } { , cx });
            }
            ThirtyTwo => asm_at!(self, cell; { add DWORD } { , amount as i32 }),
        }
        self.leftovers.flags_of = Some(at);
    }

    pub fn set(&mut self, at: Rel, value: u32) {
        let cell = self.distance(at);
        match self.width {
            One => {
                self.focus(at);
                if value == 0 {
                    asm!(self; btr window, rcx);
                } else {
                    asm!(self; bts window, rcx);
                }
            }
            Eight => asm_at!(self, cell; { mov BYTE } { , value as i8 }),
            Sixteen => asm_at!(self, cell; { mov WORD } { , value as i16 }),
            ThirtyTwo => asm_at!(self, cell; { mov DWORD } { , value as i32 }),
        }
    }

    pub fn shift(&mut self, at: Rel, direction: Direction) {
        let cell = self.distance(at);
        match (self.width, direction) {
            (One, _) => self.set(at, 0),
            (Eight, Direction::Left) => asm_at!(self, cell; { shl BYTE } { , 1 }),
            (Eight, Direction::Right) => asm_at!(self, cell; { shr BYTE } { , 1 }),
            (Sixteen, Direction::Left) => asm_at!(self, cell; { shl WORD } { , 1 }),
            (Sixteen, Direction::Right) => asm_at!(self, cell; { shr WORD } { , 1 }),
            (ThirtyTwo, Direction::Left) => asm_at!(self, cell; { shl DWORD } { , 1 }),
            (ThirtyTwo, Direction::Right) => asm_at!(self, cell; { shr DWORD } { , 1 }),
        }
    }

    /// Sets the zero flag from a cell, or the carry flag from a bit.
    ///
    /// `base` stands in for 0: a comparison with a register fuses with the jump after it.
    pub fn test(&mut self, at: Rel) {
        let cell = self.distance(at);
        match self.width {
            One => {
                self.focus(at);
                asm!(self; bt window, rcx);
            }
            Eight => asm_at!(self, cell; { cmp } { , r9b }),
            Sixteen => asm_at!(self, cell; { cmp } { , r9w }),
            ThirtyTwo => asm_at!(self, cell; { cmp } { , r9d }),
        }
    }

    /// A cell's value in `rax`.
    pub fn load(&mut self, at: Rel) {
        let cell = self.distance(at);
        match self.width {
            One => {
                self.focus(at);
                asm!(self; shrx rax, window, rcx; and eax, 1);
            }
            Eight => asm_at!(self, cell; { movzx eax, BYTE } {}),
            Sixteen => asm_at!(self, cell; { movzx eax, WORD } {}),
            ThirtyTwo => asm_at!(self, cell; { mov eax, } {}),
        }
    }

    /// Multiplies `rax` by a factor, wrapping as a cell does.
    pub fn scale(&mut self, factor: u32) {
        if factor == 1 {
            return;
        }
        if factor == self.width.max() {
            asm!(self; neg eax);
        } else {
            asm!(self; imul eax, eax, factor as i32);
        }
        self.wrap();
    }

    /// Wraps `rax` to the width of a cell.
    pub fn wrap(&mut self) {
        match self.width {
            One => asm!(self; and eax, 1),
            Eight => asm!(self; movzx eax, al),
            Sixteen => asm!(self; movzx eax, ax),
            ThirtyTwo => {}
        }
    }

    /// Adds `rax` times a factor to a cell.
    pub fn add_multiple(&mut self, at: Rel, factor: u32) {
        let cell = self.distance(at);
        let is_negation = factor == self.width.max();
        match self.width {
            _ if factor == 0 => {}
            One => {
                self.focus(at);
                asm!(self; shlx rcx, rax, rcx; xor window, rcx);
            }
            Eight if is_negation => asm_at!(self, cell; { sub } { , al }),
            Sixteen if is_negation => asm_at!(self, cell; { sub } { , ax }),
            ThirtyTwo if is_negation => asm_at!(self, cell; { sub } { , eax }),
            width => {
                let product = if factor == 1 { Rq::RAX } else { Rq::RCX };
                if factor != 1 {
                    asm_with!(self, factor as i32; imul ecx, eax);
                }
                match width {
                    Eight if factor == 1 => asm_at!(self, cell; { add } { , al }),
                    Eight => asm_at!(self, cell; { add } { , cl }),
                    Sixteen => asm_at!(self, cell; { add } { , Rw(product) }),
                    _ => asm_at!(self, cell; { add } { , Rd(product) }),
                }
            }
        }
    }

    /// Stores `rax` in a cell that is wider than a bit.
    pub fn store(&mut self, at: Rel) {
        let cell = self.distance(at);
        match self.width {
            Eight => asm_at!(self, cell; { mov } { , al }),
            Sixteen => asm_at!(self, cell; { mov } { , ax }),
            _ => asm_at!(self, cell; { mov } { , eax }),
        }
    }
}
