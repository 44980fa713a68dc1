//! Replaces a loop by its summary where that always holds, and else gives it a shortcut.

use super::tree::{Block, End, ScanLoop, Shortcut, Transfer};
use crate::engine::ir::FuelCheck;
use crate::engine::kind::SpecialCase;
use crate::engine::options::{Options, Tallying};
use crate::engine::summary::{Flip, Summary};
use crate::lang::{CellWidth, LoopId};

pub fn loops(blocks: &mut Vec<Block>, options: &Options) {
    let mut replaced: Option<LoopId> = None;
    blocks.retain_mut(|block| {
        if let Some(id) = replaced {
            replaced.take_if(|_| block.closes(id));
            return false;
        }
        if let End::Open(head) = &mut block.end {
            match treatment(head.id, options) {
                Treatment::Replace(end) => (replaced, block.end) = (Some(head.id), end),
                Treatment::Keep(shortcut) => head.shortcut = shortcut,
            }
        }
        true
    });
}

enum Treatment {
    Replace(End),
    Keep(Option<Shortcut>),
}

fn treatment(id: LoopId, options: &Options) -> Treatment {
    let Options { context, traps, .. } = options;
    let brackets = context.program.loop_at(id);
    let fuel_check = FuelCheck::Covered;
    if !options.allows_summary(brackets) {
        return Treatment::Keep(None);
    }
    let is_unwatched = traps.watched_count() == 0;
    match context.summary(id) {
        Some(Summary::Scan(summary))
            if is_unwatched || summary.flip == Flip::Never && !traps.has_read_watches() =>
        {
            Treatment::Replace(End::Scan(ScanLoop { id, summary, fuel_check }))
        }
        Some(Summary::Counted(summary)) if summary.is_transfer() => {
            Treatment::Replace(End::Transfer(Box::new(Transfer {
                id,
                summary,
                empty: Vec::new(),
                fuel_check,
            })))
        }
        // A loop that counts a bit down has one turn at most, so a shortcut would save nothing.
        Some(Summary::Counted(summary)) if options.width() != CellWidth::One => {
            Treatment::Keep(Some(Shortcut::Counted(summary)))
        }
        _ if options.may_leap(id) && options.feedback.allows_probe(id) => {
            // A profile needs the turns of inner loops, which only leaps count.
            let path = options.feedback.steady_path(id).filter(|_| {
                options.tallying == Tallying::Off && options.uses(SpecialCase::SteadyPaths)
            });
            Treatment::Keep(Some(Shortcut::Leap(path.cloned())))
        }
        _ if is_unwatched
            && !context.tracks_moves
            && options.has_vectors()
            && options.uses(SpecialCase::Sweeps) =>
        {
            Treatment::Keep(context.sweep(id).map(Shortcut::Sweep))
        }
        _ => Treatment::Keep(None),
    }
}
