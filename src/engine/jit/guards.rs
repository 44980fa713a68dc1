//! Machine code for the checks that may jump or leave: of fuel, bounds, watches, values and probes.
//! It may overwrite `rcx`, but no temporary.

use dynasmrt::x64::Rq;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::asm::register;
use super::emit::Emitter;
use crate::engine::ir::{CellCondition, Condition, ExitId, JumpTarget, Location, ProbeId, Temp};
use crate::engine::offsets::{Bounds, Offset};

impl Emitter {
    pub fn jump(&mut self, when: &Condition, to: JumpTarget) {
        let target = match to {
            JumpTarget::Label(label) => self.label(label),
            JumpTarget::Exit(exit) => self.exit(exit),
        };
        match *when {
            Condition::Always => {
                asm!(self; jmp =>target);
                // An entry point after this may find the pointer anywhere, so it must load no cell.
                self.register_cache.copies.clear();
            }
            Condition::Zero(location) => self.jump_if(location, CellCondition::Zero, target),
            Condition::NonZero(location) => self.jump_if(location, CellCondition::NonZero, target),
            Condition::Outside { at, low: least, high: most } => {
                self.load(Rq::RCX, at);
                asm!(self; sub ecx, least as i32; cmp ecx, (most - least) as i32; ja =>target);
            }
            Condition::Elsewhere { at, cell } => {
                let from_zero = (cell.0 - i64::from(at)) * i64::from(self.distance(1));
                asm!(self; mov rcx, QWORD from_zero; add rcx, [context + field!(cell_zero)]);
                if self.is_bits() {
                    asm!(self; sub rcx, base);
                }
                asm!(self; cmp rcx, pointer; jne =>target);
            }
            Condition::Unused(bounds) => self.jump_unless_used(bounds, target),
            Condition::Watched { ref cells, unless_zero: None } => {
                self.jump_if_watched(cells, target)
            }
            Condition::Watched { ref cells, unless_zero: Some(temp) } => {
                let hit = self.new_label();
                let resume = self.new_label();
                self.jump_if_watched(cells, hit);
                self.bind_keeping_cache(resume);
                self.stub(hit, move |emitter| {
                    emitter.jump_if(Location::Temp(temp), CellCondition::Zero, resume);
                    asm!(emitter; jmp =>target);
                });
            }
        }
    }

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

    pub fn charge_or_leave(&mut self, steps: i32, exit: ExitId) {
        let exit = self.exit(exit);
        self.charge(steps);
        asm!(self; jl =>exit);
    }

    pub fn refuel(&mut self, steps: Temp, exit: ExitId) {
        let steps = register(steps);
        let exit = self.exit(exit);
        let not_enough = self.new_label();
        let resume = self.new_label();
        asm!(self; cmp fuel, Rq(steps); jl =>not_enough; =>resume);
        self.stub(not_enough, move |emitter| {
            asm!(emitter
                ; test fuel, fuel; js =>exit
                ; cmp [context + field!(budget)], Rq(steps); jl =>exit
                ; sub [context + field!(budget)], Rq(steps); add fuel, Rq(steps); jmp =>resume
            );
        });
    }

    pub fn refuel_and_charge(&mut self, temp: Temp, exit: ExitId) {
        let steps = register(temp);
        let not_enough = self.new_label();
        let charged = self.new_label();
        // Makes the exit now: by the time the stub is written, its loop counters are forgotten.
        self.exit(exit);
        asm!(self; sub fuel, Rq(steps); jl =>not_enough; =>charged);
        self.stub(not_enough, move |emitter| {
            asm!(emitter; add fuel, Rq(steps));
            emitter.refuel(temp, exit);
            asm!(emitter; sub fuel, Rq(steps); jmp =>charged);
        });
    }

    pub fn probe(&mut self, probe: ProbeId, exit: ExitId) {
        let exit = self.exit(exit);
        asm!(self; mov rcx, [context + field!(countdowns)]; sub DWORD [rcx + probe.index() as i32 * 4], BYTE 1; jle =>exit);
    }

    pub fn reach(&mut self, bounds: Bounds, unless_zero: Option<Temp>, exit: ExitId) {
        let beyond = self.new_label();
        let resume = self.new_label();
        let exit = self.exit(exit);
        self.jump_unless_used(bounds, beyond);
        self.bind_keeping_cache(resume);
        self.stub(beyond, move |emitter| {
            if let Some(temp) = unless_zero {
                emitter.jump_if(Location::Temp(temp), CellCondition::Zero, resume);
            }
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

    /// The register with a cell's address, for a comparison and a jump that follow at once.
    pub fn comparable_address(&mut self, at: Offset) -> Rq {
        if at == 0 {
            return Rq::RBX;
        }
        let distance = self.distance(at);
        asm_at!(self, distance; { lea rcx, } {});
        Rq::RCX
    }

    fn jump_if_watched(&mut self, cells: &[Offset], target: DynamicLabel) {
        for index in 0..self.watches {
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
