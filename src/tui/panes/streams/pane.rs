//! Selecting a bit or a byte of a stream, and the keys that act on it.

use std::borrow::Cow;

use crossterm::event::KeyCode::Char;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Span;
use ratatui::widgets::{Block, Borders, Widget};

use super::bit_rows::{self, Beside};
use super::stream::Stream;
use super::text;
use crate::debugger::{Debugger, Move, StreamPart};
use crate::tui::keys::{self, Hint, Key, Motion, Strides, hints};
use crate::tui::paint::{DIM, columns, drawable, on_bottom_border};
use crate::tui::pane::{Cue, Pane, Place, Scene};
use crate::tui::request::{Purpose, Request, Requests, View};
use crate::vm::{Comparison, Side};

pub const FORMAT: Key = Key::new(&[Char('v')], "bits/text");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Bits(Beside),
    Text,
}

impl Format {
    fn next(self, debugger: &Debugger) -> Self {
        match self {
            Self::Bits(Beside::Byte) => Self::Text,
            Self::Text if debugger.moves_bits() => Self::Bits(Beside::BothOrders),
            Self::Text | Self::Bits(Beside::BothOrders) => Self::Bits(Beside::Byte),
        }
    }
}

struct StreamPane {
    side: Side,
    format: Format,
    /// A bit. With none, the pane follows the run.
    selection: Option<usize>,
}

pub fn open_input(_: &Debugger) -> Box<dyn Pane> {
    Box::new(StreamPane { side: Side::Input, format: Format::Bits(Beside::Byte), selection: None })
}

pub fn open_output(_: &Debugger) -> Box<dyn Pane> {
    Box::new(StreamPane { side: Side::Output, format: Format::Bits(Beside::Byte), selection: None })
}

impl StreamPane {
    fn stream<'a>(&self, scene: Scene<'a>) -> Stream<'a> {
        let stream = Stream::new(self.side, self.selection, scene);
        // The other half is for what is expected.
        let is_halved = self.format == Format::Text && stream.expected.is_some();
        Stream {
            area: Rect { width: stream.area.width / if is_halved { 2 } else { 1 }, ..stream.area },
            ..stream
        }
    }

    fn moved(&self, motion: Motion, stream: &Stream) -> Option<usize> {
        let (bit, page) = (stream.target()?, usize::from(stream.area.height.max(1)));
        let by_rows =
            |rows| Some((8 * text::rows_away(stream, bit / 8, rows) + 7).min(stream.length - 1));
        match (self.format, motion) {
            (Format::Text, Motion::Up) => by_rows(-1),
            (Format::Text, Motion::Down) => by_rows(1),
            (Format::Text, Motion::PageUp) => by_rows(-page.cast_signed()),
            (Format::Text, Motion::PageDown) => by_rows(page.cast_signed()),
            _ => {
                let across = if stream.moves_bits && self.format != Format::Text { 1 } else { 8 };
                motion.apply(Strides { across, down: 8, page }, bit, stream.length)
            }
        }
    }
}

