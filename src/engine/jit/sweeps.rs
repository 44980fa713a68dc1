//! Machine code for a [sweep](crate::engine::summary::Sweep), a loop such as `[->>]` that does the
//! same to each record of an array.
//!
//! A *batch* is the turns whose cells fit in one vector register, and they are all done by one
//! vector addition. With 32-byte vectors and 8-bit cells, a batch of `[->>]` is 16 turns.
//!
//! A sweep may also *shift* a column: move one cell of each record to the record before. Then
//! `ymm3` is a mask of that column. A turn's *base steps* leave out the inner loop that does this.
//!
//! The *comparison vector*, `ymm0`, has the value at which a tested cell ends the loop. That is
//! zero, unless each turn adds to the next tested cell, as `[->+]` does.

use dynasmrt::x64::Rq;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::asm::CpuLevel;
use super::emit::Emitter;
use super::vector::Lanes;
use crate::engine::ir::{SweepInst, Temp, Value};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::summary::Sweep;
use crate::lang::CellWidth;

/// A sweep changes to vectors on this turn, so that a short one does not pay for setting them up.
const FIRST_VECTOR_TURN: i32 = 6;
/// Vectors are used only if a batch has at least this many turns.
const MIN_BATCH_TURNS: i32 = 5;

/// The turns that one vector does.
#[derive(Clone, Copy)]
struct TurnBatch {
    turns: i32,
    /// The offset of the vector's first byte from the cell that the batch's first turn tests.
    start: i32,
}

impl Emitter {
    /// Does batches of turns for as long as none of them would be the last.
    pub fn sweep(&mut self, sweep: &SweepInst) {
        // Without batches, the loop's ordinary code does every turn.
        let (Some(turn_counter), Some(batch)) =
            (self.counters.innermost(), self.plan_batch(&sweep.summary))
        else {
            return;
        };
        let start_batches = self.new_label();
        let resume = self.new_label();
        let sweep = sweep.clone();
        asm!(self; cmp Rq(turn_counter), FIRST_VECTOR_TURN; je =>start_batches);
        self.bind(resume);
        self.emit_stub(start_batches, move |emitter| {
            emitter.emit_batch_loop(&sweep, batch, turn_counter, resume)
        });
    }

    /// `None` if vectors would not pay for this sweep, or cannot do it.
    fn plan_batch(&self, summary: &Sweep) -> Option<TurnBatch> {
        let bytes = self.vector_bytes();
        let stride = self.distance(summary.stride);
        let [first, last] = [summary.written_cells().min(), summary.written_cells().max()]
            .map(|at| self.distance(at.unwrap_or(0)));
        let end = last + self.distance(1);
        let turns = (bytes - (end - first)) / stride.abs() + 1;
        // A shift's steps depend on the sum of the cells that it moves, and only bytes have an
        // instruction that sums them.
        let can_shift = self.level == CpuLevel::Avx2 && self.width == CellWidth::Eight;
        (turns >= MIN_BATCH_TURNS && (summary.shift.is_none() || can_shift))
            .then_some(TurnBatch { turns, start: if stride > 0 { first } else { end - bytes } })
    }

    /// Writes the loop over batches, and then the constant vectors that it loads. `resume` is the
    /// loop's ordinary code.
    fn emit_batch_loop(
        &mut self,
        sweep: &SweepInst,
        batch: TurnBatch,
        turn_counter: Rq,
        resume: DynamicLabel,
    ) {
        let summary = &sweep.summary;
        let tested_cell = sweep.test.at;
        let [again, done, deltas, shift_mask, stop_values] =
            std::array::from_fn(|_| self.new_label());
        self.before_batches(summary, tested_cell, [resume, shift_mask, stop_values]);
        let base_steps = batch.turns * summary.base_steps.cast_signed();
        let inner_steps =
            summary.shift.as_ref().map_or(0, |shift| shift.inner.turn_steps.cast_signed());
        let max_steps = base_steps + batch.turns * inner_steps * i32::from(u8::MAX);
        self.bind(again);
        self.jump_if_any_ends(tested_cell, summary.stride, batch.turns, done);
        if summary.next_cell_delta != 0 {
            self.jump_unless_used(Bounds::at(tested_cell + batch.turns * summary.stride), done);
        }
        asm!(self; cmp fuel, max_steps; jl =>done);
        if summary.written_cells().next().is_some() {
            self.apply_batch(sweep, self.distance(tested_cell) + batch.start, deltas);
        }
        self.charge(base_steps);
        self.advance(batch.turns * summary.stride);
        asm!(self; mov eax, batch.turns; add Rq(turn_counter), rax);
        self.tally(sweep.id, Temp::A);
        asm!(self; jmp =>again);

        self.bind(done);
        self.after_batches(summary, tested_cell);
        asm!(self; jmp =>resume);
        self.bind(stop_values);
        self.emit_cell_data(&vec![
            summary.next_cell_delta.wrapping_neg();
            (self.vector_bytes() / self.distance(1)) as usize
        ]);
        self.emit_column_data(deltas, batch, summary.stride, &summary.deltas);
        let whole_cells = summary.shift.as_ref().map(|shift| (shift.to, u32::MAX));
        self.emit_column_data(shift_mask, batch, summary.stride, whole_cells.as_slice());
    }

