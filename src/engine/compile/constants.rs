//! Constant propagation: tracks the cells whose values are known when compiling.
//!
//! A loop that cannot run vanishes, a transfer with a known count is *folded* into straight code,
//! and a loop that cannot repeat becomes an `if`. For example, the cell is 3 after `[-]+++`, so a
//! `[->++<]` that follows just clears it and adds 6 to the next cell.

use super::tree::{Block, BlockEnd, MAX_CELLS, StraightCode, Transfer};
use crate::engine::ir::CellCondition;
use crate::engine::offsets::Offset;
use crate::engine::options::Options;
use crate::lang::LoopId;

pub fn propagate(blocks: &mut Vec<Block>, options: &Options) {
    let mut remaining = std::mem::replace(blocks, Vec::with_capacity(blocks.len())).into_iter();
    let mut pass = Propagation { options, output: blocks, known: Vec::new(), open: Vec::new() };
    while let Some(mut block) = remaining.next() {
        pass.apply_straight(&mut block.straight);
        let Some((id, mut loop_code)) = pass.fold(&block.end) else {
            pass.apply_end(block);
            continue;
        };
        if let BlockEnd::Open(_) = block.end {
            // Drops the blocks of a loop that cannot run.
            remaining.find(|inner| inner.closes(id));
        }
        pass.apply_straight(&mut loop_code);
        let after_loop = options.context.program.loop_by_id(id).after();
        // The loop's code gets its own block, as the two together may be too long for one.
        let folded = Block::new(block.end_pc, loop_code, after_loop, BlockEnd::Nothing);
        pass.push_block(Block { end: BlockEnd::Nothing, ..block });
        pass.push_block(folded);
    }
}

struct Propagation<'a> {
    options: &'a Options<'a>,
    /// The blocks that the pass has produced so far.
    output: &'a mut Vec<Block>,
    /// Cells with their values, by their distance from the pointer. So 0 is the cell under it.
    known: Vec<(Offset, u32)>,
    /// For each open loop, the block of `output` that ends in its opening bracket.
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
    fn fold(&self, end: &BlockEnd) -> Option<(LoopId, StraightCode)> {
        // Its one step is the opening bracket.
        let skipped_loop = StraightCode { steps: 1, ..StraightCode::default() };
        let cell = self.known_value(0)?;
        match end {
            BlockEnd::Open(opening) if !opening.runs_while.holds_for(cell) => {
                Some((opening.id, skipped_loop))
            }
            BlockEnd::Scan(scan) if cell == 0 => Some((scan.id, skipped_loop)),
            BlockEnd::Transfer(transfer) if cell == 0 => Some((transfer.id, skipped_loop)),
            BlockEnd::Transfer(transfer) => {
                let straight = as_straight_code(transfer, cell);
                // Straight code cannot check the fuel part of the way through.
                let is_short = straight.steps <= self.options.tuning.max_unchecked_steps();
                is_short.then_some((transfer.id, straight))
            }
            _ => None,
        }
    }

    /// Updates the known values for an end that could not be folded, and keeps the block.
    fn apply_end(&mut self, mut block: Block) {
        match &mut block.end {
            BlockEnd::Double | BlockEnd::Halve => self.forget(0),
            BlockEnd::Transfer(transfer) => {
                for &(at, _) in &transfer.summary.deltas {
                    if self.known_value(at) == Some(0) {
                        transfer.zero_cells.push(at);
                    }
                    self.forget(at);
                }
                self.note_current_cell_is_zero();
            }
            BlockEnd::Scan(_) => {
                self.known.clear();
                self.note_current_cell_is_zero();
            }
            BlockEnd::RoundTrip { .. } => {
                // It changes only cells to the right of where it ends.
                self.known.retain(|&(at, _)| at < 0);
                self.note_current_cell_is_zero();
            }
            BlockEnd::Close(_) => self.close_loop(),
            BlockEnd::Nothing
            | BlockEnd::Breakpoint(_)
            | BlockEnd::Check { .. }
            | BlockEnd::HandOver(_)
            | BlockEnd::Open(_) => {}
        }
        // The user may edit any cell before the run comes back in at an entry point. A loop's head
        // is one, so nothing is known at the start of a turn.
        if block.end.leads_to_entry_point(self.options.width()) {
            self.known.clear();
        }
        let opens = matches!(block.end, BlockEnd::Open(_));
        self.push_block(block);
        if opens {
            self.open.push(self.output.len() - 1);
        }
    }

    /// Marks the innermost loop as never repeating if its test is known to fail here.
    fn close_loop(&mut self) {
        let tested = self.known_value(0);
        let opening_block = self.open.pop();
        let Some(BlockEnd::Open(opening)) = opening_block.map(|index| &mut self.output[index].end)
        else {
            unreachable!("a region holds whole compiled loops");
        };
        if tested.is_some_and(|cell| !opening.runs_while.holds_for(cell)) {
            opening.repeats = false;
            // It no longer needs a way to do many turns at once.
            opening.shortcut = None;
        }
        self.known.clear();
        if opening.runs_while == CellCondition::NonZero {
            self.note_current_cell_is_zero();
        }
    }

    /// Adds a block to `output`. It is joined to the one before if nothing stands between them and
    /// both are short.
    fn push_block(&mut self, block: Block) {
        let is_short = |last: &StraightCode| {
            last.changes.len() + block.straight.changes.len() <= MAX_CELLS
                && last.steps + block.straight.steps <= self.options.tuning.max_unchecked_steps()
        };
        match self.output.last_mut() {
            Some(last) if matches!(last.end, BlockEnd::Nothing) && is_short(&last.straight) => {
                last.straight.append(block.straight);
                last.end_pc = block.end_pc;
                last.end = block.end;
            }
            _ => self.output.push(block),
        }
    }

    fn known_value(&self, at: Offset) -> Option<u32> {
        self.known.iter().find(|&&(cell, _)| cell == at).map(|&(_, value)| value)
    }

    fn forget(&mut self, at: Offset) {
        self.known.retain(|&(cell, _)| cell != at);
    }

    /// Notes that the cell under the pointer is zero.
    fn note_current_cell_is_zero(&mut self) {
        self.forget(0);
        if self.known.len() == MAX_CELLS {
            // The list is full, so the oldest entry goes.
            self.known.remove(0);
        }
        self.known.push((0, 0));
    }
}

/// What a transfer does when its counter starts at this value.
fn as_straight_code(Transfer { id, summary, .. }: &Transfer, counter: u32) -> StraightCode {
    // Cells wrap, so dividing by what a turn subtracts is multiplying by its modular inverse.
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
    for (at, delta) in summary.constant_deltas().chain([(0, summary.counter_delta)]) {
        straight.add(at, delta.wrapping_mul(turns).into());
    }
    straight
}
