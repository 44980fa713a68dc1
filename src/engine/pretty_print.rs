//! Prints the compiler's tree and the IR as text, for the snapshot tests that show what a piece of
//! program becomes.
//!
//! `[2]` is the cell two to the right: in the tree, of the pointer at the block's start, and in the
//! IR, of the pointer register. A `>` after an instruction's number marks an entry point.
//!
//! The *tree* is the compiler's form of a region before the IR. Each of its *blocks* is some
//! *straight* commands, which only move and add, and then an end that does more. A loop's
//! *shortcut* is a way to do many of its turns at once. A bounds check is printed as `check` in the
//! tree, and as `reach` in the IR.

use std::fmt::{self, Display, Formatter};

use super::compile::tree::{Block, BlockEnd, Shortcut};
use super::ir::{
    CellCondition, Condition, ExitId, FuelCheck, Inst, JumpTarget, Location, LoopTest, RegionIr,
    Temp, Value,
};
use super::offsets::Bounds;
use super::summary::{Affine, Counted};

impl Display for Block {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut parts = Vec::new();
        if self.fuel_check == FuelCheck::Needed {
            parts.push("check fuel".to_owned());
        }
        if !self.bounds_check.is_empty() {
            parts.push(format!("check {}", self.bounds_check));
        }
        parts.extend(self.straight.changes.iter().map(|change| match change.result {
            Some(result) => format!("[{}] = {result}", change.at),
            None => format!("[{}] += {}", change.at, change.total),
        }));
        if self.straight.stride != 0 {
            parts.push(format!("move {}", self.straight.stride));
        }
        parts.push(self.end.to_string());
        formatter.write_str(&parts.join("; "))
    }
}

impl Display for BlockEnd {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open(opening) => {
                formatter.write_str(if opening.repeats { "while {" } else { "if {" })?;
                match &opening.shortcut {
                    Some(Shortcut::Counted(summary)) => {
                        write!(formatter, " or all turns of {summary}")
                    }
                    Some(Shortcut::Sweep(_)) => formatter.write_str(" or sweep"),
                    Some(Shortcut::Leap(_)) => formatter.write_str(" or leap"),
                    None => Ok(()),
                }
            }
            Self::Close(_) => formatter.write_str("}"),
            Self::Transfer(transfer) => {
                write!(
                    formatter,
                    "transfer {}{}",
                    transfer.summary,
                    fuel_check_suffix(transfer.fuel_check)
                )
            }
            Self::Scan(scan) => {
                write!(
                    formatter,
                    "scan by {}{}",
                    scan.summary.stride,
                    fuel_check_suffix(scan.fuel_check)
                )
            }
            Self::HandOver(_) => formatter.write_str("leave"),
            other => write!(formatter, "{other:?}"),
        }
    }
}

impl Display for RegionIr {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for (index, inst) in self.insts.iter().enumerate() {
            if matches!(inst, Inst::Repeat { .. } | Inst::Join { .. }) {
                depth -= 1;
            }
            let is_entry = self.entry_points.iter().any(|entry| entry.label.0 as usize == index);
            let mark = if is_entry { '>' } else { ' ' };
            let indent = "  ".repeat(depth);
            writeln!(formatter, "{index:3}{mark} {indent}{}", self.describe(inst))?;
            if matches!(inst, Inst::Enter { .. }) {
                depth += 1;
            }
        }
        Ok(())
    }
}

