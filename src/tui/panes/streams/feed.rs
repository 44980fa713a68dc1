//! Feeds the output to the terminal emulator. It translates the few sequences that the emulator
//! does not know, and leaves out work that could not be seen, so that no output makes a frame slow.
//!
//! The slow sequences are *fills*, in which a few bytes change many cells: `ESC [ N b` repeats the
//! last character N times, and `L`, `M`, `S` and `T` insert, delete or scroll N rows.
//!
//! A *piece* of output is plain text or one sequence. A `Short` one is `ESC` and a letter, and a
//! `Counted` one is `ESC [`, perhaps numbers, and a letter.

use std::num::NonZeroU16;

use memchr::memrchr;
use ratatui::layout::Size;

use super::escapes::{ESC, OutputPiece, PieceKind, pieces};
use super::view::is_continuation_byte;

/// An emulator cannot be rewound, so going back feeds a new one. To keep that quick, only the last
/// whole block of this many bytes is used, with what comes after it.
const BLOCK_BYTES: usize = 256 * 1024;
/// A fill is skipped if later ones change more cells than this, as nothing of it would still show.
const CELLS_THAT_HIDE_A_FILL: usize = 512 * 1024;

/// An emulator, and the output that it has been fed so far.
pub struct EmulatorFeed {
    parser: vt100::Parser,
    size: Size,
    fed: Vec<u8>,
}

impl EmulatorFeed {
    pub fn new(size: Size) -> Self {
        let [rows, columns] =
            [size.height, size.width].map(|side| NonZeroU16::new(side).unwrap_or(NonZeroU16::MIN));
        let scrollback_rows = 0;
        Self { parser: vt100::Parser::new(rows, columns, scrollback_rows), size, fed: Vec::new() }
    }

    /// The screen after this output. Only what is new is fed, unless the output has been rewound or
    /// has changed, or the size is new.
    pub fn screen(&mut self, output: &[u8], size: Size) -> &vt100::Screen {
        let output = tail_to_feed(output);
        if size != self.size || !output.starts_with(&self.fed) {
            *self = Self::new(size);
        }
        let new = &output[self.fed.len()..];
        let mut cells_to_come: usize =
            pieces(new).map(|piece| cells_filled(piece.kind, size)).sum();
        for piece in pieces(new) {
            let cells = cells_filled(piece.kind, size);
            cells_to_come -= cells;
            if cells > 0 && cells_to_come > CELLS_THAT_HIDE_A_FILL {
                self.skip(piece);
            } else {
                self.feed(piece);
            }
            self.fed.extend(piece.bytes);
        }
        self.parser.screen()
    }

    fn feed(&mut self, piece: OutputPiece) {
        let parser = &mut self.parser;
        match piece.kind {
            // The emulator knows these four only in other spellings: save the cursor, restore it,
            // move down a row, and start the next row.
            PieceKind::Counted { letter: b's', .. } => parser.process(b"\x1b7"),
            PieceKind::Counted { letter: b'u', .. } => parser.process(b"\x1b8"),
            PieceKind::Short(b'D') => parser.process(b"\n"),
            PieceKind::Short(b'E') => parser.process(b"\r\n"),
            PieceKind::Counted { letter: b'b', count } => {
                self.repeat(visible_repeats(count.max(1), self.size));
            }
            // A terminal's driver adds a carriage return to every line feed.
            _ => {
                for line in piece.bytes.split_inclusive(|&byte| byte == b'\n') {
                    parser.process(line);
                    parser.process(if line.ends_with(b"\n") { b"\r" } else { b"" });
                }
            }
        }
    }

    /// Skips a fill, but still brings the cursor to the column where it would have left it.
    fn skip(&mut self, piece: OutputPiece) {
        if let PieceKind::Counted { letter: b'b', count } = piece.kind {
            self.repeat((count % self.size.width).into());
        }
    }

    /// Repeats the last character.
    fn repeat(&mut self, times: usize) {
        if times > 0 {
            self.parser.process(format!("\x1b[{times}b").as_bytes());
        }
    }
}

/// How many of `count` repeats of a character to draw. Whole rows that would only scroll away are
/// left out.
fn visible_repeats(count: u16, size: Size) -> usize {
    let count = usize::from(count);
    let width = usize::from(size.width);
    count.min(width * (usize::from(size.height) + 1) + count % width)
}

