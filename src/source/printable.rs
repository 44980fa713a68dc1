//! Makes text from files and users safe to put on a terminal, by replacing its control characters.

/// The character itself, or a stand-in such as `␛` if it is a control character. There is always
/// exactly one, so that columns keep their places.
pub fn printable_char(character: char) -> char {
    /// The start of the Unicode block that has a picture for each ASCII control character.
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character))
            .unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '␡',
        // The control characters above ASCII, and the invisible marks that break a line or change
        // its direction.
        '\u{80}'..='\u{9f}'
        | '\u{61c}'
        | '\u{200e}'
        | '\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// The text with a stand-in for every control character, line breaks included.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

/// The text with a stand-in for every control character except `\n`.
pub fn printable_lines(text: &str) -> String {
    let lines: Vec<String> = text.split('\n').map(printable).collect();
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_become_text() {
        assert_eq!(printable("\x1b[2J\u{9b}0m\n"), "␛[2J\u{fffd}0m␊");
        assert_eq!(printable_lines("a\x07\nb"), "a␇\nb");
    }

    #[test]
    fn no_character_stays_a_control() {
        assert!(('\0'..=char::MAX).all(|character| !printable_char(character).is_control()));
    }
}
