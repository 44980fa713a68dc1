//! Selecting a bit or a byte of a stream, and the keys that act on it.

use std::borrow::Cow;

use memchr::memmem::find;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Span;
use ratatui::widgets::{Block, Borders, Widget};

use super::bit_rows::{self, Beside};
use super::border::{detail, draw_preview};
use super::emulator::Emulator;
use super::stream::{StreamView, TextLayout};
use super::text;
use super::written::{draw_written_text, text_and_bits};
use crate::debugger::{Debugger, Move, StreamPart};
use crate::lang::Op;
use crate::tui::events::KeyCode::Char;
use crate::tui::keys::{self, Binding, Hint, Navigation, Strides, hints};
use crate::tui::paint::{DIM, on_bottom_border, put};
use crate::tui::pane::{Pane, PaneEvent, PanePlace, Scene, Traffic};
use crate::tui::request::{PanePreset, Purpose, Request, Requests, Tone};
use crate::vm::{Side, unescape};

pub const FORMAT: Binding = Binding::new(&[Char('v')], "view");

/// How far ← and → scroll unwrapped text.
const SCROLL_COLUMNS: u16 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum StreamFormat {
    Bits(Beside),
    Text,
    Terminal,
}

impl StreamFormat {
    fn next(self, debugger: &Debugger) -> Self {
        match self {
            Self::Bits(Beside::Byte) => Self::Text,
            Self::Text => Self::Terminal,
            Self::Terminal if debugger.moves_bits() => Self::Bits(Beside::BothOrders),
            Self::Terminal | Self::Bits(Beside::BothOrders) => Self::Bits(Beside::Byte),
        }
    }
}

struct StreamPane {
    side: Side,
    format: StreamFormat,
    /// The index of the selected bit. With none, the pane follows the run.
    selection: Option<usize>,
    text_layout: TextLayout,
    emulator: Emulator,
}

pub fn open_input(_: &Debugger) -> Box<dyn Pane> {
    StreamPane::boxed(Side::Input)
}

pub fn open_output(_: &Debugger) -> Box<dyn Pane> {
    StreamPane::boxed(Side::Output)
}

impl StreamPane {
    fn boxed(side: Side) -> Box<dyn Pane> {
        let (text_layout, emulator) = Default::default();
        Box::new(Self {
            side,
            format: StreamFormat::Bits(Beside::Byte),
            selection: None,
            text_layout,
            emulator,
        })
    }

    fn traffic(&self, debugger: &Debugger) -> Traffic {
        let program = debugger.program();
        let streams = debugger.streams();
        let is_busy = match self.side {
            Side::Input => program.has(Op::reads) || !streams.input.bits.is_empty(),
            Side::Output => program.has(Op::writes) || streams.expectation().is_some(),
        };
        if is_busy { Traffic::Busy } else { Traffic::Idle }
    }

    /// Input is never sent to a terminal, so it stays as text.
    fn shown_format(&self) -> StreamFormat {
        if (self.format, self.side) == (StreamFormat::Terminal, Side::Input) {
            StreamFormat::Text
        } else {
            self.format
        }
    }

    /// Selects the next match after the selection, going round at the end.
    fn search(&mut self, typed: &str, scene: Scene) -> Requests {
        let stream = self.stream(scene);
        let wanted = unescape(typed).unwrap_or_else(|_| typed.into());
        let bytes = stream.finished();
        let from = self.selection.map_or(0, |bit| bit / 8 + 1).min(bytes.len());
        let Some(byte) =
            find(&bytes[from..], &wanted).map(|at| from + at).or_else(|| find(bytes, &wanted))
        else {
            return vec![Request::Say(
                Tone::Error,
                format!("`{typed}` is not in the {}", self.name().to_lowercase()),
            )];
        };
        self.selection = Some((8 * byte + 7).min(stream.length - 1));
        if let TextLayout::Unwrapped(hidden) = &mut self.text_layout {
            *hidden = text::column_of(&stream, byte).saturating_sub(stream.area.width / 2);
        }
        vec![Request::say(format!("found at byte {byte}; / and Enter finds the next"))]
    }

