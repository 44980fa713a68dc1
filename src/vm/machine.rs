//! The state of a run, and the one function that says what each command does.

use super::read::Reader;
use super::{CellIndex, Dump, Fault, Input, Step, Streams, Tape};
use crate::lang::{EndOfInput, IoUnit, Op, Overflow, Pc, Program, Rules, TapeShape};

/// All of a moment that is small: everything but the tape and the loops' turns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    pub step: Step,
    pub pc: Pc,
    pub pointer: CellIndex,
    pub input_bits: usize,
    pub output_bits: usize,
    pub dumps: usize,
    pub reads_past_end: u64,
    /// The step that first used a cell left of 0.
    pub first_negative_use: Option<Step>,
    /// The bracket that jumped here. It is kept only before 💩, which names the last command.
    jumped_from: Option<Pc>,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub now: Registers,
    pub tape: Tape,
    /// The turn, from 1, of the running loop at each depth. Deeper entries are left-overs.
    pub turns: Vec<u64>,
}

/// Why the next command cannot run. The machine is unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocked {
    Halted,
    NeedsInput,
    /// The logs of output and dumps are at their capacity.
    LogsFull,
    Fault(Fault),
}

impl From<Fault> for Blocked {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// A store to a cell. The new value may equal the old one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellChange {
    pub cell: CellIndex,
    pub old: u32,
    pub new: u32,
}

/// What a step did, besides moving on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    Computed(CellChange),
    Wrapped(CellChange),
    Read(CellChange),
    /// A bracket looked at the cell.
    Tested(CellIndex),
    Wrote(CellIndex),
    /// The write that first makes the output differ from what is expected.
    WroteWrong(CellIndex),
    Dumped,
    BoopedUser,
}

impl Effect {
    /// The cell whose value the step wrote out or tested.
    pub fn cell_read(self) -> Option<CellIndex> {
        match self {
            Self::Tested(cell) | Self::Wrote(cell) | Self::WroteWrong(cell) => Some(cell),
            _ => None,
        }
    }

    /// Whether it is more than moving, testing or computing within a cell's range.
    #[inline]
    pub fn is_event(self) -> bool {
        !matches!(self, Self::None | Self::Tested(_) | Self::Computed(_))
    }

    /// The store, if it gave the cell another value.
    pub fn change(self) -> Option<CellChange> {
        match self {
            Self::Computed(change) | Self::Wrapped(change) | Self::Read(change) => {
                (change.old != change.new).then_some(change)
            }
            _ => None,
        }
    }
}

impl Machine {
    pub fn new(program: &Program, rules: Rules) -> Self {
        Self {
            now: Registers::default(),
            tape: Tape::new(rules),
            turns: vec![0; program.max_depth()],
        }
    }

    pub fn rules(&self) -> &Rules {
        self.tape.rules()
    }

    /// The value under the pointer.
    #[inline(always)]
    pub fn cell(&self) -> u32 {
        self.tape.get(self.now.pointer)
    }

    /// The turn that each running loop is on, outermost first.
    pub fn open_turns(&self, program: &Program) -> &[u64] {
        &self.turns[..program.depth(self.now.pc)]
    }

    /// Whether this moment alone shows that a command has run. It cannot for a loop that has ended.
    pub fn has_surely_run(&self, pc: Pc, program: &Program) -> bool {
        let Some(id) = program.innermost(pc) else { return pc < self.now.pc };
        let pair = program.loop_at(id);
        let is_running = (pair.head()..=pair.close).contains(&self.now.pc);
        is_running && (pc < self.now.pc || self.turns[pair.depth as usize] > 1)
    }

    pub(super) fn last_command(&self, program: &Program) -> Option<Pc> {
        debug_assert_eq!(program.op(self.now.pc), Some(Op::DumpWithLast));
        self.now.jumped_from.or(self.now.pc.previous())
    }

    /// Executes one command.
    #[inline(always)]
    pub fn step(&mut self, program: &Program, streams: &mut Streams) -> Result<Effect, Blocked> {
        let op = program.op(self.now.pc).ok_or(Blocked::Halted)?;
        let effect = match op {
            Op::Right => self.move_to(self.now.pointer + 1),
            Op::Left if self.now.pointer.0 == 0 && self.rules().tape == TapeShape::GrowsRight => {
                return Err(Fault::LeftOfStart.into());
            }
            Op::Left => self.move_to(self.now.pointer + -1),
            Op::DoublePointer | Op::HalvePointer => self.move_to(self.shifted_pointer(op)?),
            // Separate arms, so that each is inlined with its operation as a constant.
            Op::Increment => self.compute(Op::Increment)?,
            Op::Decrement => self.compute(Op::Decrement)?,
            Op::ShiftLeft | Op::ShiftRight => self.compute(op)?,
            Op::Open | Op::OpenWhileZero | Op::Close | Op::CloseWhileZero => {
                self.branch(op, program)?
            }
            Op::Read | Op::ReadNumber => self.read(op, streams)?,
            Op::Write | Op::WriteNumber => self.write(op, streams)?,
            Op::DumpCells | Op::DumpWithLast | Op::DumpWithNext | Op::BoopUser => {
                self.dump(op, program, streams)?
            }
        };
        self.now.pc = self.now.pc.next();
        self.now.step.0 += 1;
        Ok(effect)
    }

