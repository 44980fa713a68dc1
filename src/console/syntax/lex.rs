//! Splits an expression into tokens.

use std::ops::Range;

use winnow::Parser;
use winnow::combinator::{alt, delimited, opt, preceded, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, literal, none_of, one_of, take_while};

use crate::console::error::CommandError;
use crate::vm::unescape;

/// Longer symbols come before their prefixes.
const SYMBOLS: [&str; 25] = [
    "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "<", ">", "+", "-", "*", "/", "%", "&", "|",
    "^", "!", "~", "(", ")", "[", "]", "=",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number(i64),
    Word,
    Symbol,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Range<usize>,
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The token that starts at or after the byte `from` of a line.
pub fn token(line: &str, from: usize) -> Result<Token<'_>, CommandError> {
    let mut rest = line[from..].trim_start();
    let start = line.len() - rest.len();
    let Some(first) = rest.chars().next() else {
        return Ok(Token { kind: Kind::End, text: "", span: start..start });
    };
    let Ok(text) = lexeme(&mut rest) else {
        let span = start..start + first.len_utf8();
        return Err(CommandError::new(span, format!("`{first}` has no meaning here")));
    };
    let span = start..start + text.len();
    let kind = match first {
        '0'..='9' => {
            Kind::Number(number(text).map_err(|why| CommandError::new(span.clone(), why))?)
        }
        '\'' => Kind::Number(character(text).ok_or_else(|| {
            CommandError::new(span.clone(), "quotes must hold one character")
                .help(r"for example 'a' or '\n'")
        })?),
        _ if is_word_character(first) || first == '$' => Kind::Word,
        _ => Kind::Symbol,
    };
    Ok(Token { kind, text, span })
}

fn lexeme<'a>(input: &mut &'a str) -> Result<&'a str, EmptyError> {
    let number = (one_of('0'..='9'), take_while(0.., |c| is_word_character(c) || c == ','));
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

/// Digits may be grouped, as the screen groups them.
fn number(text: &str) -> Result<i64, String> {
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

fn character(quoted: &str) -> Option<i64> {
    let bytes = unescape(&quoted[1..quoted.len() - 1]).ok()?;
    if let [byte] = bytes[..] {
        return Some(byte.into());
    }
    let character: char = std::str::from_utf8(&bytes).ok()?.parse().ok()?;
    Some(u32::from(character).into())
}
