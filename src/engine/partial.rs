//! Does as many turns of a summarised loop as a budget of steps allows.
//!
//! Compiled code does such a loop whole or not at all. With 32-bit cells one `[-]` can be billions
//! of steps, so reaching a step inside it needs this.

use super::compile::counted::{CountedLoop, STEPS, TURNS};
use super::compile::writer::Writer;
use super::frame::Frame;
use super::ir::{ExitId, Inst, JumpTarget};
use super::options::{Options, Tallying};
use super::portable::{Temps, run_without_branches};
use super::skipped::{LoopCache, SkippedTurns};
use super::summary::{Counted, ProgramContext, Scan, Summary};
use super::tape_scan::{flip_bits, scan_bits};
use crate::lang::{CellWidth, LoopId};
use crate::vm::{CellIndex, Machine};

/// A plan for each loop that has lately run for long outside compiled code.
#[derive(Default)]
pub struct PartialLoops {
    plans: LoopCache<PartialPlan>,
    /// Whether the plans were made to check the bounds of cells that the pointer only passes over.
    /// They are dropped when that setting changes.
    checks_moves: bool,
}

enum PartialPlan {
    NoSummary,
    /// The IR of a counted loop, in two parts. The first finds the number of turns, which is then
    /// cut to the budget, and the second does them.
    Counted {
        measure: Vec<Inst>,
        apply_turns: Vec<Inst>,
    },
    Scan(Scan),
}

impl PartialLoops {
    /// With the machine at the head of the loop `id`, does what turns it can to the tape. `None` if
    /// it did none.
    #[inline]
    pub fn run(
        &mut self,
        id: LoopId,
        machine: &mut Machine,
        budget: u64,
        options: &Options,
        tallies: &mut [u64],
    ) -> Option<SkippedTurns> {
        let Options { context, traps, tuning, .. } = options;
        let brackets = context.program.loop_by_id(id);
        let width = options.width();
        if self.checks_moves != context.checks_moves {
            *self = Self { plans: LoopCache::default(), checks_moves: context.checks_moves };
        }
        // `warm_up` is how often code must run before it is worth analysing.
        let has_run_long = machine.turns[brackets.depth as usize] > tuning.warm_up.into();
        let plan = self
            .plans
            .get_or_compute(id, || has_run_long.then(|| PartialPlan::new(id, context)))?;
        match plan {
            PartialPlan::NoSummary => None,
            // The user may have set the cell to zero at the loop's head, which no summary expects.
            _ if !options.allows_skipping_turns(brackets) || machine.cell() == 0 => None,
            PartialPlan::Scan(_) if traps.has_read_watches() => None,
            PartialPlan::Scan(summary) => partial_scan(*summary, machine, budget, options),
            PartialPlan::Counted { measure, apply_turns } => {
                // A frame is the machine as compiled code sees it.
                let mut frame = Frame::new(machine, options, tallies);
                let mut temps = Temps::default();
                run_without_branches(measure, width, &mut frame, &mut temps).ok()?;
                // `measure` leaves its results in two of the IR's temporary variables.
                let turn_steps = temps[STEPS].cast_unsigned();
                let turns = temps[TURNS].cast_unsigned().min(budget / turn_steps);
                temps[TURNS] = turns.cast_signed();
                run_without_branches(apply_turns, width, &mut frame, &mut temps).ok()?;
                (turns > 0).then_some(SkippedTurns { turns, steps: turns * turn_steps })
            }
        }
    }
}

impl PartialPlan {
    fn new(id: LoopId, context: &ProgramContext) -> Self {
        match context.summary(id) {
            Some(Summary::Counted(summary)) => Self::counted(&summary, context.rules.width),
            Some(Summary::Scan(summary)) => Self::Scan(summary),
            None => Self::NoSummary,
        }
    }

    fn counted(summary: &Counted, width: CellWidth) -> Self {
        let write_ir = |part: &dyn Fn(&mut CountedLoop)| {
            // One plan serves every call, as the interpreter passes over tallies and watches if
            // there are none.
            let has_watches = true;
            let mut writer = Writer::new(width, Tallying::On, has_watches);
            // The pointer is on the loop's counter, so that is at offset 0.
            part(&mut CountedLoop { writer: &mut writer, summary, counter: 0 });
            writer.ir.insts
        };
        // Any exit means that the summary does not hold, so its number is never read.
        let give_up = JumpTarget::Exit(ExitId(0));
        Self::Counted {
            measure: write_ir(&|counted| counted.measure(give_up)),
            apply_turns: write_ir(&|counted| counted.apply_turns()),
        }
    }
}

/// Moves the pointer along a scan, as far as its end, the budget or the headroom allows.
fn partial_scan(
    summary: Scan,
    machine: &mut Machine,
    budget: u64,
    options: &Options,
) -> Option<SkippedTurns> {
    let start_cell = machine.registers.pointer;
    let tape = &mut machine.tape;
    let stride = i64::from(summary.stride);
    let headroom =
        options.pointer_range.map_or(tape.headroom(), |range| range.intersection(tape.headroom()));
    let cells_ahead =
        if stride > 0 { headroom.high - start_cell } else { start_cell - headroom.low };
    let turns_in_budget = (budget / u64::from(summary.turn_steps)).cast_signed();
    let mut max_turns = (cells_ahead.max(0) / stride.abs()).min(turns_in_budget);
    let cell_after = |turns: i64| -> CellIndex { start_cell + turns * stride };
    let turns = if tape.width() == CellWidth::One {
        // Stops short of any watched bit on the way, in case the scan flips it.
        for cell in options.traps.watched() {
            let distance = (cell - start_cell) * stride;
            if distance >= 0 {
                max_turns = max_turns.min(distance - 1);
            }
        }
        let max_turns = u64::try_from(max_turns).ok()?;
        let (words, first_cell) = tape.storage();
        let turns = scan_bits(words, (start_cell - first_cell) as usize, summary, max_turns)
            .unwrap_or(max_turns);
        flip_bits(words, (start_cell - first_cell) as usize, summary, turns);
        turns.cast_signed()
    } else {
        (1..=max_turns).find(|&turns| tape.get(cell_after(turns)) == 0).unwrap_or(max_turns)
    };
    tape.set_used(tape.used().including(cell_after(turns)));
    machine.registers.pointer = cell_after(turns);
    (turns > 0).then(|| SkippedTurns {
        turns: turns.cast_unsigned(),
        steps: turns.cast_unsigned() * u64::from(summary.turn_steps),
    })
}
