//! The IR as text, for reading what a piece of program becomes.
//!
//! `[2]` is the cell two to the right of the pointer register.

use std::fmt::{self, Display, Formatter};

use super::closed::Affine;
use super::ir::{Bounds, Direction, ExitId, FuelCheck, Inst, RunsOn, Test, Unit};

impl Display for Unit {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for (index, inst) in self.insts.iter().enumerate() {
            depth -= usize::from(matches!(inst, Inst::Repeat { .. } | Inst::Join { .. }));
            let entry = if self.gates.iter().any(|gate| gate.label.0 as usize == index) {
                '>'
            } else {
                ' '
            };
            writeln!(formatter, "{entry} {}{}", "  ".repeat(depth), self.words(inst))?;
            depth += usize::from(matches!(inst, Inst::Enter { .. }));
        }
        Ok(())
    }
}

impl Unit {
    fn words(&self, inst: &Inst) -> String {
        let leave = |exit: ExitId| format!("leave at command {}", self.exits[exit.0 as usize].pc.0);
        let checked = |check| if check == FuelCheck::Needed { ", fuel checked" } else { "" };
        match *inst {
            Inst::Add { at, amount } => format!("[{at}] += {amount}"),
            Inst::Set { at, value } => format!("[{at}] = {value}"),
            Inst::Shift { at, direction: Direction::Left } => format!("[{at}] <<= 1"),
            Inst::Shift { at, direction: Direction::Right } => format!("[{at}] >>= 1"),
            Inst::Reach { bounds, exit } => format!("reach {bounds}, or {}", leave(exit)),
            Inst::Unwatched { at, exit } => format!("if [{at}] is watched, {}", leave(exit)),
            Inst::Within { at, low, high, exit } => {
                format!("unless {low} <= [{at}] <= {high}, {}", leave(exit))
            }
            Inst::Spend { steps, exit } => format!("spend {steps}, or {}", leave(exit)),
            Inst::Tally { id, turns } => format!("tally {turns} for loop {}", id.0),
            Inst::Enter { test, .. } => format!("if {test}"),
            Inst::Probe { exit, .. } => format!("now and then {}, to leap", leave(exit)),
            Inst::Repeat { test, steps, stride, .. } => {
                format!("spend {steps}, move {stride}, again if {test}")
            }
            Inst::Join { steps, stride } => format!("spend {steps}, move {stride}"),
            Inst::Transfer(ref transfer) => {
                let targets = transfer
                    .targets
                    .iter()
                    .map(|target| format!("[{}] += {} × turns; ", target.at, target.gain));
                let (counter, targets) = (transfer.counter, targets.collect::<String>());
                let rest =
                    format!("[{counter}] = {}{}", transfer.leaves, checked(transfer.fuel_check));
                format!("turns = {} × [{counter}]; {targets}{rest}", transfer.turns_factor)
            }
            Inst::Shortcut(ref shortcut) => {
                let list = |cells: &[(i32, Affine)], sign| {
                    cells
                        .iter()
                        .map(|(at, value)| format!(" [{at}] {sign} {value}"))
                        .collect::<String>()
                };
                let form = &shortcut.form;
                format!(
                    "from [{}], if{}: all turns of{}",
                    shortcut.counter,
                    list(&form.requires, "=="),
                    list(&form.gains, "+=")
                )
            }
            Inst::Scan(ref scan) => format!(
                "scan from [{}] by {}{}",
                scan.from,
                scan.form.stride,
                checked(scan.fuel_check)
            ),
            Inst::Sweep(ref sweep) => {
                format!("sweep by {}, adding {}", sweep.form.stride, sweep.form.amount)
            }
            Inst::Leave(exit) => leave(exit),
        }
    }
}

impl Display for Test {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "[{}] {} 0",
            self.at,
            if self.runs_on == RunsOn::Zero { "==" } else { "!=" }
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
