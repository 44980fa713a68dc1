//! Runs the IR in safe Rust, on any processor.

mod cells;
mod general;
mod quick;

use bytemuck::cast_slice_mut;

use super::compile::Options;
use super::ir::{ExitId, Frame, Inst, Label};
use crate::lang::CellWidth;
use cells::Cells;
use general::Interpreter;
use quick::Quick;

pub struct Code {
    insts: Vec<Inst>,
    /// The usual case of the instructions from the same index on.
    quick: Vec<Quick>,
    width: CellWidth,
}

impl Code {
    pub fn new(insts: Vec<Inst>, options: &Options) -> Self {
        Self {
            quick: (0..insts.len()).map(|index| Quick::of(&insts, index, options)).collect(),
            insts,
            width: options.setting.rules.width,
        }
    }

    pub fn run(&self, start: Label, frame: &mut Frame) -> ExitId {
        let storage = std::mem::take(&mut frame.storage);
        match self.width {
            CellWidth::One => self.interpret(start, storage, frame),
            CellWidth::Eight => self.interpret(start, cast_slice_mut::<_, u8>(storage), frame),
            CellWidth::Sixteen => self.interpret(start, cast_slice_mut::<_, u16>(storage), frame),
            CellWidth::ThirtyTwo => self.interpret(start, cast_slice_mut::<_, u32>(storage), frame),
        }
    }

    fn interpret<C: Cells + ?Sized>(
        &self,
        start: Label,
        cells: &mut C,
        frame: &mut Frame,
    ) -> ExitId {
        let mut next = start.0 as usize;
        loop {
            let unusual = quick::run(&self.quick, next, cells, frame);
            next = unusual + 1;
            if let Err(exit) =
                (Interpreter { cells, frame }).execute(&self.insts[unusual], &mut next)
            {
                return exit;
            }
        }
    }
}
