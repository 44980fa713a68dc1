//! Recognises variants of Brainfuck that bfdbg does not support. They parse as Brainfuck, so
//! without a warning they would silently run as nonsense.

use std::ops::Range;

use super::{Warning, WarningKind};
use crate::lang::{Dialect, Pc, Program};
use crate::source::Offset;

/// The fewest words that make a text Ook!, in which each word is half of a command.
const MIN_OOK_WORDS: usize = 4;
/// A program with this many of one command in a row, such as `+++++`, uses neither repeat counts
/// nor Ook!.
const SPELT_OUT_RUN_LENGTH: u32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnsupportedVariant {
    /// Ook!, in which each command is two words, such as `Ook. Ook?`.
    Ook,
    /// Commands with repeat counts, as in `+8`, `8+` or `+{8}`.
    RunLength,
    /// pbrain, in which `(` and `)` define a procedure, and `:` calls one.
    Pbrain,
}

impl Program {
    /// A warning at the first sign that the program is in such a variant, if there is one.
    pub fn unsupported_variant(&self) -> Option<Warning> {
        if self.dialect() != Dialect::Brainfuck {
            return None;
        }
        let text = self.source().slice(self.code_span());
        let (variant, span) = if let Some(span) = first_procedure(text) {
            (UnsupportedVariant::Pbrain, span)
        } else if self.runs(Pc(0)..self.end()).any(|(_, _, length)| length >= SPELT_OUT_RUN_LENGTH)
        {
            return None;
        } else if let Some(span) = first_ook(text, self) {
            (UnsupportedVariant::Ook, span)
        } else {
            (UnsupportedVariant::RunLength, first_count(text)?)
        };
        let offset = |index| Offset::new(self.code_span().start.index() + index);
        Some(Warning {
            span: offset(span.start)..offset(span.end),
            kind: WarningKind::UnsupportedVariant(variant),
        })
    }
}

/// The `(` of the first pbrain procedure that has commands, if a call follows. Comments have
/// parentheses and colons too, so only the code that starts a line is read, and its parentheses
/// must pair up.
fn first_procedure(text: &str) -> Option<Range<usize>> {
    if !text.contains('(') || !text.contains(':') {
        return None;
    }
    let is_code = |word: &&str| word.chars().all(|symbol| "+-<>[].,():".contains(symbol));
    // A comment may explain a command, as in `(+) adds one` and `(+): adds one`, or have a `(...)`.
    let is_explanation = |word: &&str| {
        let inside = word.strip_suffix(':').unwrap_or(word).strip_prefix('(');
        let inside = inside.and_then(|rest| rest.strip_suffix(')'));
        inside.is_some_and(|inside| inside.len() == 1 || inside == "...")
    };
    let mut open_parentheses = Vec::new();
    let mut last_command_index = None;
    let mut first = None;
    let mut is_called = false;
    for line in text.lines() {
        // Most lines of a large program cannot matter, and this passes over them quickly.
        let has_pbrain_symbol = memchr::memchr3(b'(', b')', b':', line.as_bytes()).is_some();
        if !has_pbrain_symbol && open_parentheses.is_empty() {
            continue;
        }
        let words = line.split_whitespace().take_while(is_code);
        for word in words.filter(|word| !is_explanation(word)) {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            for (index, symbol) in (start..).zip(word.bytes()) {
                match symbol {
                    b'(' => open_parentheses.push(index),
                    b')' => {
                        let opening = open_parentheses.pop()?;
                        // The procedure has commands if the latest one came after its `(`.
                        if first.is_none() && last_command_index > Some(opening) {
                            first = Some(opening..opening + 1);
                        }
                    }
                    b':' => is_called |= first.is_some(),
                    _ => last_command_index = Some(index),
                }
            }
        }
    }
    if is_called && open_parentheses.is_empty() { first } else { None }
}

/// The first word of Ook!, if the text has enough of them. In Ook!, the full stops of `Ook.` are
/// most of what seem to be commands. So there must be at least half as many words as commands.
fn first_ook(text: &str, program: &Program) -> Option<Range<usize>> {
    let is_word = |at: &usize| text[at + "Ook".len()..].starts_with(['.', '?', '!']);
    let words = || text.match_indices("Ook").map(|(index, _)| index).filter(is_word);
    let first = words().next()?;
    (words().count() >= MIN_OOK_WORDS.max(program.ops().len() / 2))
        .then(|| first..first + "Ook.".len())
}

/// The first repeat count, if the text uses them. Counts stand amid commands, with no letter beside
/// them. In a file with comments, a single such number may be the number of a cell, so there must
/// be two.
fn first_count(text: &str) -> Option<Range<usize>> {
    let has_comments = text.contains(char::is_alphabetic);
    // A word of code has a move or a bracket, unlike a sum such as `2+3`. In a file with no
    // comments a `+` is enough. A date is never code, even in brackets.
    let is_code = |word: &&str| {
        let inside = word.trim_matches(['[', ']']);
        let is_date = inside.split('-').count() == 3
            && inside.split('-').all(|part| part.parse::<u16>().is_ok());
        !is_date
            && word
                .chars()
                .all(|symbol| symbol.is_ascii_digit() || "+-<>[].,{}()*".contains(symbol))
            && (word.contains(['<', '>', '[', ']']) || (word.contains('+') && !has_comments))
    };
    let mut counts = text.split_whitespace().filter(is_code).flat_map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        counts_in(word).map(move |count| start + count.start..start + count.end)
    });
    let first = counts.next()?;
    (counts.next().is_some() || !has_comments).then_some(first)
}

/// The numbers from 2 up that touch one of `+-<>`. Each range includes that command.
fn counts_in(word: &str) -> impl Iterator<Item = Range<usize>> {
    const REPEATABLE_COMMANDS: [char; 4] = ['+', '-', '<', '>'];
    let is_part_of_count = |byte: &u8| byte.is_ascii_digit() || b"{}()*".contains(byte);
    let mut end = 0;
    word.as_bytes()
        .chunk_by(move |byte, next| is_part_of_count(byte) && is_part_of_count(next))
        .filter_map(move |chunk| {
            let start = end;
            end += chunk.len();
            let number: u64 = word[start..end]
                .trim_matches(|symbol: char| !symbol.is_ascii_digit())
                .parse()
                .ok()?;
            if number < 2 {
                None
            } else if word[..start].ends_with(REPEATABLE_COMMANDS) {
                Some(start - 1..end)
            } else if word[end..].starts_with(REPEATABLE_COMMANDS) {
                Some(start..end + 1)
            } else {
                None
            }
        })
}
