//! The notations in which people give input.

use std::fmt;

use super::{Bits, Given};
use crate::lang::{Dialect, IoUnit};
use crate::source::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputFormat {
    Text,
    Hex,
    /// In the order in which they are read.
    Bits,
    /// Bytes as people write them, high bit first.
    Binary,
    /// A number for each byte, or for each of Boop's characters.
    Decimal,
}

impl InputFormat {
    pub fn next(self) -> Self {
        match self {
            Self::Text => Self::Hex,
            Self::Hex => Self::Bits,
            Self::Bits => Self::Binary,
            Self::Binary => Self::Decimal,
            Self::Decimal => Self::Text,
        }
    }
}

impl fmt::Display for InputFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Text => "text",
            Self::Hex => "hex",
            Self::Bits => "bits",
            Self::Binary => "binary",
            Self::Decimal => "decimal",
        })
    }
}

/// Input that is not written in its format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatError {
    /// `place` counts characters from 1.
    Stray {
        character: char,
        place: usize,
        format: InputFormat,
    },
    OddHexDigits,
    NumberTooLarge(IoUnit),
    PrefixWithoutDigits,
    /// The program reads whole bytes, and this many bits are not.
    PartialByte {
        bits: usize,
    },
}

/// Turns input into bits as it arrives, in pieces of any size.
#[derive(Clone, Debug)]
pub struct InputDecoder {
    format: InputFormat,
    unit: IoUnit,
    /// The digits of an unfinished byte: their value, and how many bits they make.
    pending: (u8, u32),
    hex_word: HexWord,
    /// The decimal number that is being read.
    number: Option<u32>,
    characters: usize,
    bits: usize,
}

/// The hex since the last white space, comma or backslash.
#[derive(Clone, Copy, Debug, Default)]
struct HexWord {
    prefix: HexPrefix,
    digits: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum HexPrefix {
    #[default]
    None,
    /// The `x` of `\x` is still to come.
    Backslash,
    Whole,
}

impl InputFormat {
    /// How a language's input is written, unless the user says otherwise.
    pub fn usual_for(dialect: Dialect) -> Self {
        if dialect == Dialect::Boolshit { Self::Bits } else { Self::Text }
    }
}

impl InputDecoder {
    pub fn new(format: InputFormat, unit: IoUnit) -> Self {
        Self {
            format,
            unit,
            pending: (0, 0),
            hex_word: HexWord::default(),
            number: None,
            characters: 0,
            bits: 0,
        }
    }

    /// Decodes a complete input.
    pub fn decode(mut self, bytes: &[u8]) -> Result<Given, FormatError> {
        let mut bits = Bits::default();
        self.feed(bytes, &mut bits)?;
        self.finish(&mut bits)?;
        Ok(self.given(bits))
    }

    /// What this decoder has made, marked as bytes or as single bits.
    pub fn given(&self, decoded: Bits) -> Given {
        match self.format {
            InputFormat::Bits => Given::Bits(decoded),
            _ => Given::Bytes(decoded.padded().to_vec()),
        }
    }

    pub fn feed(&mut self, bytes: &[u8], bits: &mut Bits) -> Result<(), FormatError> {
        if self.format == InputFormat::Text {
            bits.push_bytes(bytes);
            return Ok(());
        }
        for character in String::from_utf8_lossy(bytes).chars() {
            self.characters += 1;
            match character.to_digit(2) {
                _ if character == '\u{feff}' => {}
                _ if self.format == InputFormat::Hex => self.feed_hex(character, bits)?,
                _ if self.format == InputFormat::Decimal => self.feed_decimal(character, bits)?,
                Some(digit) => self.push_digit(digit as u8, 1, bits),
                None if character.is_whitespace() => {}
                None => return Err(self.stray(character)),
            }
        }
        Ok(())
    }

    fn stray(&self, character: char) -> FormatError {
        FormatError::Stray { character, place: self.characters, format: self.format }
    }

