//! What a user gives a run, and how that travels under each bit order.

use std::ops::Range;

use super::Bits;
use crate::lang::BitOrder;

/// Input or expected output, as it was given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Given {
    /// They travel in whichever order the run has.
    Bytes(Vec<u8>),
    /// In order of travel already.
    Bits(Bits),
}

impl Given {
    pub const NOTHING: Self = Self::Bytes(Vec::new());

    pub fn bit_count(&self) -> usize {
        match self {
            Self::Bytes(bytes) => 8 * bytes.len(),
            Self::Bits(bits) => bits.len(),
        }
    }

    pub fn travelling(&self, order: BitOrder) -> Bits {
        match self {
            Self::Bytes(bytes) => Bits::from(&*Bits::from(&bytes[..]).bytes(order)),
            Self::Bits(bits) => bits.clone(),
        }
    }
}

impl From<Vec<u8>> for Given {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Bytes(bytes)
    }
}

impl From<Bits> for Given {
    fn from(bits: Bits) -> Self {
        Self::Bits(bits)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Input {
    /// In order of travel.
    pub bits: Bits,
    /// Whether nothing more will follow.
    pub ended: bool,
    /// The bit from which on a person has typed it, if any has.
    pub typed_from: Option<usize>,
    order: BitOrder,
    /// The bits that were given as bytes. Each byte is reversed when the bit order changes.
    byte_runs: Vec<Range<usize>>,
}

impl Input {
    pub fn complete(given: impl Into<Given>) -> Self {
        let mut input = Self { ended: true, ..Self::default() };
        input.push(&given.into());
        input
    }

    pub fn order(&self) -> BitOrder {
        self.order
    }

    /// Whether a line that somebody typed starts at this bit.
    pub fn starts_typed_line(&self, bit: usize) -> bool {
        let follows_newline = || self.byte_before(bit) == b'\n';
        self.typed_from.is_some_and(|from| {
            bit == from || (bit > from && bit.is_multiple_of(8) && follows_newline())
        })
    }

    fn byte_before(&self, bit: usize) -> u8 {
        Bits::from(&self.bits.padded()[bit / 8 - 1..][..1]).bytes(self.order)[0]
    }

    pub fn push(&mut self, given: &Given) {
        let start = self.bits.len();
        self.bits.append(&given.travelling(self.order));
        match (given, self.byte_runs.last_mut()) {
            (Given::Bits(_), _) => {}
            (Given::Bytes(_), Some(last)) if last.end == start => last.end = self.bits.len(),
            (Given::Bytes(_), _) => self.byte_runs.push(start..self.bits.len()),
        }
    }

    /// All of it in one piece, for a run under the same bit order.
    pub fn given(&self) -> Given {
        match &self.byte_runs[..] {
            [run] if run.len() == self.bits.len() => {
                Given::Bytes(self.bits.bytes(self.order).into_owned())
            }
            _ if self.bits.is_empty() => Given::NOTHING,
            _ => Given::Bits(self.bits.clone()),
        }
    }

    /// The pieces that give this input, under either order, when they are pushed in turn.
    pub fn pieces(&self) -> Vec<Given> {
        let bits = |range: Range<usize>| -> Bits {
            self.bits.as_slice()[range].iter().by_vals().collect()
        };
        let mut pieces = Vec::new();
        let mut done = 0;
        for run in &self.byte_runs {
            pieces.push(Given::Bits(bits(done..run.start)));
            pieces.push(Given::Bytes(bits(run.clone()).bytes(self.order).into_owned()));
            done = run.end;
        }
        pieces.push(Given::Bits(bits(done..self.bits.len())));
        pieces
    }

    pub fn set_order(&mut self, order: BitOrder) {
        if std::mem::replace(&mut self.order, order) != order {
            self.byte_runs.iter().for_each(|run| self.bits.mirror_bytes(run.clone()));
        }
    }

    /// What is left of a byte that this cuts through counts as single bits.
    pub fn truncate(&mut self, length: usize) {
        self.bits.truncate(length);
        self.typed_from = self.typed_from.map(|from| from.min(length));
        self.byte_runs.retain(|run| run.start < length);
        if let Some(last) = self.byte_runs.last_mut() {
            last.end = last.start + (last.end.min(length) - last.start) / 8 * 8;
        }
    }

    /// Forgets which bits were bytes too, so the bit order must not change afterwards.
    pub(super) fn drop_leading_bytes(&mut self, count: usize) {
        self.bits.drop_leading_bytes(count);
        self.byte_runs.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_turn_round_with_the_order_and_bits_do_not() {
        let mut input = Input::complete([true, true, false].into_iter().collect::<Bits>());
        input.push(&Given::Bytes(b"aK".into()));
        input.set_order(BitOrder::HighFirst);
        assert_eq!(input.bits.to_string(), "110".to_owned() + "01100001" + "01001011");
        input.truncate(13);
        input.push(&Given::Bytes(b"K".into()));
        input.set_order(BitOrder::LowFirst);
        assert_eq!(input.bits.to_string(), "110".to_owned() + "10000110" + "01" + "11010010");
    }
}
