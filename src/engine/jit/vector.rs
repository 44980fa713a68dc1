//! Machine code for scans and sweeps over cells, a vector at a time where that pays.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::asm::Level;
use super::emit::Emitter;
use crate::engine::closed::inverse;
use crate::engine::compile::Profiling;
use crate::engine::ir::{FuelCheck, ScanInst, SweepInst};
use crate::lang::CellWidth;

/// Most scans with a small stride are short, and a vector load would first have to wait for
/// recent stores. So they start with this many single tests.
const SINGLE_TESTS: i32 = 6;
/// A larger stride walks an array of records, which is seldom short.
const SMALL_STRIDE: i32 = 4;
/// A sweep turns to vectors once it has lasted this many turns.
const LONG_SWEEP: i32 = 6;

/// The cells a stride apart within some bytes, starting from the one nearest the pointer.
#[derive(Clone, Copy)]
struct Lanes {
    /// The nearest cell's place among the bytes: the first going right, and the last going left.
    nearest: i32,
    count: i32,
    /// A bit for the first byte of each cell.
    mask: u64,
}

impl Lanes {
    fn new(bytes: i32, cell: i32, stride: i32) -> Self {
        let nearest = if stride > 0 { 0 } else { bytes - cell };
        let places =
            (0..).map(|lane| nearest + lane * stride).take_while(|at| (0..bytes).contains(at));
        let mask = places.fold(0u64, |mask, at| mask | 1 << at);
        Self { nearest, count: mask.count_ones() as i32, mask }
    }
}

impl Emitter {
    pub fn clear_vector(&mut self) {
        match self.level {
            Level::Sse2 => asm!(self; pxor xmm0, xmm0),
            Level::Avx2 => asm!(self; vpxor xmm0, xmm0, xmm0),
        }
    }

    /// Moves the pointer at once, and keeps the first cell's address in `rsi` in case the scan
    /// must leave.
    pub fn cell_scan(&mut self, scan: ScanInst) {
        let (from, stride) = (self.distance(scan.from), self.distance(scan.form.stride));
        let turn_steps = scan.form.turn_steps as i32;
        let [found, long, undo, beyond, resume] = std::array::from_fn(|_| self.new_label());
        let exit = self.exit(scan.exit);
        self.advance(scan.from);
        asm!(self; mov rsi, pointer);
        if scan.fuel_check == FuelCheck::Covered && scan.form.stride.abs() <= SMALL_STRIDE {
            for _ in 1..SINGLE_TESTS {
                self.test(0);
                asm!(self; jz BYTE =>found);
                self.advance(scan.form.stride);
                self.charge(turn_steps);
            }
            self.test(0);
            asm!(self; jnz =>long);
            self.stub(long, move |this| {
                this.charge((1 - SINGLE_TESTS) * turn_steps);
                this.long_scan(scan, undo);
                asm!(this; jmp =>found);
            });
        } else {
            self.long_scan(scan, undo);
        }
        if stride > 0 {
            asm!(self; =>found; cmp pointer, high; jg =>beyond);
        } else {
            asm!(self; =>found; cmp pointer, low; jl =>beyond);
        }
        self.bind(resume);
        if self.profiling == Profiling::On {
            self.scan_multiple(stride, 1);
            asm!(self; mov rax, rdx);
            self.tally(scan.id);
        }
        self.stub(beyond, move |this| {
            asm!(this; mov rax, pointer; mov rcx, pointer; call =>this.extend; jnc =>resume);
            this.scan_multiple(stride, scan.form.turn_steps);
            asm!(this; =>undo; add fuel, rdx; lea pointer, [rsi - from]; jmp =>exit);
        });
    }

    /// Moves the pointer on to the first zero, and charges for the whole way from `rsi`.
    fn long_scan(&mut self, scan: ScanInst, undo: DynamicLabel) {
        let stride = self.distance(scan.form.stride);
        if stride.abs() <= self.vector_bytes() {
            self.vector_scan(stride);
        } else {
            let again = self.new_label();
            asm!(self; sub pointer, stride; =>again; add pointer, stride);
            self.test(0);
            asm!(self; jnz =>again);
        }
        self.scan_multiple(stride, scan.form.turn_steps);
        asm!(self; sub fuel, rdx; jl =>undo);
    }

