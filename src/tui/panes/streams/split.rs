//! Splits the Output pane in two for its usual format: one part has the text that has been written,
//! and the other has the bits of the newest or the selected bytes.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::widgets::{Block, Borders, Widget};

use super::bit_rows::{self, RowDetail};
use super::text;
use super::view::StreamView;
use crate::tui::paint::{DIM, draw_text};

const MIN_TEXT_WIDTH: u16 = 16;
/// In a pane this tall, the text gets the full width even if the two would fit side by side.
const MIN_HEIGHT_TO_STACK: u16 = 9;
/// In a tall pane, the text grows by this many rows at a time, so that the bits seldom move.
const TEXT_HEIGHT_MULTIPLE: u16 = 4;
/// In a short pane, the bits get this many rows before a text of one line gets a second one.
const USUAL_BITS_HEIGHT: u16 = 3;
/// The headings and one byte, which the bits keep however long the text is.
const MIN_BITS_HEIGHT: u16 = 2;
/// In a tall pane they keep three bytes.
const MIN_BITS_HEIGHT_WHEN_TALL: u16 = 4;
/// The line between the two parts.
const DIVIDER: u16 = 1;
/// A column on each side of the text.
const TEXT_MARGINS: u16 = 2;

/// Two views of the same stream, for its text and for its bits. Any gap between them is for a
/// dividing line. The bits give way to a text of many rows. That counts the text of later steps
/// too, so that the line does not move while stepping.
pub fn split_text_and_bits<'a>(stream: &StreamView<'a>) -> [StreamView<'a>; 2] {
    let area = stream.area;
    // The rows that the text takes in a part of this width, or one more than the pane has.
    let text_rows = |width: u16| {
        let text_area = Rect { width: width.saturating_sub(TEXT_MARGINS), ..area };
        let rows = text::row_count(&stream.at_furthest_step(text_area));
        rows.min(usize::from(area.height) + 1) as u16
    };
    let full_bits_width = bit_rows::width(stream, RowDetail::FullHeadings);
    let layout = if area.height >= MIN_HEIGHT_TO_STACK {
        let wanted_height = text_rows(area.width).max(1).next_multiple_of(TEXT_HEIGHT_MULTIPLE);
        let text_height = wanted_height.min(area.height - DIVIDER - MIN_BITS_HEIGHT_WHEN_TALL);
        Layout::vertical([Length(text_height), Fill(1)]).spacing(DIVIDER)
    } else if area.width > full_bits_width + MIN_TEXT_WIDTH {
        let detail = if text_rows(area.width - DIVIDER - full_bits_width) > area.height {
            RowDetail::ShortHeadings
        } else if area.width >= 2 * full_bits_width {
            RowDetail::WithDecimal
        } else {
            RowDetail::FullHeadings
        };
        Layout::horizontal([Fill(1), Length(bit_rows::width(stream, detail))]).spacing(DIVIDER)
    } else {
        let usual_height = area.height.saturating_sub(USUAL_BITS_HEIGHT).div_ceil(2).max(1);
        let wanted_height = text_rows(area.width).min(area.height.saturating_sub(MIN_BITS_HEIGHT));
        Layout::vertical([Length(usual_height.max(wanted_height)), Fill(1)])
    };
    let [as_text, as_bits] = layout.areas(area);
    [as_text.inner(Margin::new(TEXT_MARGINS / 2, 0)), as_bits]
        .map(|area| StreamView { area, ..stream.clone() })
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
