//! Recognises scans: loops such as `[>>]` that look for a zero. Unlike other summaries, they are
//! recognised by their commands.

use crate::engine::offsets::Offset;
use crate::lang::{CellWidth, LoopId, Op};

/// The longest stride of a scan. It is also how far past the used cells compiled code may read,
/// which the tape's padding of zeros allows.
pub const MAX_STRIDE: Offset = 512;

/// A loop that only moves, or on a bit tape also flips each bit on its way.
#[derive(Clone, Copy, Debug)]
pub struct Scan {
    /// How far one turn moves the pointer.
    pub stride: Offset,
    pub flip: Flip,
    /// The steps of one turn, with its closing bracket.
    pub turn_steps: u32,
}

/// When a scan over bits flips the bit under the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flip {
    Never,
    /// `[+>]` clears a run of ones.
    BeforeMove,
    /// `[>+]` fills a run of zeros, and clears the one after it.
    AfterMove,
}

/// A scan to the right over bits that leaves ones behind it, and a scan back over those. This is
/// how a program adds with carry on a bit tape: `[>]+<[+<]` adds one to the number that starts at
/// the pointer.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub struct RoundTrip {
    pub out_loop: LoopId,
    /// The scan to the right.
    pub out: Scan,
    /// Whether the bit at which the first scan stops is flipped.
    pub flips_far_end: bool,
    pub back_loop: LoopId,
    /// The scan back to the left.
    pub back: Scan,
}

impl RoundTrip {
    /// The steps for each bit that is passed, going out and coming back.
    pub fn turn_steps(&self) -> u32 {
        self.out.turn_steps + self.back.turn_steps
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
        let stride = stride(moves)?;
        if is_bits && stride.abs() != 1 {
            return None;
        }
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
    if moves.len() > MAX_STRIDE as usize || moves.iter().any(|&op| op != moves[0]) {
        return None;
    }
    Some(sign * moves.len() as Offset)
}