    /// What would keep the next command from running, if anything.
    pub fn obstacle(&self, program: &Program, streams: &Streams) -> Option<Blocked> {
        let Some(op) = program.op(self.now.pc) else {
            return Some(Blocked::Halted);
        };
        let fault = match op {
            _ if op.reads() => return self.preview_read(op, streams).err(),
            _ if op.dumps() => None,
            Op::Right => None,
            Op::Left if self.rules().tape != TapeShape::GrowsRight => None,
            Op::Left => (self.now.pointer.0 == 0).then_some(Fault::LeftOfStart),
            Op::DoublePointer | Op::HalvePointer => self.shifted_pointer(op).err(),
            _ => self.check_overflow(op).and(self.tape.admits(self.now.pointer)).err(),
        };
        fault.map(Blocked::Fault)
    }

    /// The value that the read `op` would store, and how many bits of input it would take.
    pub fn preview_read(&self, op: Op, streams: &Streams) -> Result<(u32, usize), Blocked> {
        self.plan_read(op, &mut Reader::new(&streams.input, self.now.input_bits))
    }

    /// The bits of input on which the run so far may depend. Reading a number that ends in a
    /// carriage return looks at one more byte, in case that is a line feed.
    pub fn input_looked_at(&self, input: &Input) -> usize {
        let ends_in_return = input.bits.padded()[..self.now.input_bits / 8].ends_with(b"\r");
        let may_have_peeked = ends_in_return && self.rules().io == IoUnit::Character;
        self.now.input_bits + if may_have_peeked { 8 } else { 0 }
    }

    /// Stores a value from outside the program.
    pub fn poke(&mut self, cell: CellIndex, value: u32) -> Result<(), Fault> {
        self.claim(cell)?;
        self.tape.set(cell, value);
        Ok(())
    }

    /// Moves the pointer from outside the program.
    pub fn place_pointer(&mut self, cell: CellIndex) -> Result<(), Fault> {
        if cell.0 < 0 && self.rules().tape == TapeShape::GrowsRight {
            return Err(Fault::LeftOfStart);
        }
        self.move_to(cell);
        Ok(())
    }

    /// A program that reads on long after the end of input probably expects another value there.
    pub fn keeps_reading_past_the_end(&self) -> bool {
        const SUSPICIOUS_READS: u64 = 1_000;
        self.now.reads_past_end >= SUSPICIOUS_READS && self.rules().io != IoUnit::Bit
    }

