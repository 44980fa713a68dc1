//! Does many turns of a closed loop on the machine itself, as far as a budget allows.
//!
//! Compiled code does a closed form whole or not at all. With 32-bit cells one `[-]` is billions
//! of steps, so reaching a moment inside it needs this.

use super::Traps;
use super::closed::{ClosedForm, Linear, Scan};
use super::compile::Options;
use super::scan::{bit_turns, flip_bits};
use crate::lang::{CellWidth, LoopId};
use crate::vm::{CellIndex, Machine};

/// Remembers the forms of recent loops, one to a slot.
pub struct Hurry {
    forms: Vec<Option<(LoopId, Option<Box<ClosedForm>>)>>,
    /// The setting that they were found under.
    tracks_moves: bool,
}

/// Whole turns that were done, each with its closing bracket.
struct Progress {
    turns: u64,
    steps: u64,
}

impl Hurry {
    const SLOTS: usize = 1024;

    pub fn new(loops: usize) -> Self {
        Self { forms: vec![None; loops.clamp(1, Self::SLOTS)], tracks_moves: false }
    }

    /// Tries to hurry a machine that stands at the head of the loop `id`.
    pub fn run(
        &mut self,
        id: LoopId,
        machine: &mut Machine,
        budget: u64,
        options: &Options,
        tallies: &mut [u64],
    ) -> Option<()> {
        let Options { setting, traps, tuning, .. } = options;
        let pair = setting.program.loop_at(id);
        if std::mem::replace(&mut self.tracks_moves, setting.tracks_moves) != setting.tracks_moves {
            self.forms.fill(None);
        }
        let slots = self.forms.len();
        let slot = &mut self.forms[id.index() % slots];
        if slot.as_ref().is_none_or(|cached| cached.0 != id) {
            (machine.turns[pair.depth as usize] > tuning.warm_up.into()).then_some(())?;
            *slot = Some((id, setting.closed_form(pair).map(Box::new)));
        }
        let form = slot.as_ref()?.1.as_deref().filter(|_| traps.allow_closed_form(pair))?;
        // After an edit a turn can begin on a zero, which no form expects.
        if machine.cell() == 0 {
            return None;
        }
        let progress = match form {
            ClosedForm::Linear(form) => linear(form, machine, budget, traps, tallies)?,
            ClosedForm::Scan(_) if traps.watches_tests() => return None,
            ClosedForm::Scan(form) => scan(*form, machine, budget, traps)?,
        };
        let has_ended = machine.cell() == 0;
        let turns_begun = progress.turns - u64::from(has_ended);
        machine.now.step = machine.now.step.ahead(progress.steps);
        machine.now.pc = if has_ended { pair.after() } else { pair.head() };
        machine.turns[pair.depth as usize] += turns_begun;
        if let Some(tally) = tallies.get_mut(id.index()) {
            *tally += turns_begun;
        }
        Some(())
    }
}

fn linear(
    form: &Linear,
    machine: &mut Machine,
    budget: u64,
    traps: &Traps,
    tallies: &mut [u64],
) -> Option<Progress> {
    let (counter, tape) = (machine.now.pointer, &mut machine.tape);
    let place = |at: i32| counter + i64::from(at);
    let mut reached = form.reach.low.into_iter().chain(form.reach.high);
    if !reached.all(|at| {
        tape.used().contains(place(at)) && traps.fence.is_none_or(|fence| fence.contains(place(at)))
    }) || form.stores.iter().any(|&at| traps.watched().any(|cell| cell == place(at)))
    {
        return None;
    }
    let turn_steps = form.turn_steps(|at| tape.get(place(at)))?;
    let turns = u64::from(form.turns(tape.get(counter))?).min(budget / turn_steps);
    if turns == 0 {
        return None;
    }
    for inner in &form.inner {
        if let Some(tally) = tallies.get_mut(inner.id.index()) {
            *tally += turns * u64::from(inner.turns.value(|at| tape.get(place(at)), form.mask));
        }
    }
    let after = |old: u32, gain: u32| old.wrapping_add(gain.wrapping_mul(turns as u32));
    for (at, gain) in &form.gains {
        let gain = gain.value(|at| tape.get(place(at)), form.mask);
        tape.set(place(*at), after(tape.get(place(*at)), gain));
    }
    tape.set(counter, after(tape.get(counter), form.counter_step));
    Some(Progress { turns, steps: turns * turn_steps })
}

fn scan(form: Scan, machine: &mut Machine, budget: u64, traps: &Traps) -> Option<Progress> {
    let (from, tape) = (machine.now.pointer, &mut machine.tape);
    let stride = i64::from(form.stride);
    let headroom = traps.fence.map_or(tape.headroom(), |fence| fence.within(tape.headroom()));
    let room = if stride > 0 { headroom.high - from } else { from - headroom.low };
    let mut most =
        (room.max(0) / stride.abs()).min((budget / u64::from(form.turn_steps)).cast_signed());
    let place = |turns: i64| -> CellIndex { from + turns * stride };
    let turns = if tape.width() == CellWidth::One {
        // Stops short of any watched bit on the way, in case the scan flips it.
        let distances = traps.watched().map(|cell| (cell - from) * stride);
        most = distances
            .filter(|&distance| distance >= 0)
            .fold(most, |most, distance| most.min(distance - 1));
        let most = u64::try_from(most).ok()?;
        let (words, first) = tape.storage();
        let turns = bit_turns(words, (from - first) as usize, form, most).unwrap_or(most);
        flip_bits(words, (from - first) as usize, form, turns);
        turns.cast_signed()
    } else {
        (1..=most).find(|&turns| tape.get(place(turns)) == 0).unwrap_or(most)
    };
    tape.note_used(tape.used().including(place(turns)));
    machine.now.pointer = place(turns);
    (turns > 0).then(|| Progress {
        turns: turns.cast_unsigned(),
        steps: turns.cast_unsigned() * u64::from(form.turn_steps),
    })
}
