//! The timeline: a bar in the header that stands for the run so far. Dragging it moves the run.
//!
//! ```text
//! ━━━━━━●──┴────#──!     in proportion
//! ━━━━━━●──┴──✗┄┄┄┄┄     with the end squeezed
//! ```
//!
//! `●` is the current step, `┴` output, `#` a dump (a command that prints the tape), `!` a fault
//! (an error that ends the run), and `✗` the first output that differs from what is expected.
//!
//! A buggy program may run on for long after `✗`, which would leave no columns for the steps that
//! matter. Everything after `✗` is then *squeezed* into the last quarter of the bar.

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::debugger::Debugger;
use crate::tui::paint::{DIM, Theme};
use crate::vm::Step;

/// The columns for the run's length, right of the bar. They are fixed so that the bar never moves.
const LENGTH_WIDTH: u16 = 8;
/// The end of a run is squeezed once the run is this many times as long as its part before the
/// first wrong output.
const SQUEEZE_RATIO: u64 = 4;

#[derive(Clone, Copy)]
pub struct Timeline {
    pub bar: Rect,
}

impl Timeline {
    /// Places the bar at the right of the header.
    pub fn within(header: Rect) -> Self {
        const NARROW_HEADER: u16 = 60;
        /// What a wider header keeps for the file's name, the status and the step.
        const TEXT_WIDTH: u16 = 52;
        let width = if header.width < NARROW_HEADER {
            header.width / 10
        } else {
            let spare_width = (header.width - TEXT_WIDTH).min(header.width / 2);
            spare_width * 2 / 3
        };
        Self {
            bar: Rect { x: header.right().saturating_sub(width + LENGTH_WIDTH), width, ..header },
        }
    }

    /// The step that the screen's column `x` stands for.
    pub fn step_at(self, x: u16, debugger: &Debugger) -> Step {
        self.scale(debugger).step_at(x.saturating_sub(self.bar.x))
    }

    /// The symbol for each column of the bar.
    pub(super) fn symbols(self, debugger: &Debugger, theme: Theme) -> Vec<Span<'static>> {
        let scale = self.scale(debugger);
        let dumps = debugger.streams().dumps();
        let write_steps = debugger.streams().write_steps();
        let column_of = |step| scale.column_of(step);
        let current_column = column_of(debugger.machine().registers.step);
        let wrong_output_column = debugger.wrong_output_step().map(column_of);
        let fault_column = debugger.history().fault_step().map(column_of);
        let has_dump = |column: u16| {
            let first = dumps.partition_point(|dump| column_of(dump.step) < column);
            dumps.get(first).is_some_and(|dump| column_of(dump.step) == column)
        };
        let has_output = |column: u16| {
            let first = write_steps.partition_point(|&step| column_of(step) < column);
            write_steps.get(first).is_some_and(|&step| column_of(step) == column)
        };
        let symbol = |column: u16| {
            let past_or_future = |past, future| {
                if column < current_column {
                    Span::styled(past, theme.accent())
                } else {
                    Span::styled(future, DIM)
                }
            };
            if column == current_column {
                Span::styled("●", theme.accent())
            } else if Some(column) == wrong_output_column {
                Span::styled("✗", theme.bad())
            } else if Some(column) == fault_column {
                Span::styled("!", theme.bad())
            } else if scale.squeezed_at(column).is_some() {
                past_or_future("┅", "┄")
            } else if has_dump(column) {
                past_or_future("#", "#")
            } else if has_output(column) {
                past_or_future("┷", "┴")
            } else {
                past_or_future("━", "─")
            }
        };
        (0..self.bar.width).map(symbol).collect()
    }

    fn scale(self, debugger: &Debugger) -> Scale {
        let furthest_step = debugger.history().furthest_step();
        let last_column = self.bar.width.max(1) - 1;
        let whole = LinearScale {
            first_step: Step::START,
            last_step: furthest_step,
            first_column: 0,
            last_column,
        };
        let has_more_steps_than_columns = furthest_step.0 > last_column.into();
        let needs_squeezing = |wrong_step: &Step| {
            wrong_step.0 < furthest_step.0 / SQUEEZE_RATIO && has_more_steps_than_columns
        };
        let Some(wrong_step) = debugger.wrong_output_step().filter(needs_squeezing) else {
            return Scale { main: whole, squeezed: None };
        };
        let wrong_output_column = last_column - last_column.div_ceil(4);
        Scale {
            main: LinearScale { last_step: wrong_step, last_column: wrong_output_column, ..whole },
            squeezed: Some(LinearScale {
                first_step: wrong_step.plus(1),
                last_step: furthest_step,
                first_column: wrong_output_column + 1,
                last_column: last_column.max(wrong_output_column + 1),
            }),
        }
    }
}

/// Which steps each column stands for. Drawing and dragging share it. Columns count from the
/// bar's left end.
struct Scale {
    main: LinearScale,
    /// The part after the first wrong output, if that is squeezed.
    squeezed: Option<LinearScale>,
}

impl Scale {
    /// The squeezed part, if the column is in it.
    fn squeezed_at(&self, column: u16) -> Option<LinearScale> {
        self.squeezed.filter(|part| column >= part.first_column)
    }

    fn column_of(&self, step: Step) -> u16 {
        self.squeezed.filter(|part| step >= part.first_step).unwrap_or(self.main).column_of(step)
    }

    fn step_at(&self, column: u16) -> Step {
        self.squeezed_at(column).unwrap_or(self.main).step_at(column)
    }
}

/// Steps that are spread evenly over columns. Both ranges include their last value.
#[derive(Clone, Copy)]
struct LinearScale {
    first_step: Step,
    last_step: Step,
    first_column: u16,
    last_column: u16,
}

impl LinearScale {
    fn column_of(self, step: Step) -> u16 {
        let step_offset = u128::from(step.min(self.last_step).since(self.first_step));
        let column_offset =
            (step_offset * self.column_span()).checked_div(self.step_span()).unwrap_or(0);
        self.first_column + column_offset as u16
    }

    fn step_at(self, column: u16) -> Step {
        if column >= self.last_column {
            return self.last_step;
        }
        let column_offset = u128::from(column - self.first_column);
        let step_offset = (column_offset * self.step_span()).div_ceil(self.column_span());
        self.first_step.plus(step_offset as u64)
    }

    fn step_span(self) -> u128 {
        self.last_step.since(self.first_step).into()
    }

    fn column_span(self) -> u128 {
        (self.last_column - self.first_column).into()
    }
}