impl Pane for StreamPane {
    fn name(&self) -> &'static str {
        if self.side == Side::Input { "Input" } else { "Output" }
    }

    fn place(&self, _: &Debugger) -> Place {
        Place::Bottom(if self.format != Format::Text { 5..=15 } else { 0..=u16::MAX })
    }

    fn draw(&mut self, buffer: &mut Buffer, scene: Scene) -> String {
        let stream = self.stream(scene);
        if let Format::Bits(beside) = self.format {
            bit_rows::draw(buffer, &stream, beside);
            draw_preview(buffer, &stream, scene.outline);
        } else {
            text::draw(buffer, &stream);
            draw_expected_text(buffer, &stream, scene.outline);
        }
        detail(&stream, scene.debugger)
    }

    fn foretells(&self) -> bool {
        self.side == Side::Input
    }

    fn hints(&self, debugger: &Debugger) -> Vec<Hint> {
        let along = if debugger.moves_bits() { keys::LEFT } else { keys::UP };
        let typing = (self.side == Side::Input).then_some(keys::OPEN.called("type input"));
        hints(
            &[&[along], typing.as_slice(), &[keys::ORIGIN, FORMAT, keys::ZOOM, keys::NEXT_PANE]]
                .concat(),
        )
    }

    fn select(&mut self, motion: Motion, scene: Scene) -> Requests {
        self.selection = self.moved(motion, &self.stream(scene));
        Vec::new()
    }

    fn click(&mut self, at: Position, scene: Scene) -> Requests {
        let stream = self.stream(scene);
        let bit = match self.format {
            Format::Bits(_) => bit_rows::bit_at(&stream, at),
            Format::Text => text::byte_at(&stream, at).map(|byte| 8 * byte + 7),
        };
        self.selection = bit.filter(|&bit| bit < stream.length).or(self.selection);
        Vec::new()
    }

    fn press(&mut self, key: Key, scene: Scene) -> Option<Requests> {
        let stream = self.stream(scene);
        match (key, self.side) {
            (keys::OPEN, Side::Input) => Some(vec![Request::Ask(Purpose::Input, String::new())]),
            (keys::ORIGIN, side) => {
                let bit = stream.target().unwrap_or(0) as u64;
                let part = if stream.moves_bits {
                    StreamPart::Bit(bit)
                } else {
                    StreamPart::Byte(bit / 8)
                };
                // The next question is about the cell, which the keys then act on.
                Some(vec![Request::Go(Move::StreamOrigin(side, part)), Request::FocusHome])
            }
            _ => None,
        }
    }

    fn hear(&mut self, cue: Cue, scene: Scene) -> Requests {
        match cue {
            Cue::Key(FORMAT) => self.format = self.format.next(scene.debugger),
            Cue::Show(View::BothOrders) => self.format = Format::Bits(Beside::BothOrders),
            Cue::Deselect => self.selection = None,
            _ => {}
        }
        Vec::new()
    }
}

fn detail(stream: &Stream, debugger: &Debugger) -> String {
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

fn draw_expected_text(buffer: &mut Buffer, actual: &Stream, outline: Rect) {
    let Some((bytes, comparison)) = &actual.expected else { return };
    let half = Rect { x: actual.area.right(), ..actual.area };
    Block::new().borders(Borders::LEFT).border_style(DIM).render(half, buffer);
    on_bottom_border(
        buffer,
        Rect { x: half.x, width: outline.right() - half.x, ..outline },
        Span::styled("expected", DIM),
    );
    let area = Rect { x: half.x + 1, width: half.width.saturating_sub(1), ..half };
    let selection = actual.selection.filter(|&bit| bit < 8 * bytes.len());
    text::draw(
        buffer,
        &Stream {
            area,
            bytes: Cow::Borrowed(bytes),
            length: 8 * bytes.len(),
            selection,
            expected: Some((Cow::Borrowed(bytes), *comparison)),
            ..*actual
        },
    );
}

/// The latest output, or the coming input, as text on the bottom border.
fn draw_preview(buffer: &mut Buffer, stream: &Stream, outline: Rect) {
    let (bytes, room) = (stream.finished(), usize::from(outline.width.saturating_sub(7)));
    let here = stream.position / 8;
    let range = match stream.side {
        Side::Input => here..bytes.len().min(here + 4 * room),
        Side::Output => here.saturating_sub(4 * room)..bytes.len(),
    };
    let whole = drawable(&String::from_utf8_lossy(&bytes[range]).replace('\n', r"\n"));
    let mut used = 0;
    let fits = |character: &char| {
        used += usize::from(columns(*character));
        used <= room
    };
    let preview: String = match stream.side {
        Side::Input => whole.chars().take_while(fits).collect(),
        Side::Output => {
            whole.chars().rev().take_while(fits).collect::<Vec<char>>().into_iter().rev().collect()
        }
    };
    let preview = match stream.side {
        _ if preview.is_empty() => return,
        _ if preview == whole => format!("\"{preview}\""),
        Side::Input => format!("\"{preview}…\""),
        Side::Output => format!("\"…{preview}\""),
    };
    on_bottom_border(buffer, outline, preview.into());
}
