//! Finds the ways in which a file's bytes could be text, likeliest first.

use std::fmt;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, GBK, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Detection looks at no more than this, so that large files open at once.
const SAMPLE_BYTES: usize = 1 << 16;
const UTF_32_MARKS: [[u8; 4]; 2] = [[0xff, 0xfe, 0, 0], [0, 0, 0xfe, 0xff]];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Scheme);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    Web(&'static encoding_rs::Encoding),
    /// In whichever byte order the file has.
    Utf16,
    /// Some editors offer it, though the web's encodings leave it out. With no byte order, it is
    /// the file's.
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

    pub fn is_unicode(self) -> bool {
        !matches!(self.0, Scheme::Web(web) if ![UTF_8, UTF_16LE, UTF_16BE].contains(&web))
    }

    /// Whether a byte below 0x30, such as `!`, always stands for itself.
    pub fn keeps_low_ascii(self) -> bool {
        matches!(self.0, Scheme::Web(web) if web.is_ascii_compatible())
    }

    /// With the byte order that this file has.
    pub(super) fn settled(self, bytes: &[u8]) -> Self {
        let is_utf16 = |web: &&encoding_rs::Encoding| [UTF_16LE, UTF_16BE].contains(web);
        // Read in the other order, a mark is no character, so it overrules any order that was named.
        let marked = encoding_rs::Encoding::for_bom(bytes).map(|mark| mark.0).filter(is_utf16);
        Self(match self.0 {
            Scheme::Utf32(order) => {
                Scheme::Utf32(Some(order.unwrap_or_else(|| utf32_order(bytes))))
            }
            Scheme::Utf16 => {
                Scheme::Web(marked.or_else(|| unmarked_utf16(bytes)).unwrap_or(UTF_16LE))
            }
            Scheme::Web(web) => Scheme::Web(marked.filter(|_| is_utf16(&web)).unwrap_or(web)),
        })
    }

    /// What the encoding lacks comes out as other text. It must be [settled](Self::settled).
    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        match self.0 {
            Scheme::Utf32(Some(ByteOrder::Big)) => {
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect()
            }
            Scheme::Utf32(_) => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            Scheme::Web(web) if web == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Scheme::Web(web) if web != UTF_16LE => web.encode(text).0.into_owned(),
            Scheme::Web(_) | Scheme::Utf16 => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
        }
    }

    /// The byte at which each character of a file's text starts. It must be settled.
    pub(super) fn character_starts(self, bytes: &[u8]) -> Vec<usize> {
        let mark = Some(self.encode("\u{feff}"))
            .filter(|mark| self.is_unicode() && bytes.starts_with(mark));
        let mut start = mark.map_or(0, |mark| mark.len());
        let Scheme::Web(web) = self.0 else {
            return (start..bytes.len()).step_by(4).collect();
        };
        let mut decoder = web.new_decoder_without_bom_handling();
        let mut starts = Vec::new();
        let mut text = String::with_capacity(64);
        for end in start + 1..=bytes.len() {
            let _ = decoder.decode_to_string(&bytes[end - 1..end], &mut text, end == bytes.len());
            // A byte that cuts a character short gives U+FFFD for it, and starts the next one.
            let is_cut_short = text.ends_with(char::REPLACEMENT_CHARACTER)
                && web == UTF_8
                && bytes[end - 1] >= 0xc2
                && bytes[end - 1] <= 0xf4
                && end < bytes.len();
            for (index, _) in text.drain(..).enumerate() {
                starts.push(if index == 0 { start } else { end - self.encode(" ").len() });
            }
            if starts.last().is_some_and(|&last| last >= start) {
                start = end - usize::from(is_cut_short);
            }
        }
        starts
    }
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.to_lowercase();
        let label = match name.as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf16" | "utf-16" | "ucs-2" | "unicode" => return Ok(Self(Scheme::Utf16)),
            "utf16le" | "utf-16-le" => "utf-16le",
            "utf16be" | "utf-16-be" => "utf-16be",
            wide if ["utf32", "utf32le", "utf32be", "ucs4"].contains(&&*wide.replace('-', "")) => {
                return Ok(Self(Scheme::Utf32(None)));
            }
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

/// One way to read a file.
#[derive(Debug)]
pub struct Reading {
    pub encoding: Encoding,
    pub text: String,
}

/// The likeliest reading, then any rivals. There is just one where the file leaves no doubt.
pub fn readings(bytes: &[u8], chosen: Option<Encoding>) -> impl Iterator<Item = Reading> {
    let schemes = match chosen {
        Some(encoding) => vec![encoding.0],
        None if UTF_32_MARKS.iter().any(|mark| bytes.starts_with(mark)) => {
            vec![Scheme::Utf32(None)]
        }
        None => candidates(bytes).into_iter().map(Scheme::Web).collect(),
    };
    schemes.into_iter().enumerate().filter_map(move |(rank, scheme)| {
        let (text, is_malformed) = decode(bytes, scheme);
        (rank == 0 || !is_malformed).then_some(Reading { encoding: Encoding(scheme), text })
    })
}

