//! What a stream's pane says on its borders.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::stream::StreamView;
use crate::debugger::Debugger;
use crate::tui::paint::{clipped, drawable, on_bottom_border};
use crate::vm::{Comparison, Side};

pub fn detail(stream: &StreamView, debugger: &Debugger) -> String {
    let place = |bit: usize| match stream.moves_bits {
        true => format!("byte {}, bit {}", bit / 8, stream.order.place(bit)),
        false => format!("byte {}", bit / 8),
    };
    match (stream.selection, stream.side) {
        (Some(bit), _) => format!("selected {}", place(bit)),
        (_, Side::Output) if let Some(&(_, comparison)) = stream.expected.as_ref() => {
            match comparison {
                Comparison::Matching => "as expected so far".to_owned(),
                Comparison::Wrong(bit) => format!("wrong at {}", place(bit)),
                Comparison::Short => "ended too soon".to_owned(),
                Comparison::Met => "as expected".to_owned(),
            }
        }
        (_, Side::Output) if stream.length == 1 => "1 bit".to_owned(),
        (_, Side::Output) if stream.moves_bits => format!("{} bits", stream.length),
        (_, Side::Output) if stream.length == 8 => "1 byte".to_owned(),
        (_, Side::Output) => format!("{} bytes", stream.length / 8),
        _ if stream.position < stream.length => place(stream.position),
        _ if debugger.streams().input.ended => "ended".to_owned(),
        _ if debugger.is_input_piped() => "from a pipe".to_owned(),
        _ => "asked for when needed".to_owned(),
    }
}

/// The coming input, on the bottom border: as text, or in hex if none of it is text.
pub fn draw_preview(buffer: &mut Buffer, stream: &StreamView, outline: Rect) {
    let bytes = stream.finished();
    let room = usize::from(outline.width.saturating_sub(6));
    let coming = &bytes[(stream.position / 8).min(bytes.len())..];
    let coming = &coming[..coming.len().min(4 * room)];
    let preview = match coming {
        [] => return,
        _ if coming.iter().all(|&byte| byte < b' ' && byte != b'\n') => {
            coming.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
        }
        _ => {
            let text = String::from_utf8_lossy(coming).replace('\n', r"\n");
            format!("\"{}\"", clipped(&drawable(&text), room))
        }
    };
    on_bottom_border(buffer, outline, preview.into());
}
