//! Prepares text for drawing: sanitizes it, measures it, and clips or wraps it to fit.
//!
//! To *sanitize* is to replace what could control the terminal, as an escape byte becomes `␛`.
//! Widths are in terminal columns. A *combining mark*, such as an accent, takes none, and is drawn
//! over the character before it.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::source::printable_char;

/// Returns a form of the character that is safe to draw, and its width, which is 0 for a combining
/// mark. Returns `None` for any other character with no width, and for skin tones: terminals
/// disagree about those, and the rest of the row would shift.
pub fn drawable_char(original: char) -> Option<(char, u16)> {
    let symbol = match printable_char(original) {
        // The skin tones of emoji.
        '\u{1f3fb}'..='\u{1f3ff}' => return None,
        // Terminals disagree about these half-width marks too, but not about their wide forms.
        '\u{ff9e}' => '゛',
        '\u{ff9f}' => '゜',
        symbol => symbol,
    };
    let width = symbol.width().unwrap_or(0).min(2) as u16;
    (width > 0 || is_combining(symbol)).then_some((symbol, width))
}

/// How wide a character is once it has been sanitized.
pub fn char_width(symbol: char) -> u16 {
    drawable_char(symbol).map_or(0, |(_, width)| width)
}

/// Whether a character with no width can be drawn over the one before it.
fn is_combining(symbol: char) -> bool {
    match symbol {
        // Joiners, variation selectors, the keycap mark, and the tag characters of flags. They make
        // emoji, whose width terminals disagree about.
        '\u{200c}' | '\u{200d}' | '\u{fe00}'..='\u{fe0f}' | '\u{20e3}' | '\u{e0000}'.. => false,
        // The vowels and last consonants of decomposed Korean.
        '\u{1161}'..='\u{11ff}' => true,
        // It combines if it makes one grapheme with a letter.
        _ => format!("a{symbol}").graphemes(true).count() == 1,
    }
}

/// Sanitizes a user's text, so that it can be drawn on one line.
pub fn sanitized(text: &str) -> String {
    text.chars().filter_map(drawable_char).map(|(symbol, _)| symbol).collect()
}

/// Sanitizes a character that is shown by itself. A combining mark is put on a dotted circle.
fn standalone(original: char) -> String {
    match drawable_char(original) {
        Some((mark, 0)) => format!("◌{mark}"),
        Some((symbol, _)) => symbol.to_string(),
        None => String::new(),
    }
}

/// The start of a text, with `…` if the rest does not fit.
pub fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    // One column is for the ellipsis.
    let mut used_width = 1;
    let fits = |&symbol: &char| {
        used_width += usize::from(char_width(symbol));
        used_width <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Sanitizes a text and breaks it into rows, between words. If there are more than `max_rows`, the
/// rest are dropped and the last one ends in `…`.
pub fn wrapped(text: &str, width: u16, max_rows: usize) -> Vec<String> {
    const MAX_BYTES_PER_CHAR: usize = 4;
    let width = usize::from(width.max(2));
    // No more of a huge text is looked at than could be shown.
    let max_bytes = max_rows.saturating_mul(width).saturating_mul(MAX_BYTES_PER_CHAR);
    let text = &text[..text.floor_char_boundary(max_bytes)];
    let mut rows: Vec<String> =
        textwrap::wrap(&sanitized(text), width).into_iter().map(String::from).collect();
    if rows.len() > max_rows {
        rows.truncate(max_rows);
        if let Some(last) = rows.last_mut() {
            *last = clipped(&format!("{last} …"), width);
        }
    }
    rows
}

/// A count in at most five characters: 950, 1.2k, 34.5M, 678G.
pub fn compact_count(count: u64) -> String {
    let power_of_1000 = count.max(1).ilog10() / 3;
    let suffix = ["", "k", "M", "G", "T", "P", "E"][power_of_1000 as usize];
    let scale = 1000u64.pow(power_of_1000);
    let whole = count / scale;
    if power_of_1000 > 0 && whole < 100 {
        let tenths = count / (scale / 10) % 10;
        format!("{whole}.{tenths}{suffix}")
    } else {
        format!("{whole}{suffix}")
    }
}

/// Spells a byte or a code point in one or two columns, such as `a`, `\n`, or `sp` for a space. The
/// result is empty for a value that is not text.
pub fn character_label(value: u32) -> String {
    match char::from_u32(value) {
        Some('\n') => r"\n".to_owned(),
        Some('\t') => r"\t".to_owned(),
        Some('\r') => r"\r".to_owned(),
        Some(' ') => "sp".to_owned(),
        Some(symbol) if !symbol.is_control() => standalone(symbol),
        _ => String::new(),
    }
}

/// A printable character in quotes, so that `'6'` is not taken for a number. The result is empty
/// for any other value.
pub fn quoted_character(value: u32) -> String {
    match char::from_u32(value).filter(|symbol| !symbol.is_control()) {
        Some(symbol) => format!("'{}'", standalone(symbol)),
        None => String::new(),
    }
}
