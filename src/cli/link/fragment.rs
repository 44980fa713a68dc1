//! Parses and writes a link's fragment: the text after the `#` in an address.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use super::Link;
use crate::source::Diagnostic;
use crate::vm::with_commas;

/// The most characters in a fragment. Every browser takes twice as many.
const MAX_LENGTH: usize = 500_000;

/// An error quotes this many characters of an unknown field's name.
const QUOTED_KEY_LENGTH: usize = 20;

/// The characters that are percent-encoded: all but those that mail and chat programs leave alone.
/// `+` is encoded, because some of them would take it for a space.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b',')
    .remove(b':')
    .remove(b';')
    .remove(b'~');

fn broken_link(why: String) -> Diagnostic {
    Diagnostic::new(format!("this link is broken: {why}"))
        .help("it may have been cut short or changed on its way; ask for it again, or for the file")
}

fn check_length(fragment: &str) -> Result<(), Diagnostic> {
    if fragment.len() <= MAX_LENGTH {
        return Ok(());
    }
    let length = with_commas(fragment.len() as u64);
    let most = with_commas(MAX_LENGTH as u64);
    Err(Diagnostic::new(format!("this link has {length} characters, and the most is {most}"))
        .help("pass the program on as a file"))
}

/// Decodes the value of the field `key`.
fn decode_bytes(key: &str, value: &str) -> Result<Vec<u8>, Diagnostic> {
    let starts_with_two_hex_digits =
        |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    if !value.split('%').skip(1).all(starts_with_two_hex_digits) {
        return Err(broken_link(format!(
            "`{key}` has a % without two hex digits; a real one is %25"
        )));
    }
    Ok(percent_decode_str(value).collect())
}

fn decode_text(key: &str, value: &str) -> Result<String, Diagnostic> {
    String::from_utf8(decode_bytes(key, value)?)
        .map_err(|_| broken_link(format!("`{key}` is not UTF-8")))
}

impl Link {
    /// Parses a fragment, without its `#`. Unlike in a web form, a `+` is never a space.
    pub fn parse(fragment: &str) -> Result<Self, Diagnostic> {
        check_length(fragment)?;
        let mut link = Self::default();
        for field in fragment.split('&').filter(|field| !field.is_empty()) {
            let (key, value) = field.split_once('=').unwrap_or((field, ""));
            // Each arm stores the value. `replace` returns the earlier value, if there was one.
            let is_repeated = match key {
                "name" => link.name.replace(decode_text(key, value)?).is_some(),
                "program" => link.program.replace(decode_text(key, value)?.into()).is_some(),
                "input" => link.input.replace(decode_bytes(key, value)?).is_some(),
                "expect" => link.expect.replace(decode_bytes(key, value)?).is_some(),
                "args" => link.args.replace(decode_text(key, value)?).is_some(),
                "learn" => link.learn.replace(decode_text(key, value)?).is_some(),
                // A debugger command to execute. There may be any number of these.
                "ex" => {
                    link.commands.push(decode_text(key, value)?);
                    false
                }
                _ => {
                    let start: String = key.chars().take(QUOTED_KEY_LENGTH).collect();
                    return Err(broken_link(format!("it has a field `{start}`")).help(
                        "the fields are name, program, input, expect, args, ex and learn; a real & is %26",
                    ));
                }
            };
            if is_repeated {
                return Err(broken_link(format!("it has `{key}` twice")));
            }
        }
        Ok(link)
    }

    /// Writes the fragment. The name comes last, so that a link which has been cut short can be
    /// recognised by its missing name.
    pub fn fragment(&self) -> Result<String, Diagnostic> {
        let mut fields = vec![
            ("learn", self.learn.as_deref().map(str::as_bytes)),
            ("program", self.program.as_deref()),
            ("input", self.input.as_deref()),
            ("expect", self.expect.as_deref()),
            ("args", self.args.as_deref().map(str::as_bytes)),
        ];
        fields.extend(self.commands.iter().map(|line| ("ex", Some(line.as_bytes()))));
        fields.push(("name", self.name.as_deref().map(str::as_bytes)));
        let mut encoded = Vec::new();
        for (key, value) in fields {
            if let Some(value) = value {
                encoded.push(format!("{key}={}", percent_encode(value, ESCAPED)));
            }
        }
        let fragment = encoded.join("&");
        check_length(&fragment)?;
        Ok(fragment)
    }
}
