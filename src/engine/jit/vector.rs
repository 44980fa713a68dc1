//! The vector instructions that scans and sweeps share. A vector register holds 16 or 32 bytes of
//! cells, and one instruction works on them all.
//!
//! `ymm0` is the *comparison vector*, which cells are compared with. It is all zeros, except while
//! a sweep looks for another value. The emitter's `level` is the instruction set that it may use.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::asm::CpuLevel;
use super::emit::Emitter;
use crate::lang::CellWidth;

/// The cells that a scan would visit within a block of bytes: those a stride apart, starting from
/// the one nearest the pointer.
#[derive(Clone, Copy)]
pub struct Lanes {
    /// The byte offset of the nearest cell: the block's first going right, and its last going left.
    pub nearest: i32,
    pub count: i32,
    /// A bit for the first byte of each cell.
    pub mask: u64,
}

impl Lanes {
    /// `stride` is in bytes too.
    pub fn new(block_bytes: i32, cell_bytes: i32, stride: i32) -> Self {
        let nearest = if stride > 0 { 0 } else { block_bytes - cell_bytes };
        let positions = (0..)
            .map(|lane| nearest + lane * stride)
            .take_while(|at| (0..block_bytes).contains(at));
        let mask = positions.fold(0u64, |mask, at| mask | 1 << at);
        Self { nearest, count: mask.count_ones() as i32, mask }
    }
}

impl Emitter {
    pub fn zero_comparison_vector(&mut self) {
        match self.level {
            CpuLevel::Sse2 => asm!(self; pxor xmm0, xmm0),
            CpuLevel::Avx2 => asm!(self; vpxor xmm0, xmm0, xmm0),
        }
    }

    /// Makes [`Self::find_zeros`] look for the values stored at this label, until the vector is
    /// zeroed again.
    pub fn load_comparison_vector(&mut self, cells: DynamicLabel) {
        match self.level {
            CpuLevel::Sse2 => asm!(self; movdqu xmm0, [=>cells]),
            CpuLevel::Avx2 => asm!(self; vmovdqu ymm0, [=>cells]),
        }
    }

    /// Reads the vector at `offset` bytes from the pointer. Sets a bit of `rax` for each of its
    /// bytes that belongs to a zero cell, or to one that equals the comparison vector's if that is
    /// loaded.
    pub fn find_zeros(&mut self, offset: i32) {
        match (self.level, self.width) {
            (CpuLevel::Avx2, CellWidth::ThirtyTwo) => {
                asm_at!(self, offset; { vpcmpeqd ymm1, ymm0, } {})
            }
            (CpuLevel::Avx2, CellWidth::Sixteen) => {
                asm_at!(self, offset; { vpcmpeqw ymm1, ymm0, } {})
            }
            (CpuLevel::Avx2, _) => asm_at!(self, offset; { vpcmpeqb ymm1, ymm0, } {}),
            (_, CellWidth::ThirtyTwo) => {
                asm!(self; movdqu xmm1, [pointer + offset]; pcmpeqd xmm1, xmm0)
            }
            (_, CellWidth::Sixteen) => {
                asm!(self; movdqu xmm1, [pointer + offset]; pcmpeqw xmm1, xmm0)
            }
            (_, _) => asm!(self; movdqu xmm1, [pointer + offset]; pcmpeqb xmm1, xmm0),
        }
        match self.level {
            // `vpmovmskb eax, ymm1`, whose operand sizes the assembler refuses.
            CpuLevel::Avx2 => asm!(self; .bytes [0xc5u8, 0xfd, 0xd7, 0xc1]),
            CpuLevel::Sse2 => asm!(self; pmovmskb eax, xmm1),
        }
    }

    pub fn vector_bytes(&self) -> i32 {
        if self.level == CpuLevel::Avx2 { 32 } else { 16 }
    }
}
