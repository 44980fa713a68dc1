//! The general interpreter: it runs any instruction of the IR, in every case, and so defines what
//! each does.

use std::ops::{Index, IndexMut};

use super::cells::CellStorage;
use crate::engine::frame::Frame;
use crate::engine::ir::{
    Condition, ExitId, Inst, JumpTarget, Location, LoopTest, ScanInst, Temp, Value,
};
use crate::engine::offsets::{Bounds, Offset};
use crate::lang::LoopId;

/// The values of the temporaries.
#[derive(Default)]
pub struct Temps([i64; 4]);

impl Index<Temp> for Temps {
    type Output = i64;

    fn index(&self, temp: Temp) -> &i64 {
        &self.0[temp as usize]
    }
}

impl IndexMut<Temp> for Temps {
    fn index_mut(&mut self, temp: Temp) -> &mut i64 {
        &mut self.0[temp as usize]
    }
}

pub struct Interpreter<'a, 'f, C: ?Sized> {
    pub cells: &'a mut C,
    /// The rest of the state that compiled code works on, such as the pointer and the fuel.
    pub frame: &'a mut Frame<'f>,
    pub temps: &'a mut Temps,
}

/// Leaves through `exit` unless the condition holds.
fn require(condition: bool, exit: ExitId) -> Result<(), ExitId> {
    if condition { Ok(()) } else { Err(exit) }
}

impl<C: CellStorage + ?Sized> Interpreter<'_, '_, C> {
    /// Runs one instruction. `next` is the index of the following one, which a jump changes. `Err`
    /// is the exit through which the code leaves.
    #[inline(always)]
    pub fn execute(&mut self, inst: &Inst, next: &mut usize) -> Result<(), ExitId> {
        match *inst {
            Inst::Load { to, at } => self.temps[to] = self.get(at).into(),
            Inst::Set { to, value } => self.write(to, self.value(value)),
            Inst::Add { to, value } => {
                self.write(to, self.read(to).wrapping_add(self.value(value)))
            }
            Inst::Multiply { to, by, overflow } => {
                let (product, has_overflowed) = self.temps[to].overflowing_mul(self.temps[by]);
                if let Some(exit) = overflow {
                    require(!has_overflowed, exit)?;
                }
                self.temps[to] = product;
            }
            Inst::Min { temp, to } => self.temps[temp] = self.temps[temp].min(self.temps[to]),
            Inst::Wrap(temp) => self.temps[temp] &= i64::from(C::MASK),
            Inst::ShiftRight { temp, bits } => self.temps[temp] >>= bits,
            Inst::Charge(steps) => self.frame.fuel -= self.value(steps),
            Inst::ChargeOrLeave { steps, exit } => self.charge_or_leave(steps, exit)?,
            Inst::Refuel { steps, exit } => self.refuel(self.temps[steps], exit)?,
            Inst::RefuelAndCharge { steps, exit } => {
                self.refuel(self.temps[steps], exit)?;
                self.frame.fuel -= self.temps[steps];
            }
            Inst::Tally { id, turns } => self.tally(id, self.temps[turns].cast_unsigned()),
            Inst::MarkUsed { unless_zero, .. } if self.is_zero(unless_zero) => {}
            Inst::MarkUsed { bounds, exit, .. } => self.mark_used(bounds, exit)?,
            Inst::Jump { ref when, to } => {
                if self.holds(when) {
                    match to {
                        JumpTarget::Label(label) => *next = label.0 as usize,
                        JumpTarget::Exit(exit) => return Err(exit),
                    }
                }
            }
            Inst::Enter { test, skip, .. } => {
                if self.loop_runs(test) {
                    self.frame.turns[test.depth as usize] = 1;
                } else {
                    *next = skip.0 as usize;
                }
            }
            Inst::Repeat { test, steps, stride, head, exit } => {
                self.charge_or_leave(steps, exit)?;
                self.frame.pointer += i64::from(stride);
                if self.loop_runs(test) {
                    self.frame.turns[test.depth as usize] += 1;
                    *next = head.0 as usize;
                }
            }
            Inst::Probe { probe, exit } => {
                let countdown = &mut self.frame.countdowns[probe.index()];
                *countdown -= 1;
                require(*countdown > 0, exit)?;
            }
            Inst::CountTurns { depth, turns } => {
                self.frame.turns[depth as usize] += self.temps[turns].cast_unsigned()
            }
            Inst::Join { steps, stride } => {
                self.frame.fuel -= i64::from(steps);
                self.frame.pointer += i64::from(stride);
            }
            Inst::Scan(ref scan) => self.scan(scan)?,
            // These two are made only for native code. Doing none of their turns is always right.
            Inst::Sweep(_) => {}
            Inst::RoundTrip(ref trip) => return Err(trip.exit),
        }
        Ok(())
    }

