//! Tells a `!` (a *bang*) that starts the input from one that is only part of a comment.
//!
//! By an old convention, `,.!a` is the program `,.` with the input `a`. But a comment such as
//! `Hello!` has one too.

use super::parse::after_shebang;
use super::{BangMode, Dialect, Op, Program};
use crate::source::Offset;

/// The part of a text from which to detect its language: without a `#!` line, and without the input
/// after a `!`. If the `!` comes after prose and before code, the rest is kept.
pub fn text_for_detection(text: &str, bang: BangMode) -> &str {
    let text = &text[after_shebang(text)..];
    if bang == BangMode::Comment {
        return text;
    }
    let Some(end) = first_bang_outside_loops(text) else { return text };
    let (before, after) = text.split_at(end);
    if is_prose(before) && has_code(after) { text } else { before }
}

fn first_bang_outside_loops(text: &str) -> Option<usize> {
    let mut depth: i64 = 0;
    for (index, symbol) in text.char_indices() {
        match symbol {
            '[' | '😻' => depth += 1,
            ']' | '🙀' => depth -= 1,
            '!' if depth <= 0 => return Some(index),
            _ => {}
        }
    }
    None
}

/// Whether what follows the `!` that ended a program seems to be more of the program.
pub fn cuts_off_code(program: &Program, bang: Offset) -> bool {
    let rest = &program.source().text()[bang.index()..];
    let never_reads = || !program.has_op(Op::reads);
    has_code(rest)
        || (rest.contains(|symbol| program.dialect().is_command_symbol(symbol)) && never_reads())
}

fn is_command_in_any_dialect(symbol: char) -> bool {
    Dialect::ALL.iter().any(|dialect| dialect.is_command_symbol(symbol))
}

/// Whether a text has more letters than commands.
fn is_prose(text: &str) -> bool {
    text.matches(is_command_in_any_dialect).count() < text.matches(char::is_alphabetic).count()
}

/// Whether a text has commands in a row that prose would not have. Prose has `...`, `--` and `C++`,
/// but no word such as `+.`, and no three commands within a word, as in `x[-]`.
fn has_code(text: &str) -> bool {
    text.split_whitespace().any(|word| {
        word.split(|symbol| !is_command_in_any_dialect(symbol)).any(|commands| {
            let fewest = if commands == word { 2 } else { 3 };
            commands.chars().count() >= fewest
                && commands.contains(|symbol| !".,;-#".contains(symbol))
        })
    })
}
