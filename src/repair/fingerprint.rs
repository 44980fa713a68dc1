//! Tells in constant time which edits give the same program, so that only one of them is tried.
//!
//! Each command stands for a 2×2 matrix of integers modulo 2^64, and a sequence of commands for the
//! product of their matrices. Matrix multiplication depends on order, so the product serves as a
//! hash of the sequence. Where `+-` and `<>` are to count as nothing, opposite commands get inverse
//! matrices, and so cancel in the product.
//!
//! The *fingerprint* of an edit is the edited program's product times the inverse of the unedited
//! program's. The commands after the edit are in both and cancel, so only those up to the end of
//! the edit matter. The product of those before it is kept from one edit to the next.
//!
//! Take `>++.`, and write each product as its commands. The inverse of `>+` is `-<`.
//!
//! | Edit | Edited, up to the edit's end | Unedited | Fingerprint |
//! |---|---|---|---|
//! | delete the first `+` | `>` | `>+` | `>` `-<` = `>-<` |
//! | insert `-` after the first `+` | `>+-` | `>+` | `>+-` `-<` = `>-<` |
//! | insert `-` at the start | `-` | nothing | `-` |
//!
//! So the first two edits are one candidate, and the third is another.

use super::patch::Hunk;
use crate::lang::{CellWidth, Op};

/// The seeds of the numbers in the matrices of `+` and `-`, and of `>` and `<`.
const ADDING_SEED: u64 = 0;
const MOVING_SEED: u64 = 1;

/// When two programs count as the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equivalence {
    /// They have the same commands.
    Literal,
    /// They have the same commands once dumps such as `#` are left out and pairs such as `+-` have
    /// cancelled, on cells of this width.
    Simplified(CellWidth),
}

/// Two edits of one program have the same fingerprint if they give equivalent programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(Matrix);

/// Its arithmetic wraps. Its determinant is always 1 or -1, so it has an inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Matrix {
    rows: [[u64; 2]; 2],
}

impl Matrix {
    const IDENTITY: Self = Self { rows: [[1, 0], [0, 1]] };

    /// The inverse of `upper_triangular(n)` is `upper_triangular(-n)`.
    fn upper_triangular(corner: u64) -> Self {
        Self { rows: [[1, corner], [0, 1]] }
    }

    /// The inverse of `lower_triangular(n)` is `lower_triangular(-n)`.
    fn lower_triangular(corner: u64) -> Self {
        Self { rows: [[1, 0], [corner, 1]] }
    }

    fn for_command(op: Op, equivalence: Equivalence) -> Self {
        let Equivalence::Simplified(width) = equivalence else { return Self::arbitrary(op) };
        let for_adding = arbitrary_odd_number(ADDING_SEED);
        let for_moving = arbitrary_odd_number(MOVING_SEED);
        match op {
            // On a bit, `+` undoes itself, so it gets a matrix that is its own inverse.
            Op::Increment if width == CellWidth::One => {
                Self { rows: [[1_u64.wrapping_neg(), for_adding], [0, 1]] }
            }
            Op::Increment => Self::upper_triangular(for_adding),
            Op::Decrement => Self::upper_triangular(for_adding.wrapping_neg()),
            Op::Right => Self::lower_triangular(for_moving),
            Op::Left => Self::lower_triangular(for_moving.wrapping_neg()),
            _ if op.dumps() => Self::IDENTITY,
            _ => Self::arbitrary(op),
        }
    }

    /// A matrix for a command that cancels with no other.
    fn arbitrary(op: Op) -> Self {
        // Each command has three seeds of its own, after the two for adding and moving.
        let seed = 3 * op as u64 + 2;
        Self::upper_triangular(arbitrary_odd_number(seed))
            .times(Self::lower_triangular(arbitrary_odd_number(seed + 1)))
            .times(Self::upper_triangular(arbitrary_odd_number(seed + 2)))
    }

    fn times(self, other: Self) -> Self {
        let entry = |row: usize, column: usize| {
            let first = self.rows[row][0].wrapping_mul(other.rows[0][column]);
            let second = self.rows[row][1].wrapping_mul(other.rows[1][column]);
            first.wrapping_add(second)
        };
        Self { rows: [[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]] }
    }

    fn inverse(self) -> Self {
        let [[top_left, top_right], [bottom_left, bottom_right]] = self.rows;
        let determinant =
            top_left.wrapping_mul(bottom_right).wrapping_sub(top_right.wrapping_mul(bottom_left));
        let adjugate =
            [[bottom_right, top_right.wrapping_neg()], [bottom_left.wrapping_neg(), top_left]];
        // Dividing by 1 or -1 is the same as multiplying by it.
        Self { rows: adjugate.map(|row| row.map(|entry| entry.wrapping_mul(determinant))) }
    }
}

/// Scrambles a seed. Any large odd numbers with no simple relation between them would do.
fn arbitrary_odd_number(seed: u64) -> u64 {
    (2 * seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) | 1
}

/// Computes the fingerprints of a program's edits, in one pass from its start to its end.
pub struct Fingerprinter<'a> {
    ops: &'a [Op],
    equivalence: Equivalence,
    /// How many commands come before the latest edit.
    prefix_length: usize,
    /// The product of those commands.
    prefix: Matrix,
}

impl<'a> Fingerprinter<'a> {
    pub fn new(ops: &'a [Op], equivalence: Equivalence) -> Self {
        Self { ops, equivalence, prefix_length: 0, prefix: Matrix::IDENTITY }
    }

    /// The fingerprint of the edit that replaces the commands `hunk.removed` with `hunk.added`.
    /// `None` if the edited program is equivalent to the unedited one. A hunk must not start before
    /// that of the previous call.
    pub fn fingerprint(&mut self, hunk: &Hunk) -> Option<Fingerprint> {
        self.prefix = self.prefix_times(&self.ops[self.prefix_length..hunk.removed.start]);
        self.prefix_length = hunk.removed.start;
        let edited = self.prefix_times(&hunk.added);
        let unedited = self.prefix_times(&self.ops[hunk.removed.clone()]);
        if edited == unedited {
            return None;
        }
        Some(Fingerprint(edited.times(unedited.inverse())))
    }

    /// The product of the commands before the edit, followed by `ops`.
    fn prefix_times(&self, ops: &[Op]) -> Matrix {
        let matrices = ops.iter().map(|&op| Matrix::for_command(op, self.equivalence));
        matrices.fold(self.prefix, Matrix::times)
    }
}
