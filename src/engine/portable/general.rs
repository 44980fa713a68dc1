//! What each instruction of the IR does, in every case.

use super::cells::Cells;
use crate::engine::ir::{
    Bounds, Direction, ExitId, Frame, FuelCheck, Inst, Rel, RunsOn, ScanInst, Shortcut, SweepInst,
    Test, Transfer,
};
use crate::lang::LoopId;

pub struct Interpreter<'a, 'f, C: ?Sized> {
    pub cells: &'a mut C,
    pub frame: &'a mut Frame<'f>,
}

fn require(condition: bool, exit: ExitId) -> Result<(), ExitId> {
    if condition { Ok(()) } else { Err(exit) }
}

impl<C: Cells + ?Sized> Interpreter<'_, '_, C> {
    pub fn execute(&mut self, inst: &Inst, next: &mut usize) -> Result<(), ExitId> {
        match *inst {
            Inst::Add { at, amount } => self.cells.add(self.index(at), amount),
            Inst::Set { at, value } => self.cells.set(self.index(at), value),
            Inst::Shift { at, direction } => {
                let old = self.get(at);
                let new = if direction == Direction::Left { old << 1 } else { old >> 1 };
                self.cells.set(self.index(at), new);
            }
            Inst::Reach { bounds, exit } => self.reach(bounds, exit)?,
            Inst::Unwatched { at, exit } => require(!self.is_watched(at), exit)?,
            Inst::Within { at, low, high, exit } => {
                require((low..=high).contains(&self.get(at)), exit)?
            }
            Inst::Spend { steps, exit } => self.spend(steps, exit)?,
            Inst::Tally { id, turns } => self.tally(id, turns.into()),
            Inst::Enter { test, skip, .. } => {
                if self.runs(test) {
                    self.frame.turns[test.depth as usize] = 1;
                } else {
                    *next = skip.0 as usize;
                }
            }
            Inst::Repeat { test, steps, stride, head, exit } => {
                self.spend(steps, exit)?;
                self.frame.pointer += i64::from(stride);
                if self.runs(test) {
                    self.frame.turns[test.depth as usize] += 1;
                    *next = head.0 as usize;
                }
            }
            Inst::Probe { mask, depth, exit } => require(
                self.frame.turns[depth as usize] & self.frame.probe_masks[usize::from(mask)] != 0,
                exit,
            )?,
            Inst::Join { steps, stride } => {
                self.frame.fuel -= i64::from(steps);
                self.frame.pointer += i64::from(stride);
            }
            Inst::Transfer(ref transfer) => self.transfer(transfer)?,
            Inst::Shortcut(ref shortcut) => {
                if self.shortcut(shortcut)? {
                    *next = shortcut.done.0 as usize;
                }
            }
            Inst::Scan(ref scan) => self.scan(scan)?,
            Inst::Sweep(ref sweep) => self.sweep(sweep),
            Inst::Leave(exit) => return Err(exit),
        }
        Ok(())
    }

    fn transfer(&mut self, transfer: &Transfer) -> Result<(), ExitId> {
        let &Transfer { counter, reach, exit, .. } = transfer;
        let turns = self.get(counter).wrapping_mul(transfer.turns_factor) & C::MASK;
        let steps = i64::from(turns) * i64::from(transfer.turn_steps);
        if transfer.fuel_check == FuelCheck::Needed {
            self.afford(steps, exit)?;
        }
        if turns == 0 {
            self.cells.set(self.index(counter), transfer.leaves);
            return Ok(());
        }
        if !self.frame.watched.is_empty() {
            let mut stores = transfer.targets.iter().map(|target| target.at).chain([counter]);
            require(!stores.any(|at| self.is_watched(at)), exit)?;
        }
        self.reach(reach, exit)?;
        for target in &transfer.targets {
            self.cells.add(self.index(target.at), target.gain.wrapping_mul(turns));
        }
        self.cells.set(self.index(counter), transfer.leaves);
        self.frame.fuel -= steps;
        self.tally(transfer.id, turns.into());
        Ok(())
    }

