//! Tells the punctuation of a comment from a command that stands beside one.
//!
//! `marks.rs` finds a line's *marks*, which are its groups of commands. Those that are plainly code
//! cut the line into *passages*. The marks within a passage are punctuation if the passage is a
//! sentence. A shorter comment at the end of a line will do too, unless the author's style is to
//! write commands that touch words.
//!
//! For example, in `>+ add one, then stop` the mark `>+` is code. The passage after it is a
//! sentence, so its comma is punctuation. In `x[temp+x-] y.` no passage is a sentence, so the `.`
//! is code.

use super::marks::{Mark, Placement, find_marks};
use crate::lang::{Dialect, Program};
use crate::source::Offset;

/// The fewest words in a sentence. Fewer may well be the names of cells, as in `x[temp+x-] y.`
const SHORTEST_SENTENCE: usize = 3;
/// Characters with which people start a comment, as they would in other languages.
const COMMENT_STARTERS: [char; 5] = ['/', '%', ';', '#', '*'];

/// The commands of a program that are the punctuation of its comments.
pub struct Prose {
    /// Sorted, for binary search.
    punctuation: Vec<Offset>,
}

/// How a program's author sets commands beside comments.
#[derive(Clone, Copy, Default)]
struct AuthorStyle {
    /// As in `print it .`, so a command that stands after a word is no surprise.
    code_follows_comments: bool,
    /// As in `x[temp+x-]`, so a command that touches a word is no surprise.
    code_touches_words: bool,
}

impl Prose {
    pub fn new(program: &Program) -> Self {
        let text = program.source().slice(program.code_span());
        let style = AuthorStyle::detect(text, program.dialect());
        let mut punctuation = Vec::new();
        let mut line_start = program.code_span().start.index();
        // The header is the lines above the first code.
        let mut is_header = true;
        for line in text.split(['\n', '\r']) {
            if has_text(line) {
                let marks = find_marks(line, program.dialect());
                is_header &= marks.iter().all(|mark| !style.is_code(mark));
                // A header has names and dates such as `lab-2.bf`, whatever the style of the code.
                let code_touches_words = style.code_touches_words && !is_header;
                let found =
                    punctuation_in(line, &marks, AuthorStyle { code_touches_words, ..style });
                punctuation.extend(found.into_iter().map(|index| Offset::new(line_start + index)));
            } else {
                is_header &= !line.contains(|symbol| program.dialect().is_command_symbol(symbol));
            }
            line_start += line.len() + 1;
        }
        Self { punctuation }
    }

    pub fn is_punctuation(&self, offset: Offset) -> bool {
        self.punctuation.binary_search(&offset).is_ok()
    }
}

/// Whether a text has words, and no commands but their punctuation.
pub fn is_only_prose(text: &str, dialect: Dialect) -> bool {
    let is_prose = |line| {
        let commands = || str::chars(line).filter(|&symbol| dialect.is_command_symbol(symbol));
        let punctuation = punctuation_in(line, &find_marks(line, dialect), AuthorStyle::default());
        punctuation.len() == commands().filter(|&symbol| symbol != '#').count()
    };
    text.split_whitespace().any(is_plain_word) && text.lines().all(is_prose)
}

impl AuthorStyle {
    fn detect(text: &str, dialect: Dialect) -> Self {
        let starts_with_code = |line: &&str| {
            line.trim_start()
                .starts_with(|symbol| symbol != '#' && dialect.is_command_symbol(symbol))
        };
        let lines_of_code = text.lines().filter(starts_with_code).count();
        let mut after_comment_count = 0;
        let mut touching_word_count = 0;
        for line in text.lines().filter(|line| has_text(line)) {
            for mark in find_marks(line, dialect) {
                let (before, rest) = line.split_at(mark.span.start);
                let may_be_code = matches!(mark.placement, Placement::Code | Placement::Detached);
                if may_be_code && before.trim_end().ends_with(char::is_alphanumeric) {
                    if before.ends_with(char::is_whitespace) {
                        after_comment_count += 1;
                    } else if rest.starts_with(['+', '-', '<', '>', '[']) {
                        touching_word_count += 1;
                    }
                }
            }
        }
        // A habit counts as the style if it shows often enough for the number of lines of code, and
        // at least twice, as a single case may be the very mistake that is being looked for.
        Self {
            code_follows_comments: after_comment_count > (lines_of_code / 2).max(1),
            code_touches_words: touching_word_count > (lines_of_code / 16).max(1),
        }
    }

