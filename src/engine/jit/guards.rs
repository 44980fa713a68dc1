//! Machine code for the checks that may jump or leave: of fuel, bounds, watches, values and probes.
//! It may overwrite `rcx`, but no temporary.
//!
//! In `asm!`, `pointer`, `fuel`, `low` and `high` are registers, and the last two are the ends of
//! the used cells. On a bit tape, positions count from the register `base`.
//!
//! A *cached* cell is one whose value a register still holds. `bind_keeping_cache` places a label
//! without forgetting those cells.

use dynasmrt::x64::Rq;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::asm::register;
use super::emit::Emitter;
use crate::engine::ir::{CellCondition, Condition, ExitId, JumpTarget, Location, ProbeId, Temp};
use crate::engine::offsets::{Bounds, Offset};

impl Emitter {
    /// Jumps to `to` if the condition holds.
    pub fn jump(&mut self, when: &Condition, to: JumpTarget) {
        let target = match to {
            JumpTarget::Label(label) => self.label(label),
            JumpTarget::Exit(exit) => self.exit(exit),
        };
        match *when {
            Condition::Always => {
                asm!(self; jmp =>target);
                // The next instruction can be reached only from elsewhere, with the pointer
                // anywhere. An entry point reloads the cached cells, which would then be unsafe, so
                // they are forgotten.
                self.register_cache.cached_cells.clear();
            }
            Condition::Zero(location) => self.jump_if(location, CellCondition::Zero, target),
            Condition::NonZero(location) => self.jump_if(location, CellCondition::NonZero, target),
            Condition::ValueOutside { at, low: least, high: most } => {
                self.load(Rq::RCX, at);
                // One unsigned comparison tests both ends.
                asm!(self; sub ecx, least as i32; cmp ecx, (most - least) as i32; ja =>target);
            }
            Condition::NotTapeCell { at, cell } => {
                // Puts in `rcx` what `pointer` would be if the cell at `at` were `cell`.
                let from_zero = (cell.0 - i64::from(at)) * i64::from(self.distance(1));
                asm!(self; mov rcx, QWORD from_zero; add rcx, [context + field!(cell_zero)]);
                if self.is_bits() {
                    asm!(self; sub rcx, base);
                }
                asm!(self; cmp rcx, pointer; jne =>target);
            }
            Condition::AnyUnused(bounds) => self.jump_unless_used(bounds, target),
            Condition::Watched { ref cells, unless_zero: None } => {
                self.jump_if_watched(cells, target)
            }
            Condition::Watched { ref cells, unless_zero: Some(temp) } => {
                // A watched cell is rare, so the temporary is tested only then.
                let watched_cell_found = self.new_label();
                let resume = self.new_label();
                self.jump_if_watched(cells, watched_cell_found);
                self.bind_keeping_cache(resume);
                self.emit_stub(watched_cell_found, move |emitter| {
                    emitter.jump_if(Location::Temp(temp), CellCondition::Zero, resume);
                    asm!(emitter; jmp =>target);
                });
            }
        }
    }

    /// Jumps if the cell or temporary meets the condition.
    fn jump_if(&mut self, location: Location, condition: CellCondition, target: DynamicLabel) {
        match (location, condition) {
            (Location::Cell(at), _) => {
                self.test(at);
                self.jump_on_flags(condition, target);
            }
            (Location::Temp(temp), CellCondition::Zero) => {
                asm!(self; test Rq(register(temp)), Rq(register(temp)); jz =>target)
            }
            (Location::Temp(temp), CellCondition::NonZero) => {
                asm!(self; test Rq(register(temp)), Rq(register(temp)); jnz =>target)
            }
        }
    }

    /// Takes steps from the fuel, and leaves if that makes it negative.
    pub fn charge_or_leave(&mut self, steps: i32, exit: ExitId) {
        let exit = self.exit(exit);
        self.charge(steps);
        asm!(self; jl =>exit);
    }

    /// If the fuel is less than `steps`, moves that many to it from the reserve, which is the rest
    /// of the call's budget. Leaves if the fuel has run out, or the reserve is too small.
    pub fn refuel(&mut self, steps: Temp, exit: ExitId) {
        let steps = register(steps);
        let exit = self.exit(exit);
        let not_enough = self.new_label();
        let resume = self.new_label();
        asm!(self; cmp fuel, Rq(steps); jl =>not_enough; =>resume);
        self.emit_stub(not_enough, move |emitter| {
            asm!(emitter
                ; test fuel, fuel; js =>exit
                ; cmp [context + field!(reserve_fuel)], Rq(steps); jl =>exit
                ; sub [context + field!(reserve_fuel)], Rq(steps); add fuel, Rq(steps); jmp =>resume
            );
        });
    }

