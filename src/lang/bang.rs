//! Tells a `!` (a *bang*) that starts the input from one that is only part of a comment.
//!
//! By an old convention, `,.!a` is the program `,.` with the input `a`. But a comment such as
//! `Hello!` has one too.

use super::parse::after_shebang;
use super::{BangMode, Dialect, Op, Program};
use crate::source::Offset;

/// The commands that are often repeated in prose too, as in `...`, `--` and `##`.
const PROSE_PUNCTUATION: &str = ".,;-#";

/// The part of a text from which to detect its language: without a `#!` line, and without the input
/// after a `!`. A `!` that comes after prose and before code is taken to be part of a comment, so
/// what follows it is kept.
pub fn text_for_detection(text: &str, bang_mode: BangMode) -> &str {
    let text = &text[after_shebang(text)..];
    if bang_mode == BangMode::Comment {
        return text;
    }
    let Some(end) = first_bang_outside_loops(text) else { return text };
    let (before, after) = text.split_at(end);
    if is_prose(before) && has_code(after) { text } else { before }
}

/// The byte index of the `!`. The language is not known yet, so Boop's brackets (😻🙀) count as
/// well as `[]`.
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

/// Whether what follows the `!` that ended a program seems to be more of the program: it looks like
/// code, or it has a command and the program reads no input.
pub fn cuts_off_code(program: &Program, bang: Offset) -> bool {
    let rest = &program.source().text()[bang.index()..];
    let never_reads = || !program.has_op(Op::reads_input);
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

/// Whether a text has a row of commands that looks like code. That takes two commands if the row is
/// a whole word, such as `+.`, and three if it is within a word, so that `x[-]` counts but `C++`
/// does not. A row of only [`PROSE_PUNCTUATION`] is prose.
fn has_code(text: &str) -> bool {
    text.split_whitespace().any(|word| {
        word.split(|symbol| !is_command_in_any_dialect(symbol)).any(|commands| {
            let min_commands = if commands == word { 2 } else { 3 };
            commands.chars().count() >= min_commands
                && commands.contains(|symbol| !PROSE_PUNCTUATION.contains(symbol))
        })
    })
}
