//! Reads a command line from left to right.

use std::ops::Range;

use super::expr;
use super::lex::is_word_character;
use super::operand::{Operand, Place, Spot};
use crate::console::error::CommandError;
use crate::debugger::{Debugger, Expr, Labels, Marks};
use crate::source::Position;

/// Some of the line, and which bytes that is.
pub type Spanned<'a> = (&'a str, Range<usize>);

/// What comes first in a text, up to any white space.
pub fn first_word(text: &str) -> Spanned<'_> {
    let start = text.len() - text.trim_start().len();
    let word = text.split_whitespace().next().unwrap_or_default();
    (word, start..start + word.len())
}

pub struct Arguments<'a> {
    line: &'a str,
    at: usize,
    pub labels: &'a Labels,
    pub marks: &'a Marks,
}

impl<'a> Arguments<'a> {
    pub fn new(line: &'a str, debugger: &'a Debugger) -> Self {
        Self { line, at: 0, labels: debugger.labels(), marks: debugger.marks() }
    }

    pub fn unread(&self) -> &'a str {
        self.line[self.at..].trim_start()
    }

    /// What comes next, up to any white space.
    pub fn peek(&self) -> &'a str {
        first_word(self.unread()).0
    }

    /// The letters and digits that come next.
    pub fn peek_name(&self) -> &'a str {
        self.unread().split(|character| !is_word_character(character)).next().unwrap_or_default()
    }

    fn take(&mut self, text: &'a str) -> Spanned<'a> {
        let start = self.line.len() - self.unread().len();
        self.at = start + text.len();
        (text, start..self.at)
    }

    pub fn word(&mut self) -> Spanned<'a> {
        self.take(self.peek())
    }

    /// Takes a keyword if it comes next, and says whether it did.
    pub fn accept(&mut self, keyword: &'a str) -> bool {
        let is_next = self.peek_name() == keyword;
        if is_next {
            self.take(keyword);
        }
        is_next
    }

    pub fn symbol(&mut self, symbol: &'a str) -> Result<(), CommandError> {
        if !self.unread().starts_with(symbol) {
            return Err(CommandError::new(self.word().1, format!("expected `{symbol}`")));
        }
        self.take(symbol);
        Ok(())
    }

    pub fn optional<T>(
        &mut self,
        parser: fn(&mut Self) -> Result<T, CommandError>,
    ) -> Result<Option<T>, CommandError> {
        (!self.unread().is_empty()).then(|| parser(self)).transpose()
    }

    pub fn finish(&mut self) -> Result<(), CommandError> {
        match self.word() {
            ("", _) => Ok(()),
            (word, span) if word.starts_with('=') => {
                Err(CommandError::new(span, "`=` does not compare").help("did you mean `==`?"))
            }
            (word, span) => Err(CommandError::new(span, format!("did not expect `{word}`"))),
        }
    }

    /// The meaning of whichever of the words comes next.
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

    pub fn expr(&mut self) -> Result<Expr, CommandError> {
        let expr = expr::parse(self.line, self.at, self.labels)?;
        self.at = expr.span.end;
        Ok(expr)
    }

    pub fn operand(&mut self) -> Result<Operand, CommandError> {
        self.expr().map(Operand)
    }

    /// An operand that ends at white space, so that `-4 -1` is two of them.
    pub fn one_word_operand(&mut self) -> Result<Operand, CommandError> {
        let start = self.at;
        let end = self.word().1.end;
        let expr = expr::parse(&self.line[..end], start, self.labels)?;
        self.at = expr.span.end;
        Ok(Operand(expr))
    }

    /// `3`, a label, or, as people say it, `cell 3`.
    pub fn cell(&mut self) -> Result<Operand, CommandError> {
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
        self.accept("if").then(|| self.expr()).transpose()
    }

    /// `L`, `L:C`, or `/TEXT/`. The text may have slashes in it, and ends at the first one that
    /// leaves nothing but a condition.
    pub fn place(&mut self) -> Result<Place, CommandError> {
        if let Some(rest) = self.unread().strip_prefix('/') {
            let is_end = |&at: &usize| matches!(first_word(&rest[at + 1..]).0, "" | "if");
            let length = rest.match_indices('/').map(|found| found.0).find(is_end);
            let (_, span) = self.take(&self.unread()[..length.map_or(1, |length| length + 2)]);
            return match length {
                Some(length @ 1..) => {
                    Ok(Place { spot: Spot::After(rest[..length].to_owned()), span })
                }
                _ => Err(CommandError::new(span, "expected some text between two slashes")),
            };
        }
        let (word, span) = self.word();
        let (line, column) = word.split_once(':').unwrap_or((word, "1"));
        match (line.parse(), column.parse()) {
            (Ok(line @ 1..), Ok(column @ 1..)) => {
                Ok(Place { spot: Spot::At(Position { line, column }), span })
            }
            _ => Err(CommandError::new(span, "expected a line, or line:column, both from 1")),
        }
    }

    /// All that follows the one space after the command.
    pub fn rest(&mut self, what: &str) -> Result<Spanned<'a>, CommandError> {
        let mut rest = self.line[self.at..].chars();
        rest.next();
        let span = self.line.len() - rest.as_str().len()..self.line.len();
        self.at = span.end;
        match rest.as_str() {
            "" => Err(CommandError::new(span, format!("expected {what}"))),
            text => Ok((text, span)),
        }
    }
}