    /// Whether a mark is plainly code, for an author with this style.
    fn is_code(self, mark: &Mark) -> bool {
        match mark.placement {
            Placement::Code => true,
            Placement::Operator | Placement::Detached => self.code_follows_comments,
            Placement::Comment | Placement::InWord | Placement::AfterWord => false,
        }
    }
}

/// The indices, within a line, of the commands that are punctuation.
fn punctuation_in(line: &str, marks: &[Mark], style: AuthorStyle) -> Vec<usize> {
    let mut found = Vec::new();
    let mut passage_start = 0;
    // Each group is the marks within a passage, and then the mark of code that ends it, if any.
    for passage_marks in marks.split_inclusive(|mark| style.is_code(mark)) {
        let (candidates, code_mark) = match passage_marks.split_last() {
            Some((last, others)) if style.is_code(last) => (others, Some(last)),
            _ => (passage_marks, None),
        };
        let passage =
            &line[passage_start..code_mark.map_or(line.len(), |code_mark| code_mark.span.start)];
        let is_sentence = is_sentence(passage);
        // The passage ends its line, and does not touch the code before it.
        let stands_apart =
            code_mark.is_none() && (passage_start == 0 || passage.starts_with(char::is_whitespace));
        let is_plain_comment = stands_apart && !style.code_touches_words;
        let is_clause = is_plain_comment && is_clause(passage);
        let is_punctuation = |mark: &&Mark| match mark.placement {
            Placement::Comment => true,
            Placement::InWord | Placement::Operator => is_sentence || is_plain_comment,
            Placement::AfterWord => is_sentence || is_clause,
            Placement::Detached | Placement::Code => is_sentence,
        };
        found.extend(candidates.iter().filter(is_punctuation).flat_map(|mark| mark.span.clone()));
        passage_start = code_mark.map_or(line.len(), |code_mark| code_mark.span.end);
    }
    found
}

/// Whether a passage has enough words or numbers, of which at least two are plain words.
fn is_sentence(passage: &str) -> bool {
    let is_word = |word: &&str| is_plain_word(word) || word.contains(char::is_numeric);
    let words = || passage.split_whitespace().filter(is_word);
    words().count() >= SHORTEST_SENTENCE && words().filter(|word| is_plain_word(word)).count() > 1
}

/// Whether a passage that is too short for a sentence still reads as text: `prints A.`, `Done.` or
/// `// done.`, but not `total.`, which may well print a cell of that name.
fn is_clause(passage: &str) -> bool {
    let passage = passage.trim();
    let is_capitalised = passage
        .strip_prefix(char::is_uppercase)
        .is_some_and(|rest| rest.starts_with(char::is_lowercase));
    let words =
        passage.split(|symbol: char| !symbol.is_alphanumeric()).filter(|word| !word.is_empty());
    let has_words = words.count() > 1 && passage.contains(char::is_alphabetic);
    has_words || is_capitalised || passage.starts_with(COMMENT_STARTERS)
}

/// Whether a word has two letters in a row and no digit, unlike `x` and `temp0`.
fn is_plain_word(word: &str) -> bool {
    let mut letters = word.split(|symbol: char| !symbol.is_alphabetic());
    letters.any(|letters| letters.chars().count() > 1) && !word.contains(char::is_numeric)
}

/// Whether a line has letters or digits, and is not binary data, which has control characters too.
fn has_text(line: &str) -> bool {
    let is_binary = |symbol: char| symbol.is_ascii_control() && !symbol.is_whitespace();
    line.contains(char::is_alphanumeric) && !line.contains(is_binary)
}
