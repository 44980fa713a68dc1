//! The machine's rules that vary between implementations, such as the width of a cell and what a
//! read does at the end of input. Each dialect has default [`Rules`], and [`RuleOptions`] change
//! them. A *fault* is an error that ends a run.

use super::Dialect;

/// The number of bits in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellWidth {
    One,
    Eight,
    Sixteen,
    ThirtyTwo,
}

impl CellWidth {
    pub const fn bits(self) -> u32 {
        match self {
            Self::One => 1,
            Self::Eight => 8,
            Self::Sixteen => 16,
            Self::ThirtyTwo => 32,
        }
    }

    /// The largest value, which is also the mask that makes a value wrap.
    pub const fn max(self) -> u32 {
        u32::MAX >> (32 - self.bits())
    }
}

/// Which cells the tape has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeShape {
    GrowsBothWays,
    /// It starts at cell 0. Moving left of that is a fault, even if no cell is used there.
    GrowsRight,
    /// This many cells. The pointer may wander outside, but not use a cell there.
    Fixed(u64),
    /// This many cells, with the first one after the last.
    Ring(u64),
}

impl TapeShape {
    /// The number of cells, or `None` for a tape that grows.
    pub fn size(self) -> Option<u64> {
        match self {
            Self::Fixed(size) | Self::Ring(size) => Some(size),
            Self::GrowsBothWays | Self::GrowsRight => None,
        }
    }
}

/// What arithmetic does at the ends of a cell's range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Overflow {
    #[default]
    Wraps,
    Faults,
}

/// Whether a tape of a fixed size is joined into a ring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum TapeEnds {
    #[default]
    Apart,
    Joined,
}

/// What a read stores in the cell when the input has ended, or that it is a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EndOfInput {
    Zero,
    Unchanged,
    /// The largest value of a cell, which is -1 wrapped round.
    MinusOne,
    Error,
}

/// How much one read takes from the input, and one write adds to the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IoUnit {
    Bit,
    Byte,
    /// A code point, as UTF-8.
    Character,
}

impl IoUnit {
    /// Whether writing this value makes a character by itself, and not part of one. Of bytes, only
    /// ASCII does.
    pub fn is_whole_character(self, value: u32) -> bool {
        value < 0x80 || self == Self::Character
    }
}

/// Which end of a byte is read or written first, in a language that handles single bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BitOrder {
    #[default]
    LowFirst,
    HighFirst,
}

impl BitOrder {
    /// The words that name each order, in options, commands and lessons.
    pub const KEYWORDS: [(&str, Self); 4] = [
        ("lsb", Self::LowFirst),
        ("msb", Self::HighFirst),
        ("little", Self::LowFirst),
        ("big", Self::HighFirst),
    ];

    pub fn keyword(self) -> &'static str {
        if self == Self::LowFirst { "lsb" } else { "msb" }
    }

    pub fn opposite(self) -> Self {
        if self == Self::LowFirst { Self::HighFirst } else { Self::LowFirst }
    }

    /// Converts between eight bits of a stream, packed with the first one lowest, and the byte that
    /// they stand for. It works in either direction.
    pub fn reorder_bits(self, packed: u8) -> u8 {
        if self == Self::LowFirst { packed } else { packed.reverse_bits() }
    }

    /// Which bit of its byte a position in a stream is, from 0 for the lowest to 7 for the highest.
    pub fn place_in_byte(self, position: usize) -> usize {
        if self == Self::LowFirst { position % 8 } else { 7 - position % 8 }
    }
}

/// How much input one of Boop's reads takes: one character or number, or all of its line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ReadExtent {
    #[default]
    Value,
    WholeLine,
}

/// Everything besides the program and its input that decides what a run does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules {
    pub width: CellWidth,
    pub overflow: Overflow,
    pub tape: TapeShape,
    /// The most cells there may be from the lowest one used to the highest. Using more is a fault.
    pub tape_limit: u64,
    pub io: IoUnit,
    pub bit_order: BitOrder,
    pub read_extent: ReadExtent,
    pub end_of_input: EndOfInput,
}

impl Rules {
    /// A tape of more than this many GiB is allowed only by the user's own command line.
    pub const HUGE_TAPE_GIB: u64 = 1;

    pub(super) const fn new(width: CellWidth, tape: TapeShape, io: IoUnit) -> Self {
        Self {
            width,
            overflow: Overflow::Wraps,
            tape,
            tape_limit: default_tape_limit(width),
            io,
            bit_order: BitOrder::LowFirst,
            read_extent: ReadExtent::Value,
            end_of_input: EndOfInput::Zero,
        }
    }

    /// The most cells that a tape may use. That is the tape limit, except that it cannot be raised
    /// on a 32-bit system, where the debugger's several tapes would not fit in memory.
    pub fn max_cells(&self) -> u64 {
        if usize::BITS >= 64 {
            self.tape_limit
        } else {
            self.tape_limit.min(default_tape_limit(self.width))
        }
    }

    /// Whether the tape may take more than [`Self::HUGE_TAPE_GIB`].
    pub fn has_huge_tape(&self) -> bool {
        self.max_tape_bytes() > u128::from(Self::HUGE_TAPE_GIB * 1024 * 1024 * 1024)
    }

