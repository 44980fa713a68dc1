//! What a program's comments say: names, assertions and statements. None of them has a command in
//! it, so the program still runs anywhere.

mod annotations;
mod hashes;
mod labels;
mod statements;

pub(super) use annotations::Annotations;
pub use annotations::{Assertion, NameClash};
pub use statements::Statement;
pub(super) use statements::Statements;

#[cfg(test)]
mod tests;
