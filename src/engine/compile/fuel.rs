//! Places the checks on fuel.
//!
//! *Fuel* is the number of steps that compiled code may still take. To *charge* is to subtract
//! steps from it, and to *check* is to leave if it has run out. Doing both on every step would be
//! slow, so code may run past its fuel, by fewer than [`Tuning::overrun`] steps. Every loop that
//! repeats charges and checks once a turn. This pass adds as few other checks as will keep to that
//! limit.
//!
//! For example, with 8-bit cells `[->++>+<<]` takes at most 255 turns of 9 steps, or 2,295. The
//! default overrun is 65,536, so the loop needs no check. About twenty such loops in a row use up
//! that allowance, and then a block gets a check. With 32-bit cells the loop could take billions of
//! steps, so it always checks first.

use super::tree::{Block, BlockEnd};
use crate::engine::ir::{FuelCheck, ScanInst};
use crate::engine::options::{Options, Tuning};

/// The most steps that can have been taken since the fuel was last seen to suffice.
#[derive(Clone, Copy, Default)]
struct StepsSinceCheck {
    /// Not taken from the fuel yet.
    uncharged: i64,
    /// Taken from the fuel, with no check that any is left.
    unchecked: i64,
}

pub fn place_checks(blocks: &mut Vec<Block>, Options { tuning, .. }: &Options) {
    let mut since_check = StepsSinceCheck::default();
    // For each open loop: the steps since a check at its head, and whether it repeats.
    let mut open: Vec<(StepsSinceCheck, bool)> = Vec::new();
    for block in blocks {
        let reserved_for_end = match block.end {
            // Steps are reserved for the loop's body, so that it seldom needs a check of its own.
            BlockEnd::Open(_) => tuning.overrun / 2,
            BlockEnd::Transfer(_) | BlockEnd::Scan(_) | BlockEnd::RoundTrip { .. } => {
                tuning.max_unchecked_steps()
            }
            _ => 0,
        };
        // The 1 is the step of the block's end.
        if since_check.total() + block.straight.steps + 1 + reserved_for_end >= tuning.overrun {
            block.fuel_check = FuelCheck::Needed;
            since_check = StepsSinceCheck::default();
        }
        // An end's base steps leave out the turns of its loop, which are added below.
        since_check.uncharged += block.straight.steps + block.end.base_steps();
        match &mut block.end {
            BlockEnd::Transfer(transfer) => {
                // `mask` is the largest value of a cell, and so the most turns.
                let max_steps =
                    i64::from(transfer.summary.mask) * i64::from(transfer.summary.base_steps);
                transfer.fuel_check = since_check.add_or_check(max_steps, tuning);
            }
            BlockEnd::Scan(scan) => {
                scan.fuel_check = since_check.add_or_check(
                    ScanInst::MAX_UNCHECKED_TURNS * i64::from(scan.summary.turn_steps),
                    tuning,
                );
            }
            BlockEnd::RoundTrip { summary, .. } => {
                since_check.unchecked +=
                    ScanInst::MAX_UNCHECKED_TURNS * i64::from(summary.turn_steps())
            }
            // Compiled code leaves here, for the single-step machine to run the command.
            BlockEnd::HandOver(_) => since_check.unchecked = 0,
            BlockEnd::Open(opening) => open.push((since_check, opening.repeats)),
            BlockEnd::Close(_) => {
                let (at_head, repeats) = open.pop().expect("a region holds whole compiled loops");
                // A loop that repeats has just checked, and an `if` has only charged. The loop may
                // also have been skipped, so the larger count is kept.
                let unchecked = if repeats { 0 } else { since_check.total() - at_head.uncharged };
                since_check =
                    StepsSinceCheck { unchecked: unchecked.max(at_head.unchecked), ..at_head };
            }
            BlockEnd::Nothing
            | BlockEnd::Double
            | BlockEnd::Halve
            | BlockEnd::Breakpoint(_)
            | BlockEnd::Check { .. } => {}
        }
    }
}

impl StepsSinceCheck {
    fn total(self) -> i64 {
        self.uncharged + self.unchecked
    }

    /// Accounts for a summarised loop of at most `max_steps`, and returns whether it is long enough
    /// to need a check of its own.
    fn add_or_check(&mut self, max_steps: i64, tuning: &Tuning) -> FuelCheck {
        if max_steps < tuning.max_unchecked_steps() {
            self.unchecked += max_steps;
            FuelCheck::Covered
        } else {
            self.unchecked = 0;
            FuelCheck::Needed
        }
    }
}
