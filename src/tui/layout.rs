//! Where each pane goes.
//!
//! ```text
//! header
//! guide, in a lesson
//! original, with --as │ code │ loops, stops, dumps
//! tape
//! input │ output
//! next command
//! message or prompt
//! key hints
//! ```

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{self, Position, Rect, Size, Spacing};

use super::app::App;
use super::view::{Pane, StreamFormat};

pub const SMALLEST: Size = Size::new(40, 12);
/// The code keeps this much width before the side column gets any.
const CODE_WIDTH: u16 = 48;
const TAPE_HEIGHT: u16 = 5;

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub header: Rect,
    pub guide: Rect,
    pub original: Rect,
    /// Everything between the header and the footer.
    pub body: Rect,
    pub next: Rect,
    pub message: Rect,
    pub hints: Rect,
    panes: Vec<(Pane, Rect)>,
}

impl Layout {
    pub fn new(area: Rect, app: &App) -> Self {
        let rows = layout::Layout::vertical([Length(1), Fill(1), Length(1), Length(1), Length(1)]);
        let [header, body, next, message, hints] = rows.areas(area);
        let guide_height =
            app.guide.as_ref().map_or(0, |guide| guide.height(area.width).min(body.height / 2));
        let [guide, rest] = layout::Layout::vertical([Length(guide_height), Fill(1)]).areas(body);
        let mut layout = Self { header, guide, body, next, message, hints, ..Self::default() };
        layout.divide(rest, app);
        layout.panes.retain(|(_, area)| !area.is_empty());
        // A pane that has no room is shown zoomed while it has the focus, so Tab reaches them all.
        if app.view.is_zoomed || layout.panes().all(|(pane, _)| pane != app.view.focus) {
            (layout.panes, layout.original) = (vec![(app.view.focus, rest)], Rect::ZERO);
        }
        layout
    }

    fn divide(&mut self, area: Rect, app: &App) {
        let spare = area.height.saturating_sub(TAPE_HEIGHT);
        let streams_height = match app.view.stream_format {
            _ if spare < 9 || app.guide.as_ref().is_some_and(|guide| guide.hides_streams()) => 0,
            StreamFormat::Bits => (spare * 2 / 5).clamp(5, 15),
            StreamFormat::Text => spare * 2 / 5,
        };
        let rows = layout::Layout::vertical([Fill(1), Length(TAPE_HEIGHT), Length(streams_height)]);
        let [top, tape, streams] = rows.areas(area);
        let [input, output] = layout::Layout::horizontal([Fill(1), Fill(1)]).areas(streams);

        let original_width =
            if app.debugger.original().is_some() { area.width * 3 / 10 } else { 0 };
        let side_width = (area.width * 3 / 10).clamp(24, 44);
        let has_side = area.width >= original_width + CODE_WIDTH + side_width && top.height >= 6;
        let widths =
            [Length(original_width), Fill(1), Length(if has_side { side_width } else { 0 })];
        let [original, code, side] = layout::Layout::horizontal(widths).areas(top);
        self.original = original;
        self.panes = vec![
            (Pane::Code, code),
            (Pane::Tape, tape),
            (Pane::Input, input),
            (Pane::Output, output),
        ];
        if has_side {
            self.divide_side(side, app);
        }
    }

    /// The three lists share their borders, and take rows in turn for as long as they have more.
    fn divide_side(&mut self, area: Rect, app: &App) {
        let debugger = &app.debugger;
        let wanted =
            [app.loop_rows().max(1), debugger.stops().points.len(), 3 * debugger.dumps().len()];
        let mut rows = [0u16; 3];
        for _ in 0..area.height - 4 {
            let hungry = (0..3).filter(|&pane| usize::from(rows[pane]) < wanted[pane]);
            let modest = (0..3).min_by_key(|&pane| rows[pane]);
            rows[hungry.min_by_key(|&pane| rows[pane]).or(modest).unwrap_or(0)] += 1;
        }
        let areas: [Rect; 3] = layout::Layout::vertical(rows.map(|rows| Length(rows + 2)))
            .spacing(Spacing::Overlap(1))
            .areas(area);
        self.panes.extend([Pane::Loops, Pane::Stops, Pane::Dumps].into_iter().zip(areas));
    }

    pub fn panes(&self) -> impl Iterator<Item = (Pane, Rect)> {
        self.panes.iter().copied()
    }

    /// The inside of a pane's border; empty if the pane is not shown.
    pub fn inner(&self, pane: Pane) -> Rect {
        self.panes().find(|shown| shown.0 == pane).map_or(Rect::ZERO, |shown| inside(shown.1))
    }

    pub fn pane_at(&self, position: Position) -> Option<Pane> {
        self.panes().filter(|shown| shown.1.contains(position)).last().map(|shown| shown.0)
    }
}

pub fn inside(area: Rect) -> Rect {
    area.inner(layout::Margin::new(1, 1))
}
