//! The four languages, each with its symbols, its file extensions and its default rules.

use std::fmt;

use super::{CellWidth, IoUnit, Op, Rules, TapeShape, boop};

/// One of the languages that bfdbg runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Brainfuck,
    Boolfuck,
    Boolshit,
    Boop,
}

struct Definition {
    name: &'static str,
    /// The extensions of its files, without the dot. The usual one is first.
    extensions: &'static [&'static str],
    commands: &'static [(char, Op)],
    defaults: Rules,
}

/// Brainfuck has byte cells, and reads and writes bytes.
const BRAINFUCK: Definition = Definition {
    name: "Brainfuck",
    extensions: &["b", "bf"],
    commands: &[
        ('>', Op::Right),
        ('<', Op::Left),
        ('+', Op::Increment),
        ('-', Op::Decrement),
        ('[', Op::Open),
        (']', Op::Close),
        ('.', Op::Write),
        (',', Op::Read),
        ('#', Op::DumpCells),
    ],
    defaults: Rules::new(CellWidth::Eight, TapeShape::GrowsBothWays, IoUnit::Byte),
};

/// Boolfuck has one-bit cells, and reads and writes single bits, lowest first.
const BOOLFUCK: Definition = Definition {
    name: "Boolfuck",
    extensions: &["boof", "bool", "boolfuck"],
    commands: &[
        ('>', Op::Right),
        ('<', Op::Left),
        ('+', Op::Increment),
        ('[', Op::Open),
        (']', Op::Close),
        (';', Op::Write),
        (',', Op::Read),
        ('#', Op::DumpCells),
    ],
    defaults: Rules::new(CellWidth::One, TapeShape::GrowsBothWays, IoUnit::Bit),
};

/// Boolshit, by Hakerh400, has one-bit cells and no input or output. Its answer is read off the
/// tape.
const BOOLSHIT: Definition = Definition {
    name: "Boolshit",
    extensions: &["boolshit", "bsh"],
    commands: &[
        ('>', Op::Right),
        ('<', Op::Left),
        ('~', Op::Increment),
        ('[', Op::Open),
        (']', Op::Close),
        ('#', Op::DumpCells),
    ],
    defaults: Rules::new(CellWidth::One, TapeShape::GrowsRight, IoUnit::Bit),
};

/// Federico Schonborn's Boop has cats for commands. Those that follow a 👉 are in `boop.rs`.
const BOOP: Definition = Definition {
    name: "Boop",
    extensions: &["boop"],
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

impl Dialect {
    pub const ALL: [Self; 4] = [Self::Brainfuck, Self::Boolfuck, Self::Boolshit, Self::Boop];

    fn definition(self) -> &'static Definition {
        match self {
            Self::Brainfuck => &BRAINFUCK,
            Self::Boolfuck => &BOOLFUCK,
            Self::Boolshit => &BOOLSHIT,
            Self::Boop => &BOOP,
        }
    }

    /// The usual extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        self.definition().extensions[0]
    }

    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|dialect| dialect.definition().extensions.contains(&extension))
    }

    pub fn defaults(self) -> Rules {
        self.definition().defaults
    }

    /// The name in lower case, as it is typed in options.
    pub fn keyword(self) -> String {
        self.definition().name.to_lowercase()
    }

    /// The command that a character is by itself. Boop's 👉 is only half of one, so it gives `None`.
    pub fn op(self, symbol: char) -> Option<Op> {
        let commands = self.definition().commands;
        commands.iter().find(|&&(spelling, _)| spelling == symbol).map(|&(_, op)| op)
    }

    /// Every character that is not a comment.
    pub fn symbols(self) -> impl Iterator<Item = char> {
        let unbooped = self.definition().commands.iter().map(|&(symbol, _)| symbol);
        unbooped.chain((self == Self::Boop).then_some(boop::BOOP))
    }

    /// Every command that can be written.
    pub fn ops(self) -> impl Iterator<Item = Op> {
        let unbooped = self.definition().commands.iter().map(|&(_, op)| op);
        // Only Boop has symbols that can be booped.
        unbooped.chain(self.symbols().filter_map(boop::booped))
    }

    /// Whether the character is anything but a comment.
    pub fn is_command_symbol(self, symbol: char) -> bool {
        self.symbols().any(|command_symbol| command_symbol == symbol)
    }

    /// How a command is written, if this language has it.
    pub fn spell(self, op: Op) -> Option<String> {
        // Boop's while-zero loop closes with the same symbol as an ordinary one.
        let op = if op == Op::CloseWhileZero { Op::Close } else { op };
        let commands = self.definition().commands;
        match commands.iter().find(|&&(_, command)| command == op) {
            Some((symbol, _)) => Some(symbol.to_string()),
            None if self == Self::Boop => boop::spell_booped(op),
            None => None,
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.definition().name)
    }
}
