//! Parses the arguments of commands.
//!
//! Each command reads its own from an [`Arguments`], a cursor in the line. For an expression, the
//! cursor calls the parser in `expr.rs`, which gets its tokens from `lex.rs`. `operand.rs` has the
//! arguments that are only worked out when the command runs.

mod arguments;
mod expr;
mod lex;
mod operand;

pub use arguments::{Arguments, Spanned, first_word};
pub use expr::{KEYWORDS, expression_words};
pub use lex::is_word_character;
pub use operand::Operand;
