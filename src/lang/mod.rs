//! The four languages: their symbols and defaults, one parser, and translation.

mod abridged;
mod bang;
mod boolfuck;
mod boolshit;
mod boop;
mod brainfuck;
mod cell;
mod comments;
mod detect;
mod dialect;
mod load;
mod op;
mod parse;
mod program;
mod rules;
mod runs;
mod shape;
mod translate;
mod warnings;

pub use abridged::Abridged;
pub use boolfuck::looks_translated;
pub use boop::ascii_for_cat;
pub use cell::CellIndex;
pub use comments::{Assertion, NameClash, Statement};
pub use detect::{Doubt, DoubtReason};
pub use dialect::Dialect;
pub use load::{LoadError, LoadNotice, LoadOptions, Rival, load};
pub use op::Op;
pub use parse::{Assertions, Bang, Brackets, Hash, Syntax, parse};
pub use program::{Loop, LoopId, Pc, Program, Written};
pub use rules::{
    BitOrder, CellWidth, EndOfInput, Inapplicable, InputUnit, IoUnit, LanguageOption, Overflow,
    RuleOptions, Rules, TapeEnds, TapeShape,
};
pub use runs::LONG_RUN;
pub use translate::{Translation, translate, translated_rules};
pub use warnings::{OtherForm, Warning, WarningKind};
