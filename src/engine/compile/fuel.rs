//! Places the checks on fuel. Every loop that repeats has one for each turn. This adds as few more
//! as will keep code from running [`Tuning::overrun`] steps past its fuel.

use super::tree::{Block, End};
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
    // The debt at the head of each open loop, and whether the loop repeats.
    let mut open: Vec<(StepsSinceCheck, bool)> = Vec::new();
    for block in blocks {
        let room_for_end = match block.end {
            // Room for the loop's body, so that it seldom needs a check of its own.
            End::Open(_) => tuning.overrun / 2,
            End::Transfer(_) | End::Scan(_) | End::RoundTrip { .. } => tuning.max_unchecked_steps(),
            _ => 0,
        };
        if since_check.total() + block.straight.steps + 1 + room_for_end >= tuning.overrun {
            block.fuel_check = FuelCheck::Needed;
            since_check = StepsSinceCheck::default();
        }
        since_check.uncharged += block.straight.steps + block.end.base_steps();
        match &mut block.end {
            End::Transfer(transfer) => {
                let most =
                    i64::from(transfer.summary.mask) * i64::from(transfer.summary.base_steps);
                transfer.fuel_check = since_check.cover(most, tuning);
            }
            End::Scan(scan) => {
                scan.fuel_check =
                    since_check.cover(ScanInst::SHORT * i64::from(scan.summary.turn_steps), tuning);
            }
            End::RoundTrip { summary, .. } => {
                since_check.unchecked += ScanInst::SHORT * i64::from(summary.turn_steps())
            }
            End::HandOver(_) => since_check.unchecked = 0,
            End::Open(head) => open.push((since_check, head.repeats)),
            End::Close(_) => {
                let (at_head, repeats) = open.pop().expect("a region holds whole compiled loops");
                let unchecked = if repeats { 0 } else { since_check.total() - at_head.uncharged };
                since_check =
                    StepsSinceCheck { unchecked: unchecked.max(at_head.unchecked), ..at_head };
            }
            End::Nothing | End::Double | End::Halve | End::Breakpoint(_) | End::Check { .. } => {}
        }
    }
}

impl StepsSinceCheck {
    fn total(self) -> i64 {
        self.uncharged + self.unchecked
    }

    /// Adds up to so many steps to the debt, unless they are enough to need their own check.
    fn cover(&mut self, max_steps: i64, tuning: &Tuning) -> FuelCheck {
        if max_steps < tuning.max_unchecked_steps() {
            self.unchecked += max_steps;
            FuelCheck::Covered
        } else {
            self.unchecked = 0;
            FuelCheck::Needed
        }
    }
}
