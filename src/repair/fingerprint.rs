//! Tells in constant time which edits give the same program.
//!
//! Each command stands for a matrix, and a program for their product. Where `+-` is to cancel,
//! opposite commands get inverse matrices. Deleting a `+` is then the same as adding a `-` beside it.

use super::patch::Hunk;
use crate::lang::{CellWidth, Op};

/// When two programs count as the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sameness {
    /// They have the same commands.
    Literal,
    /// They do once dumps are left out and opposites have cancelled, on cells of this width.
    Simplified(CellWidth),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint([u64; 4]);

impl Fingerprint {
    const EMPTY: Self = Self([1, 0, 0, 1]);

    fn of(op: Op, sameness: Sameness) -> Self {
        // Any large odd numbers would do.
        let scrambled =
            |seed: u64| (2 * seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) | 1;
        let upper = |number: u64| Self([1, number, 0, 1]);
        let lower = |number: u64| Self([1, 0, number, 1]);
        let seed = 3 * op as u64 + 2;
        let unrelated = || {
            upper(scrambled(seed)).then(lower(scrambled(seed + 1))).then(upper(scrambled(seed + 2)))
        };
        let Sameness::Simplified(width) = sameness else { return unrelated() };
        match op {
            // A flip is its own opposite.
            Op::Increment if width == CellWidth::One => Self([u64::MAX, scrambled(0), 0, 1]),
            Op::Increment => upper(scrambled(0)),
            Op::Decrement => upper(scrambled(0).wrapping_neg()),
            Op::Right => lower(scrambled(1)),
            Op::Left => lower(scrambled(1).wrapping_neg()),
            _ if op.dumps() => Self::EMPTY,
            _ => unrelated(),
        }
    }

    fn then(self, Self([e, f, g, h]): Self) -> Self {
        let Self([a, b, c, d]) = self;
        let dot =
            |x: u64, y: u64, z: u64, w: u64| x.wrapping_mul(y).wrapping_add(z.wrapping_mul(w));
        Self([dot(a, e, b, g), dot(a, f, b, h), dot(c, e, d, g), dot(c, f, d, h)])
    }

    /// The determinant is 1 or -1, which is its own inverse.
    fn inverse(self) -> Self {
        let Self([a, b, c, d]) = self;
        let determinant = a.wrapping_mul(d).wrapping_sub(b.wrapping_mul(c));
        Self(
            [d, b.wrapping_neg(), c.wrapping_neg(), a].map(|entry| entry.wrapping_mul(determinant)),
        )
    }
}

/// Goes through a program's commands in order.
pub struct Fingerprinter<'a> {
    ops: &'a [Op],
    sameness: Sameness,
    passed: usize,
    prefix: Fingerprint,
}

impl<'a> Fingerprinter<'a> {
    pub fn new(ops: &'a [Op], sameness: Sameness) -> Self {
        Self { ops, sameness, passed: 0, prefix: Fingerprint::EMPTY }
    }

    /// The edited program over the unedited one, unless they are the same. Edits must come in
    /// order of their places.
    pub fn of(&mut self, hunk: &Hunk) -> Option<Fingerprint> {
        self.prefix = self.extended(&self.ops[self.passed..hunk.removed.start]);
        self.passed = hunk.removed.start;
        let edited = self.extended(&hunk.added);
        let unedited = self.extended(&self.ops[hunk.removed.clone()]);
        (edited != unedited).then(|| edited.then(unedited.inverse()))
    }

    fn extended(&self, ops: &[Op]) -> Fingerprint {
        ops.iter()
            .fold(self.prefix, |product, &op| product.then(Fingerprint::of(op, self.sameness)))
    }
}