    /// Each round makes one mask of the zero bytes in two vectors.
    fn vector_scan(&mut self, stride: i32) {
        let bytes = self.vector_bytes();
        let lanes = Lanes::new(2 * bytes, self.distance(1), stride);
        let again = self.new_label();
        asm!(self; mov rdx, QWORD lanes.mask.cast_signed(); =>again);
        self.find_zeros(bytes - lanes.nearest);
        asm!(self; shl rax, bytes as i8; mov rcx, rax);
        self.find_zeros(-lanes.nearest);
        asm_with!(self, lanes.count * stride; add pointer);
        asm!(self; or rax, rcx; and rax, rdx; jz BYTE =>again);
        match (stride > 0, self.level) {
            (true, Level::Avx2) => asm!(self; tzcnt rax, rax),
            (true, Level::Sse2) => asm!(self; bsf rax, rax),
            // `bsr` is slow on many processors that have `lzcnt`.
            (false, Level::Avx2) => asm!(self; lzcnt rax, rax; xor eax, BYTE 63),
            (false, Level::Sse2) => asm!(self; bsr rax, rax),
        }
        asm!(self; lea pointer, [pointer + rax - (lanes.count * stride + lanes.nearest)]);
    }

    /// The scan's turns times a factor, in `rdx`. The division is exact, so it can be a product.
    fn scan_multiple(&mut self, stride: i32, factor: u32) {
        let twos = stride.trailing_zeros();
        let multiplier =
            inverse(i64::from(stride >> twos).cast_unsigned()).wrapping_mul(factor.into());
        asm!(self; mov rdx, pointer; sub rdx, rsi);
        if twos > 0 {
            asm!(self; sar rdx, twos as i8);
        }
        match i32::try_from(multiplier.cast_signed()) {
            Ok(small) => asm_with!(self, small; imul rdx, rdx),
            Err(_) => asm!(self; mov rax, QWORD multiplier.cast_signed(); imul rdx, rax),
        }
    }

    /// Does a vector's worth of turns for as long as none of them would be the last.
    pub fn sweep(&mut self, SweepInst { id, test, form }: SweepInst) {
        let (at, stride, bytes) =
            (self.distance(test.at), self.distance(form.stride), self.vector_bytes());
        let lanes = Lanes::new(bytes, self.distance(1), stride);
        let (Some(turn), 4..) = (self.counters.innermost(), lanes.count) else {
            return;
        };
        let [again, resume, amounts] = std::array::from_fn(|_| self.new_label());
        asm!(self; cmp Rq(turn), LONG_SWEEP; je =>again);
        self.bind(resume);
        self.stub(again, move |this| {
            let (cells, steps) = (at - lanes.nearest, lanes.count * form.turn_steps as i32);
            this.find_zeros(cells + stride);
            asm!(this; test eax, lanes.mask as i32; jnz =>resume; cmp fuel, steps; jl =>resume);
            this.add_vector(cells, amounts);
            this.charge(steps);
            this.advance(lanes.count * form.stride);
            asm!(this; mov eax, lanes.count; add Rq(turn), rax);
            this.tally(id);
            asm!(this; jmp =>again; =>amounts);
            let cell = this.distance(1) as usize;
            for place in (0..bytes).step_by(cell) {
                let amount = if lanes.mask >> place & 1 == 1 { form.amount } else { 0 };
                this.ops.extend(&amount.to_le_bytes()[..cell]);
            }
        });
    }

    fn add_vector(&mut self, offset: i32, amounts: DynamicLabel) {
        if self.level == Level::Avx2 {
            asm!(self; vmovdqu ymm1, [pointer + offset]);
            match self.width {
                CellWidth::ThirtyTwo => asm!(self; vpaddd ymm1, ymm1, [=>amounts]),
                CellWidth::Sixteen => asm!(self; vpaddw ymm1, ymm1, [=>amounts]),
                _ => asm!(self; vpaddb ymm1, ymm1, [=>amounts]),
            }
            asm!(self; vmovdqu [pointer + offset], ymm1);
        } else {
            asm!(self; movdqu xmm1, [pointer + offset]; movdqu xmm2, [=>amounts]);
            match self.width {
                CellWidth::ThirtyTwo => asm!(self; paddd xmm1, xmm2),
                CellWidth::Sixteen => asm!(self; paddw xmm1, xmm2),
                _ => asm!(self; paddb xmm1, xmm2),
            }
            asm!(self; movdqu [pointer + offset], xmm1);
        }
    }

    /// Sets a bit of `rax` for each byte of a vector that belongs to a zero cell.
    fn find_zeros(&mut self, offset: i32) {
        match (self.level, self.width) {
            (Level::Avx2, CellWidth::ThirtyTwo) => {
                asm_at!(self, offset; { vpcmpeqd ymm1, ymm0, } {})
            }
            (Level::Avx2, CellWidth::Sixteen) => asm_at!(self, offset; { vpcmpeqw ymm1, ymm0, } {}),
            (Level::Avx2, _) => asm_at!(self, offset; { vpcmpeqb ymm1, ymm0, } {}),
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
            Level::Avx2 => asm!(self; .bytes [0xc5u8, 0xfd, 0xd7, 0xc1]),
            Level::Sse2 => asm!(self; pmovmskb eax, xmm1),
        }
    }

    fn vector_bytes(&self) -> i32 {
        if self.level == Level::Avx2 { 32 } else { 16 }
    }
}
