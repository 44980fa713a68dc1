//! Splits the Output pane in two for its usual format: one part has the text that has been written,
//! and the other has the bits of the newest or the selected bytes.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::widgets::{Block, Borders, Widget};

use super::view::StreamView;
use super::{bit_rows, text};
use crate::tui::paint::{DIM, draw_text};

const MIN_TEXT_WIDTH: u16 = 16;
/// In a pane this tall, the text gets the full width even if the two would fit side by side.
const MIN_HEIGHT_TO_STACK: u16 = 9;
const MAX_BITS_HEIGHT: u16 = 15;
/// In a short pane, the bits get this many rows before the text gets a second one.
const MIN_BITS_HEIGHT: u16 = 3;

/// Two views of the same stream, for its text and for its bits. Any gap between them is for a
/// dividing line.
pub fn split_text_and_bits<'a>(stream: &StreamView<'a>) -> [StreamView<'a>; 2] {
    let area = stream.area;
    let bits_width = bit_rows::full_width(stream);
    let layout = if area.height >= MIN_HEIGHT_TO_STACK {
        Layout::vertical([Fill(1), Length((area.height / 2).min(MAX_BITS_HEIGHT))]).spacing(1)
    } else if area.width > bits_width + MIN_TEXT_WIDTH {
        Layout::horizontal([Fill(1), Length(bits_width)]).spacing(1)
    } else {
        let text_height = area.height.saturating_sub(MIN_BITS_HEIGHT).div_ceil(2).max(1);
        Layout::vertical([Length(text_height), Fill(1)])
    };
    let [as_text, as_bits] = layout.areas(area);
    [as_text.inner(Margin::new(1, 0)), as_bits].map(|area| StreamView { area, ..stream.clone() })
}

/// Draws the text part, and the dividing line between it and `bits_area`.
pub fn draw_written_text(buffer: &mut Buffer, stream: &StreamView, bits_area: Rect) {
    let area = stream.area;
    let is_side_by_side = bits_area.x > area.x;
    let (border_side, gap) = if is_side_by_side {
        (Borders::LEFT, Rect { x: bits_area.x - 1, width: 1, ..bits_area })
    } else {
        let height = bits_area.y.saturating_sub(area.bottom());
        (Borders::TOP, Rect { y: area.bottom(), height, ..bits_area })
    };
    Block::new().borders(border_side).border_style(DIM).render(gap, buffer);
    // Echoes are lines of typed input, which are shown among the output.
    if stream.complete_bytes().is_empty() && stream.echoes.is_empty() {
        draw_text(buffer, area, (0, 0), "no text yet", DIM);
    } else {
        text::draw(buffer, stream);
    }
}