    #[inline(always)]
    fn holds(&self, condition: &Condition) -> bool {
        match *condition {
            Condition::Always => true,
            Condition::Zero(location) => self.read(location) == 0,
            Condition::NonZero(location) => self.read(location) != 0,
            Condition::ValueOutside { at, low, high } => !(low..=high).contains(&self.get(at)),
            Condition::NotTapeCell { at, cell } => {
                self.frame.first_cell + (self.frame.pointer + i64::from(at)) != cell
            }
            Condition::AnyUnused(bounds) => !self.frame.is_used(bounds),
            Condition::Watched { ref cells, unless_zero } => {
                !self.is_zero(unless_zero) && cells.iter().any(|&at| self.is_watched(at))
            }
        }
    }

    /// Whether there is a temporary, and it is zero.
    fn is_zero(&self, temp: Option<Temp>) -> bool {
        temp.is_some_and(|temp| self.temps[temp] == 0)
    }

    fn value(&self, value: Value) -> i64 {
        match value {
            Value::Constant(constant) => constant,
            Value::Times(temp, factor) => self.temps[temp].wrapping_mul(factor.into()),
        }
    }

    fn read(&self, location: Location) -> i64 {
        match location {
            Location::Cell(at) => self.get(at).into(),
            Location::Temp(temp) => self.temps[temp],
        }
    }

    fn write(&mut self, location: Location, value: i64) {
        match location {
            Location::Cell(at) => self.cells.set(self.index(at), value as u32),
            Location::Temp(temp) => self.temps[temp] = value,
        }
    }

    fn scan(&mut self, &ScanInst { id, from, summary, exit, .. }: &ScanInst) -> Result<(), ExitId> {
        let start = self.frame.pointer + i64::from(from);
        let [lowest, highest] = self.frame.headroom;
        let max_distance = if summary.stride > 0 { highest - start } else { start - lowest };
        let turns = self.cells.scan(start as usize, summary, max_distance).ok_or(exit)?;
        let steps = turns.cast_signed() * i64::from(summary.turn_steps);
        require(steps <= self.frame.fuel, exit)?;
        // A scan over bits, such as `[+>]`, may flip those that it passes.
        self.cells.flip_scanned_bits(start as usize, summary, turns);
        self.frame.fuel -= steps;
        self.frame.pointer = start + turns.cast_signed() * i64::from(summary.stride);
        let [low, high] = self.frame.used;
        self.frame.used = [low.min(self.frame.pointer), high.max(self.frame.pointer)];
        self.tally(id, turns);
        Ok(())
    }

    fn index(&self, at: Offset) -> usize {
        (self.frame.pointer + i64::from(at)) as usize
    }

    fn get(&self, at: Offset) -> u32 {
        self.cells.get(self.index(at))
    }

    fn loop_runs(&self, test: LoopTest) -> bool {
        test.runs_while.holds_for(self.get(test.at))
    }

    fn charge_or_leave(&mut self, steps: i32, exit: ExitId) -> Result<(), ExitId> {
        self.frame.fuel -= i64::from(steps);
        require(self.frame.fuel >= 0, exit)
    }

    /// If the fuel is less than `steps`, moves that many to it from the reserve, which is the rest
    /// of the call's budget. Leaves if the fuel has run out, or the reserve is too small.
    fn refuel(&mut self, steps: i64, exit: ExitId) -> Result<(), ExitId> {
        let Frame { fuel, reserve_fuel, .. } = self.frame;
        if steps > *fuel {
            require(*fuel >= 0 && steps <= *reserve_fuel, exit)?;
            *fuel += steps;
            *reserve_fuel -= steps;
        }
        Ok(())
    }

    fn tally(&mut self, id: LoopId, turns: u64) {
        if let Some(tally) = self.frame.tallies.get_mut(id.index()) {
            *tally += turns;
        }
    }

    fn is_watched(&self, at: Offset) -> bool {
        self.frame.watched.contains(&(self.frame.pointer + i64::from(at)))
    }

    /// Widens the used cells on both sides, or on neither if the headroom is too small.
    fn mark_used(&mut self, bounds: Bounds, exit: ExitId) -> Result<(), ExitId> {
        let Frame { pointer, used: [low, high], headroom: [lowest, highest], .. } = *self.frame;
        let low = bounds.low.map_or(low, |at| low.min(pointer + i64::from(at)));
        let high = bounds.high.map_or(high, |at| high.max(pointer + i64::from(at)));
        require(lowest <= low && high <= highest, exit)?;
        self.frame.used = [low, high];
        Ok(())
    }
}
