//! Output as a terminal would draw it. Only the emulator sees its escape sequences.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Size};
use ratatui::style::{Color, Modifier, Style};

use super::replay::Replay;
use super::stream::StreamView;
use crate::tui::keys::{Navigation, Strides};
use crate::tui::paint::{Theme, drawable, put};

/// The size of terminal that programs assume. A smaller pane shows a part of it.
const LEAST_SIZE: Size = Size::new(80, 25);

#[derive(Default)]
pub struct Emulator {
    replay: Option<Replay>,
    /// The corner of the part in view. With none, the view follows the cursor's row.
    corner: Option<Position>,
    /// The corner as it was last drawn, and the furthest that it can go.
    drawn: (Position, Position),
}

impl Emulator {
    pub fn scroll(&mut self, motion: Navigation) {
        let (Position { x, y }, furthest) = self.drawn;
        let strides = Strides { across: 8, down: 1, page: 10 };
        let moved = |from: u16, last: u16| {
            motion.apply(strides, from.into(), usize::from(last) + 1).unwrap_or(0) as u16
        };
        self.drawn.0 = match motion {
            Navigation::Left | Navigation::Right => Position::new(moved(x, furthest.x), y),
            _ => Position::new(x, moved(y, furthest.y)),
        };
        self.corner = Some(self.drawn.0);
    }

    pub fn draw(&mut self, buffer: &mut Buffer, stream: &StreamView) {
        let area = stream.area;
        let size = Size::new(area.width.max(LEAST_SIZE.width), area.height.max(LEAST_SIZE.height));
        let chosen = self.corner;
        let furthest = Position::new(size.width - area.width, size.height - area.height);
        let replay = self.replay.get_or_insert_with(|| Replay::new(size));
        let screen = replay.screen(stream.finished(), size);
        let following =
            Position::new(0, (screen.cursor_position().0 + 1).saturating_sub(area.height));
        let corner = chosen.unwrap_or(following);
        let corner = Position::new(corner.x.min(furthest.x), corner.y.min(furthest.y));
        for (x, y) in (0..area.height).flat_map(|y| (0..area.width).map(move |x| (x, y))) {
            if let Some(cell) =
                screen.cell(corner.y + y, corner.x + x).filter(|cell| !cell.is_wide_continuation())
            {
                let text = Some(drawable(cell.contents())).filter(|text| !text.is_empty());
                put(
                    buffer,
                    area,
                    (x, y),
                    text.as_deref().unwrap_or(" "),
                    style(cell, stream.theme),
                );
            }
        }
        self.drawn = (corner, furthest);
    }
}

fn style(cell: &vt100::Cell, theme: Theme) -> Style {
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
    let add_modifier =
        modifiers.into_iter().filter(|modifier| modifier.0).map(|modifier| modifier.1).collect();
    Style { fg: colour(cell.fgcolor()), bg: colour(cell.bgcolor()), add_modifier, ..Style::new() }
}
