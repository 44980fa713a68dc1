//! [`Arguments`], a cursor that reads a command line from left to right.

use std::ops::Range;

use super::expr;
use super::lex::is_word_character;
use super::operand::{Location, LocationKind, Operand};
use crate::console::error::CommandError;
use crate::debugger::{Debugger, Expr, Labels, Marks};
use crate::source::Position;

/// A piece of the line, and its range of bytes in the line.
pub type Spanned<'a> = (&'a str, Range<usize>);

/// What comes first in a text, up to any white space.
pub fn first_word(text: &str) -> Spanned<'_> {
    let start = text.len() - text.trim_start().len();
    let word = text.split_whitespace().next().unwrap_or_default();
    (word, start..start + word.len())
}

/// A command line, and how much of it has been read. Methods whose names start with `peek` only
/// look ahead. The others that take `&mut self` consume what they parse.
pub struct Arguments<'a> {
    line: &'a str,
    /// The byte at which the unread part starts.
    position: usize,
    /// The names of cells.
    pub labels: &'a Labels,
    /// The names of steps.
    pub marks: &'a Marks,
}

impl<'a> Arguments<'a> {
    pub fn new(line: &'a str, debugger: &'a Debugger) -> Self {
        Self { line, position: 0, labels: debugger.labels(), marks: debugger.marks() }
    }