impl RegionIr {
    fn describe(&self, inst: &Inst) -> String {
        let leave =
            |exit: ExitId| format!("leave at command {}", self.exits[exit.0 as usize].state.pc.0);
        match *inst {
            Inst::Load { to, at } => format!("{to:?} = [{at}]"),
            Inst::Set { to, value } => format!("{to} = {value}"),
            Inst::Add { to, value } => format!("{to} += {value}"),
            Inst::Multiply { to, by, .. } => format!("{to:?} *= {by:?}"),
            Inst::Min { temp, to } => format!("{temp:?} = min({temp:?}, {to:?})"),
            Inst::Wrap(temp) => format!("wrap {temp:?}"),
            Inst::ShiftRight { temp, bits } => format!("{temp:?} >>= {bits}"),
            Inst::Charge(steps) => format!("charge {steps}"),
            Inst::ChargeOrLeave { steps, exit } => format!("charge {steps}, or {}", leave(exit)),
            Inst::Refuel { steps, exit } => format!("refuel for {steps:?}, or {}", leave(exit)),
            Inst::RefuelAndCharge { steps, exit } => {
                format!("refuel for and charge {steps:?}, or {}", leave(exit))
            }
            Inst::Tally { id, turns } => format!("tally {turns:?} for loop {}", id.0),
            Inst::MarkUsed { bounds, unless_zero, exit } => {
                format!("{}reach {bounds}, or {}", unless_zero_prefix(unless_zero), leave(exit))
            }
            Inst::Jump { ref when, to: JumpTarget::Exit(exit) } => {
                format!("{when}{}", leave(exit))
            }
            Inst::Jump { ref when, to: JumpTarget::Label(label) } => {
                format!("{when}go to {}", label.0)
            }
            Inst::Enter { test, .. } => format!("if {test}"),
            Inst::Probe { exit, .. } => format!("now and then {}, to leap", leave(exit)),
            Inst::CountTurns { turns, .. } => format!("turn += {turns:?}"),
            Inst::Repeat { test, steps, stride, .. } => {
                format!("charge {steps} or leave, move {stride}, again if {test}")
            }
            Inst::Join { steps, stride } => format!("charge {steps}, move {stride}"),
            Inst::Scan(ref scan) => {
                format!(
                    "scan from [{}] by {}{}",
                    scan.from,
                    scan.summary.stride,
                    fuel_check_suffix(scan.fuel_check)
                )
            }
            Inst::Sweep(ref sweep) => {
                let shift =
                    sweep.summary.shift.as_ref().map(|shift| format!(", shifting [{}]", shift.to));
                format!(
                    "sweep by {}, adding {:?}{}",
                    sweep.summary.stride,
                    sweep.summary.deltas,
                    shift.unwrap_or_default()
                )
            }
            // A scan over bits to the right, and another back to the bit `home`.
            Inst::RoundTrip(ref trip) => {
                format!("round trip from [{}], or {}", trip.home, leave(trip.exit))
            }
        }
    }
}

fn fuel_check_suffix(check: FuelCheck) -> &'static str {
    if check == FuelCheck::Needed { ", fuel checked" } else { "" }
}

fn unless_zero_prefix(unless_zero: Option<Temp>) -> String {
    unless_zero.map(|temp| format!("if {temp:?} != 0, ")).unwrap_or_default()
}

impl Display for Condition {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Always => Ok(()),
            Self::Zero(location) => write!(formatter, "if {location} == 0, "),
            Self::NonZero(location) => write!(formatter, "if {location} != 0, "),
            Self::ValueOutside { at, low, high } => {
                write!(formatter, "unless {low} <= [{at}] <= {high}, ")
            }
            Self::NotTapeCell { at, cell } => write!(formatter, "unless [{at}] is cell {cell}, "),
            Self::AnyUnused(bounds) => write!(formatter, "unless {bounds} is used, "),
            Self::Watched { cells, unless_zero } => {
                write!(formatter, "{}if {cells:?} is watched, ", unless_zero_prefix(*unless_zero))
            }
        }
    }
}

impl Display for Location {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cell(at) => write!(formatter, "[{at}]"),
            Self::Temp(temp) => write!(formatter, "{temp:?}"),
        }
    }
}

impl Display for Value {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(constant) => write!(formatter, "{constant}"),
            Self::Times(temp, 1) => write!(formatter, "{temp:?}"),
            Self::Times(temp, factor) => write!(formatter, "{factor} × {temp:?}"),
        }
    }
}

impl Display for Counted {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let deltas = self.deltas.iter().map(|(at, delta)| format!("[{at}] += {delta}"));
        let must_be_zero = self.must_be_zero.iter().map(|formula| format!("if {formula} == 0"));
        write!(formatter, "({})", deltas.chain(must_be_zero).collect::<Vec<_>>().join(", "))
    }
}

impl Display for LoopTest {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "[{}] {} 0",
            self.at,
            if self.runs_while == CellCondition::Zero { "==" } else { "!=" }
        )
    }
}

impl Display for Bounds {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let [low, high] =
            [self.low, self.high].map(|end| end.map(|at| at.to_string()).unwrap_or_default());
        write!(formatter, "[{low}..{high}]")
    }
}

impl Display for Affine {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let terms = self.terms.iter().map(|(at, factor)| format!("{factor} × [{at}]"));
        let constant =
            (self.constant != 0 || self.terms.is_empty()).then(|| self.constant.to_string());
        formatter.write_str(&terms.chain(constant).collect::<Vec<_>>().join(" + "))
    }
}
