//! Appends instructions to a [`Unit`], with helpers for exits, forward jumps and formulas.

use crate::engine::ir::{
    Condition, DeoptState, ExitId, ExitPoint, Inst, JumpTarget, Label, Location, Temp, Unit, Value,
};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::options::Tallying;
use crate::engine::summary::Affine;
use crate::lang::{CellWidth, LoopId};

/// The temporary in which [`Writer::evaluate`] adds up a formula.
pub const SUM: Temp = Temp::C;
/// The temporary into which it loads each cell.
const TERM: Temp = Temp::D;

pub struct Writer {
    pub unit: Unit,
    pub width: CellWidth,
    pub tallying: Tallying,
    /// Whether any cell may be watched.
    pub has_watches: bool,
    /// The latest instruction at which a run can arrive from elsewhere.
    last_target: Label,
}

/// A placeholder for a jump's target, until [`Writer::resolve_jumps`] fills it in.
pub const UNRESOLVED: JumpTarget = JumpTarget::Label(Label(u32::MAX));

impl Writer {
    pub fn new(width: CellWidth, tallying: Tallying, has_watches: bool) -> Self {
        Self { unit: Unit::default(), width, tallying, has_watches, last_target: Label(0) }
    }

    pub fn emit(&mut self, inst: Inst) {
        self.unit.insts.push(inst);
    }

    pub fn next_label(&self) -> Label {
        Label(self.unit.insts.len() as u32)
    }

    /// The label of the next instruction, for something to jump to.
    pub fn target(&mut self) -> Label {
        self.last_target = self.next_label();
        self.last_target
    }

    /// Points the [`UNRESOLVED`] jumps since a label at the next instruction.
    pub fn resolve_jumps(&mut self, since: Label) {
        let here = JumpTarget::Label(self.target());
        for inst in &mut self.unit.insts[since.0 as usize..] {
            if let Inst::Jump { to: to @ UNRESOLVED, .. } = inst {
                *to = here;
            }
        }
    }

    pub fn exit(&mut self, state: DeoptState) -> ExitId {
        self.add_exit(ExitPoint { state, wrong_guess: None })
    }

    /// Adds an exit that is taken when a guess about a loop is wrong.
    pub fn guess_exit(&mut self, state: DeoptState, about: LoopId) -> ExitId {
        self.add_exit(ExitPoint { state, wrong_guess: Some(about) })
    }

    fn add_exit(&mut self, exit: ExitPoint) -> ExitId {
        self.unit.exits.push(exit);
        ExitId(self.unit.exits.len() as u32 - 1)
    }

    pub fn jump(&mut self, when: Condition, to: JumpTarget) {
        self.emit(Inst::Jump { when, to });
    }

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

    pub fn reach(&mut self, bounds: Bounds, unless_zero: Option<Temp>, exit: ExitId) {
        if !bounds.is_empty() {
            self.emit(Inst::Reach { bounds, unless_zero, exit });
        }
    }

    /// Writes a `Charge`, or merges it into a `Refuel` of the same steps just before.
    pub fn charge(&mut self, steps: Value) {
        match self.unit.insts.last_mut() {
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
            && matches!(self.unit.insts.last(), Some(Inst::Set { to: last, .. }) if *last == to)
            && self.last_target != self.next_label();
        if is_overwritten {
            self.unit.insts.pop();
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
    pub fn jump_unless_zeros(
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

    /// A cell's value as a signed number: 255 in a byte is -1.
    pub fn signed(&self, number: u32) -> i32 {
        let unused_bits = u32::BITS - self.width.bits();
        if self.width == CellWidth::One {
            (number & 1).cast_signed()
        } else {
            (number << unused_bits).cast_signed() >> unused_bits
        }
    }
}
