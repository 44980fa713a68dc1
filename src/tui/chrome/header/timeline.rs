//! The bar that stands for the run so far.
//!
//! ```text
//! ━━━━━━●──┴────#──!     in proportion
//! ━━━━━━●──┴──✗┄┄┄┄┄     with a long run after the first wrong byte squeezed
//! ```

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::debugger::Debugger;
use crate::tui::paint::{DIM, Theme};
use crate::vm::Step;

/// Room for the length of the run, which stays the same so that the timeline never moves.
const TOTAL_WIDTH: u16 = 8;
/// A run has run away once it is this many times as long as its part before the first wrong byte.
const RUNAWAY_RATIO: u64 = 4;

#[derive(Clone, Copy)]
pub struct Timeline {
    pub bar: Rect,
}

impl Timeline {
    pub fn within(header: Rect) -> Self {
        let width = match header.width {
            narrow @ ..60 => narrow / 10,
            wide => (wide - 52).min(wide / 2) * 2 / 3,
        };
        Self {
            bar: Rect { x: header.right().saturating_sub(width + TOTAL_WIDTH), width, ..header },
        }
    }

    pub fn step_at(self, x: u16, debugger: &Debugger) -> Step {
        self.scale(debugger).step_at(x.saturating_sub(self.bar.x))
    }

    /// With a mark for output, dumps, the first wrong output and a fault.
    pub(super) fn marks(self, debugger: &Debugger, theme: Theme) -> Vec<Span<'static>> {
        let scale = self.scale(debugger);
        let streams = debugger.streams();
        let column = |step| scale.column(step);
        let present = column(debugger.machine().now.step);
        let [wrong, fault] =
            [debugger.wrong_step(), debugger.history().fault_step()].map(|step| step.map(column));
        let mark = |here: u16| {
            let dumps = streams.dumps();
            let writes = streams.write_steps();
            let dump = dumps.get(dumps.partition_point(|dump| column(dump.step) < here));
            let write = writes.get(writes.partition_point(|&step| column(step) < here)).copied();
            let line = |past, future| match here < present {
                true => Span::styled(past, theme.accent()),
                false => Span::styled(future, DIM),
            };
            match Some(here) {
                _ if here == present => Span::styled("●", theme.accent()),
                here if here == wrong => Span::styled("✗", theme.bad()),
                here if here == fault => Span::styled("!", theme.bad()),
                _ if scale.squeezed_at(here).is_some() => line("┅", "┄"),
                here if here == dump.map(|dump| column(dump.step)) => line("#", "#"),
                here if here == write.map(column) => line("┷", "┴"),
                _ => line("━", "─"),
            }
        };
        (0..self.bar.width).map(mark).collect()
    }

    fn scale(self, debugger: &Debugger) -> Scale {
        let furthest = debugger.history().furthest();
        let last = self.bar.width.max(1) - 1;
        let has_run_away =
            |wrong: &Step| wrong.0 < furthest.0 / RUNAWAY_RATIO && furthest.0 > last.into();
        let Some(wrong) = debugger.wrong_step().filter(has_run_away) else {
            let main = ScalePart { steps: (Step::START, furthest), columns: (0, last) };
            return Scale { main, squeezed: None };
        };
        let joint = last - last.div_ceil(4);
        Scale {
            main: ScalePart { steps: (Step::START, wrong), columns: (0, joint) },
            squeezed: Some(ScalePart {
                steps: (wrong.ahead(1), furthest),
                columns: (joint + 1, last.max(joint + 1)),
            }),
        }
    }
}

/// Which steps each column stands for. Drawing and dragging share it.
struct Scale {
    main: ScalePart,
    /// What comes after the first wrong byte, if that would leave no room for what leads to it.
    squeezed: Option<ScalePart>,
}

impl Scale {
    fn squeezed_at(&self, column: u16) -> Option<ScalePart> {
        self.squeezed.filter(|stretch| column >= stretch.columns.0)
    }

    fn column(&self, step: Step) -> u16 {
        self.squeezed.filter(|stretch| step >= stretch.steps.0).unwrap_or(self.main).column(step)
    }

    fn step_at(&self, column: u16) -> Step {
        self.squeezed_at(column).unwrap_or(self.main).step_at(column)
    }
}

/// Steps that are spread evenly over columns. Each pair is the first and the last.
#[derive(Clone, Copy)]
struct ScalePart {
    steps: (Step, Step),
    columns: (u16, u16),
}

impl ScalePart {
    fn column(self, step: Step) -> u16 {
        let Self { steps: (first, last), columns: (left, right) } = self;
        let along = u128::from(step.min(last).since(first)) * u128::from(right - left);
        left + along.checked_div(last.since(first).into()).unwrap_or(0) as u16
    }

    fn step_at(self, column: u16) -> Step {
        let Self { steps: (first, last), columns: (left, right) } = self;
        if column >= right {
            return last;
        }
        let along = u128::from(last.since(first)) * u128::from(column - left);
        first.ahead(along.div_ceil((right - left).into()) as u64)
    }
}
