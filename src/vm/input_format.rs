//! Parses input that is written as text, hex, bits, binary or decimal numbers. The byte `a` is `61`
//! in hex, `10000110` in bits, `01100001` in binary and `97` in decimal.

use std::fmt;

use super::{Bits, StreamData};
use crate::lang::{Dialect, IoUnit};
use crate::source::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputFormat {
    Text,
    Hex,
    /// Single bits, in the order in which the program reads them.
    Bits,
    /// Bytes as people write them, high bit first.
    Binary,
    /// A number for each byte, or for each of Boop's characters.
    Decimal,
}

impl InputFormat {
    /// The format after this one, for a key that cycles through them.
    pub fn next(self) -> Self {
        match self {
            Self::Text => Self::Hex,
            Self::Hex => Self::Bits,
            Self::Bits => Self::Binary,
            Self::Binary => Self::Decimal,
            Self::Decimal => Self::Text,
        }
    }

    /// How a language's input is written, unless the user says otherwise.
    pub fn usual_for(dialect: Dialect) -> Self {
        if dialect == Dialect::Boolshit { Self::Bits } else { Self::Text }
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
    /// A character that the format does not have, and where it is, counting characters from 1.
    UnexpectedCharacter {
        character: char,
        position: usize,
        format: InputFormat,
    },
    OddHexDigits,
    /// A decimal number is too large for a byte, or is no character.
    NumberTooLarge(IoUnit),
    /// A `0x` or `\x` with nothing after it.
    PrefixWithoutDigits,
    /// The program reads whole bytes, but the input has this many bits, which is no multiple of 8.
    PartialByte {
        bits: usize,
    },
}

/// Turns input into bits as it arrives, in pieces of any size.
#[derive(Clone, Debug)]
pub struct InputDecoder {
    format: InputFormat,
    /// What one read of the program takes: a bit, a byte or a character.
    unit: IoUnit,
    pending: PendingByte,
    hex_word: HexWord,
    /// The decimal number that is being read, if any. It stops growing at `u32::MAX`.
    number: Option<u32>,
    /// How many characters have been read, for saying where an error is.
    character_count: usize,
    /// How many single bits have been read, in the format that has those.
    bit_count: usize,
}

const HEX_DIGIT_BITS: u32 = 4;
const BYTE_ORDER_MARK: char = '\u{feff}';

/// The hex or binary digits of a byte that is not complete yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct PendingByte {
    value: u8,
    /// How many bits those digits make.
    bits: u32,
}

/// What has been read of hex input since the last white space, comma or backslash.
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
    /// The word began with `0x` or `\x`.
    Complete,
}

impl InputDecoder {
    pub fn new(format: InputFormat, unit: IoUnit) -> Self {
        Self {
            format,
            unit,
            pending: PendingByte::default(),
            hex_word: HexWord::default(),
            number: None,
            character_count: 0,
            bit_count: 0,
        }
    }

    /// Decodes a complete input.
    pub fn decode(mut self, bytes: &[u8]) -> Result<StreamData, FormatError> {
        let mut bits = Bits::default();
        self.feed(bytes, &mut bits)?;
        self.finish(&mut bits)?;
        Ok(self.to_data(bits))
    }

    /// Wraps the bits that this decoder has made, as bytes or as single bits according to its
    /// format.
    pub fn to_data(&self, decoded: Bits) -> StreamData {
        match self.format {
            InputFormat::Bits => StreamData::Bits(decoded),
            _ => StreamData::Bytes(decoded.padded_bytes().to_vec()),
        }
    }

    /// Decodes the next piece of the input, and adds the result to `bits`.
    pub fn feed(&mut self, bytes: &[u8], bits: &mut Bits) -> Result<(), FormatError> {
        if self.format == InputFormat::Text {
            bits.push_bytes(bytes);
            return Ok(());
        }
        for character in String::from_utf8_lossy(bytes).chars() {
            self.character_count += 1;
            if character == BYTE_ORDER_MARK {
                continue;
            }
            match self.format {
                InputFormat::Hex => self.feed_hex(character, bits)?,
                InputFormat::Decimal => self.feed_decimal(character, bits)?,
                _ => self.feed_binary_digit(character, bits)?,
            }
        }
        Ok(())
    }

    /// Takes a character of either format that is written in 0s and 1s.
    fn feed_binary_digit(&mut self, character: char, bits: &mut Bits) -> Result<(), FormatError> {
        match character.to_digit(2) {
            Some(digit) if self.format == InputFormat::Bits => {
                self.bit_count += 1;
                bits.push(digit == 1);
            }
            Some(digit) => self.push_digit(digit as u8, 1, bits),
            None if character.is_whitespace() => {}
            None => return Err(self.unexpected_character_error(character)),
        }
        Ok(())
    }

    fn unexpected_character_error(&self, character: char) -> FormatError {
        FormatError::UnexpectedCharacter {
            character,
            position: self.character_count,
            format: self.format,
        }
    }

    fn feed_decimal(&mut self, character: char, bits: &mut Bits) -> Result<(), FormatError> {
        match character.to_digit(10) {
            Some(digit) => {
                self.number =
                    Some(self.number.unwrap_or(0).saturating_mul(10).saturating_add(digit))
            }
            None if character == ',' || character.is_whitespace() => self.end_number(bits)?,
            None => return Err(self.unexpected_character_error(character)),
        }
        Ok(())
    }

