//! Changes parts of a file's text, and leaves every other byte as it is.
//!
//! Encoding the whole text again would lose mixed line ends, a byte order mark and malformed bytes.
//! So only the new text is encoded, and it is put between bytes that are copied from the old file.

use std::ops::Range;

use super::decode::{Decoding, Encoding, decodings};
use super::text::{Offset, Source};

/// An edit of a source: `text` takes the place of `range`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub range: Range<Offset>,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpliceError {
    /// The bytes do not decode to the text: the file has changed, or its emoji were garbled and
    /// were repaired on loading.
    TextMismatch,
    /// The file's encoding lacks a character of the new text.
    Unencodable(Encoding),
}

impl std::fmt::Display for SpliceError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::TextMismatch => formatter.write_str("its text is not what is shown here"),
            Self::Unencodable(encoding) => {
                write!(formatter, "{encoding} cannot hold the new text, but UTF-8 can")
            }
        }
    }
}

/// The text after the splices, which must be in order and must not overlap.
pub fn splice_text(text: &str, splices: &[Splice]) -> String {
    let mut result = String::new();
    let mut copied_up_to = 0;
    for splice in splices {
        result += &text[copied_up_to..splice.range.start.index()];
        result += &splice.text;
        copied_up_to = splice.range.end.index();
    }
    result + &text[copied_up_to..]
}

/// Makes the splices in `bytes`, the file that `text` was decoded from, and returns the new file.
/// The new text gets the file's own encoding and line ends. `named_encoding` is the one that the
/// user has named, or `None` to detect it.
pub fn splice_bytes(
    bytes: &[u8],
    named_encoding: Option<Encoding>,
    text: &str,
    splices: &[Splice],
) -> Result<Vec<u8>, SpliceError> {
    let decoding = find_decoding(bytes, named_encoding, text).ok_or(SpliceError::TextMismatch)?;
    let encoding = decoding.encoding.with_byte_order_of(bytes);
    let line_end = first_line_end(&decoding.text);

    // Each character's offset in the text is paired with its index in the file. The splices are in
    // order, so one pass over the pairs serves them all.
    let starts = encoding.character_starts(bytes);
    let text_offsets = text.char_indices().map(|(offset, _)| offset);
    let file_indices = skip_lf_of_crlf(&decoding.text, &starts);
    let mut pairs = text_offsets.zip(file_indices).peekable();
    let mut index_in_file = |offset: Offset| {
        while pairs.next_if(|&(in_text, _)| in_text < offset.index()).is_some() {}
        pairs.peek().map_or(bytes.len(), |&(_, in_file)| in_file)
    };

    let mut result = Vec::new();
    let mut copied_up_to = 0;
    for splice in splices {
        result.extend(&bytes[copied_up_to..index_in_file(splice.range.start)]);
        result.extend(encoding.encode(&splice.text.replace('\n', line_end)));
        copied_up_to = index_in_file(splice.range.end);
    }
    result.extend(&bytes[copied_up_to..]);

    // A character that the encoding lacks is written as other text, so read the result back to
    // check.
    if find_decoding(&result, Some(encoding), &splice_text(text, splices)).is_none() {
        return Err(SpliceError::Unencodable(encoding));
    }
    Ok(result)
}

/// The decoding of the bytes that gives this text, once its line ends are made `\n`.
fn find_decoding(bytes: &[u8], named_encoding: Option<Encoding>, text: &str) -> Option<Decoding> {
    decodings(bytes, named_encoding).find(|decoding| Source::new("", &decoding.text).text() == text)
}

/// The kind of line end that comes first in a text, or `\n` if it has none.
fn first_line_end(text: &str) -> &'static str {
    let rest = text.find(['\r', '\n']).map_or("", |index| &text[index..]);
    if rest.starts_with("\r\n") {
        "\r\n"
    } else if rest.starts_with('\r') {
        "\r"
    } else {
        "\n"
    }
}

/// Given where each character of a text starts, leaves out the LF of every CR LF, because a
/// [`Source`] has one character for the pair.
fn skip_lf_of_crlf(text: &str, starts: &[usize]) -> impl Iterator<Item = usize> {
    let mut previous = '\0';
    text.chars().zip(starts).filter_map(move |(character, &start)| {
        let is_lf_of_crlf = previous == '\r' && character == '\n';
        previous = character;
        (!is_lf_of_crlf).then_some(start)
    })
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

    use super::*;

    /// The file after the first `old` in its text has been replaced with `new`.
    fn replace(bytes: &[u8], old: &str, new: &str) -> Result<Vec<u8>, SpliceError> {
        let source = Source::new("", decodings(bytes, None).next().unwrap().text);
        let start = source.text().find(old).unwrap();
        let splice = Splice {
            range: Offset::new(start)..Offset::new(start + old.len()),
            text: new.to_owned(),
        };
        splice_bytes(bytes, None, source.text(), &[splice])
    }

    #[test]
    fn a_splice_is_in_the_files_own_encoding_and_line_ends() {
        let encoders: [fn(&str) -> Vec<u8>; 6] = [
            |text| format!("\u{feff}{text}").replace('\n', "\r\n").into_bytes(),
            |text| text.replace('\n', "\r").into_bytes(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
            |text| {
                format!("\u{feff}{text}")
                    .chars()
                    .flat_map(|character| u32::from(character).to_be_bytes())
                    .collect()
            },
            |text| {
                let (bytes, _, _) = SHIFT_JIS.encode(text);
                bytes.into_owned()
            },
            |text| [&b"\xff"[..], text.as_bytes(), b"\xc3"].concat(),
        ];
        for encode in encoders {
            let before = encode("+ループのゾーン\n->\n.");
            assert_eq!(
                replace(&before, "->", "<\nー").unwrap(),
                encode("+ループのゾーン\n<\nー\n.")
            );
            assert_eq!(replace(&before, "+", "").unwrap(), encode("ループのゾーン\n->\n."));
            assert_eq!(replace(&before, ".", ".+").unwrap(), encode("+ループのゾーン\n->\n.+"));
        }
    }

    #[test]
    fn stray_bytes_and_mixed_line_ends_beside_a_splice_stay() {
        assert_eq!(
            replace(b"\xf0\x9f\x98\xb8\r\n\xc3+\xe2\x82\n\r", "+", "-").unwrap(),
            b"\xf0\x9f\x98\xb8\r\n\xc3-\xe2\x82\n\r"
        );
    }

    #[test]
    fn what_the_encoding_lacks_is_refused() {
        let (bytes, _, _) = WINDOWS_1252.encode("déjà vu +");
        assert!(matches!(replace(&bytes, "+", "😸"), Err(SpliceError::Unencodable(_))));
    }
}
