//! Turns IR into machine code: control flow and guards, for tapes of any width.

use dynasmrt::x64::X64Relocation;
use dynasmrt::{
    AssemblyOffset, DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler,
};

use super::asm::Level;
use super::turns::Counters;
use crate::engine::compile::{Options, Profiling};
use crate::engine::ir::{Bounds, ExitId, Inst, Label, Rel, RunsOn, Unit};
use crate::lang::{CellWidth, LoopId};

/// Code for a rare case, put after all the rest to keep the hot path dense.
type Stub = Box<dyn FnOnce(&mut Emitter)>;

/// Reloading a cell that was just stored is slow, so what registers still tell of it is used.
#[derive(Default)]
pub struct Leftovers {
    /// The cell whose being zero the zero flag tells.
    pub flags_of: Option<Rel>,
    /// The cells that equal `rax`.
    pub in_rax: Vec<Rel>,
}

pub struct Emitter {
    pub ops: VecAssembler<X64Relocation>,
    pub width: CellWidth,
    pub level: Level,
    pub watches: usize,
    pub profiling: Profiling,
    /// What the last instruction left behind for this one. A label forgets it.
    pub leftovers: Leftovers,
    /// Widens the used cells to `rax..=rcx`, or sets the carry flag if there is no headroom.
    pub extend: DynamicLabel,
    /// Moves the window of a bit tape so that it is round the bit `rcx`.
    pub refocus: DynamicLabel,
    labels: Vec<Option<DynamicLabel>>,
    exits: Vec<Option<DynamicLabel>>,
    pub leave: DynamicLabel,
    pub counters: Counters,
    stubs: Vec<Stub>,
}

impl Emitter {
    /// The code, which starts with its entry routine, and the offset of each gate.
    pub fn assemble(
        unit: &Unit,
        options: &Options,
        level: Level,
    ) -> Result<(Vec<u8>, Vec<AssemblyOffset>), DynasmError> {
        let mut ops = VecAssembler::new(0);
        let mut emitter = Self {
            extend: ops.new_dynamic_label(),
            refocus: ops.new_dynamic_label(),
            leave: ops.new_dynamic_label(),
            ops,
            width: options.setting.rules.width,
            level,
            watches: options.traps.watched_count(),
            profiling: options.profiling,
            leftovers: Leftovers::default(),
            labels: vec![None; unit.insts.len()],
            exits: vec![None; unit.exits.len()],
            counters: Counters::new(unit, options),
            stubs: Vec::new(),
        };
        emitter.prologue();
        let mut gates = Vec::with_capacity(unit.gates.len());
        for (index, inst) in unit.insts.iter().enumerate() {
            // Every jump to an instruction goes forwards, so its label is known by now.
            if let Some(label) = emitter.labels[index] {
                emitter.bind(label);
            }
            emitter.counters.leave_loops_ending_at(index);
            while unit.gates.get(gates.len()).is_some_and(|gate| gate.label.0 as usize == index) {
                gates.push(emitter.gate());
            }
            emitter.inst(inst, index);
        }
        while !emitter.stubs.is_empty() {
            std::mem::take(&mut emitter.stubs).into_iter().for_each(|stub| stub(&mut emitter));
        }
        emitter.epilogue();
        let offset = |gate| emitter.ops.labels().resolve_dynamic(gate);
        let gates = gates.into_iter().map(offset).collect::<Result<_, _>>()?;
        Ok((emitter.ops.finalize()?, gates))
    }

    fn prologue(&mut self) {
        asm!(self
            ; push rbx; push rbp; push r12; push r13; push r14; push r15
            ; mov pointer, [context + field!(pointer)]
            ; mov low, [context + field!(used)]
            ; mov high, [context + field!(used) + 8]
            ; mov fuel, [context + field!(fuel)]
            ; mov turns, [context + field!(turns)]
            ; mov tallies, [context + field!(tallies)]
            ; mov watched, [context + field!(watched)]
            ; xor base, base
        );
        if self.is_bits() {
            self.open_window();
        } else {
            self.clear_vector();
        }
        asm!(self; jmp rsi);
    }

