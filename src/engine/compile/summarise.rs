//! The pass that applies [loop summaries](crate::engine::summary). A loop whose summary always
//! holds is replaced by it. Any other keeps its ordinary code, and may get a [`Shortcut`] in front
//! of that: a way to do many turns at once.

use super::tree::{Block, BlockEnd, ScanLoop, Shortcut, Transfer};
use crate::engine::ir::FuelCheck;
use crate::engine::kind::Optimisation;
use crate::engine::options::{Options, Tallying};
use crate::engine::summary::{Flip, Summary};
use crate::lang::{CellWidth, LoopId};

pub fn summarise_loops(blocks: &mut Vec<Block>, options: &Options) {
    // The loop that has just been replaced, while its blocks are being dropped.
    let mut replaced: Option<LoopId> = None;
    blocks.retain_mut(|block| {
        if let Some(id) = replaced {
            if block.closes(id) {
                replaced = None;
            }
            return false;
        }
        if let BlockEnd::Open(opening) = &mut block.end {
            match choose_treatment(opening.id, options) {
                Treatment::Replace(end) => {
                    replaced = Some(opening.id);
                    block.end = end;
                }
                Treatment::Keep(shortcut) => opening.shortcut = shortcut,
            }
        }
        true
    });
}

enum Treatment {
    /// The whole loop becomes this end of a block.
    Replace(BlockEnd),
    /// The loop keeps its ordinary code, perhaps after a shortcut.
    Keep(Option<Shortcut>),
}

fn choose_treatment(id: LoopId, options: &Options) -> Treatment {
    let Options { context, traps, .. } = options;
    let brackets = context.program.loop_by_id(id);
    // A later pass decides where fuel checks are needed.
    let fuel_check = FuelCheck::Covered;
    if !options.allows_skipping_turns(brackets) {
        return Treatment::Keep(None);
    }
    let is_unwatched = traps.watched_count() == 0;
    match context.summary(id) {
        // A scan over bits may flip those that it passes, as `[+>]` does.
        Some(Summary::Scan(summary))
            if is_unwatched || (summary.flip == Flip::Never && !traps.has_read_watches()) =>
        {
            Treatment::Replace(BlockEnd::Scan(ScanLoop { id, summary, fuel_check }))
        }
        Some(Summary::Counted(summary)) if summary.is_transfer() => {
            Treatment::Replace(BlockEnd::Transfer(Box::new(Transfer {
                id,
                summary,
                zero_cells: Vec::new(),
                fuel_check,
            })))
        }
        // A loop that counts a bit down has one turn at most, so a shortcut would save nothing.
        Some(Summary::Counted(summary)) if options.width() != CellWidth::One => {
            Treatment::Keep(Some(Shortcut::Counted(summary)))
        }
        _ => Treatment::Keep(leap_or_sweep(id, options)),
    }
}

/// The shortcut for a loop that has no usable summary, if one applies. For a leap, that is a probe
/// (a countdown to the next attempt), and perhaps code for the *steady path*: the way through the
/// body that leaps have taken most.
fn leap_or_sweep(id: LoopId, options: &Options) -> Option<Shortcut> {
    // The feedback is what earlier runs of this region have shown, such as that leaps keep failing.
    if options.may_leap(id) && options.feedback.allows_probe(id) {
        // A profile needs the turns of inner loops, which a compiled path does not count.
        let compiles_path =
            options.tallying == Tallying::Off && options.is_enabled(Optimisation::SteadyPaths);
        let path = if compiles_path { options.feedback.steady_path(id).cloned() } else { None };
        return Some(Shortcut::Leap(path));
    }
    // `checks_moves` is set when the pointer must stay in a range.
    let may_sweep = options.traps.watched_count() == 0
        && !options.context.checks_moves
        && options.has_vectors()
        && options.is_enabled(Optimisation::Sweeps);
    if may_sweep { options.context.sweep(id).map(Shortcut::Sweep) } else { None }
}