    fn feed_decimal(&mut self, character: char, bits: &mut Bits) -> Result<(), FormatError> {
        match character.to_digit(10) {
            Some(digit) => {
                self.number =
                    Some(self.number.unwrap_or(0).saturating_mul(10).saturating_add(digit))
            }
            None if character == ',' || character.is_whitespace() => self.end_number(bits)?,
            None => return Err(self.stray(character)),
        }
        Ok(())
    }

    fn end_number(&mut self, bits: &mut Bits) -> Result<(), FormatError> {
        let Some(number) = self.number.take() else { return Ok(()) };
        let bytes = match self.unit {
            IoUnit::Character => char::from_u32(number).map(|one| one.to_string().into_bytes()),
            IoUnit::Bit | IoUnit::Byte => u8::try_from(number).ok().map(|byte| vec![byte]),
        };
        bits.push_bytes(&bytes.ok_or(FormatError::NumberTooLarge(self.unit))?);
        Ok(())
    }

    fn feed_hex(&mut self, character: char, bits: &mut Bits) -> Result<(), FormatError> {
        let HexWord { prefix, digits } = self.hex_word;
        let follows_zero = prefix == HexPrefix::None && digits == 1 && self.pending == (0, 4);
        match (character, character.to_digit(16)) {
            ('x' | 'X', _) if prefix == HexPrefix::Backslash || follows_zero => {
                self.pending = (0, 0);
                self.hex_word = HexWord { prefix: HexPrefix::Whole, digits: 0 };
            }
            _ if prefix == HexPrefix::Backslash => return Err(self.stray(character)),
            (_, Some(digit)) => {
                self.hex_word.digits += 1;
                self.push_digit(digit as u8, 4, bits);
            }
            ('\\', _) => {
                self.end_hex_word(bits)?;
                self.hex_word.prefix = HexPrefix::Backslash;
                return if self.pending.1 == 0 { Ok(()) } else { Err(FormatError::OddHexDigits) };
            }
            _ if character == ',' || character.is_whitespace() => self.end_hex_word(bits)?,
            _ => return Err(self.stray(character)),
        }
        Ok(())
    }

    /// A digit on its own is a byte. A longer word with no prefix may break inside a byte, as a
    /// wrapped line does.
    fn end_hex_word(&mut self, bits: &mut Bits) -> Result<(), FormatError> {
        let HexWord { prefix, digits } = std::mem::take(&mut self.hex_word);
        match (prefix, digits, self.pending) {
            (_, 1, (digit, 4)) => {
                bits.push_bytes(&[digit]);
                self.pending = (0, 0);
                Ok(())
            }
            (HexPrefix::None, ..) | (_, 2.., (_, 0)) => Ok(()),
            (_, 0, _) => Err(FormatError::PrefixWithoutDigits),
            _ => Err(FormatError::OddHexDigits),
        }
    }

    fn push_digit(&mut self, digit: u8, width: u32, bits: &mut Bits) {
        if self.format == InputFormat::Bits {
            self.bits += 1;
            return bits.push(digit == 1);
        }
        let (value, length) = self.pending;
        self.pending = (value << width | digit, length + width);
        if let (byte, 8) = self.pending {
            bits.push_bytes(&[byte]);
            self.pending = (0, 0);
        }
    }

