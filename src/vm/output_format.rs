//! Shows a run's output as text, hex, decimal numbers or bits.

use std::fmt::Write;

use super::Bits;
use crate::lang::{IoUnit, Rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputFormat {
    Text,
    Hex,
    /// A number for each byte, or for each of Boop's characters.
    Decimal,
    /// 0s and 1s in the order written. An unfinished last byte is not padded.
    Bits,
}

/// Turns output into its format as it comes, in pieces of whole bytes or characters.
pub struct OutputEncoder {
    format: OutputFormat,
    rules: Rules,
    /// Whether the next decimal number needs a space before it.
    has_written_number: bool,
}

impl OutputEncoder {
    pub fn new(format: OutputFormat, rules: Rules) -> Self {
        Self { format, rules, has_written_number: false }
    }

    /// The text to print for the next piece of output.
    pub fn encode(&mut self, bits: &Bits) -> Vec<u8> {
        let bytes = bits.bytes(self.rules.bit_order);
        match self.format {
            OutputFormat::Text => bytes.into_owned(),
            OutputFormat::Hex => hex(&bytes).into_bytes(),
            OutputFormat::Decimal if self.rules.io == IoUnit::Character => {
                self.encode_numbers(String::from_utf8_lossy(&bytes).chars().map(u32::from))
            }
            OutputFormat::Decimal => self.encode_numbers(bytes.iter().map(|&byte| byte.into())),
            OutputFormat::Bits => bits.to_string().into_bytes(),
        }
    }

    /// Encodes the last piece, which may end inside a byte. Any format but text ends with a
    /// newline.
    pub fn finish(mut self, bits: &Bits) -> Vec<u8> {
        let mut last = self.encode(bits);
        if self.format != OutputFormat::Text {
            last.push(b'\n');
        }
        last
    }

    fn encode_numbers(&mut self, values: impl Iterator<Item = u32>) -> Vec<u8> {
        let mut text = String::new();
        for value in values {
            if self.has_written_number {
                text.push(' ');
            }
            let _ = write!(text, "{value}");
            self.has_written_number = true;
        }
        text.into_bytes()
    }
}

/// Two hex digits for each byte, with nothing between them.
pub fn hex(bytes: &[u8]) -> String {
    let mut text = String::new();
    for byte in bytes {
        let _ = write!(text, "{byte:02x}");
    }
    text
}
