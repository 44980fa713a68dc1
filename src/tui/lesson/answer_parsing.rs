//! Parses a learner's typed answer, which can be ambiguous: `11` is eleven in decimal, three in
//! binary, and seventeen in hex.

use crate::tui::paint::character_label;
use crate::vm::{Bits, unescape_typed_text};

/// Digits may be grouped with these.
const SEPARATORS: &str = ", _";

/// Reads 0s and 1s, ignoring separators and quotes.
pub fn parse_bits(typed: &str) -> Option<Bits> {
    let digits = normalized(typed).replace(['"', '\''], "");
    digits.chars().map(|digit| Some(digit.to_digit(2)? == 1)).collect()
}

pub fn parse_binary(typed: &str) -> Option<i64> {
    let digits = parse_bits(normalized(typed).trim_start_matches("0b"))?;
    i64::from_str_radix(&digits.to_string(), 2).ok()
}

pub fn parse_decimal(typed: &str) -> Option<i64> {
    normalized(typed).parse().ok()
}

pub fn parse_hex(typed: &str) -> Option<i64> {
    let digits = normalized(typed);
    i64::from_str_radix(digits.strip_prefix("0x").unwrap_or(&digits), 16).ok()
}

/// Reads bytes of two hex digits each, with or without `0x`, and spells them as in `34 12`.
pub fn parse_hex_bytes(typed: &str) -> Option<String> {
    let digits = normalized(typed).replace("0x", "");
    if !digits.chars().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    Some(in_groups(&digits, 2))
}

/// Reads 0s and 1s, and spells them in groups of eight.
pub fn parse_bits_of_bytes(typed: &str) -> Option<String> {
    Some(in_groups(&parse_bits(typed)?.to_string(), 8))
}

fn in_groups(digits: &str, group_size: usize) -> String {
    let digits: Vec<char> = digits.chars().collect();
    digits.chunks(group_size).map(String::from_iter).collect::<Vec<_>>().join(" ")
}

/// Every number that the answer may mean, the likeliest first.
pub fn possible_numbers(typed: &str) -> Vec<i64> {
    let as_character = parse_character(typed).map(i64::from);
    [parse_decimal(typed), parse_binary(typed), parse_hex(typed), as_character]
        .into_iter()
        .flatten()
        .collect()
}

/// The answer in lower case, without separators.
fn normalized(typed: &str) -> String {
    typed.to_lowercase().replace(|symbol| SEPARATORS.contains(symbol), "")
}

/// The code of a character, in quotes or not. It is typed as itself, as an escape such as `\n`, or
/// as the screen spells it, such as `sp` for a space.
fn parse_character(typed: &str) -> Option<u8> {
    let quoted =
        ['\'', '"'].iter().find_map(|&quote| typed.strip_prefix(quote)?.strip_suffix(quote));
    let spelling = quoted.unwrap_or(typed);
    if let Ok(&[byte]) = unescape_typed_text(spelling).as_deref() {
        return Some(byte);
    }
    if spelling.is_empty() {
        return None;
    }
    let mut ascii_codes = 0..0x80;
    ascii_codes.find(|&byte| character_label(byte.into()) == spelling)
}
