//! Boolshit's Output pane. It lists the tape's strings, as they are now and as they are proved to
//! end.

use ratatui::buffer::Buffer;
use ratatui::text::Span;

use super::queries::{
    MAX_CELLS_PER_FRAME, current_cells, final_cell_count, picked_string_index, quote_bits,
};
use crate::boolshit::{Answer, Proof, Reason};
use crate::debugger::Debugger;
use crate::tui::keys::{self, Binding, Hint, Navigation, Strides, hints};
use crate::tui::paint::{DIM, SELECTED, compact_count, draw_on_bottom_border, draw_text};
use crate::tui::pane::{Pane, PaneContext, PaneEvent, PanePlace, StreamUse};
use crate::tui::request::{Request, Requests};
use crate::tui::steps::with_commas_in_step_numbers;
use crate::vm::{Bits, with_commas};

/// No more strings are listed than this, so that a frame is quick.
const MAX_LISTED_STRINGS: usize = 4096;
/// The column that has each string's number.
const NUMBER_WIDTH: u16 = 7;

struct OutputPane {
    /// The index of the selected string.
    selection: Option<usize>,
}

pub fn open(_: &Debugger) -> Box<dyn Pane> {
    Box::new(OutputPane { selection: None })
}

impl Pane for OutputPane {
    fn name(&self) -> &'static str {
        "Output"
    }

    fn place(&self, _: &Debugger) -> PanePlace {
        PanePlace::Stream(StreamUse::Used)
    }

    fn draw(&mut self, buffer: &mut Buffer, context: PaneContext) -> String {
        let area = context.area();
        let column_width = area.width.saturating_sub(NUMBER_WIDTH) / 2;
        for (row, y) in
            self.rows(column_width.saturating_sub(1).into(), context).into_iter().zip(0..)
        {
            for (span, x) in row.into_iter().zip([0, NUMBER_WIDTH, NUMBER_WIDTH + column_width]) {
                draw_text(buffer, area, (x, y), &span.content, span.style);
            }
        }
        let (summary, reason) = summary(context.debugger);
        draw_on_bottom_border(buffer, context.outline, reason.into());
        summary
    }

    fn reveals_future(&self) -> bool {
        true
    }

    fn hints(&self, _: &Debugger) -> Vec<Hint> {
        hints(&[keys::UP, keys::ZOOM, keys::NEXT_PANE])
    }

    fn select(&mut self, motion: Navigation, context: PaneContext) -> Requests {
        self.selection = motion.apply(
            Strides::rows(context.area().height),
            self.centre_string(context.debugger),
            MAX_LISTED_STRINGS,
        );
        Vec::new()
    }

    fn press(&mut self, key: Binding, _: PaneContext) -> Option<Requests> {
        let advice = "a string is made of cells: select one on the tape, and press o there";
        (key == keys::ORIGIN).then(|| vec![Request::say(advice)])
    }

    fn handle_event(&mut self, pane_event: PaneEvent, _: PaneContext) -> Requests {
        if let PaneEvent::Deselect = pane_event {
            self.selection = None;
        }
        Vec::new()
    }
}

impl OutputPane {
    /// The string that the list is scrolled to.
    fn centre_string(&self, debugger: &Debugger) -> usize {
        self.selection
            .or(picked_string_index(debugger)
                .to_usize()
                .filter(|&index| index < MAX_LISTED_STRINGS))
            .unwrap_or(0)
    }

    /// The headings, and then for each string in view its number, its current value and its final
    /// value. The values are clipped to `width`.
    fn rows(&self, width: usize, context: PaneContext) -> Vec<[Span<'static>; 3]> {
        let debugger = context.debugger;
        let theme = context.appearance.theme;
        let picked = picked_string_index(context.debugger);
        let final_cells = debugger.proof().map(Proof::cells);
        let is_complete = debugger.proof().is_some_and(Proof::is_complete);
        let answer =
            if let Answer::Proved { string, .. } = debugger.answer() { string } else { None };
        let current_span = |string: Option<Bits>| {
            Span::raw(string.map_or("…".to_owned(), |bits| quote_bits(&bits, width)))
        };
        // A missing string is either unknown, or proved to run on along the tape for ever.
        let final_span = |string: Option<&Bits>, is_proved_endless| match string {
            Some(bits) => Span::styled(quote_bits(bits, width), theme.good()),
            None if is_proved_endless => Span::styled("never ends", theme.bad()),
            None => Span::styled("?", DIM),
        };
        // If the picked string is too far down to be listed, it gets the last row to itself.
        let is_pick_unlisted = picked.to_usize().is_none_or(|index| index >= MAX_LISTED_STRINGS);
        let listed_count =
            usize::from(context.area().height.saturating_sub(1 + u16::from(is_pick_unlisted)));
        let first = self.centre_string(debugger).saturating_sub(listed_count / 2);
        let mut current_strings =
            current_cells(debugger).strings_from(first).map(|string| string.bits);
        let mut final_strings = final_cells
            .into_iter()
            .flat_map(|cells| cells.truncated(MAX_CELLS_PER_FRAME).strings_from(first));
        let is_all_proved = is_complete
            && final_cells.is_some_and(|cells| cells.prefix.len() <= MAX_CELLS_PER_FRAME);

        let mut rows =
            vec![["".into(), Span::styled("now", DIM), Span::styled("will end as", DIM)]];
        for index in first..first + listed_count {
            let is_picked = picked.to_usize() == Some(index);
            let marker = if is_picked { "▶" } else { " " };
            let style = if self.selection == Some(index) {
                SELECTED
            } else if is_picked {
                theme.accent()
            } else {
                DIM
            };
            rows.push([
                Span::styled(format!("{marker}{:>5}", format!("#{index}")), style),
                current_span(current_strings.next()),
                final_span(final_strings.next().map(|string| string.bits).as_ref(), is_all_proved),
            ]);
        }
        if is_pick_unlisted {
            let current_value = current_span(current_cells(debugger).string(&picked));
            rows.push([
                Span::styled("▶pick", theme.accent()),
                current_value,
                final_span(answer, is_complete),
            ]);
        }
        rows
    }
}

/// The answer in brief, for the title, and the reason for it, for the bottom border.
fn summary(debugger: &Debugger) -> (String, String) {
    const ANSWER_WIDTH: usize = 12;
    // The usual reason says that some cells no longer change. That is false before the step that
    // the proof starts from, so until then the step is given instead.
    let reason = |proof: &Proof| match proof.reason {
        Reason::PrefixIsFinal { .. } if final_cell_count(debugger) == 0 => {
            format!("settled by step {}", with_commas(proof.step.0))
        }
        reason => with_commas_in_step_numbers(&reason.to_string()),
    };
    match debugger.answer() {
        Answer::Proved { proof, string: Some(string) } => {
            (format!("answer {}, proved", quote_bits(string, ANSWER_WIDTH)), reason(proof))
        }
        Answer::Proved { proof, string: None } => {
            ("never answers, proved".to_owned(), reason(proof))
        }
        Answer::ResourceLimit(_) => {
            ("undecided".to_owned(), "no proof within the tape limit".to_owned())
        }
        Answer::NoProofWithin(step) => {
            ("undecided".to_owned(), format!("no proof in {} steps", compact_count(step.0)))
        }
        Answer::Searching(step) => {
            ("not proved yet".to_owned(), format!("searching: {} steps", compact_count(step.0)))
        }
    }
}
