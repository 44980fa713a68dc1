//! Finds each command's *statement*, which is the comment that describes it: the one on its own
//! line, or else the nearest line of comment above it.
//!
//! Compilers such as BFBASIC and ELVM write each statement of their source as a comment above its
//! code, which is where the name comes from. A statement is also a *label* if it is plainly about
//! its command, and so can be shown beside it.

use std::ops::Range;

use super::labels::Labeller;
use crate::lang::{Pc, Program};
use crate::source::{Offset, printable};

/// The most characters that are kept of a statement.
const LONGEST_TEXT: usize = 100;
/// BFBASIC starts lines of code with these, which say nothing of the statement.
const BFBASIC_TAGS: [&str; 3] = ["(pre)", "(code)", "(post)"];

/// BFBASIC's comments on the parts of a statement, such as `(_T0=A)`, start with these. They are
/// skipped, so that the whole statement describes their code.
const BFBASIC_PART_PREFIXES: [&str; 2] = ["(_T", "(LABEL "];

/// A line that starts with one of these is from BFBASIC or ELVM.
const COMPILER_SIGNATURES: [&str; 2] = ["[ BF Code Produced by BFBASIC", "# pc_h="];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The comment's words, with no control characters.
    pub text: String,
    /// The line that the comment is on.
    pub line: Range<Offset>,
    /// Where the code that it labels ends, or `None` if it is not a label. See `labels.rs`.
    pub(super) label_end: Option<Offset>,
}

/// All of a program's statements. Each list is in the order of the text.
#[derive(Debug, Default)]
pub struct Statements {
    beside_code: Vec<Statement>,
    on_comment_lines: Vec<Statement>,
    /// Whether the code is BFBASIC's, which wraps one statement's code over many lines.
    is_wrapped: bool,
    /// Whether a compiler wrote the program. It writes no prose, so each of its statements is a
    /// label for all of its code.
    is_compiled: bool,
}

impl Program {
    /// The statement that describes a command, if there is any.
    pub fn statement(&self, pc: Pc) -> Option<&Statement> {
        if pc >= self.end() {
            return None;
        }
        let offset = self.offset(pc);
        let statements = self.statements();
        match last_at_or_before(&statements.beside_code, offset) {
            Some(statement) if statement.line.contains(&offset) => Some(statement),
            _ => last_at_or_before(&statements.on_comment_lines, offset),
        }
    }

    /// A command's statement, if that is plainly about the command.
    pub fn label(&self, pc: Pc) -> Option<&Statement> {
        self.statement(pc).filter(|statement| {
            self.statements().is_compiled
                || statement.label_end.is_some_and(|end| self.offset(pc) < end)
        })
    }

    /// Whether the line that starts with this command is only the wrapped rest of the line before.
    pub fn continues_previous_line(&self, first_on_line: Pc) -> bool {
        let Some(previous) = first_on_line.previous() else { return false };
        first_on_line < self.end()
            && self.statements().is_wrapped
            && self.statement(previous) == self.statement(first_on_line)
    }

    fn statements(&self) -> &Statements {
        self.derived.statements.get_or_init(|| Statements::read(self))
    }

    /// The commands on the same line as this one.
    pub fn commands_on_line_of(&self, pc: Pc) -> Range<Pc> {
        let text = self.source().text().as_bytes();
        let at = self.offset(pc).index();
        let start = memchr::memrchr(b'\n', &text[..at]).unwrap_or(0);
        let end = memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |length| at + length);
        self.command_at_or_after(Offset::new(start))..self.command_at_or_after(Offset::new(end))
    }
}

/// The last statement whose line starts at or before an offset.
fn last_at_or_before(statements: &[Statement], offset: Offset) -> Option<&Statement> {
    statements[..statements.partition_point(|statement| statement.line.start <= offset)].last()
}

impl Statements {
    fn read(program: &Program) -> Self {
        let mut found = Self::default();
        let mut labeller = Labeller::new(program.dialect());
        let code = program.code_span();
        let mut start = code.start;
        for text in program.source().slice(code).split('\n') {
            let line = start..Offset::new(start.index() + text.len());
            start = Offset(line.end.0 + 1);
            // Only BFBASIC starts a line like this.
            found.is_wrapped |= text.starts_with("    (code) ");
            found.is_compiled |= found.is_wrapped
                || COMPILER_SIGNATURES.iter().any(|signature| text.starts_with(signature));
            let Some(comment) = comment_in(line.clone(), program) else {
                labeller.visit_line_without_comment(
                    text,
                    line.end,
                    found.on_comment_lines.last_mut(),
                );
                continue;
            };
            let commands =
                program.command_at_or_after(line.start)..program.command_at_or_after(line.end);
            let mut statement = Statement { text: comment, line, label_end: None };
            // A `#` here starts the comment, so a line with no other command has no code.
            if program.has_only_hashes(commands) {
                labeller.visit_comment_line(text);
                found.on_comment_lines.push(statement);
            } else {
                labeller.visit_comment_beside_code(text, &mut statement);
                found.beside_code.push(statement);
            }
        }
        found
    }
}

/// The words of a line, without its commands and annotations. `None` if it has none.
fn comment_in(line: Range<Offset>, program: &Program) -> Option<String> {
    let source = program.source();
    // Most of a compiler's output is lines with no letter, and this passes over them quickly.
    if !may_have_letters(source.slice(line.clone())) {
        return None;
    }
    let words = gaps_between_annotations(line, program)
        .flat_map(|gap| {
            source.slice(gap).split(|symbol| program.dialect().is_command_symbol(symbol))
        })
        .filter_map(comment_text)
        .flat_map(str::split_whitespace);
    // The words are joined lazily, as only the start of a long line is kept.
    let spaced = words.flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let text: String = spaced.take(LONGEST_TEXT).collect();
    (!text.is_empty()).then(|| printable(&text))
}

/// Whether a text has an ASCII letter, or anything that is not ASCII. Unlike `any`, this fold never
/// stops early, so it compiles to vector instructions.
fn may_have_letters(text: &str) -> bool {
    text.bytes().fold(false, |found, byte| found | (byte.is_ascii_alphabetic() | !byte.is_ascii()))
}

/// The parts of a line that are not cell names or assertions.
fn gaps_between_annotations(
    line: Range<Offset>,
    program: &Program,
) -> impl Iterator<Item = Range<Offset>> {
    let spans = &program.annotations().spans;
    let first = spans.partition_point(|span| span.end <= line.start);
    let end = spans.partition_point(|span| span.start < line.end);
    let annotations = &spans[first..end];
    let starts = [line.start].into_iter().chain(annotations.iter().map(|span| span.end));
    let ends = annotations.iter().map(|span| span.start).chain([line.end]);
    starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty())
}

/// The text between two commands, without a comment sign such as `//` or one of [`BFBASIC_TAGS`] at
/// its start. `None` if it says nothing of the statement.
fn comment_text(between_commands: &str) -> Option<&str> {
    let text = between_commands.trim().trim_start_matches(['#', '/', ';', '*']);
    let text = BFBASIC_TAGS.iter().find_map(|tag| text.strip_prefix(tag)).unwrap_or(text);
    let is_about_part =
        || BFBASIC_PART_PREFIXES.iter().any(|prefix| text.trim_start().starts_with(prefix));
    (text.contains(char::is_alphabetic) && !is_about_part()).then_some(text)
}
