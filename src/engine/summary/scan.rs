//! Loops that look for a zero. Unlike other forms, they are recognised by their commands.

use crate::engine::offsets::Offset;
use crate::lang::{CellWidth, LoopId, Op};

/// A scan reads this far past the used cells at most, which the tape's padding allows.
pub const MAX_STRIDE: Offset = 512;

/// A loop that only travels, or on a bit tape flips each bit on its way.
#[derive(Clone, Copy, Debug)]
pub struct Scan {
    pub stride: Offset,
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

/// A scan over bits that leaves ones behind it, and a scan back over those. It is how a bit tape
/// carries: `[>]+<[+<]` adds one to the word that starts at the pointer.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub struct RoundTrip {
    pub out: (LoopId, Scan),
    /// Whether the bit at which the first scan stops is flipped.
    pub flips_far_end: bool,
    pub back: (LoopId, Scan),
}

impl RoundTrip {
    /// For each bit of the run.
    pub fn turn_steps(&self) -> u32 {
        self.out.1.turn_steps + self.back.1.turn_steps
    }
}

impl Scan {
    pub(super) fn recognise(body: &[Op], width: CellWidth) -> Option<Self> {
        let is_bits = width == CellWidth::One;
        let (moves, flip) = match body {
            [Op::Increment, _] if is_bits => (&body[1..], Flip::BeforeMove),
            [_, Op::Increment] if is_bits => (&body[..1], Flip::AfterMove),
            _ => (body, Flip::Never),
        };
        let stride = stride(moves).filter(|stride| !is_bits || stride.abs() == 1)?;
        Some(Self { stride, flip, turn_steps: body.len() as u32 + 1 })
    }
}

/// How far these commands go, if they are all the same move.
fn stride(moves: &[Op]) -> Option<Offset> {
    let sign = match moves.first()? {
        Op::Right => 1,
        Op::Left => -1,
        _ => return None,
    };
    let is_straight = moves.len() <= MAX_STRIDE as usize && moves.iter().all(|&op| op == moves[0]);
    is_straight.then(|| sign * moves.len() as Offset)
}
