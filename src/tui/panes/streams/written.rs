//! Output's usual view: the text that has been written, and the bits of its newest bytes.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::widgets::{Block, Borders, Widget};

use super::stream::StreamView;
use super::{bit_rows, text};
use crate::tui::paint::{DIM, put};

const LEAST_TEXT_WIDTH: u16 = 16;
/// In a pane this high, the text gets the full width even if the two would fit side by side.
const TALL: u16 = 9;

/// The same stream in two areas. Any gap between them is for a rule.
pub fn text_and_bits<'a>(stream: &StreamView<'a>) -> [StreamView<'a>; 2] {
    let area = stream.area;
    let bits_width = bit_rows::roomy_width(stream);
    let layout = match area.height {
        TALL.. => Layout::vertical([Fill(1), Length((area.height / 2).min(15))]).spacing(1),
        _ if area.width > bits_width + LEAST_TEXT_WIDTH => {
            Layout::horizontal([Fill(1), Length(bits_width)]).spacing(1)
        }
        height => Layout::vertical([Length(height.saturating_sub(3).div_ceil(2).max(1)), Fill(1)]),
    };
    let [as_text, as_bits] = layout.areas(area);
    [as_text.inner(Margin::new(1, 0)), as_bits].map(|area| StreamView { area, ..stream.clone() })
}

/// `bits` is the area that it is ruled off from.
pub fn draw_written_text(buffer: &mut Buffer, stream: &StreamView, bits: Rect) {
    let area = stream.area;
    let (side, gap) = match bits.x > area.x {
        true => (Borders::LEFT, Rect { x: bits.x - 1, width: 1, ..bits }),
        false => (
            Borders::TOP,
            Rect { y: area.bottom(), height: bits.y.saturating_sub(area.bottom()), ..bits },
        ),
    };
    Block::new().borders(side).border_style(DIM).render(gap, buffer);
    match stream.finished().is_empty() && stream.echoes.is_empty() {
        true => put(buffer, area, (0, 0), "no text yet", DIM),
        false => text::draw(buffer, stream),
    }
}
