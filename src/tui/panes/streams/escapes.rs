//! Cuts output into *pieces*: runs of text, and single escape sequences. It ends each sequence
//! where the terminal emulator would. For example, `a ESC[2J b` without the spaces is three pieces.

use memchr::memchr;

pub const ESC: u8 = 0x1b;
const BELL: u8 = 0x07;
/// The control characters CAN and SUB, which cancel a sequence.
const CANCELS: [u8; 2] = [0x18, 0x1a];

#[derive(Clone, Copy)]
pub struct OutputPiece<'a> {
    pub bytes: &'a [u8],
    pub kind: PieceKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PieceKind {
    Text,
    /// ESC and this letter.
    Short(u8),
    /// `ESC [`, perhaps numbers, and a letter. The count is the first number, or 0.
    Counted {
        count: u16,
        letter: u8,
    },
    /// Any other escape sequence, or one that was cancelled or cut short.
    OtherSequence,
}

/// The pieces of some output. A sequence that is still being written is left off the end.
pub fn pieces(mut output: &[u8]) -> impl Iterator<Item = OutputPiece<'_>> {
    std::iter::from_fn(move || {
        // The search skips the first byte, which may be the ESC of this piece. It ends the
        // iteration if no output is left.
        let next_escape = memchr(ESC, output.get(1..)?).map(|index| index + 1);
        let chunk = &output[..next_escape.unwrap_or(output.len())];
        let (length, kind) = match chunk[0] {
            ESC => match sequence_length(chunk) {
                Some(length) => (length, kind_of(&chunk[..length])),
                // It is cut short by the next ESC or, if there is none, it is still being written.
                None => (next_escape?, PieceKind::OtherSequence),
            },
            _ => (chunk.len(), PieceKind::Text),
        };
        Some(OutputPiece { bytes: output.split_off(..length)?, kind })
    })
}

/// Control characters and bytes beyond ASCII may stand inside a sequence, but are no part of it.
fn is_printable(byte: &u8) -> bool {
    (b' '..=b'~').contains(byte)
}

/// The length of the sequence that `bytes` starts with. `None` if it does not end within them.
fn sequence_length(bytes: &[u8]) -> Option<usize> {
    // The first byte that is printable, or that cancels, decides how the sequence ends.
    let opener = bytes.iter().position(|byte| is_printable(byte) || CANCELS.contains(byte))?;
    let is_last = |index: usize| match (bytes[opener], bytes[index]) {
        (_, byte) if CANCELS.contains(&byte) => true,
        // A control sequence (CSI) ends at a letter or the like.
        (b'[', byte) => index > opener && (b'@'..=b'~').contains(&byte),
        // An operating system command (OSC), such as one that sets the title.
        (b']', byte) => byte == BELL,
        // These open a string of data, which lasts until the next ESC.
        (b'P' | b'X' | b'^' | b'_', _) => false,
        (_, byte) => (b'0'..=b'~').contains(&byte),
    };
    (opener..bytes.len()).find(|&index| is_last(index)).map(|last| last + 1)
}

fn kind_of(sequence: &[u8]) -> PieceKind {
    if sequence.last().is_some_and(|last| CANCELS.contains(last)) {
        return PieceKind::OtherSequence;
    }
    let mut bytes = sequence.iter().copied().filter(is_printable);
    match (bytes.next(), bytes.next_back()) {
        (Some(letter), None) => PieceKind::Short(letter),
        // The range is the digits and their separators, `:` and `;`.
        (Some(b'['), Some(letter)) if bytes.clone().all(|byte| (b'0'..=b';').contains(&byte)) => {
            let count = bytes.take_while(u8::is_ascii_digit).fold(0u16, |count, digit| {
                count.saturating_mul(10).saturating_add((digit - b'0').into())
            });
            PieceKind::Counted { count, letter }
        }
        _ => PieceKind::OtherSequence,
    }
}