    /// Deals with whatever is left at the end of the input.
    pub fn finish(&mut self, bits: &mut Bits) -> Result<(), FormatError> {
        self.end_hex_word(bits)?;
        self.end_number(bits)?;
        match (self.format, std::mem::take(&mut self.pending)) {
            (InputFormat::Binary, (small_number, 1..)) => bits.push_bytes(&[small_number]),
            (InputFormat::Hex, (_, 1..)) => return Err(FormatError::OddHexDigits),
            (InputFormat::Bits, _) if self.unit != IoUnit::Bit && !self.bits.is_multiple_of(8) => {
                return Err(FormatError::PartialByte { bits: self.bits });
            }
            _ => {}
        }
        Ok(())
    }
}

/// Typed text as bytes, with `\n`, `\r`, `\t`, `\0`, `\\`, `\"` and `\xNN` replaced.
pub fn unescape(text: &str) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.as_bytes());
        let hex_byte = || {
            let digits = escape.get(1..3).filter(|digits| !digits.starts_with('+'))?;
            u8::from_str_radix(digits, 16).ok()
        };
        let (byte, length) = match escape.chars().next() {
            Some('n') => (Some(b'\n'), 1),
            Some('r') => (Some(b'\r'), 1),
            Some('t') => (Some(b'\t'), 1),
            Some('0') => (Some(0), 1),
            Some(itself @ ('\\' | '"' | '\'')) => (Some(itself as u8), 1),
            Some('x') => (hex_byte(), 3),
            _ => (None, 1),
        };
        let Some(byte) = byte else {
            let shown: String = escape.chars().take(length).collect();
            return Err(Diagnostic::new(format!("`\\{shown}` is not an escape"))
                .help(r"use \n, \t, \r, \0, \xNN with two hex digits, or \\ for a backslash"));
        };
        bytes.push(byte);
        rest = &escape[length..];
    }
    bytes.extend(rest.as_bytes());
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::BitOrder;

    fn decode(format: InputFormat, text: &str) -> Result<Vec<u8>, FormatError> {
        let bits = InputDecoder::new(format, IoUnit::Byte).decode(text.as_bytes());
        bits.map(|given| given.travelling(BitOrder::LowFirst).padded().to_vec())
    }

    #[test]
    fn every_format_can_spell_the_letter_a() {
        assert_eq!(decode(InputFormat::Text, "a").unwrap(), b"a");
        assert_eq!(decode(InputFormat::Hex, " 61\n").unwrap(), b"a");
        assert_eq!(decode(InputFormat::Bits, "1000 0110").unwrap(), b"a");
        assert_eq!(decode(InputFormat::Binary, "01100001").unwrap(), b"a");
    }

    #[test]
    fn hex_is_read_as_people_write_it_however_it_is_cut_up() {
        let cases: [(&str, &[u8]); 8] = [
            ("3 4", &[3, 4]),
            ("3,4", &[3, 4]),
            ("0x14, 0X16", &[0x14, 0x16]),
            (r"\x14\x16", &[0x14, 0x16]),
            ("0x0 0 0xa", &[0, 0, 10]),
            ("1416 a", &[0x14, 0x16, 10]),
            ("616\n263", b"abc"),
            ("616\n2", b"ab"),
        ];
        for (text, bytes) in cases {
            let mut decoder = InputDecoder::new(InputFormat::Hex, IoUnit::Byte);
            let mut bits = Bits::default();
            text.bytes().for_each(|byte| decoder.feed(&[byte], &mut bits).unwrap());
            decoder.finish(&mut bits).unwrap();
            assert_eq!(bits.padded(), bytes, "{text}");
        }
        for bad in ["0x", "0x123 4", r"\14", "1x4", "00x14", r"123\x4"] {
            assert!(decode(InputFormat::Hex, bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn a_short_last_group_of_binary_is_a_small_number() {
        assert_eq!(decode(InputFormat::Binary, "01100001 110").unwrap(), [b'a', 6]);
    }

    #[test]
    fn bad_input_is_refused_by_name() {
        let stray = FormatError::Stray { character: 'é', place: 3, format: InputFormat::Bits };
        assert_eq!(decode(InputFormat::Bits, "01é"), Err(stray));
        assert_eq!(decode(InputFormat::Hex, "abc"), Err(FormatError::OddHexDigits));
        assert_eq!(decode(InputFormat::Bits, "101"), Err(FormatError::PartialByte { bits: 3 }));
    }

    #[test]
    fn escapes_make_any_byte() {
        assert_eq!(unescape(r"a\n\xff\\é").unwrap(), b"a\n\xff\\\xc3\xa9");
        for bad in [r"\q", r"\x1", r"\x+1", "\\", r"\xé"] {
            assert!(unescape(bad).is_err(), "{bad}");
        }
    }
}
