//! The native back end, or JIT (just-in-time compiler): it turns the [IR](super::ir) into x86-64
//! machine code while the program runs.
//!
//! [`emit`] goes through the instructions one at a time. For example, `[2] += A` becomes
//! `add [rbx+2], al`, since `rbx` is the pointer register and `rax` holds the temporary `A`. The
//! other files each add methods to [`Emitter`] for one kind of instruction. A method does not do
//! what its name says, but writes code that will. They share these conventions ([`mod@asm`] has the
//! details):
//!
//! - In `asm!`, `pointer`, `fuel`, `low`, `high`, `turns`, `context`, `window`, `base` and
//!   `storage` are registers. `low` and `high` are the ends of the used cells. `=>name` is a label,
//!   and `Rq(x)`, `Rd(x)`, `Rw(x)` and `Rb(x)` are the 64, 32, 16 and 8 bits of the register `x`.
//! - `asm_at!(self, n; { before } { after })` is one instruction, with the operand `[pointer + n]`
//!   between the two groups. `asm_with!(self, n; ...)` is one whose last operand is the constant
//!   `n`.
//! - The temporaries `A` to `D` are `rax`, `rdx`, `rsi` and `r11`, and `rcx` is scratch.
//! - `at` is a cell's offset from `pointer`. `distance` converts cells to bytes, or bits on a bit
//!   tape. There the *window* is the 64 bits round the pointer, which are kept in a register.
//! - Code *charges* its steps to `fuel`, and *leaves* (returns) through an *exit*. A *tally* counts
//!   a loop's turns for a profile.
//! - Code for a rare case is a *stub*. It is placed after all the rest, so that the usual path
//!   stays dense.
//!
//! Code is assembled into a plain vector, copied to fresh memory, and only then made executable: no
//! page is ever writable and executable at once.
//!
//! Generated code touches a cell only where the compiler has proved it to be in use, or at most a
//! scan's stride and a vector register beyond such a cell. That is within the zeros that pad the
//! tape, which the code leaves at zero. The proofs start from an entry point's assumptions, which
//! are checked on every entry.

#[macro_use]
mod asm;
mod bits;
mod cells;
mod emit;
mod guards;
mod register_cache;
mod round_trips;
mod scans;
mod sweeps;
mod temps;
mod turns;
mod vector;

use asm::{Context, CpuLevel};
use dynasmrt::mmap::MutableBuffer;
use dynasmrt::{AssemblyOffset, ExecutableBuffer};
use emit::Emitter;

use super::frame::Frame;
use super::ir::{ExitId, ProbeId, RegionIr};
use super::kind::InstructionSet;
use super::offsets::Bounds;
use super::options::{Options, Tallying};
use crate::lang::CellWidth;

/// How far beyond the used cells generated code may go, in bytes.
const PADDING_BYTES: usize = 4096;

/// Whether this processor has what code for such cells needs.
pub fn can_compile(width: CellWidth, instructions: InstructionSet) -> bool {
    width != CellWidth::One || cpu_level(instructions) == CpuLevel::Avx2
}

fn cpu_level(instructions: InstructionSet) -> CpuLevel {
    match instructions {
        InstructionSet::AllAvailable => CpuLevel::detect(),
        #[cfg(test)]
        InstructionSet::Baseline => CpuLevel::Sse2,
    }
}

/// The machine code of one region.
pub struct Code {
    memory: ExecutableBuffer,
    /// Where each entry point is in the code, and the cells that it assumes to be in use.
    entry_points: Vec<(AssemblyOffset, Bounds)>,
    width: CellWidth,
    /// This and the next three are the lengths that the code assumes for the arrays of the *frame*,
    /// which is the machine as compiled code sees it.
    watch_count: usize,
    max_depth: usize,
    probe_count: usize,
    tally_count: usize,
}

