//! The questions that a page can ask, and how each one's right answer is read from the debugger.

use super::wide_number::{ByteOrder, WideNumber};
use crate::boolshit::CellSequence;
use crate::debugger::Debugger;
use crate::lang::{BitOrder, CellWidth};
use crate::vm::{Bits, CellIndex};

/// The help for an `ask` that cannot be parsed.
pub const QUESTION_SYNTAX: &str = "use `pointer`, `cell N`, `binary N`, `decimal N`, `cells FIRST LAST`, `bit N`, `bits N`, `byte N`, `hex N`, `string N`, `bits FIRST LAST ORDER` or `hex FIRST LAST ORDER`; the last two take 2 to 4 bytes, and ORDER is little-endian or big-endian";

/// A question about more cells would need a longer answer than anyone would type.
const MAX_CELLS: i64 = 64;
/// The same goes for a number of more bytes.
const MAX_BYTES: usize = 4;

/// What a page asks for. This is the `ask` of a lesson file, parsed. Bits and bytes count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LessonQuestion {
    Pointer,
    Cell(CellIndex),
    CellInNotation(Notation, CellIndex),
    /// The cells from the first to the last, on a tape of bits.
    Cells(CellIndex, CellIndex),
    OutputBit(usize),
    /// The bits of one byte of output, in the order in which they are written.
    OutputBits(usize),
    OutputByte(usize),
    OutputByteInHex(usize),
    /// The bytes of a number in the output, in hex.
    NumberBytes(NumberInOutput),
    /// All the bits of a number in the output, in the order in which they are written.
    NumberBits(NumberInOutput),
    /// A Boolshit program has no output: its tape encodes a list of bit strings instead. This is
    /// the one with this index.
    String(usize),
}

/// The bytes of output that make up one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberInOutput {
    first: usize,
    last: usize,
    /// The order that the program writes them in. It only words the feedback.
    byte_order: ByteOrder,
}

impl NumberInOutput {
    fn parse(first: &str, last: &str, byte_order: &str) -> Option<Self> {
        let first: usize = first.parse().ok()?;
        let last: usize = last.parse().ok()?;
        if !(1..MAX_BYTES).contains(&last.checked_sub(first)?) {
            return None;
        }
        Some(Self { first, last, byte_order: ByteOrder::parse(byte_order)? })
    }

    /// Returns `None` if some of its bits have not been written.
    fn read(self, debugger: &Debugger) -> Option<WideNumber> {
        let output = debugger.output();
        if self.last >= output.len() / 8 {
            return None;
        }
        let bit_order = debugger.bit_order();
        let bytes = output.bytes(bit_order)[self.first..=self.last].to_vec();
        Some(WideNumber { bytes, byte_order: self.byte_order, bit_order })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RightAnswer {
    /// A number, which may be given in any notation.
    Number(i64),
    /// A number that must be given in this notation. The page may show it in another, which the
    /// learner could just copy.
    InNotation(Notation, u32),
    /// Bits that come one after another.
    Sequence(Bits),
    /// The byte that up to eight bits make, when they are sent in this order and padded with zeros.
    Byte(Bits, BitOrder),
    /// A number's bytes in hex, as they travel.
    NumberBytes(WideNumber),
    /// All of a number's bits, as they travel.
    NumberBits(WideNumber),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Binary,
    Decimal,
    Hex,
}

impl LessonQuestion {
    /// The first version of the lesson format that has this question.
    pub fn first_version(self) -> u32 {
        match self {
            Self::NumberBytes(_) | Self::NumberBits(_) => 3,
            Self::CellInNotation(Notation::Decimal, _) | Self::OutputByteInHex(_) => 2,
            _ => 1,
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let cell = |word: &str| CellIndex::checked(word.parse().ok()?);
        let words: Vec<&str> = text.split_whitespace().collect();
        let question = match words[..] {
            ["pointer"] => Self::Pointer,
            ["cell", index] => Self::Cell(cell(index)?),
            ["binary", index] => Self::CellInNotation(Notation::Binary, cell(index)?),
            ["decimal", index] => Self::CellInNotation(Notation::Decimal, cell(index)?),
            ["hex", index] => Self::OutputByteInHex(index.parse().ok()?),
            ["cells", first, last] => Self::Cells(cell(first)?, cell(last)?),
            ["bit", index] => Self::OutputBit(index.parse().ok()?),
            ["bits", index] => Self::OutputBits(index.parse().ok()?),
            ["hex", first, last, order] => {
                Self::NumberBytes(NumberInOutput::parse(first, last, order)?)
            }
            ["bits", first, last, order] => {
                Self::NumberBits(NumberInOutput::parse(first, last, order)?)
            }
            ["byte", index] => Self::OutputByte(index.parse().ok()?),
            ["string", index] => Self::String(index.parse::<u16>().ok()?.into()),
            _ => return None,
        };
        Some(question)
    }

    /// The answer at the debugger's current step, or `None` if what is asked for does not exist
    /// there, such as a byte that has not been written.
    pub fn right_answer(self, debugger: &Debugger) -> Option<RightAnswer> {
        let machine = debugger.machine();
        let output = debugger.output();
        let has_bit_cells = machine.tape.width() == CellWidth::One;
        let bits_of_byte =
            |index| Some(output.as_slice().chunks(8).nth(index)?.iter().by_vals().collect());
        let answer = match self {
            Self::Pointer => RightAnswer::Number(machine.registers.pointer.0),
            Self::Cell(cell) => RightAnswer::Number(machine.tape.get(cell).into()),
            Self::CellInNotation(notation, cell) => {
                RightAnswer::InNotation(notation, machine.tape.get(cell))
            }
            Self::OutputByteInHex(byte) => RightAnswer::InNotation(
                Notation::Hex,
                (*output.bytes(debugger.bit_order()).get(byte)?).into(),
            ),
            Self::Cells(first, last)
                if has_bit_cells && (0..MAX_CELLS).contains(&(last - first)) =>
            {
                RightAnswer::Sequence(
                    (first.0..=last.0).map(|cell| machine.tape.get(CellIndex(cell)) == 1).collect(),
                )
            }
            Self::OutputBit(bit) => RightAnswer::Sequence([output.get(bit)?].into_iter().collect()),
            Self::OutputBits(byte) => RightAnswer::Sequence(bits_of_byte(byte)?),
            Self::OutputByte(byte) => RightAnswer::Byte(bits_of_byte(byte)?, debugger.bit_order()),
            Self::NumberBytes(number) => RightAnswer::NumberBytes(number.read(debugger)?),
            Self::NumberBits(number) => RightAnswer::NumberBits(number.read(debugger)?),
            Self::String(index) if debugger.program().is_boolshit() => {
                let string = CellSequence::from_tape(&machine.tape).strings_from(index).next()?;
                if string.bits.is_empty() {
                    return None;
                }
                RightAnswer::Sequence(string.bits)
            }
            Self::Cells(..) | Self::String(_) => return None,
        };
        Some(answer)
    }
}
