//! What a page can ask, and the answer that the machine gives.

use crate::boolshit::CellSequence;
use crate::debugger::Debugger;
use crate::lang::{BitOrder, CellWidth};
use crate::vm::{Bits, CellIndex};

pub const ASK_FORMS: &str = "use `pointer`, `cell N`, `binary N`, `decimal N`, `cells FIRST LAST`, `bit N`, `bits N`, `byte N`, `hex N` or `string N`";

/// A question about more cells would need a longer answer than anyone would type.
const MOST_CELLS: i64 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    Pointer,
    Cell(CellIndex),
    CellIn(Notation, CellIndex),
    /// The first and the last, on a bit tape.
    Cells(CellIndex, CellIndex),
    OutputBit(usize),
    /// The bits of one byte of output, in the order in which they are written.
    OutputBits(usize),
    OutputByte(usize),
    OutputByteInHex(usize),
    /// The string with this number on a Boolshit tape.
    String(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RightAnswer {
    Number(i64),
    /// A number that has to be given in one way, since another could be copied from the question.
    In(Notation, u32),
    /// Bits that come one after another.
    Sequence(Bits),
    /// The byte that up to eight bits make.
    Byte(Bits, BitOrder),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Binary,
    Decimal,
    Hex,
}

impl Ask {
    pub fn is_new_in_version_2(self) -> bool {
        matches!(self, Self::CellIn(Notation::Decimal, _) | Self::OutputByteInHex(_))
    }

    pub fn parse(text: &str) -> Option<Self> {
        let cell = |word: &str| CellIndex::checked(word.parse().ok()?);
        Some(match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["pointer"] => Self::Pointer,
            ["cell", index] => Self::Cell(cell(index)?),
            ["binary", index] => Self::CellIn(Notation::Binary, cell(index)?),
            ["decimal", index] => Self::CellIn(Notation::Decimal, cell(index)?),
            ["hex", index] => Self::OutputByteInHex(index.parse().ok()?),
            ["cells", first, last] => Self::Cells(cell(first)?, cell(last)?),
            ["bit", index] => Self::OutputBit(index.parse().ok()?),
            ["bits", index] => Self::OutputBits(index.parse().ok()?),
            ["byte", index] => Self::OutputByte(index.parse().ok()?),
            ["string", index] => Self::String(index.parse::<u16>().ok()?.into()),
            _ => return None,
        })
    }

    /// The answer at the debugger's present, if there is such a thing by then.
    pub fn truth(self, debugger: &Debugger) -> Option<RightAnswer> {
        let machine = debugger.machine();
        let output = debugger.output();
        let has_bit_cells = machine.tape.width() == CellWidth::One;
        let bits_of =
            |byte| Some(output.as_slice().chunks(8).nth(byte)?.iter().by_vals().collect());
        Some(match self {
            Self::Pointer => RightAnswer::Number(machine.now.pointer.0),
            Self::Cell(cell) => RightAnswer::Number(machine.tape.get(cell).into()),
            Self::CellIn(notation, cell) => RightAnswer::In(notation, machine.tape.get(cell)),
            Self::OutputByteInHex(byte) => RightAnswer::In(
                Notation::Hex,
                (*output.bytes(debugger.bit_order()).get(byte)?).into(),
            ),
            Self::Cells(first, last)
                if has_bit_cells && (0..MOST_CELLS).contains(&(last - first)) =>
            {
                RightAnswer::Sequence(
                    (first.0..=last.0).map(|cell| machine.tape.get(CellIndex(cell)) == 1).collect(),
                )
            }
            Self::OutputBit(bit) => RightAnswer::Sequence([output.get(bit)?].into_iter().collect()),
            Self::OutputBits(byte) => RightAnswer::Sequence(bits_of(byte)?),
            Self::OutputByte(byte) => RightAnswer::Byte(bits_of(byte)?, debugger.bit_order()),
            Self::String(index) if debugger.program().is_boolshit() => {
                let string = CellSequence::of(&machine.tape).strings_from(index).next()?;
                RightAnswer::Sequence(Some(string.bits).filter(|bits| !bits.is_empty())?)
            }
            Self::Cells(..) | Self::String(_) => return None,
        })
    }
}
