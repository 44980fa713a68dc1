//! Machine code for bit tapes. It keeps the *window*, the 64 bits round the pointer, in a register,
//! and *recentres* it when a bit outside it is needed.
//!
//! The window is loaded and stored as two aligned halves, so that the processor can forward a
//! recent store to the next load.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::asm::register;
use super::emit::Emitter;
use crate::engine::ir::{FuelCheck, ScanInst, Temp, Value};
use crate::engine::offsets::Offset;
use crate::engine::summary::Flip;

impl Emitter {
    /// Loads the first window. It is placed on used cells, since the pointer may be far from any
    /// storage.
    pub fn open_window(&mut self) {
        asm!(self; mov storage, [context + field!(storage)]; mov rcx, low);
        self.load_window();
    }

    /// Loads the window round the bit `rcx`, which lands between positions 16 and 47. `base`
    /// becomes the number of the window's first bit, and `pointer`, `low` and `high` count from
    /// there. It changes no other scratch register. `r8d` is the low half of `window`.
    fn load_window(&mut self) {
        asm!(self
            ; sub rcx, 16; and rcx, -32
            ; add base, rcx; sub pointer, rcx; sub low, rcx; sub high, rcx
            ; sar rcx, 3; add storage, rcx
            ; mov r8d, [storage + 4]; shl window, 32
            ; mov ecx, [storage]; or window, rcx
        );
    }

    /// Stores the window back to the tape.
    pub fn close_window(&mut self) {
        asm!(self; mov [storage], r8d; shr window, 32; mov [storage + 4], r8d);
    }

    /// Writes the subroutine that stores the window, and loads the one round the bit `rcx`.
    pub fn emit_recentre_routine(&mut self) {
        self.bind(self.recentre);
        self.close_window();
        self.load_window();
        asm!(self; ret);
    }

    /// Makes sure that a bit is in the window, and leaves its position there in `rcx`.
    pub fn bring_into_window(&mut self, at: Offset) {
        let again = self.new_label();
        let outside = self.new_label();
        self.bind(again);
        asm_at!(self, at; { lea rcx, } {});
        // The comparison is unsigned, so it catches a bit below the window too.
        asm!(self; cmp rcx, 63; ja =>outside);
        self.emit_stub(outside, move |emitter| asm!(emitter; call =>emitter.recentre; jmp =>again));
    }

    /// Flips a bit if the value is 1. On a bit tape, every constant or factor that is added is 1,
    /// and every temporary is 0 or 1.
    pub fn add_to_bit(&mut self, at: Offset, value: Value) {
        self.bring_into_window(at);
        match value {
            Value::Constant(_) => asm!(self; btc window, rcx),
            Value::Times(temp, _) => asm!(self; shlx rcx, Rq(register(temp)), rcx; xor window, rcx),
        }
    }

    pub fn set_bit(&mut self, at: Offset, value: Value) {
        self.bring_into_window(at);
        match value {
            Value::Constant(0) => asm!(self; btr window, rcx),
            Value::Constant(_) => asm!(self; bts window, rcx),
            Value::Times(temp, _) => {
                asm!(self; btr window, rcx; shlx rcx, Rq(register(temp)), rcx; or window, rcx)
            }
        }
    }

    /// Writes a scan over bits, a loop such as `[>]` or `[+>]`. Many take no turn. A branch for
    /// that case is well predicted, and saves the next command from waiting for a count.
    pub fn bit_scan(&mut self, scan: ScanInst) {
        let exit = self.exit(scan.exit);
        let has_turns = self.new_label();
        let done = self.new_label();
        self.bring_into_window(scan.from);
        asm!(self; bt window, rcx; jc =>has_turns);
        // A bit that is not in use yet goes the long way too, which marks it as used.
        if scan.summary.stride > 0 {
            asm!(self; cmp rcx, high; jg =>has_turns);
        } else {
            asm!(self; cmp rcx, low; jl =>has_turns);
        }
        asm!(self; mov pointer, rcx);
        self.bind(done);
        self.emit_stub(has_turns, move |emitter| {
            emitter.count_and_flip(scan, exit);
            asm!(emitter; jmp =>done);
        });
    }

    /// Does all the turns of a scan from the bit `rcx`. It shifts the window so that each turn is a
    /// zero at one end, counts those zeros, and flips the bits that the turns would. A scan that
    /// runs off the window even after recentring leaves, to be finished a word at a time. The turns
    /// go in `rax`, their steps in `rdx`, and the bit at which it stops in `rsi`.
    fn count_and_flip(&mut self, scan: ScanInst, exit: DynamicLabel) {
        let [again, off_window, refund_and_leave, beyond_used, resume] =
            std::array::from_fn(|_| self.new_label());
        self.emit_stub(off_window, move |emitter| {
            asm!(emitter
                // Leaves if the start is in the middle of the window already.
                ; lea eax, [rcx - 16]; cmp eax, 32; jb =>exit
                ; call =>emitter.recentre; lea rcx, [pointer + scan.from]; jmp =>again
                ; =>beyond_used
                // Marks the last bit as used. The carry flag is set if there is no room for it.
                ; push rax; push rcx
                ; mov rax, rsi; mov rcx, rsi; call =>emitter.extend_used
                ; pop rcx; pop rax; jnc =>resume
                ; =>refund_and_leave
                ; add fuel, rdx; jmp =>exit
            );
        });
        let flip = scan.summary.flip;
        let rightwards = scan.summary.stride > 0;
        asm!(self; =>again; mov rsi, window);
        // Turns `rsi` into a word whose first set bit from the pointer is where the scan stops.
        // `AfterMove` is `[>+]`, which passes over zeros. `[>]` and `[+>]` pass over ones.
        if flip == Flip::AfterMove {
            asm!(self; btc rsi, rcx);
        } else {
            asm!(self; not rsi);
        }
        // `tzcnt` and `lzcnt` set the carry flag if they find no set bit.
        if rightwards {
            asm!(self; shrx rsi, rsi, rcx; tzcnt rax, rsi; jc =>off_window; lea rsi, [rcx + rax]);
        } else {
            asm!(self
                ; mov edx, ecx; not edx; shlx rsi, rsi, rdx; lzcnt rax, rsi; jc =>off_window
                ; mov rsi, rcx; sub rsi, rax
            );
        }
        asm!(self; imul edx, eax, scan.summary.turn_steps as i32; sub fuel, rdx);
        if scan.fuel_check == FuelCheck::Needed {
            asm!(self; jl =>refund_and_leave);
        }
        if rightwards {
            asm!(self; cmp rsi, high; jg =>beyond_used);
        } else {
            asm!(self; cmp rsi, low; jl =>beyond_used);
        }
        self.bind(resume);
        self.tally(scan.id, Temp::A);
        if flip != Flip::Never {
            // Builds the bits to flip in `rdx`: a one for each turn, placed from the lower end of
            // the scan.
            let lowest_is_flipped = rightwards == (flip == Flip::BeforeMove);
            asm!(self; mov rdx, -1; bzhi rdx, rdx, rax);
            if !lowest_is_flipped {
                asm!(self; add rdx, rdx);
            }
            if rightwards {
                asm!(self; shlx rdx, rdx, rcx);
            } else {
                asm!(self; shlx rdx, rdx, rsi);
            }
            asm!(self; xor window, rdx);
        }
        asm!(self; mov pointer, rsi);
    }
}
