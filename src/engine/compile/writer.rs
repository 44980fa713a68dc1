//! Appends instructions to a [`RegionIr`], with helpers for exits, forward jumps and formulas.
//!
//! A *formula* (`Affine`) is a constant plus some *terms*, each of which is a cell times a factor.

use crate::engine::ir::{
    Condition, DeoptState, ExitId, ExitPoint, Inst, JumpTarget, Label, Location, RegionIr, Temp,
    Value,
};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::options::Tallying;
use crate::engine::summary::Affine;
use crate::lang::{CellWidth, LoopId};

/// The temporary in which [`Writer::evaluate`] adds up a formula.
pub const SUM: Temp = Temp::C;
/// The temporary into which it loads each cell.
const TERM: Temp = Temp::D;

/// The IR of a region, while it is being written.
pub struct Writer {
    pub ir: RegionIr,
    pub width: CellWidth,
    pub tallying: Tallying,
    /// Whether any cell may be watched.
    pub has_watches: bool,
    /// The latest instruction at which a run can arrive from elsewhere.
    last_jump_target: Label,
}

/// A placeholder for a jump's target, until [`Writer::resolve_jumps`] fills it in.
pub const UNRESOLVED: JumpTarget = JumpTarget::Label(Label(u32::MAX));

impl Writer {
    pub fn new(width: CellWidth, tallying: Tallying, has_watches: bool) -> Self {
        Self { ir: RegionIr::default(), width, tallying, has_watches, last_jump_target: Label(0) }
    }

    pub fn emit(&mut self, inst: Inst) {
        self.ir.insts.push(inst);
    }

    pub fn next_label(&self) -> Label {
        Label(self.ir.insts.len() as u32)
    }

    /// The label of the next instruction, for something to jump to.
    pub fn mark_jump_target(&mut self) -> Label {
        self.last_jump_target = self.next_label();
        self.last_jump_target
    }

    /// Points the [`UNRESOLVED`] jumps since a label at the next instruction.
    pub fn resolve_jumps(&mut self, since: Label) {
        let here = JumpTarget::Label(self.mark_jump_target());
        for inst in &mut self.ir.insts[since.0 as usize..] {
            if let Inst::Jump { to: to @ UNRESOLVED, .. } = inst {
                *to = here;
            }
        }
    }

    /// Adds an exit: a place at which the code leaves. `state` says how to work out the machine
    /// from the registers there.
    pub fn exit(&mut self, state: DeoptState) -> ExitId {
        self.add_exit(ExitPoint { state, wrong_guess: None })
    }

    /// Adds an exit that is taken when the compiler's guess about a loop is wrong, such as that
    /// certain cells are in use.
    pub fn guess_exit(&mut self, state: DeoptState, about: LoopId) -> ExitId {
        self.add_exit(ExitPoint { state, wrong_guess: Some(about) })
    }

    fn add_exit(&mut self, exit: ExitPoint) -> ExitId {
        self.ir.exits.push(exit);
        ExitId(self.ir.exits.len() as u32 - 1)
    }

    pub fn jump(&mut self, when: Condition, to: JumpTarget) {
        self.emit(Inst::Jump { when, to });
    }

    /// Writes a jump that is taken if one of the cells is watched, unless the temporary
    /// `unless_zero` is zero. With `None`, only the watches decide.
    pub fn jump_if_watched(
        &mut self,
        cells: impl Iterator<Item = Offset>,
        unless_zero: Option<Temp>,
        to: JumpTarget,
    ) {
        let cells: Box<[Offset]> = if self.has_watches { cells.collect() } else { Box::default() };
        if !cells.is_empty() {
            self.jump(Condition::Watched { cells, unless_zero }, to);
        }
    }

    /// Writes a bounds check, which is passed over if the temporary `unless_zero` is zero. With
    /// `None`, it always runs.
    pub fn mark_used(&mut self, bounds: Bounds, unless_zero: Option<Temp>, exit: ExitId) {
        if !bounds.is_empty() {
            self.emit(Inst::MarkUsed { bounds, unless_zero, exit });
        }
    }

    /// Writes a `Charge`, or merges it into a `Refuel` of the same steps just before. A `Refuel`
    /// makes sure that there is fuel for them.
    pub fn charge(&mut self, steps: Value) {
        match self.ir.insts.last_mut() {
            Some(last @ &mut Inst::Refuel { steps: refuelled, exit })
                if steps == Value::Times(refuelled, 1) =>
            {
                *last = Inst::RefuelAndCharge { steps: refuelled, exit }
            }
            _ => self.emit(Inst::Charge(steps)),
        }
    }

    pub fn set(&mut self, to: Location, value: Value) {
        // `[-]+` is one store, if no run can come in between its halves.
        let is_overwritten = matches!(value, Value::Constant(_))
            && matches!(self.ir.insts.last(), Some(Inst::Set { to: last, .. }) if *last == to)
            && self.last_jump_target != self.next_label();
        if is_overwritten {
            self.ir.insts.pop();
        }
        self.emit(Inst::Set { to, value });
    }

    pub fn add(&mut self, to: Location, value: Value) {
        self.emit(Inst::Add { to, value });
    }

    /// Writes code that computes a formula whose offsets are from `origin`. Returns the temporary
    /// that holds the result.
    pub fn evaluate(&mut self, formula: &Affine, origin: Offset) -> Temp {
        let constant = Value::Constant(self.signed(formula.constant).into());
        let terms = match formula.terms[..] {
            [(at, 1), ref others @ ..] => {
                self.emit(Inst::Load { to: SUM, at: origin + at });
                if formula.constant != 0 {
                    self.add(Location::Temp(SUM), constant);
                } else if others.is_empty() {
                    return SUM;
                }
                others
            }
            ref all => {
                self.set(Location::Temp(SUM), constant);
                all
            }
        };
        for &(at, factor) in terms {
            self.emit(Inst::Load { to: TERM, at: origin + at });
            self.add(Location::Temp(SUM), Value::Times(TERM, self.signed(factor)));
        }
        self.emit(Inst::Wrap(SUM));
        SUM
    }

    /// Writes code that jumps to `otherwise` unless every formula is zero.
    pub fn jump_unless_all_zero(
        &mut self,
        formulas: &[Affine],
        origin: Offset,
        otherwise: JumpTarget,
    ) {
        for formula in formulas {
            let value = match formula.terms[..] {
                // An odd multiple of a cell is zero just when the cell is.
                [(at, factor)] if formula.constant == 0 && factor % 2 == 1 => {
                    Location::Cell(origin + at)
                }
                _ => Location::Temp(self.evaluate(formula, origin)),
            };
            self.jump(Condition::NonZero(value), otherwise);
        }
    }

    /// A cell's value as a signed number: 255 in a byte is -1. A bit stays 0 or 1.
    pub fn signed(&self, number: u32) -> i32 {
        let unused_bits = u32::BITS - self.width.bits();
        if self.width == CellWidth::One {
            (number & 1).cast_signed()
        } else {
            (number << unused_bits).cast_signed() >> unused_bits
        }
    }
}
