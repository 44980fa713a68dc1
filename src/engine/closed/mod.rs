//! Finds loops whose turns can be done all at once, with their exact cost.

mod affine;
mod linear;

pub use affine::Affine;
pub use linear::Linear;

use super::ir::Rel;
use crate::lang::{CellWidth, Loop, Op, Program, Rules};
use crate::vm::DumpPolicy;

/// A scan reads this far past the used cells at most, which the tape's padding allows.
pub const MAX_STRIDE: Rel = 512;

#[derive(Clone, Debug)]
pub enum ClosedForm {
    Linear(Linear),
    Scan(Scan),
}

/// A loop that only travels, or on a bit tape flips each bit on its way.
#[derive(Clone, Copy, Debug)]
pub struct Scan {
    pub stride: Rel,
    pub flip: Flip,
    pub turn_steps: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flip {
    Never,
    /// `[+>]` clears a run of ones.
    BeforeMove,
    /// `[>+]` fills a run of zeros, and clears the one after it.
    AfterMove,
}

/// A loop such as `[->>]`, which adds to each cell that it passes.
#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    pub amount: u32,
    pub stride: Rel,
    pub turn_steps: u32,
}

/// What, besides its commands, decides a loop's form.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub program: &'a Program,
    pub rules: &'a Rules,
    pub dumps: DumpPolicy,
    /// Whether a cell counts as reached when the pointer only passes over it.
    pub tracks_moves: bool,
}

impl Setting<'_> {
    /// Whether the command is a step and nothing more.
    pub fn is_silent(&self, op: Op) -> bool {
        op == Op::DumpCells && !self.dumps.keeps(op)
    }

    pub fn closed_form(&self, pair: &Loop) -> Option<ClosedForm> {
        if self.program.op(pair.open) != Some(Op::Open) {
            return None;
        }
        let scan = self.scan(pair).map(ClosedForm::Scan);
        scan.or_else(|| Linear::of(pair, self).map(ClosedForm::Linear))
    }

    pub fn sweep(&self, pair: &Loop) -> Option<Sweep> {
        let body = self.body(pair);
        let adds = body.iter().take_while(|op| matches!(op, Op::Increment | Op::Decrement));
        let (count, amount) = adds.fold((0, 0u32), |(count, amount), &op| {
            (count + 1, amount.wrapping_add(if op == Op::Increment { 1 } else { u32::MAX }))
        });
        let is_sweep =
            self.program.op(pair.open) == Some(Op::Open) && self.rules.width != CellWidth::One;
        is_sweep.then_some(Sweep {
            amount: amount & self.rules.width.max(),
            stride: stride(&body[count..])?,
            turn_steps: pair.length(),
        })
    }

    fn scan(&self, pair: &Loop) -> Option<Scan> {
        let body = self.body(pair);
        let is_bits = self.rules.width == CellWidth::One;
        let (moves, flip) = match body {
            [Op::Increment, _] if is_bits => (&body[1..], Flip::BeforeMove),
            [_, Op::Increment] if is_bits => (&body[..1], Flip::AfterMove),
            _ => (body, Flip::Never),
        };
        Some(Scan {
            stride: stride(moves).filter(|stride| !is_bits || stride.abs() == 1)?,
            flip,
            turn_steps: pair.length(),
        })
    }

    fn body(&self, pair: &Loop) -> &[Op] {
        &self.program.ops()[pair.head().index()..pair.close.index()]
    }
}

/// How far these commands go, if they are all the same move.
fn stride(moves: &[Op]) -> Option<Rel> {
    let sign = match moves.first()? {
        Op::Right => 1,
        Op::Left => -1,
        _ => return None,
    };
    let is_straight = moves.len() <= MAX_STRIDE as usize && moves.iter().all(|&op| op == moves[0]);
    is_straight.then(|| sign * moves.len() as Rel)
}

/// The number that an odd number must be multiplied by to give 1, in wrapping arithmetic.
pub fn inverse(odd: u64) -> u64 {
    // Newton's method: each round doubles the number of correct low bits.
    (0..5).fold(odd, |guess, _| guess.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(guess))))
}
