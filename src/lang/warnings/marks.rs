//! Finds the marks of a line, and classifies each by the text around it.
//!
//! A *mark* is a bracket, or a row of other commands with nothing between them, such as `,` or
//! `->`. Its [`Placement`] says whether ordinary writing would have it there. `prose.rs` then
//! decides which marks are punctuation.

use std::ops::Range;

use crate::lang::Dialect;

/// The commands that a sentence may have. `#` is left out, as it only shows cells, which does no
/// harm.
const MARK_SYMBOLS: &str = "+-<>[].,;~";
/// How far to look back, in bytes, for the first word of a condition.
const MAX_CONDITION_BYTES: usize = 40;

pub struct Mark {
    /// Its bytes within its line.
    pub span: Range<usize>,
    pub placement: Placement,
}

/// How a mark stands among the words of its line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// Where only code would have it, as in `>+.` or `temp-]`.
    Code,
    /// In an e-mail or web address, or after `//`, so it needs no other evidence.
    Comment,
    /// `well-known`, `hello.b`, `a+b`, `is -1`, `i++`
    InWord,
    /// `first, then` or `the end.`
    AfterWord,
    /// `low + high`, `a -> b`, `if n > 0`
    Operator,
    /// Punctuation with a space before it: `it is printed . here`
    Detached,
}

pub fn find_marks(line: &str, dialect: Dialect) -> Vec<Mark> {
    let is_command = |symbol| MARK_SYMBOLS.contains(symbol) && dialect.is_command_symbol(symbol);
    let is_bracket = |symbol| matches!(symbol, '[' | ']');
    let comment = c_style_comment(line).unwrap_or_default();
    let mut addresses = find_addresses(line).peekable();
    let mut marks = Vec::new();
    let mut end = 0;
    while let Some(distance) = line[end..].find(is_command) {
        let start = end + distance;
        let rest = &line[start..];
        let length = rest.find(|symbol| !is_command(symbol) || is_bracket(symbol));
        // A bracket gives a length of 0, and is a mark of one character.
        end = start + length.unwrap_or(rest.len()).max(1);
        // Skip the addresses that end before this mark.
        while addresses.next_if(|address| address.end <= start).is_some() {}
        let is_in_address = addresses.peek().is_some_and(|address| address.contains(&start));
        let placement = if rest.starts_with(is_bracket) {
            Placement::Code
        } else if comment.contains(&start) || is_in_address {
            Placement::Comment
        } else {
            classify(&line[..start], &line[start..end], &line[end..])
        };
        marks.push(Mark { span: start..end, placement });
    }
    marks
}

/// The bytes inside the line's first `// ` or `/* ` comment, if it has one with letters in it.
fn c_style_comment(line: &str) -> Option<Range<usize>> {
    let (start, closer) = [("// ", "//"), ("/* ", "*/")]
        .into_iter()
        .filter_map(|(opener, closer)| Some((line.find(opener)? + opener.len(), closer)))
        .min()?;
    let length = line[start..].find(closer).unwrap_or(line.len() - start);
    let has_text = line[start..start + length].contains(char::is_alphabetic);
    has_text.then_some(start..start + length)
}

/// The e-mail and web addresses of a line, in order, each with the punctuation round it.
fn find_addresses(line: &str) -> impl Iterator<Item = Range<usize>> {
    let words =
        line.split(|symbol: char| !symbol.is_ascii_graphic() || matches!(symbol, '[' | ']'));
    words.filter(|word| is_address(word)).map(|word| {
        // The word is a slice of the line, so their addresses in memory give its index.
        let start = word.as_ptr().addr() - line.as_ptr().addr();
        start..start + word.len()
    })
}

fn is_address(word: &str) -> bool {
    let word = word.trim_start_matches(['<', '(', '"']);
    let word = word.trim_end_matches([',', '.', ';', ')', '"']);
    let word = word.strip_suffix('>').unwrap_or(word);
    let is_email = word.split_once('@').is_some_and(|(_, host)| {
        host.starts_with(char::is_alphanumeric)
            && host.contains('.')
            && host.ends_with(char::is_alphabetic)
    });
    let is_web = word.contains("://") || word.starts_with("www.");
    (is_email || is_web) && word.starts_with(char::is_alphanumeric) && !word.contains(['<', '>'])
}

