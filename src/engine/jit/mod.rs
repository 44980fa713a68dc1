//! The native back end, or JIT (just-in-time compiler): it turns the [IR](super::ir) into x86-64
//! machine code while the program runs.
//!
//! [`emit`] goes through the instructions one at a time. For example, `[2] += A` becomes
//! `add [rbx+2], al`, since `rbx` is the pointer register and `rax` holds the temporary `A`.
//! [`mod@asm`] lists the registers. Code for a rare case is a *stub*: it is placed after all the
//! rest, so that the usual path stays dense. The other files each add methods to [`Emitter`] for
//! one kind of instruction.
//!
//! Code is assembled into a plain vector, copied to fresh memory, and only then made executable: no
//! page is ever writable and executable at once.
//!
//! Generated code touches a cell only where the compiler has proved it to be in use, or at most a
//! stride and a vector beyond such a cell. That is within the tape's padding, which the code leaves
//! at zero. The proofs start from an entry point's assumptions, which are checked on every entry.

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
use super::ir::{ExitId, ProbeId, Unit};
use super::kind::InstructionSet;
use super::offsets::Bounds;
use super::options::{Options, Tallying};
use crate::lang::CellWidth;

/// How far beyond the used cells generated code may go, in bytes.
const PADDING: usize = 4096;

/// Whether this processor has what code for such cells needs.
pub fn can_compile(width: CellWidth, instructions: InstructionSet) -> bool {
    width != CellWidth::One || level(instructions) == CpuLevel::Avx2
}

fn level(instructions: InstructionSet) -> CpuLevel {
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
    /// This and the next three are the lengths that the code assumes for the frame's arrays.
    watches: usize,
    depths: usize,
    probes: usize,
    tallies: usize,
}

impl Code {
    /// `None` if this processor lacks what the code needs, or the system refuses to run it.
    pub fn new(unit: &Unit, options: &Options, instructions: InstructionSet) -> Option<Self> {
        let program = options.context.program;
        let width = options.context.rules.width;
        if !can_compile(width, instructions) {
            return None;
        }
        let assembled = Emitter::assemble(unit, options, level(instructions));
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
                .zip(unit.entry_points.iter().map(|entry| entry.assumes))
                .collect(),
            width,
            watches: options.traps.watched_count(),
            probes: ProbeId::count(program.loops().len()),
            depths: program.max_depth(),
            tallies: if options.tallying == Tallying::On { program.loops().len() } else { 0 },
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
            budget: frame.budget,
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
        frame.budget = context.budget;
        ExitId(exit)
    }

    /// Asserts everything on which the memory safety of the generated code rests.
    fn assert_safe_to_enter(&self, assumes: Bounds, frame: &Frame) {
        let shift = self.width.bits().ilog2();
        let cells = (size_of_val(frame.storage) * 8) as i64 >> shift;
        let padding = (PADDING * 8) as i64 >> shift;
        let [lowest, highest] = frame.headroom;
        let [low, high] = frame.used;
        assert!(padding <= lowest && lowest <= low && high <= highest && highest < cells - padding);
        assert!(frame.is_used(assumes));
        assert!(frame.watched.len() >= self.watches && frame.turns.len() >= self.depths);
        assert!(frame.tallies.len() >= self.tallies && frame.countdowns.len() >= self.probes);
    }
}
