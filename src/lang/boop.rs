//! Federico Schonborn's Boop: cats for commands, and 👉 to change the next one.

use super::dialect::Definition;
use super::{CellWidth, IoUnit, Op, Rules, TapeShape};

pub const BOOP: char = '👉';

pub const DEFINITION: Definition = Definition {
    name: "Boop",
    endings: &["boop"],
    commands: &[
        ('😺', Op::Right),
        ('😾', Op::Left),
        ('😸', Op::Increment),
        ('😿', Op::Decrement),
        ('😻', Op::Open),
        ('🙀', Op::Close),
        ('😽', Op::Write),
        ('😼', Op::Read),
        ('💩', Op::DumpWithLast),
    ],
    defaults: Rules::new(CellWidth::ThirtyTwo, TapeShape::Fixed(30_000), IoUnit::Character),
};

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

/// What a character does after 👉.
pub fn booped(symbol: char) -> Option<Op> {
    BOOPED.iter().find(|entry| entry.0 == symbol).map(|entry| entry.1)
}

pub fn spell_booped(op: Op) -> Option<String> {
    let (symbol, _) = BOOPED.iter().find(|entry| entry.1 == op)?;
    Some(format!("{BOOP}{symbol}"))
}

/// A stand-in for terminals, and readers, that do better without cats.
pub fn ascii_for_cat(symbol: char) -> Option<char> {
    Some(match symbol {
        '😺' => '>',
        '😾' => '<',
        '😸' => '+',
        '😿' => '-',
        '😻' => '[',
        '🙀' => ']',
        '😽' => '.',
        '😼' => ',',
        '💩' => '#',
        BOOP => '^',
        _ => return None,
    })
}
