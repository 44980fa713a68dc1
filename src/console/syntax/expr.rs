//! Parses expressions, which have C's operators and precedences.
//!
//! The method is *precedence climbing*. Each binary operator has a precedence, which is higher if
//! it binds more tightly. To parse at a minimum precedence, read one operand, and then keep taking
//! operators of at least that precedence. The right side of each is parsed with a minimum one
//! higher than the operator's own.
//!
//! In `1 - 2 * 3 - 4`, the first `-` has precedence 9, so its right side is parsed with a minimum
//! of 10. That takes `2 * 3` and stops before the second `-`. The result is `(1 - (2 * 3)) - 4`.
//!
//! A *label* is a name for a cell, and stands for that cell's value.

use std::ops::Range;

use super::lex::{Token, TokenKind, token_at};
use crate::console::error::CommandError;
use crate::debugger::{Binary, Count, Expr, Labels, Node, Unary, WordMeaning};

/// The words that have a fixed meaning in an expression.
pub const KEYWORDS: [&str; 3] = ["cell", "pointer", "step"];

/// The names for how much the program has read or written. A label with the same name hides one
/// of these, but `$input` and its like always mean the count.
const COUNTS: [(&str, Count); 4] = [
    ("input", Count::InputBytes),
    ("output", Count::OutputBytes),
    ("input_bits", Count::InputBits),
    ("output_bits", Count::OutputBits),
];

/// This and `MAX_TOKENS` bound the recursion in parsing, evaluating and dropping an expression.
const MAX_NESTING: usize = 64;
const MAX_TOKENS: usize = 500;

/// A minimum precedence that every operator meets.
const ANY_PRECEDENCE: u8 = 0;

/// Each operator's symbol, its meaning and its precedence.
const BINARY_OPERATORS: [(&str, Binary, u8); 18] = [
    ("||", Binary::Or, 1),
    ("&&", Binary::And, 2),
    ("|", Binary::BitOr, 3),
    ("^", Binary::BitXor, 4),
    ("&", Binary::BitAnd, 5),
    ("==", Binary::Equal, 6),
    ("!=", Binary::NotEqual, 6),
    ("<", Binary::Less, 7),
    ("<=", Binary::LessOrEqual, 7),
    (">", Binary::Greater, 7),
    (">=", Binary::GreaterOrEqual, 7),
    ("<<", Binary::ShiftLeft, 8),
    (">>", Binary::ShiftRight, 8),
    ("+", Binary::Add, 9),
    ("-", Binary::Subtract, 9),
    ("*", Binary::Multiply, 10),
    ("/", Binary::Divide, 10),
    ("%", Binary::Remainder, 10),
];

/// Every word that an expression can hold.
pub fn expression_words(labels: &Labels) -> impl Iterator<Item = &str> {
    let label_names = labels.iter().filter_map(|(cell, _)| labels.name_for_commands(cell));
    let counts =
        COUNTS.into_iter().map(|(name, _)| name).filter(|name| labels.cell(name).is_none());
    KEYWORDS.into_iter().chain(label_names).chain(counts)
}

/// Parses the longest expression that starts at the byte `offset` of a line.
pub fn parse(line: &str, offset: usize, labels: &Labels) -> Result<Expr, CommandError> {
    let next = token_at(line, offset)?;
    let start = next.span.start;
    let mut parser = ExprParser {
        line,
        labels,
        next,
        end: start,
        token_count: 0,
        label_dependent_words: Vec::new(),
    };
    let nesting = 0;
    let root = parser.parse_binary(ANY_PRECEDENCE, nesting)?;
    Ok(Expr {
        root,
        typed_text: line[start..parser.end].to_owned(),
        span: start..parser.end,
        label_dependent_words: parser.label_dependent_words,
    })
}

struct ExprParser<'a> {
    line: &'a str,
    labels: &'a Labels,
    /// The first token that has not been consumed.
    next: Token<'a>,
    /// Where the last consumed token ends.
    end: usize,
    token_count: usize,
    /// Each label or name from [`COUNTS`] that was used, with its place in the line. The expression
    /// keeps these so that it can still be written out correctly after the labels change.
    label_dependent_words: Vec<(Range<usize>, WordMeaning)>,
}

