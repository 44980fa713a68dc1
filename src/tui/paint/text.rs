//! Text as it can be drawn: safe, and cut or wrapped to fit.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::source::visible_char;

/// A character that is safe to draw, and its width. Modifiers of emoji get none: terminals
/// disagree about them, and the rest of the row would shift.
pub fn shown(character: char) -> (char, u16) {
    let symbol = visible_char(character);
    let is_modifier = matches!(symbol, '\u{1f3fb}'..='\u{1f3ff}' | '\u{ff9e}' | '\u{ff9f}');
    (symbol, if is_modifier { 0 } else { symbol.width().unwrap_or(0).min(2) as u16 })
}

/// Users' text as it can be drawn on one line.
pub fn drawable(text: &str) -> String {
    text.chars().map(shown).filter(|shown| shown.1 > 0).map(|shown| shown.0).collect()
}

/// The start of a text, with `…` if the rest does not fit.
pub fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let fits = |&character: &char| {
        used += usize::from(shown(character).1);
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
    let (unit, scale) =
        (["", "k", "M", "G", "T", "P", "E"][thousands as usize], 1000u64.pow(thousands));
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
        Some(character) if !character.is_control() => drawable(&character.to_string()),
        _ => String::new(),
    }
}

/// A printable character in quotes, so that `'6'` is not taken for a number.
pub fn quoted_character(value: u32) -> String {
    match char::from_u32(value).filter(|character| !character.is_control()) {
        Some(character) => drawable(&format!("'{character}'")),
        None => String::new(),
    }
}