    fn stream<'a>(&self, scene: Scene<'a>) -> StreamView<'a> {
        let stream = StreamView {
            text_layout: self.text_layout,
            ..StreamView::new(self.side, self.selection, scene)
        };
        // The expected text gets half of the pane. The halves are equally wide, so that both wrap
        // alike.
        let is_halved = self.format == StreamFormat::Text && stream.expected.is_some();
        let whole = stream.area;
        let width = if is_halved { whole.width.saturating_sub(1) / 2 } else { whole.width };
        StreamView { area: Rect { width, ..whole }, ..stream }
    }

    fn moved(&self, motion: Navigation, stream: &StreamView) -> Option<usize> {
        let bit = stream.target()?;
        let page = usize::from(stream.area.height.max(1));
        let by_rows =
            |rows| Some((8 * text::rows_away(stream, bit / 8, rows) + 7).min(stream.length - 1));
        match (self.shown_format(), motion) {
            (StreamFormat::Text, Navigation::Up) => by_rows(-1),
            (StreamFormat::Text, Navigation::Down) => by_rows(1),
            (StreamFormat::Text, Navigation::PageUp) => by_rows(-page.cast_signed()),
            (StreamFormat::Text, Navigation::PageDown) => by_rows(page.cast_signed()),
            _ => {
                let across = if stream.moves_bits && matches!(self.format, StreamFormat::Bits(_)) {
                    1
                } else {
                    8
                };
                motion.apply(Strides { across, down: 8, page }, bit, stream.length)
            }
        }
    }
}

impl Pane for StreamPane {
    fn name(&self) -> &'static str {
        if self.side == Side::Input { "Input" } else { "Output" }
    }

    fn place(&self, debugger: &Debugger) -> PanePlace {
        PanePlace::Stream(self.traffic(debugger))
    }

    fn draw(&mut self, buffer: &mut Buffer, scene: Scene) -> String {
        if self.traffic(scene.debugger) == Traffic::Idle {
            let words = if self.side == Side::Input { "never read" } else { "never written" };
            put(buffer, scene.area(), (1, 0), words, DIM);
            return String::new();
        }
        let stream = self.stream(scene);
        match self.shown_format() {
            StreamFormat::Bits(beside) if self.side == Side::Input => {
                bit_rows::draw(buffer, &stream, beside);
                draw_preview(buffer, &stream, scene.outline);
            }
            StreamFormat::Bits(beside) => {
                let [as_text, as_bits] = text_and_bits(&stream);
                bit_rows::draw(buffer, &as_bits, beside);
                draw_written_text(buffer, &as_text, as_bits.area);
            }
            StreamFormat::Text => {
                text::draw(buffer, &stream);
                draw_expected_text(buffer, &stream, scene.outline);
            }
            StreamFormat::Terminal => {
                self.emulator.draw(buffer, &stream);
                on_bottom_border(buffer, scene.outline, Span::styled("as a terminal", DIM));
            }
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
            &[
                &[along],
                typing.as_slice(),
                &[keys::ORIGIN, FORMAT, keys::ZOOM, keys::NEXT_PANE, keys::SEARCH, keys::WRAP],
            ]
            .concat(),
        )
    }

    fn select(&mut self, motion: Navigation, scene: Scene) -> Requests {
        match (self.shown_format(), self.text_layout, motion) {
            (StreamFormat::Terminal, ..) => self.emulator.scroll(motion),
            (StreamFormat::Text, TextLayout::Unwrapped(hidden), Navigation::Left) => {
                self.text_layout = TextLayout::Unwrapped(hidden.saturating_sub(SCROLL_COLUMNS));
            }
            (StreamFormat::Text, TextLayout::Unwrapped(hidden), Navigation::Right) => {
                self.text_layout = TextLayout::Unwrapped(hidden.saturating_add(SCROLL_COLUMNS));
            }
            _ => self.selection = self.moved(motion, &self.stream(scene)),
        }
        Vec::new()
    }

    fn click(&mut self, at: Position, scene: Scene) -> Requests {
        let stream = self.stream(scene);
        let bit = match self.shown_format() {
            StreamFormat::Bits(_) if self.side == Side::Input => bit_rows::bit_at(&stream, at),
            StreamFormat::Bits(_) => {
                let [as_text, as_bits] = text_and_bits(&stream);
                let within = |part: Rect| {
                    let x = at.x + stream.area.x;
                    let y = at.y + stream.area.y;
                    part.contains((x, y).into()).then(|| Position::new(x - part.x, y - part.y))
                };
                let byte = within(as_text.area).and_then(|at| text::byte_at(&as_text, at));
                byte.map(|byte| 8 * byte + 7)
                    .or_else(|| bit_rows::bit_at(&as_bits, within(as_bits.area)?))
            }
            StreamFormat::Terminal => None,
            StreamFormat::Text => text::byte_at(&stream, at).map(|byte| 8 * byte + 7),
        };
        self.selection = bit.filter(|&bit| bit < stream.length).or(self.selection);
        Vec::new()
    }

    fn press(&mut self, key: Binding, scene: Scene) -> Option<Requests> {
        let stream = self.stream(scene);
        match (key, self.side) {
            (keys::OPEN, Side::Input) => Some(vec![Request::Ask(Purpose::Input, String::new())]),
            // The focus goes back to the Code pane, so that the next `o` asks about the cell and
            // not about the stream.
            (keys::ORIGIN, _) => Some(vec![go_to_origin(&stream), Request::FocusHome]),
            _ => None,
        }
    }

    fn take_search(&mut self, text: &str, scene: Scene) -> Option<Requests> {
        Some(self.search(text, scene))
    }

    fn hear(&mut self, pane_event: PaneEvent, scene: Scene) -> Requests {
        match pane_event {
            PaneEvent::Key(FORMAT) => self.format = self.format.next(scene.debugger),
            PaneEvent::Show(PanePreset::BothOrders) => {
                self.format = StreamFormat::Bits(Beside::BothOrders)
            }
            PaneEvent::Key(keys::WRAP) if self.text_layout == TextLayout::Wrapped => {
                self.format = StreamFormat::Text;
                self.text_layout = TextLayout::Unwrapped(0);
            }
            PaneEvent::Key(keys::WRAP) => self.text_layout = TextLayout::Wrapped,
            PaneEvent::Deselect => self.selection = None,
            _ => {}
        }
        Vec::new()
    }
}

