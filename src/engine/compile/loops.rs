//! Lowers loops: to nothing, to a closed form, or to a test and a jump.

use super::{Compiler, Options, Profiling};
use crate::engine::closed::{ClosedForm, Flip, Linear, MAX_STRIDE, Scan};
use crate::engine::ir::{
    Bounds, FuelCheck, Inst, Label, RunsOn, ScanInst, Shortcut, Spot, SweepInst, Target, Test,
    Transfer, mask_index,
};
use crate::lang::{CellWidth, Loop, LoopId, Op};

/// What was true on the way into a loop whose body is being compiled.
pub struct OpenLoop {
    test: Test,
    enter: Label,
    shortcut: Option<Label>,
    head: Spot,
    known_before: Bounds,
    known_at_head: Bounds,
    unchecked_before: i64,
}

impl Compiler<'_> {
    pub(super) fn open_loop(&mut self) {
        let (setting, traps) = (self.options.setting, self.options.traps);
        let id = setting.program.bracket_loop(self.here.pc);
        let pair = setting.program.loop_at(id);
        let op = setting.program.ops()[pair.open.index()];
        // Leaves the body most of the reserve, so that it needs no extra look at the fuel.
        self.make_room(self.options.tuning.reserve / 2);
        if self.constant(self.here.cursor).is_some_and(|value| !op.loops_on(value)) {
            return self.pass(1, pair.after());
        }
        let form = traps.allow_closed_form(pair).then(|| setting.closed_form(pair));
        match form.flatten() {
            Some(ClosedForm::Scan(_)) if traps.watches_tests() => self.enter(id, pair, op, None),
            Some(ClosedForm::Scan(scan))
                if scan.flip == Flip::Never || traps.watched_count() == 0 =>
            {
                self.scan(id, pair, scan);
            }
            Some(ClosedForm::Linear(form)) if form.turns_factor().is_some() => {
                if form.inner.is_empty() {
                    self.transfer(id, pair, &form);
                } else {
                    let is_worthwhile = setting.rules.width != CellWidth::One;
                    self.enter(id, pair, op, is_worthwhile.then_some(form));
                }
            }
            _ => self.enter(id, pair, op, None),
        }
    }

    /// The most that a closed form may cost without a look at the fuel.
    fn affordable(&self) -> i64 {
        self.options.tuning.reserve / 4
    }

    fn fuel_check(&mut self, worst_steps: i64) -> FuelCheck {
        if worst_steps < self.affordable() {
            self.unchecked += worst_steps;
            FuelCheck::Covered
        } else {
            self.unchecked = 0;
            FuelCheck::Needed
        }
    }

    fn transfer(&mut self, id: LoopId, pair: &Loop, form: &Linear) {
        let counter = self.here.cursor;
        let turn_steps = i64::from(form.own_steps);
        let gains = form.constant_gains().into_iter().flatten();
        let mut targets: Vec<_> = gains.map(|(at, gain)| (counter + at, gain)).collect();
        if self.options.traps.watched_count() > 0 {
            // A watch also sees a cell that is changed and changed back.
            let restored = form
                .stores
                .iter()
                .filter(|&&at| at != 0 && form.gains.iter().all(|gain| gain.0 != at));
            targets.extend(restored.map(|at| (counter + at, 0)));
        }
        let known_turns = self.constant(counter).and_then(|value| form.turns(value));
        if let Some(turns) =
            known_turns.filter(|&turns| i64::from(turns) * turn_steps < self.affordable())
        {
            for (at, gain) in targets.into_iter().chain([(counter, form.counter_step)]) {
                self.block.add(at, gain.wrapping_mul(turns).into());
            }
            self.block.touch(form.reach.shifted(counter));
            self.block.tallies.push((id, turns));
            return self.pass(1 + i64::from(turns) * turn_steps, pair.after());
        }

        self.block.touch(Bounds::at(counter));
        self.flush();
        let fuel_check = self.fuel_check(i64::from(form.mask) * turn_steps);
        let target =
            |(at, gain)| Target { at, gain, starts_at_zero: self.constants.get(at) == Some(0) };
        let targets: Vec<Target> = targets.into_iter().map(target).collect();
        targets.iter().for_each(|target| self.constants.forget(target.at));
        self.constants.set(counter, 0);
        let transfer = Transfer {
            id,
            counter,
            turns_factor: form.turns_factor().unwrap_or_default(),
            targets,
            leaves: 0,
            turn_steps: form.own_steps,
            fuel_check,
            reach: form.reach.shifted(counter).beyond(self.known),
            exit: self.exit(self.here),
        };
        self.open_transfer = Some(self.next_label());
        self.emit(Inst::Transfer(Box::new(transfer)));
        self.pass(1, pair.after());
        self.start_block();
    }

    fn scan(&mut self, id: LoopId, pair: &Loop, form: Scan) {
        let from = self.here.cursor;
        let behind = |bounds: Bounds| Bounds {
            low: bounds.low.filter(|_| form.stride > 0),
            high: bounds.high.filter(|_| form.stride < 0),
        };
        // The scan checks the side ahead of it when it stops, and that covers its first cell.
        self.block.touch(behind(Bounds::at(from)));
        if !self.can_peek() {
            self.block.touch(Bounds::at(from));
        }
        self.flush();
        let fuel_check = self.fuel_check(ScanInst::SHORT * i64::from(form.turn_steps));
        let scan = ScanInst { id, from, form, fuel_check, exit: self.exit(self.here) };
        self.emit(Inst::Scan(Box::new(scan)));
        self.known = behind(self.known.shifted(-from)).and(Bounds::at(0));
        self.here.cursor = 0;
        self.pass(1, pair.after());
        if self.options.setting.rules.width == CellWidth::One {
            // Long bit scans are finished outside compiled code, which then resumes here.
            self.gate();
        } else {
            self.after_loop(RunsOn::NonZero);
        }
    }

    /// Whether the cell under the cursor is at least within the tape's padding. It may then be
    /// read before its bounds check: if it is not zero it is in use, and needs none.
    pub(super) fn can_peek(&self) -> bool {
        let known = self.known.and(self.block.reach);
        let padded = Bounds {
            low: known.low.map(|low| low - MAX_STRIDE),
            high: known.high.map(|high| high + MAX_STRIDE),
        };
        !self.options.setting.tracks_moves && Bounds::at(self.here.cursor).beyond(padded).is_empty()
    }

    fn enter(&mut self, id: LoopId, pair: &Loop, op: Op, form: Option<Linear>) {
        let at = self.here.cursor;
        self.block.touch(Bounds::at(at));
        self.flush();
        let test = Test {
            at,
            runs_on: if op.loops_on(0) { RunsOn::Zero } else { RunsOn::NonZero },
            depth: pair.depth,
        };
        let enter = self.next_label();
        self.emit(Inst::Enter { test, skip: enter });
        if self.options.profiling == Profiling::On {
            self.emit(Inst::Tally { id, turns: 1 });
        }
        self.pass(1, pair.head());

        let known_before = self.known;
        let motion = self.motions[pair.open.index() - self.first.index()];
        self.known = Bounds::at(at).and(Bounds {
            low: known_before.low.filter(|_| !motion.left),
            high: known_before.high.filter(|_| !motion.right),
        });
        self.gate();
        let Options { setting, traps, .. } = self.options;
        if traps.watched_count() == 0
            && !setting.tracks_moves
            && traps.allow_closed_form(pair)
            && let Some(form) = setting.sweep(pair)
        {
            self.emit(Inst::Sweep(Box::new(SweepInst { id, test, form })));
        }
        let shortcut = form.map(|form| self.shortcut(id, form));
        if shortcut.is_none()
            && traps.allow_closed_form(pair)
            && self.options.may_leap(id)
            && !self.ends_on_zero(pair)
        {
            let exit = self.exit(self.here);
            self.emit(Inst::Probe { mask: mask_index(id), depth: pair.depth, exit });
        }
        self.open_loops.push(OpenLoop {
            test,
            enter,
            shortcut,
            head: self.here,
            known_before,
            known_at_head: self.known,
            unchecked_before: self.unchecked,
        });
    }

    /// Whether the loop is plainly an `if`: its last command closes a loop on the same cell.
    fn ends_on_zero(&self, pair: &Loop) -> bool {
        let ops = self.options.setting.program.ops();
        ops[pair.close.index() - 1..=pair.close.index()] == [Op::Close; 2]
    }

    fn shortcut(&mut self, id: LoopId, form: Linear) -> Label {
        let label = self.next_label();
        let counter = self.here.cursor;
        let shortcut = Shortcut {
            id,
            counter,
            reach: form.reach.shifted(counter).beyond(self.known),
            form,
            done: label,
            exit: self.exit(self.here),
        };
        self.emit(Inst::Shortcut(Box::new(shortcut)));
        label
    }

    pub(super) fn close_loop(&mut self) {
        let open = self.open_loops.pop().expect("a region holds whole compiled loops");
        let OpenLoop { test, head, .. } = open;
        let at = self.here.cursor;
        let stride = at - head.cursor;
        let steps = (self.here.pending + 1 - head.pending) as i32;
        let is_last_turn =
            (self.constant(at)).is_some_and(|value| (value == 0) != (test.runs_on == RunsOn::Zero));
        // A check of the tested cell is free if the block has one on that side anyway.
        let needed = self.block.reach.beyond(self.known);
        let unknown = Bounds::at(at).beyond(self.known);
        let is_free = unknown.low.is_some() && needed.low.is_some()
            || unknown.high.is_some() && needed.high.is_some();
        if is_free || test.runs_on == RunsOn::Zero || !self.can_peek() {
            self.block.touch(Bounds::at(at));
        }
        self.flush();

        // From here on the registers are as the loop's head has them.
        let bracket = Spot { pc: self.here.pc, cursor: head.cursor, pending: head.pending - 1 };
        self.known = self.known.shifted(-stride);
        if is_last_turn {
            self.emit(Inst::Join { steps, stride });
            self.unchecked = (self.unchecked + i64::from(steps)).max(open.unchecked_before);
        } else {
            let exit = self.exit(Spot { cursor: at, ..bracket });
            let head = Label(open.enter.0 + 1);
            self.emit(Inst::Repeat { test, steps, stride, head, exit });
            let exit = self.exit(bracket);
            self.reach(Bounds::at(test.at).beyond(self.known), exit);
            self.unchecked = open.unchecked_before;
        }
        let unproved = open.known_at_head.beyond(self.known);
        assert!(unproved.is_empty(), "the next turn relies on bounds that this one lost");

        self.link(&open);
        self.skip_path = Some((open.enter, open.known_before));
        self.known = self.known.or(open.known_before);
        self.here = Spot { pc: self.here.pc.next(), ..head };
        self.after_loop(test.runs_on);
    }

    /// Points the jumps at the start of a loop to its end.
    fn link(&mut self, open: &OpenLoop) {
        let (test, skip) = (open.test, self.next_label());
        self.unit.insts[open.enter.0 as usize] = Inst::Enter { test, skip };
        if let Some(label) = open.shortcut
            && let Inst::Shortcut(shortcut) = &mut self.unit.insts[label.0 as usize]
        {
            shortcut.done = skip;
        }
    }

    /// A loop that travels loses what was known, but a run that skips it does not: that run can
    /// jump over the check at `reach`, if it comes straight after the loop.
    pub(super) fn spare_skip_path(&mut self, reach: Label, bounds: Bounds) {
        let after = self.next_label();
        if let Some((enter, known)) = self.skip_path.take()
            && bounds.beyond(known).is_empty()
            && let Inst::Enter { skip, .. } = &mut self.unit.insts[enter.0 as usize]
            && *skip == reach
        {
            *skip = after;
        }
    }

    fn after_loop(&mut self, runs_on: RunsOn) {
        self.constants.clear();
        if runs_on == RunsOn::NonZero {
            self.constants.set(self.here.cursor, 0);
        }
        self.start_block();
    }
}
