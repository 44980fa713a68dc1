//! Boop's two-character commands. A 👉 *boops* the next command, which then does something else:
//! 😸 adds one to the cell, but 👉😸 doubles it. A comment may stand between the two.

use super::Op;

pub const BOOP: char = '👉';

/// What each character does after a 👉.
const BOOPED: [(char, Op); 9] = [
    ('😾', Op::DoublePointer),
    ('😺', Op::HalvePointer),
    ('😸', Op::ShiftLeft),
    ('😿', Op::ShiftRight),
    ('😼', Op::ReadNumber),
    ('😽', Op::WriteNumber),
    ('😻', Op::OpenWhileZero),
    ('💩', Op::DumpWithNext),
    (BOOP, Op::BoopUser),
];

/// What a character does after a 👉, or `None` if it cannot be booped.
pub fn booped(symbol: char) -> Option<Op> {
    BOOPED.iter().find(|&&(spelling, _)| spelling == symbol).map(|&(_, op)| op)
}

/// The two characters of a command, or `None` if it is not a booped one.
pub fn spell_booped(op: Op) -> Option<String> {
    let (symbol, _) = BOOPED.iter().find(|&&(_, command)| command == op)?;
    Some(format!("{BOOP}{symbol}"))
}

/// An ASCII stand-in for one of Boop's symbols, for where emoji cannot be shown.
pub fn ascii_for_boop_symbol(symbol: char) -> Option<char> {
    match symbol {
        '😺' => Some('>'),
        '😾' => Some('<'),
        '😸' => Some('+'),
        '😿' => Some('-'),
        '😻' => Some('['),
        '🙀' => Some(']'),
        '😽' => Some('.'),
        '😼' => Some(','),
        '💩' => Some('#'),
        BOOP => Some('^'),
        _ => None,
    }
}
