//! Generates the quiz: a lesson of random questions on bit order and byte order. It is written as
//! the text of a lesson file, so its answers are worked out as for any other lesson.
//!
//! A lesson file has a `[[part]]` for each program, and a `[[part.page]]` for each text. A page's
//! `ask` names what the learner must predict, and its `why` explains the answer.
//!
//! The *bit order* says whether a byte's low or high bit is read and written first. The questions
//! call that how the byte *travels*.

use fastrand::Rng;

use super::wide_number::ByteOrder;
use crate::console::wording;
use crate::lang::BitOrder::{self, HighFirst, LowFirst};

#[derive(Clone, Copy)]
enum QuestionKind {
    /// Which bits arrive when a byte is read?
    ByteToBits,
    /// Which byte comes out when eight bits are written?
    BitsToByte,
    /// Which byte comes out when fewer bits are written, and are padded with zeros?
    PaddedByte,
}

/// What differs between the questions on bit order.
struct QuizQuestion {
    program: String,
    input: String,
    /// The page's `ask`, and perhaps its `why`, as lines of TOML.
    answer_lines: String,
    text: String,
}

/// Eleven questions, in the format of a lesson file.
pub fn generate_quiz(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut questions = [QuestionKind::ByteToBits, QuestionKind::BitsToByte]
        .map(|kind| [(kind, LowFirst), (kind, HighFirst)])
        .concat();
    random.shuffle(&mut questions);
    questions.extend([(QuestionKind::PaddedByte, LowFirst), (QuestionKind::PaddedByte, HighFirst)]);
    let mut parts: String = questions
        .into_iter()
        .map(|(kind, order)| bit_order_part(kind, order, &mut random))
        .collect();
    let mut byte_orders = [ByteOrder::LittleEndian, ByteOrder::BigEndian];
    random.shuffle(&mut byte_orders);
    parts.extend(byte_orders.map(|order| byte_order_part(order, &mut random)));
    parts += &splitting_part(&mut random);
    let mut bit_orders = [LowFirst, HighFirst];
    random.shuffle(&mut bit_orders);
    for (byte_order, bit_order) in byte_orders.into_iter().zip(bit_orders) {
        parts += &both_orders_part(byte_order, bit_order, &mut random);
    }
    format!(
        "version = 3\nname = 'quiz'\nsummary = 'eleven fresh questions on bit and byte order'\n{parts}\
         [[part.page]]\ntext = 'That was the last one. `bfdbg learn quiz` has new questions each time, \
         and `bfdbg learn quiz --seed {seed}` has these again.'"
    )
}

/// The `[[part]]` for a question on byte order. Its Brainfuck program reads two bytes, and combines
/// them into a 16-bit number in cell 0.
fn byte_order_part(byte_order: ByteOrder, random: &mut Rng) -> String {
    // Small bytes keep the sum easy, and these ranges keep the two different.
    let high = random.u32(1..4);
    let low = random.u32(4..10);
    // Adds 16 × 16 times the cell under the pointer to the cell on its left.
    let add_256_times = "[>++++++++++++++++[<<++++++++++++++++>>-]<-]";
    let order = byte_order.keyword();
    let (first_byte_name, [first, second], program) = match byte_order {
        ByteOrder::LittleEndian => ("low", [low, high], format!(",>,{add_256_times}<")),
        ByteOrder::BigEndian => ("high", [high, low], format!(">,{add_256_times},[<+>-]<")),
    };
    format!(
        "[[part]]\nfile = 'quiz.b'\ncell-bits = 16\nprogram = '{program}'\ninput = \"\\u{first:04x}\\u{second:04x}\"\n\
         [[part.page]]\ntext = 'A number arrives as two bytes: {first:02x} and then {second:02x}. It is {order}. Which number is it?'\n\
         ask = 'decimal 0'\nwhy = 'The {first_byte_name} byte comes first, so it is {high} × 256 + {low}.'\n"
    )
}

/// The `[[part]]` that asks for a hex number's bytes. It is little-endian, since the big-endian
/// answer could be copied from the question.
fn splitting_part(random: &mut Rng) -> String {
    let number = number_that_shows_its_orders(random);
    format!(
        "{}[[part.page]]\ntext = 'The number {number:#06x} travels little-endian. Which two bytes are sent, from first to last?'\n\
         ask = 'hex 0 1 little-endian'\n",
        part_that_sends(number, ByteOrder::LittleEndian, LowFirst)
    )
}

/// The `[[part]]` that asks for all sixteen bits of a hex number.
fn both_orders_part(byte_order: ByteOrder, bit_order: BitOrder, random: &mut Rng) -> String {
    let number = number_that_shows_its_orders(random);
    format!(
        "{}[[part.page]]\ntext = 'The number {number:#06x} travels {}, and each byte {}. Which sixteen bits are sent, from first to last?'\n\
         ask = 'bits 0 1 {}'\n",
        part_that_sends(number, byte_order, bit_order),
        byte_order.in_words(),
        wording::bit_order(bit_order),
        byte_order.keyword()
    )
}

