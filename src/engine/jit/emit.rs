//! The [`Emitter`], which turns a region's IR into machine code: the code that enters and leaves
//! it, control flow, labels and stubs.
//!
//! The *context* is the struct through which the code gets its state and hands it back.
//! `field!(name)` is the offset of one of its fields.

use dynasmrt::x64::X64Relocation;
use dynasmrt::{
    AssemblyOffset, DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler,
};

use super::asm::CpuLevel;
use super::register_cache::RegisterCache;
use super::turns::TurnCounters;
use crate::engine::ir::{CellCondition, ExitId, Inst, Label, Location, RegionIr, Value};
use crate::engine::offsets::Offset;
use crate::engine::options::{Options, Tallying};
use crate::lang::CellWidth;

/// Code for a rare case, put after all the rest to keep the hot path dense.
type Stub = Box<dyn FnOnce(&mut Emitter)>;

/// Writes the machine code of one region. Its methods do not do what their names say, but write
/// code that will.
pub struct Emitter {
    /// The machine code so far.
    pub ops: VecAssembler<X64Relocation>,
    pub width: CellWidth,
    /// The instruction set extensions that the code may use.
    pub level: CpuLevel,
    /// How many cells are watched.
    pub watch_count: usize,
    pub tallying: Tallying,
    /// What the registers are known to hold here. Binding a label clears it.
    pub register_cache: RegisterCache,
    /// A subroutine that widens the used cells to include `rax..=rcx`. It sets the carry flag
    /// instead if those are beyond the headroom, the cells that can be used with no fault and no
    /// new storage.
    pub extend_used: DynamicLabel,
    /// A subroutine that moves the window of a bit tape so that it is round the bit `rcx`.
    pub recentre: DynamicLabel,
    /// For each instruction of the IR that is jumped to, its label.
    labels: Vec<Option<DynamicLabel>>,
    /// For each exit that has been used, the label of its stub.
    exits: Vec<Option<DynamicLabel>>,
    /// The epilogue, which returns the exit's number in `eax`.
    pub leave: DynamicLabel,
    /// Where each open loop's current turn is counted.
    pub counters: TurnCounters,
    stubs: Vec<Stub>,
}

impl Emitter {
    /// Returns the code, which starts with its prologue, and the offset of each entry point.
    pub fn assemble(
        ir: &RegionIr,
        options: &Options,
        level: CpuLevel,
    ) -> Result<(Vec<u8>, Vec<AssemblyOffset>), DynasmError> {
        let mut ops = VecAssembler::new(0);
        let mut emitter = Self {
            extend_used: ops.new_dynamic_label(),
            recentre: ops.new_dynamic_label(),
            leave: ops.new_dynamic_label(),
            ops,
            width: options.context.rules.width,
            level,
            watch_count: options.traps.watched_count(),
            tallying: options.tallying,
            register_cache: RegisterCache::default(),
            labels: vec![None; ir.insts.len()],
            exits: vec![None; ir.exits.len()],
            counters: TurnCounters::new(ir, options.width()),
            stubs: Vec::new(),
        };
        emitter.prologue();
        let mut entries = Vec::with_capacity(ir.entry_points.len());
        for (index, inst) in ir.insts.iter().enumerate() {
            // Every jump to an instruction goes forwards, so its label is known by now.
            if let Some(label) = emitter.labels[index] {
                emitter.bind(label);
            }
            emitter.counters.forget_loops_ending_at(index);
            while ir
                .entry_points
                .get(entries.len())
                .is_some_and(|entry| entry.label.0 as usize == index)
            {
                entries.push(emitter.entry_point());
            }
            emitter.emit_inst(inst, index, &ir.insts[index + 1..]);
        }
        // A stub may add more stubs.
        while !emitter.stubs.is_empty() {
            for stub in std::mem::take(&mut emitter.stubs) {
                stub(&mut emitter);
            }
        }
        emitter.epilogue();
        let offset = |entry| emitter.ops.labels().resolve_dynamic(entry);
        let entries = entries.into_iter().map(offset).collect::<Result<_, _>>()?;
        Ok((emitter.ops.finalize()?, entries))
    }