/// The text, and whether any of it was malformed.
fn decode(bytes: &[u8], scheme: Scheme) -> (String, bool) {
    match Encoding(scheme).settled(bytes).0 {
        Scheme::Web(web) => {
            let (text, is_malformed) = web.decode_with_bom_removal(bytes);
            (text.into_owned(), is_malformed)
        }
        Scheme::Utf32(order) => {
            let text = utf32(bytes, order.unwrap_or(ByteOrder::Little))
                .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER));
            (
                text.enumerate()
                    .filter(|&first| first != (0, '\u{feff}'))
                    .map(|(_, character)| character)
                    .collect(),
                false,
            )
        }
        Scheme::Utf16 => unreachable!("it has been settled"),
    }
}

fn candidates(bytes: &[u8]) -> Vec<&'static encoding_rs::Encoding> {
    if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(bytes) {
        return vec![encoding];
    }
    if let Some(encoding) = unmarked_utf16(bytes) {
        return vec![encoding, UTF_8];
    }
    if memchr::memmem::find(bytes, b"\x1b$B").is_some() && bytes.is_ascii() {
        return vec![ISO_2022_JP, UTF_8];
    }
    if is_mostly_utf8(bytes) {
        return vec![UTF_8];
    }
    let guess = legacy_guess(bytes);
    // Only these can hide an ASCII command in a second byte; other pages agree on commands.
    let rivals = [WINDOWS_1252, SHIFT_JIS, GBK, BIG5];
    let rivals = rivals.into_iter().filter(|&rival| rival != guess);
    std::iter::once(guess).chain(rivals).collect()
}

fn legacy_guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let start = encoding_rs::Encoding::ascii_valid_up_to(bytes).saturating_sub(16);
    let end = bytes.len().min(start + SAMPLE_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..end], end == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);

    // The detector expects prose. A few words among brackets need two more rules: kana are
    // hardly ever an accident, and East Asian text has high bytes next to each other.
    let sample = &bytes[start..end];
    let (japanese, is_malformed) = SHIFT_JIS.decode_without_bom_handling(sample);
    let kana =
        japanese.chars().filter(|symbol| !is_malformed && ('ぁ'..='ー').contains(symbol)).count();
    let has_high_pair = sample.windows(2).any(|pair| !pair[0].is_ascii() && !pair[1].is_ascii());
    match (guess.is_single_byte(), kana) {
        (true, 2..) => SHIFT_JIS,
        (false, 0) if !has_high_pair => WINDOWS_1252,
        _ => guess,
    }
}

/// UTF-8 with a few stray bytes is still UTF-8: a code page would destroy its emoji.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars().filter(|character| !character.is_ascii()) {
            if ('\u{1f300}'..='\u{1f64f}').contains(&character) {
                return true;
            }
            valid += 1;
        }
        invalid += chunk.invalid().len();
    }
    valid > 2 * invalid
}

/// UTF-16 with no byte-order mark shows as ASCII or emoji in 16-bit units.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, odd_byte) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    if !odd_byte.is_empty() || units.len() < 2 {
        return None;
    }
    let typical_units = |read: fn([u8; 2]) -> u16| {
        let is_typical =
            |unit| matches!(unit, 0x09..=0x0d | 0x20..=0x7e | 0xd83d | 0xdc00..=0xde4f);
        units.iter().filter(|&&unit| is_typical(read(unit))).count()
    };
    let little = typical_units(u16::from_le_bytes);
    let big = typical_units(u16::from_be_bytes);
    // Two commands in one unit mean 8-bit text that merely has NULs in it.
    let is_command = |byte: &u8| b"+-<>[].,;~".contains(byte);
    let packed = units.iter().filter(|unit| unit.iter().all(is_command)).count();
    let best = little.max(big);
    let other = little.min(big);
    let has_marks = units.iter().any(|unit| unit.contains(&0) || unit.contains(&0xd8));
    (has_marks && best * 3 >= units.len() && best > 4 * (other + packed))
        .then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

/// In the wrong byte order hardly any unit is a character, so the order needs no mark.
fn utf32_order(bytes: &[u8]) -> ByteOrder {
    let valid = |order| utf32(bytes, order).take(SAMPLE_BYTES).flatten().count();
    if valid(ByteOrder::Big) > valid(ByteOrder::Little) {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    }
}

fn utf32(bytes: &[u8], order: ByteOrder) -> impl Iterator<Item = Option<char>> {
    let read = if order == ByteOrder::Big { u32::from_be_bytes } else { u32::from_le_bytes };
    bytes.as_chunks::<4>().0.iter().map(move |&unit| char::from_u32(read(unit)))
}