    fn epilogue(&mut self) {
        self.bind(self.leave);
        if self.is_bits() {
            self.close_window();
        } else if self.level == Level::Avx2 {
            asm!(self; vzeroupper);
        }
        let refused = self.new_label();
        asm!(self
            ; add pointer, base; mov [context + field!(pointer)], pointer
            ; add low, base; mov [context + field!(used)], low
            ; add high, base; mov [context + field!(used) + 8], high
            ; mov [context + field!(fuel)], fuel
            ; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx
            ; ret

            ; =>self.extend
            ; cmp rax, low; cmovg rax, low
            ; cmp rcx, high; cmovl rcx, high
            ; push rsi
            ; lea rsi, [rax + base]; cmp rsi, [context + field!(headroom)]; jl =>refused
            ; lea rsi, [rcx + base]; cmp rsi, [context + field!(headroom) + 8]; jg =>refused
            ; mov low, rax; mov high, rcx
            ; pop rsi; clc; ret
            ; =>refused
            ; pop rsi; stc; ret
        );
        if self.is_bits() {
            self.refocus_routine();
        }
    }

    fn inst(&mut self, inst: &Inst, index: usize) {
        let Leftovers { flags_of, in_rax } = std::mem::take(&mut self.leftovers);
        match *inst {
            Inst::Add { at, amount } => self.add(at, amount),
            Inst::Set { at, value } => self.set(at, value),
            Inst::Shift { at, direction } => self.shift(at, direction),
            Inst::Reach { bounds, exit } => {
                let exit = self.exit(exit);
                self.reach(bounds, exit, None);
            }
            Inst::Unwatched { at, exit } => {
                let exit = self.exit(exit);
                self.jump_if_watched(&[at], exit);
            }
            Inst::Within { at, low: least, high: most, exit } => {
                let exit = self.exit(exit);
                self.load(at);
                asm!(self; sub eax, least as i32; cmp eax, (most - least) as i32; ja =>exit);
            }
            Inst::Spend { steps, exit } => self.spend(steps, exit),
            Inst::Tally { id, turns: count } => {
                asm!(self; mov eax, count as i32);
                self.tally(id);
            }
            Inst::Enter { test, skip, .. } => {
                if in_rax.contains(&test.at) {
                    asm!(self; test eax, eax);
                } else if flags_of != Some(test.at) {
                    self.test(test.at);
                }
                let past = self.label(skip);
                self.jump_on(test.runs_on.opposite(), past);
                self.begin_counting(index, test, skip);
            }
            Inst::Repeat { test, steps, stride, exit, .. } => {
                self.spend(steps, exit);
                self.advance(stride);
                let head = self.counters.close_head();
                self.test(test.at);
                self.jump_on(test.runs_on, head);
            }
            Inst::Probe { mask, depth, exit } => self.probe(mask, depth, exit),
            Inst::Join { steps, stride } => {
                self.charge(steps);
                self.advance(stride);
            }
            Inst::Transfer(ref transfer) => self.transfer(transfer, in_rax),
            Inst::Shortcut(ref shortcut) => self.shortcut(shortcut),
            Inst::Scan(ref scan) if self.is_bits() => self.bit_scan(**scan),
            Inst::Scan(ref scan) => self.cell_scan(**scan),
            Inst::Sweep(ref sweep) => self.sweep(**sweep),
            Inst::Leave(exit) => {
                let exit = self.exit(exit);
                asm!(self; jmp =>exit);
            }
        }
    }

    /// Jumps if the cell just tested is of this kind.
    fn jump_on(&mut self, kind: RunsOn, target: DynamicLabel) {
        match (kind, self.is_bits()) {
            (RunsOn::NonZero, false) => asm!(self; jnz =>target),
            (RunsOn::Zero, false) => asm!(self; jz =>target),
            (RunsOn::NonZero, true) => asm!(self; jc =>target),
            (RunsOn::Zero, true) => asm!(self; jnc =>target),
        }
    }

    pub fn charge(&mut self, steps: i32) {
        asm_with!(self, steps; sub fuel);
    }

    fn spend(&mut self, steps: i32, exit: ExitId) {
        let exit = self.exit(exit);
        self.charge(steps);
        asm!(self; jl =>exit);
    }

