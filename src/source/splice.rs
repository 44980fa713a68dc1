//! Changes parts of a file's text, and leaves every other byte as it is.

use std::ops::Range;

use super::decode::{Encoding, readings};
use super::text::{Offset, Source};

/// Text that takes the place of some of a source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub range: Range<Offset>,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpliceError {
    /// The bytes are not the source's: the file has changed, or its text had to be repaired.
    OtherText,
    Unencodable(Encoding),
}

impl std::fmt::Display for SpliceError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::OtherText => formatter.write_str("its text is not what is shown here"),
            Self::Unencodable(encoding) => {
                write!(formatter, "{encoding} cannot hold the new text, but UTF-8 can")
            }
        }
    }
}

/// The splices must be in order, and must not overlap.
pub fn spliced_text(text: &str, splices: &[Splice]) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for splice in splices {
        result += &text[copied..splice.range.start.index()];
        result += &splice.text;
        copied = splice.range.end.index();
    }
    result + &text[copied..]
}

/// The bytes of the file that `text` was read from, with the splices made in its own encoding
/// and line ends.
pub fn spliced_bytes(
    bytes: &[u8],
    chosen: Option<Encoding>,
    text: &str,
    splices: &[Splice],
) -> Result<Vec<u8>, SpliceError> {
    let reads_as = |raw: &str, text: &str| Source::new("", raw).text() == text;
    let mut all = readings(bytes, chosen);
    let reading =
        all.find(|reading| reads_as(&reading.text, text)).ok_or(SpliceError::OtherText)?;
    let encoding = reading.encoding.settled(bytes);
    let raw = reading.text;
    let line_end = match raw.find(['\r', '\n']).map(|at| &raw[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    };
    let starts = encoding.character_starts(bytes);
    // The source has one character for a CR LF, so the LF starts nothing.
    let mut previous = '\0';
    let is_own = |&(character, _): &(char, &usize)| {
        std::mem::replace(&mut previous, character) != '\r' || character != '\n'
    };
    let own_starts = raw.chars().zip(&starts).filter(is_own).map(|(_, &start)| start);
    let mut places = text.char_indices().map(|(offset, _)| offset).zip(own_starts).peekable();
    let mut byte_at = |offset: Offset| {
        while places.next_if(|place| place.0 < offset.index()).is_some() {}
        places.peek().map_or(bytes.len(), |place| place.1)
    };
    let mut result = Vec::new();
    let mut copied = 0;
    for splice in splices {
        result.extend(&bytes[copied..byte_at(splice.range.start)]);
        result.extend(encoding.encode(&splice.text.replace('\n', line_end)));
        copied = byte_at(splice.range.end);
    }
    result.extend(&bytes[copied..]);
    let wanted = spliced_text(text, splices);
    let is_right =
        readings(&result, Some(encoding)).any(|reading| reads_as(&reading.text, &wanted));
    if is_right { Ok(result) } else { Err(SpliceError::Unencodable(encoding)) }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

    use super::*;

    fn replace(bytes: &[u8], old: &str, new: &str) -> Result<Vec<u8>, SpliceError> {
        let source = Source::new("", readings(bytes, None).next().unwrap().text);
        let start = source.text().find(old).unwrap();
        let splice = Splice {
            range: Offset::new(start)..Offset::new(start + old.len()),
            text: new.to_owned(),
        };
        spliced_bytes(bytes, None, source.text(), &[splice])
    }

    #[test]
    fn a_splice_is_in_the_files_own_encoding_and_line_ends() {
        let forms: [fn(&str) -> Vec<u8>; 6] = [
            |text| format!("\u{feff}{text}").replace('\n', "\r\n").into_bytes(),
            |text| text.replace('\n', "\r").into_bytes(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
            |text| {
                format!("\u{feff}{text}")
                    .chars()
                    .flat_map(|one| u32::from(one).to_be_bytes())
                    .collect()
            },
            |text| SHIFT_JIS.encode(text).0.into_owned(),
            |text| [&b"\xff"[..], text.as_bytes(), b"\xc3"].concat(),
        ];
        for form in forms {
            let before = form("+ループのゾーン\n->\n.");
            assert_eq!(replace(&before, "->", "<\nー").unwrap(), form("+ループのゾーン\n<\nー\n."));
            assert_eq!(replace(&before, "+", "").unwrap(), form("ループのゾーン\n->\n."));
            assert_eq!(replace(&before, ".", ".+").unwrap(), form("+ループのゾーン\n->\n.+"));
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
        let bytes = WINDOWS_1252.encode("déjà vu +").0;
        assert!(matches!(replace(&bytes, "+", "😸"), Err(SpliceError::Unencodable(_))));
    }
}
