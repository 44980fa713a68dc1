//! Keeps hot jumps inside 32-byte lines of code.
//!
//! Intel's processors from Skylake to Comet Lake do not cache the decoded form of a line in which
//! a jump, with the comparison that it fuses with, crosses or touches the line's end.

use std::arch::x86_64::__cpuid;
use std::sync::LazyLock;

use dynasmrt::DynasmApi;

use super::emit::Emitter;

static IS_INTEL: LazyLock<bool> = LazyLock::new(|| __cpuid(0).ebx.to_le_bytes() == *b"Genu");

const LINE: usize = 32;
/// The lengths of a jump that may go anywhere, and of an instruction on two registers.
pub const JUMP: usize = 6;
pub const ON_REGISTERS: usize = 3;

impl Emitter {
    /// Pads so that the next so many bytes end before their line does.
    pub fn keep_in_line(&mut self, bytes: usize) {
        let room = LINE - self.ops.offset().0 % LINE;
        if bytes >= room && *IS_INTEL {
            self.pad(room);
        }
    }

    fn pad(&mut self, bytes: usize) {
        const NO_OPS: [&[u8]; 8] = [
            &[0x90],
            &[0x66, 0x90],
            &[0x0f, 0x1f, 0],
            &[0x0f, 0x1f, 0x40, 0],
            &[0x0f, 0x1f, 0x44, 0, 0],
            &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
            &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
            &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
        ];
        // Prefixes stretch the longest, so that it stays one instruction.
        self.ops.extend(std::iter::repeat_n(0x66, bytes.saturating_sub(NO_OPS.len())));
        self.ops.extend(NO_OPS[bytes.min(NO_OPS.len()) - 1]);
    }
}

/// How many bytes a constant or an offset takes in an instruction.
pub fn bytes_for(number: i32) -> usize {
    if i8::try_from(number).is_ok() { 1 } else { 4 }
}
