//! Recognises Brainfuck that is written another way, and would silently run as nonsense.

use std::ops::Range;

use super::{Warning, WarningKind};
use crate::lang::{Dialect, Pc, Program};
use crate::source::Offset;

/// Each word is half of a command.
const FEWEST_OOKS: usize = 4;
/// Whoever writes counts has no need of a run as long as this.
const SPELT_OUT_RUN: u32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OtherForm {
    Ook,
    /// As in `+8`, `8+` or `+{8}`.
    RunLength,
    /// `(` and `)` define a procedure, and `:` calls one.
    Pbrain,
}

impl Program {
    /// The form, and the first sign of it.
    pub fn other_form(&self) -> Option<Warning> {
        if self.dialect() != Dialect::Brainfuck {
            return None;
        }
        let text = self.source().slice(self.code_span());
        let (form, span) = if let Some(span) = first_procedure(text) {
            (OtherForm::Pbrain, span)
        } else if self.runs(Pc(0)..self.end()).any(|run| run.2 >= SPELT_OUT_RUN) {
            return None;
        } else if let Some(span) = first_ook(text, self) {
            (OtherForm::Ook, span)
        } else {
            (OtherForm::RunLength, first_count(text)?)
        };
        let offset = |index| Offset::new(self.code_span().start.index() + index);
        Some(Warning {
            span: offset(span.start)..offset(span.end),
            kind: WarningKind::OtherForm(form),
        })
    }
}

/// The `(` of a procedure that has commands, if a call follows. Comments have parentheses and colons
/// too, so only the code that starts a line is read, and its parentheses must pair up.
fn first_procedure(text: &str) -> Option<Range<usize>> {
    if !text.contains('(') || !text.contains(':') {
        return None;
    }
    let is_code = |word: &&str| word.chars().all(|symbol| "+-<>[].,():".contains(symbol));
    // As in `(+) adds one`, `(+): adds one` and `(...)`
    let is_label = |word: &&str| {
        let inside = word.strip_suffix(':').unwrap_or(word).strip_prefix('(');
        let inside = inside.and_then(|rest| rest.strip_suffix(')'));
        inside.is_some_and(|inside| inside.len() == 1 || inside == "...")
    };
    let words = text.lines().flat_map(|line| line.split_whitespace().take_while(is_code));
    let mut open = Vec::new();
    let mut last_command = None;
    let mut first = None;
    let mut is_called = false;
    for word in words.filter(|word| !is_label(word)) {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        for (index, symbol) in (start..).zip(word.bytes()) {
            match symbol {
                b'(' => open.push(index),
                b')' => {
                    let opening = open.pop()?;
                    if first.is_none() && last_command > Some(opening) {
                        first = Some(opening..opening + 1);
                    }
                }
                b':' => is_called |= first.is_some(),
                _ => last_command = Some(index),
            }
        }
    }
    if is_called && open.is_empty() { first } else { None }
}

/// In Ook!, the full stops of `Ook.` are most of what seem to be commands.
fn first_ook(text: &str, program: &Program) -> Option<Range<usize>> {
    let is_word = |at: &usize| text[at + "Ook".len()..].starts_with(['.', '?', '!']);
    let words = || text.match_indices("Ook").map(|found| found.0).filter(is_word);
    let first = words().next()?;
    (words().count() >= FEWEST_OOKS.max(program.ops().len() / 2))
        .then(|| first..first + "Ook.".len())
}

/// Counts stand amid commands, with no letter beside them. In a file with comments, one count may be
/// the number of a cell, so it takes two.
fn first_count(text: &str) -> Option<Range<usize>> {
    let has_comments = text.contains(char::is_alphabetic);
    // Dates and sums have no move, and no bracket but those of a comment loop.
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

/// The numbers from 2 up that touch a move or a sum, each with that command.
fn counts_in(word: &str) -> impl Iterator<Item = Range<usize>> {
    const REPEATED: [char; 4] = ['+', '-', '<', '>'];
    let is_count = |byte: &u8| byte.is_ascii_digit() || b"{}()*".contains(byte);
    let mut end = 0;
    word.as_bytes().chunk_by(move |one, next| is_count(one) && is_count(next)).filter_map(
        move |chunk| {
            let start = end;
            end += chunk.len();
            let number: u64 =
                word[start..end].trim_matches(|own: char| !own.is_ascii_digit()).parse().ok()?;
            match (word[..start].ends_with(REPEATED), word[end..].starts_with(REPEATED)) {
                _ if number < 2 => None,
                (true, _) => Some(start - 1..end),
                (_, true) => Some(start..end + 1),
                _ => None,
            }
        },
    )
}
