//! Turns IR into machine code: control flow, for tapes of any width.

use dynasmrt::x64::X64Relocation;
use dynasmrt::{
    AssemblyOffset, DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler,
};

use super::asm::CpuLevel;
use super::turns::Counters;
use crate::engine::ir::{CellCondition, ExitId, Inst, Label, Location, Temp, Unit, Value};
use crate::engine::offsets::Offset;
use crate::engine::options::{Options, Tallying};
use crate::lang::CellWidth;

/// Code for a rare case, put after all the rest to keep the hot path dense.
type Stub = Box<dyn FnOnce(&mut Emitter)>;

/// Reloading a cell that was just stored is slow, so what registers still tell of it is used.
#[derive(Default)]
pub struct RegisterCache {
    /// The cell that the zero flag was last set from.
    pub flags_of: Option<Offset>,
    /// Cells, each with a temporary that equals it.
    pub copies: Vec<(Offset, Temp)>,
}

impl RegisterCache {
    pub fn copy_of(&self, at: Offset) -> Option<Temp> {
        self.copies.iter().find(|copy| copy.0 == at).map(|copy| copy.1)
    }

    pub fn forget(&mut self, changed: Location) {
        self.copies
            .retain(|&(at, temp)| changed != Location::Cell(at) && changed != Location::Temp(temp));
    }
}

pub struct Emitter {
    pub ops: VecAssembler<X64Relocation>,
    pub width: CellWidth,
    pub level: CpuLevel,
    pub watches: usize,
    pub tallying: Tallying,
    /// What earlier instructions left behind. A label forgets it.
    pub register_cache: RegisterCache,
    /// Widens the used cells to `rax..=rcx`, or sets the carry flag if there is no headroom.
    pub extend: DynamicLabel,
    /// Moves the window of a bit tape so that it is round the bit `rcx`.
    pub recentre: DynamicLabel,
    labels: Vec<Option<DynamicLabel>>,
    exits: Vec<Option<DynamicLabel>>,
    pub leave: DynamicLabel,
    pub counters: Counters,
    stubs: Vec<Stub>,
}

impl Emitter {
    /// The code, which starts with its entry routine, and the offset of each entry point.
    pub fn assemble(
        unit: &Unit,
        options: &Options,
        level: CpuLevel,
    ) -> Result<(Vec<u8>, Vec<AssemblyOffset>), DynasmError> {
        let mut ops = VecAssembler::new(0);
        let mut emitter = Self {
            extend: ops.new_dynamic_label(),
            recentre: ops.new_dynamic_label(),
            leave: ops.new_dynamic_label(),
            ops,
            width: options.context.rules.width,
            level,
            watches: options.traps.watched_count(),
            tallying: options.tallying,
            register_cache: RegisterCache::default(),
            labels: vec![None; unit.insts.len()],
            exits: vec![None; unit.exits.len()],
            counters: Counters::new(unit, options.width()),
            stubs: Vec::new(),
        };
        emitter.prologue();
        let mut entries = Vec::with_capacity(unit.entry_points.len());
        for (index, inst) in unit.insts.iter().enumerate() {
            // Every jump to an instruction goes forwards, so its label is known by now.
            if let Some(label) = emitter.labels[index] {
                emitter.bind(label);
            }
            emitter.counters.leave_loops_ending_at(index);
            while unit
                .entry_points
                .get(entries.len())
                .is_some_and(|entry| entry.label.0 as usize == index)
            {
                entries.push(emitter.entry_point());
            }
            emitter.inst(inst, index, &unit.insts[index + 1..]);
        }
        while !emitter.stubs.is_empty() {
            std::mem::take(&mut emitter.stubs).into_iter().for_each(|stub| stub(&mut emitter));
        }
        emitter.epilogue();
        let offset = |entry| emitter.ops.labels().resolve_dynamic(entry);
        let entries = entries.into_iter().map(offset).collect::<Result<_, _>>()?;
        Ok((emitter.ops.finalize()?, entries))
    }

    fn prologue(&mut self) {
        asm!(self
            ; push rbx; push rbp; push r12; push r13; push r14; push r15
            ; mov pointer, [context + field!(pointer)]
            ; mov low, [context + field!(used)]
            ; mov high, [context + field!(used) + 8]
            ; mov fuel, [context + field!(fuel)]
            ; mov turns, [context + field!(turns)]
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
        } else if self.level == CpuLevel::Avx2 {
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
            self.emit_recentre_routine();
        }
    }

