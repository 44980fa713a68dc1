//! Finds the directions in which each loop can move the pointer from one turn to the next, for
//! [`super::bounds`].

use super::tree::{Block, BlockEnd};
use crate::engine::offsets::Offset;
use crate::lang::Op;

/// Whether a turn may end to the left of where it began, and whether to the right.
#[derive(Clone, Copy, Debug, Default)]
pub struct LoopMotion {
    pub left: bool,
    pub right: bool,
}

impl LoopMotion {
    fn from_stride(stride: Offset) -> Self {
        Self { left: stride < 0, right: stride > 0 }
    }

    fn union(self, other: Self) -> Self {
        Self { left: self.left || other.left, right: self.right || other.right }
    }
}

/// Whether the pointer may be anywhere once this command has been handed over (`HandOver`) to the
/// single-step machine.
pub fn loses_the_pointer(op: Op) -> bool {
    op.is_bracket() || matches!(op, Op::DoublePointer | Op::HalvePointer)
}

/// The motion of each loop, at the index of the block that ends in its opening bracket.
pub fn motions(blocks: &[Block]) -> Vec<LoopMotion> {
    let mut motions = vec![LoopMotion::default(); blocks.len()];
    // For each open loop: the block that ends in its opening bracket, and the net move of its
    // commands so far.
    let mut open: Vec<(usize, Offset)> = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        if let Some((_, stride)) = open.last_mut() {
            *stride += block.straight.stride;
        }
        let inner_motion = match block.end {
            BlockEnd::Open(_) => {
                open.push((index, 0));
                continue;
            }
            BlockEnd::Close(_) => {
                let (opening, stride) = open.pop().expect("a region holds whole compiled loops");
                motions[opening] = motions[opening].union(LoopMotion::from_stride(stride));
                motions[opening]
            }
            BlockEnd::Scan(scan) => LoopMotion::from_stride(scan.summary.stride),
            BlockEnd::HandOver(Some(op)) if loses_the_pointer(op) => {
                LoopMotion { left: true, right: true }
            }
            _ => continue,
        };
        if let Some(&(opening, _)) = open.last() {
            motions[opening] = motions[opening].union(inner_motion);
        }
    }
    motions
}