    #[inline]
    fn claim(&mut self, cell: CellIndex) -> Result<(), Fault> {
        if !self.tape.used().contains(cell) {
            self.tape.extend_to(cell)?;
            if cell.0 < 0 {
                self.now.first_negative_use.get_or_insert(self.now.step.ahead(1));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn move_to(&mut self, cell: CellIndex) -> Effect {
        self.now.pointer = self.tape.wrapped(cell);
        Effect::None
    }

    fn shifted_pointer(&self, op: Op) -> Result<CellIndex, Fault> {
        let pointer = self.now.pointer;
        match op {
            _ if pointer.0 < 0 => Err(Fault::NegativeShift(pointer)),
            Op::HalvePointer => Ok(CellIndex(pointer.0 / 2)),
            _ => CellIndex::checked(pointer.0 * 2).ok_or(Fault::PointerOverflow(pointer)),
        }
    }

    /// The value under the pointer, as a command uses it.
    #[inline]
    fn load(&mut self) -> Result<u32, Fault> {
        self.claim(self.now.pointer)?;
        Ok(self.cell())
    }

    #[inline]
    fn store(&mut self, old: u32, new: u32) -> CellChange {
        let cell = self.now.pointer;
        self.tape.set(cell, new);
        CellChange { cell, old, new }
    }

    #[inline(always)]
    fn check_overflow(&self, op: Op) -> Result<(), Fault> {
        if self.rules().overflow == Overflow::Wraps {
            return Ok(());
        }
        let cell = self.now.pointer;
        let value = op.arithmetic(self.cell());
        let fits = (0..=self.tape.width().max().into()).contains(&value);
        if fits || !self.tape.has(cell) { Ok(()) } else { Err(Fault::Overflow { cell, value }) }
    }

    #[inline(always)]
    fn compute(&mut self, op: Op) -> Result<Effect, Fault> {
        self.check_overflow(op)?;
        let old = self.load()?;
        let exact = op.arithmetic(old);
        let change = self.store(old, exact as u32 & self.tape.width().max());
        Ok(if i64::from(change.new) == exact {
            Effect::Computed(change)
        } else {
            Effect::Wrapped(change)
        })
    }

    /// Leaves `pc` on the bracket after which the run goes on.
    #[inline(always)]
    fn branch(&mut self, op: Op, program: &Program) -> Result<Effect, Fault> {
        let runs = op.loops_on(self.load()?);
        let pair = program.loop_at(program.bracket_loop(self.now.pc));
        if runs {
            let turn = &mut self.turns[pair.depth as usize];
            *turn = if op.opens_loop() { 1 } else { *turn + 1 };
        }
        let landing = if runs { pair.open } else { pair.close };
        if landing != self.now.pc && program.op(landing.next()) == Some(Op::DumpWithLast) {
            self.now.jumped_from = Some(self.now.pc);
        }
        self.now.pc = landing;
        Ok(Effect::Tested(self.now.pointer))
    }

    fn plan_read(&self, op: Op, reader: &mut Reader) -> Result<(u32, usize), Blocked> {
        self.tape.admits(self.now.pointer)?;
        let read = reader.read(op, self.rules())?;
        let value = match (read.value, self.rules().end_of_input) {
            (Some(value), _) => value,
            (None, EndOfInput::Zero) => 0,
            (None, EndOfInput::Unchanged) => self.cell(),
            (None, EndOfInput::MinusOne) => self.tape.width().max(),
            (None, EndOfInput::Error) => return Err(Fault::EndOfInput.into()),
        };
        Ok((value, read.bits))
    }

    fn read(&mut self, op: Op, streams: &mut Streams) -> Result<Effect, Blocked> {
        let mut reader = Reader::new(&streams.input, self.now.input_bits);
        let plan = self.plan_read(op, &mut reader);
        if reader.saw_end {
            streams.end_seen_at.get_or_insert(self.now.step);
        }
        let (value, bits) = plan?;
        let old = self.load()?;
        streams.note_read(&self.now, bits);
        self.now.input_bits += bits;
        self.now.reads_past_end += u64::from(bits == 0);
        Ok(Effect::Read(self.store(old, value)))
    }

    fn write(&mut self, op: Op, streams: &mut Streams) -> Result<Effect, Blocked> {
        let is_new = self.now.output_bits == streams.output.len();
        if is_new && streams.is_full() {
            self.tape.admits(self.now.pointer)?;
            return Err(Blocked::LogsFull);
        }
        let value = self.load()?;
        let mut emit = |bytes: &[u8]| {
            if is_new {
                streams.output.push_bytes(bytes);
            }
            8 * bytes.len()
        };
        let before = self.now.output_bits;
        self.now.output_bits += match (op, self.rules().io) {
            (Op::WriteNumber, _) => emit(value.to_string().as_bytes()),
            (_, IoUnit::Byte) => emit(&[value as u8]),
            (_, IoUnit::Character) => {
                let character = char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
                emit(character.encode_utf8(&mut [0; 4]).as_bytes())
            }
            (_, IoUnit::Bit) => {
                if is_new {
                    streams.output.push(value == 1);
                }
                1
            }
        };
        if is_new {
            streams.note_write(self.now.step.ahead(1));
        }
        let is_wrong = streams.diverges_in(before..self.now.output_bits);
        Ok(if is_wrong {
            Effect::WroteWrong(self.now.pointer)
        } else {
            Effect::Wrote(self.now.pointer)
        })
    }

    #[cold]
    fn dump(
        &mut self,
        op: Op,
        program: &Program,
        streams: &mut Streams,
    ) -> Result<Effect, Blocked> {
        if !streams.dump_policy.keeps(op) {
            self.now.jumped_from = None;
            return Ok(Effect::None);
        }
        if self.now.dumps == streams.dumps().len() {
            if streams.is_full() {
                return Err(Blocked::LogsFull);
            }
            streams.push_dump(Dump::of(op, self, program));
        }
        self.now.dumps += 1;
        self.now.jumped_from = None;
        Ok(if op == Op::BoopUser { Effect::BoopedUser } else { Effect::Dumped })
    }
}