/// A `[[part]]` without its pages. Its Boolfuck program reads the number high byte first, and
/// writes it in these orders.
fn part_that_sends(number: u16, byte_order: ByteOrder, bit_order: BitOrder) -> String {
    let copy_byte = ",;".repeat(8);
    let program = match byte_order {
        // Keeps the high byte in eight cells while the low one is copied.
        ByteOrder::LittleEndian => {
            [",>".repeat(8), copy_byte, "<".repeat(8), ";>".repeat(8)].join(" ")
        }
        ByteOrder::BigEndian => format!("{copy_byte} {copy_byte}"),
    };
    format!(
        "[[part]]\nfile = 'quiz.boof'\nprogram = '{program}'\ninput-hex = '{number:04x}'\nbit-order = '{}'\n",
        bit_order_keyword(bit_order)
    )
}

/// A number whose bits differ in all four pairs of orders, so that a mistake can be named.
fn number_that_shows_its_orders(random: &mut Rng) -> u16 {
    loop {
        let number = random.u16(0x1000..);
        let mirrored = number.reverse_bits();
        if ![number.swap_bytes(), mirrored, mirrored.swap_bytes()].contains(&number) {
            return number;
        }
    }
}

fn bit_order_keyword(order: BitOrder) -> &'static str {
    if order == LowFirst { "lsb" } else { "msb" }
}

/// The `[[part]]` for a question on bit order. With the high bit first, binary would give the
/// answer away, so the byte is shown or asked for in hex.
fn bit_order_part(kind: QuestionKind, order: BitOrder, random: &mut Rng) -> String {
    let order_keyword = bit_order_keyword(order);
    let order_in_words = wording::bit_order(order);
    let starting_side = if order == LowFirst { "right" } else { "left" };
    let QuizQuestion { program, input, answer_lines, text } = match kind {
        QuestionKind::ByteToBits => {
            // The letter's bits must differ when reversed, or both orders would give the same
            // answer.
            let letter = std::iter::repeat_with(|| random.alphabetic())
                .find(|&letter| (letter as u8).reverse_bits() != letter as u8);
            let letter = letter.expect("the letters never run out");
            let letter_code = match order {
                LowFirst => format!("{:08b} in binary", letter as u8),
                HighFirst => format!("{:02x} in hex", letter as u8),
            };
            let text = format!(
                "The input is {letter}, which is {letter_code}. It travels {order_in_words}. Which eight bits arrive, from first to last?"
            );
            let answer_lines = format!(
                "ask = 'cells 0 7'\nwhy = 'That is {:08b}, read from the {starting_side}.'",
                letter as u8
            );
            QuizQuestion {
                // Boolfuck that reads a bit into each of cells 0 to 7.
                program: [","; 8].join(">"),
                input: letter.to_string(),
                answer_lines,
                text,
            }
        }
        QuestionKind::BitsToByte | QuestionKind::PaddedByte => {
            let length =
                if matches!(kind, QuestionKind::PaddedByte) { random.usize(2..7) } else { 8 };
            let bits = non_palindromic_bits(length, random);
            let bit_list =
                bits.iter().map(|&bit| u8::from(bit).to_string()).collect::<Vec<_>>().join(",");
            let text = format!(
                "This program writes {bit_list} and ends. Bytes travel {order_in_words}. Which byte comes out?"
            );
            let ask = if order == HighFirst { "ask = 'hex 0'" } else { "ask = 'byte 0'" };
            QuizQuestion {
                program: program_that_writes(&bits),
                input: String::new(),
                answer_lines: ask.to_owned(),
                text,
            }
        }
    };
    format!(
        "[[part]]\nfile = 'quiz.boof'\nprogram = '{program}'\ninput = '{input}'\nbit-order = '{order_keyword}'\n\
         [[part.page]]\ntext = '{text}'\n{answer_lines}\n"
    )
}

/// Bits that read differently backwards, so that the two orders differ.
fn non_palindromic_bits(length: usize, random: &mut Rng) -> Vec<bool> {
    let mut bits: Vec<bool> = (0..length).map(|_| random.bool()).collect();
    if bits.iter().eq(bits.iter().rev()) {
        bits[0] = !bits[0];
    }
    bits
}

/// A Boolfuck program that writes these bits. `;` writes its one cell, which starts as 0, and `+`
/// flips that whenever the next bit differs.
fn program_that_writes(bits: &[bool]) -> String {
    let previous_bits = [&false].into_iter().chain(bits);
    bits.iter()
        .zip(previous_bits)
        .map(|(bit, previous)| if bit == previous { ";" } else { "+;" })
        .collect()
}
