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

#[derive(Clone, Copy)]
enum Endian {
    Little,
    Big,
}

/// Eight questions, in the format of a lesson file.
pub fn quiz(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut drills =
        [Drill::Read, Drill::Write].map(|drill| [(drill, LowFirst), (drill, HighFirst)]).concat();
    random.shuffle(&mut drills);
    drills.extend([(Drill::Pad, LowFirst), (Drill::Pad, HighFirst)]);
    let mut parts: String =
        drills.into_iter().map(|(drill, order)| part(drill, order, &mut random)).collect();
    let mut byte_orders = [Endian::Little, Endian::Big];
    random.shuffle(&mut byte_orders);
    parts.extend(byte_orders.map(|endian| byte_order_part(endian, &mut random)));
    format!(
        "version = 2\nname = 'quiz'\nsummary = 'eight fresh questions on bit and byte order'\n{parts}\
         [[part.page]]\ntext = 'That was the last one. `bfdbg learn quiz` has new questions each time, \
         and `bfdbg learn quiz --seed {seed}` has these again.'"
    )
}

/// Its program makes cell 0 of two bytes.
fn byte_order_part(endian: Endian, random: &mut Rng) -> String {
    let high = random.u32(1..4);
    let low = random.u32(4..10);
    let add_high = "[>++++++++++++++++[<<++++++++++++++++>>-]<-]";
    let (order, end, [first, second], program) = match endian {
        Endian::Little => ("little-endian", "low", [low, high], format!(",>,{add_high}<")),
        Endian::Big => ("big-endian", "high", [high, low], format!(">,{add_high},[<+>-]<")),
    };
    format!(
        "[[part]]\nfile = 'quiz.b'\ncell-bits = 16\nprogram = '{program}'\ninput = \"\\u{first:04x}\\u{second:04x}\"\n\
         [[part.page]]\ntext = 'A number arrives as two bytes: {first:02x} and then {second:02x}. It is {order}. Which number is it?'\n\
         ask = 'decimal 0'\nwhy = 'The {end} byte comes first, so it is {high} × 256 + {low}.'\n"
    )
}

/// No answer can be copied from its question: with the high bit first, one of the two is in hex.
fn part(drill: Drill, order: BitOrder, random: &mut Rng) -> String {
    let word = if order == LowFirst { "lsb" } else { "msb" };
    let said = wording::bit_order(order);
    let end = if order == LowFirst { "right" } else { "left" };
    let (program, input, ask, text) = match drill {
        Drill::Read => {
            let letter = std::iter::repeat_with(|| random.alphabetic())
                .find(|&letter| (letter as u8).reverse_bits() != letter as u8);
            let letter = letter.expect("the letters never run out");
            let code = match order {
                LowFirst => format!("{:08b} in binary", letter as u8),
                HighFirst => format!("{:02x} in hex", letter as u8),
            };
            let text = format!(
                "The input is {letter}, which is {code}. It travels {said}. Which eight bits arrive, from first to last?"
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
            let ask = if order == HighFirst { "ask = 'hex 0'" } else { "ask = 'byte 0'" };
            (writer(&bits), String::new(), ask.to_owned(), text)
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
