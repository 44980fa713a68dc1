//! Repairs *mojibake*: UTF-8 text that some tool has read in a single-byte code page and saved
//! again. A *code page* is an encoding from before Unicode, and to *garble* a text is to misread it
//! in one.
//!
//! For example, `😸` is the bytes `f0 9f 98 b8`. Read as Windows-1252, they become the four
//! characters `ðŸ˜¸`. The repair turns each character back into its byte, and reads those as UTF-8.

use std::collections::HashMap;

use encoding_rs::Encoding;

/// The code pages to try. Where two repair a text equally well, the earlier one is reported.
const CODE_PAGES: [&Encoding; 12] = [
    encoding_rs::WINDOWS_1252,
    encoding_rs::WINDOWS_1254,
    encoding_rs::WINDOWS_1250,
    encoding_rs::WINDOWS_1251,
    encoding_rs::WINDOWS_1253,
    encoding_rs::WINDOWS_1256,
    encoding_rs::WINDOWS_1257,
    encoding_rs::WINDOWS_1258,
    encoding_rs::ISO_8859_15,
    encoding_rs::ISO_8859_2,
    encoding_rs::IBM866,
    encoding_rs::MACINTOSH,
];

/// The first two bytes in UTF-8 of most emoji, including all those of the language Boop.
const EMOJI_PREFIX: [u8; 2] = [0xf0, 0x9f];

/// A repaired text, and the name of the code page that had garbled it.
#[derive(Debug)]
pub struct RepairedText {
    pub text: String,
    pub code_page: &'static str,
}

/// Repairs the text with the code page that brings back the most characters for which `is_wanted`
/// holds. `None` if no code page brings back any.
pub fn repair_emoji(text: &str, is_wanted: impl Fn(char) -> bool) -> Option<RepairedText> {
    if text.is_ascii() {
        return None;
    }
    let count_wanted = |text: &str| text.chars().filter(|&character| is_wanted(character)).count();
    let mut best = None;
    // The text itself sets the count to beat, but is counted only if there is a repair to compare.
    let mut best_count = None;
    for code_page in CODE_PAGES {
        let prefix_garbled_twice = garble(garble(&EMOJI_PREFIX, code_page).as_bytes(), code_page);
        let repaired = if text.contains(&prefix_garbled_twice) {
            ungarble(&ungarble(text, code_page), code_page)
        } else if text.contains(&garble(&EMOJI_PREFIX[..1], code_page)) {
            ungarble(text, code_page)
        } else {
            continue;
        };
        let count = count_wanted(&repaired);
        if count > *best_count.get_or_insert_with(|| count_wanted(text)) {
            best_count = Some(count);
            best = Some(RepairedText { text: repaired, code_page: code_page.name() });
        }
    }
    best
}

/// What these bytes become when they are read in a code page.
fn garble(bytes: &[u8], code_page: &'static Encoding) -> String {
    bytes.iter().map(|&byte| decode_byte(code_page, byte)).collect()
}

fn decode_byte(code_page: &'static Encoding, byte: u8) -> char {
    let bytes = [byte];
    let (text, _) = code_page.decode_without_bom_handling(&bytes);
    text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Reverses [`garble`] wherever that gives valid UTF-8, and keeps the rest of the text.
fn ungarble(text: &str, code_page: &'static Encoding) -> String {
    // Some tools read bytes as true Latin-1, which maps each to the character of the same number.
    // That is undone too.
    let latin1 = (0x80..=0xff).map(|byte| (char::from(byte), byte));
    let in_code_page = (0x80..=0xff).map(|byte| (decode_byte(code_page, byte), byte));
    let byte_of: HashMap<char, u8> = latin1.chain(in_code_page).collect();
    let mut restored = String::with_capacity(text.len());
    let mut rest = text.chars();
    loop {
        let mut after_garbled = rest.clone();
        if let Some(character) = take_garbled_character(&mut after_garbled, &byte_of) {
            restored.push(character);
            rest = after_garbled;
        } else if let Some(character) = rest.next() {
            restored.push(character);
        } else {
            return restored;
        }
    }
}

/// Takes the characters that stand for the bytes of one UTF-8 sequence, and decodes that sequence.
/// `None` if the text does not start with one.
fn take_garbled_character(text: &mut std::str::Chars, byte_of: &HashMap<char, u8>) -> Option<char> {
    let mut next_byte = || {
        let character = text.next().filter(|character| !character.is_ascii())?;
        byte_of.get(&character).copied()
    };
    let mut sequence = [next_byte()?, 0, 0, 0];
    // In UTF-8, the first byte starts with as many 1 bits as the sequence has bytes.
    let length = sequence[0].leading_ones() as usize;
    for byte in sequence.get_mut(1..length)? {
        *byte = next_byte()?;
    }
    std::str::from_utf8(&sequence[..length]).ok()?.chars().next()
}