impl<'a> ExprParser<'a> {
    /// Consumes the next token, and returns it.
    fn advance(&mut self) -> Result<Token<'a>, CommandError> {
        self.token_count += 1;
        if self.token_count > MAX_TOKENS {
            return Err(self.error(format!("an expression can have {MAX_TOKENS} parts at most")));
        }
        self.end = self.next.span.end;
        let following = token_at(self.line, self.end)?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    /// An error that points at the next token.
    fn error(&self, message: impl Into<String>) -> CommandError {
        CommandError::new(self.next.span.clone(), message)
    }

    /// Parses operands joined by operators of at least `min_precedence`. `nesting` counts the
    /// brackets and unary operators that enclose them.
    fn parse_binary(&mut self, min_precedence: u8, nesting: usize) -> Result<Node, CommandError> {
        let mut left = self.parse_operand(nesting)?;
        while let Some(&(_, operator, precedence)) =
            BINARY_OPERATORS.iter().find(|&&(symbol, ..)| symbol == self.next.text)
            && precedence >= min_precedence
        {
            let operator_span = self.advance()?.span;
            let right = self.parse_binary(precedence + 1, nesting)?;
            left = Node::Binary(operator, operator_span, Box::new([left, right]));
        }
        Ok(left)
    }

    /// Parses an expression and the bracket that closes it.
    fn parse_enclosed(&mut self, close: &str, nesting: usize) -> Result<Node, CommandError> {
        let inner = self.parse_binary(ANY_PRECEDENCE, nesting + 1)?;
        if self.next.text != close {
            return Err(self.error(format!("expected `{close}`")));
        }
        self.advance()?;
        Ok(inner)
    }

    /// Parses a number, a name, a bracketed expression, or a unary operator with its operand.
    fn parse_operand(&mut self, nesting: usize) -> Result<Node, CommandError> {
        if nesting > MAX_NESTING {
            return Err(self.error(format!("an expression can nest {MAX_NESTING} deep at most")));
        }
        let Token { kind, text, span } = self.advance()?;
        let mut unary =
            |operator| Ok(Node::Unary(operator, Box::new(self.parse_operand(nesting + 1)?)));
        match (kind, text) {
            (TokenKind::Number(number), _) => Ok(Node::Number(number)),
            (_, "-") => unary(Unary::Negate),
            (_, "!") => unary(Unary::Not),
            (_, "~") => unary(Unary::Complement),
            (_, "+") => self.parse_operand(nesting + 1),
            (_, "(") => self.parse_enclosed(")", nesting),
            (_, "pointer") => Ok(Node::Pointer),
            (_, "step") => Ok(Node::Step),
            (_, "cell") if self.next.text == "[" => {
                self.advance()?;
                Ok(Node::Cell(Box::new(self.parse_enclosed("]", nesting)?)))
            }
            (_, "cell") => Ok(Node::Cell(Box::new(Node::Pointer))),
            (TokenKind::Word, _)
                if self.labels.cell(text).is_none()
                    && let Some(&(_, count)) =
                        COUNTS.iter().find(|&&(name, _)| name == text.trim_start_matches('$')) =>
            {
                self.label_dependent_words.push((span, WordMeaning::Count));
                Ok(Node::Count(count))
            }
            (TokenKind::Word, _) => {
                let Some(cell) = self.labels.cell(text) else {
                    return Err(CommandError::new(span, format!("`{text}` is not a label"))
                        .help("use cell, cell[N], pointer, step, or a label made with `name`")
                        .suggest(text, expression_words(self.labels)));
                };
                self.label_dependent_words.push((span, WordMeaning::Cell(cell)));
                Ok(Node::Cell(Box::new(Node::Number(cell.0))))
            }
            _ => Err(CommandError::new(span, "expected a value")
                .help("give one such as 7, 'a', cell, cell[2], pointer or step")),
        }
    }
}
