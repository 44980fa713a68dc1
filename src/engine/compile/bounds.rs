//! Places the bounds checks, which keep compiled code on the tape and keep the range of used cells
//! exact.
//!
//! Before code touches a cell that may not be in use yet, a *bounds check* compares it with the
//! ends of the used cells, and widens them or leaves. This pass goes through the blocks in order,
//! tracks which offsets are *known* to be in use, and places a check only for the others.
//!
//! For example, `>>+<<[->+<]` first checks offsets 0 to 2. The cell at offset 1 lies between them,
//! so the loop needs no check. A loop that *travels*, or ends a turn on another cell than it began
//! on, loses what is known of the side that it moves towards. So `[>+>]` checks its right side on
//! every turn, and never its left.
//!
//! Two more facts spare many checks. The tape is padded with zeros, so a cell near a used one can
//! be read at any time. And a cell that is not zero is in use.
//!
//! A `Bounds` is a range of offsets, in which either end may be missing. `needed.beyond(known)`
//! keeps the ends of `needed` that `known` does not cover, and so still need a check.

use super::motion::{LoopMotion, loses_the_pointer, motions};
use super::tree::{Block, BlockEnd, LoopOpening, Shortcut};
use crate::engine::ir::CellCondition;
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::options::{CodeTarget, Options};
use crate::engine::summary::MAX_STRIDE;

#[expect(clippy::ptr_arg, reason = "every pass has the same signature")]
pub fn place_checks(blocks: &mut Vec<Block>, options: &Options) {
    let mut pass = Placement { options, known: Bounds::default(), open: Vec::new() };
    let mut just_closed: Option<OpenLoop> = None;
    for (index, motion) in motions(blocks).into_iter().enumerate() {
        pass.check_straight(&mut blocks[index]);
        // After a travelling loop less is known than before it, so a run that skips the loop may
        // not need the check that follows it.
        if let Some(closed) = just_closed {
            let is_needless = blocks[index].bounds_check.beyond(closed.known_before).is_empty();
            if let BlockEnd::Open(opening) = &mut blocks[closed.index].end {
                opening.skips_next_check = is_needless;
            }
        }
        if let [Block { end: BlockEnd::Open(opening), .. }, later @ ..] = &mut blocks[index..] {
            pass.check_before_loop(opening, later, motion);
        }
        just_closed = pass.check_end(&mut blocks[index].end, index, motion);
    }
}

struct Placement<'a> {
    options: &'a Options<'a>,
    /// The cells that are known to be in use, by their offset from the pointer.
    known: Bounds,
    /// The loops that the pass is inside, outermost first.
    open: Vec<OpenLoop>,
}

struct OpenLoop {
    /// The block that ends in its opening bracket.
    index: usize,
    runs_while: CellCondition,
    /// What was known at its opening bracket.
    known_before: Bounds,
    /// What every turn assumes at its start. `None` if the loop never repeats.
    known_at_head: Option<Bounds>,
}

