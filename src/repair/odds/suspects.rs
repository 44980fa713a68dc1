//! The commands that the wrong byte came from, found by following its value back through the run.

use std::collections::HashMap;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use super::Cost;
use crate::engine::Budget;
use crate::host::clock::Instant;
use crate::judge::{Conditions, Trial};
use crate::lang::{Op, Pc, Program};
use crate::vm::{CellIndex, Machine, Step, Streams};

/// Only this many steps before the failure are followed.
const TRACED_STEPS: u64 = 1 << 18;
const SLICE: Duration = Duration::from_millis(2);
/// For a command that the value is not seen to come from.
const UNSUSPECTED: Cost = Cost(3);
/// A missing command is somewhere near those that are there.
const NEIGHBOURHOOD: usize = 4;

/// How many times a value was handed from one cell to another on its way to the failure.
type Handovers = u32;

/// A cost for each place, which is least where the failure came from most directly.
#[derive(Default)]
pub struct Suspects(Vec<Cost>);

/// Runs up to a failure again, and notes its last steps.
pub struct Tracker {
    program: Arc<Program>,
    trial: Trial,
    streams: Streams,
    failure: Step,
}

/// A step that used a cell.
struct Footprint {
    pc: Pc,
    cell: CellIndex,
    was_zero: bool,
}

impl Suspects {
    pub fn cost_at(&self, at: Pc) -> Cost {
        self.0.get(at.index()).copied().unwrap_or_default()
    }

    pub fn has(&self, at: Pc) -> bool {
        self.0.get(at.index()).is_some_and(|&cost| cost < UNSUSPECTED)
    }

    fn of(trail: &[Footprint], program: &Program) -> Self {
        let mut costs = vec![UNSUSPECTED; program.ops().len() + 1];
        for (index, handovers) in sources(trail, program).into_iter().enumerate() {
            let Some(cost) = handovers.map(|count| Cost((count as i32 / 2).min(UNSUSPECTED.0 - 1)))
            else {
                continue;
            };
            for near in costs
                .iter_mut()
                .take(index + NEIGHBOURHOOD + 1)
                .skip(index.saturating_sub(NEIGHBOURHOOD))
            {
                *near = cost.min(*near);
            }
        }
        Self(costs)
    }
}

impl Tracker {
    /// `moment_before` gives a saved machine that is not past a step.
    pub fn new(
        program: &Arc<Program>,
        mut streams: Streams,
        conditions: Conditions,
        failure: Step,
        moment_before: impl FnOnce(Step) -> Machine,
    ) -> Self {
        let trial = Trial::brief(
            program,
            moment_before(failure.back(TRACED_STEPS)),
            &mut streams,
            conditions,
        );
        Self { program: Arc::clone(program), trial, streams, failure }
    }

    /// Does one short piece of the run.
    pub fn work(&mut self) -> Poll<Suspects> {
        let Self { program, trial, streams, failure } = self;
        let until = failure.back(TRACED_STEPS);
        if trial.machine.now.step < until
            && trial
                .run(streams, Budget { until, deadline: Some(Instant::now() + SLICE) })
                .is_none()
        {
            return Poll::Pending;
        }
        let machine = &mut trial.machine;
        let mut trail = Vec::new();
        while machine.now.step < *failure {
            let footprint = Footprint {
                pc: machine.now.pc,
                cell: machine.now.pointer,
                was_zero: machine.cell() == 0,
            };
            if machine.step(program, streams).is_err() {
                break;
            }
            trail.extend(Some(footprint).filter(|own| program.ops()[own.pc.index()].shift() == 0));
        }
        Poll::Ready(Suspects::of(&trail, program))
    }
}

/// For each command, how directly it fed the trail's last step, if it did.
fn sources(trail: &[Footprint], program: &Program) -> Vec<Option<Handovers>> {
    let lower = |slot: &mut Option<Handovers>, count: Handovers| {
        *slot = Some(slot.map_or(count, |old| old.min(count)))
    };
    let mut commands = vec![None; program.ops().len()];
    // The cells whose values, and the running loops whose turns, reach the last step.
    let mut cells: HashMap<CellIndex, Option<Handovers>> = HashMap::new();
    let mut loops = vec![None; program.loops().len()];
    for (age, &Footprint { pc, cell, was_zero }) in trail.iter().rev().enumerate() {
        let op = program.ops()[pc.index()];
        let of_cell = cells.entry(cell).or_default();
        let mut own = if op.stores_to_cell() { *of_cell } else { None };
        // A read replaces a value, and so in effect does a loop that ends on zero.
        if op.reads() || (matches!(op, Op::Open | Op::Close) && was_zero) {
            *of_cell = None;
        }
        if age == 0 {
            own = Some(0);
            *of_cell = Some(0);
        } else if op.is_bracket() {
            let of_loop = &mut loops[program.bracket_loop(pc).index()];
            own = if op.opens_loop() { of_loop.take() } else { *of_loop };
            own.inspect(|count| lower(of_cell, count + 1));
        }
        if let Some(count) = own {
            lower(&mut commands[pc.index()], count);
            program.innermost(pc).inspect(|id| lower(&mut loops[id.index()], count));
        }
    }
    commands
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::EngineKind;
    use crate::judge::Example;
    use crate::lang::Dialect;

    #[test]
    fn only_what_fed_the_wrong_byte_is_suspected() {
        let bystander = ">>>>>>>>++++++++++++<<<<<<<<";
        let counter = "+++";
        let program = crate::testing::program(
            Dialect::Brainfuck,
            &format!("{bystander}{counter}[>++<-]>.>>>>>>>>"),
        );
        let rules = Dialect::Brainfuck.defaults();
        let conditions = Conditions { rules, engine: EngineKind::FASTEST, step_limit: Step::NEVER };
        let streams = Example::unnamed(Vec::new(), vec![7]).streams(rules.bit_order);
        let mut failing = Trial::new(&program, conditions);
        failing.run(&mut streams.clone(), Step::NEVER.into());
        let mut tracker =
            Tracker::new(&program, streams, conditions, failing.machine.now.step, |_| {
                Machine::new(&program, rules)
            });
        let Poll::Ready(suspects) = tracker.work() else {
            panic!("so short a run is traced at once")
        };
        assert_eq!(suspects.cost_at(Pc(14)), UNSUSPECTED);
        assert_eq!(suspects.cost_at(Pc(bystander.len() as u32)), Cost(0));
    }
}
