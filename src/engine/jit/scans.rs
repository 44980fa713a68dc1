//! Machine code for scans, which are loops such as `[>>]`, on cells wider than a bit. It tests a
//! whole vector of cells at a time where that pays.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::asm::CpuLevel;
use super::emit::Emitter;
use super::vector::Lanes;
use crate::engine::ir::{FuelCheck, ScanInst, Temp};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::options::Tallying;
use crate::engine::summary::inverse;

/// Most scans with a small stride are short, and a vector load would first have to wait for
/// recent stores. So they start with this many single tests.
const SINGLE_TEST_COUNT: i32 = 6;
/// A larger stride walks an array of records, which is seldom short.
const SMALL_STRIDE: i32 = 4;

impl Emitter {
    /// Writes a scan. It moves the pointer register as it goes, and keeps the first cell's address
    /// in `rsi` so that it can be undone if it must leave.
    pub fn cell_scan(&mut self, scan: ScanInst) {
        let from = self.distance(scan.from);
        let stride = self.distance(scan.summary.stride);
        let turn_steps = scan.summary.turn_steps as i32;
        let [found, still_going, undo_and_leave, beyond_used, resume] =
            std::array::from_fn(|_| self.new_label());
        let exit = self.exit(scan.exit);
        self.advance(scan.from);
        self.register_cache.cached_cells.clear();
        asm!(self; mov rsi, pointer);
        // The single tests do not check the fuel, so an earlier check must have allowed for them.
        if scan.fuel_check == FuelCheck::Covered && scan.summary.stride.abs() <= SMALL_STRIDE {
            for _ in 1..SINGLE_TEST_COUNT {
                self.test(0);
                asm!(self; jz =>found);
                self.advance(scan.summary.stride);
                self.charge(turn_steps);
            }
            self.test(0);
            asm!(self; jnz =>still_going);
            self.emit_stub(still_going, move |emitter| {
                // Refunds the turns so far, as `long_scan` charges for the whole way.
                emitter.charge((1 - SINGLE_TEST_COUNT) * turn_steps);
                emitter.long_scan(scan, undo_and_leave);
                asm!(emitter; jmp =>found);
            });
        } else {
            self.long_scan(scan, undo_and_leave);
        }
        self.bind(found);
        let ahead = Bounds { low: (stride < 0).then_some(0), high: (stride > 0).then_some(0) };
        self.jump_unless_used(ahead, beyond_used);
        self.bind(resume);
        if self.tallying == Tallying::On {
            // `rdx` is the temporary `B`.
            self.compute_turns_times(stride, 1);
            self.tally(scan.id, Temp::B);
        }
        self.emit_stub(beyond_used, move |emitter| {
            // Marks the last cell as used. If there is no room for it, the carry flag is set, and
            // the scan is undone.
            asm!(emitter; mov rax, pointer; mov rcx, pointer; call =>emitter.extend_used; jnc =>resume);
            emitter.compute_turns_times(stride, scan.summary.turn_steps);
            asm!(emitter; =>undo_and_leave; add fuel, rdx; lea pointer, [rsi - from]; jmp =>exit);
        });
    }

    /// Moves the pointer on to the first zero, and charges for the whole way from `rsi`. Jumps to
    /// `undo_and_leave`, with the steps in `rdx`, if that was more than the fuel.
    fn long_scan(&mut self, scan: ScanInst, undo_and_leave: DynamicLabel) {
        let stride = self.distance(scan.summary.stride);
        if stride.abs() <= self.vector_bytes() {
            self.vector_scan(stride);
        } else {
            self.plain_scan(scan.summary.stride);
        }
        self.compute_turns_times(stride, scan.summary.turn_steps);
        asm!(self; sub fuel, rdx; jl =>undo_and_leave);
    }

    /// Tests one cell at a time. The loop is unrolled, since a jump that is taken costs more than
    /// one that is not.
    fn plain_scan(&mut self, stride: Offset) {
        const TESTS_PER_ROUND: usize = 4;
        let again = self.new_label();
        let found = self.new_label();
        self.advance(-stride);
        self.bind(again);
        for _ in 1..TESTS_PER_ROUND {
            self.advance(stride);
            self.test(0);
            asm!(self; jz BYTE =>found);
        }
        self.advance(stride);
        self.test(0);
        asm!(self; jnz =>again; =>found);
    }

    /// Tests two vectors in each round, by making one mask of their zero bytes. `stride` is in
    /// bytes.
    fn vector_scan(&mut self, stride: i32) {
        let bytes = self.vector_bytes();
        // The lanes are the `count` cells that the scan visits in two vectors. `nearest` is the
        // byte offset of the first that it visits, and `mask` has a bit for each.
        let lanes = Lanes::new(2 * bytes, self.distance(1), stride);
        let again = self.new_label();
        asm!(self; mov rdx, QWORD lanes.mask.cast_signed(); =>again);
        self.find_zeros(bytes - lanes.nearest);
        asm!(self; shl rax, bytes as i8; mov rcx, rax);
        self.find_zeros(-lanes.nearest);
        asm_with!(self, lanes.count * stride; add pointer);
        asm!(self; or rax, rcx);
        asm!(self; and rax, rdx; jz BYTE =>again);
        // Finds the nearest zero in the mask: the lowest bit going right, and the highest going
        // left.
        match (stride > 0, self.level) {
            (true, CpuLevel::Avx2) => asm!(self; tzcnt rax, rax),
            (true, CpuLevel::Sse2) => asm!(self; bsf rax, rax),
            // `bsr` is slow on many processors that have `lzcnt`.
            (false, CpuLevel::Avx2) => asm!(self; lzcnt rax, rax; xor eax, BYTE 63),
            (false, CpuLevel::Sse2) => asm!(self; bsr rax, rax),
        }
        // Undoes the round's move, and goes to that zero.
        asm!(self; lea pointer, [pointer + rax - (lanes.count * stride + lanes.nearest)]);
    }

    /// Puts the scan's turns times `factor` in `rdx`. The turns are the distance moved divided by
    /// the stride. That division is exact, so it is done by a shift and a multiplication by a
    /// modular inverse.
    fn compute_turns_times(&mut self, stride: i32, factor: u32) {
        let zero_bits = stride.trailing_zeros();
        let multiplier =
            inverse(i64::from(stride >> zero_bits).cast_unsigned()).wrapping_mul(factor.into());
        asm!(self; mov rdx, pointer; sub rdx, rsi);
        if zero_bits > 0 {
            asm!(self; sar rdx, zero_bits as i8);
        }
        match i32::try_from(multiplier.cast_signed()) {
            Ok(small) => asm_with!(self, small; imul rdx, rdx),
            Err(_) => asm!(self; mov rax, QWORD multiplier.cast_signed(); imul rdx, rax),
        }
    }
}
