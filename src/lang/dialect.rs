//! Which language a program is in, and what each language is made of.

use std::fmt;

use super::{Op, Rules, boolfuck, boolshit, boop, brainfuck};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Brainfuck,
    Boolfuck,
    Boolshit,
    Boop,
}

pub(super) struct Definition {
    pub name: &'static str,
    pub endings: &'static [&'static str],
    pub commands: &'static [(char, Op)],
    pub defaults: Rules,
}

impl Dialect {
    pub const ALL: [Self; 4] = [Self::Brainfuck, Self::Boolfuck, Self::Boolshit, Self::Boop];

    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::Brainfuck => &brainfuck::DEFINITION,
            Self::Boolfuck => &boolfuck::DEFINITION,
            Self::Boolshit => &boolshit::DEFINITION,
            Self::Boop => &boop::DEFINITION,
        }
    }

    /// The usual ending of its files.
    pub fn ending(self) -> &'static str {
        self.definition().endings[0]
    }

    pub fn from_ending(ending: &str) -> Option<Self> {
        let has_ending = |dialect: &Self| dialect.definition().endings.contains(&ending);
        Self::ALL.into_iter().find(has_ending)
    }

    pub fn defaults(self) -> Rules {
        self.definition().defaults
    }

    /// The name as it is typed.
    pub fn keyword(self) -> String {
        self.definition().name.to_lowercase()
    }

    /// What a character does by itself. Boop's 👉 needs its partner, so it is not here.
    pub fn op(self, symbol: char) -> Option<Op> {
        let commands = self.definition().commands;
        commands.iter().find(|entry| entry.0 == symbol).map(|entry| entry.1)
    }

    /// Every character that is not a comment.
    pub fn symbols(self) -> impl Iterator<Item = char> {
        let plain = self.definition().commands.iter().map(|entry| entry.0);
        plain.chain((self == Self::Boop).then_some(boop::BOOP))
    }

    /// Every command that can be written.
    pub fn ops(self) -> impl Iterator<Item = Op> {
        let booped = self.symbols().filter_map(boop::booped).filter(move |_| self == Self::Boop);
        self.definition().commands.iter().map(|entry| entry.1).chain(booped)
    }

    /// Whether the character is anything but a comment.
    pub fn is_significant(self, symbol: char) -> bool {
        self.symbols().any(|own| own == symbol)
    }

    /// How a command is written, if this language has it.
    pub fn spell(self, op: Op) -> Option<String> {
        let op = if op == Op::CloseWhileZero { Op::Close } else { op };
        let commands = self.definition().commands;
        match commands.iter().find(|entry| entry.1 == op) {
            Some(entry) => Some(entry.0.to_string()),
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
