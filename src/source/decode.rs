//! Works out which encodings a file could be in, and decodes and encodes text.
//!
//! A *decoding* is the text that a file's bytes give in one encoding. A *byte order mark* (BOM) is
//! U+FEFF at the start of a file, and tells which form of Unicode follows. A *code page* is an
//! encoding from before Unicode, such as Windows-1252 or Shift-JIS.
//!
//! Unless the user names an encoding, the first of these rules that fits decides:
//!
//! 1. A BOM gives the encoding.
//! 2. Bytes that pair up into ASCII characters or emoji are UTF-16, with UTF-8 as the alternative.
//! 3. ASCII with the escape sequence that starts Japanese text is ISO-2022-JP, with UTF-8 as the
//!    alternative.
//! 4. Bytes that are valid UTF-8, or nearly so, are UTF-8.
//! 5. Anything else is in a code page, which has to be guessed.
//!
//! A wrong guess can change a program, because in some code pages the second byte of a character
//! can be `[` or `]`. For example, the bytes `2b 83 5b 81 5b 2e` are `+ゼー.` in Shift-JIS, with two
//! commands, but have two `[` as well in Windows-1252. So [`decodings`] gives the guess first and
//! then the alternatives, and the caller takes the first one that parses.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, GBK, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Detection looks at no more than this, so that large files open at once.
const MAX_SAMPLE_BYTES: usize = 64 * 1024;
const UTF_32_BOMS: [[u8; 4]; 2] = [[0xff, 0xfe, 0, 0], [0, 0, 0xfe, 0xff]];
const BOM: &str = "\u{feff}";
/// The bytes that start a character of two bytes or more in UTF-8.
const UTF_8_LEAD_BYTES: RangeInclusive<u8> = 0xc2..=0xf4;
/// The escape sequence with which ISO-2022-JP switches from ASCII to Japanese.
const ISO_2022_JP_ESCAPE: &[u8] = b"\x1b$B";
/// The blocks of Unicode that hold all the commands of Boop, the language that is written in emoji.
const EMOJI: RangeInclusive<char> = '\u{1f300}'..='\u{1f64f}';
/// The two Japanese syllabaries.
const KANA: RangeInclusive<char> = 'ぁ'..='ー';

/// A way to store text as bytes. It parses from a name such as `utf-16` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Scheme);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    /// An encoding of the web's Encoding Standard, which `encoding_rs` implements.
    Web(&'static encoding_rs::Encoding),
    /// UTF-16 in whichever byte order the file turns out to have.
    Utf16,
    /// UTF-32, which some editors offer though the web does not. `None` means whichever byte order
    /// the file turns out to have.
    Utf32(Option<ByteOrder>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ByteOrder {
    Little,
    Big,
}

impl Encoding {
    pub fn utf8() -> Self {
        Self(Scheme::Web(UTF_8))
    }

    /// Whether it is UTF-8, UTF-16 or UTF-32, and not a code page.
    pub fn is_unicode(self) -> bool {
        match self.0 {
            Scheme::Web(web) => web == UTF_8 || is_utf16(web),
            Scheme::Utf16 | Scheme::Utf32(_) => true,
        }
    }

    /// Whether a byte below 0x30, such as `!`, always stands for itself. A higher one may be the
    /// second byte of another character.
    pub fn keeps_low_ascii(self) -> bool {
        matches!(self.0, Scheme::Web(web) if web.is_ascii_compatible())
    }

    /// This encoding in the byte order that a file has. Only UTF-16 and UTF-32 can change.
    pub(super) fn with_byte_order_of(self, bytes: &[u8]) -> Self {
        let from_bom = encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        let utf16_from_bom = from_bom.filter(|encoding| is_utf16(encoding));
        Self(match self.0 {
            Scheme::Utf32(Some(_)) => self.0,
            Scheme::Utf32(None) => Scheme::Utf32(Some(guess_utf32_order(bytes))),
            Scheme::Utf16 => {
                Scheme::Web(utf16_from_bom.or_else(|| guess_utf16(bytes)).unwrap_or(UTF_16LE))
            }
            // A BOM overrules the order that was named. Read the other way round it would be
            // U+FFFE, which is no character.
            Scheme::Web(web) if is_utf16(web) => Scheme::Web(utf16_from_bom.unwrap_or(web)),
            Scheme::Web(_) => self.0,
        })
    }

    /// The bytes of a text. A character that the encoding lacks comes out as other text, such as
    /// `&#233;`. Call [`Self::with_byte_order_of`] first.
    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        match self.0 {
            Scheme::Utf32(Some(ByteOrder::Big)) => {
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect()
            }
            Scheme::Utf32(_) => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            // encoding_rs decodes UTF-16, but cannot encode it.
            Scheme::Web(web) if web == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Scheme::Web(web) if web == UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Scheme::Utf16 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Scheme::Web(web) => {
                let (bytes, _, _) = web.encode(text);
                bytes.into_owned()
            }
        }
    }

    /// For each character of a file's text, the index of its first byte in the file. A BOM is not
    /// counted as a character. Call [`Self::with_byte_order_of`] first.
    pub(super) fn character_starts(self, bytes: &[u8]) -> Vec<usize> {
        /// Room for all the text that one byte can complete, since the decoder never grows the
        /// string that it writes to.
        const DECODED_CAPACITY: usize = 64;
        let bom = self.encode(BOM);
        let has_bom = self.is_unicode() && bytes.starts_with(&bom);
        let mut start = if has_bom { bom.len() } else { 0 };
        let Scheme::Web(web) = self.0 else {
            // Every character of UTF-32 takes four bytes.
            return (start..bytes.len()).step_by(4).collect();
        };

        // Feed the decoder one byte at a time, and see which bytes complete a character.
        let code_unit_bytes = self.encode(" ").len();
        let mut decoder = web.new_decoder_without_bom_handling();
        let mut starts = Vec::new();
        let mut decoded = String::with_capacity(DECODED_CAPACITY);
        for end in start + 1..=bytes.len() {
            let byte = bytes[end - 1];
            let is_last = end == bytes.len();
            decoded.clear();
            let _ = decoder.decode_to_string(&[byte], &mut decoded, is_last);
            if decoded.is_empty() {
                continue;
            }
            starts.push(start);
            // A second character comes out when this code unit (a byte, or two in UTF-16) shows the
            // first to be malformed. In UTF-8, the 41 of `c3 41` gives both U+FFFD and `A`.
            for _ in decoded.chars().skip(1) {
                starts.push(end - code_unit_bytes);
            }
            // A lead byte that cuts a character short gives U+FFFD for it, and starts the next one,
            // as the second `c3` of `c3 c3 a9` does.
            let starts_next_character = decoded.ends_with(char::REPLACEMENT_CHARACTER)
                && web == UTF_8
                && UTF_8_LEAD_BYTES.contains(&byte)
                && !is_last;
            start = if starts_next_character { end - 1 } else { end };
        }
        starts
    }
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.to_lowercase();
        if ["utf32", "utf32le", "utf32be", "ucs4"].contains(&name.replace('-', "").as_str()) {
            return Ok(Self(Scheme::Utf32(None)));
        }
        // These are common names that `encoding_rs` lacks, or takes to mean one byte order.
        let label = match name.as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf16" | "utf-16" | "ucs-2" | "unicode" => return Ok(Self(Scheme::Utf16)),
            "utf16le" | "utf-16-le" => "utf-16le",
            "utf16be" | "utf-16-be" => "utf-16be",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .map(|web| Self(Scheme::Web(web)))
            .ok_or_else(|| {
                "not a known encoding; try utf-8, utf-16, utf-32, windows-1252, shift_jis or gbk"
                    .to_owned()
            })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self.0 {
            Scheme::Web(web) => web.name(),
            Scheme::Utf16 => "UTF-16",
            Scheme::Utf32(_) => "UTF-32",
        })
    }
}

