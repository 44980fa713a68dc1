//! Works out what a read would get, without taking it.

use super::{Blocked, Fault, Input};
use crate::lang::{InputUnit, IoUnit, Op, Rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    /// `None` at the end of input.
    pub value: Option<u32>,
    pub bits: usize,
}

/// The unread input, for one read.
pub struct Reader<'a> {
    input: &'a Input,
    start: usize,
    position: usize,
    /// Whether the result depends on the input having ended.
    pub saw_end: bool,
}

impl<'a> Reader<'a> {
    pub fn new(input: &'a Input, position: usize) -> Self {
        Self { input, start: position, position, saw_end: false }
    }

    pub fn read(&mut self, op: Op, rules: &Rules) -> Result<Reading, Blocked> {
        let value = match (rules.io, op, rules.input_unit) {
            (IoUnit::Bit, ..) => self.bit()?.map(u64::from),
            (IoUnit::Byte, ..) => self.byte()?.map(u64::from),
            (_, Op::ReadNumber, InputUnit::Value) => self.number()?,
            (_, Op::ReadNumber, InputUnit::WholeLine) => self.number_line()?,
            (_, _, InputUnit::Value) => self.character()?.map(u64::from),
            (_, _, InputUnit::WholeLine) => {
                let first = |line: String| line.trim_end().chars().next().map_or(0, u64::from);
                self.line()?.map(first)
            }
        };
        if value.is_some_and(|value| value > u64::from(rules.width.max())) {
            return Err(Fault::TooLarge(rules.width.bits()).into());
        }
        Ok(Reading { value: value.map(|value| value as u32), bits: self.position - self.start })
    }

    /// Moves past a unit that is there; else waits for more, unless none will come.
    fn take<T>(&mut self, unit: Option<T>, bits: usize) -> Result<Option<T>, Blocked> {
        match unit {
            Some(_) => self.position += bits,
            None if self.input.ended => self.saw_end = true,
            None => return Err(Blocked::NeedsInput),
        }
        Ok(unit)
    }

    fn bit(&mut self) -> Result<Option<bool>, Blocked> {
        self.take(self.input.bits.get(self.position), 1)
    }

    fn byte(&mut self) -> Result<Option<u8>, Blocked> {
        self.take(self.input.bits.whole_bytes().get(self.position / 8).copied(), 8)
    }

    fn character(&mut self) -> Result<Option<char>, Blocked> {
        let mut bytes = [0; 4];
        for length in 1..=4 {
            match self.byte()? {
                Some(byte) => bytes[length - 1] = byte,
                None if length == 1 => return Ok(None),
                None => break,
            }
            match std::str::from_utf8(&bytes[..length]) {
                Ok(text) => return Ok(text.chars().next()),
                Err(error) if error.error_len().is_some() => break,
                Err(_) => {}
            }
        }
        Err(Fault::NotUtf8(bytes[0]).into())
    }

    fn number(&mut self) -> Result<Option<u64>, Blocked> {
        let mut number = None;
        while let Some(character) = self.character()? {
            if !character.is_whitespace() {
                number = Some(append_digit(number.unwrap_or(0), character)?);
            } else if number.is_some() {
                let after_space = self.position;
                if character == '\r' && self.byte()? != Some(b'\n') {
                    self.position = after_space;
                }
                break;
            }
        }
        Ok(number)
    }

    fn number_line(&mut self) -> Result<Option<u64>, Blocked> {
        match self.line()?.as_deref().map(str::trim) {
            None => Ok(None),
            Some("") => Err(Fault::NotANumber('\n').into()),
            Some(digits) => Ok(Some(digits.chars().try_fold(0, append_digit)?)),
        }
    }

    fn line(&mut self) -> Result<Option<String>, Blocked> {
        let mut line = None::<String>;
        while let Some(character) = self.character()? {
            line.get_or_insert_default().push(character);
            if character == '\n' {
                break;
            }
        }
        Ok(line)
    }
}

fn append_digit(number: u64, character: char) -> Result<u64, Fault> {
    let digit = character.to_digit(10).ok_or(Fault::NotANumber(character))?;
    Ok(number.saturating_mul(10).saturating_add(digit.into()))
}
