//! The Input and Output panes, as bits or as text.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::{bit_rows, on_border, text};
use crate::debugger::{InputSupply, Status};
use crate::tui::app::App;
use crate::tui::view::{Pane, StreamFormat};
use crate::tui::wrap::{drawable, shown};

/// One of the two streams, as it is at the present moment.
pub struct Stream<'a> {
    pub pane: Pane,
    pub area: Rect,
    /// A last byte can hold bits from the future, beyond `length`.
    pub bytes: &'a [u8],
    pub length: usize,
    /// The bytes that will not change: the whole ones, and at the end a padded one.
    pub finished: &'a [u8],
    /// The next bit to be read or written.
    pub position: usize,
    pub selection: Option<usize>,
}

impl<'a> Stream<'a> {
    pub fn of(pane: Pane, app: &'a App) -> Self {
        let (streams, now, selected) =
            (app.debugger.streams(), &app.debugger.machine().now, &app.view.selected);
        let (bits, length, position, selection) = match pane {
            Pane::Input => {
                (&streams.input.bits, streams.input.bits.len(), now.input_bits, selected.input)
            }
            _ => (&streams.output, now.output_bits, now.output_bits, selected.output),
        };
        let has_halted = app.debugger.status() == Status::Halted;
        // The focused Output pane always shows what `o` would act on.
        let implied =
            app.selected_bit(pane).filter(|_| pane == Pane::Output && app.view.focus == pane);
        Self {
            pane,
            area: app.layout.inner(pane),
            bytes: &bits.padded()[..length.div_ceil(8)],
            length,
            finished: &bits.padded()[..if has_halted { length.div_ceil(8) } else { length / 8 }],
            position,
            selection: selection.or(implied).filter(|&bit| bit < length),
        }
    }

    pub fn bit(&self, index: usize) -> Option<bool> {
        (index < self.length).then(|| self.bytes[index / 8] >> (index % 8) & 1 == 1)
    }
}

/// Returns the detail for the title.
pub fn draw(buffer: &mut Buffer, app: &App, pane: Pane, outline: Rect) -> String {
    let stream = Stream::of(pane, app);
    if app.view.stream_format == StreamFormat::Text {
        text::draw(buffer, &stream);
    } else {
        bit_rows::draw(buffer, app, &stream);
        draw_preview(buffer, &stream, outline);
    }
    let place = |bit: usize| match app.debugger.moves_bits() {
        true => format!("byte {}, bit {}", bit / 8, bit % 8),
        false => format!("byte {}", bit / 8),
    };
    let has_ended = app.debugger.streams().input.ended;
    match (stream.selection, pane) {
        (Some(bit), _) => format!("selected {}", place(bit)),
        (_, Pane::Output) if app.debugger.moves_bits() => place(stream.position),
        (_, Pane::Output) if stream.length == 8 => "1 byte".to_owned(),
        (_, Pane::Output) => format!("{} bytes", stream.length / 8),
        _ if stream.position < stream.length => place(stream.position),
        _ if has_ended => "ended".to_owned(),
        _ if app.debugger.input_supply() == InputSupply::Stream => "from a pipe".to_owned(),
        _ => "asked for when needed".to_owned(),
    }
}

/// The latest output, or the coming input, as text on the bottom border.
fn draw_preview(buffer: &mut Buffer, stream: &Stream, outline: Rect) {
    let (bytes, room) = (stream.finished, usize::from(outline.width.saturating_sub(7)));
    let here = stream.position / 8;
    let range = match stream.pane {
        Pane::Input => here..bytes.len().min(here + 4 * room),
        _ => here.saturating_sub(4 * room)..bytes.len(),
    };
    let whole = drawable(&String::from_utf8_lossy(&bytes[range]).replace('\n', r"\n"));
    let mut used = 0;
    let fits = |character: &char| {
        used += usize::from(shown(*character).1);
        used <= room
    };
    let preview: String = match stream.pane {
        Pane::Input => whole.chars().take_while(fits).collect(),
        _ => {
            whole.chars().rev().take_while(fits).collect::<Vec<char>>().into_iter().rev().collect()
        }
    };
    let preview = match stream.pane {
        _ if preview.is_empty() => return,
        _ if preview == whole => format!("\"{preview}\""),
        Pane::Input => format!("\"{preview}…\""),
        _ => format!("\"…{preview}\""),
    };
    on_border(buffer, Rect { y: outline.bottom() - 1, ..outline }, vec![preview.into()]);
}

pub fn bit_at(app: &App, pane: Pane, at: Position) -> Option<usize> {
    let stream = Stream::of(pane, app);
    let at = (at.x - stream.area.x, at.y - stream.area.y);
    let bit = match app.view.stream_format {
        StreamFormat::Bits => bit_rows::bit_at(app, &stream, at),
        StreamFormat::Text => text::byte_at(&stream, at).map(|byte| 8 * byte + 7),
    };
    bit.filter(|&bit| bit < stream.length)
}