    fn end_number(&mut self, bits: &mut Bits) -> Result<(), FormatError> {
        let Some(number) = self.number.take() else { return Ok(()) };
        let bytes = match self.unit {
            IoUnit::Character => {
                char::from_u32(number).map(|character| character.to_string().into_bytes())
            }
            IoUnit::Bit | IoUnit::Byte => u8::try_from(number).ok().map(|byte| vec![byte]),
        };
        bits.push_bytes(&bytes.ok_or(FormatError::NumberTooLarge(self.unit))?);
        Ok(())
    }

    fn feed_hex(&mut self, character: char, bits: &mut Bits) -> Result<(), FormatError> {
        let HexWord { prefix, digits } = self.hex_word;
        let follows_backslash = prefix == HexPrefix::Backslash;
        let follows_zero = prefix == HexPrefix::None
            && digits == 1
            && self.pending == PendingByte { value: 0, bits: HEX_DIGIT_BITS };
        if matches!(character, 'x' | 'X') && (follows_backslash || follows_zero) {
            // The 0 of `0x` was taken for a digit.
            self.pending = PendingByte::default();
            self.hex_word = HexWord { prefix: HexPrefix::Complete, digits: 0 };
        } else if follows_backslash {
            return Err(self.unexpected_character_error(character));
        } else if let Some(digit) = character.to_digit(16) {
            self.hex_word.digits += 1;
            self.push_digit(digit as u8, HEX_DIGIT_BITS, bits);
        } else if character == '\\' {
            self.end_hex_word(bits)?;
            self.hex_word.prefix = HexPrefix::Backslash;
            if self.pending.bits != 0 {
                return Err(FormatError::OddHexDigits);
            }
        } else if character == ',' || character.is_whitespace() {
            self.end_hex_word(bits)?;
        } else {
            return Err(self.unexpected_character_error(character));
        }
        Ok(())
    }

    /// Ends a word of hex digits. A digit on its own is a byte. A longer word with no prefix may
    /// break inside a byte, as a wrapped line does, and the next word completes that byte.
    fn end_hex_word(&mut self, bits: &mut Bits) -> Result<(), FormatError> {
        let HexWord { prefix, digits } = std::mem::take(&mut self.hex_word);
        if digits == 1 && self.pending.bits == HEX_DIGIT_BITS {
            bits.push_bytes(&[self.pending.value]);
            self.pending = PendingByte::default();
            return Ok(());
        }
        let has_whole_bytes = digits >= 2 && self.pending.bits == 0;
        if prefix == HexPrefix::None || has_whole_bytes {
            Ok(())
        } else if digits == 0 {
            Err(FormatError::PrefixWithoutDigits)
        } else {
            Err(FormatError::OddHexDigits)
        }
    }

    /// Adds a digit to the pending byte, and adds that to `bits` once it is complete.
    fn push_digit(&mut self, digit: u8, digit_bits: u32, bits: &mut Bits) {
        self.pending.value = self.pending.value << digit_bits | digit;
        self.pending.bits += digit_bits;
        if self.pending.bits == u8::BITS {
            bits.push_bytes(&[self.pending.value]);
            self.pending = PendingByte::default();
        }
    }

    /// Deals with whatever is left at the end of the input.
    pub fn finish(&mut self, bits: &mut Bits) -> Result<(), FormatError> {
        self.end_hex_word(bits)?;
        self.end_number(bits)?;
        let pending = std::mem::take(&mut self.pending);
        match self.format {
            // Fewer than eight digits at the end make one byte: `110` is 6.
            InputFormat::Binary if pending.bits > 0 => bits.push_bytes(&[pending.value]),
            InputFormat::Hex if pending.bits > 0 => return Err(FormatError::OddHexDigits),
            InputFormat::Bits if self.unit != IoUnit::Bit && !self.bit_count.is_multiple_of(8) => {
                return Err(FormatError::PartialByte { bits: self.bit_count });
            }
            _ => {}
        }
        Ok(())
    }
}

/// Typed text as bytes, with `\n`, `\r`, `\t`, `\0`, `\\`, `\"` and `\xNN` replaced.
pub fn unescape_typed_text(text: &str) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.as_bytes());
        let hex_byte = || {
            // `from_str_radix` would accept a sign.
            let digits = escape.get(1..3).filter(|digits| !digits.starts_with('+'))?;
            u8::from_str_radix(digits, 16).ok()
        };
        // `length` is that of the escape without its backslash, and no byte means a bad escape.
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
        let data = InputDecoder::new(format, IoUnit::Byte).decode(text.as_bytes())?;
        Ok(data.to_bits(BitOrder::LowFirst).padded_bytes().to_vec())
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
            for byte in text.bytes() {
                decoder.feed(&[byte], &mut bits).unwrap();
            }
            decoder.finish(&mut bits).unwrap();
            assert_eq!(bits.padded_bytes(), bytes, "{text}");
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
        let expected_error = FormatError::UnexpectedCharacter {
            character: 'é',
            position: 3,
            format: InputFormat::Bits,
        };
        assert_eq!(decode(InputFormat::Bits, "01é"), Err(expected_error));
        assert_eq!(decode(InputFormat::Hex, "abc"), Err(FormatError::OddHexDigits));
        assert_eq!(decode(InputFormat::Bits, "101"), Err(FormatError::PartialByte { bits: 3 }));
    }

    #[test]
    fn escapes_make_any_byte() {
        assert_eq!(unescape_typed_text(r"a\n\xff\\é").unwrap(), b"a\n\xff\\\xc3\xa9");
        for bad in [r"\q", r"\x1", r"\x+1", "\\", r"\xé"] {
            assert!(unescape_typed_text(bad).is_err(), "{bad}");
        }
    }
}
