//! Finds the ways in which a file's bytes could be text, likeliest first.

use std::fmt;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, GBK, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Detection looks at no more than this, so that large files open at once.
const SAMPLE_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    pub fn is_unicode(self) -> bool {
        [UTF_8, UTF_16LE, UTF_16BE].contains(&self.0)
    }

    /// Whether a byte below 0x30, such as `!`, always stands for itself.
    pub fn keeps_low_ascii(self) -> bool {
        self.0.is_ascii_compatible()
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
            "utf16" | "utf16le" | "utf-16-le" => "utf-16le",
            "utf16be" | "utf-16-be" => "utf-16be",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .map(Self)
            .ok_or_else(|| {
                "not a known encoding; try utf-8, utf-16le, utf-16be, windows-1252, shift_jis or gbk"
                    .to_owned()
            })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0.name())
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
    let candidates = match chosen {
        Some(encoding) => vec![encoding.0],
        None => candidates(bytes),
    };
    candidates.into_iter().enumerate().filter_map(move |(rank, encoding)| {
        let (text, malformed) = match utf32(bytes) {
            Some(text) if chosen.is_none() => (text.into(), false),
            _ => encoding.decode_with_bom_removal(bytes),
        };
        (rank == 0 || !malformed)
            .then(|| Reading { encoding: Encoding(encoding), text: text.into_owned() })
    })
}

fn candidates(bytes: &[u8]) -> Vec<&'static encoding_rs::Encoding> {
    if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(bytes) {
        return vec![encoding];
    }
    if bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        // Big-endian UTF-32, which `readings` decodes by itself.
        return vec![UTF_16BE];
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
    let (mut valid, mut invalid) = (0, 0);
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
    let (little, big) = (typical_units(u16::from_le_bytes), typical_units(u16::from_be_bytes));
    // Two commands in one unit mean 8-bit text that merely has NULs in it.
    let is_command = |byte: &u8| b"+-<>[].,;~".contains(byte);
    let packed = units.iter().filter(|unit| unit.iter().all(is_command)).count();
    let (best, other) = (little.max(big), little.min(big));
    let has_marks = units.iter().any(|unit| unit.contains(&0) || unit.contains(&0xd8));
    (has_marks && best * 3 >= units.len() && best > 4 * (other + packed))
        .then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

/// Some editors offer UTF-32, which the web's encodings leave out. It always has a mark.
fn utf32(bytes: &[u8]) -> Option<String> {
    let (units, _) = bytes.as_chunks::<4>();
    let read = match units.first()? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    let character = |&unit| char::from_u32(read(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    Some(units[1..].iter().map(character).collect())
}
