//! Runs scans, which are loops such as `[>>]` that look for a zero, in plain Rust and where
//! possible a word at a time. The tape is padded with zeros, so a scan over whole cells always
//! finds one. A scan's *stride* is how many cells to the right each turn moves.

use bitvec::prelude::Lsb0;
use bitvec::view::BitView;
use bytemuck::cast_slice_mut;

use super::summary::{Flip, Scan};

/// Returns the turns of a scan over cells from `from`: the number of strides to the first zero.
#[inline]
pub fn scan_cells<T: Copy + Default + PartialEq>(cells: &[T], from: usize, stride: isize) -> u64 {
    let mut at = from;
    let mut turns = 0;
    while cells[at] != T::default() {
        at = at.wrapping_add_signed(stride);
        turns += 1;
    }
    turns
}

/// As [`scan_cells`], but a block at a time where the stride allows.
#[inline(always)]
pub fn scan_bytes(cells: &[u8], from: usize, stride: isize) -> u64 {
    match stride {
        1 => memchr::memchr(0, &cells[from..]).expect("tapes are padded") as u64,
        -1 => (from - memchr::memrchr(0, &cells[..=from]).expect("tapes are padded")) as u64,
        -4 | -2 | 2 | 4 => scan_bytes_by_word(cells, from, stride),
        _ => scan_cells(cells, from, stride),
    }
}

/// As [`scan_cells`], for strides of 2 and 4, testing eight bytes at a time.
fn scan_bytes_by_word(cells: &[u8], from: usize, stride: isize) -> u64 {
    const LOW_BITS: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    // The top bit of each byte that the scan visits.
    let visited_bytes: u64 =
        if stride.abs() == 2 { 0x0080_0080_0080_0080 } else { 0x0000_0080_0000_0080 };
    let first_zero = |(word, index): (u64, u64)| {
        // The top bit of a byte survives only if the whole byte is zero.
        let zeros = !(((word & LOW_BITS) + LOW_BITS) | word) & visited_bytes;
        (zeros != 0).then(|| 8 * index + u64::from(zeros.trailing_zeros() / 8))
    };
    // Either way round, the nearest cell is a word's lowest byte.
    let distance = if stride > 0 {
        let (chunks, _) = cells[from..].as_chunks();
        chunks.iter().map(|&bytes| u64::from_le_bytes(bytes)).zip(0..).find_map(first_zero)
    } else {
        let (_, chunks) = cells[..=from].as_rchunks();
        chunks.iter().rev().map(|&bytes| u64::from_be_bytes(bytes)).zip(0..).find_map(first_zero)
    };
    // The shift divides by the stride.
    distance.expect("tapes are padded") >> stride.trailing_zeros()
}

/// Returns the turns of a scan over bits from `from`, and flips nothing. `None` if there are more
/// than `max_turns`. Each word holds 64 bits, the lowest first.
pub fn scan_bits(words: &[u64], from: usize, scan: Scan, max_turns: u64) -> Option<u64> {
    if words[from / 64] >> (from % 64) & 1 == 0 {
        return Some(0);
    }
    // `[>+]` stops at the next 1 bit, and the other scans at the next 0 bit. For those the words
    // are inverted, so that the search is always for a 1.
    let invert = if scan.flip == Flip::AfterMove { 0 } else { u64::MAX };
    let mut turns = 1;
    while turns <= max_turns {
        let (bits_passed, bits_left_in_word) = if scan.stride > 0 {
            let at = from + turns as usize;
            (((words[at / 64] ^ invert) >> (at % 64)).trailing_zeros(), 64 - at as u32 % 64)
        } else {
            let at = from - turns as usize;
            (((words[at / 64] ^ invert) << (63 - at % 64)).leading_zeros(), at as u32 % 64 + 1)
        };
        turns += u64::from(bits_passed.min(bits_left_in_word));
        if bits_passed < bits_left_in_word {
            break;
        }
    }
    (turns <= max_turns).then_some(turns)
}

/// Does the flips of that many turns of a scan over bits.
pub fn flip_bits(words: &mut [u64], from: usize, scan: Scan, turns: u64) {
    // How far from `from` the first flipped bit is.
    let first_flipped = match scan.flip {
        Flip::Never => return,
        Flip::BeforeMove => 0,
        Flip::AfterMove => 1,
    };
    let turns = turns as usize;
    let start =
        if scan.stride > 0 { from + first_flipped } else { from + 1 - first_flipped - turns };
    if start % 64 + turns < 64 {
        words[start / 64] ^= ((1 << turns) - 1) << (start % 64);
    } else {
        let words = cast_slice_mut::<u64, usize>(&mut words[start / 64..=(start + turns) / 64]);
        // On a slice of bits, `!` flips them in place.
        let _ = !&mut words.view_bits_mut::<Lsb0>()[start % 64..][..turns];
    }
}