    fn inst(&mut self, inst: &Inst, index: usize, later: &[Inst]) {
        let flags_of = self.register_cache.flags_of.take();
        match *inst {
            Inst::Load { to, at } => self.load_temp(to, at),
            Inst::Set { to: Location::Cell(at), value } => self.set_cell(at, value),
            Inst::Add { to: Location::Cell(at), value: Value::Constant(amount) } => {
                self.add_constant(at, amount, later)
            }
            Inst::Add { to: Location::Cell(at), value } => self.add_to_cell(at, value),
            Inst::Set { to: Location::Temp(temp), value } => self.set_temp(temp, value),
            Inst::Add { to: Location::Temp(temp), value } => self.add_to_temp(temp, value),
            Inst::Multiply { to, by, overflow } => self.multiply(to, by, overflow),
            Inst::Limit { temp, to } => self.limit(temp, to),
            Inst::Wrap(temp) => self.wrap(temp),
            Inst::ShiftRight { temp, bits } => self.shift_right(temp, bits),
            Inst::Charge(Value::Constant(steps)) => self.charge(steps as i32),
            Inst::Charge(Value::Times(temp, factor)) => {
                let steps = self.product(temp, factor);
                asm!(self; sub fuel, Rq(steps));
            }
            Inst::ChargeOrLeave { steps, exit } => self.charge_or_leave(steps, exit),
            Inst::Refuel { steps, exit } => self.refuel(steps, exit),
            Inst::RefuelAndCharge { steps, exit } => self.refuel_and_charge(steps, exit),
            Inst::Tally { id, turns: count } => self.tally(id, count),
            Inst::Reach { bounds, unless_zero, exit } => self.reach(bounds, unless_zero, exit),
            Inst::Jump { ref when, to } => self.jump(when, to),
            Inst::Enter { test, skip } => {
                if flags_of != Some(test.at) {
                    self.test(test.at);
                }
                let past = self.label(skip);
                self.jump_on(test.runs_while.opposite(), past);
                self.begin_counting(index, test, skip);
            }
            Inst::Repeat { test, steps, stride, exit, .. } => {
                self.charge_or_leave(steps, exit);
                self.advance(stride);
                let head = self.counters.close_head();
                self.test(test.at);
                self.jump_on(test.runs_while, head);
            }
            Inst::Probe { probe, exit } => self.probe(probe, exit),
            Inst::CountTurns { depth, turns: count } => self.count_turns(depth, count),
            Inst::Join { steps, stride } => {
                self.charge(steps);
                self.advance(stride);
            }
            Inst::Scan(ref scan) if self.is_bits() => self.bit_scan(**scan),
            Inst::Scan(ref scan) => self.cell_scan(**scan),
            Inst::Sweep(ref sweep) => self.sweep(sweep),
            Inst::RoundTrip(ref trip) => self.round_trip(**trip),
        }
    }

    /// Jumps if the cell just tested is of this kind.
    pub fn jump_on(&mut self, kind: CellCondition, target: DynamicLabel) {
        match (kind, self.is_bits()) {
            (CellCondition::NonZero, false) => asm!(self; jnz =>target),
            (CellCondition::Zero, false) => asm!(self; jz =>target),
            (CellCondition::NonZero, true) => asm!(self; jc =>target),
            (CellCondition::Zero, true) => asm!(self; jnc =>target),
        }
    }

    pub fn charge(&mut self, steps: i32) {
        asm_with!(self, steps; sub fuel);
    }

    pub fn advance(&mut self, stride: Offset) {
        if stride != 0 {
            self.register_cache.copies.clear();
            let distance = self.distance(stride);
            asm_with!(self, distance; add pointer);
        }
    }

    pub fn is_bits(&self) -> bool {
        self.width == CellWidth::One
    }

    /// So many cells, in the units of the pointer register.
    pub fn distance(&self, cells: Offset) -> i32 {
        cells * self.width.bits().div_ceil(8) as i32
    }

    pub fn new_label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    pub fn bind(&mut self, label: DynamicLabel) {
        self.register_cache = RegisterCache::default();
        asm!(self; =>label);
    }

    /// As [`Self::bind`], but keeps the leftovers: only a stub that preserves them jumps here.
    pub fn resume(&mut self, label: DynamicLabel) {
        asm!(self; =>label);
    }

    pub fn label(&mut self, label: Label) -> DynamicLabel {
        *self.labels[label.0 as usize].get_or_insert_with(|| self.ops.new_dynamic_label())
    }

    pub fn exit(&mut self, exit: ExitId) -> DynamicLabel {
        if let Some(label) = self.exits[exit.0 as usize] {
            return label;
        }
        let label = self.new_label();
        let exit_path = self.counters.exit_path().unwrap_or(self.leave);
        self.stub(label, move |emitter| asm!(emitter; mov eax, exit.0 as i32; jmp =>exit_path));
        *self.exits[exit.0 as usize].insert(label)
    }

    pub fn stub(&mut self, label: DynamicLabel, code: impl FnOnce(&mut Self) + 'static) {
        self.stubs.push(Box::new(move |emitter| {
            emitter.bind(label);
            code(emitter);
        }));
    }
}
