//! A page of things to choose from, over the panes.
//!
//! ```text
//! ┏ History · cell 2 ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃ ▁▃▁▂█                                                 ┃
//! ┃ ▷ step 115  7:3   3 → 7  ++++                         ┃
//! ┃   step  84  5:4   0 → 3  [>+>+<<-] from cell 0        ┃
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Sparkline, Widget};

use super::buttons::{Button, Buttons};
use crate::tui::events::KeyPress;
use crate::tui::keymap::key_of;
use crate::tui::keys::{self, Binding, Hint, Navigation, Strides, hints};
use crate::tui::paint::{
    BOLD, Border, DIM, Look, border, clipped, drawable, put_lines, title, wrapped,
};
use crate::tui::request::{Request, Requests};

const PLOT_HEIGHT: u16 = 3;

pub struct Choice {
    /// All the choices of a menu have the same number of lines.
    pub lines: Vec<String>,
    /// What each key does with it.
    pub actions: Vec<(Binding, Requests)>,
}

pub struct Menu {
    pub name: &'static str,
    pub detail: String,
    /// Shown above the choices, and `remarks` below them.
    pub preface: Vec<String>,
    pub remarks: Vec<String>,
    /// A value for each choice, to be drawn from the last to the first.
    pub plot: Option<Vec<u64>>,
    pub choices: Vec<Choice>,
    pub selected: usize,
    /// Whether there is nothing behind the menu, so that leaving it quits.
    pub is_home: bool,
}

impl Menu {
    /// Gives the requests if the key closes the menu.
    pub fn press(&mut self, event: KeyPress) -> Option<Requests> {
        if let Some(motion) = key_of(event).and_then(Navigation::of) {
            self.select(motion);
            return None;
        }
        let actions = self.choices.get(self.selected).map_or(&[][..], |choice| &choice.actions);
        let is_leaving =
            matches!(key_of(event), Some(keys::QUIT | keys::PAUSE)) || event.is_control('c');
        match actions.iter().find(|action| action.0.codes.contains(&event.code)) {
            Some(action) => Some(action.1.clone()),
            None if self.is_home => is_leaving.then(|| vec![Request::Quit]),
            None => Some(Vec::new()),
        }
    }

    pub fn select(&mut self, motion: Navigation) {
        const PAGE: u16 = 10;
        self.selected =
            motion.apply(Strides::rows(PAGE), self.selected, self.choices.len()).unwrap_or(0);
    }

    pub fn hints(&self) -> Vec<Hint> {
        let own = self
            .choices
            .get(self.selected)
            .into_iter()
            .flat_map(|choice| &choice.actions)
            .map(|action| action.0);
        let leave = if self.is_home { keys::QUIT } else { keys::PAUSE.called("close") };
        let select = (self.choices.len() > 1).then_some(keys::UP);
        hints(&select.into_iter().chain(own).chain([leave]).collect::<Vec<_>>())
    }

    pub fn draw(&self, buffer: &mut Buffer, outline: Rect, look: Look) -> Buttons {
        let area = outline.inner(Margin::new(2, 1));
        border(buffer, outline, Border::Focused(look.theme));
        title(buffer, outline, Span::styled(self.name, look.theme.accent()), &self.detail);
        let wrap = |sentences: &[String]| -> Vec<String> {
            sentences.iter().flat_map(|sentence| wrapped(sentence, area.width, 3)).collect()
        };
        let preface = wrap(&self.preface);
        let remarks = wrap(&self.remarks);
        let preface_height = if preface.is_empty() { 0 } else { preface.len() as u16 + 1 };
        let plot_height =
            if self.plot.is_some() && area.height > 3 * PLOT_HEIGHT { PLOT_HEIGHT + 1 } else { 0 };
        let [head, plot, list, foot] = Layout::vertical([
            Length(preface_height.min(area.height / 3)),
            Length(plot_height),
            Fill(1),
            Length((remarks.len() as u16).min(area.height / 2)),
        ])
        .areas(area);
        put_lines(buffer, head, preface.into_iter().map(|line| Line::styled(line, BOLD)));
        self.draw_plot(buffer, plot, look);
        put_lines(buffer, foot, remarks.into_iter().map(|remark| Line::styled(remark, DIM)));

        let height = self.choices.first().map_or(1, |choice| choice.lines.len());
        // It turns a page at a time, so that a row stays put when it is clicked.
        let first = self.selected - self.selected % (usize::from(list.height) / height).max(1);
        let shown = self.choices.iter().enumerate().skip(first);
        let lines = shown.flat_map(|(index, choice)| {
            choice.lines.iter().enumerate().map(move |(row, text)| {
                let is_marked = index == self.selected && row == 0;
                let text = clipped(
                    &drawable(&look.with_cats(text)),
                    usize::from(list.width).saturating_sub(2),
                );
                let marker = Span::styled(if is_marked { "▷ " } else { "  " }, look.theme.accent());
                Line::from(vec![
                    marker,
                    Span::styled(text, if is_marked { BOLD } else { Style::new() }),
                ])
            })
        });
        put_lines(buffer, list, lines);
        let indices = (first..self.choices.len()).flat_map(|index| [index].repeat(height));
        list.rows().zip(indices.map(Button::Choice)).collect()
    }

    /// The oldest is on the left, and the selected one is marked underneath.
    fn draw_plot(&self, buffer: &mut Buffer, area: Rect, look: Look) {
        let Some(values) = self.plot.as_ref().filter(|_| !area.is_empty()) else { return };
        let scale = format!("  0 to {}", values.iter().max().unwrap_or(&0));
        let room = usize::from(area.width).saturating_sub(scale.len()).max(1);
        let bar = (room / values.len().max(1)).clamp(1, 3);
        let newest = (self.selected + 1).saturating_sub(room);
        let window = &values[newest..values.len().min(newest + room)];
        let bars = window.iter().rev().flat_map(|&value| [value].repeat(bar));
        let sparkline =
            Sparkline::default().data(bars).max(values.iter().copied().max().unwrap_or(0).max(1));
        sparkline.style(look.theme.accent()).render(Rect { height: PLOT_HEIGHT, ..area }, buffer);
        let mark = |index| if index == self.selected { "△" } else { "─" }.repeat(bar);
        let axis: String = (newest..newest + window.len()).rev().map(mark).collect();
        put_lines(
            buffer,
            Rect { y: area.y + PLOT_HEIGHT, height: 1, ..area },
            [Line::styled(axis + &scale, DIM)],
        );
    }
}
