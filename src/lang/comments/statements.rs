//! A line's statement: its own comment, or else the nearest comment line above it.

use std::ops::Range;

use super::labels::Labeller;
use crate::lang::{Pc, Program};
use crate::source::{Offset, visible};

/// In characters. The rest is left out.
const LONGEST_TEXT: usize = 100;
/// BFBASIC starts lines of code with these, which say nothing of the statement.
const TAGS: [&str; 3] = ["(pre)", "(code)", "(post)"];

/// BFBASIC's own steps within a statement start with these.
const INNER_STEPS: [&str; 2] = ["(_T", "(LABEL "];

/// A line that starts with one of these is from BFBASIC or ELVM.
const COMPILERS_MARKS: [&str; 2] = ["[ BF Code Produced by BFBASIC", "# pc_h="];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// Safe to show.
    pub text: String,
    /// The line that the comment is on.
    pub line: Range<Offset>,
    /// Where the code that it is a label for ends. `None` if it is no label.
    pub(super) label_end: Option<Offset>,
}

/// Each in order of their lines.
#[derive(Debug, Default)]
pub struct Statements {
    beside_code: Vec<Statement>,
    on_comment_lines: Vec<Statement>,
    /// Whether the code is BFBASIC's, which breaks each statement's into many lines.
    is_wrapped: bool,
    /// A compiler writes no prose, so each of its statements is a label for all of its code.
    is_compiled: bool,
}

impl Program {
    /// That of the line which a command is on.
    pub fn statement(&self, pc: Pc) -> Option<&Statement> {
        let offset = self.op(pc).map(|_| self.offset(pc))?;
        let all = self.statements();
        let own = latest(&all.beside_code, offset).filter(|own| own.line.contains(&offset));
        own.or_else(|| latest(&all.on_comment_lines, offset))
    }

    /// A command's statement, if that is plainly about the command.
    pub fn label(&self, pc: Pc) -> Option<&Statement> {
        self.statement(pc).filter(|statement| {
            self.statements().is_compiled
                || statement.label_end.is_some_and(|end| self.offset(pc) < end)
        })
    }

    /// Whether the line that starts with this command only carries on the line before.
    pub fn continues_line(&self, first: Pc) -> bool {
        let last = first.previous().filter(|_| first < self.end() && self.statements().is_wrapped);
        last.is_some_and(|last| self.statement(last) == self.statement(first))
    }

    fn statements(&self) -> &Statements {
        self.derived.statements.get_or_init(|| Statements::of(self))
    }

    /// The commands on the same line as this one.
    pub fn line_of(&self, pc: Pc) -> Range<Pc> {
        let text = self.source().text().as_bytes();
        let at = self.offset(pc).index();
        let start = memchr::memrchr(b'\n', &text[..at]).unwrap_or(0);
        let end = memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |length| at + length);
        self.command_from(Offset::new(start))..self.command_from(Offset::new(end))
    }
}

fn latest(statements: &[Statement], offset: Offset) -> Option<&Statement> {
    statements[..statements.partition_point(|own| own.line.start <= offset)].last()
}

impl Statements {
    fn of(program: &Program) -> Self {
        let mut found = Self::default();
        let mut labeller = Labeller::new(program.dialect());
        let code = program.code_span();
        let mut start = code.start;
        for text in program.source().slice(code).split('\n') {
            let line = start..Offset::new(start.index() + text.len());
            start = Offset(line.end.0 + 1);
            found.is_wrapped |= text.starts_with("    (code) ");
            found.is_compiled |=
                found.is_wrapped || COMPILERS_MARKS.iter().any(|mark| text.starts_with(mark));
            let Some(comment) = comment_in(line.clone(), program) else {
                labeller.pass_line(text, line.end, found.on_comment_lines.last_mut());
                continue;
            };
            let commands = program.command_from(line.start)..program.command_from(line.end);
            let mut statement = Statement { text: comment, line, label_end: None };
            if program.has_only_hashes(commands) {
                labeller.take_comment_line(text);
                found.on_comment_lines.push(statement);
            } else {
                labeller.take_comment_beside_code(text, &mut statement);
                found.beside_code.push(statement);
            }
        }
        found
    }
}

/// What a line has in words, without its commands, names and assertions.
fn comment_in(line: Range<Offset>, program: &Program) -> Option<String> {
    let source = program.source();
    // Most of a compiler's output is lines with no letter, and this passes over them quickly.
    let has_letters = |all: bool, byte: u8| all | (byte.is_ascii_alphabetic() | !byte.is_ascii());
    source.slice(line.clone()).bytes().fold(false, has_letters).then_some(())?;

    let spans = &program.annotations().spans;
    let inside = &spans[spans.partition_point(|span| span.end <= line.start)
        ..spans.partition_point(|span| span.start < line.end)];
    let starts = [line.start].into_iter().chain(inside.iter().map(|span| span.end));
    let ends = inside.iter().map(|span| span.start).chain([line.end]);
    let words = starts
        .zip(ends)
        .filter(|(start, end)| start < end)
        .flat_map(|(start, end)| {
            source.slice(start..end).split(|symbol| program.dialect().is_significant(symbol))
        })
        .map(|piece| piece.trim().trim_start_matches(['#', '/', ';', '*']))
        .map(|piece| TAGS.iter().find_map(|tag| piece.strip_prefix(tag)).unwrap_or(piece))
        .filter(|piece| piece.contains(char::is_alphabetic))
        .filter(|piece| !INNER_STEPS.iter().any(|step| piece.trim_start().starts_with(step)))
        .flat_map(str::split_whitespace);
    let text: String =
        words.flat_map(|word| " ".chars().chain(word.chars())).skip(1).take(LONGEST_TEXT).collect();
    (!text.is_empty()).then(|| visible(&text))
}