    /// Checks that batches can start, or else jumps to `resume`, and loads their constant vectors.
    fn before_batches(
        &mut self,
        summary: &Sweep,
        tested_cell: Offset,
        [resume, shift_mask, stop_values]: [DynamicLabel; 3],
    ) {
        // Only the cells behind need a check. Those ahead are in use if the tested ones are not
        // zero.
        let behind = if summary.stride > 0 {
            Bounds { high: None, ..summary.reach }
        } else {
            Bounds { low: None, ..summary.reach }
        };
        self.jump_unless_used(behind.shifted(tested_cell), resume);
        if let Some(shift) = &summary.shift {
            // The first cell that is shifted into must be empty.
            self.test(tested_cell + shift.to);
            asm!(self; jnz =>resume; vmovdqu ymm3, [=>shift_mask]);
        }

        if summary.next_cell_delta != 0 {
            // Batches do not add to the next tested cell ahead of time. So they stop at the value
            // which that addition would make zero.
            self.add_to_cell(tested_cell, Value::Constant(-i64::from(summary.next_cell_delta)));
            self.load_comparison_vector(stop_values);
        }
    }

    /// Puts the cells and the comparison vector back as the loop's ordinary code expects them.
    fn after_batches(&mut self, summary: &Sweep, tested_cell: Offset) {
        if let Some(shift) = &summary.shift {
            // The cell that was moved last has been left for the next batch to overwrite.
            self.set_cell(tested_cell + shift.to, Value::Constant(0));
        }
        if summary.next_cell_delta != 0 {
            self.add_to_cell(tested_cell, Value::Constant(summary.next_cell_delta.into()));
            self.zero_comparison_vector();
        }
    }

    /// Jumps if one of the next so many turns would be the loop's last.
    fn jump_if_any_ends(
        &mut self,
        tested_cell: Offset,
        stride: Offset,
        turns: i32,
        target: DynamicLabel,
    ) {
        let stride = self.distance(stride);
        // Where the tested cells are in a vector. `nearest` is the byte of the one tested first.
        let lanes = Lanes::new(self.vector_bytes(), self.distance(1), stride);
        let mask = (0..turns).fold(0u32, |mask, turn| mask | 1 << (lanes.nearest + turn * stride));
        self.find_zeros(self.distance(tested_cell) + stride - lanes.nearest);
        asm!(self; test eax, mask.cast_signed(); jnz =>target);
    }

    /// Does one batch to the vector at an offset, and charges for its inner loops.
    fn apply_batch(&mut self, sweep: &SweepInst, offset: i32, deltas: DynamicLabel) {
        if self.level == CpuLevel::Sse2 {
            asm!(self; movdqu xmm1, [pointer + offset]; movdqu xmm2, [=>deltas]);
            match self.width {
                CellWidth::ThirtyTwo => asm!(self; paddd xmm1, xmm2),
                CellWidth::Sixteen => asm!(self; paddw xmm1, xmm2),
                _ => asm!(self; paddb xmm1, xmm2),
            }
            return asm!(self; movdqu [pointer + offset], xmm1);
        }
        match &sweep.summary.shift {
            None => asm!(self; vmovdqu ymm1, [pointer + offset]),
            Some(shift) => {
                asm!(self
                    ; vpand ymm2, ymm3, [pointer + offset + sweep.summary.stride]
                    ; vpandn ymm1, ymm3, [pointer + offset]; vpor ymm1, ymm1, ymm2
                    // The inner loop's turns are the sum of the cells that it moves.
                    ; vpsadbw ymm2, ymm2, ymm0
                    ; vextracti128 xmm4, ymm2, 1; vpaddq xmm2, xmm2, xmm4
                    ; vpunpckhqdq xmm4, xmm2, xmm2; vpaddq xmm2, xmm2, xmm4; vmovd eax, xmm2
                    ; imul edx, eax, shift.inner.turn_steps.cast_signed(); sub fuel, rdx
                );
                self.tally(shift.inner.id, Temp::A);
            }
        }
        match self.width {
            CellWidth::ThirtyTwo => asm!(self; vpaddd ymm1, ymm1, [=>deltas]),
            CellWidth::Sixteen => asm!(self; vpaddw ymm1, ymm1, [=>deltas]),
            _ => asm!(self; vpaddb ymm1, ymm1, [=>deltas]),
        }
        asm!(self; vmovdqu [pointer + offset], ymm1);
    }

    /// Writes, as data at `label`, a vector that has these amounts for each turn of a batch.
    fn emit_column_data(
        &mut self,
        label: DynamicLabel,
        batch: TurnBatch,
        stride: Offset,
        amounts: &[(Offset, u32)],
    ) {
        let cell_bytes = self.distance(1);
        let mut cells = vec![0u32; (self.vector_bytes() / cell_bytes) as usize];
        for turn in 0..batch.turns {
            for &(at, amount) in amounts {
                let sum = &mut cells[(at + turn * stride - batch.start / cell_bytes) as usize];
                *sum = sum.wrapping_add(amount);
            }
        }
        self.bind(label);
        self.emit_cell_data(&cells);
    }

    /// Writes these values as data, each as wide as a cell.
    fn emit_cell_data(&mut self, values: &[u32]) {
        let bytes = self.distance(1) as usize;
        for value in values {
            self.ops.extend(&value.to_le_bytes()[..bytes]);
        }
    }
}
