//! Traces a path: follows one turn of a loop symbolically, taking the branches that the current
//! cells choose.
//!
//! An `Affine` is a formula: a constant plus multiples of cells. It wraps at `mask`, a cell's
//! largest value. A *delta* is what one turn of an inner loop adds to a cell.

use std::collections::BTreeMap;

use super::slots::{Formula, Slot, SlotMap, SlotValues};
use crate::engine::offsets::{Bounds, Offset};
use crate::engine::summary::{Affine, Counted, ProgramContext, Summary};
use crate::lang::{Loop, LoopId, Op, Pc};
use crate::vm::Machine;

/// A turn that exceeds one of these limits is not followed to its end, and cannot be leapt over.
const MAX_COMMANDS: usize = 8_000;
const MAX_TESTS: usize = 48;
const MAX_SUMMARISED_LOOPS: usize = 128;
/// Keeps every sum of steps within 128 bits.
const MAX_INNER_TURN_STEPS: u64 = 1 << 20;

/// One way through a loop's body. Its formulas are in terms of the cells at the start of a turn.
pub struct Path {
    /// The cells take this path if they pass all of these.
    pub tests: Vec<PathTest>,
    /// What a turn on this path does. `None` if it cannot be leapt over: it does more than compute,
    /// is too long, or ends on another cell than it began on.
    pub turn: Option<TracedTurn>,
}

/// A requirement that a formula is zero, or that it is not.
#[derive(PartialEq, Eq)]
pub struct PathTest {
    pub value: Formula,
    pub is_zero: bool,
}

/// What one turn on a path does.
#[derive(Default)]
pub struct TracedTurn {
    /// Each cell that it changes, with its new value.
    pub stores: Vec<(Slot, Formula)>,
    /// Its steps, without the turns of `summarised_loops`.
    pub base_steps: u64,
    pub summarised_loops: Vec<SummarisedLoops>,
    /// An entry for each turn of an inner loop that was followed command by command.
    pub traced_inner_turns: Vec<LoopId>,
    /// The range of the cells that it reads or writes.
    pub accessed_cells: Bounds,
    /// The range of the cells that the pointer passes over.
    pub pointer_span: Bounds,
}

/// The summarised inner loops whose number of turns is the same formula.
pub struct SummarisedLoops {
    pub turns: Formula,
    /// The steps of one turn of each, added up.
    pub turn_steps: u64,
    /// Those loops and the ones inside them, each with the multiple of `turns` that it takes.
    pub loops: Vec<(LoopId, u32)>,
}

impl Path {
    /// Traces the turn that starts with these cells. A cell that it is the first to use gets a
    /// slot, and is loaded into `cells`.
    pub fn trace(
        brackets: &Loop,
        context: &ProgramContext,
        machine: &Machine,
        slots: &mut SlotMap,
        cells: &mut SlotValues,
    ) -> Self {
        let mut tracer = Tracer {
            context,
            machine,
            slots,
            cells,
            tests: Vec::new(),
            formulas: BTreeMap::new(),
            turn: TracedTurn::default(),
            summaries_applied: 0,
            at: 0,
        };
        let reached_end = tracer.follow_turn(brackets).is_some();
        let stores = tracer
            .formulas
            .into_iter()
            .filter(|(slot, value)| *value != Affine::cell(*slot))
            .map(|(slot, value)| (slot, Formula::from(&value)))
            .collect();
        Self {
            tests: tracer.tests,
            turn: reached_end.then_some(TracedTurn { stores, ..tracer.turn }),
        }
    }

    pub fn is_taken_by(&self, cells: &SlotValues) -> bool {
        self.tests.iter().all(|test| (cells.value_of(&test.value) == 0) == test.is_zero)
    }
}

impl TracedTurn {
    /// The cells after one turn.
    pub fn after(&self, before: &SlotValues) -> SlotValues {
        let mut after = *before;
        for (slot, value) in &self.stores {
            after.set(*slot, before.value_of(value));
        }
        after
    }

    /// Given the difference between two sets of cells before a turn, their difference after it.
    pub fn propagate(&self, difference: &SlotValues) -> SlotValues {
        let mut after = *difference;
        for (slot, value) in &self.stores {
            after.set(*slot, difference.change_of(value));
        }
        after
    }
}

