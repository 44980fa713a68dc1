//! Splits an expression into tokens.

use std::ops::Range;

use winnow::Parser;
use winnow::combinator::{alt, delimited, opt, preceded, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, literal, none_of, one_of, take_while};

use crate::console::error::CommandError;
use crate::vm::unescape_typed_text;

/// Longer symbols come before their prefixes, because the first that matches is taken. `=` is no
/// operator, but ends the left side of `set`.
const SYMBOLS: [&str; 25] = [
    "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "<", ">", "+", "-", "*", "/", "%", "&", "|",
    "^", "!", "~", "(", ")", "[", "]", "=",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A number, or a quoted character such as `'a'`.
    Number(i64),
    /// A keyword or a name, which may start with `$`.
    Word,
    Symbol,
    /// The end of the line.
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Range<usize>,
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The token that starts at or after the byte `offset` of a line.
pub fn token_at(line: &str, offset: usize) -> Result<Token<'_>, CommandError> {
    let mut rest = line[offset..].trim_start();
    let start = line.len() - rest.len();
    let Some(first) = rest.chars().next() else {
        return Ok(Token { kind: TokenKind::End, text: "", span: start..start });
    };
    let Ok(text) = token_text(&mut rest) else {
        let span = start..start + first.len_utf8();
        return Err(CommandError::new(span, format!("`{first}` has no meaning here")));
    };
    let span = start..start + text.len();
    let kind = match first {
        '0'..='9' => TokenKind::Number(
            parse_number(text).map_err(|message| CommandError::new(span.clone(), message))?,
        ),
        '\'' => TokenKind::Number(parse_character(text).ok_or_else(|| {
            CommandError::new(span.clone(), "quotes must hold one character")
                .help(r"for example 'a' or '\n'")
        })?),
        _ if is_word_character(first) || first == '$' => TokenKind::Word,
        _ => TokenKind::Symbol,
    };
    Ok(Token { kind, text, span })
}

/// Consumes the text of one token, without checking that a number or a quoted character is valid.
fn token_text<'a>(input: &mut &'a str) -> Result<&'a str, EmptyError> {
    let number = (
        one_of('0'..='9'),
        take_while(0.., |character| is_word_character(character) || character == ','),
    );
    // What is between the quotes. A backslash takes the next character with it, even a quote.
    let quoted = repeat::<_, _, (), _, _>(0.., alt((preceded('\\', any), none_of('\''))));
    let symbol = alt(SYMBOLS.map(literal));
    alt((
        number.take(),
        (opt('$'), take_while(1.., is_word_character)).take(),
        delimited('\'', quoted, '\'').take(),
        symbol,
    ))
    .parse_next(input)
}

/// Parses a decimal, `0x` or `0b` number. Commas may group its digits, as they do on the screen.
fn parse_number(text: &str) -> Result<i64, String> {
    if text.split(',').skip(1).any(|group| group.len() != 3) {
        return Err("a comma can only group digits in threes".to_owned());
    }
    let digits = text.to_lowercase().replace([',', '_'], "");
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, &*digits),
    };
    i64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "this number does not fit in 64 bits".to_owned(),
        _ => format!("`{text}` is not a number"),
    })
}

/// The byte or code point of a literal such as `'a'` or `'\n'`. `None` unless it holds exactly one.
fn parse_character(quoted: &str) -> Option<i64> {
    let bytes = unescape_typed_text(&quoted[1..quoted.len() - 1]).ok()?;
    if let [byte] = bytes[..] {
        return Some(byte.into());
    }
    let character: char = std::str::from_utf8(&bytes).ok()?.parse().ok()?;
    Some(u32::from(character).into())
}
