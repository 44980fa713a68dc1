//! Traces one turn of a loop on symbols, with the branches that the present cells choose.

use std::collections::BTreeMap;

use super::slots::{Formula, Slot, SlotMap, SlotValues};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::summary::{Affine, Counted, ProgramContext, Summary};
use crate::lang::{Loop, LoopId, Op, Pc};
use crate::vm::Machine;

/// A longer turn is not followed to its end.
const MAX_COMMANDS: usize = 8_000;
const MAX_TESTS: usize = 48;
const MAX_SUMMARISED_LOOPS: usize = 128;
/// Keeps every sum of steps within 128 bits.
const LONGEST_INNER_TURN: u64 = 1 << 20;

/// One way through a loop's body. Its formulas are in terms of the cells at the start of a turn.
pub struct Path {
    /// The cells take this path if they pass all of these.
    pub tests: Vec<PathTest>,
    /// `None` if it does more than compute, or ends on another cell.
    pub turn: Option<TracedTurn>,
}

#[derive(PartialEq, Eq)]
pub struct PathTest {
    pub value: Formula,
    pub is_zero: bool,
}

#[derive(Default)]
pub struct TracedTurn {
    pub stores: Vec<(Slot, Formula)>,
    /// Without the turns of `summarised_loops`.
    pub base_steps: u64,
    pub summarised_loops: Vec<SummarisedLoops>,
    /// The inner loops that begin a turn which is followed command by command.
    pub inner_turns: Vec<LoopId>,
    /// The cells that it uses, and those that the pointer passes over.
    pub touched: Bounds,
    pub visited: Bounds,
}

/// The summarised inner loops whose number of turns is the same formula.
pub struct SummarisedLoops {
    pub turns: Formula,
    pub turn_steps: u64,
    /// Those loops and the ones inside them, each with its turns for one of `turns`.
    pub loops: Vec<(LoopId, u32)>,
}

impl Path {
    pub fn trace(
        brackets: &Loop,
        context: &ProgramContext,
        machine: &Machine,
        slots: &mut SlotMap,
        cells: &mut SlotValues,
    ) -> Self {
        let (tests, formulas, turn) = Default::default();
        let mut tracer = Tracer {
            context,
            machine,
            slots,
            cells,
            tests,
            formulas,
            turn,
            summarised_loops: 0,
            at: 0,
        };
        let is_whole = tracer.follow(brackets).is_some();
        let stores = tracer
            .formulas
            .into_iter()
            .filter(|(slot, value)| *value != Affine::cell(*slot))
            .map(|(slot, value)| (slot, Formula::from(&value)))
            .collect();
        Self { tests: tracer.tests, turn: is_whole.then_some(TracedTurn { stores, ..tracer.turn }) }
    }

    pub fn is_taken_by(&self, cells: &SlotValues) -> bool {
        self.tests.iter().all(|test| (cells.value_of(&test.value) == 0) == test.is_zero)
    }
}

impl TracedTurn {
    pub fn after(&self, before: &SlotValues) -> SlotValues {
        let mut after = *before;
        self.stores.iter().for_each(|(slot, value)| after.set(*slot, before.value_of(value)));
        after
    }

    /// How a difference between two sets of cells comes out of the turn.
    pub fn propagate(&self, difference: &SlotValues) -> SlotValues {
        let mut after = *difference;
        self.stores.iter().for_each(|(slot, value)| after.set(*slot, difference.change_of(value)));
        after
    }
}

struct Tracer<'a> {
    context: &'a ProgramContext<'a>,
    machine: &'a Machine,
    slots: &'a mut SlotMap,
    /// At the start of the turn.
    cells: &'a mut SlotValues,
    tests: Vec<PathTest>,
    formulas: BTreeMap<Slot, Affine>,
    turn: TracedTurn,
    summarised_loops: usize,
    at: Offset,
}

