//! How a whole output differs from the expected one, where a few words can say it.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// All is right but that these expected bytes are missing.
    Missing(Range<usize>),
    /// All is right but that these bytes of the output are too many.
    Extra(Range<usize>),
    /// All is right but one byte, which is this much too high.
    OneByteOff(i16),
    /// Several bytes are wrong, and each is this much too high.
    BytesOff(i16),
    /// Every digit has been written as its number, and all else is right.
    DigitsAsNumbers,
    /// A number of several digits has been written as this one byte.
    NumberAsByte {
        number: u32,
        byte: u8,
    },
    Reversed,
}

impl Pattern {
    pub fn of(expected: &[u8], actual: &[u8]) -> Option<Self> {
        let same = expected.iter().zip(actual).take_while(|(one, other)| one == other).count();
        if expected.is_empty() || actual.is_empty() {
            return None;
        }
        number_as_byte(expected, actual, same).or_else(|| match actual.len().cmp(&expected.len()) {
            std::cmp::Ordering::Less => surplus(expected, actual, same).map(Self::Missing),
            std::cmp::Ordering::Greater => surplus(actual, expected, same).map(Self::Extra),
            std::cmp::Ordering::Equal => same_length(expected, actual),
        })
    }
}

/// The one stretch of bytes that the longer text has and the shorter lacks, if that is all the
/// difference. A stretch at the very end is left out, as the verdict says that already.
fn surplus(longer: &[u8], shorter: &[u8], same: usize) -> Option<Range<usize>> {
    let bytes = same..same + longer.len() - shorter.len();
    let is_most_of_it = bytes.len() > shorter.len();
    (same < shorter.len() && !is_most_of_it && longer[bytes.end..] == shorter[same..])
        .then_some(bytes)
}

fn same_length(expected: &[u8], actual: &[u8]) -> Option<Pattern> {
    let pairs = || expected.iter().copied().zip(actual.iter().copied());
    let mut excesses =
        pairs().filter(|pair| pair.0 != pair.1).map(|pair| i16::from(pair.1) - i16::from(pair.0));
    let excess = excesses.next()?;
    let mut others = excesses.peekable();
    let as_number = |byte: u8| if byte.is_ascii_digit() { byte - b'0' } else { byte };
    Some(match others.peek().copied() {
        _ if pairs().all(|(wanted, written)| as_number(wanted) == written) => {
            Pattern::DigitsAsNumbers
        }
        None if expected.len() > 1 => Pattern::OneByteOff(excess),
        None => return None,
        Some(_) if others.all(|other| other == excess) => Pattern::BytesOff(excess),
        Some(_) if expected.iter().rev().eq(actual) => Pattern::Reversed,
        Some(_) => return None,
    })
}

/// The byte is the number itself, or the number after '0' as if it were one digit.
fn number_as_byte(expected: &[u8], actual: &[u8], same: usize) -> Option<Pattern> {
    let start = expected[..same]
        .iter()
        .rposition(|byte| !byte.is_ascii_digit())
        .map_or(0, |before| before + 1);
    let digits = expected[start..].split(|byte| !byte.is_ascii_digit()).next()?;
    let (number, byte): (u32, u8) =
        (std::str::from_utf8(digits).ok()?.parse().ok()?, *actual.get(start)?);
    let goes_on_alike = expected.get(start + digits.len()) == actual.get(start + 1);
    let is_number = [number, number.saturating_add(b'0'.into())].contains(&byte.into());
    (digits.len() > 1 && is_number && goes_on_alike)
        .then_some(Pattern::NumberAsByte { number, byte })
}

#[cfg(test)]
mod tests {
    use super::Pattern::{self, *};

    #[test]
    fn each_pattern_is_told_and_unrelated_outputs_have_none() {
        let cases = [
            ("Hello", "ello", Some(Missing(0..1))),
            ("Hello", "Hex!llo", Some(Extra(2..4))),
            ("Hello", "Hallo", Some(OneByteOff(-4))),
            ("abc d", "bcd d", Some(BytesOff(1))),
            ("3 2\n", "\x03 \x02\n", Some(DigitsAsNumbers)),
            ("= 49\n", "= 1\n", Some(NumberAsByte { number: 49, byte: 49 })),
            ("53", "5", Some(NumberAsByte { number: 53, byte: 53 })),
            ("12", "<", Some(NumberAsByte { number: 12, byte: 60 })),
            ("abc", "cba", Some(Reversed)),
            ("Hello", "Hell", None),
            ("Hello", "world", None),
        ];
        for (expected, actual, pattern) in cases {
            assert_eq!(Pattern::of(expected.as_bytes(), actual.as_bytes()), pattern, "{actual}");
        }
    }
}
