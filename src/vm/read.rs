//! Works out what a read command would get from the input, without changing anything.
//!
//! Brainfuck reads a byte, and Boolfuck a bit. Boop reads a UTF-8 character or a decimal number,
//! and may be set to take a whole line for each. If the input that a read needs has not all
//! arrived, the read is blocked, and starts afresh later.

use super::{Blocked, Fault, Input};
use crate::lang::{IoUnit, Op, ReadExtent, Rules};

/// What a read gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValueRead {
    /// `None` at the end of input.
    pub value: Option<u32>,
    /// How many bits of input it takes.
    pub bits: usize,
}

/// A cursor in the input, for one read. Its methods give `Ok(None)` at the end of the input.
pub struct Reader<'a> {
    input: &'a Input,
    /// Where the read began, in bits.
    start: usize,
    /// The next bit to read.
    position: usize,
    /// Whether the result depends on the input having ended.
    pub saw_end: bool,
}

impl<'a> Reader<'a> {
    pub fn new(input: &'a Input, position: usize) -> Self {
        Self { input, start: position, position, saw_end: false }
    }

    pub fn read(&mut self, op: Op, rules: &Rules) -> Result<ValueRead, Blocked> {
        let value = match (rules.io, op, rules.read_extent) {
            (IoUnit::Bit, ..) => self.read_bit()?.map(u64::from),
            (IoUnit::Byte, ..) => self.read_byte()?.map(u64::from),
            // The rest are for Boop, which reads characters.
            (_, Op::ReadNumber, ReadExtent::Value) => self.read_number()?,
            (_, Op::ReadNumber, ReadExtent::WholeLine) => self.read_number_line()?,
            (_, _, ReadExtent::Value) => self.read_character()?.map(u64::from),
            (_, _, ReadExtent::WholeLine) => {
                let first_character_or_zero =
                    |line: String| line.trim_end().chars().next().map_or(0, u64::from);
                self.read_line()?.map(first_character_or_zero)
            }
        };
        if value.is_some_and(|value| value > u64::from(rules.width.max())) {
            return Err(Fault::TooLarge(rules.width.bits()).into());
        }
        Ok(ValueRead { value: value.map(|value| value as u32), bits: self.position - self.start })
    }

    /// Moves past `item`, which is the next bit or byte and is `bits` long. If it is `None`, the
    /// read has to wait for it, unless the input has ended.
    fn advance<T>(&mut self, item: Option<T>, bits: usize) -> Result<Option<T>, Blocked> {
        match item {
            Some(_) => self.position += bits,
            None if self.input.ended => self.saw_end = true,
            None => return Err(Blocked::NeedsInput),
        }
        Ok(item)
    }

    fn read_bit(&mut self) -> Result<Option<bool>, Blocked> {
        self.advance(self.input.bits.get(self.position), 1)
    }

    fn read_byte(&mut self) -> Result<Option<u8>, Blocked> {
        self.advance(self.input.bits.whole_bytes().get(self.position / 8).copied(), 8)
    }

    fn read_character(&mut self) -> Result<Option<char>, Blocked> {
        let mut bytes = [0; 4];
        for length in 1..=4 {
            match self.read_byte()? {
                Some(byte) => bytes[length - 1] = byte,
                None if length == 1 => return Ok(None),
                None => break,
            }
            match std::str::from_utf8(&bytes[..length]) {
                Ok(text) => return Ok(text.chars().next()),
                Err(error) if error.error_len().is_some() => break,
                // The character is not complete yet.
                Err(_) => {}
            }
        }
        Err(Fault::NotUtf8(bytes[0]).into())
    }

    /// Skips white space, then reads a number and the one space or line end after it.
    fn read_number(&mut self) -> Result<Option<u64>, Blocked> {
        let mut number = PartialNumber::Empty;
        while let Some(character) = self.read_character()? {
            if !character.is_whitespace() {
                number = number.push(character)?;
            } else if number != PartialNumber::Empty {
                // A CR LF counts as one line end. Any other byte after the CR is left unread.
                let after_space = self.position;
                if character == '\r' && self.read_byte()? != Some(b'\n') {
                    self.position = after_space;
                }
                break;
            }
        }
        Ok(number.value()?)
    }

    /// Reads a line that must hold just a number.
    fn read_number_line(&mut self) -> Result<Option<u64>, Blocked> {
        match self.read_line()?.as_deref().map(str::trim) {
            None => Ok(None),
            Some("") => Err(Fault::NotANumber('\n').into()),
            Some(text) => {
                Ok(text.chars().try_fold(PartialNumber::Empty, PartialNumber::push)?.value()?)
            }
        }
    }

    /// Reads a line, with its line break if it has one.
    fn read_line(&mut self) -> Result<Option<String>, Blocked> {
        let mut line = None::<String>;
        while let Some(character) = self.read_character()? {
            line.get_or_insert_default().push(character);
            if character == '\n' {
                break;
            }
        }
        Ok(line)
    }
}

/// A decimal integer as far as it has been read. Its value stops growing at `u64::MAX`, which is
/// too large for any cell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PartialNumber {
    Empty,
    PlusSign,
    Digits(u64),
}

impl PartialNumber {
    fn push(self, character: char) -> Result<Self, Fault> {
        match (self, character.to_digit(10).map(u64::from)) {
            (Self::Empty, None) if character == '+' => Ok(Self::PlusSign),
            (_, None) => Err(Fault::NotANumber(character)),
            (Self::Digits(value), Some(digit)) => {
                Ok(Self::Digits(value.saturating_mul(10).saturating_add(digit)))
            }
            (_, Some(digit)) => Ok(Self::Digits(digit)),
        }
    }

    /// The number, or `None` if none has begun.
    fn value(self) -> Result<Option<u64>, Fault> {
        match self {
            Self::Empty => Ok(None),
            Self::PlusSign => Err(Fault::NotANumber('+')),
            Self::Digits(value) => Ok(Some(value)),
        }
    }
}
