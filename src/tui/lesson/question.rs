//! The questions that a page can ask, and how each one's right answer is read from the debugger.

use crate::boolshit::CellSequence;
use crate::debugger::Debugger;
use crate::lang::{BitOrder, CellWidth};
use crate::vm::{Bits, CellIndex};

/// The help for an `ask` that cannot be parsed.
pub const QUESTION_SYNTAX: &str = "use `pointer`, `cell N`, `binary N`, `decimal N`, `cells FIRST LAST`, `bit N`, `bits N`, `byte N`, `hex N` or `string N`";

/// A question about more cells would need a longer answer than anyone would type.
const MAX_CELLS: i64 = 64;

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
    /// A Boolshit program has no output: its tape encodes a list of bit strings instead. This is
    /// the one with this index.
    String(usize),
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Binary,
    Decimal,
    Hex,
}

impl LessonQuestion {
    /// Whether version 1 of the lesson format lacks this question.
    pub fn is_new_in_version_2(self) -> bool {
        matches!(self, Self::CellInNotation(Notation::Decimal, _) | Self::OutputByteInHex(_))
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
