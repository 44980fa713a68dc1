//! Text as it can be drawn: safe, and cut or wrapped to fit.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::source::visible_char;

/// A character that is safe to draw, and its width. A combining mark has none, and joins the
/// character before it. Whatever else has no width is left out, as are the modifiers of emoji:
/// terminals disagree about those, and the rest of the row would shift.
pub fn shown(character: char) -> Option<(char, u16)> {
    let symbol = match visible_char(character) {
        '\u{1f3fb}'..='\u{1f3ff}' => return None,
        // Terminals disagree about these half-width marks too, but not about their wide forms.
        '\u{ff9e}' => '゛',
        '\u{ff9f}' => '゜',
        symbol => symbol,
    };
    let width = symbol.width().unwrap_or(0).min(2) as u16;
    (width > 0 || is_combining(symbol)).then_some((symbol, width))
}

pub fn columns(character: char) -> u16 {
    shown(character).map_or(0, |shown| shown.1)
}

fn is_combining(symbol: char) -> bool {
    match symbol {
        // Joiners, variation selectors, the keycap, and tags.
        '\u{200c}' | '\u{200d}' | '\u{fe00}'..='\u{fe0f}' | '\u{20e3}' | '\u{e0000}'.. => false,
        // The vowels and last consonants of decomposed Korean.
        '\u{1161}'..='\u{11ff}' => true,
        _ => format!("a{symbol}").graphemes(true).count() == 1,
    }
}

/// Users' text as it can be drawn on one line.
pub fn drawable(text: &str) -> String {
    text.chars().filter_map(shown).map(|shown| shown.0).collect()
}

/// One character by itself. A combining mark gets a circle to stand on.
fn alone(character: char) -> String {
    match shown(character) {
        Some((mark, 0)) => format!("◌{mark}"),
        other => other.map(|shown| shown.0).into_iter().collect(),
    }
}

/// The start of a text, with `…` if the rest does not fit.
pub fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let fits = |&character: &char| {
        used += usize::from(columns(character));
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// A text in rows of a width, broken between words. It stops after `most` rows.
pub fn wrapped(text: &str, width: u16, most: usize) -> Vec<String> {
    let width = usize::from(width.max(2));
    // No more of a huge text is looked at than could be shown.
    let text = &text[..text.floor_char_boundary(most.saturating_mul(width).saturating_mul(4))];
    let mut rows: Vec<String> =
        textwrap::wrap(&drawable(text), width).into_iter().map(String::from).collect();
    if rows.len() > most {
        rows.truncate(most);
        rows.last_mut().into_iter().for_each(|last| *last = clipped(&format!("{last} …"), width));
    }
    rows
}

/// A count in at most five characters: 950, 1.2k, 34.5M, 678G.
pub fn compact(count: u64) -> String {
    let thousands = count.max(1).ilog10() / 3;
    let unit = ["", "k", "M", "G", "T", "P", "E"][thousands as usize];
    let scale = 1000u64.pow(thousands);
    match count / scale {
        whole @ ..100 if thousands > 0 => format!("{whole}.{}{unit}", count / (scale / 10) % 10),
        whole => format!("{whole}{unit}"),
    }
}

/// A byte or a code point as one or two columns, where it is text at all.
pub fn character(value: u32) -> String {
    match char::from_u32(value) {
        Some('\n') => r"\n".to_owned(),
        Some('\t') => r"\t".to_owned(),
        Some('\r') => r"\r".to_owned(),
        Some(' ') => "sp".to_owned(),
        Some(character) if !character.is_control() => alone(character),
        _ => String::new(),
    }
}

/// A printable character in quotes, so that `'6'` is not taken for a number.
pub fn quoted_character(value: u32) -> String {
    match char::from_u32(value).filter(|character| !character.is_control()) {
        Some(character) => format!("'{}'", alone(character)),
        None => String::new(),
    }
}
