//! Turns a finished frame (one picture of the screen) into ASCII, so that no pane needs a second
//! set of symbols.

use ratatui::buffer::Buffer;

use crate::lang::ascii_for_boop_symbol;

/// Replaces each symbol that is not ASCII with a similar one that is, or else with `?`.
pub fn flatten_to_ascii(buffer: &mut Buffer) {
    for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        let symbol = cell.symbol().chars().next().unwrap_or_default();
        cell.set_char(ascii_substitute(symbol));
    }
}

fn ascii_substitute(symbol: char) -> char {
    if symbol.is_ascii() {
        return symbol;
    }
    match symbol {
        '─' => '-',
        '━' => '=',
        '┄' | '┅' => '.',
        '│' | '┃' => '|',
        // All the other box-drawing characters.
        '\u{2500}'..='\u{257f}' => '+',
        '▲' | '↑' => '^',
        '△' => '\'',
        '▼' | '▽' | '↓' => 'v',
        '▶' | '▷' | '→' => '>',
        '←' => '<',
        '●' => '*',
        '∅' => 'o',
        '·' | '…' => '.',
        '×' | '✗' => 'x',
        '▁'..='▃' => '_',
        '▄'..='█' => '#',
        '✓' => '+',
        '²' => '2',
        '»' => '>',
        '«' => '<',
        '🫵' => '!',
        // Each of the Boop language's emoji has an ASCII equivalent.
        _ => ascii_for_boop_symbol(symbol).unwrap_or('?'),
    }
}