    /// The memory that the longest tape which these rules allow would take, in bytes.
    pub fn max_tape_bytes(&self) -> u128 {
        let cells = self.tape_limit.min(self.tape.size().unwrap_or(u64::MAX));
        (u128::from(cells) * u128::from(self.width.bits())).div_ceil(8)
    }
}

/// In cells. Except for one-bit cells, it comes to 64 MiB. That is enough for the programs of ELVM,
/// a compiler from C to Brainfuck, which use 51 million bytes.
const fn default_tape_limit(width: CellWidth) -> u64 {
    const MEBI: u64 = 1024 * 1024;
    match width {
        CellWidth::One => 256 * MEBI,
        CellWidth::Eight => 64 * MEBI,
        CellWidth::Sixteen => 32 * MEBI,
        CellWidth::ThirtyTwo => 16 * MEBI,
    }
}

/// The user's departures from a dialect's defaults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RuleOptions {
    pub width: Option<CellWidth>,
    pub overflow: Option<Overflow>,
    /// Makes the tape a fixed one of this many cells.
    pub tape_size: Option<u64>,
    pub tape_ends: TapeEnds,
    pub tape_limit: Option<u64>,
    pub end_of_input: Option<EndOfInput>,
    pub bit_order: Option<BitOrder>,
    pub read_extent: ReadExtent,
}

impl RuleOptions {
    /// These options, with `fallback` for those that are not set.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            width: self.width.or(fallback.width),
            overflow: self.overflow.or(fallback.overflow),
            tape_size: self.tape_size.or(fallback.tape_size),
            // `Joined` is the greater, so the ends are joined if either says so.
            tape_ends: self.tape_ends.max(fallback.tape_ends),
            tape_limit: self.tape_limit.or(fallback.tape_limit),
            end_of_input: self.end_of_input.or(fallback.end_of_input),
            bit_order: self.bit_order.or(fallback.bit_order),
            read_extent: if self.read_extent == ReadExtent::default() {
                fallback.read_extent
            } else {
                self.read_extent
            },
        }
    }

    /// The dialect's default rules, changed by these options.
    pub fn apply(self, dialect: Dialect) -> Result<Rules, InapplicableOption> {
        self.check(dialect)?;
        let defaults = dialect.defaults();
        let width = self.width.unwrap_or(defaults.width);
        // Whoever asks for a tape of some size may use all of it.
        let default_limit = default_tape_limit(width).max(self.tape_size.unwrap_or(0));
        let tape = match (self.tape_size.map_or(defaults.tape, TapeShape::Fixed), self.tape_ends) {
            (shape, TapeEnds::Apart) => shape,
            (TapeShape::Fixed(size), TapeEnds::Joined) => TapeShape::Ring(size),
            // A tape that grows has no ends to join.
            _ => return Err(InapplicableOption { option: LanguageOption::TapeWrap, dialect }),
        };
        Ok(Rules {
            width,
            overflow: self.overflow.unwrap_or_default(),
            tape,
            tape_limit: self.tape_limit.unwrap_or(default_limit),
            io: defaults.io,
            bit_order: self.bit_order.unwrap_or_default(),
            read_extent: self.read_extent,
            end_of_input: self.end_of_input.unwrap_or(defaults.end_of_input),
        })
    }

    /// These options, less those that the dialect does not have.
    pub fn applicable_to(mut self, dialect: Dialect) -> Self {
        while let Err(InapplicableOption { option, .. }) = self.apply(dialect) {
            match option {
                LanguageOption::CellWidth => self.width = None,
                LanguageOption::NoWrap => self.overflow = None,
                LanguageOption::TapeSize => self.tape_size = None,
                LanguageOption::TapeWrap => self.tape_ends = TapeEnds::Apart,
                LanguageOption::EndOfInput => self.end_of_input = None,
                LanguageOption::LineInput => self.read_extent = ReadExtent::Value,
                LanguageOption::BitOrder => self.bit_order = None,
                LanguageOption::HashAsComment => unreachable!("that is no rule of the machine"),
            }
        }
        self
    }

    /// Fails if an option is set that the dialect does not have.
    fn check(self, dialect: Dialect) -> Result<(), InapplicableOption> {
        let has_bit_cells = dialect.defaults().width == CellWidth::One;
        let option = if has_bit_cells && self.width.is_some() {
            LanguageOption::CellWidth
        } else if has_bit_cells && self.overflow.is_some() {
            LanguageOption::NoWrap
        } else if has_bit_cells && self.tape_size.is_some() {
            LanguageOption::TapeSize
        } else if has_bit_cells && self.end_of_input.is_some() {
            LanguageOption::EndOfInput
        } else if dialect != Dialect::Boop && self.read_extent == ReadExtent::WholeLine {
            LanguageOption::LineInput
        } else if dialect != Dialect::Boolfuck && self.bit_order.is_some() {
            LanguageOption::BitOrder
        } else {
            return Ok(());
        };
        Err(InapplicableOption { option, dialect })
    }
}

/// An option that only some languages have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LanguageOption {
    CellWidth,
    /// [`Overflow::Faults`]
    NoWrap,
    TapeSize,
    /// [`TapeEnds::Joined`]
    TapeWrap,
    EndOfInput,
    /// [`ReadExtent::WholeLine`]
    LineInput,
    BitOrder,
    /// Taking `#` as a comment, and not as a command.
    HashAsComment,
}

/// An option was given for a language that does not have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InapplicableOption {
    pub option: LanguageOption,
    pub dialect: Dialect,
}