/// The last whole block of the output and what follows it. A sequence or a character that lies
/// across the start of that block is left out.
fn tail_to_feed(output: &[u8]) -> &[u8] {
    let cut = (output.len() / BLOCK_BYTES).saturating_sub(1) * BLOCK_BYTES;
    let search_start = cut.saturating_sub(BLOCK_BYTES);
    let sequence_end = memrchr(ESC, &output[search_start..cut]).and_then(|index| {
        let start = search_start + index;
        Some(start + pieces(&output[start..]).next()?.bytes.len())
    });
    let rest = &output[sequence_end.unwrap_or(cut).max(cut)..];
    let start = rest.iter().take(char::MAX_LEN_UTF8 - 1);
    let split_character_bytes = start.take_while(|&&byte| is_continuation_byte(byte)).count();
    &rest[split_character_bytes..]
}

/// How many cells a sequence fills, or 0 if it keeps within one row.
fn cells_filled(kind: PieceKind, size: Size) -> usize {
    let rows = |count: u16| usize::from(count.min(size.height)) * usize::from(size.width);
    match kind {
        PieceKind::Counted { letter: b'b', count } if count > size.width => {
            visible_repeats(count, size)
        }
        PieceKind::Counted { letter: b'L' | b'M' | b'S' | b'T', count: count @ 2.. } => rows(count),
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: Size = Size::new(80, 25);

    fn drawn(output: &str) -> String {
        EmulatorFeed::new(SIZE).screen(output.as_bytes(), SIZE).contents()
    }

    #[test]
    fn the_cursor_is_saved_restored_and_moved_down_however_the_output_arrives() {
        let output = "a\x1b[sbc\x1b[uX\x1bDd\x1bEe";
        assert_eq!(drawn(output), "aXc\n  d\ne");
        let mut feed = EmulatorFeed::new(SIZE);
        for length in 0..=output.len() {
            let so_far = &output[..length];
            assert_eq!(feed.screen(so_far.as_bytes(), SIZE).contents(), drawn(so_far));
        }
    }

    #[test]
    fn long_output_is_cut_between_sequences_and_between_characters() {
        // A colour, a title with each of its two endings, and a choice of character set.
        for sequence in ["\x1b[38;5;196m", "\x1b]0;title\x07", "\x1b]0;title\x1b\\", "\x1b(B"] {
            for bytes_before_cut in 1..sequence.len() {
                let [start, rest] =
                    [BLOCK_BYTES - bytes_before_cut, BLOCK_BYTES].map(|length| "\0".repeat(length));
                assert_eq!(drawn(&format!("{start}{sequence}ok{rest}")), "ok", "{sequence:?}");
            }
        }
        let cats = format!("a{}", "😸".repeat(BLOCK_BYTES / 2));
        assert!(tail_to_feed(cats.as_bytes()).starts_with("😸".as_bytes()));
    }

    #[test]
    fn a_huge_repeat_is_shortened_in_any_spelling_and_draws_the_same() {
        // Each means 65,535 repeats: larger counts saturate, and stray control bytes are ignored.
        for repeat in ["[65535b", "[99999999b", "[65535;1b", "[655\x7f35b", "\0[0065535:2b"] {
            let output = format!("top\r\nx\x1b{repeat}end");
            let cells: usize =
                pieces(output.as_bytes()).map(|piece| cells_filled(piece.kind, SIZE)).sum();
            // One row more than the screen has, and the 15 that are left over from 65,535 / 80.
            assert_eq!(cells, 26 * 80 + 15, "{repeat:?}");
            let mut in_full = EmulatorFeed::new(SIZE).parser;
            in_full.process(output.as_bytes());
            assert_eq!(drawn(&output), in_full.screen().contents(), "{repeat:?}");
        }
    }

    #[test]
    fn many_sequences_with_huge_counts_leave_the_text_around_them() {
        // Enough repeats that most of them are skipped.
        let repeats = format!("x{}end", "\x1b[65535b".repeat(8_193));
        assert_eq!(drawn(&repeats), "x".repeat(24 * 80 + (1 + 65_535 * 8_193) % 80) + "end");
        for letter in ['L', 'M', 'S', 'T'] {
            let flood = format!("\x1b[65535{letter}").repeat(8_192);
            // Only rows 2 to 25 scroll, and the cursor starts in row 2.
            assert_eq!(drawn(&format!("top\n\x1b[2;25r\x1b[2H{flood}end")), "top\nend");
        }
    }
}
