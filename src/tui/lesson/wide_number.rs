//! A *wide number* is one that needs several bytes. How it travels depends on two choices: the
//! *byte order* says whether its low or high byte is sent first, and the *bit order* says the same
//! of the bits in each byte.

use crate::console::wording;
use crate::lang::BitOrder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    LittleEndian,
    BigEndian,
}

impl ByteOrder {
    pub fn parse(word: &str) -> Option<Self> {
        [Self::LittleEndian, Self::BigEndian].into_iter().find(|order| order.keyword() == word)
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Self::LittleEndian => "little-endian",
            Self::BigEndian => "big-endian",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::LittleEndian => "low byte first",
            Self::BigEndian => "high byte first",
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::LittleEndian => Self::BigEndian,
            Self::BigEndian => Self::LittleEndian,
        }
    }
}

/// A number, and the two orders that it travels in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WideNumber {
    /// In the order in which they travel.
    pub bytes: Vec<u8>,
    pub byte_order: ByteOrder,
    pub bit_order: BitOrder,
}

impl WideNumber {
    /// The same number, sent with its bytes the other way round.
    pub fn in_other_byte_order(&self) -> Self {
        let bytes = self.bytes.iter().rev().copied().collect();
        Self { bytes, byte_order: self.byte_order.opposite(), bit_order: self.bit_order }
    }

    /// The same number in each of the other three pairs of orders. The last differs in both.
    pub fn in_other_orders(&self) -> [Self; 3] {
        let bit_order = self.bit_order.opposite();
        [
            self.in_other_byte_order(),
            Self { bit_order, ..self.clone() },
            Self { bit_order, ..self.in_other_byte_order() },
        ]
    }

    /// Such as `low byte first, high bit first`.
    pub fn orders_in_words(&self) -> String {
        format!("{}, {}", self.byte_order.in_words(), wording::bit_order(self.bit_order))
    }

    /// The number as people write it, such as `0x1234`.
    pub fn as_written(&self) -> String {
        let digits = match self.byte_order {
            ByteOrder::LittleEndian => self.in_other_byte_order().hex_as_sent(),
            ByteOrder::BigEndian => self.hex_as_sent(),
        };
        format!("0x{}", digits.replace(' ', ""))
    }

    /// Such as `34 12`.
    pub fn hex_as_sent(&self) -> String {
        self.join_bytes(|byte| format!("{byte:02x}"))
    }

    /// The bytes from first to last, each as people write binary.
    pub fn binary(&self) -> String {
        self.join_bytes(|byte| format!("{byte:08b}"))
    }

    /// The bits from first to last, in groups of eight.
    pub fn bits_as_sent(&self) -> String {
        match self.bit_order {
            BitOrder::LowFirst => self.join_bytes(|byte| format!("{:08b}", byte.reverse_bits())),
            BitOrder::HighFirst => self.binary(),
        }
    }

    fn join_bytes(&self, spell: impl Fn(u8) -> String) -> String {
        self.bytes.iter().copied().map(spell).collect::<Vec<_>>().join(" ")
    }
}