impl Placement<'_> {
    /// Places one check for the block's straight commands, and for the cell that its end tests if
    /// that needs one.
    fn check_straight(&mut self, block: &mut Block) {
        let reach = block.straight.reach;
        let end_offset = block.straight.stride;
        let is_readable = self.is_readable(end_offset, self.known.union(reach));
        // What the block's end needs to have checked.
        let tested = match &mut block.end {
            BlockEnd::Open(_) | BlockEnd::Transfer(_) => Bounds::at(end_offset),
            // A scan checks the side ahead of it when it stops, and that covers its first cell.
            BlockEnd::Scan(scan) if is_readable => {
                side_behind(Bounds::at(end_offset), scan.summary.stride)
            }
            BlockEnd::Close(_) if is_readable && self.can_check_after_loop(reach, end_offset) => {
                Bounds::default()
            }
            BlockEnd::Scan(_) | BlockEnd::Close(_) => Bounds::at(end_offset),
            // Only its first bit is checked here. It has separate checks for its far end and for
            // its home, the bit at which it ends.
            BlockEnd::RoundTrip { .. } => Bounds::at(end_offset + 1),
            // The code goes on past a breakpoint if the cell has one of the `passing_values`.
            BlockEnd::Breakpoint(passing_values) => {
                // If the cell cannot be read safely, the code always leaves here.
                if !is_readable {
                    *passing_values = None;
                }
                Bounds::default()
            }
            // The check of an assertion, which may read the cell.
            BlockEnd::Check { is_readable: check_can_read, .. } => {
                *check_can_read = is_readable;
                Bounds::default()
            }
            BlockEnd::Nothing | BlockEnd::Double | BlockEnd::Halve | BlockEnd::HandOver(_) => {
                Bounds::default()
            }
        };
        block.assumes = self.known;
        block.bounds_check = reach.union(tested).beyond(self.known);
        self.known = self.known.union(block.bounds_check).shifted(-end_offset);
    }

    /// Whether the cell is in use, or at least within the tape's padding.
    fn is_readable(&self, at: Offset, known: Bounds) -> bool {
        // The checks also keep the pointer in its range, if it has one, so none may be put off.
        let padding = if self.options.context.checks_moves { 0 } else { MAX_STRIDE };
        let padded = Bounds {
            low: known.low.map(|low| low - padding),
            high: known.high.map(|high| high + padding),
        };
        Bounds::at(at).beyond(padded).is_empty()
    }

    /// Whether the cell at a closing bracket is best checked only when it turns out to be zero.
    fn can_check_after_loop(&self, reach: Bounds, at: Offset) -> bool {
        let needed = reach.beyond(self.known);
        let unknown = Bounds::at(at).beyond(self.known);
        // A check on every turn is free if the block has one on that side anyway.
        let is_free = (unknown.low.is_some() && needed.low.is_some())
            || (unknown.high.is_some() && needed.high.is_some());
        !is_free && self.open.last().is_some_and(|open| open.runs_while == CellCondition::NonZero)
    }

    /// Places the checks of a block's end, and updates what is known. Returns the loop that closes
    /// there, if one does.
    fn check_end(
        &mut self,
        end: &mut BlockEnd,
        index: usize,
        motion: LoopMotion,
    ) -> Option<OpenLoop> {
        match end {
            BlockEnd::Transfer(transfer) => {
                // From here on, a summary's reach is only the part that still needs a check.
                transfer.summary.reach = transfer.summary.reach.beyond(self.known)
            }
            BlockEnd::Scan(scan) => {
                self.known = side_behind(self.known, scan.summary.stride).union(Bounds::at(0))
            }
            // `HandOver` leaves a command to the single-step machine. After some commands, the
            // pointer may be anywhere.
            BlockEnd::HandOver(Some(op)) if loses_the_pointer(*op) => {
                self.known = Bounds::default()
            }
            // Any other command but a dump uses the cell under the pointer.
            BlockEnd::HandOver(Some(op)) if !op.dumps() => {
                self.known = self.known.union(Bounds::at(0))
            }
            BlockEnd::RoundTrip { home_check, .. } => {
                *home_check = Bounds::at(0).beyond(self.known);
                self.known = self.known.union(*home_check);
            }
            BlockEnd::Open(opening) => self.open_loop(opening, index, motion),
            BlockEnd::Close(closing) => {
                let open = self.open.pop().expect("a region holds whole compiled loops");
                closing.bounds_check = Bounds::at(0).beyond(self.known);
                self.known = self.known.union(closing.bounds_check);
                let unproved = open.known_at_head.unwrap_or_default().beyond(self.known);
                assert!(unproved.is_empty(), "the next turn relies on bounds that this one lost");
                self.known = self.known.intersection(open.known_before);
                return Some(open);
            }
            BlockEnd::Nothing
            | BlockEnd::Double
            | BlockEnd::Halve
            | BlockEnd::Breakpoint(_)
            | BlockEnd::Check { .. }
            | BlockEnd::HandOver(_) => {}
        }
        None
    }

    /// For a loop with no branches, guesses that the cells which a turn may reach are in use
    /// already, on the sides that it does not travel towards. One check before the loop then
    /// replaces a check on each turn.
    fn check_before_loop(&mut self, opening: &mut LoopOpening, body: &[Block], motion: LoopMotion) {
        // A `shortcut` is a way to do many turns at once.
        let runs_turn_by_turn =
            opening.repeats && !matches!(opening.shortcut, Some(Shortcut::Counted(_)));
        // `feedback` stops the guessing for a loop whose guesses have been wrong too often.
        if runs_turn_by_turn
            && self.options.target == CodeTarget::Native
            && self.options.feedback.allows_guess(opening.id)
        {
            opening.guess = still_true_after(motion, reach_of_a_turn(body).unwrap_or_default())
                .beyond(self.known);
            self.known = self.known.union(opening.guess);
        }
    }

    /// Keeps only what is known on every turn, and notes the loop as open.
    fn open_loop(&mut self, opening: &mut LoopOpening, index: usize, motion: LoopMotion) {
        let known_before = self.known;
        if opening.repeats {
            self.known = still_true_after(motion, known_before).union(Bounds::at(0));
        }
        if let Some(Shortcut::Counted(summary)) = &mut opening.shortcut {
            summary.reach = summary.reach.beyond(self.known);
        }
        let known_at_head = opening.repeats.then_some(self.known);
        self.open.push(OpenLoop {
            index,
            runs_while: opening.runs_while,
            known_before,
            known_at_head,
        });
    }
}

/// Keeps only the side of the bounds that a scan with this stride moves away from.
fn side_behind(bounds: Bounds, stride: Offset) -> Bounds {
    Bounds {
        low: if stride > 0 { bounds.low } else { None },
        high: if stride < 0 { bounds.high } else { None },
    }
}

/// Keeps only the sides of the bounds that stay true however far the pointer travels in these
/// directions.
fn still_true_after(motion: LoopMotion, bounds: Bounds) -> Bounds {
    Bounds {
        low: if motion.left { None } else { bounds.low },
        high: if motion.right { None } else { bounds.high },
    }
}

/// All that a turn may reach, for the loop whose body starts with these blocks. `None` if it has
/// branches, scans or commands that leave.
fn reach_of_a_turn(body: &[Block]) -> Option<Bounds> {
    let mut reach = Bounds::default();
    let mut at = 0;
    for block in body {
        reach = reach.union(block.straight.reach.shifted(at));
        at += block.straight.stride;
        match &block.end {
            BlockEnd::Close(_) => return Some(reach),
            BlockEnd::Transfer(transfer) => reach = reach.union(transfer.summary.reach.shifted(at)),
            BlockEnd::Nothing | BlockEnd::Double | BlockEnd::Halve => {}
            _ => break,
        }
    }
    None
}