    /// Whether the loop was finished.
    fn shortcut(&mut self, shortcut: &Shortcut) -> Result<bool, ExitId> {
        let &Shortcut { counter, ref form, .. } = shortcut;
        if !self.frame.is_used(self.frame.pointer, shortcut.reach)
            || form.stores.iter().any(|at| self.is_watched(counter + at))
        {
            return Ok(false);
        }
        let base = self.frame.pointer + i64::from(counter);
        let index = |at: Rel| (base + i64::from(at)) as usize;
        let cells = &*self.cells;
        let cell = |at| cells.get(index(at));
        let (Some(turns @ 1..), Some(turn_steps)) = (form.turns(cell(0)), form.turn_steps(cell))
        else {
            return Ok(false);
        };
        let steps = turn_steps.cast_signed().saturating_mul(turns.into());
        self.afford(steps, shortcut.exit)?;
        self.frame.fuel -= steps;
        self.tally(shortcut.id, u64::from(turns) - 1);
        for inner in &form.inner {
            let inner_turns = inner.turns.value(|at| self.cells.get(index(at)), C::MASK);
            self.tally(inner.id, u64::from(turns) * u64::from(inner_turns));
        }
        for (at, gain) in &form.gains {
            let gain = gain.value(|at| self.cells.get(index(at)), C::MASK);
            self.cells.add(index(*at), gain.wrapping_mul(turns));
        }
        self.cells.set(index(0), 0);
        Ok(true)
    }

    fn scan(&mut self, &ScanInst { id, from, form, exit, .. }: &ScanInst) -> Result<(), ExitId> {
        let start = self.frame.pointer + i64::from(from);
        let [lowest, highest] = self.frame.headroom;
        let room = if form.stride > 0 { highest - start } else { start - lowest };
        let turns = self.cells.scan(start as usize, form, room).ok_or(exit)?;
        let steps = turns.cast_signed() * i64::from(form.turn_steps);
        require(steps <= self.frame.fuel, exit)?;
        self.cells.finish_scan(start as usize, form, turns);
        self.frame.fuel -= steps;
        self.frame.pointer = start + turns.cast_signed() * i64::from(form.stride);
        let [low, high] = self.frame.used;
        self.frame.used = [low.min(self.frame.pointer), high.max(self.frame.pointer)];
        self.tally(id, turns);
        Ok(())
    }

    fn sweep(&mut self, &SweepInst { id, test, form }: &SweepInst) {
        let mut turns = 0;
        while self.get(test.at + form.stride) != 0 && self.frame.fuel >= i64::from(form.turn_steps)
        {
            self.cells.add(self.index(test.at), form.amount);
            self.frame.pointer += i64::from(form.stride);
            self.frame.fuel -= i64::from(form.turn_steps);
            turns += 1;
        }
        self.frame.turns[test.depth as usize] += turns;
        self.tally(id, turns);
    }

    fn index(&self, at: Rel) -> usize {
        (self.frame.pointer + i64::from(at)) as usize
    }

    fn get(&self, at: Rel) -> u32 {
        self.cells.get(self.index(at))
    }

    fn runs(&self, test: Test) -> bool {
        (self.get(test.at) == 0) == (test.runs_on == RunsOn::Zero)
    }

    fn spend(&mut self, steps: i32, exit: ExitId) -> Result<(), ExitId> {
        self.frame.fuel -= i64::from(steps);
        require(self.frame.fuel >= 0, exit)
    }

    /// Makes sure of the fuel for a counted loop.
    fn afford(&mut self, steps: i64, exit: ExitId) -> Result<(), ExitId> {
        let Frame { fuel, spare, .. } = self.frame;
        if steps > *fuel {
            require(*fuel >= 0 && steps <= *spare, exit)?;
            (*fuel, *spare) = (*fuel + steps, *spare - steps);
        }
        Ok(())
    }

    fn tally(&mut self, id: LoopId, turns: u64) {
        if let Some(tally) = self.frame.tallies.get_mut(id.index()) {
            *tally += turns;
        }
    }

    fn is_watched(&self, at: Rel) -> bool {
        self.frame.watched.contains(&(self.frame.pointer + i64::from(at)))
    }

    /// Widens the used cells on both sides, or on neither if the headroom is too small.
    fn reach(&mut self, bounds: Bounds, exit: ExitId) -> Result<(), ExitId> {
        let Frame { pointer, used: [low, high], headroom, .. } = *self.frame;
        let low = bounds.low.map_or(low, |at| low.min(pointer + i64::from(at)));
        let high = bounds.high.map_or(high, |at| high.max(pointer + i64::from(at)));
        require(headroom[0] <= low && high <= headroom[1], exit)?;
        self.frame.used = [low, high];
        Ok(())
    }
}
