//! Joins a scan over bits with the scan that comes back, as in `[>]+<[+<]`, so that both become
//! arithmetic on one word.
//!
//! The code guesses that the second scan stops just left of where the first began, and leaves if it
//! would not. So the pointer's offset stays known.
//!
//! The *far end* is the bit at which the pointer turns back. A scan may flip bits as it goes:
//! `[+>]` does so before its move, and `[>+]` after.

use super::tree::{Block, BlockEnd, StraightCode};
use crate::engine::ir::ScanInst;
use crate::engine::kind::Optimisation;
use crate::engine::offsets::Bounds;
use crate::engine::options::{CodeTarget, Options};
use crate::engine::summary::{Flip, RoundTrip};
use crate::lang::CellWidth;

pub fn join(blocks: &mut Vec<Block>, options: &Options) {
    // No watch or limit on the pointer needs to see the bits on the way.
    let is_unobserved = options.traps.watched_count() == 0 && !options.context.checks_moves;
    let has_native_bits = options.target == CodeTarget::Native && options.width() == CellWidth::One;
    if !(has_native_bits && is_unobserved && options.is_enabled(Optimisation::RoundTrips)) {
        return;
    }
    // `dedup_by` passes each block with the one before it, and drops the later if they were joined.
    blocks.dedup_by(|back, out| {
        let Some(summary) = recognise(&out.end, &back.straight, &back.end) else { return false };
        // The commands between the scans, and both opening brackets.
        let base_steps = back.straight.steps + 2;
        let max_steps =
            base_steps + ScanInst::MAX_UNCHECKED_TURNS * i64::from(summary.turn_steps());
        // The fuel is not checked on the way, and the guess must not have been wrong too often.
        let is_joined = max_steps < options.tuning.max_unchecked_steps()
            && options.feedback.allows_guess(summary.out_loop);
        if is_joined {
            // A round trip's offsets are from its home: the bit left of its start, where it ends.
            out.straight.stride -= 1;
            out.end = BlockEnd::RoundTrip { summary, base_steps, home_check: Bounds::default() };
        }
        is_joined
    });
}

/// The round trip that two block ends make with the commands between them, if they make one. `out`
/// is the scan to the right, and `back` the scan to the left.
fn recognise(out: &BlockEnd, between: &StraightCode, back: &BlockEnd) -> Option<RoundTrip> {
    let (BlockEnd::Scan(out), BlockEnd::Scan(back)) = (out, back) else { return None };
    let flips = match between.changes[..] {
        [] => 0,
        [change] if change.at == 0 => change.total,
        _ => return None,
    };
    let is_retraced = [out.summary.stride, between.stride, back.summary.stride] == [1, -1, -1]
        && out.summary.flip != Flip::BeforeMove
        && back.summary.flip != Flip::AfterMove;
    // A detour to the left could fall off the tape.
    let is_direct = between.reach.low.is_none_or(|low| low >= -1);
    (is_retraced && is_direct).then_some(RoundTrip {
        out_loop: out.id,
        out: out.summary,
        flips_far_end: flips % 2 != 0,
        back_loop: back.id,
        back: back.summary,
    })
}