    /// Loads the registers from the context, and jumps to the entry point, whose address is the
    /// second argument.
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
            // Clears `xmm0`, the zeros that vector code compares cells with.
            self.zero_comparison_vector();
        }
        // `rsi` is the second argument.
        asm!(self; jmp rsi);
    }

    /// Stores the registers to the context and returns. The shared subroutines follow it.
    fn epilogue(&mut self) {
        self.bind(self.leave);
        if self.is_bits() {
            self.close_window();
        } else if self.level == CpuLevel::Avx2 {
            asm!(self; vzeroupper);
        }
        let no_headroom = self.new_label();
        asm!(self
            ; add pointer, base; mov [context + field!(pointer)], pointer
            ; add low, base; mov [context + field!(used)], low
            ; add high, base; mov [context + field!(used) + 8], high
            ; mov [context + field!(fuel)], fuel
            ; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx
            ; ret

            ; =>self.extend_used
            ; cmp rax, low; cmovg rax, low
            ; cmp rcx, high; cmovl rcx, high
            ; push rsi
            ; lea rsi, [rax + base]; cmp rsi, [context + field!(headroom)]; jl =>no_headroom
            ; lea rsi, [rcx + base]; cmp rsi, [context + field!(headroom) + 8]; jg =>no_headroom
            ; mov low, rax; mov high, rcx
            ; pop rsi; clc; ret
            ; =>no_headroom
            ; pop rsi; stc; ret
        );
        if self.is_bits() {
            self.emit_recentre_routine();
        }
    }

    /// Writes the instruction at `index`. `later` are the instructions after it.
    fn emit_inst(&mut self, inst: &Inst, index: usize, later: &[Inst]) {
        let cell_in_flags = self.register_cache.cell_in_flags.take();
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
            Inst::Min { temp, to } => self.min(temp, to),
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
            Inst::MarkUsed { bounds, unless_zero, exit } => {
                self.mark_used(bounds, unless_zero, exit)
            }
            Inst::Jump { ref when, to } => self.jump(when, to),
            Inst::Enter { test, skip } => {
                // An addition to the same cell just before has set the flags already.
                if cell_in_flags != Some(test.at) {
                    self.test(test.at);
                }
                let past_loop = self.label(skip);
                self.jump_on_flags(test.runs_while.opposite(), past_loop);
                self.begin_loop_body(index, test, skip);
            }
            Inst::Repeat { test, steps, stride, exit, .. } => {
                self.charge_or_leave(steps, exit);
                self.advance(stride);
                let head = self.counters.pop_head();
                self.test(test.at);
                self.jump_on_flags(test.runs_while, head);
            }
            Inst::Probe { probe, exit } => self.count_down_probe(probe, exit),
            Inst::CountTurns { depth, turns: count } => self.count_turns(depth, count),
            // The `]` of a loop that never repeats.
            Inst::Join { steps, stride } => {
                self.charge(steps);
                self.advance(stride);
            }
            Inst::Scan(ref scan) if self.is_bits() => self.bit_scan(**scan),
            Inst::Scan(ref scan) => self.cell_scan(**scan),
            Inst::Sweep(ref sweep) => self.sweep(sweep),
            // A scan over bits, and the scan back.
            Inst::RoundTrip(ref trip) => self.round_trip(**trip),
        }
    }

    /// Jumps if the cell just tested meets the condition.
    pub fn jump_on_flags(&mut self, condition: CellCondition, target: DynamicLabel) {
        match (condition, self.is_bits()) {
            (CellCondition::NonZero, false) => asm!(self; jnz =>target),
            (CellCondition::Zero, false) => asm!(self; jz =>target),
            (CellCondition::NonZero, true) => asm!(self; jc =>target),
            (CellCondition::Zero, true) => asm!(self; jnc =>target),
        }
    }

    pub fn charge(&mut self, steps: i32) {
        asm_with!(self, steps; sub fuel);
    }

    /// Moves the pointer register.
    pub fn advance(&mut self, stride: Offset) {
        if stride != 0 {
            self.register_cache.cached_cells.clear();
            let distance = self.distance(stride);
            asm_with!(self, distance; add pointer);
        }
    }

    pub fn is_bits(&self) -> bool {
        self.width == CellWidth::One
    }

    /// So many cells in the units of the pointer register: bytes, or bits on a bit tape.
    pub fn distance(&self, cells: Offset) -> i32 {
        cells * self.width.bits().div_ceil(8) as i32
    }

    pub fn new_label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    /// Places a label here.
    pub fn bind(&mut self, label: DynamicLabel) {
        self.register_cache = RegisterCache::default();
        asm!(self; =>label);
    }

    /// As [`Self::bind`], for a label that is jumped to only from a stub which preserves the cached
    /// registers.
    pub fn bind_keeping_cache(&mut self, label: DynamicLabel) {
        asm!(self; =>label);
    }

    /// The assembler's label for an instruction of the IR.
    pub fn label(&mut self, label: Label) -> DynamicLabel {
        *self.labels[label.0 as usize].get_or_insert_with(|| self.ops.new_dynamic_label())
    }

    /// The label to jump to in order to leave through this exit.
    pub fn exit(&mut self, exit: ExitId) -> DynamicLabel {
        if let Some(label) = self.exits[exit.0 as usize] {
            return label;
        }
        let label = self.new_label();
        // Turn counters that are in registers have to be stored on the way out.
        let exit_path = self.counters.exit_path().unwrap_or(self.leave);
        self.emit_stub(
            label,
            move |emitter| asm!(emitter; mov eax, exit.0 as i32; jmp =>exit_path),
        );
        *self.exits[exit.0 as usize].insert(label)
    }

    /// Has `code` written at `label`, after all the main code.
    pub fn emit_stub(&mut self, label: DynamicLabel, code: impl FnOnce(&mut Self) + 'static) {
        self.stubs.push(Box::new(move |emitter| {
            emitter.bind(label);
            code(emitter);
        }));
    }
}