/// The text that a file's bytes give in one encoding.
#[derive(Debug)]
pub struct Decoding {
    pub encoding: Encoding,
    pub text: String,
}

/// The likeliest decoding of a file, and then any others in which its bytes are valid. There is
/// always at least one, and only one if the user has given a `named_encoding`.
pub fn decodings(bytes: &[u8], named_encoding: Option<Encoding>) -> impl Iterator<Item = Decoding> {
    let encodings = match named_encoding {
        Some(encoding) => vec![encoding],
        None if UTF_32_BOMS.iter().any(|bom| bytes.starts_with(bom)) => {
            vec![Encoding(Scheme::Utf32(None))]
        }
        None => likely_encodings(bytes).into_iter().map(Scheme::Web).map(Encoding).collect(),
    };
    encodings.into_iter().enumerate().filter_map(move |(rank, encoding)| {
        let (text, is_malformed) = decode(bytes, encoding);
        (rank == 0 || !is_malformed).then_some(Decoding { encoding, text })
    })
}

/// The text without any BOM, and whether any of it was malformed. UTF-32 is never reported as
/// malformed, as it is never one of several guesses.
fn decode(bytes: &[u8], encoding: Encoding) -> (String, bool) {
    let Encoding(scheme) = encoding.with_byte_order_of(bytes);
    match scheme {
        Scheme::Web(web) => {
            let (text, is_malformed) = web.decode_with_bom_removal(bytes);
            (text.into_owned(), is_malformed)
        }
        Scheme::Utf32(order) => {
            let mut text: String = decode_utf32(bytes, order.unwrap_or(ByteOrder::Little))
                .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
                .collect();
            if text.starts_with(BOM) {
                text.remove(0);
            }
            (text, false)
        }
        Scheme::Utf16 => unreachable!("its byte order has been chosen"),
    }
}

