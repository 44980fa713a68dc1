//! Divides the screen, from top to bottom, into the header, the body and the rows of the footer.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

/// A shorter screen keeps no row free for messages, so they cover a border.
const MIN_HEIGHT_FOR_SPARE_ROW: u16 = 20;

pub struct ScreenAreas {
    pub header: Rect,
    /// The panes, a menu or a page of text.
    pub body: Rect,
    /// A message or the prompt, under the line about the next command.
    pub message: Rect,
    pub hints: Rect,
}

impl ScreenAreas {
    pub fn split(screen: Rect) -> Self {
        let spare = u16::from(screen.height >= MIN_HEIGHT_FOR_SPARE_ROW);
        let layout = Layout::vertical([Length(1), Fill(1), Length(spare), Length(1), Length(1)]);
        let [header, body, _next_command, message, hints] = layout.areas(screen);
        Self { header, body, message, hints }
    }
}