    /// The rest of the line, without its leading white space.
    pub fn unread(&self) -> &'a str {
        self.line[self.position..].trim_start()
    }

    /// What comes next, up to any white space.
    pub fn peek(&self) -> &'a str {
        let (word, _) = first_word(self.unread());
        word
    }

    /// The letters, digits and underscores that come next.
    pub fn peek_name(&self) -> &'a str {
        self.unread().split(|character| !is_word_character(character)).next().unwrap_or_default()
    }

    /// Moves past `text`, which must be what comes next after any white space.
    fn consume(&mut self, text: &'a str) -> Spanned<'a> {
        let start = self.line.len() - self.unread().len();
        self.position = start + text.len();
        (text, start..self.position)
    }

    /// Consumes the next word, which is empty at the end of the line.
    pub fn word(&mut self) -> Spanned<'a> {
        self.consume(self.peek())
    }

    /// Consumes a keyword if it comes next, and returns whether it did.
    pub fn accept(&mut self, keyword: &'a str) -> bool {
        let is_next = self.peek_name() == keyword;
        if is_next {
            self.consume(keyword);
        }
        is_next
    }

    /// Consumes a symbol that must come next.
    pub fn expect_symbol(&mut self, symbol: &'a str) -> Result<(), CommandError> {
        if !self.unread().starts_with(symbol) {
            let (_, span) = self.word();
            return Err(CommandError::new(span, format!("expected `{symbol}`")));
        }
        self.consume(symbol);
        Ok(())
    }

    /// Applies `parser`, unless the line has ended.
    pub fn optional<T>(
        &mut self,
        parser: fn(&mut Self) -> Result<T, CommandError>,
    ) -> Result<Option<T>, CommandError> {
        if self.unread().is_empty() { Ok(None) } else { parser(self).map(Some) }
    }

    /// Fails if anything is left on the line. A leftover `=` was most likely meant as `==`.
    pub fn finish(&mut self) -> Result<(), CommandError> {
        match self.word() {
            ("", _) => Ok(()),
            (word, span) if word.starts_with('=') => {
                Err(CommandError::new(span, "`=` does not compare").help("did you mean `==`?"))
            }
            (word, span) => Err(CommandError::new(span, format!("did not expect `{word}`"))),
        }
    }

    /// Consumes one of `words`, and returns the element of `meanings` that has the same index.
    pub fn choice<T: Copy, const N: usize>(
        &mut self,
        words: [&'a str; N],
        meanings: [T; N],
    ) -> Result<T, CommandError> {
        if let Some(index) = words.iter().position(|word| self.accept(word)) {
            return Ok(meanings[index]);
        }
        let (word, span) = self.word();
        Err(CommandError::new(span, format!("expected {}", words.join(" or ")))
            .suggest(word, words))
    }

    /// Consumes the longest expression that comes next.
    pub fn expr(&mut self) -> Result<Expr, CommandError> {
        let expr = expr::parse(self.line, self.position, self.labels)?;
        self.position = expr.span.end;
        Ok(expr)
    }

    /// Consumes an expression that is to be evaluated once, when the command runs.
    pub fn operand(&mut self) -> Result<Operand, CommandError> {
        Ok(Operand { expr: self.expr()? })
    }

    /// An operand that ends at white space, so that `-4 -1` is two of them.
    pub fn one_word_operand(&mut self) -> Result<Operand, CommandError> {
        let start = self.position;
        let (_, word_span) = self.word();
        let expr = expr::parse(&self.line[..word_span.end], start, self.labels)?;
        self.position = expr.span.end;
        Ok(Operand { expr })
    }

    /// An operand that names a cell: `3`, a label, or, as people say it, `cell 3`.
    pub fn cell_operand(&mut self) -> Result<Operand, CommandError> {
        let mut words = self.unread().split_whitespace();
        if words.next() == Some("cell")
            && words.next().is_some_and(|word| word.parse::<i64>().is_ok())
        {
            self.word();
        }
        self.operand()
    }

    /// `if EXPR`, if that comes next.
    pub fn condition(&mut self) -> Result<Option<Expr>, CommandError> {
        if self.accept("if") { self.expr().map(Some) } else { Ok(None) }
    }

    /// A location in the program: `LINE`, `LINE:COLUMN`, or `/TEXT/`, which is just after the first
    /// TEXT.
    pub fn location(&mut self) -> Result<Location, CommandError> {
        if let Some(after_slash) = self.unread().strip_prefix('/') {
            return self.text_location(after_slash);
        }
        let (word, span) = self.word();
        let (line, column) = word.split_once(':').unwrap_or((word, "1"));
        match (line.parse(), column.parse()) {
            (Ok(line @ 1..), Ok(column @ 1..)) => {
                Ok(Location { kind: LocationKind::Position(Position { line, column }), span })
            }
            _ => Err(CommandError::new(span, "expected a line, or line:column, both from 1")),
        }
    }

    /// Consumes `/TEXT/`, given the rest of the line after the first slash. The text may contain
    /// slashes: it ends at the first one that is followed by `if` or by the end of the line.
    fn text_location(&mut self, after_slash: &str) -> Result<Location, CommandError> {
        let is_closing_slash =
            |&index: &usize| matches!(first_word(&after_slash[index + 1..]), ("" | "if", _));
        let text_length =
            after_slash.match_indices('/').map(|(index, _)| index).find(is_closing_slash);
        // With no closing slash, the error points at the opening one.
        let length_with_slashes = text_length.map_or(1, |length| length + 2);
        let (_, span) = self.consume(&self.unread()[..length_with_slashes]);
        match text_length {
            Some(length @ 1..) => Ok(Location {
                kind: LocationKind::AfterText(after_slash[..length].to_owned()),
                span,
            }),
            _ => Err(CommandError::new(span, "expected some text between two slashes")),
        }
    }

    /// Consumes all that follows the next space, exactly as typed. If that is nothing, the error
    /// says that `description` was expected.
    pub fn rest_of_line(&mut self, description: &str) -> Result<Spanned<'a>, CommandError> {
        let mut rest = self.line[self.position..].chars();
        // Skip the one space that separates the text from what came before.
        rest.next();
        let span = self.line.len() - rest.as_str().len()..self.line.len();
        self.position = span.end;
        match rest.as_str() {
            "" => Err(CommandError::new(span, format!("expected {description}"))),
            text => Ok((text, span)),
        }
    }
}
