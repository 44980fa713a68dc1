//! Writes a lesson of fresh questions. The machine works out their answers, as for any other.

use fastrand::Rng;

use crate::console::wording;
use crate::lang::BitOrder::{self, HighFirst, LowFirst};

#[derive(Clone, Copy)]
enum Drill {
    /// From a byte to its bits.
    Read,
    /// From bits to their byte.
    Write,
    /// The same, with too few bits.
    Pad,
}

/// Eight questions, in the format of a lesson file.
pub fn quiz(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut whole_bytes = [Drill::Read, Drill::Write]
        .repeat(3)
        .into_iter()
        .zip([LowFirst, LowFirst, HighFirst, HighFirst, LowFirst, HighFirst])
        .collect::<Vec<_>>();
    random.shuffle(&mut whole_bytes);
    let drills = whole_bytes.into_iter().chain([(Drill::Pad, LowFirst), (Drill::Pad, HighFirst)]);
    let parts: String = drills.map(|(drill, order)| part(drill, order, &mut random)).collect();
    format!(
        "version = 1\nname = 'quiz'\nsummary = 'eight fresh questions on bit order'\n{parts}\
         [[part.page]]\ntext = 'That was the last one. `bfdbg learn quiz` has new questions each time, \
         and `bfdbg learn quiz --seed {seed}` has these again.'"
    )
}

fn part(drill: Drill, order: BitOrder, random: &mut Rng) -> String {
    let (word, said) = (if order == LowFirst { "lsb" } else { "msb" }, wording::bit_order(order));
    let end = if order == LowFirst { "right" } else { "left" };
    let (program, input, ask, text) = match drill {
        Drill::Read => {
            let letter = std::iter::repeat_with(|| random.alphabetic())
                .find(|&letter| (letter as u8).reverse_bits() != letter as u8);
            let letter = letter.expect("the letters never run out");
            let text = format!(
                "The input is {letter}, which is {:08b} in binary. It travels {said}. Which eight bits arrive, from first to last?",
                letter as u8
            );
            (
                [","; 8].join(">"),
                letter.to_string(),
                format!(
                    "ask = 'cells 0 7'\nwhy = 'That is {:08b}, read from the {end}.'",
                    letter as u8
                ),
                text,
            )
        }
        Drill::Write | Drill::Pad => {
            let length = if matches!(drill, Drill::Pad) { random.usize(2..7) } else { 8 };
            let bits = lopsided(length, random);
            let listed =
                bits.iter().map(|&bit| u8::from(bit).to_string()).collect::<Vec<_>>().join(",");
            let text = format!(
                "This program writes {listed} and ends. Bytes travel {said}. Which byte comes out?"
            );
            (writer(&bits), String::new(), "ask = 'byte 0'".to_owned(), text)
        }
    };
    format!(
        "[[part]]\nfile = 'quiz.boof'\nprogram = '{program}'\ninput = '{input}'\nbit-order = '{word}'\n\
         [[part.page]]\ntext = '{text}'\n{ask}\n"
    )
}

/// Bits that read differently backwards, so that the two orders differ.
fn lopsided(length: usize, random: &mut Rng) -> Vec<bool> {
    let mut bits: Vec<bool> = (0..length).map(|_| random.bool()).collect();
    bits[0] ^= bits.iter().eq(bits.iter().rev());
    bits
}

/// Boolfuck that writes these bits.
fn writer(bits: &[bool]) -> String {
    let before = [&false].into_iter().chain(bits);
    bits.iter().zip(before).map(|(bit, cell)| if bit == cell { ";" } else { "+;" }).collect()
}