    pub fn advance(&mut self, stride: Rel) {
        if stride != 0 {
            let distance = self.distance(stride);
            asm_with!(self, distance; add pointer);
        }
    }

    /// Adds `rax` to a loop's tally, if there is a profile.
    pub fn tally(&mut self, id: LoopId) {
        if self.profiling == Profiling::On {
            asm!(self; add [tallies + id.0 as i32 * 8], rax);
        }
    }

    /// Jumps unless the claims hold. Uses `rcx`.
    pub fn jump_unless_used(&mut self, bounds: Bounds, target: DynamicLabel) {
        match bounds.low.map(|at| self.distance(at)) {
            None => {}
            Some(0) => asm!(self; cmp pointer, low; jl =>target),
            Some(distance) => {
                asm_at!(self, distance; { lea rcx, } {});
                asm!(self; cmp rcx, low; jl =>target);
            }
        }
        match bounds.high.map(|at| self.distance(at)) {
            None => {}
            Some(0) => asm!(self; cmp pointer, high; jg =>target),
            Some(distance) => {
                asm_at!(self, distance; { lea rcx, } {});
                asm!(self; cmp rcx, high; jg =>target);
            }
        }
    }

    /// Counts cells as used, or leaves. Keeps `rax`; if that is zero, goes to `needless` instead.
    pub fn reach(&mut self, bounds: Bounds, exit: DynamicLabel, needless: Option<DynamicLabel>) {
        if bounds.is_empty() {
            return;
        }
        let (beyond, resume) = (self.new_label(), self.new_label());
        self.jump_unless_used(bounds, beyond);
        self.bind(resume);
        self.stub(beyond, move |this| {
            if let Some(needless) = needless {
                asm!(this; test eax, eax; jz =>needless);
            }
            asm!(this; mov rsi, rax);
            match bounds.low.map(|at| this.distance(at)) {
                Some(distance) => asm!(this; lea rax, [pointer + distance]),
                None => asm!(this; mov rax, low),
            }
            match bounds.high.map(|at| this.distance(at)) {
                Some(distance) => asm!(this; lea rcx, [pointer + distance]),
                None => asm!(this; mov rcx, high),
            }
            asm!(this; call =>this.extend; mov rax, rsi; jc =>exit; jmp =>resume);
        });
    }

    /// Uses `rcx`.
    pub fn jump_if_watched(&mut self, cells: &[Rel], target: DynamicLabel) {
        for index in 0..self.watches {
            asm!(self; mov rcx, [watched + index as i32 * 8]);
            if self.is_bits() {
                asm!(self; sub rcx, base);
            } else {
                if self.width != CellWidth::Eight {
                    let scale = self.distance(1).ilog2() as i8;
                    asm!(self; shl rcx, scale);
                }
                asm!(self; add rcx, [context + field!(origin)]);
            }
            asm!(self; sub rcx, pointer);
            for &at in cells {
                let distance = self.distance(at);
                asm!(self; cmp rcx, distance; je =>target);
            }
        }
    }

    pub fn is_bits(&self) -> bool {
        self.width == CellWidth::One
    }

    /// So many cells, in the units of the pointer register.
    pub fn distance(&self, cells: Rel) -> i32 {
        cells * self.width.bits().div_ceil(8) as i32
    }

    pub fn new_label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    pub fn bind(&mut self, label: DynamicLabel) {
        self.leftovers = Leftovers::default();
        asm!(self; =>label);
    }

    pub fn label(&mut self, label: Label) -> DynamicLabel {
        *self.labels[label.0 as usize].get_or_insert_with(|| self.ops.new_dynamic_label())
    }

    pub fn exit(&mut self, exit: ExitId) -> DynamicLabel {
        if let Some(label) = self.exits[exit.0 as usize] {
            return label;
        }
        let (label, way_out) = (self.new_label(), self.counters.way_out().unwrap_or(self.leave));
        self.stub(label, move |this| asm!(this; mov eax, exit.0 as i32; jmp =>way_out));
        *self.exits[exit.0 as usize].insert(label)
    }

    pub fn stub(&mut self, label: DynamicLabel, code: impl FnOnce(&mut Self) + 'static) {
        self.stubs.push(Box::new(move |this| {
            this.bind(label);
            code(this);
        }));
    }
}
