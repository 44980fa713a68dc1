//! How the session is being looked at: focus, selections, scrolling and formats.

use crate::debugger::Debugger;
use crate::lang::{CellWidth, Dialect, looks_translated};
use crate::source::Offset;
use crate::vm::CellIndex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Code,
    Tape,
    Input,
    Output,
    Loops,
    Stops,
    Dumps,
}

impl Pane {
    /// In the order of the Tab key.
    pub const ALL: [Self; 7] =
        [Self::Code, Self::Tape, Self::Input, Self::Output, Self::Loops, Self::Stops, Self::Dumps];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeFormat {
    Decimal,
    Hex,
    Binary,
    Character,
    // These are for bit tapes.
    Ungrouped,
    Bytes,
    GuardedBytes,
    Strings,
}

impl TapeFormat {
    /// The formats that suit a program, the best first.
    pub fn choices(debugger: &Debugger) -> &'static [Self] {
        use TapeFormat::{
            Binary, Bytes, Character, Decimal, GuardedBytes, Hex, Strings, Ungrouped,
        };
        let program = debugger.program();
        match program.dialect() {
            _ if debugger.machine().tape.width() != CellWidth::One => {
                &[Decimal, Hex, Binary, Character]
            }
            Dialect::Boolshit => &[Strings, Ungrouped, Bytes],
            _ if debugger.original().is_some() || looks_translated(program) => {
                &[GuardedBytes, Ungrouped, Bytes]
            }
            _ => &[Bytes, GuardedBytes, Ungrouped],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Decimal => "decimal",
            Self::Hex => "hex",
            Self::Binary => "binary",
            Self::Character => "characters",
            Self::Ungrouped => "bits",
            Self::Bytes => "bytes, low bit first",
            Self::GuardedBytes => "guard + 8 bits, low bit first",
            Self::Strings => "strings: 1b adds bit b, 0 ends one",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StreamFormat {
    Bits,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cats {
    Emoji,
    Ascii,
}

/// With nothing selected, a pane follows the run. Every move clears the selections.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selections {
    pub code: Option<Offset>,
    pub cell: Option<CellIndex>,
    /// Bits of the streams; for Boolshit's output, a string.
    pub input: Option<usize>,
    pub output: Option<usize>,
    /// Rows of the side panes.
    pub loops: Option<usize>,
    pub stop: Option<usize>,
    pub dump: Option<usize>,
    /// The wheel has moved the code away from whatever it was following.
    pub is_code_scrolled: bool,
}

#[derive(Clone, Debug)]
pub struct View {
    pub focus: Pane,
    pub is_zoomed: bool,
    pub shows_heat: bool,
    pub tape_format: TapeFormat,
    pub stream_format: StreamFormat,
    pub cats: Cats,
    pub selected: Selections,
    /// What the scrolling panes show first.
    pub code_top: Offset,
    pub original_top: Offset,
    pub first_cell: CellIndex,
}

impl View {
    pub fn new(debugger: &Debugger, cats: Cats) -> Self {
        Self {
            focus: Pane::Code,
            is_zoomed: false,
            shows_heat: false,
            tape_format: TapeFormat::choices(debugger)[0],
            stream_format: StreamFormat::Bits,
            cats,
            selected: Selections::default(),
            code_top: Offset(0),
            original_top: Offset(0),
            first_cell: CellIndex(0),
        }
    }
}
