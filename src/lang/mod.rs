//! The four languages: their symbols and defaults, one parser, and translation.

mod boolfuck;
mod boolshit;
mod boop;
mod brainfuck;
mod detect;
mod dialect;
mod load;
mod op;
mod parse;
mod program;
mod rules;
mod translate;

pub use boolfuck::looks_translated;
pub use boop::ascii_for_cat;
pub use dialect::Dialect;
pub use load::{LoadOptions, load};
pub use op::Op;
pub use parse::{Bang, Hash, Syntax, parse};
pub use program::{Loop, LoopId, Pc, Program};
pub use rules::{CellWidth, EndOfInput, InputUnit, IoUnit, RuleOptions, Rules, TapeShape};
pub use translate::{Translation, options_to_keep, translate, translated_rules};