/// The placement of a mark, given the text of its line on each side.
fn classify(before: &str, mark: &str, after: &str) -> Placement {
    let follows_word = ends_with_word(before);
    let follows_word_and_space = before
        .strip_suffix(' ')
        .is_some_and(|text| ends_with_word(text) || text.ends_with([':', '=']));
    let precedes_word = starts_with_word(after);
    let precedes_space_and_word = after.strip_prefix(' ').is_some_and(starts_with_word);
    let ends_word = after.is_empty()
        || after.starts_with(|next: char| next.is_whitespace() || ")\"'”’*".contains(next));
    let is_between_words = follows_word_and_space && precedes_space_and_word;
    match mark {
        "," | "." | ";" | ".." | "..." | ".," if follows_word && ends_word => Placement::AfterWord,
        "," | "." | "..." | "-" | "--" | "+" | "->" if follows_word && precedes_word => {
            Placement::InWord
        }
        "-" | "+" if follows_word_and_space && after.starts_with(char::is_numeric) => {
            Placement::InWord
        }
        "-" if before.ends_with('=') && precedes_word => Placement::InWord,
        "++" | "--" if ends_word && ends_with_lone_letter(before) => Placement::InWord,
        "+" | "-" | "--" | "->" | "-->" | "<-" | "<->" if is_between_words => Placement::Operator,
        "+" | "-" | "<" | ">" if is_beside_equals_sign(before, after) => Placement::Operator,
        "<" | ">" if is_comparison(before, after) => Placement::Operator,
        "," | "." | ";"
            if follows_word_and_space
                && (precedes_space_and_word || after.trim_start().is_empty()) =>
        {
            Placement::Detached
        }
        _ => Placement::Code,
    }
}

fn ends_with_word(text: &str) -> bool {
    let is_closer = |symbol| ")\"'”’%/!?".contains(symbol);
    text.trim_end_matches(is_closer).ends_with(char::is_alphanumeric)
}

fn starts_with_word(text: &str) -> bool {
    text.trim_start_matches(['(', '"', '\'', '“', '‘']).starts_with(char::is_alphanumeric)
}

/// Whether a text ends in a word of one letter, like the text before the mark in `C++` or `i--`.
fn ends_with_lone_letter(text: &str) -> bool {
    text.strip_suffix(char::is_alphabetic).is_some_and(|rest| rest.ends_with(' '))
}

/// Whether a mark is half of an operator, as in `n += 1`, `n <= 9` or `a => b`.
fn is_beside_equals_sign(before: &str, after: &str) -> bool {
    match (before.strip_suffix('='), after.strip_prefix('=')) {
        (Some(left), None) => has_operands(left, after),
        (None, Some(right)) => has_operands(before, right),
        _ => false,
    }
}

/// Whether a `<` or `>` is in a condition, such as `if n > 0`. Without a word such as `if`, it may
/// well be a move between two comments.
fn is_comparison(before: &str, after: &str) -> bool {
    let is_condition = |word: &str| {
        ["if", "while", "until", "when", "unless"]
            .iter()
            .any(|keyword| word.eq_ignore_ascii_case(keyword))
    };
    let recent_text =
        &before[before.floor_char_boundary(before.len().saturating_sub(MAX_CONDITION_BYTES))..];
    has_operands(before, after)
        // It has a space on both sides or on neither.
        && before.ends_with(' ') == after.starts_with(' ')
        // The keyword comes just before the left operand.
        && recent_text.split_whitespace().nth_back(1).is_some_and(is_condition)
}

/// Whether there is a word on each side, at most one space away.
fn has_operands(before: &str, after: &str) -> bool {
    ends_with_word(before.strip_suffix(' ').unwrap_or(before))
        && starts_with_word(after.strip_prefix(' ').unwrap_or(after))
}
