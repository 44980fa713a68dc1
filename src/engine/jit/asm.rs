//! The registers and memory that generated code works with, and the macros that write its
//! instructions.

use dynasmrt::x64::Rq;

use crate::engine::ir::Temp;

/// `dynasm!` with the registers named by their jobs. `pointer` is the pointer register, `low` and
/// `high` are the ends of the used cells, `turns` points to the loops' turn counters, and `context`
/// points to the [`Context`]. `rcx` is scratch, and so is a temporary's register while it holds no
/// needed value.
///
/// On a bit tape, `window` holds the 64 bits from the bit numbered `base`, `storage` is their
/// address, and `pointer`, `low` and `high` count from `base`. On other tapes `pointer`, `low` and
/// `high` are addresses, and `base` is 0.
macro_rules! asm {
    ($emitter:expr; $($code:tt)*) => {
        dynasmrt::dynasm!($emitter.ops
            ; .arch x64
            ; .alias pointer, rbx
            ; .alias fuel, r12
            ; .alias low, r13
            ; .alias high, r14
            ; .alias turns, rbp
            ; .alias context, rdi
            ; .alias window, r8
            ; .alias base, r9
            ; .alias storage, r10
            ; $($code)*
        )
    };
}

/// One instruction on `[pointer + offset]`, in its short encoding where that fits, since dense code
/// runs markedly faster. The tokens before and after that operand go in braces: `{ add } { , al }`
/// is `add [pointer + offset], al`.
macro_rules! asm_at {
    ($emitter:expr, $offset:expr; { $($before:tt)* } { $($after:tt)* }) => {
        match i8::try_from($offset) {
            Ok(0) => asm!($emitter; $($before)* [pointer] $($after)*),
            Ok(short) => asm!($emitter; $($before)* [BYTE pointer + short] $($after)*),
            Err(_) => asm!($emitter; $($before)* [pointer + $offset] $($after)*),
        }
    };
}

/// One instruction that ends with a constant, in its short encoding where that fits.
macro_rules! asm_with {
    ($emitter:expr, $constant:expr; $($before:tt)*) => {
        match i8::try_from($constant) {
            Ok(short) => asm!($emitter; $($before)*, BYTE short),
            Err(_) => asm!($emitter; $($before)*, $constant),
        }
    };
}

/// The register that holds a temporary variable of the IR.
pub fn register(temp: Temp) -> Rq {
    match temp {
        Temp::A => Rq::RAX,
        Temp::B => Rq::RDX,
        Temp::C => Rq::RSI,
        Temp::D => Rq::R11,
    }
}

/// What is passed in and out of generated code: a [`Frame`](crate::engine::frame::Frame), with a
/// fixed layout and raw pointers.
#[repr(C)]
pub struct Context {
    pub pointer: i64,
    pub used: [i64; 2],
    pub headroom: [i64; 2],
    pub fuel: i64,
    /// The rest of the budget, which a counted loop may draw on when the fuel is too little.
    pub reserve_fuel: i64,
    pub storage: *mut u64,
    pub watched: *const i64,
    pub turns: *mut u64,
    /// The countdown of each probe.
    pub countdowns: *mut i32,
    pub tallies: *mut u64,
    /// What `pointer` would be at the tape's cell 0.
    pub cell_zero: i64,
}

/// The offset of a field of [`Context`].
macro_rules! field {
    ($name:ident) => {
        std::mem::offset_of!($crate::engine::jit::asm::Context, $name) as i32
    };
}

/// The instruction set extensions that generated code uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CpuLevel {
    Sse2,
    /// AVX2 together with BMI1, BMI2 and LZCNT.
    Avx2,
}

impl CpuLevel {
    pub fn detect() -> Self {
        let has_all = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt");
        if has_all { Self::Avx2 } else { Self::Sse2 }
    }
}