    /// As [`Self::refuel`], and then takes the steps in `temp` from the fuel. In the usual case
    /// that is one subtraction, which the stub undoes if the fuel was too little.
    pub fn refuel_and_charge(&mut self, temp: Temp, exit: ExitId) {
        let steps = register(temp);
        let not_enough = self.new_label();
        let charged = self.new_label();
        // Makes the exit now, while it is known which turn counters it must store. The stub is
        // written later, and finds the exit ready.
        self.exit(exit);
        asm!(self; sub fuel, Rq(steps); jl =>not_enough; =>charged);
        self.emit_stub(not_enough, move |emitter| {
            asm!(emitter; add fuel, Rq(steps));
            emitter.refuel(temp, exit);
            asm!(emitter; sub fuel, Rq(steps); jmp =>charged);
        });
    }

    /// Takes 1 from a loop's 4-byte countdown, and leaves at zero so that a leap over many of its
    /// turns can be attempted.
    pub fn count_down_probe(&mut self, probe: ProbeId, exit: ExitId) {
        let exit = self.exit(exit);
        asm!(self; mov rcx, [context + field!(countdowns)]; sub DWORD [rcx + probe.index() as i32 * 4], BYTE 1; jle =>exit);
    }

    /// A bounds check: widens the used cells to include `bounds`, or leaves if the tape has no room
    /// for them. Does nothing if the temporary `unless_zero` is zero.
    pub fn mark_used(&mut self, bounds: Bounds, unless_zero: Option<Temp>, exit: ExitId) {
        let beyond_used = self.new_label();
        let resume = self.new_label();
        let exit = self.exit(exit);
        self.jump_unless_used(bounds, beyond_used);
        self.bind_keeping_cache(resume);
        self.emit_stub(beyond_used, move |emitter| {
            if let Some(temp) = unless_zero {
                emitter.jump_if(Location::Temp(temp), CellCondition::Zero, resume);
            }
            // `extend_used` takes the two ends in `rax` and `rcx`, and sets the carry flag if it
            // fails.
            asm!(emitter; push rax);
            match bounds.low.map(|at| emitter.distance(at)) {
                Some(distance) => asm!(emitter; lea rax, [pointer + distance]),
                None => asm!(emitter; mov rax, low),
            }
            match bounds.high.map(|at| emitter.distance(at)) {
                Some(distance) => asm!(emitter; lea rcx, [pointer + distance]),
                None => asm!(emitter; mov rcx, high),
            }
            asm!(emitter; call =>emitter.extend_used; pop rax; jc =>exit; jmp =>resume);
        });
    }

    /// Jumps unless the cells within these bounds are all in use.
    pub fn jump_unless_used(&mut self, bounds: Bounds, target: DynamicLabel) {
        if let Some(at) = bounds.low {
            let cell = self.comparable_address(at);
            asm!(self; cmp Rq(cell), low; jl =>target);
        }
        if let Some(at) = bounds.high {
            let cell = self.comparable_address(at);
            asm!(self; cmp Rq(cell), high; jg =>target);
        }
    }

    /// Returns a register with a cell's address: `pointer` itself (`rbx`) for offset 0, and
    /// otherwise `rcx`. So it must be used at once.
    pub fn comparable_address(&mut self, at: Offset) -> Rq {
        if at == 0 {
            return Rq::RBX;
        }
        let distance = self.distance(at);
        asm_at!(self, distance; { lea rcx, } {});
        Rq::RCX
    }

    /// Jumps if one of these cells is watched. It compares each watched cell's distance from the
    /// pointer with each of theirs.
    fn jump_if_watched(&mut self, cells: &[Offset], target: DynamicLabel) {
        for index in 0..self.watch_count {
            asm!(self; mov rcx, [context + field!(watched)]; mov rcx, [rcx + index as i32 * 8]; sub rcx, pointer);
            if self.is_bits() {
                asm!(self; sub rcx, base);
            }
            for &at in cells {
                let distance = self.distance(at);
                asm!(self; cmp rcx, distance; je =>target);
            }
        }
    }
}
