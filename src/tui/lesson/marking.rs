//! Holds a learner's answer to the machine's, and explains the difference.

use super::question::Truth;
use crate::console::wording;
use crate::lang::BitOrder;
use crate::source::Diagnostic;
use crate::vm::Bits;

const OTHER_ORDER: &str = "that is the other order";

pub struct Verdict {
    pub is_right: bool,
    pub words: String,
}

impl Truth {
    /// How an answer is written.
    pub fn form(&self) -> String {
        match self {
            Self::Number(_) => "type a number".to_owned(),
            Self::Binary(_) => "type it in binary, with 0s and 1s".to_owned(),
            Self::Sequence(bits) if bits.len() == 1 => "type 0 or 1".to_owned(),
            Self::Sequence(bits) => format!("type {} bits, the first one first", bits.len()),
            Self::Byte(..) => "type it like 01100001, 97, 0x61 or a".to_owned(),
        }
    }

    /// An answer that is not in the right form is refused, and not marked.
    pub fn mark(&self, typed: &str) -> Result<Verdict, Diagnostic> {
        let typed = typed.trim();
        let marked = match self {
            Self::Number(truth) => number(typed).map(|given| (given == *truth, None)),
            Self::Binary(truth) => bits(typed.trim_start_matches("0b")).and_then(|given| {
                let given = u32::from_str_radix(&given.to_string(), 2).ok()?;
                Some((given == *truth, None))
            }),
            Self::Sequence(truth) => {
                bits(typed).filter(|given| given.len() == truth.len()).map(|given| {
                    (given == *truth, (reversed(&given) == *truth).then_some(OTHER_ORDER))
                })
            }
            Self::Byte(truth, order) => byte(typed)
                .map(|given| (given == truth.bytes(*order)[0], slip(given, truth, *order))),
        };
        let (is_right, slip) = marked.ok_or_else(|| Diagnostic::new(self.form()))?;
        let opening = match slip {
            _ if is_right => "Right.".to_owned(),
            Some(slip) => format!("Not {typed}: {slip}."),
            None => format!("Not {typed}."),
        };
        Ok(Verdict { is_right, words: format!("{opening} {}", self.working()) })
    }

    fn working(&self) -> String {
        match self {
            Self::Number(value) => format!("It is {value}."),
            Self::Binary(value) => format!("It is {value:08b}, which is {}.", sum(*value)),
            Self::Sequence(bits) => format!("It is {}.", listed(bits)),
            Self::Byte(bits, order) => {
                let value = bits.bytes(*order)[0];
                let padding = match (bits.len(), order) {
                    (8, _) => "",
                    (_, BitOrder::LowFirst) => ", with zeros for the high bits that never came",
                    (_, BitOrder::HighFirst) => ", with zeros for the low bits that never came",
                };
                let character = Some(char::from(value)).filter(char::is_ascii_graphic);
                format!(
                    "Sent {}, {} make {value:08b}{padding}. That is {}, or hex {value:02x}{}.",
                    wording::bit_order(*order),
                    listed(bits),
                    sum(value.into()),
                    character.map(|character| format!(": {character}")).unwrap_or_default(),
                )
            }
        }
    }
}

/// The usual mistake that gives this byte, if one does.
fn slip(given: u8, truth: &Bits, order: BitOrder) -> Option<&'static str> {
    let padded_at_the_start = reversed(truth).bytes(order.other())[0];
    if given == truth.bytes(order.other())[0] || given == reversed(truth).bytes(order)[0] {
        Some(OTHER_ORDER)
    } else {
        (given == padded_at_the_start).then_some("that pads the wrong end")
    }
}

/// `64 + 8 = 72`
fn sum(value: u32) -> String {
    let worths = (0..u32::BITS).rev().map(|place| value & 1 << place).filter(|&worth| worth > 0);
    match worths.map(|worth| worth.to_string()).collect::<Vec<_>>() {
        terms if terms.len() > 1 => format!("{} = {value}", terms.join(" + ")),
        _ => value.to_string(),
    }
}

fn listed(bits: &Bits) -> String {
    bits.to_string().chars().map(String::from).collect::<Vec<_>>().join(",")
}

fn reversed(bits: &Bits) -> Bits {
    bits.as_slice().iter().by_vals().rev().collect()
}

fn bits(typed: &str) -> Option<Bits> {
    let digits = typed.chars().filter(|symbol| !", \"".contains(*symbol));
    digits.map(|digit| Some(digit.to_digit(2)? == 1)).collect()
}

fn number(typed: &str) -> Option<i64> {
    match typed.to_lowercase().split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16).ok(),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2).ok(),
        _ => typed.parse().ok(),
    }
}

fn byte(typed: &str) -> Option<u8> {
    let binary =
        bits(typed).filter(|bits| bits.len() == 8).map(|bits| bits.bytes(BitOrder::HighFirst)[0]);
    let character = match typed.as_bytes() {
        [b'\'', character, b'\''] | [character] => Some(*character),
        _ => None,
    };
    binary.or_else(|| number(typed)?.try_into().ok()).or(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_can_be_written_in_any_way_and_the_usual_slips_are_named() {
        let mark = |sent, order, typed| Truth::Byte(bits(sent).unwrap(), order).mark(typed);
        for typed in ["K", "'K'", "75", "0x4B", "0100 1011", "0b1001011"] {
            assert!(mark("01001011", BitOrder::HighFirst, typed).unwrap().is_right, "{typed}");
        }
        for (order, typed, words) in [
            (BitOrder::LowFirst, "3", "Right."),
            (BitOrder::LowFirst, "192", OTHER_ORDER),
            (BitOrder::LowFirst, "6", OTHER_ORDER),
            (BitOrder::LowFirst, "96", "wrong end"),
            (BitOrder::HighFirst, "0xc0", "Right."),
            (BitOrder::HighFirst, "3", OTHER_ORDER),
            (BitOrder::HighFirst, "6", "wrong end"),
        ] {
            assert!(mark("110", order, typed).unwrap().words.contains(words), "{order:?} {typed}");
        }
        for typed in ["", "256", "ss", "é"] {
            assert!(mark("110", BitOrder::LowFirst, typed).is_err(), "{typed}");
        }
    }
}