fn draw_expected_text(buffer: &mut Buffer, actual: &StreamView, outline: Rect) {
    let Some((bytes, comparison)) = &actual.expected else { return };
    let half = Rect { x: actual.area.right(), ..actual.area };
    Block::new().borders(Borders::LEFT).border_style(DIM).render(half, buffer);
    on_bottom_border(
        buffer,
        Rect { x: half.x, width: outline.right() - half.x, ..outline },
        Span::styled("expected", DIM),
    );
    let area = Rect { x: half.x + 1, ..half };
    let selection = actual.selection.filter(|&bit| bit < 8 * bytes.len());
    // After the wrong byte, nobody knows where in the expected text a line would have been typed.
    let last_shared = actual.wrong_byte().unwrap_or(usize::MAX);
    let echoes = actual.echoes.partition_point(|echo| echo.output_bits.div_ceil(8) <= last_shared);
    let expected = StreamView {
        area,
        bytes: Cow::Borrowed(bytes),
        length: 8 * bytes.len(),
        selection,
        expected: Some((Cow::Borrowed(bytes), *comparison)),
        echoes: &actual.echoes[..echoes],
        ..*actual
    };
    text::draw_expected(buffer, &expected, actual);
}

/// The request to go to the step that read or wrote the bit or byte that keys act on.
fn go_to_origin(stream: &StreamView) -> Request {
    let bit = stream.target().unwrap_or(0) as u64;
    let byte = bit / 8;
    match stream.side {
        Side::Output if stream.moves_bits => Request::command(format!("origin bit {bit}")),
        Side::Output => Request::command(format!("origin output {byte}")),
        // `origin` has no way to name one bit of the input.
        Side::Input if stream.moves_bits => {
            Request::Go(Move::StreamOrigin(Side::Input, StreamPart::Bit(bit)))
        }
        Side::Input => Request::command(format!("origin input {byte}")),
    }
}
