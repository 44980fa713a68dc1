//! Does part of a summarised loop, as far as a budget allows.
//!
//! Compiled code does such a loop whole or not at all. With 32-bit cells one `[-]` is billions
//! of steps, so reaching a moment inside it needs this.

use super::compile::counted::{CountedLoop, STEPS, TURNS};
use super::compile::writer::Writer;
use super::frame::Frame;
use super::ir::{ExitId, Inst, JumpTarget};
use super::options::{Options, Tallying};
use super::portable::{Temps, run_straight};
use super::skipped::{LoopCache, SkippedTurns};
use super::summary::{Counted, Scan, Summary};
use super::tape_scan::{bit_turns, flip_bits};
use crate::lang::{CellWidth, LoopId};
use crate::vm::{CellIndex, Machine};

#[derive(Default)]
pub struct PartialLoops {
    plans: LoopCache<PartialPlan>,
    /// The value of `ProgramContext::tracks_moves` that the plans were made for.
    tracks_moves: bool,
}

enum PartialPlan {
    NoSummary,
    /// The operations of compiled code in two parts. Between them the turns are cut to the budget.
    Counted {
        measure: Vec<Inst>,
        some_turns: Vec<Inst>,
    },
    Scan(Scan),
}

impl PartialLoops {
    /// Does what turns it can for a machine that stands at the head of the loop `id`.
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
        let brackets = context.program.loop_at(id);
        let width = options.width();
        if self.tracks_moves != context.tracks_moves {
            *self = Self { plans: LoopCache::default(), tracks_moves: context.tracks_moves };
        }
        let is_warm = machine.turns[brackets.depth as usize] > tuning.warm_up.into();
        let plan = self.plans.get_or_compute(id, || {
            is_warm.then(|| match context.summary(id) {
                Some(Summary::Counted(summary)) => PartialPlan::counted(&summary, width),
                Some(Summary::Scan(summary)) => PartialPlan::Scan(summary),
                None => PartialPlan::NoSummary,
            })
        })?;
        match plan {
            PartialPlan::NoSummary => None,
            // The user may have set the cell to zero at the loop's head, which no summary expects.
            _ if !options.allows_summary(brackets) || machine.cell() == 0 => None,
            PartialPlan::Scan(_) if traps.has_read_watches() => None,
            PartialPlan::Scan(summary) => scan(*summary, machine, budget, options),
            PartialPlan::Counted { measure, some_turns } => {
                let mut frame = Frame::new(machine, options, tallies);
                let mut temps = Temps::default();
                run_straight(measure, width, &mut frame, &mut temps).ok()?;
                let turn_steps = temps[STEPS].cast_unsigned();
                let turns = temps[TURNS].cast_unsigned().min(budget / turn_steps);
                temps[TURNS] = turns.cast_signed();
                run_straight(some_turns, width, &mut frame, &mut temps).ok()?;
                (turns > 0).then_some(SkippedTurns { turns, steps: turns * turn_steps })
            }
        }
    }
}

impl PartialPlan {
    fn counted(summary: &Counted, width: CellWidth) -> Self {
        let lowered = |part: fn(&mut CountedLoop)| {
            // The interpreter passes over tallies and watches if there are none.
            let mut out = Writer::new(width, Tallying::On, true);
            part(&mut CountedLoop { out: &mut out, summary, counter: 0 });
            out.unit.insts
        };
        Self::Counted {
            measure: lowered(|counted| counted.measure(JumpTarget::Exit(ExitId(0)))),
            some_turns: lowered(|counted| counted.some_turns()),
        }
    }
}

fn scan(
    summary: Scan,
    machine: &mut Machine,
    budget: u64,
    options: &Options,
) -> Option<SkippedTurns> {
    let from = machine.now.pointer;
    let tape = &mut machine.tape;
    let stride = i64::from(summary.stride);
    let headroom =
        options.pointer_range.map_or(tape.headroom(), |range| range.within(tape.headroom()));
    let room = if stride > 0 { headroom.high - from } else { from - headroom.low };
    let mut most =
        (room.max(0) / stride.abs()).min((budget / u64::from(summary.turn_steps)).cast_signed());
    let place = |turns: i64| -> CellIndex { from + turns * stride };
    let turns = if tape.width() == CellWidth::One {
        // Stops short of any watched bit on the way, in case the scan flips it.
        let distances = options.traps.watched().map(|cell| (cell - from) * stride);
        most = distances
            .filter(|&distance| distance >= 0)
            .fold(most, |most, distance| most.min(distance - 1));
        let most = u64::try_from(most).ok()?;
        let (words, first) = tape.storage();
        let turns = bit_turns(words, (from - first) as usize, summary, most).unwrap_or(most);
        flip_bits(words, (from - first) as usize, summary, turns);
        turns.cast_signed()
    } else {
        (1..=most).find(|&turns| tape.get(place(turns)) == 0).unwrap_or(most)
    };
    tape.note_used(tape.used().including(place(turns)));
    machine.now.pointer = place(turns);
    (turns > 0).then(|| SkippedTurns {
        turns: turns.cast_unsigned(),
        steps: turns.cast_unsigned() * u64::from(summary.turn_steps),
    })
}
