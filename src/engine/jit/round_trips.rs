//! Machine code for a [round trip](crate::engine::summary::RoundTrip) over bits, as arithmetic on
//! the [window](super::bits). Its *home* is the bit at which it ends, and its *run* is the bits
//! that it passes over.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::emit::Emitter;
use crate::engine::ir::{RoundTripInst, Temp};
use crate::engine::summary::Flip;

impl Emitter {
    pub fn round_trip(&mut self, RoundTripInst { home, summary, exit }: RoundTripInst) {
        let [again, off_window, beyond, resume] = std::array::from_fn(|_| self.new_label());
        let exit = self.exit(exit);
        self.bind(again);
        self.bring_into_window(home);
        // Bit 0 of `rsi` is the home. After the `xor`, its lowest set bit is the run's far end.
        asm!(self; shrx rsi, window, rcx; test sil, 1; jnz =>exit);
        let fills = summary.out.flip == Flip::AfterMove;
        if fills {
            asm!(self; xor rsi, BYTE 2);
        } else {
            asm!(self; xor rsi, BYTE -2);
        }
        asm!(self; tzcnt rax, rsi; lea rdx, [rcx + rax]; cmp rdx, 63; ja =>off_window; cmp rdx, high; jg =>beyond);
        self.bind(resume);
        // Builds the bits to flip in `rdx`, from a mask of the home, the run and its far end.
        let clears = summary.back.flip == Flip::BeforeMove;
        asm!(self; blsmsk rdx, rsi; blsi rsi, rsi);
        match (fills, clears) {
            (false, false) => asm!(self; xor edx, edx),
            (true, false) => asm!(self; xor rdx, BYTE 3),
            (false, true) => asm!(self; xor rdx, BYTE 1),
            (true, true) => asm!(self; mov edx, 2),
        }
        if clears != summary.flips_far_end {
            asm!(self; xor rdx, rsi);
        }
        asm!(self; shlx rdx, rdx, rcx; xor window, rdx; dec eax; imul edx, eax, summary.turn_steps().cast_signed(); sub fuel, rdx);
        self.tally(summary.out_loop, Temp::A);
        self.tally(summary.back_loop, Temp::A);
        self.stub(off_window, move |emitter| {
            asm!(emitter
                ; cmp rcx, 48; jb =>exit
                ; call =>emitter.recentre; jmp =>again
                ; =>beyond
                ; push rax; push rcx
                ; mov rax, rdx; mov rcx, rdx; call =>emitter.extend_used
                ; pop rcx; pop rax; jnc =>resume; jmp =>exit
            );
        });
    }
}
