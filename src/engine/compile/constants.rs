//! Constant propagation: tracks the cells whose values are known when compiling.
//!
//! A loop that cannot run vanishes, a transfer with a known count is *folded* into straight code,
//! and a loop that cannot repeat becomes an `if`. For example, the cell is 3 after `[-]+++`, so a
//! `[->++<]` that follows just clears it and adds 6 to the next cell.

use super::tree::{Block, End, MAX_CELLS, StraightCode, Transfer};
use crate::engine::ir::CellCondition;
use crate::engine::offsets::Offset;
use crate::engine::options::Options;
use crate::lang::LoopId;

pub fn propagate(blocks: &mut Vec<Block>, options: &Options) {
    let mut remaining = std::mem::replace(blocks, Vec::with_capacity(blocks.len())).into_iter();
    let mut pass = Propagation { options, done: blocks, known: Vec::new(), open: Vec::new() };
    while let Some(mut block) = remaining.next() {
        pass.apply_straight(&mut block.straight);
        let Some((id, mut folded)) = pass.fold(&block.end) else {
            pass.apply_end(block);
            continue;
        };
        if let End::Open(_) = block.end {
            // Drops the blocks of a loop that cannot run.
            remaining.find(|inner| inner.closes(id));
        }
        pass.apply_straight(&mut folded);
        let after = options.context.program.loop_at(id).after();
        let folded = Block::new(block.end_pc, folded, after, End::Nothing);
        pass.push_block(Block { end: End::Nothing, ..block });
        pass.push_block(folded);
    }
}

struct Propagation<'a> {
    options: &'a Options<'a>,
    /// The blocks that the pass has produced so far.
    done: &'a mut Vec<Block>,
    /// Cells with their values, by their distance from the pointer.
    known: Vec<(Offset, u32)>,
    /// For each open loop, the block of `done` that ends in its head.
    open: Vec<usize>,
}

impl Propagation<'_> {
    /// Updates the known values for straight commands, and records the results that are known.
    fn apply_straight(&mut self, straight: &mut StraightCode) {
        for change in &mut straight.changes {
            if let Some((_, value)) = self.known.iter_mut().find(|(at, _)| *at == change.at) {
                *value = value.wrapping_add(change.total as u32) & self.options.width().max();
                change.result = Some(*value);
            }
        }
        for (at, _) in &mut self.known {
            *at -= straight.stride;
        }
    }

    /// The loop at this end as straight commands, if its number of turns is known and small.
    fn fold(&self, end: &End) -> Option<(LoopId, StraightCode)> {
        let skipped_loop = StraightCode { steps: 1, ..StraightCode::default() };
        let cell = self.known_value(0)?;
        match end {
            End::Open(head) if !head.runs_while.holds_for(cell) => Some((head.id, skipped_loop)),
            End::Scan(scan) if cell == 0 => Some((scan.id, skipped_loop)),
            End::Transfer(transfer) if cell == 0 => Some((transfer.id, skipped_loop)),
            End::Transfer(transfer) => {
                let straight = unroll(transfer, cell);
                let is_short = straight.steps <= self.options.tuning.max_unchecked_steps();
                is_short.then_some((transfer.id, straight))
            }
            _ => None,
        }
    }

    /// Updates the known values for an end that could not be folded, and keeps the block.
    fn apply_end(&mut self, mut block: Block) {
        match &mut block.end {
            End::Double | End::Halve => self.forget(0),
            End::Transfer(transfer) => {
                for &(at, _) in &transfer.summary.deltas {
                    if self.known_value(at) == Some(0) {
                        transfer.zero_cells.push(at);
                    }
                    self.forget(at);
                }
                self.set_zero();
            }
            End::Scan(_) => self.known = vec![(0, 0)],
            End::RoundTrip { .. } => {
                self.known.retain(|&(at, _)| at < 0);
                self.set_zero();
            }
            End::Close(_) => self.close_loop(),
            End::Nothing
            | End::Breakpoint(_)
            | End::Check { .. }
            | End::HandOver(_)
            | End::Open(_) => {}
        }
        // The user may edit any cell before the run comes back in.
        if block.end.leads_to_entry_point(self.options.width()) {
            self.known.clear();
        }
        let opens = matches!(block.end, End::Open(_));
        self.push_block(block);
        if opens {
            self.open.push(self.done.len() - 1);
        }
    }

    fn close_loop(&mut self) {
        let tested = self.known_value(0);
        let opening = self.open.pop();
        let Some(End::Open(head)) = opening.map(|index| &mut self.done[index].end) else {
            unreachable!("a region holds whole compiled loops");
        };
        if tested.is_some_and(|cell| !head.runs_while.holds_for(cell)) {
            head.repeats = false;
            head.shortcut = None;
        }
        self.known.clear();
        if head.runs_while == CellCondition::NonZero {
            self.set_zero();
        }
    }

    /// Adds a block to `done`. It is joined to the one before if nothing stands between them and
    /// both are short.
    fn push_block(&mut self, block: Block) {
        let is_short = |last: &StraightCode| {
            last.changes.len() + block.straight.changes.len() <= MAX_CELLS
                && last.steps + block.straight.steps <= self.options.tuning.max_unchecked_steps()
        };
        match self.done.last_mut() {
            Some(last) if matches!(last.end, End::Nothing) && is_short(&last.straight) => {
                last.straight.append(block.straight);
                last.end_pc = block.end_pc;
                last.end = block.end;
            }
            _ => self.done.push(block),
        }
    }

    fn known_value(&self, at: Offset) -> Option<u32> {
        self.known.iter().find(|&&(cell, _)| cell == at).map(|&(_, value)| value)
    }

    fn forget(&mut self, at: Offset) {
        self.known.retain(|&(cell, _)| cell != at);
    }

    /// Notes that the cell under the pointer is zero.
    fn set_zero(&mut self) {
        self.forget(0);
        if self.known.len() == MAX_CELLS {
            self.known.remove(0);
        }
        self.known.push((0, 0));
    }
}

/// What a transfer does when its counter starts at this value.
fn unroll(Transfer { id, summary, .. }: &Transfer, counter: u32) -> StraightCode {
    let turns = counter.wrapping_mul(summary.turns_factor()) & summary.mask;
    let mut straight = StraightCode {
        steps: 1 + i64::from(turns) * i64::from(summary.base_steps),
        reach: summary.reach,
        tallies: vec![(*id, turns)],
        ..StraightCode::default()
    };
    // Adding 0 lists a cell that is changed and changed back, which a watch must still see.
    for &at in &summary.stores {
        straight.add(at, 0);
    }
    for (at, delta) in summary.constant_deltas().chain([(0, summary.counter_step)]) {
        straight.add(at, delta.wrapping_mul(turns).into());
    }
    straight
}