fn is_utf16(encoding: &encoding_rs::Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// The encodings to try, likeliest first, by the rules at the top of this file.
fn likely_encodings(bytes: &[u8]) -> Vec<&'static encoding_rs::Encoding> {
    if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(bytes) {
        return vec![encoding];
    }
    if let Some(encoding) = guess_utf16(bytes) {
        return vec![encoding, UTF_8];
    }
    if memchr::memmem::find(bytes, ISO_2022_JP_ESCAPE).is_some() && bytes.is_ascii() {
        return vec![ISO_2022_JP, UTF_8];
    }
    if is_mostly_utf8(bytes) {
        return vec![UTF_8];
    }
    let guess = guess_code_page(bytes);
    // Only Shift-JIS, GBK and Big5 can have an ASCII command as the second byte of a character. All
    // other code pages give the same commands, so Windows-1252 stands for them.
    let alternatives = [WINDOWS_1252, SHIFT_JIS, GBK, BIG5];
    let alternatives = alternatives.into_iter().filter(|&encoding| encoding != guess);
    std::iter::once(guess).chain(alternatives).collect()
}

/// Guesses from a sample that starts just before the first byte that is not ASCII.
fn guess_code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    const LEADING_ASCII_BYTES: usize = 16;
    let start = encoding_rs::Encoding::ascii_valid_up_to(bytes).saturating_sub(LEADING_ASCII_BYTES);
    let end = bytes.len().min(start + MAX_SAMPLE_BYTES);
    let sample = &bytes[start..end];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, end == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);

    // The detector expects prose. A few words among brackets need two more rules: kana are
    // hardly ever an accident, and East Asian text has non-ASCII bytes next to each other.
    let (japanese, is_malformed) = SHIFT_JIS.decode_without_bom_handling(sample);
    let kana_count = if is_malformed {
        0
    } else {
        japanese.chars().filter(|character| KANA.contains(character)).count()
    };
    let has_non_ascii_pair =
        sample.windows(2).any(|pair| !pair[0].is_ascii() && !pair[1].is_ascii());
    if guess.is_single_byte() && kana_count >= 2 {
        SHIFT_JIS
    } else if !guess.is_single_byte() && kana_count == 0 && !has_non_ascii_pair {
        WINDOWS_1252
    } else {
        guess
    }
}

/// UTF-8 with a few stray bytes is still UTF-8: a code page would destroy its emoji.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let mut valid_non_ascii_characters = 0;
    let mut invalid_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars().filter(|character| !character.is_ascii()) {
            if EMOJI.contains(&character) {
                return true;
            }
            valid_non_ascii_characters += 1;
        }
        invalid_bytes += chunk.invalid().len();
    }
    valid_non_ascii_characters > 2 * invalid_bytes
}

/// Recognises UTF-16 that has no BOM, and gives its byte order. In the right order, many of its
/// 16-bit units are ASCII or half of an emoji, and in the wrong order few are.
fn guess_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    /// The high byte of the first unit of an emoji such as Boop's. That of ASCII is 0.
    const EMOJI_HIGH_BYTE: u8 = 0xd8;
    let (units, odd_byte) = bytes[..bytes.len().min(MAX_SAMPLE_BYTES)].as_chunks::<2>();
    if !odd_byte.is_empty() || units.len() < 2 {
        return None;
    }
    let count_typical = |read: fn([u8; 2]) -> u16| {
        units.iter().filter(|&&unit| is_typical_utf16_unit(read(unit))).count()
    };
    let little_endian = count_typical(u16::from_le_bytes);
    let big_endian = count_typical(u16::from_be_bytes);
    // Two Brainfuck commands in one unit are a sign of 8-bit text that merely has NULs in it.
    let is_command = |byte: &u8| b"+-<>[].,;~".contains(byte);
    let command_pairs = units.iter().filter(|unit| unit.iter().all(is_command)).count();

    let evidence_for = little_endian.max(big_endian);
    let evidence_against = little_endian.min(big_endian) + command_pairs;
    let has_utf16_high_bytes =
        units.iter().any(|unit| unit.contains(&0) || unit.contains(&EMOJI_HIGH_BYTE));
    let is_at_least_a_third_typical = evidence_for * 3 >= units.len();
    if !has_utf16_high_bytes || !is_at_least_a_third_typical || evidence_for <= 4 * evidence_against
    {
        return None;
    }
    Some(if little_endian > big_endian { UTF_16LE } else { UTF_16BE })
}

fn is_typical_utf16_unit(unit: u16) -> bool {
    let is_ascii_text = matches!(unit, 0x09..=0x0d | 0x20..=0x7e);
    let is_half_of_emoji = matches!(unit, 0xd83d | 0xdc00..=0xde4f);
    is_ascii_text || is_half_of_emoji
}

/// The byte order in which more of the file is valid. In the wrong one, hardly any of it is.
fn guess_utf32_order(bytes: &[u8]) -> ByteOrder {
    let valid = |order| decode_utf32(bytes, order).take(MAX_SAMPLE_BYTES).flatten().count();
    if valid(ByteOrder::Big) > valid(ByteOrder::Little) {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    }
}

/// An item for every four bytes, which is `None` if they are not a character.
fn decode_utf32(bytes: &[u8], order: ByteOrder) -> impl Iterator<Item = Option<char>> {
    let read = if order == ByteOrder::Big { u32::from_be_bytes } else { u32::from_le_bytes };
    let (units, _) = bytes.as_chunks::<4>();
    units.iter().map(move |&unit| char::from_u32(read(unit)))
}
