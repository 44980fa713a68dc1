//! The portable back end: it interprets the [IR](super::ir) in safe Rust, on any processor.
//!
//! Choosing what to do for an instruction costs more than most instructions do. So common sequences
//! are *fused* into *superinstructions* ([`superinstruction`]). For example, the six instructions
//! of `[->++>+<<]` become one `TransferToTwo`.
//!
//! There are two interpreters. [`fused`] runs superinstructions, and only their usual case. When
//! one meets anything else, such as a cell that is not in use yet, [`general`] runs the original
//! instructions until another superinstruction starts.
//!
//! Terms from [`super`]: a *transfer* is a loop such as `[->+<]`, and a *scan* is one such as
//! `[>>]`. Code *charges* its steps to its *fuel*, and *leaves* (returns) when that runs out. A
//! *probe* is a countdown to the next attempt at skipping a loop's turns, and a *tally* counts
//! turns for a profile. `at` is a cell's offset from the pointer register, and a *stride* is how
//! far that register moves.

mod cells;
mod fused;
mod general;
mod superinstruction;

use bytemuck::cast_slice_mut;
use cells::CellStorage;
use general::Interpreter;
pub use general::Temps;
use superinstruction::{Fusible, Superinstruction};

use super::frame::Frame;
use super::ir::{ExitId, Inst, Label};
use super::options::Options;
use crate::lang::CellWidth;

/// Evaluates `$work` with `$cells` as the frame's storage, typed for the cell width.
macro_rules! with_cells {
    ($frame:expr, $width:expr, |$cells:ident| $work:expr) => {{
        let storage = std::mem::take(&mut $frame.storage);
        let result = match $width {
            CellWidth::One => {
                let $cells = &mut *storage;
                $work
            }
            CellWidth::Eight => {
                let $cells = cast_slice_mut::<_, u8>(storage);
                $work
            }
            CellWidth::Sixteen => {
                let $cells = cast_slice_mut::<_, u16>(storage);
                $work
            }
            CellWidth::ThirtyTwo => {
                let $cells = cast_slice_mut::<_, u32>(storage);
                $work
            }
        };
        $frame.storage = storage;
        result
    }};
}

/// The IR of one region, ready to be interpreted.
pub struct Code {
    insts: Vec<Inst>,
    /// The superinstructions for the usual cases of the same code, in order.
    fused: Vec<Superinstruction>,
    /// For each instruction, the index of the superinstruction that starts with it, if one does.
    starts: Vec<Option<u32>>,
    width: CellWidth,
}

impl Code {
    pub fn new(insts: Vec<Inst>, options: &Options) -> Self {
        // No superinstruction may span an instruction that is jumped to.
        let mut is_jump_target = vec![false; insts.len() + 1];
        for (index, inst) in insts.iter().enumerate() {
            match *inst {
                Inst::Enter { skip: label, .. } | Inst::Repeat { head: label, .. } => {
                    is_jump_target[label.0 as usize] = true
                }
                // `Join` closes a loop that never repeats. Skipping that loop jumps to just after
                // it.
                Inst::Join { .. } => is_jump_target[index + 1] = true,
                _ => {}
            }
        }
        let mut fused = Vec::new();
        let mut starts = vec![None; insts.len()];
        let mut start = 0;
        let mut next_jump_target = 0;
        while start < insts.len() {
            if next_jump_target <= start {
                next_jump_target = (start + 1..insts.len())
                    .find(|&index| is_jump_target[index])
                    .unwrap_or(insts.len());
            }
            let (superinstruction, end) = Superinstruction::fuse(
                Fusible { all: &insts, start, limit: next_jump_target },
                options.tallying,
            );
            starts[start] = Some(fused.len() as u32);
            fused.push(superinstruction);
            start = end;
        }
        let superinstruction_at =
            |index: u32| starts[index as usize].expect("every target starts a superinstruction");
        for superinstruction in &mut fused {
            superinstruction.link(superinstruction_at);
        }
        // Going to the fused interpreter only to come straight back would be slow.
        for superinstruction in &fused {
            if let &Superinstruction::NotFused(index) = superinstruction {
                starts[index as usize] = None;
            }
        }
        Self { insts, fused, starts, width: options.width() }
    }

    pub fn run(&self, start: Label, frame: &mut Frame) -> ExitId {
        with_cells!(frame, self.width, |cells| self.interpret(start, cells, frame))
    }

    fn interpret<C: CellStorage + ?Sized>(
        &self,
        start: Label,
        cells: &mut C,
        frame: &mut Frame,
    ) -> ExitId {
        let mut general = Interpreter { cells, frame, temps: &mut Temps::default() };
        let mut next = start.0 as usize;
        loop {
            if let Some(first) = self.starts[next] {
                next = fused::run(&self.fused, first as usize, general.cells, general.frame);
            }
            let inst = &self.insts[next];
            next += 1;
            if let Err(exit) = general.execute(inst, &mut next) {
                return exit;
            }
        }
    }
}

/// Runs instructions that jump nowhere but to an exit. `Err` is the exit that was taken.
pub fn run_without_branches(
    insts: &[Inst],
    width: CellWidth,
    frame: &mut Frame,
    temps: &mut Temps,
) -> Result<(), ExitId> {
    with_cells!(frame, width, |cells| {
        let mut general = Interpreter { cells, frame, temps };
        let mut unused_next = 0;
        insts.iter().try_for_each(|inst| general.execute(inst, &mut unused_next))
    })
}