impl Tracer<'_> {
    fn follow(&mut self, brackets: &Loop) -> Option<()> {
        let program = self.context.program;
        let mut pc = brackets.head();
        self.test(Affine::cell(0))?;
        for _ in 0..MAX_COMMANDS {
            self.turn.base_steps += 1;
            self.require_claims(pc)?;
            match program.op(pc)? {
                _ if pc == brackets.close => return (self.at == 0).then_some(()),
                Op::Right => self.at += 1,
                Op::Left => self.at -= 1,
                op @ (Op::Increment | Op::Decrement) => {
                    self.add(0, &Affine::constant(1), op.arithmetic(0) as u32)?
                }
                op if op.is_bracket() => pc = self.branch(op, pc)?,
                op if self.context.is_no_op(op) => {}
                _ => return None,
            }
            widen(&mut self.turn.visited, self.at);
            pc = pc.next();
        }
        None
    }

    /// The path gets a test for each asserted value. One that is false now ends it.
    fn require_claims(&mut self, pc: Pc) -> Option<()> {
        for claim in self.context.checks.at(pc) {
            let difference = claim.difference(self.formula(0)?, self.cells.mask)?;
            (self.test(difference)? == 0).then_some(())?;
        }
        Some(())
    }

    /// Gives the bracket after which the turn goes on.
    fn branch(&mut self, op: Op, pc: Pc) -> Option<Pc> {
        let id = self.context.program.bracket_loop(pc);
        let inner = self.context.program.loop_at(id);
        let tested = self.formula(0)?;
        let summary = match self.context.summary(id) {
            Some(Summary::Counted(summary))
                if summary.counter_step % 2 == 1 && self.is_used(&summary) =>
            {
                Some(summary)
            }
            _ => None,
        };
        // A plain transfer is right for no turns too, so it needs no test.
        let needs_test = summary.as_ref().is_none_or(|summary| !summary.is_transfer());
        if needs_test && !op.loops_on(self.test(tested)?) {
            return Some(inner.close);
        }
        match summary {
            Some(summary) if self.meets_requirements(&summary)? => {
                self.run_inner(id, inner, &summary).map(|()| inner.close)
            }
            _ => {
                self.turn.inner_turns.push(id);
                Some(inner.open)
            }
        }
    }

    /// Whether all the loop's cells are in use. If not, running it changes which are, so it is
    /// traced command by command.
    fn is_used(&self, summary: &Counted) -> bool {
        let counter = self.machine.now.pointer + i64::from(self.at);
        let mut ends = summary.reach.low.into_iter().chain(summary.reach.high);
        ends.all(|at| self.machine.tape.used().contains(counter + i64::from(at)))
    }

    fn meets_requirements(&mut self, summary: &Counted) -> Option<bool> {
        let differences: Vec<Affine> =
            summary.zeros.iter().map(|zero| self.substituted(zero)).collect::<Option<_>>()?;
        // If they are not met the loop is traced in full, which is always right and needs no test.
        let are_met =
            differences.iter().all(|difference| self.cells.value_of(&difference.into()) == 0);
        differences
            .into_iter()
            .filter(|_| are_met)
            .try_for_each(|difference| self.test(difference).map(drop))?;
        Some(are_met)
    }

    fn run_inner(&mut self, id: LoopId, brackets: &Loop, summary: &Counted) -> Option<()> {
        let counter = self.formula(0)?;
        let mut turns = Affine::default();
        turns.add(&counter, summary.turns_factor(), summary.mask);
        let mut run = SummarisedLoops {
            turns: (&turns).into(),
            turn_steps: summary.base_steps.into(),
            loops: vec![(id, 1)],
        };
        for nested in &summary.inner {
            let count = self.pinned(&nested.turns)?;
            run.turn_steps += u64::from(count) * u64::from(nested.turn_steps);
            run.loops.push((nested.id, count));
        }
        for (at, delta) in &summary.deltas {
            let delta = self.pinned(delta)?;
            self.add(*at, &turns, delta)?;
        }
        self.add(0, &counter, u32::MAX)?;
        // A cell that is put back as it was may still be watched.
        summary.stores.iter().try_for_each(|&at| self.formula(at).map(drop))?;
        let mut at = self.at;
        for op in &self.context.program.ops()[brackets.head().index()..brackets.close.index()] {
            at += Offset::from(*op == Op::Right) - Offset::from(*op == Op::Left);
            widen(&mut self.turn.visited, at);
        }
        (run.turn_steps <= LONGEST_INNER_TURN).then_some(())?;
        let runs = &mut self.turn.summarised_loops;
        match runs.iter_mut().find(|other| other.turns == run.turns) {
            _ if turns.is_zero() => {}
            Some(other) => {
                other.turn_steps += run.turn_steps;
                other.loops.extend(run.loops);
            }
            None => runs.push(run),
        }
        self.summarised_loops += 1;
        (self.summarised_loops <= MAX_SUMMARISED_LOOPS).then_some(())
    }

    /// The present value of an inner loop's formula. The path gets a test that it has this value,
    /// since multiplying it by the turns as a formula would not be linear.
    fn pinned(&mut self, inner: &Affine) -> Option<u32> {
        let mut formula = self.substituted(inner)?;
        let value = self.cells.value_of(&(&formula).into());
        formula.add(&Affine::constant(value), u32::MAX, self.cells.mask);
        self.test(formula).map(|_| value)
    }

    /// An inner loop's formula, in terms of the cells at the start of the outer turn.
    fn substituted(&mut self, inner: &Affine) -> Option<Affine> {
        let mut formula = Affine::constant(inner.constant);
        for &(at, factor) in &inner.terms {
            formula.add(&self.formula(at)?, factor, self.cells.mask);
        }
        Some(formula)
    }

    /// Gives a formula's present value, and adds to the path a test of whether that is zero.
    fn test(&mut self, formula: Affine) -> Option<u32> {
        let value = self.cells.value_of(&(&formula).into());
        let test = PathTest { value: (&formula).into(), is_zero: value == 0 };
        if !formula.terms.is_empty() && !self.tests.contains(&test) {
            self.tests.push(test);
        }
        (self.tests.len() <= MAX_TESTS).then_some(value)
    }

    /// The cell at a distance from the pointer, which then counts as used.
    fn cell(&mut self, distance: Offset) -> Option<&mut Affine> {
        let at = self.at + distance;
        widen(&mut self.turn.touched, at);
        let slot = self.slots.slot(at, self.machine, self.cells)?;
        Some(self.formulas.entry(slot).or_insert_with(|| Affine::cell(slot)))
    }

    fn formula(&mut self, distance: Offset) -> Option<Affine> {
        self.cell(distance).cloned()
    }

    fn add(&mut self, distance: Offset, amount: &Affine, factor: u32) -> Option<()> {
        let mask = self.cells.mask;
        self.cell(distance).map(|cell| cell.add(amount, factor, mask))
    }
}

fn widen(bounds: &mut Bounds, at: Offset) {
    *bounds = bounds.union(Bounds::at(at));
}