/// The state of one trace. A method returns `None` when the trace has to be given up.
struct Tracer<'a> {
    context: &'a ProgramContext<'a>,
    machine: &'a Machine,
    slots: &'a mut SlotMap,
    /// The values of the cells at the start of the turn.
    cells: &'a mut SlotValues,
    tests: Vec<PathTest>,
    /// What each cell holds at this point of the turn.
    formulas: BTreeMap<Slot, Affine>,
    turn: TracedTurn,
    summaries_applied: usize,
    /// The pointer's offset from the cell that the loop tests.
    at: Offset,
}

/// As a distance from the pointer, the cell under it.
const HERE: Offset = 0;

impl Tracer<'_> {
    /// Follows the loop's body from its head to its closing bracket.
    fn follow_turn(&mut self, brackets: &Loop) -> Option<()> {
        let program = self.context.program;
        let mut pc = brackets.body_start();
        // The loop's own test. Its cell is in slot 0.
        self.add_test(Affine::cell(0))?;
        for _ in 0..MAX_COMMANDS {
            self.turn.base_steps += 1;
            self.require_claims(pc)?;
            if pc == brackets.close {
                return if self.at == 0 { Some(()) } else { None };
            }
            match program.op(pc)? {
                Op::Right => self.at += 1,
                Op::Left => self.at -= 1,
                op @ (Op::Increment | Op::Decrement) => {
                    let plus_or_minus_one = op.exact_result(0) as u32;
                    self.add(HERE, &Affine::constant(1), plus_or_minus_one)?
                }
                op if op.is_bracket() => pc = self.follow_bracket(op, pc)?,
                op if self.context.is_no_op(op) => {}
                _ => return None,
            }
            widen(&mut self.turn.pointer_span, self.at);
            pc = pc.next();
        }
        None
    }

    /// Adds a test to the path for each value that an assertion, a comment such as `@3=5`, claims
    /// at `pc`. An assertion that is false now ends the trace.
    fn require_claims(&mut self, pc: Pc) -> Option<()> {
        for claim in self.context.checks.at(pc) {
            let difference = claim.difference(self.formula(HERE)?, self.cells.mask)?;
            if self.add_test(difference)? != 0 {
                return None;
            }
        }
        Some(())
    }

    /// Follows a bracket of an inner loop, and returns the bracket after which the turn goes on.
    fn follow_bracket(&mut self, op: Op, pc: Pc) -> Option<Pc> {
        let id = self.context.program.loop_of_bracket(pc);
        let inner = self.context.program.loop_by_id(id);
        let tested = self.formula(HERE)?;
        // With an even delta, the counter might never get to zero, so the summary is not used.
        let summary = match self.context.summary(id) {
            Some(Summary::Counted(summary))
                if summary.counter_delta % 2 == 1 && self.are_cells_used(&summary) =>
            {
                Some(summary)
            }
            _ => None,
        };
        // The summary of a transfer, such as `[->+<]`, is right for no turns too, so it needs no
        // test.
        let needs_test = summary.as_ref().is_none_or(|summary| !summary.is_transfer());
        if needs_test && !op.loops_on(self.add_test(tested)?) {
            return Some(inner.close);
        }
        if let Some(summary) = summary
            && self.require_conditions(&summary)?
        {
            self.apply_summary(id, inner, &summary)?;
            return Some(inner.close);
        }
        self.turn.traced_inner_turns.push(id);
        Some(inner.open)
    }

    /// Whether all the loop's cells are in use. If not, running it changes which are, so it is
    /// traced command by command.
    fn are_cells_used(&self, summary: &Counted) -> bool {
        let counter = self.machine.registers.pointer + i64::from(self.at);
        let mut ends = summary.reach.low.into_iter().chain(summary.reach.high);
        ends.all(|at| self.machine.tape.used().contains(counter + i64::from(at)))
    }

    /// Returns whether the summary's conditions hold now, and if so adds tests for them to the
    /// path.
    fn require_conditions(&mut self, summary: &Counted) -> Option<bool> {
        let differences: Vec<Affine> =
            summary.must_be_zero.iter().map(|zero| self.substitute(zero)).collect::<Option<_>>()?;
        // If they are not met the loop is traced in full, which is always right and needs no test.
        let are_met =
            differences.iter().all(|difference| self.cells.value_of(&difference.into()) == 0);
        if are_met {
            for difference in differences {
                self.add_test(difference)?;
            }
        }
        Some(are_met)
    }

    /// Does all the turns of an inner counted loop.
    fn apply_summary(&mut self, id: LoopId, brackets: &Loop, summary: &Counted) -> Option<()> {
        let counter = self.formula(HERE)?;
        let mut turns = Affine::default();
        turns.add(&counter, summary.turns_factor(), summary.mask);
        let mut group = SummarisedLoops {
            turns: (&turns).into(),
            turn_steps: summary.base_steps.into(),
            loops: vec![(id, 1)],
        };
        for nested in &summary.inner {
            let count = self.require_current_value(&nested.turns)?;
            group.turn_steps += u64::from(count) * u64::from(nested.turn_steps);
            group.loops.push((nested.id, count));
        }
        for (at, delta) in &summary.deltas {
            let delta = self.require_current_value(delta)?;
            self.add(*at, &turns, delta)?;
        }
        // Subtracting the counter from itself clears it.
        self.add(HERE, &counter, 1u32.wrapping_neg())?;
        // A cell that is put back as it was may still be watched.
        for &at in &summary.stores {
            self.cell(at)?;
        }
        let mut at = self.at;
        for op in &self.context.program.ops()[brackets.body_start().index()..brackets.close.index()]
        {
            at += Offset::from(*op == Op::Right) - Offset::from(*op == Op::Left);
            widen(&mut self.turn.pointer_span, at);
        }
        if group.turn_steps > MAX_INNER_TURN_STEPS {
            return None;
        }
        if !turns.is_zero() {
            let groups = &mut self.turn.summarised_loops;
            match groups.iter_mut().find(|other| other.turns == group.turns) {
                Some(other) => {
                    other.turn_steps += group.turn_steps;
                    other.loops.extend(group.loops);
                }
                None => groups.push(group),
            }
        }
        self.summaries_applied += 1;
        if self.summaries_applied > MAX_SUMMARISED_LOOPS {
            return None;
        }
        Some(())
    }

    /// The current value of an inner loop's formula. The path gets a test that it has this value,
    /// since a product of two formulas would not be linear.
    fn require_current_value(&mut self, inner: &Affine) -> Option<u32> {
        let mut formula = self.substitute(inner)?;
        let value = self.cells.value_of(&(&formula).into());
        formula.subtract(&Affine::constant(value), self.cells.mask);
        self.add_test(formula)?;
        Some(value)
    }

    /// Rewrites an inner loop's formula in terms of the cells at the start of the outer turn.
    fn substitute(&mut self, inner: &Affine) -> Option<Affine> {
        let mut formula = Affine::constant(inner.constant);
        for &(at, factor) in &inner.terms {
            formula.add(&self.formula(at)?, factor, self.cells.mask);
        }
        Some(formula)
    }

    /// Adds to the path a test that the formula is zero, or is not, whichever is so now. Returns
    /// its current value.
    fn add_test(&mut self, formula: Affine) -> Option<u32> {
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
        widen(&mut self.turn.accessed_cells, at);
        let slot = self.slots.slot(at, self.machine, self.cells)?;
        Some(self.formulas.entry(slot).or_insert_with(|| Affine::cell(slot)))
    }

    fn formula(&mut self, distance: Offset) -> Option<Affine> {
        self.cell(distance).cloned()
    }

    /// Adds `factor × amount` to the cell at a distance from the pointer.
    fn add(&mut self, distance: Offset, amount: &Affine, factor: u32) -> Option<()> {
        let mask = self.cells.mask;
        self.cell(distance)?.add(amount, factor, mask);
        Some(())
    }
}

fn widen(bounds: &mut Bounds, at: Offset) {
    *bounds = bounds.union(Bounds::at(at));
}
