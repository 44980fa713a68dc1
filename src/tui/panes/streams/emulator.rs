//! Draws the output as a terminal would, with the `vt100` emulator. The output's escape sequences
//! go only to that emulator, and never to the real terminal.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Size};
use ratatui::style::{Color, Modifier, Style};

use super::feed::EmulatorFeed;
use super::view::StreamView;
use crate::tui::keys::{Navigation, Strides};
use crate::tui::paint::{Theme, draw_text, sanitized};

/// The size of terminal that programs assume. A smaller pane shows a part of it.
const MIN_TERMINAL_SIZE: Size = Size::new(80, 25);

#[derive(Default)]
pub struct Emulator {
    /// The emulated terminal, which is made when it is first drawn.
    feed: Option<EmulatorFeed>,
    /// The top left corner of the part in view, once the user has scrolled. Until then, the view
    /// follows the cursor's row.
    chosen_corner: Option<Position>,
    /// The corner as it was last drawn or scrolled to.
    corner: Position,
    /// The furthest right and down that the corner can go.
    max_corner: Position,
}

impl Emulator {
    pub fn scroll(&mut self, motion: Navigation) {
        const STRIDES: Strides = Strides { across: 8, down: 1, page: 10 };
        // The corner moves as a selection would in a list of its `max + 1` positions. `STRIDES` is
        // how far each key moves it.
        let moved = |from: u16, max: u16| {
            motion.apply(STRIDES, from.into(), usize::from(max) + 1).unwrap_or(0) as u16
        };
        if matches!(motion, Navigation::Left | Navigation::Right) {
            self.corner.x = moved(self.corner.x, self.max_corner.x);
        } else {
            self.corner.y = moved(self.corner.y, self.max_corner.y);
        }
        self.chosen_corner = Some(self.corner);
    }

    pub fn draw(&mut self, buffer: &mut Buffer, stream: &StreamView) {
        let area = stream.area;
        let size = Size::new(
            area.width.max(MIN_TERMINAL_SIZE.width),
            area.height.max(MIN_TERMINAL_SIZE.height),
        );
        let feed = self.feed.get_or_insert_with(|| EmulatorFeed::new(size));
        let screen = feed.screen(stream.complete_bytes(), size);

        let (cursor_row, _) = screen.cursor_position();
        let following_cursor = Position::new(0, (cursor_row + 1).saturating_sub(area.height));
        let Position { x, y } = self.chosen_corner.unwrap_or(following_cursor);
        self.max_corner = Position::new(size.width - area.width, size.height - area.height);
        self.corner = Position::new(x.min(self.max_corner.x), y.min(self.max_corner.y));
        for y in 0..area.height {
            for x in 0..area.width {
                if let Some(cell) = screen.cell(self.corner.y + y, self.corner.x + x)
                    && !cell.is_wide_continuation()
                {
                    let text = sanitized(cell.contents());
                    let text = if text.is_empty() { " " } else { &text };
                    draw_text(buffer, area, (x, y), text, cell_style(cell, stream.theme));
                }
            }
        }
    }
}

/// A cell's style. Its colours are dropped unless the theme has colour.
fn cell_style(cell: &vt100::Cell, theme: Theme) -> Style {
    let colour = |colour| match colour {
        vt100::Color::Idx(index) if theme == Theme::Colour => Some(Color::Indexed(index)),
        vt100::Color::Rgb(red, green, blue) if theme == Theme::Colour => {
            Some(Color::Rgb(red, green, blue))
        }
        _ => None,
    };
    let modifiers = [
        (cell.bold(), Modifier::BOLD),
        (cell.dim(), Modifier::DIM),
        (cell.italic(), Modifier::ITALIC),
        (cell.underline(), Modifier::UNDERLINED),
        (cell.inverse(), Modifier::REVERSED),
    ];
    let mut add_modifier = Modifier::empty();
    for (is_set, modifier) in modifiers {
        add_modifier.set(modifier, is_set);
    }
    Style { fg: colour(cell.fgcolor()), bg: colour(cell.bgcolor()), add_modifier, ..Style::new() }
}
