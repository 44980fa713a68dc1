//! The input, and which string it picks.

use ratatui::buffer::Buffer;
use ratatui::layout::Margin;
use ratatui::text::Line;

use super::reading::{picked, quoted};
use crate::debugger::Debugger;
use crate::tui::keys::{self, Binding, Hint, hints};
use crate::tui::paint::{BOLD, DIM, put_lines, wrapped};
use crate::tui::pane::{Pane, PanePlace, Scene, Traffic};
use crate::tui::request::{Purpose, Request, Requests};

struct Selector;

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    Box::new(Selector)
}

impl Pane for Selector {
    fn name(&self) -> &'static str {
        "Input"
    }

    fn place(&self, _: &Debugger) -> PanePlace {
        PanePlace::Stream(Traffic::Busy)
    }

    fn draw(&mut self, buffer: &mut Buffer, scene: Scene) -> String {
        let area = scene.area().inner(Margin::new(1, 0));
        let input = &scene.debugger.streams().input.bits;
        let index = picked(scene.debugger);
        let length = input.len();
        let mut lines = vec![Line::from(quoted(input, area.width.into()))];
        let most_rows = usize::from(area.height).saturating_sub(2).max(1);
        let picks = wrapped(&format!("picks string #{index}"), area.width, most_rows);
        lines.extend(picks.into_iter().map(|row| Line::styled(row, BOLD)));
        if let Some(index) = index.small() {
            let value = index - usize::MAX.checked_shr(usize::BITS - length as u32).unwrap_or(0);
            let sum = format!("2^{length} - 1 + {value} = {index}");
            let whole = format!("2^length - 1 + value: {sum}");
            lines.push(Line::styled(
                if whole.len() <= area.width.into() { whole } else { sum },
                DIM,
            ));
        }
        if lines.len() == 3 && area.height == 2 {
            let picks = lines.remove(1);
            lines[0].extend([" ".into(), picks.to_string().into()]);
        }
        lines.push(Line::styled("Tab to here, then Enter, changes it", DIM));
        put_lines(buffer, area, lines);
        format!("{length} bit{}", if length == 1 { "" } else { "s" })
    }

    fn hints(&self, _: &Debugger) -> Vec<Hint> {
        hints(&[keys::OPEN.called("type input"), keys::ZOOM, keys::NEXT_PANE])
    }

    fn press(&mut self, key: Binding, scene: Scene) -> Option<Requests> {
        let input = &scene.debugger.streams().input.bits;
        (key == keys::OPEN).then(|| vec![Request::Ask(Purpose::Selector, input.to_string())])
    }
}
