//! The notations in which people read output.

use std::fmt::Write;

use super::Bits;
use crate::lang::{IoUnit, Rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputFormat {
    Text,
    Hex,
    /// A number for each byte, or for each of Boop's characters.
    Decimal,
    /// In the order written, with no padding.
    Bits,
}

/// Turns output into its format as it comes, in pieces of whole bytes or characters.
pub struct OutputEncoder {
    format: OutputFormat,
    rules: Rules,
    has_begun: bool,
}

impl OutputEncoder {
    pub fn new(format: OutputFormat, rules: Rules) -> Self {
        Self { format, rules, has_begun: false }
    }

    pub fn encode(&mut self, bits: &Bits) -> Vec<u8> {
        let bytes = bits.bytes(self.rules.bit_order);
        match self.format {
            OutputFormat::Text => bytes.into_owned(),
            OutputFormat::Hex => hex(&bytes).into_bytes(),
            OutputFormat::Decimal if self.rules.io == IoUnit::Character => {
                self.numbers(String::from_utf8_lossy(&bytes).chars().map(u32::from))
            }
            OutputFormat::Decimal => self.numbers(bytes.iter().map(|&byte| byte.into())),
            OutputFormat::Bits => bits.to_string().into_bytes(),
        }
    }

    /// The last piece, which may end inside a byte.
    pub fn finish(mut self, bits: &Bits) -> Vec<u8> {
        let mut last = self.encode(bits);
        last.extend((self.format != OutputFormat::Text).then_some(b'\n'));
        last
    }

    fn numbers(&mut self, values: impl Iterator<Item = u32>) -> Vec<u8> {
        let mut text = String::new();
        for value in values {
            let gap = if std::mem::replace(&mut self.has_begun, true) { " " } else { "" };
            let _ = write!(text, "{gap}{value}");
        }
        text.into_bytes()
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}