impl Code {
    /// `None` if this processor lacks what the code needs, or the system refuses to run it.
    pub fn new(ir: &RegionIr, options: &Options, instructions: InstructionSet) -> Option<Self> {
        let program = options.context.program;
        let width = options.context.rules.width;
        if !can_compile(width, instructions) {
            return None;
        }
        let assembled = Emitter::assemble(ir, options, cpu_level(instructions));
        // Users get the portable engine, which would hide such a bug from the tests.
        debug_assert!(assembled.is_ok(), "{assembled:?}");
        let (bytes, offsets) = assembled.ok()?;
        let mut memory = MutableBuffer::new(bytes.len()).ok()?;
        memory.set_len(bytes.len());
        memory.copy_from_slice(&bytes);
        Some(Self {
            memory: memory.make_exec().ok()?,
            entry_points: offsets
                .into_iter()
                .zip(ir.entry_points.iter().map(|entry| entry.assumes))
                .collect(),
            width,
            watch_count: options.traps.watched_count(),
            probe_count: ProbeId::count(program.loops().len()),
            max_depth: program.max_depth(),
            tally_count: if options.tallying == Tallying::On { program.loops().len() } else { 0 },
        })
    }

    /// Runs from the entry point with this index until the code leaves.
    pub fn run(&self, entry: usize, frame: &mut Frame) -> ExitId {
        let (offset, assumes) = self.entry_points[entry];
        self.assert_safe_to_enter(assumes, frame);
        let storage = frame.storage.as_mut_ptr();
        // On a bit tape the code names a cell by its number, and on other tapes by its address.
        // `scale` is the base-2 logarithm of a cell's bytes.
        let (origin, scale) = match self.width {
            CellWidth::One => (0, 0),
            width => (storage.expose_provenance() as i64, width.bits().ilog2() - 3),
        };
        let encode = |cell: i64| origin.wrapping_add(cell << scale);
        let decode = |address: i64| address.wrapping_sub(origin) >> scale;
        let watched: Vec<i64> = frame.watched.iter().copied().map(encode).collect();
        let mut context = Context {
            pointer: encode(frame.pointer),
            used: frame.used.map(encode),
            headroom: frame.headroom.map(encode),
            fuel: frame.fuel,
            // The rest of the budget, on which counted loops and steady paths may draw.
            reserve_fuel: frame.reserve_fuel,
            storage,
            watched: watched.as_ptr(),
            turns: frame.turns.as_mut_ptr(),
            countdowns: frame.countdowns.as_mut_ptr(),
            tallies: frame.tallies.as_mut_ptr(),
            cell_zero: encode(-frame.first_cell.0),
        };
        type EntryRoutine = unsafe extern "sysv64" fn(*mut Context, *const u8) -> u32;
        // SAFETY: the buffer is executable, and starts with a routine of this signature.
        let enter = unsafe {
            std::mem::transmute::<*const u8, EntryRoutine>(self.memory.ptr(AssemblyOffset(0)))
        };
        // SAFETY: `offset` is an entry point, `assert_safe_to_enter` has proved all that the code
        // from there assumes, and the frame's borrows keep everything that the context points to
        // alive.
        let exit = unsafe { enter(&raw mut context, self.memory.ptr(offset)) };
        frame.pointer = decode(context.pointer);
        frame.used = context.used.map(decode);
        frame.fuel = context.fuel;
        frame.reserve_fuel = context.reserve_fuel;
        ExitId(exit)
    }

    /// Asserts everything on which the memory safety of the generated code rests.
    fn assert_safe_to_enter(&self, assumes: Bounds, frame: &Frame) {
        let log2_cell_bits = self.width.bits().ilog2();
        let cell_count = (size_of_val(frame.storage) * 8) as i64 >> log2_cell_bits;
        let padding = (PADDING_BYTES * 8) as i64 >> log2_cell_bits;
        let [lowest, highest] = frame.headroom;
        let [low, high] = frame.used;
        assert!(
            padding <= lowest && lowest <= low && high <= highest && highest < cell_count - padding
        );
        assert!(frame.is_used(assumes));
        assert!(frame.watched.len() >= self.watch_count && frame.turns.len() >= self.max_depth);
        assert!(
            frame.tallies.len() >= self.tally_count && frame.countdowns.len() >= self.probe_count
        );
    }
}
