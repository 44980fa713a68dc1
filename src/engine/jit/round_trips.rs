//! Machine code for a [round trip](crate::engine::summary::RoundTrip): a scan to the right over
//! bits and the scan back, such as `[>]+<[+<]`. It is done as arithmetic on the
//! [window](super::bits). Its *home* is the bit at which it ends, its *run* is the bits that it
//! passes over, and its *far end* is the bit at which it turns back.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::emit::Emitter;
use crate::engine::ir::{RoundTripInst, Temp};
use crate::engine::summary::Flip;

impl Emitter {
    pub fn round_trip(&mut self, RoundTripInst { home, summary, exit }: RoundTripInst) {
        let [again, off_window, beyond_used, resume] = std::array::from_fn(|_| self.new_label());
        let exit = self.exit(exit);
        self.bind(again);
        self.bring_into_window(home);
        // Bit 0 of `rsi` is the home, which must be zero.
        asm!(self; shrx rsi, window, rcx; test sil, 1; jnz =>exit);
        // `[>+]` fills a run of zeros, and `[>]` passes a run of ones. After the `xor`, the lowest
        // set bit of `rsi` is the far end in either case.
        let fills = summary.out.flip == Flip::AfterMove;
        if fills {
            asm!(self; xor rsi, BYTE 2);
        } else {
            asm!(self; xor rsi, BYTE -2);
        }
        // `rax` is the far end's distance from the home, and `rdx` its index in the window.
        asm!(self; tzcnt rax, rsi; lea rdx, [rcx + rax]; cmp rdx, 63; ja =>off_window; cmp rdx, high; jg =>beyond_used);
        self.bind(resume);
        // Builds the bits to flip in `rdx`, from a mask of the home, the run and its far end. `rsi`
        // becomes the far end's bit alone. `[+<]` clears the run on the way back.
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
        // Flips the bits, and charges for the turns, which each scan has `rax - 1` of.
        asm!(self; shlx rdx, rdx, rcx; xor window, rdx; dec eax; imul edx, eax, summary.turn_steps().cast_signed(); sub fuel, rdx);
        self.tally(summary.out_loop, Temp::A);
        self.tally(summary.back_loop, Temp::A);
        self.emit_stub(off_window, move |emitter| {
            asm!(emitter
                // Centring the window on the home helps only if that is in its top quarter.
                ; cmp rcx, 48; jb =>exit
                ; call =>emitter.recentre; jmp =>again
                ; =>beyond_used
                // Marks the far end as used. The carry flag is set if there is no room for it.
                ; push rax; push rcx
                ; mov rax, rdx; mov rcx, rdx; call =>emitter.extend_used
                ; pop rcx; pop rax; jnc =>resume; jmp =>exit
            );
        });
    }
}
